//! Reads the steps that make certificates and withdrawals.

use wallet_core::builder::{NewCertificate, PoolParameters, Relay, ScriptPurpose, Source};
use wallet_core::ledger::{Address, Credential, DRep, KeyHash};

use super::steps::Steps;
use crate::arguments::{Arg, Result};

impl Arg {
    pub fn stake_credential(&self) -> Result<Credential> {
        self.credential(|text| Address::parse(text).ok()?.stake(), "a stake address")
    }

    pub fn drep_credential(&self) -> Result<Credential> {
        self.credential(|text| Credential::parse_drep_id(text).ok(), "a DRep id")
    }

    pub fn committee_credential(&self) -> Result<Credential> {
        self.credential(Credential::parse_committee_id, "a committee member's id")
    }

    pub fn reward_address(&self) -> Result<Address> {
        let address = self.address()?;
        let parts = address.network_id().zip(address.stake()).ok_or_else(|| self.must_be("a stake address"))?;
        Ok(Address::reward(parts.0, parts.1))
    }

    pub fn pool(&self) -> Result<KeyHash> {
        self.named_hash("pool")
    }

    fn drep(&self) -> Result<DRep> {
        Ok(match self.value.as_string().as_deref() {
            Some("abstain") => DRep::Abstain,
            Some("noConfidence") => DRep::NoConfidence,
            _ => match self.drep_credential()? {
                Credential::Key(hash) => DRep::Key(hash),
                Credential::Script(hash) => DRep::Script(hash),
            },
        })
    }

    fn relay(&self) -> Result<Relay> {
        let port = self.optional("port", |port| port.whole()?.try_into().map_err(|_| port.must_be("below 65,536")))?;
        Ok(Relay { host: self.get("host").text()?, port })
    }

    fn pool_parameters(&self) -> Result<PoolParameters> {
        self.allow_only("pool vrfKeyHash pledge cost margin rewardAddress owners relays metadata isUpdate")?;
        let owner = |owner: &Self| owner.stake_credential()?.key().ok_or_else(|| owner.must_be("a key's"));
        Ok(PoolParameters {
            operator: self.get("pool").pool()?,
            vrf_key_hash: self.get("vrfKeyHash").named_hash("vrf_vkh")?,
            pledge: self.get("pledge").whole()?,
            cost: self.get("cost").whole()?,
            margin: self.get("margin").share()?,
            reward_address: self.get("rewardAddress").reward_address()?,
            owners: self.get("owners").list().iter().map(owner).collect::<Result<_>>()?,
            relays: self.get("relays").list().iter().map(Self::relay).collect::<Result<_>>()?,
            metadata: self.optional("metadata", Self::anchor)?,
            is_update: self.get("isUpdate").value.is_truthy(),
        })
    }
}

impl Steps<'_> {
    /// The credential that is named, or else that of the step's script, or else the wallet's own.
    pub fn credential_of(&self, options: &Arg, field: &str) -> Result<Credential> {
        let named = options.get(field);
        let own = match self.source {
            Source::Account(account) if field == "stake" => account.keyring().main_stake(),
            Source::Account(account) if field == "drep" => account.keyring().main_drep(),
            _ => None,
        };
        let implied = options.optional("script", Arg::script)?.map(|script| Credential::Script(script.hash())).or(own);
        match (implied.filter(|_| !named.is_given()), field) {
            (Some(implied), _) => Ok(implied),
            (None, "stake") => {
                self.check_network(&named)?;
                named.stake_credential()
            }
            (None, "drep") => named.drep_credential(),
            (None, _) => named.committee_credential(),
        }
    }

    fn check_network(&self, named: &Arg) -> Result<()> {
        match named.address() {
            Ok(address) if address.network_id() != Some(self.source.network_id()) => {
                Err(named.must_be("an address of this network"))
            }
            _ => Ok(()),
        }
    }

    pub fn stake(&mut self, name: &str, options: &Arg) -> Result<()> {
        use NewCertificate::*;
        let fields = match name {
            "delegate" => "stake pool drep register",
            "withdraw" => "stake lovelace",
            "deregisterStake" => "stake refund",
            "registerStake" => "stake",
            "registerDRep" | "updateDRep" => "drep anchor",
            "retireDRep" => "drep refund",
            "authorizeCommitteeKey" => "cold hot",
            "resignFromCommittee" => "cold anchor",
            "registerPool" => {
                return options.pool_parameters().map(|pool| self.draft.certificates.push(RegisterPool(pool.into())));
            }
            "retirePool" => {
                self.draft
                    .certificates
                    .push(RetirePool { pool: options.get("pool").pool()?, epoch: options.get("epoch").whole()? });
                return Ok(());
            }
            _ => return Err(format!("There is no step {name}.").into()),
        };
        options.allow_only(&format!("{fields} script redeemer"))?;
        let credential = self.credential_of(options, fields.split(' ').next().unwrap_or_default())?;
        let (anchor, refund) = (options.optional("anchor", Arg::anchor)?, options.optional("refund", Arg::whole)?);
        let certificate = match name {
            "withdraw" => {
                self.draft.withdrawals.push((credential, options.optional("lovelace", Arg::whole)?));
                return self.witness(ScriptPurpose::Withdrawal(credential), options);
            }
            "registerStake" => {
                NewCertificate::registration(credential, self.source, options.get("redeemer").is_given())
            }
            "delegate" => {
                let (pool, drep) = (options.optional("pool", Arg::pool)?, options.optional("drep", Arg::drep)?);
                Stake { credential, registers: options.get("register").value.is_truthy(), pool, drep }
            }
            "deregisterStake" => Deregister { credential, refund },
            "registerDRep" => RegisterDRep { credential, anchor },
            "updateDRep" => UpdateDRep { credential, anchor },
            "retireDRep" => RetireDRep { credential, refund },
            "authorizeCommitteeKey" => {
                AuthorizeCommitteeKey { cold: credential, hot: options.get("hot").committee_credential()? }
            }
            _ => ResignFromCommittee { cold: credential, anchor },
        };
        self.witness(ScriptPurpose::Certificate(self.draft.certificates.len()), options)?;
        self.draft.certificates.push(certificate);
        Ok(())
    }
}
