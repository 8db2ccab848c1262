//! Transactions by their ids.

use std::collections::BTreeSet;

use futures_util::FutureExt;

use super::{Blockfrost, Result, outputs};
use crate::chain::client::in_parallel;
use crate::chain::outputs::{reference_of, value_of};
use crate::chain::{Contents, Flow};
use crate::ledger::cbor::{Item, Major};
use crate::ledger::{Address, KeyHash, Movement, OutputRef, TxId, Utxo, decode_hex};

impl Blockfrost {
    pub(super) async fn bytes_of(&self, id: TxId) -> Result<Option<Vec<u8>>> {
        let path = format!("/txs/{id}/cbor");
        let response = self.0.fetch(&path, None).await?;
        // Yaci Store gives the body alone, as raw CBOR. Without the witnesses and the validity flag it is of no use.
        if response.status == 200 && Item::parse_any_depth(&response.body).is_ok_and(|item| item.is(Major::Map)) {
            return Ok(None);
        }
        let row = self.0.read_if_known(&path, &response)?.map(|json| self.0.row(json)).transpose()?;
        Ok(row.and_then(|row| decode_hex(row.text("cbor").ok()?).ok()))
    }

    async fn described(&self, id: TxId) -> Result<Option<outputs::Described>> {
        let path = format!("/txs/{id}/utxos");
        let mut reply: Option<outputs::Described> = self.0.read_if_known(&path, &self.0.fetch(&path, None).await?)?;
        reply.iter_mut().flat_map(|reply| &mut reply.outputs).for_each(|output| output.tx_hash = Some(id.to_string()));
        Ok(reply)
    }

    /// Collateral is listed among the rest, but counts only where a script failed, and then alone.
    async fn as_it_took_effect(&self, id: TxId) -> Result<Option<outputs::Described>> {
        let Some(mut tx) = self.described(id).await? else { return Ok(None) };
        let mut has_failed = false;
        if tx.outputs.iter().any(|row| row.collateral) || tx.inputs.iter().any(|row| row.collateral) {
            let Some(row) = self.0.get_if_known(format!("/txs/{id}")).await? else { return Ok(None) };
            has_failed = row.flag("valid_contract") == Some(false);
        }
        tx.outputs.retain(|row| row.collateral == has_failed);
        tx.inputs.retain(|row| row.collateral == has_failed && !row.reference);
        Ok(Some(tx))
    }

    pub(super) async fn outputs_made_by(&self, id: TxId) -> Result<Vec<Utxo>> {
        self.complete(&self.as_it_took_effect(id).await?.map(|tx| tx.outputs).unwrap_or_default()).await
    }

    pub(super) async fn contents_of(&self, id: TxId, keys: &[KeyHash]) -> Result<Option<Contents>> {
        let read = self.bytes_of(id).await?.and_then(Contents::of).filter(|contents| contents.movement.id == id);
        if read.is_some() {
            return Ok(read);
        }
        let Some(mut tx) = self.as_it_took_effect(id).await? else { return Ok(None) };
        let key_of = |address: &str| Address::parse(address).ok()?.payment()?.key();
        tx.outputs.retain(|row| key_of(&row.address).is_some_and(|key| keys.contains(&key)));
        let spent = tx.inputs.iter().map(|row| reference_of(&row.tx_hash, row.output_index));
        let spent = spent.collect::<std::result::Result<_, _>>().map_err(|cause| self.0.malformed(cause))?;
        let movement = Movement { id, spent, made: self.complete(&tx.outputs).await? };
        Ok(Some(Contents { movement, bytes: None, block: None }))
    }

    pub(super) async fn flow_of(&self, id: TxId) -> Result<Option<Flow>> {
        let tx = match self.as_it_took_effect(id).await {
            Err(error) if error.is_missing_route() => None,
            tx => tx?,
        };
        let Some(tx) = tx else { return Ok(None) };
        let part = |address: &str, amount| Some((Address::parse(address).ok()?, value_of(amount).ok()?));
        Ok(Some(Flow {
            taken: tx.inputs.iter().filter_map(|row| part(&row.address, &row.amount)).collect(),
            given: tx.outputs.iter().filter_map(|row| part(&row.address, &row.amount)).collect(),
        }))
    }

    pub(super) async fn listed_as(&self, references: &[OutputRef]) -> Result<Vec<(OutputRef, outputs::Output)>> {
        let ids: BTreeSet<_> = references.iter().map(|reference| reference.transaction).collect();
        let replies = in_parallel(ids.iter().map(|id| self.described(*id).boxed_local()).collect()).await?;
        let named = ids.into_iter().zip(replies).flat_map(|(transaction, reply)| {
            let rows = reply.into_iter().flat_map(|reply| reply.outputs);
            rows.map(move |row| (OutputRef { transaction, index: row.output_index }, row))
        });
        Ok(named.filter(|(reference, _)| references.contains(reference)).collect())
    }
}
