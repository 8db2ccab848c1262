//! Whose the outputs were that others spent to pay the account.

use std::collections::{BTreeMap, BTreeSet};

use super::Account;
use super::store::Batch;
use crate::chain::{ChainError, ChainIndex};
use crate::ledger::{Address, OutputRef, TxId, outputs_of};

/// The last slash keeps one index from being read as the start of another.
fn key_of(output: &OutputRef) -> String {
    format!("holder/{output}/")
}

impl Account {
    /// For those that can be found. Only the answers are kept, and not the strangers' transactions that give them.
    pub async fn holders_of(
        &self,
        index: &dyn ChainIndex,
        outputs: &[OutputRef],
    ) -> Result<BTreeMap<OutputRef, Address>, ChainError> {
        let kept: Vec<(OutputRef, Option<Address>)> =
            self.read_cache_leniently(&Vec::from_iter(outputs.iter().map(key_of))).await;
        let mut holders: BTreeMap<OutputRef, Option<Address>> = kept.into_iter().collect();
        let missing: Vec<OutputRef> = outputs.iter().filter(|output| !holders.contains_key(output)).copied().collect();
        let makers: Vec<TxId> =
            BTreeSet::from_iter(missing.iter().map(|output| output.transaction)).into_iter().collect();
        let mut bytes = self.cached_bytes(&makers).await;
        let unread: Vec<TxId> = makers.into_iter().filter(|id| !bytes.contains_key(id)).collect();
        if !unread.is_empty() {
            bytes.extend(self.fetch_bytes(index, &unread, false).await?);
        }
        let holder_of = |output: &OutputRef| -> Option<Address> {
            let (_, made) = outputs_of(bytes.get(&output.transaction)?).ok()?;
            output.pick(&made).map(|found| found.address().clone())
        };
        let mut batch = Batch::default();
        for output in missing {
            let holder = holder_of(&output);
            batch.put(key_of(&output), Some(&(output, &holder)));
            holders.insert(output, holder);
        }
        self.write_cache(|| batch).await;
        Ok(holders.into_iter().filter_map(|(output, holder)| Some((output, holder?))).collect())
    }
}
