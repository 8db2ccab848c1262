//! One transaction in flight, as it is stored. docs/storage.md gives the format.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::ledger::{OutputRef, Transaction, TxId, Utxo};

pub const FORMAT: u32 = 1;

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Entry {
    pub(in crate::account) format: u32,
    /// The order in which they were sent.
    pub(in crate::account) number: u64,
    pub transaction: Transaction,
    pub kind: Kind,
    pub sent_at_ms: u64,
    pub fate: Fate,
    /// What a registration in it pays, where the certificate does not say.
    pub(in crate::account) stake_deposit: u64,
    /// The inputs that we have seen as ours. Once one is gone, the transaction is on chain or displaced.
    pub(in crate::account) watched: BTreeSet<OutputRef>,
    /// Those inputs with their outputs, where these are known.
    pub inputs: Vec<Utxo>,
    /// Its sender had cause to doubt that it went, and may well pay again.
    pub was_in_doubt: bool,
    /// A later one spends one of its inputs, or an ancestor's, so it is never sent again.
    pub is_replaced: bool,
    /// Its only answer was that its inputs are taken, which a node also says of a copy. It is not sent again.
    pub is_contested: bool,
    /// How often a node took it as new after the first time, and so had dropped it.
    pub resends: u32,
    pub(in crate::account) last_try: Try,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Kind {
    Own,
    /// Its outputs leave a Hydra head.
    Decommit,
    /// One that we signed and a dApp submitted elsewhere. It is not ours to send.
    Foreign,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "is", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Fate {
    /// No node is known to have it.
    InDoubt,
    /// A node took it, so it counts as if it were on chain.
    Waiting,
    /// As of this slot it seems to have failed, but a block that holds it may yet come to light.
    Lapsed {
        cause: Cause,
        slot: u64,
    },
    /// `is_followed` says that the account's own reading showed it, and so would show its rollback.
    Confirmed {
        height: u64,
        at_ms: u64,
        is_followed: bool,
    },
    Failed {
        cause: Cause,
        at_ms: u64,
    },
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "detail", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Cause {
    Expired,
    /// This transaction took one of its inputs.
    Displaced(TxId),
    /// One of our inputs is no longer there.
    InputGone,
    /// Another party spent its own input elsewhere.
    OtherPartyLeft,
    ParentFailed,
    HeadClosed,
    /// A node said that its inputs are taken, and a day has not shown otherwise.
    Contested,
    /// A node judged it and said no, or else the service did not pass it on.
    NotAccepted {
        reason: String,
        was_judged: bool,
    },
}

/// When it was last handed to a node, by our clock and by the chain's, and how many times in a row to no effect.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Try {
    pub at_ms: u64,
    pub slot: Option<u64>,
    pub height: Option<u64>,
    pub count: u32,
}

impl Entry {
    pub(crate) fn new(transaction: Transaction, kind: Kind, fate: Fate, sent: Try) -> Self {
        Self {
            format: FORMAT,
            number: 0,
            sent_at_ms: sent.at_ms,
            stake_deposit: 0,
            watched: BTreeSet::new(),
            inputs: Vec::new(),
            was_in_doubt: fate == Fate::InDoubt,
            is_replaced: false,
            is_contested: false,
            resends: 0,
            last_try: sent,
            transaction,
            kind,
            fate,
        }
    }

    pub fn id(&self) -> TxId {
        self.transaction.id()
    }

    /// It may still get on chain, or turn out to be there.
    pub fn is_open(&self) -> bool {
        matches!(self.fate, Fate::InDoubt | Fate::Waiting | Fate::Lapsed { .. })
    }

    /// Spending one of its inputs would stop it.
    pub fn can_be_cancelled(&self) -> bool {
        matches!(self.fate, Fate::InDoubt | Fate::Waiting) && !self.is_replaced && !self.inputs.is_empty()
    }

    /// Taking it off the list loses nothing: it has failed, spends nothing of ours, or is past finding out.
    pub fn can_be_dismissed(&self, is_in_head: bool) -> bool {
        match self.fate {
            Fate::Failed { .. } => true,
            Fate::Lapsed { .. } => is_in_head,
            Fate::InDoubt | Fate::Waiting => self.watched.is_empty() && self.last_try.count > 0,
            Fate::Confirmed { .. } => false,
        }
    }

    pub fn conflicts_with(&self, other: &Transaction) -> bool {
        self.id() != other.id() && self.transaction.spent().iter().any(|input| other.spent().contains(input))
    }
}
