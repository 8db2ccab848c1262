//! Outputs that keep to the ledger's minimum ADA and its limits on a value.

use super::value_size::{TokensSize, value_size};
use super::{BuildError, Payment, Result};
use crate::ledger::{Address, AssetId, Datum, Output, Parameters, Script, Value};

/// The ledger takes twice as much in an output, but scripts' libraries and many tools do not.
const MAX_QUANTITY: i128 = i64::MAX as i128;

/// No chain has so much, but a fetcher can list it, and it would be written as less.
pub(super) fn check_lovelace(lovelace: i128) -> Result<()> {
    match u64::try_from(lovelace.max(0)) {
        Ok(_) => Ok(()),
        Err(_) => Err("An output can hold at most 2^64 - 1 lovelace.".into()),
    }
}

/// The output with exactly its minimum ADA. The amount's own width is part of what is paid for.
pub fn output_with_minimum(
    address: &Address,
    tokens: &Value,
    datum: Option<&Datum>,
    script: Option<&Script>,
    parameters: &Parameters,
) -> Output {
    let mut value = tokens.clone();
    value.lovelace = 0;
    loop {
        let output = Output::new(address.clone(), value.clone(), datum.cloned(), script.cloned());
        let minimum = parameters.minimum_lovelace(&output);
        if value.lovelace >= minimum {
            return output;
        }
        value.lovelace = minimum;
    }
}

/// One output, and more behind it only for a quantity that one cannot hold.
pub(crate) fn outputs_for(payment: &Payment, position: usize, parameters: &Parameters) -> Result<Vec<Output>> {
    let Payment { address, value, names_lovelace, datum, script } = payment;
    check_lovelace(value.lovelace)?;
    if datum.is_some() && value.assets().any(|(_, quantity)| quantity > MAX_QUANTITY) {
        return Err("An output with a datum can hold at most 2^63 - 1 of a token.".into());
    }
    let mut parts = split_tokens(value, usize::MAX).into_iter();
    let mut tokens = parts.next().unwrap_or_default();
    let mut first = output_with_minimum(address, &tokens, datum.as_ref(), script.as_ref(), parameters);
    if *names_lovelace {
        let minimum = first.value().lovelace;
        tokens.lovelace = value.lovelace;
        first = Output::new(address.clone(), tokens, datum.clone(), script.clone());
        if value.lovelace < parameters.minimum_lovelace(&first) {
            return Err(BuildError::BelowMinimum { position, lovelace: value.lovelace, minimum });
        }
    }
    let rest = parts.map(|part| output_with_minimum(address, &part, None, None, parameters));
    let outputs: Vec<_> = [first].into_iter().chain(rest).collect();
    check_value_sizes(&outputs, "Spread its tokens over several payments.", parameters)?;
    Ok(outputs)
}

pub(super) fn check_value_sizes(outputs: &[Output], advice: &'static str, parameters: &Parameters) -> Result<()> {
    let limit = parameters.max_value_bytes;
    match outputs.iter().map(|output| value_size(output.value()) as u64).find(|size| *size > limit) {
        Some(size) => Err(BuildError::OverLimit { what: "An output's value, in bytes,", size, limit, advice }),
        None => Ok(()),
    }
}

/// The fewest outputs that hold the tokens, each with its minimum ADA. With no tokens, one of ADA alone.
pub(crate) fn minimum_change(address: &Address, tokens: &Value, parameters: &Parameters) -> Vec<Output> {
    let mut parts = split_tokens(tokens, parameters.max_value_bytes.try_into().unwrap_or(usize::MAX));
    if parts.is_empty() {
        parts.push(Value::default());
    }
    parts.iter().map(|part| output_with_minimum(address, part, None, None, parameters)).collect()
}

/// The ADA that these tokens need beside them, once they are packed as change is.
pub fn lovelace_kept_with(address: &Address, tokens: &Value, parameters: &Parameters) -> i128 {
    if tokens.is_ada_only() {
        return 0;
    }
    minimum_change(address, tokens, parameters).iter().map(|output| output.value().lovelace).sum()
}

/// Puts the spare ADA in the last output, or in one of its own where the wider amount would not fit.
pub(super) fn with_spare_lovelace(mut change: Vec<Output>, spare: i128, parameters: &Parameters) -> Vec<Output> {
    let Some(last) = change.pop() else { return change };
    let holding = |value| Output::new(last.address().clone(), value, None, None);
    let mut value = last.value().clone();
    value.lovelace += spare;
    if value_size(&value) as u64 <= parameters.max_value_bytes {
        change.push(holding(value));
    } else {
        change.extend([last.clone(), holding(Value::from_lovelace(spare))]);
    }
    change
}

/// Each part has room for the minimum ADA, which is below 2^32.
fn split_tokens(tokens: &Value, max_bytes: usize) -> Vec<Value> {
    let mut left: Vec<(AssetId, i128)> = tokens.assets().map(|(asset, quantity)| (*asset, quantity)).collect();
    let mut parts = Vec::new();
    while !left.is_empty() {
        let (mut part, mut size) = (Value::default(), TokensSize::default());
        for (asset, quantity) in &mut left {
            let taken = MAX_QUANTITY.min(*quantity);
            let grown = size.with(asset, taken);
            if grown.with_lovelace(u32::MAX.into()) <= max_bytes || part.is_ada_only() {
                part.add_asset(*asset, taken);
                (size, *quantity) = (grown, *quantity - taken);
            }
        }
        left.retain(|(_, quantity)| *quantity > 0);
        parts.push(part);
    }
    parts
}
