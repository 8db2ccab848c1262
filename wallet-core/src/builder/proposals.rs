//! Governance actions to be proposed, and votes on them.

use std::collections::BTreeMap;

use super::outline::require_once_each;
use super::{Draft, Result};
use crate::ledger::cbor::{FRACTION_TAG, Writer};
use crate::ledger::{Address, Anchor, Credential, GovActionId, ScriptHash, Voter, voter_credential};

#[derive(Debug, Clone, Copy)]
pub struct Fraction {
    pub numerator: u64,
    pub denominator: u64,
}

impl Fraction {
    pub fn write(self, writer: &mut Writer) -> &mut Writer {
        writer.tag(FRACTION_TAG).array(2).uint(self.numerator).uint(self.denominator)
    }
}

#[derive(Debug, Clone)]
pub enum Action {
    /// The ledger's map of changes, as CBOR.
    ParameterChange(Vec<u8>),
    HardFork {
        major: u64,
        minor: u64,
    },
    TreasuryWithdrawals(Vec<(Address, u64)>),
    NoConfidence,
    UpdateCommittee {
        remove: Vec<Credential>,
        add: Vec<(Credential, u64)>,
        threshold: Fraction,
    },
    NewConstitution(Anchor),
    Information,
}

#[derive(Debug, Clone)]
pub struct NewProposal {
    pub action: Action,
    /// The last action of this kind to be enacted.
    pub previous: Option<GovActionId>,
    /// The script that guards the action, or that a new constitution names.
    pub guardrails: Option<ScriptHash>,
    pub deposit_address: Address,
    pub anchor: Anchor,
}

impl NewProposal {
    pub(super) fn check_members(&self) -> Result<()> {
        let encoded = |member: &Credential| member.write(&mut Writer::default()).finish();
        match &self.action {
            Action::TreasuryWithdrawals(payments) => require_once_each(
                payments.iter().map(|(address, _)| address.as_bytes().to_vec()).collect(),
                "address to be paid",
            ),
            Action::UpdateCommittee { remove, add, .. } => require_once_each(
                remove.iter().chain(add.iter().map(|(member, _)| member)).map(encoded).collect(),
                "committee member",
            ),
            _ => Ok(()),
        }
    }

    pub(super) fn write(&self, writer: &mut Writer, deposit: u64) {
        writer.array(4).uint(deposit).bytes(self.deposit_address.as_bytes());
        match &self.action {
            Action::ParameterChange(changes) => {
                self.write_guardrails(self.write_previous(writer.array(4).uint(0)).raw(changes))
            }
            Action::HardFork { major, minor } => {
                _ = self.write_previous(writer.array(3).uint(1)).array(2).uint(*major).uint(*minor)
            }
            Action::TreasuryWithdrawals(payments) => {
                writer.array(3).uint(2).map(payments.len());
                payments.iter().for_each(|(address, lovelace)| _ = writer.bytes(address.as_bytes()).uint(*lovelace));
                self.write_guardrails(writer);
            }
            Action::NoConfidence => _ = self.write_previous(writer.array(2).uint(3)),
            Action::UpdateCommittee { remove, add, threshold } => {
                self.write_previous(writer.array(5).uint(4)).set(remove.len());
                remove.iter().for_each(|member| _ = member.write(writer));
                writer.map(add.len());
                add.iter().for_each(|(member, last_epoch)| _ = member.write(writer).uint(*last_epoch));
                threshold.write(writer);
            }
            Action::NewConstitution(anchor) => {
                write_anchor(self.write_previous(writer.array(3).uint(5)).array(2), Some(anchor));
                self.write_guardrails(writer);
            }
            Action::Information => _ = writer.array(1).uint(6),
        }
        write_anchor(writer, Some(&self.anchor));
    }

    fn write_previous<'a>(&self, writer: &'a mut Writer) -> &'a mut Writer {
        match &self.previous {
            Some(action) => write_action_id(writer, action),
            None => writer.null(),
        }
    }

    fn write_guardrails(&self, writer: &mut Writer) {
        match self.guardrails {
            Some(hash) => writer.bytes(hash.as_ref()),
            None => writer.null(),
        };
    }
}

fn write_action_id<'a>(writer: &'a mut Writer, action: &GovActionId) -> &'a mut Writer {
    writer.array(2).bytes(action.transaction_id.as_ref()).uint(action.action_index.into())
}

pub(super) fn write_anchor(writer: &mut Writer, anchor: Option<&Anchor>) {
    match anchor {
        Some(anchor) => writer.array(2).text(&anchor.url).bytes(anchor.content_hash.as_ref()),
        None => writer.null(),
    };
}

pub(super) fn write_votes(writer: &mut Writer, draft: &Draft) -> Result<()> {
    let mut by_voter: BTreeMap<Voter, BTreeMap<GovActionId, usize>> = BTreeMap::new();
    for (position, (voter, action, ..)) in draft.votes.iter().enumerate() {
        if by_voter.entry(voter.clone()).or_default().insert(action.clone(), position).is_some() {
            return Err("One voter votes twice on the same action.".into());
        }
    }
    writer.map(by_voter.len());
    for (voter, votes) in &by_voter {
        let kind = match voter {
            Voter::ConstitutionalCommitteeKey(_) => 0,
            Voter::ConstitutionalCommitteeScript(_) => 1,
            Voter::DRepKey(_) => 2,
            Voter::DRepScript(_) => 3,
            Voter::StakePoolKey(_) => 4,
        };
        writer.array(2).uint(kind).bytes(voter_credential(voter).hash().as_ref()).map(votes.len());
        for (_, action, vote, anchor) in votes.values().filter_map(|position| draft.votes.get(*position)) {
            write_anchor(write_action_id(writer, action).array(2).uint(vote.clone() as u64), anchor.as_ref());
        }
    }
    Ok(())
}
