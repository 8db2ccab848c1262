//! Blocks, and whom each one touches.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::rc::Rc;

use serde::Deserialize;

use super::{Blockfrost, PAGE_ROWS, Result};
use crate::chain::{LAG_BLOCKS, PATIENT_WAITS_MS, Row, Tip};
use crate::ledger::{Address, KeyHash, TxId, hex_array};

const BLOCKS_KEPT: usize = 2 * LAG_BLOCKS as usize;

pub struct Block {
    pub tip: Tip,
    pub transaction_count: usize,
}

#[derive(Default)]
pub struct Parties {
    pub by_key: BTreeMap<KeyHash, BTreeSet<TxId>>,
    /// Blockfrost names no address for a transaction whose script failed, though it takes the collateral.
    pub unlisted: Vec<TxId>,
}

/// The latest blocks' parties by their hashes, so that a second account costs no second reading.
pub type KeptParties = VecDeque<(String, Rc<Parties>)>;

pub enum Reading {
    Read(Rc<Parties>),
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
    tx_hash: String,
}

pub fn tip_of(row: &Row) -> Result<Tip> {
    // A chain's first block has neither a slot nor a height.
    let is_first = row.json.get("previous_block").is_some_and(|previous| previous.is_null());
    let number = |name| if is_first { Ok(row.optional_whole(name)?.unwrap_or(0)) } else { row.whole(name) };
    Ok(Tip {
        hash: row.text("hash")?.into(),
        slot: number("slot")?,
        height: number("height")?,
        epoch: row.optional_whole("epoch")?,
        seconds: row.optional_whole("time")?,
    })
}

impl Blockfrost {
    /// A page of the blocks after the one with this hash or height. `None` if the server lacks that, or the route.
    pub(super) async fn blocks_after(&self, block: &str) -> Result<Option<Vec<Block>>> {
        let read = |row: &Row| Ok(Block { tip: tip_of(row)?, transaction_count: row.whole("tx_count")? as usize });
        match self.rows_if_known(&format!("/blocks/{block}/next?count={PAGE_ROWS}")).await {
            Err(error) if error.is_missing_route() => Ok(None),
            rows => rows?.map(|rows| rows.iter().map(read).collect()).transpose(),
        }
    }

    pub(super) async fn parties_of(&self, block: &Block) -> Result<Reading> {
        let hash = &block.tip.hash;
        if block.transaction_count == 0 {
            return Ok(Reading::Read(Rc::default()));
        }
        if let Some((_, parties)) = self.1.parties.borrow().iter().find(|(other, _)| other == hash) {
            return Ok(Reading::Read(parties.clone()));
        }
        let parties = match self.read_parties(block).await {
            Ok(Some(parties)) => Rc::new(parties),
            Ok(None) => return Ok(Reading::Absent),
            Err(error) if error.is_missing_route() => return Ok(Reading::NoRoute),
            Err(error) => return Err(error),
        };
        let mut kept = self.1.parties.borrow_mut();
        kept.push_front((hash.clone(), parties.clone()));
        kept.truncate(BLOCKS_KEPT);
        Ok(Reading::Read(parties))
    }

    async fn read_parties(&self, Block { tip, transaction_count }: &Block) -> Result<Option<Parties>> {
        let id_of = |hex: &str| hex_array(hex).map(TxId::new).map_err(|cause| self.0.malformed(cause));
        let list = format!("/blocks/{}/addresses", tip.hash);
        let Some(rows) = self.pages::<AddressRow>(&list, &PATIENT_WAITS_MS).await? else { return Ok(None) };
        let (mut parties, mut listed) = (Parties::default(), BTreeSet::new());
        for AddressRow { address, transactions } in rows {
            let ids = transactions.iter().map(|row| id_of(&row.tx_hash)).collect::<Result<Vec<_>>>()?;
            // An address that cannot be read holds none of our keys.
            if let Some(key) = Address::parse(&address).ok().and_then(|address| address.payment()?.key()) {
                parties.by_key.entry(key).or_default().extend(&ids);
            }
            listed.extend(ids);
        }
        if listed.len() < *transaction_count {
            let list = format!("/blocks/{}/txs", tip.hash);
            let Some(all) = self.pages::<String>(&list, &PATIENT_WAITS_MS).await? else { return Ok(None) };
            let all: BTreeSet<_> = all.iter().map(|hex| id_of(hex)).collect::<Result<Vec<_>>>()?.into_iter().collect();
            parties.unlisted = all.difference(&listed).copied().collect();
        }
        Ok(Some(parties))
    }
}
