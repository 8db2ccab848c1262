//! A network's pools and DReps. They take many requests, so searches share one reading for a while.

use std::rc::Rc;

use futures_util::future::LocalBoxFuture;
use futures_util::lock::Mutex;
use wallet_core::chain::{Catalogue, ChainError, ListedDRep, Pool};
use wallet_core::host::Clock;
use wallet_core::web::SystemClock;

type Listed<T> = Result<Option<Rc<Vec<T>>>, ChainError>;
type Kept<T> = Mutex<Option<(u64, Option<Rc<Vec<T>>>)>>;

pub struct Lists {
    lifetime_ms: u64,
    pools: Kept<Pool>,
    dreps: Kept<ListedDRep>,
}

impl Lists {
    pub fn lasting(lifetime_ms: u64) -> Self {
        Self { lifetime_ms, pools: Mutex::default(), dreps: Mutex::default() }
    }

    pub async fn pools(&self, catalogue: &dyn Catalogue) -> Listed<Pool> {
        self.kept_or(&self.pools, catalogue.pools()).await
    }

    pub async fn dreps(&self, catalogue: &dyn Catalogue) -> Listed<ListedDRep> {
        self.kept_or(&self.dreps, catalogue.dreps()).await
    }

    async fn kept_or<T>(
        &self,
        kept: &Kept<T>,
        read: LocalBoxFuture<'_, Result<Option<Vec<T>>, ChainError>>,
    ) -> Listed<T> {
        let mut kept = kept.lock().await;
        if let Some((_, list)) =
            kept.as_ref().filter(|(read_at, _)| SystemClock.now_ms().abs_diff(*read_at) < self.lifetime_ms)
        {
            return Ok(list.clone());
        }
        let list = read.await?.map(Rc::new);
        *kept = Some((SystemClock.now_ms(), list.clone()));
        Ok(list)
    }
}
