//! An account's unspent outputs, with their sum kept up to date.

use std::rc::Rc;

use crate::account::Keyring;
use crate::ledger::{OutputRef, Utxo, Value};

#[derive(Debug, Clone, Default)]
pub struct Outputs {
    /// In the order of their references.
    utxos: Rc<Vec<Utxo>>,
    sum: Rc<Value>,
}

impl Outputs {
    pub fn new(mut utxos: Vec<Utxo>) -> Self {
        utxos.sort_by_cached_key(|utxo| utxo.reference.sort_key());
        utxos.dedup_by_key(|utxo| utxo.reference);
        Self { sum: Rc::new(utxos.iter().map(|utxo| utxo.output.value()).sum()), utxos: utxos.into() }
    }

    /// Offset paging can repeat a row, and a backend can list what is not ours.
    pub fn own_among(mut utxos: Vec<Utxo>, keyring: &Keyring) -> Self {
        let mut last_own = None;
        utxos.retain(|utxo| {
            let address = utxo.output.address();
            if last_own.as_ref() != Some(address) {
                last_own = keyring.holder_of(address).map(|_| address.clone());
            }
            last_own.is_some()
        });
        Self::new(utxos)
    }

    pub fn all(&self) -> &[Utxo] {
        &self.utxos
    }

    pub fn sum(&self) -> &Value {
        &self.sum
    }

    pub fn get(&self, reference: &OutputRef) -> Option<&Utxo> {
        self.utxos.get(self.place_of(reference).ok()?)
    }

    pub fn holds(&self, reference: &OutputRef) -> bool {
        self.place_of(reference).is_ok()
    }

    /// Those that `other` does not have, or has with other contents.
    pub fn without(&self, other: &Self) -> Vec<Utxo> {
        self.utxos.iter().filter(|utxo| other.get(&utxo.reference) != Some(utxo)).cloned().collect()
    }

    /// Takes outputs in the order of their references, and gives those that are new. Neighbours move the rest only once.
    pub(super) fn insert(&mut self, mut utxos: Vec<Utxo>) -> Vec<OutputRef> {
        utxos.retain(|utxo| {
            let Ok(place) = self.place_of(&utxo.reference) else { return true };
            // What was read from a transaction's bytes counts before what was listed.
            if self.utxos.get(place) != Some(utxo)
                && let Some(listed) = Rc::make_mut(&mut self.utxos).get_mut(place)
            {
                *Rc::make_mut(&mut self.sum) -= listed.output.value();
                *Rc::make_mut(&mut self.sum) += utxo.output.value();
                *listed = utxo.clone();
            }
            false
        });
        let places: Vec<(usize, Utxo)> = utxos
            .into_iter()
            .map(|utxo| (self.place_of(&utxo.reference).unwrap_or_else(|place| place), utxo))
            .collect();
        for run in places.chunk_by(|a, b| a.0 == b.0).rev() {
            run.iter().for_each(|(_, utxo)| *Rc::make_mut(&mut self.sum) += utxo.output.value());
            let place = run.first().map_or(0, |(place, _)| *place);
            Rc::make_mut(&mut self.utxos).splice(place..place, run.iter().map(|(_, utxo)| utxo.clone()));
        }
        places.into_iter().map(|(_, utxo)| utxo.reference).collect()
    }

    pub(super) fn remove(&mut self, reference: &OutputRef) -> Option<Utxo> {
        let place = self.place_of(reference).ok()?;
        let utxo = Rc::make_mut(&mut self.utxos).remove(place);
        *Rc::make_mut(&mut self.sum) -= utxo.output.value();
        Some(utxo)
    }

    fn place_of(&self, reference: &OutputRef) -> Result<usize, usize> {
        self.utxos.binary_search_by_key(reference, |utxo| utxo.reference)
    }
}
