//! The part of a transaction that the draft settles, whichever inputs come to pay for it.

use std::collections::{BTreeMap, BTreeSet};

use super::change::outputs_for;
use super::funds::Funds;
use super::proposals::write_votes;
use super::{Action, Draft, Moment, NamedOutput, NewCertificate, Result};
use crate::ledger::cbor::Writer;
use crate::ledger::{Address, Output, OutputRef, Tree, Value, hash_256};

pub(super) struct Outline {
    pub inputs: BTreeSet<OutputRef>,
    pub reference_inputs: BTreeSet<OutputRef>,
    pub outputs: Vec<Output>,
    /// The body's other fields, as CBOR by their keys.
    pub fields: BTreeMap<u64, Vec<u8>>,
    pub auxiliary_data: Option<Vec<u8>>,
    /// What is left for the fee and the change. Selection must make up whatever is negative.
    pub surplus: Value,
}

impl Outline {
    pub fn of(draft: &Draft, funds: &Funds) -> Result<Self> {
        let references = |named: &[NamedOutput]| named.iter().map(|each| each.reference).collect::<BTreeSet<_>>();
        let (inputs, mut reference_inputs) = (references(&draft.inputs), references(&draft.reference_inputs));
        // The ledger refuses an output in both lists, and a script sees it in either.
        reference_inputs.retain(|reference| !inputs.contains(reference));
        if let Some(gone) = inputs.iter().chain(&reference_inputs).find(|reference| funds.is_spent_earlier(reference)) {
            return Err(format!("The output {gone} is spent by an earlier transaction.").into());
        }

        let mut outputs = Vec::new();
        for payment in &draft.payments {
            funds.check_recipient(&payment.address)?;
            outputs.extend(outputs_for(payment, outputs.len(), &funds.parameters)?);
        }
        let mut surplus: Value =
            inputs.iter().filter_map(|reference| funds.named.get(reference)).map(Output::value).sum();
        surplus += &draft.mint;
        surplus -= &outputs.iter().map(Output::value).sum();

        let mut outline =
            Self { inputs, reference_inputs, outputs, fields: BTreeMap::new(), auxiliary_data: None, surplus };
        outline.add_validity(draft, funds)?;
        outline.add_stake(draft, funds)?;
        outline.add_governance(draft, funds)?;
        outline.add_rest(draft)?;
        Ok(outline)
    }

    fn add(&mut self, key: u64, writer: &mut Writer) {
        self.fields.insert(key, writer.finish());
    }

    fn add_set(&mut self, key: u64, members: &[Vec<u8>], what: &str) -> Result<()> {
        self.add(key, Writer::default().set(members.len()).raw(&members.concat()));
        require_once_each(members.to_vec(), what)
    }

    /// A time is rounded down to its slot.
    fn add_validity(&mut self, draft: &Draft, funds: &Funds) -> Result<()> {
        let slot_of = |moment| match moment {
            Moment::Slot(slot) => Ok(slot),
            Moment::UnixMs(time) => {
                let network = funds
                    .network
                    .ok_or("A time needs the network's clock. Give the option `network`, or name a slot.")?;
                network.slot_at(time).ok_or("A time of validity lies before the network began.")
            }
        };
        let (start, end) = (draft.valid_from.map(slot_of).transpose()?, draft.valid_until.map(slot_of).transpose()?);
        if start.zip(end).is_some_and(|(start, end)| start >= end) {
            return Err("The validity ends before it starts.".into());
        }
        for (key, slot) in [(8, start), (3, end)] {
            slot.into_iter().for_each(|slot| self.add(key, Writer::default().uint(slot)));
        }
        Ok(())
    }

    fn add_stake(&mut self, draft: &Draft, funds: &Funds) -> Result<()> {
        let writer = &mut Writer::default();
        if !draft.certificates.is_empty() {
            let mut members = Vec::new();
            for certificate in &draft.certificates {
                if let NewCertificate::RegisterPool(pool) = certificate {
                    funds.check_address(&pool.reward_address)?;
                    require_once_each(pool.owners.iter().map(|owner| owner.to_vec()).collect(), "owner of a pool")?;
                }
                self.surplus.lovelace -= certificate.write(writer, &funds.parameters)?;
                members.push(writer.finish());
            }
            self.add_set(4, &members, "certificate")?;
        }
        if !draft.withdrawals.is_empty() {
            let accounts: BTreeSet<_> = draft.withdrawals.iter().map(|(credential, _)| *credential).collect();
            if accounts.len() < draft.withdrawals.len() {
                return Err("One account is withdrawn from twice.".into());
            }
            writer.map(accounts.len());
            for account in accounts {
                let lovelace = draft
                    .withdrawals
                    .iter()
                    .find(|(credential, _)| *credential == account)
                    .and_then(|(_, lovelace)| *lovelace)
                    .unwrap_or(0);
                writer.bytes(Address::reward(funds.network_id, account).as_bytes()).uint(lovelace);
                self.surplus.lovelace += i128::from(lovelace);
            }
            self.add(5, writer);
        }
        Ok(())
    }

    fn add_governance(&mut self, draft: &Draft, funds: &Funds) -> Result<()> {
        let writer = &mut Writer::default();
        if !draft.votes.is_empty() {
            write_votes(writer, draft)?;
            self.add(19, writer);
        }
        if !draft.proposals.is_empty() {
            let deposit = funds
                .parameters
                .proposal_deposit
                .ok_or("The parameters lack govActionDeposit, which a proposal needs.")?;
            let mut members = Vec::new();
            for proposal in &draft.proposals {
                funds.check_address(&proposal.deposit_address)?;
                if let Action::TreasuryWithdrawals(payments) = &proposal.action {
                    payments.iter().try_for_each(|(address, _)| funds.check_address(address))?;
                }
                proposal.check_members()?;
                proposal.write(writer, deposit);
                members.push(writer.finish());
                self.surplus.lovelace -= i128::from(deposit);
            }
            self.add_set(20, &members, "proposal")?;
        }
        if draft.donation > 0 {
            self.add(22, writer.uint(draft.donation));
            self.surplus.lovelace -= i128::from(draft.donation);
        }
        Ok(())
    }

    fn add_rest(&mut self, draft: &Draft) -> Result<()> {
        let writer = &mut Writer::default();
        if let Some((asset, _)) = draft.mint.assets().find(|(_, quantity)| i64::try_from(*quantity).is_err()) {
            return Err(format!("More of {asset} is minted or burnt than the limit of 2^63 - 1.").into());
        }
        if !draft.mint.is_ada_only() {
            draft.mint.write_assets(writer);
            self.add(9, writer);
        }
        if !draft.required_signers.is_empty() {
            let signers: BTreeSet<_> = draft.required_signers.iter().copied().collect();
            writer.set(signers.len());
            signers.iter().for_each(|key| _ = writer.bytes(key.as_ref()));
            self.add(14, writer);
        }
        if !self.reference_inputs.is_empty() {
            write_references(writer, &self.reference_inputs);
            self.add(18, writer);
        }
        if !draft.metadata.is_empty() {
            Tree::Map(draft.metadata.clone())
                .write_metadata(writer)
                .map_err(|cause| format!("Invalid metadata: {cause}."))?;
            let bytes = writer.finish();
            self.add(7, writer.bytes(hash_256(&bytes).as_ref()));
            self.auxiliary_data = Some(bytes);
        }
        Ok(())
    }
}

pub(super) fn write_references(writer: &mut Writer, references: &BTreeSet<OutputRef>) {
    writer.set(references.len());
    references.iter().for_each(|reference| reference.write(writer));
}

/// A node cannot even read a set or a map that holds something twice.
pub(super) fn require_once_each(members: Vec<Vec<u8>>, what: &str) -> Result<()> {
    if members.len() > members.into_iter().collect::<BTreeSet<_>>().len() {
        Err(format!("The same {what} is given twice.").into())
    } else {
        Ok(())
    }
}
