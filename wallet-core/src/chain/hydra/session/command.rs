//! What a program can ask of a head, and how that can fail.

use serde::{Deserialize, Serialize};

use super::news::{ClientInput, Greetings};
use crate::chain::hydra::envelope::TextEnvelope;
use crate::chain::hydra::node::Hydra;
use crate::chain::hydra::state::{HeadState, HeadStatus};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum HeadCommand {
    Init,
    Close,
    Contest,
    Fanout,
    Abort,
    NewTx {
        tx: TextEnvelope,
    },
    Decommit {
        tx: TextEnvelope,
    },
    Recover {
        id: String,
    },
    /// Nothing is sent: the transaction `id` goes to the parent chain, and the head is watched until it has the funds.
    Watch {
        intake: HeadIntake,
        id: String,
    },
}

/// How a head takes funds in.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum HeadIntake {
    Deposit,
    /// The one commit that a party of a 1.x head makes before it opens.
    Commit {
        head: Option<String>,
    },
}

/// The codes are those of the connector's `submitTx`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct HeadFailure {
    pub code: i8,
    pub info: String,
    /// Of the node's message, if the node refused.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tag: Option<String>,
}

impl HeadFailure {
    pub(super) fn invalid(info: String) -> Self {
        Self { code: -1, info, tag: None }
    }

    pub(super) fn unreachable(info: String) -> Self {
        Self { code: -2, info, tag: None }
    }

    pub(super) fn not_sent(info: String) -> Self {
        Self { code: 1, info, tag: None }
    }

    pub(super) fn failed(info: String, tag: Option<&str>) -> Self {
        Self { code: 2, info, tag: tag.map(str::to_owned) }
    }
}

impl HeadIntake {
    pub fn of(HeadState { status, head_id, .. }: HeadState) -> Result<Self, HeadFailure> {
        match status {
            HeadStatus::Open => Ok(Self::Deposit),
            HeadStatus::Initializing => Ok(Self::Commit { head: head_id }),
            _ => Err(HeadFailure::not_sent(format!(
                "The head is {status:?}, and takes funds only when it is Open or Initializing."
            ))),
        }
    }

    /// What to add to any error once the transaction `id` may be on the parent chain. A commit cannot be recovered.
    pub fn recovery_advice(&self, id: &str) -> Option<String> {
        (*self == Self::Deposit).then(|| {
            format!(r#"If the deposit is left on the parent chain, recover("{id}") takes it back after its deadline."#)
        })
    }
}

impl HeadCommand {
    /// A node does not answer at all about a deposit that it does not know. If it is down, the command waits.
    pub async fn recover(head: &Hydra, id: &str) -> Result<Self, HeadFailure> {
        let command = Self::Recover { id: id.to_lowercase() };
        if command.has_taken_effect(head).await {
            return Err(HeadFailure::not_sent("The node knows no pending deposit with that id.".into()));
        }
        Ok(command)
    }

    /// Asks over HTTP, since a node may have rotated the answer out of its history. False where that cannot tell.
    pub async fn has_taken_effect(&self, head: &Hydra) -> bool {
        match self {
            Self::NewTx { tx } => {
                let id = tx.id();
                head.utxos().await.is_ok_and(|all| all.iter().any(|utxo| Some(utxo.reference.transaction) == id))
            }
            Self::Recover { id } => {
                head.pending_deposits().await.is_ok_and(|ids| ids.iter().all(|pending| pending.to_string() != *id))
            }
            _ => false,
        }
    }

    /// For a command that is sent, this is its tag.
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Init => "Init",
            Self::Close => "Close",
            Self::Contest => "Contest",
            Self::Fanout => "Fanout",
            Self::Abort => "Abort",
            Self::NewTx { .. } => "NewTx",
            Self::Decommit { .. } => "Decommit",
            Self::Recover { .. } => "Recover",
            Self::Watch { intake: HeadIntake::Deposit, .. } => "the deposit",
            Self::Watch { intake: HeadIntake::Commit { .. }, .. } => "the commit",
        }
    }

    /// `None` for a watch.
    pub(super) fn input(&self) -> Option<ClientInput> {
        let bare = ClientInput { tag: self.name().into(), transaction: None, decommit_tx: None, recover_tx_id: None };
        Some(match self {
            Self::NewTx { tx } => ClientInput { transaction: Some(tx.clone()), ..bare },
            Self::Decommit { tx } => ClientInput { decommit_tx: Some(tx.clone()), ..bare },
            Self::Recover { id } => ClientInput { recover_tx_id: Some(id.clone()), ..bare },
            Self::Watch { .. } => return None,
            Self::Init | Self::Close | Self::Contest | Self::Fanout | Self::Abort => bare,
        })
    }

    pub(super) fn text(&self) -> Option<String> {
        serde_json::to_string(&self.input()?).ok()
    }

    pub(super) fn is_watch(&self) -> bool {
        matches!(self, Self::Watch { .. })
    }

    /// The head's ledger answers it, with no block to wait for.
    pub(super) fn is_off_chain(&self) -> bool {
        matches!(self, Self::NewTx { .. } | Self::Decommit { .. })
    }

    /// For a command that is done once the head has left these statuses.
    pub(super) fn leaves(&self) -> &'static [HeadStatus] {
        match self {
            Self::Init => &[HeadStatus::Idle],
            Self::Abort => &[HeadStatus::Initializing],
            Self::Close => &[HeadStatus::Open],
            Self::Fanout => &[HeadStatus::Closed, HeadStatus::FanoutPossible, HeadStatus::FanningOut],
            _ => &[],
        }
    }

    /// Its outcome, if it need not or cannot be sent to this node.
    pub(super) fn outcome_unsent(&self, node: &Greetings) -> Option<Result<(), HeadFailure>> {
        match self {
            Self::Init => node.head_status.is_among(&[HeadStatus::Open, HeadStatus::Initializing]).then_some(Ok(())),
            Self::Abort => {
                let version = node.hydra_node_version.as_deref()?;
                let major: u64 = version.split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok()?;
                let info = format!("hydra-node {version} has no Abort: since 2.0.0 a head opens at once. Use close().");
                (major >= 2).then(|| Err(HeadFailure::invalid(info)))
            }
            _ => None,
        }
    }
}
