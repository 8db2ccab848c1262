//! Blocks.

use serde::Deserialize;

use super::api::Koios;
use crate::chain::error::Result;
use crate::chain::fields::Whole;
use crate::chain::follow::Tip;
use crate::chain::rows::HashRow;

#[derive(Deserialize)]
struct TipRow {
    hash: String,
    abs_slot: Whole,
    block_height: Option<Whole>,
    /// The height's older name. A server sends either, or both.
    block_no: Option<Whole>,
    epoch_no: Option<Whole>,
    block_time: Option<Whole>,
}

impl Koios {
    pub(super) async fn latest_block(&self) -> Result<Tip> {
        let row: TipRow = self.client.row("/tip").await?;
        Ok(Tip {
            hash: row.hash,
            slot: row.abs_slot.0,
            height: row.block_height.or(row.block_no).ok_or_else(|| self.client.lacks("block_height"))?.0,
            epoch: row.epoch_no.map(u64::from),
            seconds: row.block_time.map(u64::from),
        })
    }

    pub(super) async fn hash_at(&self, height: u64) -> Result<Option<String>> {
        let path = format!("/blocks?block_height=eq.{height}&select=hash");
        Ok(self.client.rows::<HashRow>(&path, None).await?.into_iter().next().map(|row| row.hash))
    }
}
