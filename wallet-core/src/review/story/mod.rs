//! The net effect, taken apart as a person would tell it: what is traded, what only moves, and what it costs.
//!
//! The parts add up. `net` is `traded`, less the orders' outputs, the costs and what moves away, and plus what moves in
//! from deposits and cancelled orders.

mod deeds;
mod flows;
mod parties;

pub(super) use self::deeds::Deed;
use self::flows::Flows;
use self::parties::Parties;
pub(super) use self::parties::PartyChange;
use super::contracts::UnknownContract;
use super::note::note_of;
use super::orders::PlacedOrder;
use super::own_action::OwnAction;
use super::subject::Subject;
use crate::ledger::{Address, Output, Value};

/// Of one transaction, or of several.
#[derive(Default)]
pub(super) struct Story {
    /// What is got from others, and given to them.
    pub traded: Flows,
    /// One transaction gets something and gives nothing, so that is not the price of what another gives.
    pub has_separate_gain: bool,
    pub moves: Vec<Move>,
    /// Those that the user funds.
    pub orders: Vec<PlacedOrder>,
    pub parties: Parties,
    pub contracts: Vec<UnknownContract>,
    pub costs: Costs,
    /// Burns are below zero.
    pub minted: Value,
    pub collateral: Value,
    pub deeds: Vec<Deed>,
    pub notes: Vec<String>,
    pub runs_contracts: bool,
    /// Some input was not found, so what seems to be got may be the user's own.
    pub is_incomplete: bool,
}

/// Funds that were the user's, and stay so.
pub(super) struct Move {
    pub way: Way,
    pub value: Value,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Way {
    FromRewards,
    FromDeposit,
    /// With the name of its exchange.
    FromOrder(&'static str),
    ToAccount(Address),
    IntoHead,
    OutOfHead,
}

/// In lovelace.
#[derive(Default)]
pub(super) struct Costs {
    pub fee: i128,
    /// Where another's funds go in too, nothing says whose pay the fee. The user's part is then in `traded`.
    pub shared_fee: i128,
    /// No funds of the user's go in, or the head's node pays.
    pub others_fee: i128,
    pub own_deposit: i128,
    pub foreign_deposit: i128,
    pub donation: i128,
}

impl Story {
    /// `own` is given for the transaction that carries the action out, and not for those that prepare it.
    pub fn add(&mut self, subject: &Subject, own: Option<&OwnAction>) {
        let Subject { body, effect, .. } = subject;
        self.collateral += &effect.collateral;
        if let Some(OwnAction::IntoHead(_)) = own {
            self.costs.others_fee += i128::from(effect.fee);
            self.traded.add(&effect.net.gains());
            return self.moves(Way::IntoHead, &effect.net.losses());
        }
        if let Some(OwnAction::OutOfHead(_)) = own {
            let ours = body.outputs.iter().filter(|output| subject.context.is_ours(output));
            self.moves(Way::OutOfHead, &ours.map(Output::value).sum());
        }

        let mut traded = effect.net_with_deposits();
        traded.lovelace += self.add_costs(subject);
        self.moves(Way::FromRewards, &Value::from_lovelace(effect.rewards_withdrawn));
        self.moves(Way::FromDeposit, &Value::from_lovelace(effect.own_refund));
        let paid = self.add_outputs(subject, &mut traded);
        let put_in = self.add_inputs(subject, &mut traded);
        self.parties.add(&paid, &put_in);
        self.traded.add(&traded);
        self.has_separate_gain |= !traded.is_zero() && traded.losses().is_zero();

        self.runs_contracts |=
            subject.uses.iter().any(|(.., hash)| subject.script(hash).is_none() || subject.is_plutus(hash));
        self.is_incomplete |= subject.found(&body.inputs).len() < body.inputs.len();
        self.minted += &body.mint;
        self.contracts.extend_from_slice(&subject.contracts);
        self.deeds.extend(deeds::deeds(subject));
        self.notes.extend(note_of(subject.tx).filter(|note| !self.notes.contains(note)));
    }

    /// Gives what the user spends on them for good.
    fn add_costs(&mut self, subject: &Subject) -> i128 {
        let Subject { body, effect, context, .. } = subject;
        let is_anothers = |input: &Output| {
            !context.can_spend(input) && input.address().payment().is_none_or(|payment| payment.key().is_some())
        };
        let (fee, donation) = (i128::from(effect.fee), i128::from(body.donation.unwrap_or(0)));
        let costs = &mut self.costs;
        costs.own_deposit += effect.own_deposit;
        costs.foreign_deposit += effect.foreign_deposit;
        if !subject.is_funded_by_us() {
            costs.others_fee += fee;
        } else if subject.found(&body.inputs).into_iter().any(is_anothers) {
            costs.shared_fee += fee;
        } else {
            costs.fee += fee;
            costs.donation += donation;
            return effect.foreign_deposit + fee + donation;
        }
        effect.foreign_deposit
    }

    /// Gives those that pay others.
    fn add_outputs<'a>(&mut self, subject: &Subject<'a>, traded: &mut Value) -> Vec<(&'a Address, &'a Value)> {
        let Subject { body, context, .. } = subject;
        let mut paid = Vec::new();
        for (index, output) in body.outputs.iter().enumerate().filter(|(_, output)| !context.is_ours(output)) {
            let (address, value) = (output.address(), output.value());
            if let Some(order) = subject.orders.iter().find(|order| order.output == index && order.is_funded_by_us) {
                self.orders.push(order.clone());
                *traded += value;
            } else if context.is_other_signing_account(address) && is_given_up(value, traded) {
                self.moves(Way::ToAccount(address.clone()), value);
                *traded += value;
            } else {
                paid.push((address, value));
            }
        }
        paid
    }

    /// Gives what others put in.
    fn add_inputs<'a>(&mut self, subject: &Subject<'a>, traded: &mut Value) -> Vec<(&'a Address, Value)> {
        let Subject { body, context, inputs, .. } = subject;
        let mut put_in = Vec::new();
        for reference in &body.inputs {
            let Some(input) = inputs.outputs.get(reference).filter(|input| !context.can_spend(input)) else { continue };
            match subject.cancelled.iter().find(|order| order.input == *reference) {
                Some(order) => {
                    self.moves(Way::FromOrder(order.protocol.name), input.value());
                    *traded -= input.value();
                }
                None => put_in.push((input.address(), input.value().clone())),
            }
        }
        for withdrawal in body.withdrawals.iter().filter(|withdrawal| withdrawal.lovelace > 0) {
            if withdrawal.credential.key().is_none_or(|key| context.keyring.find(&key).is_none()) {
                put_in.push((&withdrawal.address, Value::from_lovelace(withdrawal.lovelace)));
            }
        }
        put_in
    }

    fn moves(&mut self, way: Way, value: &Value) {
        match self.moves.iter_mut().find(|each| each.way == way) {
            Some(earlier) => earlier.value += value,
            None if value.is_zero() => {}
            None => self.moves.push(Move { way, value: value.clone() }),
        }
    }
}

fn is_given_up(value: &Value, traded: &Value) -> bool {
    value.lovelace <= -traded.lovelace && value.assets().all(|(asset, quantity)| quantity <= -traded.quantity_of(asset))
}
