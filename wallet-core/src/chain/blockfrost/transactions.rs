//! Transactions by their ids.

use std::collections::BTreeSet;

use serde::Deserialize;

use super::api::Blockfrost;
use super::outputs::{OutputRow, TxUtxos};
use crate::chain::catalogue::Flow;
use crate::chain::client::in_parallel;
use crate::chain::error::Result;
use crate::chain::fields::or_none;
use crate::chain::follow::Contents;
use crate::chain::outputs::{reference_of, value_of};
use crate::chain::rows::CborRow;
use crate::ledger::cbor::{Item, Major};
use crate::ledger::{Address, KeyHash, Movement, OutputRef, TxId, Utxo};

#[derive(Deserialize)]
struct ValidityRow {
    #[serde(default, deserialize_with = "or_none")]
    valid_contract: Option<bool>,
}

impl Blockfrost {
    pub(super) async fn bytes_of(&self, id: TxId) -> Result<Option<Vec<u8>>> {
        let path = format!("/txs/{id}/cbor");
        let response = self.client.fetch(&path, None).await?;
        // Yaci Store gives the body alone, as raw CBOR. Without the witnesses and the validity flag it is of no use.
        if response.status == 200 && Item::parse_any_depth(&response.body).is_ok_and(|item| item.is(Major::Map)) {
            return Ok(None);
        }
        Ok(self.read_row_if_known::<CborRow>(&path, &response)?.and_then(|row| row.bytes()))
    }

    async fn described(&self, id: TxId) -> Result<Option<TxUtxos>> {
        let path = format!("/txs/{id}/utxos");
        let mut reply: Option<TxUtxos> = self.read_if_known(&path, &self.client.fetch(&path, None).await?)?;
        reply.iter_mut().flat_map(|reply| &mut reply.outputs).for_each(|output| output.tx_hash = Some(id.to_string()));
        Ok(reply)
    }

    /// Collateral is listed among the rest, but counts only where a script failed, and then alone.
    async fn as_it_took_effect(&self, id: TxId) -> Result<Option<TxUtxos>> {
        let Some(mut tx) = self.described(id).await? else { return Ok(None) };
        let mut has_failed = false;
        if tx.outputs.iter().any(|row| row.collateral) || tx.inputs.iter().any(|row| row.collateral) {
            let Some(row) = self.row_if_known::<ValidityRow>(format!("/txs/{id}")).await? else { return Ok(None) };
            has_failed = row.valid_contract == Some(false);
        }
        tx.outputs.retain(|row| row.collateral == has_failed);
        tx.inputs.retain(|row| row.collateral == has_failed && !row.reference);
        Ok(Some(tx))
    }

    pub(super) async fn outputs_made_by(&self, id: TxId) -> Result<Vec<Utxo>> {
        self.utxos_from(&self.as_it_took_effect(id).await?.map(|tx| tx.outputs).unwrap_or_default()).await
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
        let spent = spent.collect::<Result<_, _>>().map_err(|cause| self.client.malformed(cause))?;
        let movement = Movement { id, spent, made: self.utxos_from(&tx.outputs).await? };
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

    pub(super) async fn listed_as(&self, references: &[OutputRef]) -> Result<Vec<(OutputRef, OutputRow)>> {
        let ids: BTreeSet<_> = references.iter().map(|reference| reference.transaction).collect();
        let replies = in_parallel(ids.iter().map(|id| self.described(*id))).await?;
        let named = ids.into_iter().zip(replies).flat_map(|(transaction, reply)| {
            let rows = reply.into_iter().flat_map(|reply| reply.outputs);
            rows.map(move |row| (OutputRef { transaction, index: row.output_index }, row))
        });
        Ok(named.filter(|(reference, _)| references.contains(reference)).collect())
    }
}
