//! Reads an account afresh: lists every key's outputs, and then plays the latest blocks over them.
//!
//! The lists come from servers that may lag, over a time in which blocks arrive. The replay makes them one state.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::follow::{TRIES_FOR_WITHHELD, hashes_between, keys_between};
use super::stake::{StakeReading, read_accounts};
use super::state::{MAX_KEYS, Outputs, Past, Point, State, Usage};
use super::store::Batch;
use super::{Account, Holdings, Task};
use crate::chain::{
    ChainError, ChainIndex, LAG_BLOCKS, PATIENT_WAITS_MS, Position, Question, Sighting, StakeAccount, Tip,
};
use crate::collections::Gather;
use crate::keys::Role;
use crate::ledger::{Address, OutputRef, TxId, Utxo};

type Result<T> = std::result::Result<T, ChainError>;

const PREFIX: &str = "listing/";
/// What is found is stored after so many requests.
const REQUESTS_AT_ONCE: usize = 24;
const ATTEMPTS: usize = 4;
const MOST_POLLS: usize = 1000;
/// About an epoch. Then the outputs are listed again, in case a backend left a transaction out.
const LIFETIME_BLOCKS: u64 = 21_600;

/// A listing under way.
pub(super) struct Listing {
    survey: Survey,
    utxos: Vec<Utxo>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Survey {
    start: Tip,
    /// The latest tip that was read between its steps. If that block goes, so does the listing.
    basis: Tip,
    usage: Usage,
    stake: BTreeMap<u32, StakeAccount>,
    /// How many receiving and change keys have been listed, and in how many steps.
    asked: [u32; 2],
    steps: usize,
    was_paged: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Stored {
    Survey(Box<Survey>),
    Step(Vec<Utxo>),
}

impl Account {
    /// A quick and partial look, for a backend on which a first listing takes many requests: the outputs under the
    /// main stake key. It is only ever to be shown, and as partial.
    pub async fn first_look(&self) -> Result<Option<Rc<Holdings>>> {
        let main_stake = self.keyring().reward_address(0);
        let (Some(index), Some(stake)) =
            (self.backend.index().filter(|index| index.keys_per_request() == 1), main_stake)
        else {
            return Ok(None);
        };
        if self.last_holdings().await?.is_some() {
            return Ok(None);
        }
        self.network().await?;
        let Some(utxos) = index.stake_utxos(&stake).await? else { return Ok(None) };
        let paid = index.addresses_under(std::slice::from_ref(&stake)).await?;
        let accounts = read_accounts(self, index, 0..1).await?;

        let (mut keyring, mut usage) = (self.keyring.borrow_mut(), Usage::default());
        usage.note_all_paid(paid.iter(), &mut keyring);
        let state = State::new(Point::default(), Outputs::own_among(utxos, &keyring), usage, accounts);
        Ok(Some(Rc::new(Holdings::new(&keyring, &state, &self.journal.borrow().counting(&state)))))
    }

    pub(super) async fn list(&self, index: &dyn ChainIndex) -> Result<()> {
        let mut earlier: Option<Outputs> = None;
        for _ in 0..ATTEMPTS {
            let Listing { survey, mut utxos } = self.list_keys(index).await?;
            let listed = Outputs::own_among(utxos.clone(), &self.keyring());
            let replayed = self.replay(index, &survey).await;
            let stands = match &replayed {
                Ok(_) => self.basis_stands(index, &survey.basis).await,
                Err(error) => Err(error.clone()),
            };
            if matches!(stands, Err(ChainError::WrongNetwork { .. }) | Ok(Some(false))) {
                self.write_cache(|| Batch::clearing(PREFIX)).await;
            } else if stands.is_err() {
                self.listing.replace(Some(Listing { survey: survey.clone(), utxos: std::mem::take(&mut utxos) }));
            }
            let stands = stands?;
            let (position, sightings) = match replayed? {
                _ if stands == Some(false) => continue,
                // An output may have slipped between two pages. It will hardly do so twice.
                Some((_, seen))
                    if survey.was_paged
                        && earlier.is_none()
                        && seen.iter().any(|(each, _)| each.height > survey.start.height) =>
                {
                    earlier = Some(listed);
                    self.write_cache(|| Batch::clearing(PREFIX)).await;
                    continue;
                }
                Some(replayed) => {
                    utxos.extend(earlier.iter().flat_map(Outputs::all).cloned());
                    replayed
                }
                // With no replay, it holds together only if two readings agree.
                None if earlier.as_ref().is_some_and(|earlier| earlier.all() == listed.all()) => {
                    (Position::exactly_at(survey.start.clone()), Vec::new())
                }
                None => {
                    earlier = Some(listed);
                    self.write_cache(|| Batch::clearing(PREFIX)).await;
                    continue;
                }
            };
            let outcome = self.adopt(index, &survey, utxos.clone(), position, sightings, stands.is_some()).await;
            if outcome.is_err() {
                self.listing.replace(Some(Listing { survey, utxos }));
            }
            return outcome;
        }
        Err(ChainError::Unsettled)
    }

    /// Goes on from where an error or a stop left it.
    async fn list_keys(&self, index: &dyn ChainIndex) -> Result<Listing> {
        let mut listing = match self.listing.take() {
            Some(listing) => listing,
            None => match self.stored_listing().await {
                Some(listing) => listing,
                None => Listing { survey: self.survey(index).await?, utxos: Vec::new() },
            },
        };
        loop {
            match self.list_further(index, &mut listing).await {
                Ok(true) => {}
                Ok(false) => return Ok(listing),
                Err(error) => {
                    self.listing.replace(Some(listing));
                    return Err(error);
                }
            }
        }
    }

    async fn stored_listing(&self) -> Option<Listing> {
        let (mut survey, mut steps) = (None, Vec::new());
        for record in self.read_cache(&[PREFIX.into()]).await.ok()? {
            match record {
                Stored::Survey(stored) => survey = Some(*stored),
                Stored::Step(utxos) => steps.push(utxos),
            }
        }
        Some(Listing { survey: survey.filter(|survey| survey.steps == steps.len())?, utxos: steps.concat() })
    }

    /// The stake accounts come first, since their addresses show at once how far most wallets' keys go.
    async fn survey(&self, index: &dyn ChainIndex) -> Result<Survey> {
        self.report(Task::Addresses, 0, Usage::default().windows().iter().sum::<u32>() as usize);
        self.network().await?;
        let start = index.tip().await?;
        let (mut usage, mut stake, mut paid, mut asked) = (Usage::default(), BTreeMap::new(), Vec::new(), 0);
        while asked < usage.window(Role::Stake).min(MAX_KEYS) {
            let window = usage.window(Role::Stake);
            let found = read_accounts(self, index, asked..window).await?;
            // Yaci Store knows no account that was never registered, whatever was paid under it.
            let main = self.keyring().reward_address(0).filter(|_| asked == 0);
            let addresses = found.values().map(|account| account.address.clone()).chain(main).into_set();
            paid.extend(index.addresses_under(&addresses.into_iter().collect::<Vec<Address>>()).await?);
            usage.stakes.extend(found.iter().filter(|(_, account)| account.is_used()).map(|(index, _)| *index));
            usage.note_all_paid(paid.iter(), &mut self.keyring.borrow_mut());
            stake.extend(found);
            asked = window;
        }
        Ok(Survey { basis: start.clone(), start, usage, stake, asked: [0, 0], steps: 0, was_paged: false })
    }

    /// Lists the next keys in the window. False once there are none.
    async fn list_further(&self, index: &dyn ChainIndex, Listing { survey, utxos }: &mut Listing) -> Result<bool> {
        if Role::PAYMENT.into_iter().any(|role| survey.usage.window(role) > MAX_KEYS) {
            return Err(ChainError::Other(format!("The backend reports more than {MAX_KEYS} used addresses.")));
        }
        survey.usage.derive_window(&mut self.keyring.borrow_mut());
        let mut next = keys_between(&self.keyring(), survey.asked, survey.usage.windows());
        let done = survey.asked.iter().sum::<u32>() as usize;
        self.report(Task::Addresses, done, done + next.len());
        if next.is_empty() {
            return Ok(false);
        }
        next.truncate(index.keys_per_request() * REQUESTS_AT_ONCE);
        if survey.steps > 0
            && let Some(tip) = Some(index.tip().await?).filter(|tip| tip.height > survey.basis.height)
        {
            // Its ancestors stand if it does, unless one went before it came.
            if index.block_at(survey.basis.height).await?.is_none_or(|hash| hash == survey.basis.hash) {
                survey.basis = tip;
            }
        }

        let keys: Vec<_> = next.iter().map(|(_, hash)| *hash).collect();
        let known_used = next.iter().filter(|(id, _)| survey.usage.keys.contains(id)).map(|(_, hash)| *hash).into_set();
        let owner = self.keyring().owner();
        let scan = index.scan(&keys, &owner, &known_used).await?;
        for (id, hash) in next {
            survey.asked[usize::from(id.role == Role::Change)] = id.index + 1;
            survey.usage.keys.extend(scan.used.contains(&hash).then_some(id));
        }
        for run in scan.utxos.chunk_by(|a, b| a.output.address() == b.output.address()) {
            run.iter().take(1).for_each(|utxo| survey.usage.note_paid(utxo.output.address(), &self.keyring()));
        }
        survey.was_paged |= scan.was_paged;
        survey.steps += 1;

        let is_first = survey.steps == 1;
        // What one step lists whole is as quickly listed again as stored.
        if !is_first
            || !keys_between(&self.keyring(), survey.asked, survey.usage.windows()).is_empty()
            || index.keys_per_request() == 1
        {
            let step =
                |batch: Batch| batch.with(format!("{PREFIX}step/{}", survey.steps), &Stored::Step(scan.utxos.clone()));
            let begin = || if is_first { Batch::clearing(PREFIX) } else { Batch::default() };
            self.write_cache(|| step(begin()).with(format!("{PREFIX}survey"), &Stored::Survey(survey.clone().into())))
                .await;
        }
        utxos.extend(scan.utxos);
        Ok(true)
    }

    /// The transactions from before the listing began until now, each with whether it surely touches us. `None` if the
    /// backend cannot give them.
    async fn replay(
        &self,
        index: &dyn ChainIndex,
        survey: &Survey,
    ) -> Result<Option<(Position, Vec<(Sighting, bool)>)>> {
        let keys = hashes_between(&self.keyring(), [0, 0], survey.asked);
        // A server that lags may not show what another has shown already.
        let mut known = self.read_state(State::sightings).unwrap_or_default();
        known.retain(|sighting| sighting.height + LAG_BLOCKS > survey.start.height);
        let (mut position, mut unlisted) = (Position::near(survey.start.clone()), Vec::<Sighting>::new());
        for _ in 0..MOST_POLLS {
            let question = Question { keys: &keys, since: &position, known: &known, needs_tip: false };
            let Some(changes) = index.changes(&question).await? else { return Ok(None) };
            known.retain(|sighting| !changes.orphaned.contains(&sighting.id));
            let ids: BTreeSet<TxId> = known.iter().map(|sighting| sighting.id).into_set();
            known.extend(changes.seen.into_iter().filter(|sighting| !ids.contains(&sighting.id)));
            unlisted.extend(changes.unlisted.into_iter().filter(|sighting| !ids.contains(&sighting.id)));
            position = changes.position;
            if !changes.has_more {
                let all =
                    known.into_iter().map(|each| (each, true)).chain(unlisted.into_iter().map(|each| (each, false)));
                return Ok(Some((position, all.collect())));
            }
        }
        Err(ChainError::Unsettled)
    }

    /// `None` if no server that answered could say.
    async fn basis_stands(&self, index: &dyn ChainIndex, basis: &Tip) -> Result<Option<bool>> {
        let mut stands = None;
        for _ in 0..ATTEMPTS {
            stands = index.block_at(basis.height).await?.map(|hash| hash == basis.hash);
            if stands.is_some() {
                break;
            }
        }
        if stands != Some(true) || self.network.get().is_none() {
            self.check_network(index).await?;
        }
        Ok(stands)
    }

    /// Makes the listing, with the replay over it, the account's state.
    async fn adopt(
        &self,
        index: &dyn ChainIndex,
        survey: &Survey,
        utxos: Vec<Utxo>,
        position: Position,
        sightings: Vec<(Sighting, bool)>,
        has_basis: bool,
    ) -> Result<()> {
        let (start, now) = (&survey.start, self.clock.now_ms());
        let ours = sightings.iter().filter(|(_, is_ours)| *is_ours).map(|(sighting, _)| sighting.id).into_set();
        let is_lively = sightings.iter().any(|(sighting, _)| sighting.height + LAG_BLOCKS > start.height);
        let keys = hashes_between(&self.keyring(), [0, 0], survey.asked);
        let sightings = sightings.into_iter().map(|(sighting, _)| sighting).collect();
        let (found, missing) = self.contents_of(index, &keys, sightings, PATIENT_WAITS_MS.split_at(3).0).await?;

        let point = Point {
            network: self.network.get(),
            position: Some(position),
            read_at_ms: now,
            tip_read_at_ms: now,
            listed_at: Some(start.clone()),
            list_from: start.height + LIFETIME_BLOCKS,
            checked_keys: survey.asked,
            doubted_keys: None,
            stake: StakeReading::at(start.clone(), now),
        };
        let mut state =
            State::new(point, Outputs::own_among(utxos, &self.keyring()), survey.usage.clone(), survey.stake.clone());
        let mut unlisted: Vec<OutputRef> = Vec::new();
        for found in found {
            if ours.contains(&found.sighting.id) || self.is_touched(&state, &found) {
                if !found.stake.is_empty() && found.sighting.height + LAG_BLOCKS > start.height {
                    state.point.stake.unsettle(found.sighting.height);
                }
                unlisted.extend(
                    state
                        .apply(found.sighting, &found.contents.movement, found.stake, &self.keyring())
                        .unwrap_or_default(),
                );
            }
        }
        state.forget_how_to_undo();
        let withheld: Vec<_> = missing.into_iter().filter(|sighting| ours.contains(&sighting.id)).collect();
        let is_doubtful = !has_basis || survey.was_paged && is_lively || !withheld.is_empty();
        withheld.into_iter().for_each(|sighting| state.note_unread(sighting, TRIES_FOR_WITHHELD));

        // Either the listing is older than these, or the replay is older than their spending.
        unlisted.retain(|output| state.outputs().holds(output));
        let spent = index.spent(&unlisted).await?;
        spent.iter().filter(|output| unlisted.contains(output)).for_each(|output| _ = state.release(output));

        let is_confirmed = self.read_state(|old| old.outputs().all() == state.outputs().all()) == Some(true);
        if (is_doubtful || !spent.is_empty()) && !is_confirmed {
            state.point.list_from = state.tip().map_or(0, |tip| tip.height).max(start.height) + LAG_BLOCKS;
        }
        state.point.list_from = state.point.list_from.max(state.tip().map_or(0, |tip| tip.height) + 1);
        // They stay in Activity while it is offline, until the history is read again.
        let former: Vec<Past> = self
            .read_state(|old| {
                old.sightings()
                    .into_iter()
                    .filter(|each| each.height + LAG_BLOCKS <= start.height)
                    .filter_map(|each| old.past(each))
                    .collect()
            })
            .unwrap_or_default();
        self.forget_holdings();
        self.state.replace(Some(state));
        self.correct_listed_stake();
        self.save_state().await;
        self.write_cache(|| former.iter().fold(Batch::clearing(PREFIX), |batch, past| batch.with(past.key(), past)))
            .await;
        Ok(())
    }
}
