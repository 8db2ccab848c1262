//! Moving funds into a Hydra head. The node drafts the transaction, so nothing in the draft is taken on trust.

mod datum;

use std::collections::{BTreeMap, BTreeSet};

use self::datum::Lock;
pub use self::datum::{Deposited, commits_of};
use crate::account::{Account, Keyring, Resolved};
use crate::chain::{ChainError, HeadStatus, Hydra};
use crate::ledger::{Address, Body, Credential, Output, OutputRef, ScriptHash, Transaction, Utxo, Value, format_ada};

/// The deposit validators in hydra-plutus/plutus.json of hydra-node 1.0.0 to 2.0.0, of 2.1.0, and of 2.2.0 to 2.3.0.
const DEPOSIT_SCRIPTS: [&str; 3] = [
    "ae01dade3a9c346d5c93ae3ce339412b90a0b8f83f94ec6baa24e30c",
    "0430c1afbb704085b936bd7fd530b5c674009c0b85fd18e7a8494ad8",
    "c78e8c9205721eb3ef4410f3db9c6169fa6db497c24641d29c20529c",
];
/// The validator of a head's first commits, in 1.0.0 to 1.3.0.
const COMMIT_SCRIPTS: [&str; 1] = ["61458bc2f297fff3cc5df6ac7ab57cefd87763b0b7bd722146a1035c"];
/// Until its deadline a deposit cannot be recovered. A node's default is three hours.
const LONGEST_LOCK_DAYS: u64 = 7;

#[derive(Debug, Clone, thiserror::Error)]
pub enum DepositError {
    #[error(transparent)]
    Chain(#[from] ChainError),
    #[error("{0}")]
    Impossible(String),
    #[error("The Hydra node's draft is not the deposit that was asked for: {0}. Nothing was signed.")]
    WrongDraft(String),
}

type Result<T> = std::result::Result<T, DepositError>;

pub struct Deposit {
    pub tx: Transaction,
    /// From when it can be recovered if the head has not taken it in. A first commit has no such time.
    pub deadline_ms: Option<u64>,
}

/// An output to deposit.
pub enum Source {
    Whole(Box<Utxo>),
    /// One that the account holds, as `hash#index`.
    Named(String),
}

/// The account is read only if an output is just named.
pub async fn look_up(account: &Account, sources: Vec<Source>) -> Result<Vec<Utxo>> {
    let is_any_named = sources.iter().any(|source| matches!(source, Source::Named(_)));
    let holdings = if is_any_named { Some(account.holdings().await?) } else { None };
    let held: BTreeMap<_, _> =
        holdings.iter().flat_map(|holdings| holdings.utxos()).map(|utxo| (utxo.reference.to_string(), utxo)).collect();
    let utxo_of = |source| match source {
        Source::Whole(utxo) => Ok(*utxo),
        Source::Named(name) => (held.get(&name).copied().cloned())
            .ok_or_else(|| DepositError::Impossible(format!("The wallet has no unspent output {name}."))),
    };
    sources.into_iter().map(utxo_of).collect()
}

/// Has the node draft the deposit of whole outputs of `account`, which is on the head's parent chain.
/// `trusted_script` is a deposit validator that the caller knows, beside those of the released nodes.
pub async fn draft_deposit(
    account: &Account,
    head: &Hydra,
    utxos: &[Utxo],
    trusted_script: Option<ScriptHash>,
) -> Result<Deposit> {
    let now_ms = account.chain_time_ms().await?;
    let keyring = account.widest_keyring();
    check_depositable(account, &keyring, utxos)?;
    let state = head.state().await?;
    let is_first = match state.status {
        HeadStatus::Open if utxos.is_empty() => {
            return Err(DepositError::Impossible("Name at least one output to deposit.".into()));
        }
        HeadStatus::Open => false,
        // Every participant must commit, even one with nothing.
        HeadStatus::Initializing => true,
        _ => return Err(DepositError::Impossible("The head is not open, so it takes no deposit.".into())),
    };

    let tx = head.draft_commit(utxos).await?;
    let body = tx.body();
    let mut others = Resolved::default();
    let asked: BTreeSet<_> = utxos.iter().map(|utxo| utxo.reference).collect();
    let added: Vec<_> =
        body.inputs.iter().filter(|input| !asked.contains(input)).chain(&body.collateral).copied().collect();
    account.resolve(&added, &[], &mut others).await?;

    let expected = Expected {
        keyring: &keyring,
        utxos,
        head_id: &state.head_id.unwrap_or_default(),
        is_first,
        trusted_script,
        now_ms,
    };
    let checked = expected.check_takings(body, &added, &others).and_then(|()| expected.check_lock(&tx));
    Ok(Deposit { deadline_ms: checked.map_err(DepositError::WrongDraft)?, tx })
}

/// What a deposit that waits on the parent chain holds for this keyring. `None` if it is someone else's.
pub fn own_deposit(output: &Output, keyring: &Keyring) -> Option<Deposited> {
    let lock = Lock::read(output, false).filter(|_| is_at(output, &DEPOSIT_SCRIPTS, None, keyring))?;
    let is_ours = lock.payment_keys()?.iter().all(|key| keyring.find(key).is_some());
    is_ours.then(|| Deposited { value: output.value().clone(), deadline_ms: lock.deadline_ms.unwrap_or(0) })
}

fn check_depositable(account: &Account, keyring: &Keyring, utxos: &[Utxo]) -> Result<()> {
    let fault = |Utxo { reference, output }: &Utxo| match output {
        _ if keyring.spender_of(output.address()).is_none() => Some(format!("{reference} is not this wallet's.")),
        _ if output.script().is_some() => Some(format!("{reference} carries a script, which a head would drop.")),
        _ if commits_of(&[Utxo { reference: *reference, output: output.clone() }]).is_none() => {
            Some(format!("{reference} has an inline datum or a pointer address, which Loupe does not deposit."))
        }
        _ => None,
    };
    let fault = match utxos {
        _ if account.backend().head().is_some() => Some("A deposit needs a wallet on the parent chain.".into()),
        _ if utxos.iter().map(|utxo| utxo.reference).collect::<BTreeSet<_>>().len() < utxos.len() => {
            Some("An output is named twice.".into())
        }
        _ => utxos.iter().find_map(fault),
    };
    fault.map_or(Ok(()), |fault| Err(DepositError::Impossible(fault)))
}

struct Expected<'a> {
    keyring: &'a Keyring,
    utxos: &'a [Utxo],
    head_id: &'a str,
    is_first: bool,
    trusted_script: Option<ScriptHash>,
    now_ms: u64,
}

type Checked<T> = std::result::Result<T, String>;

impl Expected<'_> {
    /// The signature must give away the outputs asked for, and nothing else. The node pays the fee.
    fn check_takings(&self, body: &Body, added: &[OutputRef], others: &Resolved) -> Checked<()> {
        if let Some(left) = self.utxos.iter().find(|utxo| !body.inputs.contains(&utxo.reference)) {
            return Err(format!("it leaves out {}", left.reference));
        }
        let is_our_key = |key| self.keyring.find(&key).is_some();
        for input in added {
            let is_asked = self.utxos.iter().any(|utxo| utxo.reference == *input);
            match others.outputs.get(input).map(|output| output.address().payment().and_then(Credential::key)) {
                _ if is_asked => return Err(format!("it pledges your output {input} as collateral")),
                Some(key) if key.is_some_and(is_our_key) => return Err(format!("it also takes your output {input}")),
                Some(_) => {}
                None => return Err(format!("its input {input} cannot be found, and may be yours")),
            }
        }
        let does_more = !body.certificates.is_empty()
            || !body.withdrawals.is_empty()
            || !body.votes.is_empty()
            || !body.proposals.is_empty()
            || !body.mint.is_zero()
            || body.required_signers.iter().copied().any(is_our_key);
        if does_more { Err("it also mints, withdraws, votes, certifies or asks for your key".into()) } else { Ok(()) }
    }

    /// Gives the deadline.
    fn check_lock(&self, tx: &Transaction) -> Checked<Option<u64>> {
        let scripts: &[&str] = if self.is_first { &COMMIT_SCRIPTS } else { &DEPOSIT_SCRIPTS };
        let output = tx.body().outputs.first().filter(|_| tx.is_valid()).ok_or("it pays nothing")?;
        if !is_at(output, scripts, self.trusted_script, self.keyring) {
            return Err(format!("it pays to {}, which is not a Hydra script that Loupe knows", output.address()));
        }
        let lock = Lock::read(output, self.is_first).ok_or("its datum is not a deposit's")?;
        if lock.head_id != self.head_id {
            return Err("it is for another head".into());
        }
        if commits_of(self.utxos).is_none_or(|commits| commits != lock.commits) {
            return Err("its datum would give the head other outputs than yours".into());
        }
        // A first commit also holds the node's own token. A head ignores a deposit that differs from its datum.
        let asked: Value = self.utxos.iter().map(|utxo| utxo.output.value()).sum();
        if !output.value().covers(&asked) {
            return Err("it locks less value than it takes".into());
        }
        if !self.is_first && !asked.covers(output.value()) {
            let locked = format_ada(output.value().lovelace);
            return Err(format!(
                "it locks another value than its datum states. A deposit may need {locked} ADA at least"
            ));
        }
        match lock.deadline_ms {
            Some(_) if tx.body().validity.end.is_none() => Err("it never expires, so the head would ignore it".into()),
            Some(deadline) if deadline.saturating_sub(self.now_ms) > LONGEST_LOCK_DAYS * 86_400_000 => {
                Err(format!("its deadline would lock the funds for more than {LONGEST_LOCK_DAYS} days"))
            }
            deadline => Ok(deadline),
        }
    }
}

/// With no stake part, as a node writes it and looks for it.
fn is_at(output: &Output, known: &[&str], trusted: Option<ScriptHash>, keyring: &Keyring) -> bool {
    output.address().payment().and_then(Credential::script).is_some_and(|script| {
        (Some(script) == trusted || known.contains(&script.to_string().as_str()))
            && *output.address() == Address::new(keyring.network_id(), Credential::Script(script), None)
    })
}
