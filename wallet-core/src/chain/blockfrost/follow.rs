//! Following on Blockfrost, which has no route for several keys: each new block is read for the addresses in it.

use std::collections::BTreeSet;

use super::api::{Blockfrost, PAGE_ROWS};
use super::blocks::{Block, BlockLookup};
use super::keys::name_of;
use crate::chain::backend::ChangesQuery;
use crate::chain::client::in_parallel;
use crate::chain::error::Result;
use crate::chain::follow::{Changes, LAG_BLOCKS, Position, Sighting, TipRelation};
use crate::chain::rows::HistoryRow;
use crate::ledger::KeyHash;

/// With a few pages for each full block, a day of polls takes little over half of the free 50,000 requests.
pub const POLL_INTERVAL_MS: u64 = 15_000;
/// What is read is stored after so many blocks with transactions, so that an error loses little.
const BLOCKS_AT_ONCE: usize = 24;
const TRAIL_BLOCKS: usize = LAG_BLOCKS as usize + 1;

impl Blockfrost {
    pub(super) async fn poll(&self, query: &ChangesQuery<'_>) -> Result<Option<Changes>> {
        let &ChangesQuery { keys, since, known, .. } = query;
        self.client.throttle.note_poll(keys, self.client.clock.now_ms());
        let mut changes = Changes::none(since);
        let Some(mut blocks) = self.blocks_to_read(&mut changes).await? else { return Ok(None) };
        changes.has_more = blocks.len() >= PAGE_ROWS;
        changes.is_suspect |= blocks.last().is_some_and(|block| !block.tip.keeps_time_with(&since.tip));

        let Some(fork_height) = drop_known(&mut blocks, &mut changes.position) else { return Ok(None) };
        let stands = |sighting: &Sighting, ours: &String| match blocks
            .iter()
            .find(|block| block.tip.height == sighting.height)
        {
            Some(block) => block.tip.hash == *ours,
            None => sighting.height < fork_height,
        };
        let orphans = known.iter().filter(|each| each.block.as_ref().is_some_and(|ours| !stands(each, ours)));
        changes.orphaned = orphans.map(|sighting| sighting.id).collect();

        if changes.has_more
            && let Some(next) = blocks.first().map(|block| block.tip.height)
        {
            let latest = self.latest_block().await?;
            if latest.height.saturating_sub(next) > keys.len() as u64 + 2 * LAG_BLOCKS {
                let Some(seen) = self.histories_of(keys, next, latest.height - LAG_BLOCKS).await? else {
                    return Ok(None);
                };
                return Ok(Some(Changes { position: Position::near(latest), seen, ..changes }));
            }
        }
        self.read_blocks(&blocks, keys, changes).await
    }

    /// The blocks after ours or, where ours may be gone, after an earlier one. `None` if the server cannot be followed.
    async fn blocks_to_read(&self, changes: &mut Changes) -> Result<Option<Vec<Block>>> {
        let Position { tip, trail } = changes.position.clone();
        let mut height = tip.height;
        if !trail.is_empty() {
            if let Some(blocks) = self.blocks_after(&tip.hash).await? {
                return Ok(Some(blocks));
            }
            let latest = self.latest_block().await?;
            if trail.iter().any(|(_, hash)| *hash == latest.hash) {
                return Ok(Some(Vec::new()));
            }
            changes.is_suspect = true;
            let is_before_trail = trail.first().is_some_and(|(first, _)| latest.height < *first);
            match latest.relation_to(&tip, &self.client)? {
                TipRelation::Behind if is_before_trail => return Ok(Some(Vec::new())),
                TipRelation::Forked if is_before_trail => return Ok(None),
                _ => {}
            }
            height = height.min(latest.height);
        }
        match self.blocks_after(&height.saturating_sub(LAG_BLOCKS).to_string()).await? {
            None if trail.is_empty() => {
                // The server has pruned that block, or lacks the route.
                changes.position = Position::exactly_at(tip.clone());
                match self.blocks_after(&tip.hash).await? {
                    None if self.latest_block().await?.hash == tip.hash => Ok(Some(Vec::new())),
                    blocks => Ok(blocks),
                }
            }
            // A chain with one block has nothing after it to read.
            Some(blocks) if blocks.is_empty() && tip.height == 0 => {
                changes.position = Position::exactly_at(tip);
                Ok(Some(blocks))
            }
            blocks => Ok(blocks),
        }
    }

    async fn read_blocks(&self, blocks: &[Block], keys: &[KeyHash], mut changes: Changes) -> Result<Option<Changes>> {
        let mut busy = blocks.iter().enumerate().filter(|(_, block)| block.transaction_count > 0);
        let count = busy.nth(BLOCKS_AT_ONCE).map_or(blocks.len(), |(position, _)| position);
        changes.has_more |= count < blocks.len();
        let lookups = blocks.iter().take(count).map(|block| self.transactions_in(block));
        for (Block { tip, .. }, lookup) in blocks.iter().zip(in_parallel(lookups).await?) {
            let found = match lookup {
                BlockLookup::Found(found) => found,
                BlockLookup::NoRoute => return Ok(None),
                // No server lags so far.
                BlockLookup::Absent if blocks.last().is_some_and(|last| last.tip.height > tip.height + LAG_BLOCKS) => {
                    return Ok(None);
                }
                BlockLookup::Absent => return Ok(Some(Changes { has_more: false, ..changes })),
            };
            let time_ms = tip.seconds.unwrap_or(0).saturating_mul(1000);
            let sighting =
                |id: &_| Sighting { height: tip.height, position: 0, id: *id, time_ms, block: Some(tip.hash.clone()) };
            let ours: BTreeSet<_> = keys.iter().filter_map(|key| found.by_key.get(key)).flatten().collect();
            changes.seen.extend(ours.into_iter().map(sighting));
            changes.unlisted.extend(found.unlisted.iter().map(sighting));

            let Position { tip: reached, trail } = &mut changes.position;
            *reached = tip.clone();
            trail.push((tip.height, tip.hash.clone()));
            trail.drain(..trail.len().saturating_sub(TRAIL_BLOCKS));
        }
        Ok(Some(changes))
    }

    /// After a long absence, a request for each key is less than one for each block.
    async fn histories_of(&self, keys: &[KeyHash], from: u64, to: u64) -> Result<Option<Vec<Sighting>>> {
        self.learn_how_it_searches().await?;
        if self.memory.searches_by_key.get() == Some(false) {
            return Ok(None);
        }
        let history_of = |key| async move {
            let list = format!("/addresses/{}/transactions?from={from}&to={to}", name_of(key));
            Ok(self.all_pages::<HistoryRow>(&list).await?.unwrap_or_default())
        };
        let sightings = in_parallel(keys.iter().map(history_of)).await?.into_iter().flatten().map(Sighting::from);
        Ok(Some(sightings.filter(|sighting| (from..=to).contains(&sighting.height)).collect()))
    }
}

/// Leaves the blocks that are new, and takes back those that they replace. Gives the height from which they do, or
/// `None` if the fork may be older than the trail.
fn drop_known(blocks: &mut Vec<Block>, Position { tip, trail }: &mut Position) -> Option<u64> {
    let differs =
        |(height, hash): &(u64, String)| blocks.iter().any(|new| new.tip.height == *height && new.tip.hash != *hash);
    let fork_height = match trail.iter().position(differs) {
        Some(0) => return None,
        Some(position) => trail.drain(position..).next().map_or(u64::MAX, |(height, _)| height),
        None => u64::MAX,
    };
    if let Some((last_height, _)) = trail.last() {
        if fork_height != u64::MAX {
            *tip = blocks.iter().find(|block| block.tip.height == *last_height)?.tip.clone();
        }
        blocks.retain(|block| block.tip.height > *last_height);
    }
    Some(fork_height)
}
