//! What is pledged against a script failing on chain.

use super::select::spare_lovelace;
use super::{BuildError, Result};
use crate::ledger::{Address, Output, Parameters, Utxo, Value};

pub(super) struct Collateral<'a> {
    pub utxos: Vec<&'a Utxo>,
    pub change: Option<Output>,
    /// What would be lost.
    pub total: i128,
}

pub(super) struct Pledges<'a> {
    /// The sets to try, the most fitting first. The caller's own choice is the only one.
    sets: Vec<Vec<&'a Utxo>>,
    /// By default the change goes back to where the collateral came from.
    change_address: Option<Address>,
    parameters: &'a Parameters,
}

impl<'a> Pledges<'a> {
    pub fn new(
        chosen: Vec<&'a Utxo>,
        mut at_hand: Vec<&'a Utxo>,
        change_address: Option<Address>,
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
        if !chosen.is_empty() {
            return Ok(Self { sets: vec![chosen], change_address, parameters });
        }

        at_hand.sort_by_key(|utxo| {
            (!utxo.output.is_plain(), utxo.output.value().assets().count(), utxo.output.value().lovelace)
        });
        let mut sets: Vec<_> = at_hand.iter().map(|utxo| vec![*utxo]).collect();
        at_hand.sort_by_cached_key(|utxo| -spare_lovelace(utxo, parameters));
        let ada_only: Vec<_> = at_hand.iter().copied().filter(|utxo| utxo.output.value().is_ada_only()).collect();
        for richest in [ada_only, at_hand] {
            sets.extend(
                (2..=richest.len().min(limit as usize)).map(|count| richest.iter().take(count).copied().collect()),
            );
        }
        Ok(Self { sets, change_address, parameters })
    }

    /// Prefers a set that gets its excess back. `kept` is tried first, so that the choice settles as the fee does.
    /// With `keeps_shape` it is not given a return that it lacks, which would change the size again.
    pub fn covering(&self, fee: u64, kept: Option<Collateral<'a>>, keeps_shape: bool) -> Result<Collateral<'a>> {
        let needed = self.parameters.minimum_collateral(fee);
        let kept = match kept {
            Some(whole) if keeps_shape && whole.change.is_none() && whole.total >= needed => return Ok(whole),
            kept => kept.map(|kept| kept.utxos),
        };
        let mut fitting = kept.iter().chain(&self.sets).filter_map(|set| self.pledge(set, needed));
        let first = fitting.next().ok_or(BuildError::NoCollateral(needed))?;
        Ok(if first.change.is_some() {
            first
        } else {
            fitting.find(|collateral| collateral.change.is_some()).unwrap_or(first)
        })
    }

    fn pledge(&self, utxos: &[&'a Utxo], needed: i128) -> Option<Collateral<'a>> {
        let held: i128 = utxos.iter().map(|utxo| utxo.output.value().lovelace).sum();
        if held < needed {
            return None;
        }
        let mut excess: Value = utxos.iter().map(|utxo| utxo.output.value()).sum();
        excess.lovelace -= needed;
        if excess.to_cbor().len() as u64 > self.parameters.max_value_bytes
            || excess.assets().any(|(_, quantity)| i64::try_from(quantity).is_err())
        {
            return None;
        }
        let address = self.change_address.as_ref().unwrap_or(utxos.first()?.output.address());
        let change = Output::new(address.clone(), excess, None, None);
        if change.value().lovelace >= self.parameters.minimum_lovelace(&change) {
            return Some(Collateral { utxos: utxos.to_vec(), change: Some(change), total: needed });
        }
        change.value().is_ada_only().then(|| Collateral { utxos: utxos.to_vec(), change: None, total: held })
    }
}
