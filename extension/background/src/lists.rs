//! A network's pools, DReps and proposals. They take many requests, so screens share one reading for a while.

use std::cell::RefCell;
use std::rc::Rc;

use wallet_core::chain::{CastVote, ChainError, ListedDRep, ListedProposal, Lookup, Pool, PoolEpoch, Provider};
use wallet_core::everyday::{RECENT_EPOCHS, REWARD_DELAY};
use wallet_core::review::ListedNames;

use crate::memo::Memo;

/// `None` where the backend has no such list.
type List<T> = Option<Rc<Vec<T>>>;
type Result<T> = std::result::Result<T, ChainError>;

pub struct Lists {
    pools: Memo<List<Pool>>,
    pools_by_id: Memo<List<Pool>>,
    pool_epochs: Memo<List<PoolEpoch>>,
    dreps: Memo<List<ListedDRep>>,
    dreps_by_id: Memo<Lookup<ListedDRep>>,
    votes: Memo<List<CastVote>>,
    proposals: Memo<List<ListedProposal>>,
    /// From the last lists that were read, however old.
    names: RefCell<Rc<ListedNames>>,
}

impl Lists {
    pub fn lasting(lifetime_ms: u64) -> Self {
        Self {
            pools: Memo::lasting(lifetime_ms),
            pools_by_id: Memo::lasting(lifetime_ms),
            pool_epochs: Memo::lasting(lifetime_ms),
            dreps: Memo::lasting(lifetime_ms),
            dreps_by_id: Memo::lasting(lifetime_ms),
            votes: Memo::lasting(lifetime_ms),
            proposals: Memo::lasting(lifetime_ms),
            names: RefCell::default(),
        }
    }

    pub fn names(&self) -> Rc<ListedNames> {
        self.names.borrow().clone()
    }

    pub async fn pools(&self, provider: &dyn Provider) -> Result<List<Pool>> {
        self.pools.get_or("", async { Ok(self.learn(provider.pools().await?, ListedNames::learn_pools)) }).await
    }

    pub async fn pools_by_id(&self, provider: &dyn Provider, ids: &[String]) -> Result<List<Pool>> {
        self.pools_by_id.get_or(&ids.join(" "), shared(provider.pools_by_id(ids))).await
    }

    pub async fn pool_epochs(&self, provider: &dyn Provider, id: &str) -> Result<List<PoolEpoch>> {
        self.pool_epochs.get_or(id, shared(provider.pool_epochs(id, (RECENT_EPOCHS + REWARD_DELAY) as usize))).await
    }

    pub async fn dreps(&self, provider: &dyn Provider) -> Result<List<ListedDRep>> {
        self.dreps.get_or("", async { Ok(self.learn(provider.dreps().await?, ListedNames::learn_dreps)) }).await
    }

    /// It is asked again as soon as the account's `revision` changes, since the DRep may be the account's own.
    pub async fn drep(&self, provider: &dyn Provider, id: &str, revision: u64) -> Result<Lookup<ListedDRep>> {
        self.dreps_by_id.get_or(&format!("{id} {revision}"), provider.drep(id)).await
    }

    /// The same goes for its votes.
    pub async fn votes(&self, provider: &dyn Provider, drep: &str, revision: u64) -> Result<List<CastVote>> {
        self.votes.get_or(&format!("{drep} {revision}"), shared(provider.votes(drep))).await
    }

    pub async fn proposals(&self, provider: &dyn Provider) -> Result<List<ListedProposal>> {
        self.proposals.get_or("", shared(provider.proposals())).await
    }

    fn learn<T>(&self, list: Option<Vec<T>>, learn_names: fn(&mut ListedNames, &[T])) -> List<T> {
        let list = list?;
        learn_names(Rc::make_mut(&mut self.names.borrow_mut()), &list);
        Some(Rc::new(list))
    }
}

async fn shared<T>(list: impl Future<Output = Result<Option<Vec<T>>>>) -> Result<List<T>> {
    Ok(list.await?.map(Rc::new))
}
