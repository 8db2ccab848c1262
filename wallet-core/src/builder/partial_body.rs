//! The part of a transaction that the draft settles, whichever inputs come to pay for it.

use std::collections::{BTreeMap, BTreeSet};

use super::chain_view::ChainView;
use super::change::outputs_for;
use super::fields::{Fields, body_key, require_distinct, write_references};
use super::proposals::write_votes;
use super::{Draft, Moment, NamedOutput, NewCertificate, NewGovAction, Result};
use crate::ledger::cbor::Writer;
use crate::ledger::{Address, Output, OutputRef, Tree, Value, hash_256};

pub(super) struct PartialBody {
    pub inputs: BTreeSet<OutputRef>,
    pub reference_inputs: BTreeSet<OutputRef>,
    pub outputs: Vec<Output>,
    /// The body's other fields.
    pub fields: Fields,
    pub auxiliary_data: Option<Vec<u8>>,
    /// What is left for the fee and the change. Selection must make up whatever is negative.
    pub surplus: Value,
}

impl PartialBody {
    pub fn of(draft: &Draft, chain: &ChainView) -> Result<Self> {
        let references = |named: &[NamedOutput]| named.iter().map(|each| each.reference).collect::<BTreeSet<_>>();
        let (inputs, mut reference_inputs) = (references(&draft.inputs), references(&draft.reference_inputs));
        // The ledger refuses an output in both lists, and a script sees it in either.
        reference_inputs.retain(|reference| !inputs.contains(reference));
        if let Some(gone) = inputs.iter().chain(&reference_inputs).find(|reference| chain.is_spent_earlier(reference)) {
            return Err(format!("The output {gone} is spent by an earlier transaction.").into());
        }

        let mut outputs = Vec::new();
        for payment in &draft.payments {
            chain.check_recipient(&payment.address)?;
            outputs.extend(outputs_for(payment, outputs.len(), &chain.parameters)?);
        }
        let mut surplus: Value =
            inputs.iter().filter_map(|reference| chain.resolved.get(reference)).map(Output::value).sum();
        surplus += &draft.mint;
        surplus -= &outputs.iter().map(Output::value).sum();

        let mut partial_body =
            Self { inputs, reference_inputs, outputs, fields: Fields::new(), auxiliary_data: None, surplus };
        partial_body.add_reference_inputs();
        partial_body.add_validity(draft, chain)?;
        partial_body.add_stake(draft, chain)?;
        partial_body.add_governance(draft, chain)?;
        partial_body.add_mint_signers_and_metadata(draft)?;
        Ok(partial_body)
    }

    fn add(&mut self, key: u64, writer: &mut Writer) {
        self.fields.insert(key, writer.finish());
    }

    fn add_set(&mut self, key: u64, members: &[Vec<u8>], what: &str) -> Result<()> {
        self.add(key, Writer::default().set(members.len()).raw(&members.concat()));
        require_distinct(members, what)
    }

    fn add_reference_inputs(&mut self) {
        if !self.reference_inputs.is_empty() {
            let writer = &mut Writer::default();
            write_references(writer, &self.reference_inputs);
            self.add(body_key::REFERENCE_INPUTS, writer);
        }
    }

    /// A time is rounded down to its slot.
    fn add_validity(&mut self, draft: &Draft, chain: &ChainView) -> Result<()> {
        let slot_of = |moment| match moment {
            Moment::Slot(slot) => Ok(slot),
            Moment::UnixMs(time) => {
                let network = chain
                    .network
                    .ok_or("A time needs the network's clock. Give the option `network`, or name a slot.")?;
                network.slot_at(time).ok_or("A time of validity lies before the network began.")
            }
        };
        let (start, end) = (draft.valid_from.map(slot_of).transpose()?, draft.valid_until.map(slot_of).transpose()?);
        if start.zip(end).is_some_and(|(start, end)| start >= end) {
            return Err("The validity ends before it starts.".into());
        }
        for (key, slot) in [(body_key::VALIDITY_START, start), (body_key::TTL, end)] {
            if let Some(slot) = slot {
                self.add(key, Writer::default().uint(slot));
            }
        }
        Ok(())
    }

    fn add_stake(&mut self, draft: &Draft, chain: &ChainView) -> Result<()> {
        let writer = &mut Writer::default();
        if !draft.certificates.is_empty() {
            let mut members = Vec::new();
            for certificate in &draft.certificates {
                if let NewCertificate::RegisterPool(pool) = certificate {
                    chain.check_address(&pool.reward_address)?;
                    require_distinct(&pool.owners, "owner of a pool")?;
                }
                self.surplus.lovelace -= certificate.write(writer, &chain.parameters)?;
                members.push(writer.finish());
            }
            self.add_set(body_key::CERTIFICATES, &members, "certificate")?;
        }
        if !draft.withdrawals.is_empty() {
            let by_account: BTreeMap<_, _> = draft.withdrawals.iter().copied().collect();
            if by_account.len() < draft.withdrawals.len() {
                return Err("One account is withdrawn from twice.".into());
            }
            writer.map(by_account.len());
            for (account, lovelace) in by_account {
                let lovelace = lovelace.unwrap_or(0);
                writer.bytes(Address::reward(chain.network_id, account).as_bytes()).uint(lovelace);
                self.surplus.lovelace += i128::from(lovelace);
            }
            self.add(body_key::WITHDRAWALS, writer);
        }
        Ok(())
    }

    fn add_governance(&mut self, draft: &Draft, chain: &ChainView) -> Result<()> {
        let writer = &mut Writer::default();
        if !draft.votes.is_empty() {
            write_votes(writer, &draft.votes)?;
            self.add(body_key::VOTES, writer);
        }
        if !draft.proposals.is_empty() {
            let deposit = chain
                .parameters
                .proposal_deposit
                .ok_or("The parameters lack govActionDeposit, which a proposal needs.")?;
            let mut members = Vec::new();
            for proposal in &draft.proposals {
                chain.check_address(&proposal.deposit_address)?;
                if let NewGovAction::TreasuryWithdrawals(payments) = &proposal.action {
                    payments.iter().try_for_each(|(address, _)| chain.check_address(address))?;
                }
                proposal.check_members()?;
                proposal.write(writer, deposit);
                members.push(writer.finish());
                self.surplus.lovelace -= i128::from(deposit);
            }
            self.add_set(body_key::PROPOSALS, &members, "proposal")?;
        }
        if draft.donation > 0 {
            self.add(body_key::DONATION, writer.uint(draft.donation));
            self.surplus.lovelace -= i128::from(draft.donation);
        }
        Ok(())
    }

    fn add_mint_signers_and_metadata(&mut self, draft: &Draft) -> Result<()> {
        let writer = &mut Writer::default();
        if let Some((asset, _)) = draft.mint.assets().find(|(_, quantity)| i64::try_from(*quantity).is_err()) {
            return Err(format!("More of {asset} is minted or burnt than the limit of 2^63 - 1.").into());
        }
        if !draft.mint.is_ada_only() {
            draft.mint.write_assets(writer);
            self.add(body_key::MINT, writer);
        }
        if !draft.required_signers.is_empty() {
            let signers: BTreeSet<_> = draft.required_signers.iter().copied().collect();
            writer.set(signers.len());
            for key in &signers {
                writer.bytes(key.as_ref());
            }
            self.add(body_key::REQUIRED_SIGNERS, writer);
        }
        if !draft.metadata.is_empty() {
            Tree::Map(draft.metadata.clone())
                .write_metadata(writer)
                .map_err(|cause| format!("Invalid metadata: {cause}."))?;
            let bytes = writer.finish();
            self.add(body_key::AUXILIARY_DATA_HASH, writer.bytes(hash_256(&bytes).as_ref()));
            self.auxiliary_data = Some(bytes);
        }
        Ok(())
    }
}
