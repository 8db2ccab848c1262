//! Chooses the collateral, which is lost if a script fails on chain.

use super::ranking::effective_value;
use super::value_size::value_size;
use super::{BuildError, Result};
use crate::ledger::{Address, Output, Parameters, Utxo, Value};

pub(super) struct Collateral<'a> {
    pub utxos: Vec<&'a Utxo>,
    pub return_output: Option<Output>,
    /// What would be lost.
    pub total: i128,
}

pub(super) struct CollateralOptions<'a> {
    /// The sets to try, the most fitting first. The caller's own choice is the only one.
    sets: Vec<Vec<&'a Utxo>>,
    /// By default the excess goes back to where the collateral came from.
    return_address: Option<Address>,
    parameters: &'a Parameters,
}

impl<'a> CollateralOptions<'a> {
    pub fn new(
        chosen: Vec<&'a Utxo>,
        mut candidates: Vec<&'a Utxo>,
        return_address: Option<Address>,
        parameters: &'a Parameters,
    ) -> Result<Self> {
        let limit = parameters.max_collateral_inputs;
        if chosen.len() as u64 > limit {
            return Err(BuildError::OverLimit {
                what: "The number of collateral inputs",
                size: chosen.len() as u64,
                limit,
                advice: "Name fewer.",
            });
        }
        if let Some(utxo) =
            chosen.iter().find(|utxo| utxo.output.address().payment().is_none_or(|payment| payment.key().is_none()))
        {
            return Err(format!("{} cannot be collateral, since no key spends it.", utxo.reference).into());
        }
        if !chosen.is_empty() || limit == 0 {
            return Ok(Self { sets: vec![chosen], return_address, parameters });
        }

        candidates.sort_by_key(|utxo| {
            (!utxo.output.is_plain(), utxo.output.value().assets().count(), utxo.output.value().lovelace)
        });
        let mut sets: Vec<_> = candidates.iter().map(|utxo| vec![*utxo]).collect();
        candidates.sort_by_cached_key(|utxo| -effective_value(utxo, parameters));
        let ada_only: Vec<_> = candidates.iter().copied().filter(|utxo| utxo.output.value().is_ada_only()).collect();
        for richest in [ada_only, candidates] {
            sets.extend(
                (2..=richest.len().min(limit as usize)).map(|count| richest.iter().take(count).copied().collect()),
            );
        }
        Ok(Self { sets, return_address, parameters })
    }

    /// Prefers a set that gets its excess back. `kept` is tried first, so that the choice settles as the fee does.
    /// With `keeps_size` it is not given a return that it lacks, which would change the size again.
    pub fn covering(&self, fee: u64, kept: Option<Collateral<'a>>, keeps_size: bool) -> Result<Collateral<'a>> {
        let needed = self.parameters.minimum_collateral(fee);
        let kept = match kept {
            Some(whole) if keeps_size && whole.return_output.is_none() && whole.total >= needed => return Ok(whole),
            kept => kept.map(|kept| kept.utxos),
        };
        let mut fitting = kept.iter().chain(&self.sets).filter_map(|set| self.collateral_from(set, needed));
        let first = fitting.next().ok_or(BuildError::NoCollateral(needed))?;
        Ok(if first.return_output.is_some() {
            first
        } else {
            fitting.find(|collateral| collateral.return_output.is_some()).unwrap_or(first)
        })
    }

    fn collateral_from(&self, utxos: &[&'a Utxo], needed: i128) -> Option<Collateral<'a>> {
        let held: i128 = utxos.iter().map(|utxo| utxo.output.value().lovelace).sum();
        if held < needed || u64::try_from(held).is_err() {
            return None;
        }
        let mut excess: Value = utxos.iter().map(|utxo| utxo.output.value()).sum();
        excess.lovelace -= needed;
        if value_size(&excess) as u64 > self.parameters.max_value_bytes
            || excess.assets().any(|(_, quantity)| i64::try_from(quantity).is_err())
        {
            return None;
        }
        let address = self.return_address.as_ref().unwrap_or(utxos.first()?.output.address());
        let returned = Output::new(address.clone(), excess, None, None);
        if returned.value().lovelace >= self.parameters.minimum_lovelace(&returned) {
            return Some(Collateral { utxos: utxos.to_vec(), return_output: Some(returned), total: needed });
        }
        returned.value().is_ada_only().then(|| Collateral { utxos: utxos.to_vec(), return_output: None, total: held })
    }
}
