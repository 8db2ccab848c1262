//! Two backends of one network. The second takes over while the first cannot answer.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;

use async_trait::async_trait;
use futures_util::future::LocalBoxFuture;

use super::backend::{AddressParts, Backend, ChainIndex, ChangesQuery, KeyScan, StakeAccount};
use super::catalogue::{Catalogue, Flow, HistoryPage, TokenInfo};
use super::error::{ChainError, Result, SubmitError};
use super::follow::{Changes, Contents, Tip};
use super::provider::{Lanes, Provider};
use super::stake_catalogue::{CastVote, ListedDRep, ListedProposal, Lookup, Pool, PoolEpoch, Reward, StakeCatalogue};
use crate::host::Clock;
use crate::ledger::{
    Address, AssetId, GovActionId, KeyHash, Network, OutputRef, Parameters, Script, ScriptHash, ScriptKind,
    Transaction, TxId, Utxo,
};

/// After this long, the first is tried again.
const REST_MS: u64 = 5 * 60 * 1000;

struct Failover {
    first: Rc<dyn Provider>,
    second: Rc<dyn Provider>,
    shared: Rc<Shared>,
}

/// What both lanes know.
struct Shared {
    network: Network,
    clock: Rc<dyn Clock>,
    first_rests_until_ms: Cell<u64>,
    is_second_checked: Cell<bool>,
}

impl Lanes {
    pub fn backed_by(self, second: Lanes, network: Network, clock: Rc<dyn Clock>) -> Self {
        let shared =
            Rc::new(Shared { network, clock, first_rests_until_ms: 0.into(), is_second_checked: false.into() });
        Self {
            fast: Rc::new(Failover { first: self.fast, second: second.fast, shared: shared.clone() }),
            slow: Rc::new(Failover { first: self.slow, second: second.slow, shared }),
        }
    }
}

impl Failover {
    fn in_service(&self) -> &dyn Provider {
        if self.is_on_second() { &*self.second } else { &*self.first }
    }

    fn rest_first(&self) {
        self.shared.first_rests_until_ms.set(self.shared.clock.now_ms() + REST_MS);
    }

    async fn checked_second(&self) -> Result<&dyn Provider> {
        if !self.shared.is_second_checked.get() {
            let (expected, found) = (self.shared.network, self.second.genesis().await?);
            if found.magic != expected.magic {
                return Err(ChainError::WrongNetwork { expected: expected.name(), found: found.name() });
            }
            self.shared.is_second_checked.set(true);
        }
        Ok(&*self.second)
    }

    /// Where both fail, the first's reason is given.
    async fn ask<'a, T>(&'a self, question: impl Fn(&'a dyn Provider) -> LocalBoxFuture<'a, Result<T>>) -> Result<T> {
        let of_second = async || question(self.checked_second().await?).await;
        if self.is_on_second() {
            if let Ok(answer) = of_second().await {
                return Ok(answer);
            }
            return question(&*self.first).await.inspect(|_| self.shared.first_rests_until_ms.set(0));
        }
        match question(&*self.first).await {
            Err(error) => of_second().await.inspect(|_| self.rest_first()).map_err(|_| error),
            answer => answer,
        }
    }

    async fn submit_to(&self, is_second: bool, tx: &Transaction) -> Result<(), SubmitError> {
        let backend = if is_second { self.checked_second().await.map_err(SubmitError::Refused)? } else { &*self.first };
        backend.submit(tx).await
    }
}

#[async_trait(?Send)]
impl Backend for Failover {
    async fn address_utxos(&self, address: &Address) -> Result<Vec<Utxo>> {
        self.ask(|backend| backend.address_utxos(address)).await
    }

    async fn resolve(&self, references: &[OutputRef]) -> Result<Vec<Utxo>> {
        self.ask(|backend| backend.resolve(references)).await
    }

    async fn parameters(&self) -> Result<Parameters> {
        self.ask(|backend| backend.parameters()).await
    }

    /// The same bytes cannot pay twice, so both may be given them.
    async fn submit(&self, tx: &Transaction) -> Result<(), SubmitError> {
        let is_on_second = self.is_on_second();
        let earlier = match self.submit_to(is_on_second, tx).await {
            Err(error @ (SubmitError::Refused(_) | SubmitError::Uncertain(_))) => error,
            judged => return judged,
        };
        match (self.submit_to(!is_on_second, tx).await, earlier) {
            (Err(SubmitError::Duplicate), _) => Err(SubmitError::Duplicate),
            // A node that heard of it from the other would reject it.
            (Err(_), earlier @ SubmitError::Uncertain(_)) | (Err(SubmitError::Refused(_)), earlier) => Err(earlier),
            (later, _) => later,
        }
    }

    fn index(&self) -> Option<&dyn ChainIndex> {
        Some(self)
    }

    fn is_on_second(&self) -> bool {
        self.shared.clock.now_ms() < self.shared.first_rests_until_ms.get()
    }
}

#[async_trait(?Send)]
impl ChainIndex for Failover {
    fn keys_per_request(&self) -> usize {
        self.in_service().keys_per_request()
    }

    fn poll_interval_ms(&self, key_count: usize) -> u64 {
        self.in_service().poll_interval_ms(key_count)
    }

    async fn genesis(&self) -> Result<Network> {
        self.ask(|backend| backend.genesis()).await
    }

    async fn tip(&self) -> Result<Tip> {
        self.ask(|backend| backend.tip()).await
    }

    async fn block_at(&self, height: u64) -> Result<Option<String>> {
        self.ask(|backend| backend.block_at(height)).await
    }

    async fn scan(&self, keys: &[KeyHash], parts: &AddressParts, known_used: &BTreeSet<KeyHash>) -> Result<KeyScan> {
        self.ask(|backend| backend.scan(keys, parts, known_used)).await
    }

    async fn ever_paid(&self, keys: &[KeyHash], parts: &AddressParts) -> Result<BTreeSet<KeyHash>> {
        self.ask(|backend| backend.ever_paid(keys, parts)).await
    }

    async fn stake_utxos(&self, address: &Address) -> Result<Option<Vec<Utxo>>> {
        self.ask(|backend| backend.stake_utxos(address)).await
    }

    async fn changes(&self, query: &ChangesQuery<'_>) -> Result<Option<Changes>> {
        self.ask(|backend| backend.changes(query)).await
    }

    async fn contents(&self, ids: &[TxId], keys: &[KeyHash]) -> Result<Vec<Contents>> {
        self.ask(|backend| backend.contents(ids, keys)).await
    }

    async fn stake_accounts(&self, addresses: &[Address]) -> Result<Vec<StakeAccount>> {
        self.ask(|backend| backend.stake_accounts(addresses)).await
    }

    async fn addresses_under(&self, stakes: &[Address]) -> Result<Vec<Address>> {
        self.ask(|backend| backend.addresses_under(stakes)).await
    }

    async fn transactions(&self, ids: &[TxId]) -> Result<Vec<Vec<u8>>> {
        self.ask(|backend| backend.transactions(ids)).await
    }

    async fn confirmed(&self, ids: &[TxId]) -> Result<BTreeSet<TxId>> {
        self.ask(|backend| backend.confirmed(ids)).await
    }

    async fn spent(&self, references: &[OutputRef]) -> Result<BTreeSet<OutputRef>> {
        self.ask(|backend| backend.spent(references)).await
    }

    async fn script_kinds(&self, hashes: &[ScriptHash]) -> Result<Vec<(ScriptHash, ScriptKind)>> {
        self.ask(|backend| backend.script_kinds(hashes)).await
    }

    async fn script(&self, hash: ScriptHash) -> Result<Option<Script>> {
        self.ask(|backend| backend.script(hash)).await
    }

    async fn transaction_outputs(&self, id: TxId) -> Result<Vec<Utxo>> {
        self.ask(|backend| backend.transaction_outputs(id)).await
    }
}

#[async_trait(?Send)]
impl Catalogue for Failover {
    async fn history(&self, keys: &[KeyHash], parts: &AddressParts, up_to: u64) -> Result<HistoryPage> {
        self.ask(|backend| backend.history(keys, parts, up_to)).await
    }

    async fn flow(&self, id: TxId) -> Result<Option<Flow>> {
        self.ask(|backend| backend.flow(id)).await
    }

    async fn tokens(&self, assets: &[AssetId]) -> Result<Vec<TokenInfo>> {
        self.ask(|backend| backend.tokens(assets)).await
    }

    async fn holders(&self, asset: &AssetId) -> Result<Vec<Address>> {
        self.ask(|backend| backend.holders(asset)).await
    }
}

#[async_trait(?Send)]
impl StakeCatalogue for Failover {
    async fn epoch_length(&self) -> Result<Option<u64>> {
        self.ask(|backend| backend.epoch_length()).await
    }

    async fn rewards(&self, account: &Address) -> Result<Option<Vec<Reward>>> {
        self.ask(|backend| backend.rewards(account)).await
    }

    async fn pools(&self) -> Result<Option<Vec<Pool>>> {
        self.ask(|backend| backend.pools()).await
    }

    async fn pools_by_id(&self, ids: &[String]) -> Result<Option<Vec<Pool>>> {
        self.ask(|backend| backend.pools_by_id(ids)).await
    }

    async fn pool_epochs(&self, id: &str, count: usize) -> Result<Option<Vec<PoolEpoch>>> {
        self.ask(|backend| backend.pool_epochs(id, count)).await
    }

    async fn dreps(&self) -> Result<Option<Vec<ListedDRep>>> {
        self.ask(|backend| backend.dreps()).await
    }

    async fn drep(&self, id: &str) -> Result<Lookup<ListedDRep>> {
        self.ask(|backend| backend.drep(id)).await
    }

    async fn votes(&self, drep: &str) -> Result<Option<Vec<CastVote>>> {
        self.ask(|backend| backend.votes(drep)).await
    }

    async fn proposals(&self) -> Result<Option<Vec<ListedProposal>>> {
        self.ask(|backend| backend.proposals()).await
    }

    async fn proposal(&self, id: &GovActionId) -> Result<Lookup<ListedProposal>> {
        self.ask(|backend| backend.proposal(id)).await
    }
}
