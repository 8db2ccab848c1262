//! The bytes of transactions on chain. They hash to their ids, so they hold for ever, whatever the chain does.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::rc::Rc;

use super::store::Batch;
use super::{Account, Task};
use crate::chain::{ChainError, ChainIndex, Provider};
use crate::ledger::cbor::Item;
use crate::ledger::{Movement, TxId, Value, decode_hex, encode_hex, id_of};

const BYTES_IN_MEMORY: usize = 8 << 20;
/// As many as one request to Koios takes. What is fetched is stored after each such batch.
const FETCHED_AT_ONCE: usize = 76;

pub(super) type BytesById = BTreeMap<TxId, Rc<[u8]>>;

/// The latest that were fetched. It is all that an account with no store keeps.
#[derive(Default)]
pub(super) struct RecentBytes {
    by_id: BytesById,
    order: VecDeque<TxId>,
    size: usize,
}

impl RecentBytes {
    fn add(&mut self, id: TxId, bytes: Rc<[u8]>) {
        self.size += bytes.len();
        match self.by_id.insert(id, bytes) {
            Some(former) => self.size -= former.len(),
            None => self.order.push_back(id),
        }
        while self.size > BYTES_IN_MEMORY
            && let Some(oldest) = self.order.pop_front()
        {
            self.size -= self.by_id.remove(&oldest).map_or(0, |bytes| bytes.len());
        }
    }
}

fn key_of(id: &TxId) -> String {
    format!("tx/{id}")
}

impl Account {
    /// Those that the cache has, with no call to the backend. Each is found by the hash of its bytes, as a backend's is.
    pub async fn cached_bytes(&self, ids: &[TxId]) -> BytesById {
        let mut found: BytesById =
            ids.iter().filter_map(|id| Some((*id, self.recent_bytes.borrow().by_id.get(id)?.clone()))).collect();
        let keys: Vec<String> = ids.iter().filter(|id| !found.contains_key(id)).map(key_of).collect();
        let stored: Vec<String> = self.read_cache_leniently(&keys).await;
        let stored = stored.iter().filter_map(|hex| decode_hex(hex).ok());
        found.extend(stored.filter_map(|bytes| Some((id_of(&bytes).ok()?, bytes.into()))));
        found
    }

    /// Brings those of the account's own history into the cache, as far as `index` has them.
    pub async fn past_bytes(&self, index: &dyn ChainIndex, ids: &[TxId]) -> Result<(), ChainError> {
        let mut missing = Vec::new();
        for (done, some) in ids.chunks(FETCHED_AT_ONCE).enumerate() {
            let cached = self.cached_bytes(some).await;
            missing.extend(some.iter().filter(|id| !cached.contains_key(id)));
            let is_last = (done + 1) * FETCHED_AT_ONCE >= ids.len();
            if missing.len() >= FETCHED_AT_ONCE || is_last && !missing.is_empty() {
                self.report(Task::Transactions, done * FETCHED_AT_ONCE, ids.len());
                self.fetch_bytes(index, &std::mem::take(&mut missing), true)
                    .await
                    .inspect_err(|_| self.progress.set(None))?;
            }
        }
        self.progress.take();
        Ok(())
    }

    /// What a transaction whose bytes cannot be had did to the balance, on the backend's word.
    pub async fn described_net(&self, provider: Option<&dyn Provider>, id: TxId) -> Result<Option<Value>, ChainError> {
        let key = format!("net/{id}");
        let read = |hex: &String| Value::read(Item::parse(&decode_hex(hex).ok()?).ok()?).ok();
        let cached = self.read_cache::<[String; 2]>(std::slice::from_ref(&key)).await.unwrap_or_default().pop();
        let [mut net, taken] = match (cached.and_then(|[given, taken]| Some([read(&given)?, read(&taken)?])), provider)
        {
            (Some(sums), _) => sums,
            (None, None) => return Ok(None),
            (None, Some(provider)) => {
                let Some(flow) = provider.flow(id).await? else { return Ok(None) };
                let is_own = |(address, _): &&(_, Value)| self.keyring().holder_of(address).is_some();
                let sums: [Value; 2] =
                    [flow.given, flow.taken].map(|parts| parts.iter().filter(is_own).map(|(_, value)| value).sum());
                self.write_cache(|| Batch::default().with(key, &sums.each_ref().map(|sum| encode_hex(sum.to_cbor()))))
                    .await;
                sums
            }
        };
        net -= &taken;
        Ok(Some(net))
    }

    /// With `is_own` false, only those that pay the account are stored, so that no site can fill the disk.
    pub(super) async fn fetch_bytes(
        &self,
        index: &dyn ChainIndex,
        ids: &[TxId],
        is_own: bool,
    ) -> Result<BytesById, ChainError> {
        let fetched = index.transactions(ids).await?.into_iter();
        let asked: BTreeSet<_> = ids.iter().collect();
        let checked: Vec<_> =
            fetched.filter_map(|bytes| Some((id_of(&bytes).ok().filter(|id| asked.contains(id))?, bytes))).collect();
        Ok(self.keep_bytes(checked.into_iter(), is_own).await)
    }

    pub(super) async fn keep_bytes(&self, all: impl Iterator<Item = (TxId, Vec<u8>)>, is_own: bool) -> BytesById {
        let all: BytesById = all.map(|(id, bytes)| (id, bytes.into())).collect();
        all.iter().for_each(|(id, bytes)| self.recent_bytes.borrow_mut().add(*id, bytes.clone()));
        let pays_us = |bytes: &[u8]| {
            Movement::read(bytes)
                .is_ok_and(|tx| tx.made.iter().any(|utxo| self.keyring().holder_of(utxo.output.address()).is_some()))
        };
        let kept = all.iter().filter(|(_, bytes)| is_own || pays_us(bytes));
        self.write_cache(|| {
            kept.fold(Batch::default(), |batch, (id, bytes)| batch.with(key_of(id), &encode_hex(bytes)))
        })
        .await;
        all
    }
}
