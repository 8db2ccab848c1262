//! Payments.

use super::sweep::{Builder, Sweep, also_spending, holds_any, spare_lovelace};
use super::{BuildContext, Result};
use crate::builder::{BuildError, Draft, NamedOutput, Payment, doubted_inputs, outputs_for, value_size};
use crate::ledger::{Address, Parameters, Transaction, Utxo, Value};

/// Each try learns exactly what is missing, so only a changing fee takes more than two.
const TRIES_FOR_MOST: usize = 8;
const IN_DOUBT: &str = "An earlier payment may still arrive. Until Activity shows what became of it, Loupe must choose what this one spends, and it must fit one transaction.";

pub struct Sending {
    pub payments: Vec<Payment>,
    /// The payment that gets all the ADA that can be spared.
    pub takes_most: Option<usize>,
    pub note: String,
    /// The outputs that the user chose: all of them are spent, and no other. With none, Loupe chooses.
    pub chosen: Vec<Utxo>,
}

/// The transactions to be submitted in this order. The last one pays, and any before it gather the funds.
pub async fn build_payment(context: &BuildContext, sending: &Sending) -> Result<Vec<Transaction>> {
    let parameters = context.account.parameters().await?;
    sending.check_outputs(&parameters)?;
    if sending.takes_most.is_none() && sending.chosen.is_empty() {
        match context.complete(sending.paid_from(Draft::default())?).await {
            Err(BuildError::OverLimit { .. }) => {}
            built => return Ok(vec![built?]),
        }
    }
    // Only the builder's own choice of inputs keeps a payment in doubt from going through twice.
    if !doubted_inputs(&context.account).is_empty() && (sending.takes_most.is_none() || !sending.chosen.is_empty()) {
        return Err(IN_DOUBT.into());
    }
    let (holdings, home) = (context.account.known_holdings().await?, context.account.keyring().main_address());
    sweep_to_pay(context, &parameters, &home, holdings.utxos(), sending).await
}

pub(super) async fn sweep_to_pay(
    builder: &impl Builder,
    parameters: &Parameters,
    home: &Address,
    held: &[Utxo],
    sending: &Sending,
) -> Result<Vec<Transaction>> {
    let wanted: Value = sending.payments.iter().map(|payment| &payment.value).sum();
    let is_useful = |utxo: &&Utxo| {
        holds_any(utxo, &wanted)
            || adds_ada(utxo, parameters) && (sending.takes_most.is_some() || utxo.output.is_plain())
    };
    let utxos = match sending.chosen.as_slice() {
        [] => held.iter().filter(is_useful).cloned().collect(),
        chosen => chosen.to_vec(),
    };
    let finish = async |gathered: Draft, left: &[Utxo]| {
        let draft = sending.paid_from(Draft { spends_everything: false, ..gathered })?;
        match sending.takes_most {
            Some(position) => pay_most(builder, also_spending(draft, left)?, position).await,
            None if sending.chosen.is_empty() => {
                builder.build(Draft { select_from: Some(left.iter().map(NamedOutput::from).collect()), ..draft }).await
            }
            None => builder.build(also_spending(draft, left)?).await,
        }
    };
    Sweep { builder, parameters, wanted, tokens_to: home, opening: Draft::default() }.run(utxos, finish).await
}

/// An output that is too full of tokens to share one with another adds only its spare ADA, and costs a fee.
fn adds_ada(utxo: &Utxo, parameters: &Parameters) -> bool {
    let bytes = value_size(utxo.output.value()) as u64;
    bytes <= parameters.max_value_bytes / 2
        || spare_lovelace(utxo, parameters) > i128::from(parameters.fee_per_byte) * i128::from(bytes)
}

async fn pay_most(builder: &impl Builder, mut draft: Draft, position: usize) -> Result<Transaction> {
    let mut most: i128 = draft.inputs.iter().flat_map(|input| &input.output).map(|each| each.value().lovelace).sum();
    for _ in 0..TRIES_FOR_MOST {
        if let Some(payment) = draft.payments.get_mut(position) {
            (payment.value.lovelace, payment.names_lovelace) = (most, true);
        }
        match builder.build(draft.clone()).await {
            Err(BuildError::Short(short)) if short.is_ada_only() => most -= short.lovelace,
            Err(BuildError::BelowMinimum { lovelace, minimum, .. }) => {
                return Err(BuildError::Short(Value::from_lovelace(minimum - lovelace)));
            }
            outcome => return outcome,
        }
    }
    Err("The most that can be sent could not be worked out. Name an amount.".into())
}

impl Sending {
    fn paid_from(&self, funding: Draft) -> Result<Draft> {
        with_note(Draft { payments: self.payments.clone(), ..funding }, &self.note)
    }

    /// Here a position counts recipients, and not the transaction's outputs.
    fn check_outputs(&self, parameters: &Parameters) -> Result<()> {
        let mut payments = self.payments.iter().enumerate();
        payments.try_for_each(|(position, payment)| outputs_for(payment, position, parameters).map(drop))
    }
}

pub(super) fn with_note(mut draft: Draft, note: &str) -> Result<Draft> {
    if !note.trim().is_empty() {
        draft.add_message(note.trim())?;
    }
    Ok(draft)
}
