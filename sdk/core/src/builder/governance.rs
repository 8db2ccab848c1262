//! Reads votes and proposals.

use wallet_core::builder::{Fraction, NewGovAction, NewProposal, NewVote, ScriptPurpose, Source};
use wallet_core::ledger::cbor::Writer;
use wallet_core::ledger::json::parameter_key;
use wallet_core::ledger::{Address, Anchor, Credential, GovActionId, Vote, Voter, parse_action_id};

use super::steps::Steps;
use crate::arguments::{Arg, Result};

const MAX_URL_BYTES: usize = 128;

impl Arg {
    pub fn anchor(&self) -> Result<Anchor> {
        let url = Some(self.get("url").text()?).filter(|url| url.len() <= MAX_URL_BYTES);
        Ok(Anchor {
            url: url.ok_or_else(|| self.get("url").must_be("at most 128 bytes long"))?,
            content_hash: self.get("hash").hash()?,
        })
    }

    fn fraction(&self) -> Result<Fraction> {
        let denominator = Some(self.get("denominator").whole()?).filter(|number| *number > 0);
        Ok(Fraction {
            numerator: self.get("numerator").whole()?,
            denominator: denominator.ok_or_else(|| self.get("denominator").must_be("above 0"))?,
        })
    }

    pub fn share(&self) -> Result<Fraction> {
        Some(self.fraction()?)
            .filter(|share| share.numerator <= share.denominator)
            .ok_or_else(|| self.must_be("at most 1"))
    }

    fn action_id(&self) -> Result<GovActionId> {
        parse_action_id(self.text()?.trim()).ok_or_else(|| self.must_be("gov_action1… or hash#index"))
    }

    /// In the names and the shapes of CIP-116.
    fn parameter_changes(&self) -> Result<Vec<u8>> {
        let (mut writer, changes) = (Writer::default(), self.entries()?);
        writer.map(changes.len());
        for (name, value) in changes {
            writer.uint(
                parameter_key(&name.text()?).ok_or_else(|| value.must_be("a parameter, by its name in CIP-116"))?,
            );
            value.write_parameter(&mut writer, 2)?;
        }
        Ok(writer.finish())
    }

    fn write_parameter(&self, writer: &mut Writer, levels: u8) -> Result<()> {
        let named = |names: &[&str]| names.iter().filter_map(|name| self.get(name).given()).collect::<Vec<_>>();
        let models: Vec<_> = (0..)
            .zip(["plutus_v1", "plutus_v2", "plutus_v3"])
            .filter_map(|(key, name)| Some((key, self.get(name).given()?)))
            .collect();
        if !self.value.is_object() || levels == 0 {
            writer.int(self.signed()?);
        } else if self.get("numerator").is_given() {
            self.fraction()?.write(writer);
        } else if !models.is_empty() {
            writer.map(models.len());
            models.iter().try_for_each(|(key, costs)| costs.write_parameter(writer.uint(*key), levels - 1))?;
        } else {
            let parts = if self.is_list() { self.list() } else { named(&["mem", "steps", "mem_price", "step_price"]) };
            writer.array(parts.len());
            parts.iter().try_for_each(|part| part.write_parameter(writer, levels - 1))?;
        }
        Ok(())
    }

    fn action(&self) -> Result<NewGovAction> {
        let payment = |payment: &Self| Ok((payment.get("address").reward_address()?, payment.get("lovelace").whole()?));
        let member = |member: &Self| Ok((member.get("cold").committee_credential()?, member.get("lastEpoch").whole()?));
        Ok(match self.get("type").text()?.as_str() {
            "info" => NewGovAction::Information,
            "noConfidence" => NewGovAction::NoConfidence,
            "parameterChange" => NewGovAction::ParameterChange(self.get("changes").parameter_changes()?),
            "hardFork" => {
                NewGovAction::HardFork { major: self.get("major").whole()?, minor: self.get("minor").whole()? }
            }
            "treasuryWithdrawals" => NewGovAction::TreasuryWithdrawals(
                self.get("payments").list().iter().map(payment).collect::<Result<_>>()?,
            ),
            "newConstitution" => NewGovAction::NewConstitution(self.get("constitution").anchor()?),
            "updateCommittee" => NewGovAction::UpdateCommittee {
                remove: self.get("remove").list().iter().map(Self::committee_credential).collect::<Result<_>>()?,
                add: self.get("add").list().iter().map(member).collect::<Result<_>>()?,
                threshold: self.get("threshold").share()?,
            },
            _ => {
                let kinds = "info, noConfidence, parameterChange, hardFork, treasuryWithdrawals, newConstitution or updateCommittee";
                return Err(self.get("type").must_be(kinds));
            }
        })
    }
}

impl Steps<'_> {
    pub fn vote(&mut self, options: &Arg) -> Result<()> {
        options.allow_only("action vote anchor drep pool committee script redeemer")?;
        let voter =
            match (options.optional("pool", Arg::pool)?, options.optional("committee", Arg::committee_credential)?) {
                (Some(pool), _) => Voter::StakePoolKey(pool),
                (_, Some(Credential::Key(hash))) => Voter::ConstitutionalCommitteeKey(hash),
                (_, Some(Credential::Script(hash))) => Voter::ConstitutionalCommitteeScript(hash),
                _ => match self.credential_of(options, "drep")? {
                    Credential::Key(hash) => Voter::DRepKey(hash),
                    Credential::Script(hash) => Voter::DRepScript(hash),
                },
            };
        let vote = match options.get("vote").text()?.as_str() {
            "yes" => Vote::Yes,
            "no" => Vote::No,
            "abstain" => Vote::Abstain,
            _ => return Err(options.get("vote").must_be("yes, no or abstain")),
        };
        let (action, anchor) = (options.get("action").action_id()?, options.optional("anchor", Arg::anchor)?);
        self.draft.votes.push(NewVote { voter: voter.clone(), action, vote, anchor });
        self.witness(ScriptPurpose::Voter(voter), options)
    }

    pub fn propose(&mut self, options: &Arg) -> Result<()> {
        options.allow_only("action anchor depositTo previous guardrails script redeemer")?;
        let own = match self.source {
            Source::Account(account) => {
                account.keyring().main_stake().map(|stake| Address::reward(self.source.network_id(), stake))
            }
            Source::Backend { .. } => None,
        };
        let (named, script) = (options.get("depositTo"), options.optional("script", Arg::script)?);
        let proposal = NewProposal {
            action: options.get("action").action()?,
            previous: options.optional("previous", Arg::action_id)?,
            guardrails: options.optional("guardrails", Arg::hash)?.or(script.map(|script| script.hash())),
            deposit_address: own.filter(|_| !named.is_given()).map_or_else(|| named.reward_address(), Ok)?,
            anchor: options.get("anchor").anchor()?,
        };
        self.witness(ScriptPurpose::Proposal(self.draft.proposals.len()), options)?;
        self.draft.proposals.push(proposal);
        Ok(())
    }
}
