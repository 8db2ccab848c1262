//! Who else gains or gives up funds, and what a contract among them is told.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::ledger::Address;
use crate::orders::protocol_at;
use crate::review::contracts::ContractDatum;
use crate::review::story::{PartyChange, Story};
use crate::review::wording::{Amount, Names, Party, PartyKind};

pub(super) const UNKNOWN_CONTRACT: &str = "a contract that Loupe does not know";

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PartySummary {
    pub party: Party,
    /// Both are net of its own inputs.
    pub gains: Vec<Amount>,
    pub gives_up: Vec<Amount>,
    /// It gains just what the user gives, and gives up just what the user gets.
    pub is_sole_counterparty: bool,
    /// One for each output to it, if it is a contract that Loupe does not know.
    pub datums: Vec<ContractDatum>,
}

/// One whose funds only pass through is left out, unless it is a contract that is told something.
pub(super) fn summaries(story: &Story, names: &Names) -> Vec<PartySummary> {
    let mut datums_at: BTreeMap<&Address, Vec<ContractDatum>> = BTreeMap::new();
    for contract in &story.contracts {
        datums_at.entry(&contract.address).or_default().push(contract.datum.clone());
    }
    let summary = |PartyChange { address, flows }: &PartyChange| {
        let mut party = names.party(address);
        let mut datums = datums_at.remove(address).unwrap_or_default();
        let is_script = address.payment().is_some_and(|payment| payment.script().is_some());
        match protocol_at(address).filter(|_| datums.is_empty()) {
            _ if party.kind == PartyKind::SharedWallet => datums.clear(),
            Some(protocol) => party.note = format!("An order on {}", protocol.name),
            None if party.kind == PartyKind::Contract => party.note = capitalised(UNKNOWN_CONTRACT),
            None if is_script => party.note = format!("{}. It is {UNKNOWN_CONTRACT}", party.note),
            None => {}
        }
        PartySummary {
            party,
            gains: names.tokens.amounts_without_pictures(&flows.gains),
            gives_up: names.tokens.amounts_without_pictures(&flows.losses),
            is_sole_counterparty: !flows.is_zero()
                && flows.gains == story.traded.losses
                && flows.losses == story.traded.gains,
            datums,
        }
    };
    let mut all: Vec<_> = story.parties.list().iter().map(summary).collect();
    all.retain(|each| each.gains.len() + each.gives_up.len() + each.datums.len() > 0);
    if all.len() > 1 {
        all.iter_mut().for_each(|each| each.is_sole_counterparty = false);
    }
    all
}

pub(super) fn capitalised(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
