//! Reads an account afresh: lists every key's outputs, and then plays the latest blocks over them.
//!
//! The lists come from servers that may lag, over a time in which blocks arrive. The replay makes them one state.

mod keys;
mod replay;

use std::rc::Rc;

pub use self::keys::Listing;
use self::replay::Replay;
use super::stake::read_accounts;
use super::state::{Outputs, Point, State, Usage};
use super::{Account, Batch, Holdings};
use crate::chain::{ChainError, ChainIndex, LAG_BLOCKS, Position, Tip};

type Result<T> = std::result::Result<T, ChainError>;

const ATTEMPTS: usize = 4;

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
        let holdings = Rc::new(Holdings::new(&keyring, &state, &self.journal.borrow().counting(&state)));
        self.partial_holdings.replace(Some(holdings.clone()));
        Ok(Some(holdings))
    }

    /// The last holdings, or else those of a first look. They are only ever to be shown.
    pub async fn shown_holdings(&self) -> Result<Option<Rc<Holdings>>> {
        Ok(self.last_holdings().await?.or_else(|| self.partial_holdings.borrow().clone()))
    }

    pub(super) async fn list(&self, index: &dyn ChainIndex) -> Result<()> {
        let mut earlier = None;
        for _ in 0..ATTEMPTS {
            let listing = self.list_keys(index).await?;
            match self.finish(index, &listing, &mut earlier).await {
                Ok(Some(state)) => {
                    self.adopt(state, &listing.survey.start).await;
                    return Ok(());
                }
                Ok(None) => self.drop_listing().await,
                Err(error @ ChainError::WrongNetwork { .. }) => {
                    self.drop_listing().await;
                    return Err(error);
                }
                Err(error) => {
                    self.keep_listing(listing);
                    return Err(error);
                }
            }
        }
        Err(ChainError::Unsettled)
    }

    /// `None` where the keys must be listed again. `earlier` carries the outputs over to that attempt, if they help.
    async fn finish(
        &self,
        index: &dyn ChainIndex,
        Listing { survey, utxos }: &Listing,
        earlier: &mut Option<Outputs>,
    ) -> Result<Option<State>> {
        let mut outputs = Outputs::own_among(utxos.clone(), &self.keyring());
        let replay = self.replay(index, survey).await?;
        let stands = self.basis_stands(index, &survey.basis).await?;
        if stands == Some(false) {
            *earlier = None;
            return Ok(None);
        }
        let has_changed_meanwhile =
            |replay: &Replay| replay.seen.iter().any(|sighting| sighting.height > survey.start.height);
        let mut replay = match (replay, earlier.take()) {
            // An output may have slipped between two pages. It will hardly do so twice.
            (Some(replay), None) if survey.was_paged && has_changed_meanwhile(&replay) => {
                *earlier = Some(outputs);
                return Ok(None);
            }
            (Some(replay), None) => replay,
            (Some(replay), Some(earlier)) => {
                outputs = self.with_unspent(index, outputs, &earlier).await?;
                replay
            }
            // With no replay, it holds together only if two readings agree.
            (None, Some(earlier)) if earlier.all() == outputs.all() => {
                Replay::none(Position::exactly_at(survey.start.clone()))
            }
            (None, _) => {
                *earlier = Some(outputs);
                return Ok(None);
            }
        };
        replay.is_doubtful |= stands.is_none();
        self.state_of(index, survey, outputs, replay).await.map(Some)
    }

    /// Adds those of `earlier` that are missing though no one has spent them.
    async fn with_unspent(&self, index: &dyn ChainIndex, outputs: Outputs, earlier: &Outputs) -> Result<Outputs> {
        let mut missing = earlier.without(&outputs);
        let spent = index.spent(&missing.iter().map(|utxo| utxo.reference).collect::<Vec<_>>()).await?;
        missing.retain(|utxo| !spent.contains(&utxo.reference));
        Ok(Outputs::new([outputs.all(), &missing].concat()))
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

    async fn adopt(&self, state: State, start: &Tip) {
        self.partial_holdings.take();
        self.forget_holdings();
        let former = self.state.replace(Some(state));
        self.correct_listed_stake();
        self.save_state().await;
        self.drop_listing().await;

        // They stay in Activity while it is offline, until the history is read again.
        let Some(former) = former else { return };
        let deep = former.sightings().into_iter().filter(|sighting| sighting.height + LAG_BLOCKS <= start.height);
        let pasts = deep.filter_map(|sighting| former.past(sighting));
        self.write_cache(|| pasts.fold(Batch::default(), |batch, past| batch.with(past.key(), &past))).await;
    }
}
