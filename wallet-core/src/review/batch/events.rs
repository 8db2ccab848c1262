//! The ways in which a batch's transactions can get on chain, and which of those need or bar each other.

use std::collections::{BTreeMap, BTreeSet};

use super::worst::Events;
use crate::evaluation::Outcome;
use crate::ledger::{Certificate, Credential, OutputRef, StakeChange, Transaction, TxId, Value};
use crate::review::evidence::TxEvidence;
use crate::review::{Check, Review};

/// What only one transaction can have.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Id(TxId),
    Input(OutputRef),
    /// A withdrawal must empty its account.
    Rewards(Credential),
    Registration {
        holder: Holder,
        registers: bool,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Holder {
    Stake(Credential),
    DRep(Credential),
}

/// One way for a transaction to get on chain: whole, or with a script failing, which takes only its collateral.
struct Way<'a> {
    evidence: &'a TxEvidence,
    fails: bool,
    change: Value,
}

/// No transaction may be given twice.
pub fn events_of<'a>(batch: impl Iterator<Item = (&'a TxEvidence, &'a Review)>) -> Events {
    let mut ways = Vec::new();
    for (evidence, review) in batch {
        ways.push(Way { evidence, fails: false, change: review.effect.net.clone() });
        if can_fail(evidence, review) {
            let mut change = Value::default();
            change -= &review.effect.collateral;
            ways.push(Way { evidence, fails: true, change });
        }
    }
    Events { needs: needs(&ways), rivals: rivals(&ways), changes: ways.into_iter().map(|way| way.change).collect() }
}

/// The ledger takes collateral only from a script that does fail. So one that was seen to pass, on the very redeemers
/// that are signed, puts none at stake.
fn can_fail(TxEvidence { tx, scripts, .. }: &TxEvidence, review: &Review) -> bool {
    let all_pass = review.integrity.script_data == Check::Matches
        && review.scripts.iter().all(|run| matches!(run.outcome, Outcome::Passed(_)))
        && review.scripts.len() >= tx.witnesses().redeemers.len();
    let is_in_doubt = scripts.is_some() && tx.body().script_data_hash.is_some() && !all_pass;
    !tx.body().collateral.is_empty() && (!tx.is_valid() || is_in_doubt)
}

fn needs(ways: &[Way]) -> BTreeSet<(usize, usize)> {
    // The outputs of one that is on chain already are there for the taking, and its gain will not come again.
    let unsent = ways.iter().enumerate().filter(|(_, way)| !way.evidence.may_be_sent);
    let makers: BTreeMap<_, _> =
        unsent.map(|(event, way)| ((way.evidence.tx.id(), way.fails), (event, &way.evidence.tx))).collect();
    let maker_of = |used: &OutputRef| {
        let (_, tx) = makers.get(&(used.transaction, false))?;
        let is_collateral_return = used.pick(&tx.body().outputs).is_none();
        makers.get(&(used.transaction, is_collateral_return)).map(|(event, _)| *event)
    };
    let mut needs = BTreeSet::new();
    for (event, way) in ways.iter().enumerate() {
        needs.extend(way.evidence.tx.body().used().filter_map(maker_of).map(|maker| (event, maker)));
    }
    needs
}

fn rivals(ways: &[Way]) -> BTreeSet<Vec<usize>> {
    let mut claimants: BTreeMap<Claim, Vec<usize>> = BTreeMap::new();
    for (event, way) in ways.iter().enumerate() {
        for claim in claims(&way.evidence.tx, way.fails) {
            claimants.entry(claim).or_default().push(event);
        }
    }
    // A key that the batch also deregisters can be registered twice, and the other way round.
    let can_be_undone = |claim: &Claim| match *claim {
        Claim::Registration { holder, registers } => {
            claimants.contains_key(&Claim::Registration { holder, registers: !registers })
        }
        _ => false,
    };
    let contested = claimants.iter().filter(|(claim, events)| events.len() > 1 && !can_be_undone(claim));
    contested.map(|(_, events)| events.clone()).collect()
}

fn claims(tx: &Transaction, fails: bool) -> BTreeSet<Claim> {
    let body = tx.body();
    let taken = if fails { &body.collateral } else { &body.inputs };
    let mut claims: BTreeSet<_> = taken.iter().copied().map(Claim::Input).chain([Claim::Id(tx.id())]).collect();
    if !fails {
        let withdrawals = body.withdrawals.iter().filter(|withdrawal| withdrawal.lovelace > 0);
        claims.extend(withdrawals.map(|withdrawal| Claim::Rewards(withdrawal.credential)));
        claims.extend(body.certificates.iter().filter_map(registration));
    }
    claims
}

fn registration(certificate: &Certificate) -> Option<Claim> {
    let (holder, registers) = match certificate {
        Certificate::RegDRepCert(drep, ..) => (Holder::DRep(drep.into()), true),
        Certificate::UnRegDRepCert(drep, _) => (Holder::DRep(drep.into()), false),
        _ => StakeChange::of(certificate)
            .and_then(|change| Some((Holder::Stake(change.credential), change.registers?)))?,
    };
    Some(Claim::Registration { holder, registers })
}
