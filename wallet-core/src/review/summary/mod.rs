//! A review as a prompt tells it: what you give, what you get, and who is paid.

mod costs;
mod headline;
mod orders;
mod overview;
mod parties;

use std::collections::BTreeSet;

use serde::Serialize;

use self::costs::Cost;
use self::orders::OrderSummary;
pub use self::overview::Overview;
use self::parties::PartySummary;
use super::evidence::{Evidence, TxEvidence};
use super::own_action::{HeadNames, OwnAction};
use super::story::{Move, Story, Way};
use super::subject::Subject;
use super::wording::{Amount, Names, Party};

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Summary {
    pub headline: String,
    pub orders: Vec<OrderSummary>,
    /// To others and from them, apart from the orders and the costs.
    pub gives: Vec<Amount>,
    pub gets: Vec<Amount>,
    pub moves: Vec<MoveSummary>,
    pub parties: Vec<PartySummary>,
    pub costs: Vec<Cost>,
    /// What to call the losses of the net effect.
    pub total_title: String,
    /// The most that the user loses if a script fails.
    pub collateral: Vec<Amount>,
    /// In the words of whoever made the transactions.
    pub notes: Vec<String>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct MoveSummary {
    pub title: String,
    pub amounts: Vec<Amount>,
    pub to: Option<Party>,
}

impl Summary {
    /// Of them all together. One that is given twice counts once.
    fn of(evidence: &Evidence) -> Self {
        let (mut story, mut seen) = (Story::default(), BTreeSet::new());
        for (position, each) in evidence.transactions.iter().enumerate() {
            if seen.insert(each.tx.id()) {
                story.add(&subject_of(each, evidence), own_action_at(position, evidence));
            }
        }
        let mut summary = Self::telling(&story, evidence.own_action.as_ref(), &evidence.names());
        if evidence.transactions.len() > 1 {
            // There can be hundreds, and each is shown with its own transaction.
            summary.parties.iter_mut().for_each(|party| party.datums.clear());
        }
        summary
    }

    /// One for each transaction, in their order, with no pictures.
    pub fn of_each(evidence: &Evidence) -> Vec<Self> {
        let names = evidence.names();
        let summary = |(position, each)| {
            let (mut story, own) = (Story::default(), own_action_at(position, evidence));
            story.add(&subject_of(each, evidence), own);
            let mut summary = Self::telling(&story, own, &names);
            summary.amounts_mut().for_each(|amount| amount.picture = None);
            summary
        };
        evidence.transactions.iter().enumerate().map(summary).collect()
    }

    /// Every address that it shows.
    fn addresses(&self) -> impl Iterator<Item = &str> {
        let moved_to = self.moves.iter().flat_map(|each| &each.to);
        let in_orders = self.orders.iter().flat_map(OrderSummary::parties);
        self.parties.iter().map(|each| &each.party).chain(moved_to).chain(in_orders).map(|party| &*party.address)
    }

    /// Those that can have a picture.
    fn amounts_mut(&mut self) -> impl Iterator<Item = &mut Amount> {
        let of_orders = self.orders.iter_mut().flat_map(|order| order.gives.iter_mut().chain(&mut order.asks));
        let moved = self.moves.iter_mut().flat_map(|each| &mut each.amounts);
        of_orders.chain(&mut self.gives).chain(&mut self.gets).chain(moved)
    }

    fn telling(story: &Story, own: Option<&OwnAction>, names: &Names) -> Self {
        let gives = &story.traded.losses;
        Self {
            headline: headline::headline(story, own, names),
            orders: story.orders.iter().map(|order| OrderSummary::of(order, names)).collect(),
            gives: names.tokens.amounts(gives),
            gets: names.tokens.amounts(&story.traded.gains),
            moves: story.moves.iter().map(|each| MoveSummary::of(each, gives.is_zero(), own, names)).collect(),
            parties: parties::summaries(story, names),
            costs: costs::costs(story),
            total_title: total_title(story, own),
            collateral: names.tokens.amounts_without_pictures(&story.collateral),
            notes: story.notes.clone(),
        }
    }
}

impl MoveSummary {
    /// Where something is given as well, what is drawn may never reach the balance.
    fn of(Move { way, value }: &Move, is_kept: bool, own: Option<&OwnAction>, names: &Names) -> Self {
        let drawn_from = |place: &str| match is_kept {
            true => format!("Moves from {place} to your balance"),
            false => format!("Drawn from {place}"),
        };
        let (head, parent) = head_names(own).map_or(("", ""), |names| (&*names.head, &*names.parent));
        let title = match way {
            Way::FromRewards => drawn_from("your rewards"),
            Way::FromDeposit => drawn_from("your deposit"),
            Way::FromOrder(exchange) => drawn_from(&format!("your order on {exchange}")),
            Way::ToAccount(_) => "Moves to another of your accounts".into(),
            Way::IntoHead => format!("Moves from {parent} into the head “{head}”"),
            Way::OutOfHead => format!("Moves from the head “{head}” to {parent}"),
        };
        let to = if let Way::ToAccount(address) = way { Some(names.party(address)) } else { None };
        Self { title, amounts: names.tokens.amounts(value), to }
    }
}

fn total_title(story: &Story, own: Option<&OwnAction>) -> String {
    let moves_by = |is_way: fn(&Way) -> bool| story.moves.iter().any(|each| is_way(&each.way));
    match head_names(own) {
        Some(HeadNames { parent, .. }) if moves_by(|way| *way == Way::IntoHead) => {
            format!("Leaves your balance on {parent}")
        }
        _ if !story.orders.is_empty() || story.costs.own_deposit > 0 => "Leaves now".into(),
        _ if moves_by(|way| matches!(way, Way::ToAccount(_))) => "Leaves this account".into(),
        _ if story.traded.losses.is_zero() => "It costs you".into(),
        _ => "Leaves your wallet".into(),
    }
}

fn head_names(own: Option<&OwnAction>) -> Option<&HeadNames> {
    match own? {
        OwnAction::IntoHead(names) | OwnAction::OutOfHead(names) => Some(names),
        _ => None,
    }
}

fn subject_of<'a>(each: &'a TxEvidence, evidence: &'a Evidence) -> Subject<'a> {
    Subject::new(&each.tx, &each.inputs, &evidence.context)
}

/// A move to or from a head is made by the last transaction. Those before it only set the amount aside.
fn own_action_at(position: usize, evidence: &Evidence) -> Option<&OwnAction> {
    let own = evidence.own_action.as_ref();
    own.filter(|_| head_names(own).is_none() || position + 1 == evidence.transactions.len())
}
