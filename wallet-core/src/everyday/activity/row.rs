//! One line of Activity.

use std::collections::BTreeSet;

use crate::account::{Entry, PaidReward};
use crate::chain::RewardKind;
use crate::everyday::flight::Flight;
use crate::ledger::{AssetId, Network, TxId, Value};
use crate::review::{ActivityKind, PastEffect, Title};

#[derive(Debug, Clone)]
pub enum Row {
    Transaction(Box<Activity>),
    Reward(PaidReward),
}

#[derive(Debug, Clone)]
pub struct Activity {
    pub id: TxId,
    /// When it got on chain, or else when it was sent.
    pub time_ms: u64,
    /// Its record in the journal, unless it is on chain.
    pub flight: Option<Entry>,
    /// `None` if its bytes cannot be had or read, and the backend does not describe it either.
    pub effect: Option<PastEffect>,
}

#[derive(Debug)]
pub struct Page {
    pub rows: Vec<Row>,
    pub has_more: bool,
    /// The transactions on chain from the latest down to this page's at least.
    pub(in crate::everyday) history: Vec<TxId>,
}

impl From<Activity> for Row {
    fn from(activity: Activity) -> Self {
        Self::Transaction(activity.into())
    }
}

impl Row {
    pub fn transaction(&self) -> Option<&Activity> {
        match self {
            Self::Transaction(activity) => Some(activity),
            Self::Reward(_) => None,
        }
    }

    pub fn effect(&self) -> Option<&PastEffect> {
        self.transaction()?.effect.as_ref()
    }

    pub fn flight(&self) -> Option<Flight> {
        self.transaction()?.flight.as_ref().map(Flight::of)
    }

    pub fn time_ms(&self) -> u64 {
        match self {
            Self::Transaction(activity) => activity.time_ms,
            Self::Reward(reward) => reward.time_ms,
        }
    }

    /// Over the account's outputs and its rewards together.
    pub fn net(&self) -> Value {
        match self {
            Self::Transaction(_) => self.effect().map(|effect| effect.net.clone()).unwrap_or_default(),
            Self::Reward(reward) => Value::from_lovelace(reward.lovelace),
        }
    }

    /// `better` takes the place of what the transaction's own bytes tell.
    pub(in crate::everyday) fn title(&self, better: Option<Title>) -> Title {
        let mut title = match self {
            Self::Reward(reward) => reward_title(reward),
            Self::Transaction(_) => (better.or_else(|| Some(self.effect()?.title.clone())))
                .unwrap_or_else(|| Title::new(ActivityKind::Other, "Unreadable transaction")),
        };
        // Its words are in the past tense, and must not pass for a payment that was made.
        match self.flight() {
            Some(Flight::Failed) => title.text.insert_str(0, "Failed: "),
            Some(Flight::InDoubt) => title.text.insert_str(0, "In doubt: "),
            Some(Flight::Pending) | None => {}
        }
        title
    }
}

fn reward_title(PaidReward { kind, epoch, .. }: &PaidReward) -> Title {
    let text = match kind {
        RewardKind::Member => format!("Staking reward for epoch {epoch}"),
        RewardKind::Leader => format!("Pool operator's reward for epoch {epoch}"),
        RewardKind::Refund => "Deposit returned to your rewards".into(),
        RewardKind::Treasury => "Payment from the treasury".into(),
        RewardKind::Reserves => "Payment from the reserves".into(),
        RewardKind::Other => format!("Reward for epoch {epoch}"),
    };
    Title::new(ActivityKind::Reward, text)
}

impl Page {
    pub fn transactions(&self) -> impl Iterator<Item = &Activity> {
        self.rows.iter().filter_map(Row::transaction)
    }

    /// Those that its rows name. Each row gets its turn, so that one with hundreds does not hold up the others.
    pub fn tokens(&self) -> Vec<AssetId> {
        let effects = self.rows.iter().filter_map(Row::effect);
        let mut turns: Vec<_> = effects.flat_map(|effect| effect.tokens().enumerate()).collect();
        turns.sort_by_key(|(turn, _)| *turn);
        let mut seen = BTreeSet::new();
        turns.into_iter().map(|(_, asset)| asset).filter(|asset| seen.insert(*asset)).collect()
    }
}

/// The transaction's page at Cardanoscan. `None` on a private chain, which no explorer knows.
pub fn explorer_link(network: Network, id: TxId) -> Option<String> {
    Some(match network.public_name()? {
        "mainnet" => format!("https://cardanoscan.io/transaction/{id}"),
        test_network => format!("https://{test_network}.cardanoscan.io/transaction/{id}"),
    })
}
