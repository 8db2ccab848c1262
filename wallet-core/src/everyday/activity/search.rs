//! Which rows answer a search.

use serde::Deserialize;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::row::Row;
use crate::ledger::{AssetId, Value, format_ada, format_quantity};
use crate::review::{ActivityKind, Title, Tokens};

/// A shorter piece would turn up in some id or address by chance. Screens shorten an id to pieces of this length.
const SHORTEST_PIECE_OF_ID: usize = 6;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Direction {
    In,
    Out,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Query {
    /// Each word must be found: in a title, a name, a note, an address, a token, an id or an amount.
    pub text: String,
    /// With none, any.
    pub kinds: Vec<ActivityKind>,
    #[cfg_attr(feature = "web", tsify(optional))]
    pub direction: Option<Direction>,
}

impl Query {
    pub fn matches(&self, row: &Row, title: &Title, tokens: &Tokens) -> bool {
        let net = row.net();
        let is_of_kind = |kind: &ActivityKind| title.kind == *kind || title.other_kinds.contains(kind);
        let goes_that_way = match self.direction {
            Some(Direction::In) => !net.gains().is_zero(),
            Some(Direction::Out) => !net.losses().is_zero(),
            None => true,
        };
        if !goes_that_way || !self.kinds.is_empty() && !self.kinds.iter().any(is_of_kind) {
            return false;
        }
        let (text, found) = (folded(&self.text.replace('…', " ")), Searchable::of(row, title, &net, tokens));
        text.split_whitespace().all(|term| found.has(term))
    }
}

#[derive(Default)]
struct Searchable {
    words: Vec<String>,
    ids: Vec<String>,
    /// With no sign and no grouping.
    amounts: Vec<String>,
}

impl Searchable {
    fn of(row: &Row, title: &Title, net: &Value, tokens: &Tokens) -> Self {
        let mut all = Self { words: vec![title.text.clone(), "ADA".into()], ..Self::default() };
        all.add_value(net, tokens);
        match row {
            Row::Transaction(activity) => all.ids.push(activity.id.to_string()),
            Row::Reward(reward) => all.ids.extend(reward.pool.clone()),
        }
        if let Some(effect) = row.effect() {
            all.words.extend(effect.note.clone());
            all.ids.extend_from_slice(&effect.delegates);
            for party in effect.parties.iter().chain(effect.sender.iter().filter_map(|sender| sender.party())) {
                all.words.extend(party.name.clone());
                all.ids.push(party.address.clone());
            }
            effect.recipients.iter().for_each(|to| all.add_value(&to.value, tokens));
            effect.orders.iter().for_each(|order| all.add_value(&order.gives, tokens));
            all.add_value(&Value::from_lovelace(effect.rewards_withdrawn), tokens);
            effect.tokens().for_each(|asset| all.add_token(&asset, tokens));
        }
        all.words.iter_mut().chain(&mut all.ids).for_each(|text| *text = folded(text));
        all
    }

    fn add_value(&mut self, value: &Value, tokens: &Tokens) {
        let coins = (value.lovelace != 0).then(|| format_ada(value.lovelace.abs()));
        let quantities = value
            .assets()
            .map(|(asset, quantity)| format_quantity(quantity.abs(), tokens.decimals(asset).unwrap_or(0)));
        self.amounts.extend(coins.into_iter().chain(quantities).map(|amount| amount.replace(',', "")));
    }

    fn add_token(&mut self, asset: &AssetId, tokens: &Tokens) {
        self.words.extend([tokens.name(asset), tokens.label(asset)]);
        self.ids.extend([asset.fingerprint(), asset.to_string()]);
    }

    fn has(&self, term: &str) -> bool {
        self.words.iter().any(|words| words.contains(term))
            || term.len() >= SHORTEST_PIECE_OF_ID && self.ids.iter().any(|id| id.contains(term))
            || readings(term).any(|typed| self.amounts.iter().any(|amount| begins_as(amount, &typed)))
    }
}

/// With a point for the decimals, and with a comma for them.
fn readings(term: &str) -> impl Iterator<Item = String> {
    let figure = term.trim_start_matches(['+', '-', '−']);
    [figure.replace(',', ""), figure.replace('.', "").replace(',', ".")].into_iter()
}

/// "12" and "12.50" find 12.5 and 12.504, and neither finds 125.
fn begins_as(amount: &str, typed: &str) -> bool {
    let ((whole, decimals), (typed_whole, typed_decimals)) = (parts(amount), parts(typed));
    let padded = decimals.chars().chain(std::iter::repeat('0'));
    whole == typed_whole && typed_decimals.chars().zip(padded).all(|(typed, digit)| typed == digit)
}

fn parts(figure: &str) -> (&str, &str) {
    figure.split_once('.').unwrap_or((figure, ""))
}

/// So that "cafe" finds "Café".
fn folded(text: &str) -> String {
    text.nfkd().filter(|letter| !is_combining_mark(*letter)).flat_map(char::to_lowercase).collect()
}
