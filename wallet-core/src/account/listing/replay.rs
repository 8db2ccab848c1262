//! The latest blocks, from before a listing began until now, played over it.

use std::collections::BTreeSet;

use super::Result;
use super::keys::Survey;
use crate::account::Account;
use crate::account::contents::TRIES_FOR_WITHHELD;
use crate::account::follow::MOST_POLLS;
use crate::account::stake::StakeReading;
use crate::account::state::{Outputs, Point, State};
use crate::account::window::hashes_between;
use crate::chain::{ChainError, ChainIndex, ChangesQuery, LAG_BLOCKS, PATIENT_WAITS_MS, Position, Sighting};
use crate::ledger::{OutputRef, TxId};

/// Where a listing's age is unknown, so many polls in a row must bring nothing new.
const QUIET_POLLS: usize = 4;
/// About an epoch. Then the outputs are listed again, in case a backend left a transaction out.
const LIFETIME_BLOCKS: u64 = 21_600;

pub struct Replay {
    pub position: Position,
    pub seen: Vec<Sighting>,
    /// Those that may touch us.
    pub unlisted: Vec<Sighting>,
    /// The listing may show a block that this does not, or the other way round.
    pub is_doubtful: bool,
}

impl Replay {
    pub fn none(position: Position) -> Self {
        Self { position, seen: Vec::new(), unlisted: Vec::new(), is_doubtful: false }
    }
}

impl Account {
    /// It must reach as far as the freshest server that the listing met. `None` if the backend cannot give it.
    pub(super) async fn replay(&self, index: &dyn ChainIndex, survey: &Survey) -> Result<Option<Replay>> {
        let keys = hashes_between(&self.keyring(), [0, 0], survey.asked);
        let mut replay = Replay::none(Position::near(survey.start.clone()));
        // A server that lags may not show what another has shown already.
        replay.seen = self.read_state(State::sightings).unwrap_or_default();
        replay.seen.retain(|sighting| sighting.height + LAG_BLOCKS > survey.start.height);
        let to_reach =
            survey.latest_height.map(|height| if height >= replay.position.settled_below() { height } else { 0 });

        let (mut quiet_polls, mut has_met_lag) = (0, survey.has_met_lag);
        for _ in 0..MOST_POLLS {
            let query = ChangesQuery { keys: &keys, since: &replay.position, known: &replay.seen, needs_tip: false };
            let Some(changes) = index.changes(&query).await? else { return Ok(None) };
            replay.seen.retain(|sighting| !changes.orphaned.contains(&sighting.id));
            let ids: BTreeSet<TxId> = replay.seen.iter().map(|sighting| sighting.id).collect();
            let has_moved =
                changes.position.tip != replay.position.tip || changes.seen.iter().any(|each| !ids.contains(&each.id));
            replay.seen.extend(changes.seen.into_iter().filter(|sighting| !ids.contains(&sighting.id)));
            replay.unlisted.extend(changes.unlisted.into_iter().filter(|sighting| !ids.contains(&sighting.id)));
            replay.position = changes.position;
            has_met_lag |= has_moved && quiet_polls > 0;
            quiet_polls = if has_moved || changes.has_more { 0 } else { quiet_polls + 1 };

            let reached = replay.seen.iter().map(|sighting| sighting.height).max().unwrap_or(0);
            let has_caught_up = to_reach.map_or(quiet_polls >= QUIET_POLLS, |height| reached >= height);
            if !changes.has_more && (has_caught_up || quiet_polls >= PATIENT_WAITS_MS.len()) {
                let is_lively = reached + LAG_BLOCKS > survey.start.height && !replay.seen.is_empty();
                replay.is_doubtful = !has_caught_up || is_lively && (has_met_lag || survey.was_paged);
                return Ok(Some(replay));
            }
        }
        Err(ChainError::Unsettled)
    }

    /// The state that a listing makes with its replay.
    pub(super) async fn state_of(
        &self,
        index: &dyn ChainIndex,
        survey: &Survey,
        outputs: Outputs,
        replay: Replay,
    ) -> Result<State> {
        let Replay { position, seen, unlisted, is_doubtful } = replay;
        let (start, now, height) = (&survey.start, self.clock.now_ms(), position.tip.height.max(survey.start.height));
        let ours: BTreeSet<_> = seen.iter().map(|sighting| sighting.id).collect();
        let keys = hashes_between(&self.keyring(), [0, 0], survey.asked);
        let (found, mut missing) =
            self.contents_of(index, &keys, [seen, unlisted].concat(), PATIENT_WAITS_MS.split_at(3).0).await?;
        missing.retain(|sighting| ours.contains(&sighting.id));

        let point = Point {
            network: self.network.get(),
            position: Some(position),
            read_at_ms: now,
            has_failed_since: false,
            tip_read_at_ms: now,
            listed_at: Some(start.clone()),
            list_from: height + LIFETIME_BLOCKS,
            checked_keys: survey.asked,
            doubted_keys: None,
            stake: StakeReading::at(start.clone(), now),
        };
        let mut state = State::new(point, outputs, survey.usage.clone(), survey.stake.clone());
        let mut not_listed: Vec<OutputRef> = Vec::new();
        for found in found {
            if !ours.contains(&found.sighting.id) && !self.is_touched(&state, &found) {
                continue;
            }
            if !found.stake.is_empty() && found.sighting.height + LAG_BLOCKS > start.height {
                state.point.stake.unsettle(found.sighting.height);
            }
            if !found.stake.is_empty() && found.sighting.height > start.height {
                state.point.stake.expire();
            }
            not_listed.extend(
                state.apply(found.sighting, &found.contents.movement, found.stake, &self.keyring()).unwrap_or_default(),
            );
        }
        state.forget_how_to_undo();

        // Either the listing is older than these, or the replay is older than their spending.
        not_listed.retain(|output| state.outputs().holds(output));
        let spent = index.spent(&not_listed).await?;
        not_listed.iter().filter(|output| spent.contains(output)).for_each(|output| _ = state.release(output));

        let agrees_with_former =
            self.read_state(|former| former.outputs().all() == state.outputs().all()) == Some(true);
        if (is_doubtful || !not_listed.is_empty() || !missing.is_empty()) && !agrees_with_former {
            state.point.list_from = height + LAG_BLOCKS;
        }
        missing.into_iter().for_each(|sighting| state.note_unread(sighting, TRIES_FOR_WITHHELD));
        Ok(state)
    }
}
