//! Blocks, and whom each one touches.

use std::collections::BTreeSet;
use std::rc::Rc;

use serde::Deserialize;

use super::api::{BlockTransactions, Blockfrost, PAGE_ROWS};
use crate::chain::client::PATIENT_WAITS_MS;
use crate::chain::error::Result;
use crate::chain::fields::{Whole, is_null, or_none};
use crate::chain::follow::{LAG_BLOCKS, Tip};
use crate::ledger::{Address, TxId};

const BLOCKS_KEPT: usize = 2 * LAG_BLOCKS as usize;

pub struct Block {
    pub tip: Tip,
    pub transaction_count: usize,
}

pub enum BlockLookup {
    Found(Rc<BlockTransactions>),
    /// The servers that answered do not have the block, yet or any more.
    Absent,
    NoRoute,
}

#[derive(Deserialize)]
struct AddressRow {
    address: String,
    transactions: Vec<TransactionRow>,
}

#[derive(Deserialize)]
struct TransactionRow {
    tx_hash: TxId,
}

#[derive(Deserialize)]
struct BlockRow {
    hash: String,
    /// A chain's first block has neither a slot nor a height.
    #[serde(default, deserialize_with = "is_null", rename = "previous_block")]
    is_first: bool,
    slot: Option<Whole>,
    height: Option<Whole>,
    epoch: Option<Whole>,
    time: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    tx_count: Option<Whole>,
}

impl Blockfrost {
    pub(super) async fn latest_block(&self) -> Result<Tip> {
        self.tip_of(self.client.row("/blocks/latest").await?)
    }

    fn tip_of(&self, row: BlockRow) -> Result<Tip> {
        let number = |field: Option<Whole>, name| {
            field.map(u64::from).or(row.is_first.then_some(0)).ok_or_else(|| self.client.lacks(name))
        };
        Ok(Tip {
            slot: number(row.slot, "slot")?,
            height: number(row.height, "height")?,
            hash: row.hash,
            epoch: row.epoch.map(u64::from),
            seconds: row.time.map(u64::from),
        })
    }

    /// A page of the blocks after the one with this hash or height. `None` if the server lacks that, or the route.
    pub(super) async fn blocks_after(&self, block: &str) -> Result<Option<Vec<Block>>> {
        let read = |row: BlockRow| {
            let Whole(count) = row.tx_count.ok_or_else(|| self.client.lacks("tx_count"))?;
            Ok(Block { tip: self.tip_of(row)?, transaction_count: count as usize })
        };
        match self.rows_if_known(&format!("/blocks/{block}/next?count={PAGE_ROWS}")).await {
            Err(error) if error.is_missing_route() => Ok(None),
            rows => rows?.map(|rows| rows.into_iter().map(read).collect()).transpose(),
        }
    }

    pub(super) async fn transactions_in(&self, block: &Block) -> Result<BlockLookup> {
        let hash = &block.tip.hash;
        if block.transaction_count == 0 {
            return Ok(BlockLookup::Found(Rc::default()));
        }
        if let Some((_, found)) = self.memory.blocks.borrow().iter().find(|(other, _)| other == hash) {
            return Ok(BlockLookup::Found(found.clone()));
        }
        let found = match self.read_transactions_in(block).await {
            Ok(Some(found)) => Rc::new(found),
            Ok(None) => return Ok(BlockLookup::Absent),
            Err(error) if error.is_missing_route() => return Ok(BlockLookup::NoRoute),
            Err(error) => return Err(error),
        };
        let mut kept = self.memory.blocks.borrow_mut();
        kept.push_front((hash.clone(), found.clone()));
        kept.truncate(BLOCKS_KEPT);
        Ok(BlockLookup::Found(found))
    }

    async fn read_transactions_in(
        &self,
        Block { tip, transaction_count }: &Block,
    ) -> Result<Option<BlockTransactions>> {
        let list = format!("/blocks/{}/addresses", tip.hash);
        let Some(rows) = self.pages::<AddressRow>(&list, &PATIENT_WAITS_MS).await? else { return Ok(None) };
        let (mut found, mut listed) = (BlockTransactions::default(), BTreeSet::new());
        for AddressRow { address, transactions } in rows {
            let ids: Vec<TxId> = transactions.iter().map(|row| row.tx_hash).collect();
            // An address that cannot be read holds none of our keys.
            if let Some(key) = Address::parse(&address).ok().and_then(|address| address.payment()?.key()) {
                found.by_key.entry(key).or_default().extend(&ids);
            }
            listed.extend(ids);
        }
        if listed.len() < *transaction_count {
            let list = format!("/blocks/{}/txs", tip.hash);
            let Some(all) = self.pages::<TxId>(&list, &PATIENT_WAITS_MS).await? else { return Ok(None) };
            found.unlisted = BTreeSet::from_iter(all).difference(&listed).copied().collect();
        }
        Ok(Some(found))
    }
}
