//! The whole history as a file, a stretch at a time. Its amounts add up to what the account had as it began: the
//! outputs, and the rewards that wait to be withdrawn.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::csv::{HEADER, Record};
use super::list::{Place, Stretch};
use super::row::Row;
use crate::account::{Account, ConfirmedFunds};
use crate::chain::{ChainError, Provider};
use crate::ledger::{Address, AssetId, OutputRef, Value, format_ada};
use crate::review::{ActivityKind, Sender, Title, Tokens};

/// All that the next step needs, so that whoever holds it can go on after a stop.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Export {
    pub place: Place,
    has_header: bool,
    /// In lovelace, as it began.
    balance: i128,
    rewards: i128,
    /// What the rows so far do not account for: of the outputs by unit, and of the rewards ever earned.
    outputs_left: Vec<(String, i128)>,
    rewards_left: i128,
}

/// What a finished file adds up to, in ADA.
#[derive(Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Reckoning {
    pub total: String,
    /// The part of it that waits to be withdrawn.
    pub rewards: Option<String>,
    /// Some rewards are in one last row, with no date.
    pub has_undated_rewards: bool,
    /// The transactions that could be read do not make the balance, so last rows hold the difference.
    pub has_unexplained: bool,
}

impl Export {
    pub fn begin(ConfirmedFunds { outputs, rewards, next_height }: ConfirmedFunds) -> Self {
        Self {
            place: Place::below(next_height),
            has_header: false,
            balance: outputs.lovelace,
            rewards,
            outputs_left: outputs.units().collect(),
            rewards_left: rewards,
        }
    }

    /// The addresses of those senders whom the transactions' own bytes do not name.
    pub async fn find_senders(
        account: &Account,
        provider: &dyn Provider,
        rows: &[Row],
    ) -> Result<BTreeMap<OutputRef, Address>, ChainError> {
        if account.parent().is_some() {
            return Ok(BTreeMap::new());
        }
        account.holders_of(provider, &Vec::from_iter(rows.iter().filter_map(unnamed_sender))).await
    }

    /// The lines for a stretch, whose rows have these titles.
    pub fn write(
        &mut self,
        stretch: &Stretch,
        title_of: &dyn Fn(&Row) -> Title,
        date_of: &dyn Fn(u64) -> String,
        senders: &BTreeMap<OutputRef, Address>,
        tokens: &Tokens,
    ) -> String {
        let mut lines = String::from(if std::mem::replace(&mut self.has_header, true) { "" } else { HEADER });
        let mut outputs_left = self.outputs_left();
        for row in &stretch.page.rows {
            let Some(mut record) = Record::of(row, title_of(row), date_of(row.time_ms())) else { continue };
            record.addresses.extend(unnamed_sender(row).and_then(|input| senders.get(&input)).map(Address::to_string));
            lines += &record.lines(tokens);
            if let Row::Reward(reward) = row {
                self.rewards_left = self.rewards_left.saturating_sub(reward.lovelace.into());
            } else if let Some(effect) = row.effect().filter(|_| !record.is_in_flight) {
                outputs_left -= &effect.change_of_outputs();
                self.rewards_left = self.rewards_left.saturating_add(effect.rewards_withdrawn);
            }
        }
        self.outputs_left = outputs_left.units().collect();
        self.place = stretch.next.unwrap_or(self.place);
        lines
    }

    /// Those that the last lines will name.
    pub fn unexplained_tokens(&self) -> Vec<AssetId> {
        self.outputs_left().assets().map(|(asset, _)| *asset).collect()
    }

    /// The last lines, for what no row accounts for.
    pub fn finish(&self, tokens: &Tokens) -> (String, Reckoning) {
        let (rewards, outputs) = (Value::from_lovelace(self.rewards_left), self.outputs_left());
        let reckoning = Reckoning {
            total: format_ada(self.balance.saturating_add(self.rewards)),
            rewards: (self.rewards != 0).then(|| format_ada(self.rewards)),
            has_undated_rewards: !rewards.is_zero(),
            has_unexplained: !outputs.is_zero(),
        };
        let of_rewards = match self.rewards_left {
            ..0 => "Rewards that left in transactions that are not listed",
            _ => "Rewards that the server does not list by epoch",
        };
        let remainders = [
            (rewards, "undated", Title::new(ActivityKind::Reward, of_rewards)),
            (outputs, "unexplained", Title::new(ActivityKind::Other, "What the rows above do not account for")),
        ];
        let records = (remainders.into_iter().filter(|(net, ..)| !net.is_zero())).map(|(net, status, title)| Record {
            net: Some(net),
            status,
            title,
            ..Record::default()
        });
        (records.map(|record| record.lines(tokens)).collect(), reckoning)
    }

    fn outputs_left(&self) -> Value {
        let mut left = Value::default();
        self.outputs_left.iter().for_each(|(unit, quantity)| _ = left.add_unit(unit, *quantity));
        left
    }
}

fn unnamed_sender(row: &Row) -> Option<OutputRef> {
    match row.effect()?.sender {
        Some(Sender::HolderOf(input)) if row.flight().is_none() => Some(input),
        _ => None,
    }
}
