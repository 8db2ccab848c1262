//! All that a review rests on, as plain data. `gather` makes it, and the rules read nothing else.

use std::collections::BTreeSet;

use super::own_action::OwnAction;
use super::people::People;
use super::tokens::Tokens;
use crate::account::{Entry, Keyring, PastPayees, Resolved};
use crate::chain::StakeAccount;
use crate::evaluation::Outcome;
use crate::keys::KeyId;
use crate::ledger::{Address, Network, Output, Parameters, Purpose, ScriptHash, StakeChange, Transaction, Value};

/// A batch of transactions that wait to be signed, with what was found out about them.
#[derive(Debug, Clone)]
pub struct Evidence {
    pub(super) context: Context,
    pub(super) transactions: Vec<TxEvidence>,
    /// `None` unless the wallet made them itself.
    pub(super) own_action: Option<OwnAction>,
}

#[derive(Debug, Clone)]
pub(super) struct TxEvidence {
    pub tx: Transaction,
    /// What it spends, pledges and refers to, as far as that was found.
    pub inputs: Resolved,
    /// The user's keys that would sign.
    pub keys: Vec<KeyId>,
    /// `None` until the scripts have been run.
    pub scripts: Option<ScriptEvidence>,
    /// It may be on chain already. Looked into only where it has a gain, and another of its batch builds on it.
    pub may_be_sent: bool,
}

/// What the evaluator said of one transaction.
#[derive(Debug, Clone)]
pub(super) struct ScriptEvidence {
    /// An outcome for each redeemer up to the first that fails, or the evaluator's reason for giving none.
    pub outcomes: Result<Vec<(Purpose, u64, Outcome)>, String>,
    /// The first Plutus policy of its mint that also passed for a stranger.
    pub forged_policy: Option<ScriptHash>,
}

/// Transactions that are sent already, each with the outputs that it spent.
#[derive(Debug, Clone)]
pub struct PastEvidence {
    pub(super) context: Context,
    pub(super) transactions: Vec<(Transaction, Resolved)>,
}

/// What was known of the account and the chain. A batch reads it once.
#[derive(Debug, Clone)]
pub(super) struct Context {
    pub keyring: Keyring,
    /// The sum of the account's outputs.
    pub balance: Value,
    pub stakes: Vec<StakeAccount>,
    /// Those that the account has used, or would give out.
    pub addresses: Vec<Address>,
    pub parameters: Parameters,
    pub network: Option<Network>,
    pub slot_now: Option<u64>,
    /// Whether the backend could have supplied the transactions that made the inputs.
    pub can_verify: bool,
    /// For how long the backend has not been read, where it cannot be now.
    pub offline_for_ms: Option<u64>,
    pub payees: PastPayees,
    pub people: People,
    pub tokens: Tokens,
    /// Of the scripts that are paid with no datum, those that the chain knows as native.
    pub native_scripts: BTreeSet<ScriptHash>,
    /// Transactions whose senders were not told that they went.
    pub doubted: Vec<Entry>,
    /// Of the scripts that are paid with no datum, those that the chain knows as Plutus V1 or V2.
    pub scripts_needing_datums: BTreeSet<ScriptHash>,
}

impl Evidence {
    /// What its certificates do to stake keys, anyone's.
    pub fn delegations(&self) -> Vec<StakeChange> {
        self.transactions.iter().flat_map(|each| &each.tx.body().certificates).filter_map(StakeChange::of).collect()
    }

    pub fn know_own_action(&mut self, action: OwnAction) {
        self.own_action = Some(action);
    }

    pub fn know_people(&mut self, people: People) {
        self.context.people = people;
    }
}

impl PastEvidence {
    pub fn know_people(&mut self, people: People) {
        self.context.people = people;
    }
}

impl Context {
    /// Whether another of the user's accounts can sign for what is at this address, and keeps its staking rewards.
    pub fn is_other_signing_account(&self, address: &Address) -> bool {
        self.people
            .account_at(address)
            .is_some_and(|account| !account.is_watch_only && !account.loses_stake_at(address))
    }

    pub fn is_ours(&self, output: &Output) -> bool {
        self.keyring.spender_of(output.address()).is_some()
    }

    /// Also an output that the stake or DRep key spends: no balance shows it, but signing gives it away.
    pub fn can_spend(&self, output: &Output) -> bool {
        output.address().payment().and_then(|payment| self.keyring.find(&payment.key()?)).is_some()
    }

    pub fn rewards(&self) -> i128 {
        self.stakes.iter().map(|stake| i128::from(stake.rewards)).sum()
    }

    /// One that none of our keys signed spent nothing of ours. A failed one is listed only for what it took.
    pub fn may_have_spent_ours(&self, tx: &Transaction) -> bool {
        !tx.is_valid() || tx.witnesses().keys.iter().any(|witness| self.keyring.find(&witness.key_hash()).is_some())
    }
}
