//! Governance actions to be proposed, and votes on them.

use std::collections::BTreeMap;

use super::fields::{require_distinct, write_anchor};
use super::{Fraction, Result};
use crate::ledger::cbor::Writer;
use crate::ledger::{Address, Anchor, Credential, GovActionId, ScriptHash, Vote, Voter, voter_credential};

#[derive(Debug, Clone)]
pub enum NewGovAction {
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
    pub action: NewGovAction,
    /// The last action of this kind to be enacted.
    pub previous: Option<GovActionId>,
    /// The script that guards the action, or that a new constitution names.
    pub guardrails: Option<ScriptHash>,
    pub deposit_address: Address,
    pub anchor: Anchor,
}

#[derive(Debug, Clone)]
pub struct NewVote {
    pub voter: Voter,
    pub action: GovActionId,
    pub vote: Vote,
    pub anchor: Option<Anchor>,
}

impl NewProposal {
    pub(super) fn check_members(&self) -> Result<()> {
        match &self.action {
            NewGovAction::TreasuryWithdrawals(payments) => {
                require_distinct(payments.iter().map(|(address, _)| address), "address to be paid")
            }
            NewGovAction::UpdateCommittee { remove, add, .. } => {
                require_distinct(remove.iter().chain(add.iter().map(|(member, _)| member)), "committee member")
            }
            _ => Ok(()),
        }
    }

    pub(super) fn write(&self, writer: &mut Writer, deposit: u64) {
        writer.array(4).uint(deposit).bytes(self.deposit_address.as_bytes());
        match &self.action {
            NewGovAction::ParameterChange(changes) => {
                self.write_guardrails(self.write_previous(writer.array(4).uint(0)).raw(changes))
            }
            NewGovAction::HardFork { major, minor } => {
                _ = self.write_previous(writer.array(3).uint(1)).array(2).uint(*major).uint(*minor)
            }
            NewGovAction::TreasuryWithdrawals(payments) => {
                writer.array(3).uint(2).map(payments.len());
                for (address, lovelace) in payments {
                    writer.bytes(address.as_bytes()).uint(*lovelace);
                }
                self.write_guardrails(writer);
            }
            NewGovAction::NoConfidence => _ = self.write_previous(writer.array(2).uint(3)),
            NewGovAction::UpdateCommittee { remove, add, threshold } => {
                self.write_previous(writer.array(5).uint(4)).set(remove.len());
                for member in remove {
                    member.write(writer);
                }
                writer.map(add.len());
                for (member, last_epoch) in add {
                    member.write(writer).uint(*last_epoch);
                }
                threshold.write(writer);
            }
            NewGovAction::NewConstitution(anchor) => {
                write_anchor(self.write_previous(writer.array(3).uint(5)).array(2), Some(anchor));
                self.write_guardrails(writer);
            }
            NewGovAction::Information => _ = writer.array(1).uint(6),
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

pub(super) fn write_votes(writer: &mut Writer, votes: &[NewVote]) -> Result<()> {
    let mut by_voter: BTreeMap<&Voter, BTreeMap<&GovActionId, &NewVote>> = BTreeMap::new();
    for vote in votes {
        if by_voter.entry(&vote.voter).or_default().insert(&vote.action, vote).is_some() {
            return Err("One voter votes twice on the same action.".into());
        }
    }
    writer.map(by_voter.len());
    for (voter, votes) in by_voter {
        let kind = match voter {
            Voter::ConstitutionalCommitteeKey(_) => 0,
            Voter::ConstitutionalCommitteeScript(_) => 1,
            Voter::DRepKey(_) => 2,
            Voter::DRepScript(_) => 3,
            Voter::StakePoolKey(_) => 4,
        };
        writer.array(2).uint(kind).bytes(voter_credential(voter).hash().as_ref()).map(votes.len());
        for NewVote { action, vote, anchor, .. } in votes.into_values() {
            write_anchor(write_action_id(writer, action).array(2).uint(vote.clone() as u64), anchor.as_ref());
        }
    }
    Ok(())
}
