//! Activity as a file for spreadsheets (RFC 4180).

use super::row::Row;
use crate::everyday::flight::Flight;
use crate::ledger::{Value, format_ada, format_quantity};
use crate::review::{ActivityKind, PastEffect, Title, Tokens};

/// The byte-order mark makes Excel read it as UTF-8.
pub(super) const HEADER: &str = "\u{feff}Date (UTC),Transaction,Status,Asset,Fingerprint,Amount,Fee (ADA),Note,\
    Smallest units,Kind,Description,Other party,Other party's address,Rewards withdrawn (ADA),\
    Amount if it goes through\r\n";
/// A spreadsheet's cell holds only so much.
const MAX_ADDRESSES: usize = 100;

/// What the lines for one transaction or reward are made from.
#[derive(Default)]
pub(super) struct Record {
    pub date: String,
    pub id: String,
    pub status: &'static str,
    pub title: Title,
    /// `None` where it is not known.
    pub net: Option<Value>,
    /// It is not on chain, so its figures stay out of the columns that add up.
    pub is_in_flight: bool,
    pub fee: Option<u64>,
    pub note: String,
    pub rewards_withdrawn: i128,
    pub names: Vec<String>,
    pub addresses: Vec<String>,
}

impl Record {
    /// `None` for one that failed to be sent.
    pub fn of(row: &Row, title: Title, date: String) -> Option<Self> {
        let status = match (row.flight(), row.effect()) {
            (Some(Flight::Failed), _) => return None,
            (Some(Flight::Pending), _) => "pending",
            (Some(Flight::InDoubt), _) => "in doubt",
            (_, None) if row.transaction().is_some() => "unreadable",
            (_, Some(effect)) if effect.has_failed => "script failed",
            (_, Some(effect)) if effect.is_doubtful => "confirmed (figures unverified)",
            _ => "confirmed",
        };
        let is_in_flight = row.flight().is_some();
        let mut record = Self { status, title, is_in_flight, ..Self::default() };
        if !is_in_flight {
            record.date = date;
        }
        match row {
            Row::Reward(reward) => {
                (record.net, record.addresses) = (Some(row.net()), Vec::from_iter(reward.pool.clone()))
            }
            Row::Transaction(activity) => {
                record.id = activity.id.to_string();
                activity.effect.iter().for_each(|effect| record.add(effect));
            }
        }
        Some(record)
    }

    fn add(&mut self, effect: &PastEffect) {
        self.net = Some(effect.net.clone());
        self.note = effect.note.clone().unwrap_or_default();
        if !self.is_in_flight {
            (self.fee, self.rewards_withdrawn) = (effect.fee, effect.rewards_withdrawn);
        }
        self.names.extend(effect.orders.iter().map(|order| order.protocol.name.to_owned()));
        for party in effect.parties.iter().chain(effect.sender.iter().filter_map(|sender| sender.party())) {
            self.names.extend(party.name.clone());
            self.addresses.push(party.address.clone());
        }
        self.addresses.extend_from_slice(&effect.delegates);
    }

    /// One for ADA, and one for each token. Every token must have been looked up.
    pub fn lines(&self, tokens: &Tokens) -> String {
        let start = format!("{},{},{}", self.date, self.id, self.status);
        let about = format!("{},{},{}", kind_in_words(self.title.kind), text(&self.title.text), self.other_party());
        let Some(net) = &self.net else { return format!("{start},,,,,,,{about},,\r\n") };
        let figures = |quantity: i128, formatted: String| match self.is_in_flight {
            true => (String::new(), String::new(), number(formatted)),
            false => (number(formatted), quantity.to_string(), String::new()),
        };
        let ada_if_any = |lovelace: i128| if lovelace == 0 { String::new() } else { number(format_ada(lovelace)) };

        let (amount, units, expected) = figures(net.lovelace, format_ada(net.lovelace));
        let fee = self.fee.map(|fee| number(format_ada(fee))).unwrap_or_default();
        let (note, withdrawn) = (text(&self.note), ada_if_any(self.rewards_withdrawn));
        let mut lines = format!("{start},ADA,,{amount},{fee},{note},{units},{about},{withdrawn},{expected}\r\n");
        for (asset, quantity) in net.assets() {
            let (name, fingerprint) = (text(&tokens.describe_token(asset)), asset.fingerprint());
            let (amount, units, expected) =
                figures(quantity, format_quantity(quantity, tokens.decimals(asset).unwrap_or(0)));
            lines += &format!("{start},{name},{fingerprint},{amount},,,{units},{about},,{expected}\r\n");
        }
        lines
    }

    fn other_party(&self) -> String {
        let mut names = self.names.clone();
        names.dedup();
        let mut addresses: Vec<String> = self.addresses.iter().take(MAX_ADDRESSES).cloned().collect();
        if self.addresses.len() > MAX_ADDRESSES {
            addresses.push(format!("and {} more", self.addresses.len() - MAX_ADDRESSES));
        }
        format!("{},{}", text(&names.join(" / ")), text(&addresses.join(" ")))
    }
}

fn kind_in_words(kind: ActivityKind) -> &'static str {
    match kind {
        ActivityKind::Sent => "sent",
        ActivityKind::Received => "received",
        ActivityKind::Moved => "own transfer",
        ActivityKind::Traded => "trade",
        ActivityKind::Order => "order",
        ActivityKind::Contract => "contract",
        ActivityKind::Minted => "mint",
        ActivityKind::Burned => "burn",
        ActivityKind::Staking => "staking",
        ActivityKind::Withdrawal => "withdrawal",
        ActivityKind::Reward => "reward",
        ActivityKind::Governance => "governance",
        ActivityKind::Head => "hydra",
        ActivityKind::Tidied => "within account",
        ActivityKind::ScriptFailed => "collateral",
        ActivityKind::Other => "other",
    }
}

fn number(formatted: String) -> String {
    formatted.replace(',', "")
}

/// Others' words stay text. Where a list is split at semicolons or tabs, a formula could also start after one of those.
pub(super) fn text(words: &str) -> String {
    let mut cell = String::from("\"");
    let mut may_start_cell = true;
    for letter in words.chars() {
        if may_start_cell && matches!(letter, '=' | '+' | '-' | '@' | '＝' | '＋' | '－' | '＠') {
            cell.push('\'');
        }
        may_start_cell =
            matches!(letter, ';' | '\t' | '\n' | '\r') || may_start_cell && (letter.is_whitespace() || letter == '"');
        cell.extend(std::iter::repeat_n(letter, if letter == '"' { 2 } else { 1 }));
    }
    cell + "\""
}
