//! A network's pools, DReps and proposals. They take many requests, so screens share one reading for a while.

use std::cell::RefCell;
use std::rc::Rc;

use futures_util::future::LocalBoxFuture;
use futures_util::lock::Mutex;
use wallet_core::chain::{Catalogue, ChainError, ListedDRep, ListedProposal, Pool};
use wallet_core::host::Clock;
use wallet_core::review::ListedNames;
use wallet_core::web::SystemClock;

type Listed<T> = Result<Option<Rc<Vec<T>>>, ChainError>;
type Kept<T> = Mutex<Option<(u64, Option<Rc<Vec<T>>>)>>;

pub struct Lists {
    lifetime_ms: u64,
    pools: Kept<Pool>,
    dreps: Kept<ListedDRep>,
    proposals: Kept<ListedProposal>,
    /// From the last lists that were read, however old.
    names: RefCell<Rc<ListedNames>>,
    /// The last answer to whether a DRep is registered: its occasion, its time and itself.
    registration: RefCell<Option<(String, u64, Option<bool>)>>,
}

impl Lists {
    pub fn lasting(lifetime_ms: u64) -> Self {
        Self {
            lifetime_ms,
            pools: Mutex::default(),
            dreps: Mutex::default(),
            proposals: Mutex::default(),
            names: RefCell::default(),
            registration: None.into(),
        }
    }

    pub fn names(&self) -> Rc<ListedNames> {
        self.names.borrow().clone()
    }

    pub async fn pools(&self, catalogue: &dyn Catalogue) -> Listed<Pool> {
        self.kept_or(&self.pools, catalogue.pools(), ListedNames::learn_pools).await
    }

    pub async fn dreps(&self, catalogue: &dyn Catalogue) -> Listed<ListedDRep> {
        self.kept_or(&self.dreps, catalogue.dreps(), ListedNames::learn_dreps).await
    }

    pub async fn proposals(&self, catalogue: &dyn Catalogue) -> Listed<ListedProposal> {
        self.kept_or(&self.proposals, catalogue.proposals(), |_, _| {}).await
    }

    /// It is asked again as soon as the account's `revision` changes.
    pub async fn is_registered_drep(
        &self,
        catalogue: &dyn Catalogue,
        id: &str,
        revision: u64,
    ) -> Result<Option<bool>, ChainError> {
        let (occasion, now) = (format!("{id} {revision}"), SystemClock.now_ms());
        let kept = self.registration.borrow().clone();
        if let Some((.., answer)) =
            kept.filter(|(then, at_ms, _)| *then == occasion && now.abs_diff(*at_ms) < self.lifetime_ms)
        {
            return Ok(answer);
        }
        let answer = catalogue.is_registered_drep(id).await?;
        self.registration.replace(Some((occasion, now, answer)));
        Ok(answer)
    }

    async fn kept_or<T>(
        &self,
        kept: &Kept<T>,
        read: LocalBoxFuture<'_, Result<Option<Vec<T>>, ChainError>>,
        learn_names: fn(&mut ListedNames, &[T]),
    ) -> Listed<T> {
        let mut kept = kept.lock().await;
        if let Some((_, list)) =
            kept.as_ref().filter(|(read_at, _)| SystemClock.now_ms().abs_diff(*read_at) < self.lifetime_ms)
        {
            return Ok(list.clone());
        }
        let list = read.await?.map(Rc::new);
        if let Some(list) = &list {
            learn_names(Rc::make_mut(&mut self.names.borrow_mut()), list);
        }
        *kept = Some((SystemClock.now_ms(), list.clone()));
        Ok(list)
    }
}
