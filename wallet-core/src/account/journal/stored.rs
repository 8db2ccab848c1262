//! The journal in its store, one record for each transaction.

use std::collections::BTreeSet;

use serde::Deserialize;

use super::entries::Journal;
use super::entry::{Entry, FORMAT, Fate, Kind, Try};
use crate::account::{Account, Record, Store};
use crate::ledger::{OutputRef, Transaction, TxId};

/// A member of the one list in which submitted transactions were kept before there was a journal.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Submitted {
    transaction: Transaction,
    sent_at_ms: u64,
    stake_deposit: u64,
    watched: BTreeSet<OutputRef>,
}

impl From<Submitted> for Entry {
    fn from(Submitted { transaction, sent_at_ms, stake_deposit, watched }: Submitted) -> Self {
        // That list also held what a dApp had submitted elsewhere, and then without our signatures.
        let kind = if transaction.witnesses().keys.is_empty() { Kind::Foreign } else { Kind::Own };
        let sent = Try { at_ms: sent_at_ms, ..Try::default() };
        Self { stake_deposit, watched, ..Self::new(transaction, kind, Fate::Waiting, sent) }
    }
}

impl Journal {
    fn from_records(texts: &[String]) -> Self {
        let read = |text: &String| serde_json::from_str::<Entry>(text).ok().filter(|entry| entry.format == FORMAT);
        let mut entries: Vec<Entry> = texts.iter().filter_map(read).collect();
        entries.sort_by_key(|entry| entry.number);
        let mut journal = Self { unreadable: texts.len() - entries.len(), ..Self::default() };
        for mut entry in entries {
            // Two can share a number where a removal was not written.
            entry.number =
                entry.number.max(journal.entries.last_key_value().map_or(0, |(last, _)| last.saturating_add(1)));
            journal.numbers.insert(entry.id(), entry.number);
            journal.entries.insert(entry.number, entry);
        }
        journal
    }
}

impl Account {
    pub(in crate::account) async fn restore_journal(&self, store: &dyn Store) -> Result<(), String> {
        let (records, former) =
            futures_util::future::try_join(store.load_journal(), store.load(Record::Submitted)).await?;
        self.journal.replace(Journal::from_records(&records));
        let Some(former) = former else { return Ok(()) };

        let members = serde_json::from_str::<Vec<serde_json::Value>>(&former).ok();
        let read: Vec<Submitted> =
            members.iter().flatten().filter_map(|member| Submitted::deserialize(member).ok()).collect();
        let lost = members.map_or(1, |members| members.len() - read.len());
        for entry in read.into_iter().map(Entry::from) {
            let mut journal = self.journal.borrow_mut();
            if journal.get(entry.id()).is_none() {
                journal.add(entry);
            }
        }
        self.journal.borrow_mut().unreadable += lost;
        // The list goes only once all of it is held.
        if self.save_journal().await && lost == 0 {
            _ = store.save(Record::Submitted, None).await;
        }
        Ok(())
    }

    /// Says whether all is stored. What is not is tried again the next time.
    pub(in crate::account) async fn save_journal(&self) -> bool {
        let unsaved = std::mem::take(&mut self.journal.borrow_mut().unsaved);
        if !unsaved.is_empty() {
            self.forget_holdings();
        }
        let mut is_saved = true;
        for id in unsaved {
            is_saved &= self.save_entry(id).await.is_ok();
        }
        is_saved
    }

    pub(in crate::account) async fn save_entry(&self, id: TxId) -> Result<(), String> {
        self.journal.borrow_mut().unsaved.remove(&id);
        let Some(store) = &self.store else { return Ok(()) };
        let text =
            self.journal.borrow().get(id).map(serde_json::to_string).transpose().map_err(|error| error.to_string())?;
        store.save(Record::Journal(id), text).await.inspect_err(|_| _ = self.journal.borrow_mut().unsaved.insert(id))
    }
}
