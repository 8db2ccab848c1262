//! The witnesses that the ledger's Conway rules demand of a transaction.

use std::collections::{BTreeMap, BTreeSet};

use crate::ledger::{
    Address, Body, Certificate, Credential, GovAction, KeyHash, LedgerError, NativeScript, Output, OutputRef, Purpose,
    Script, ScriptHash, Transaction, certificate_credential, is_satisfied, named_keys, voter_credential,
};

/// The outputs that a transaction spends or refers to, as far as they were found.
pub type Inputs = BTreeMap<OutputRef, Output>;

/// Why a key signs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    Input,
    Collateral,
    Withdrawal,
    Certificate,
    PoolOwner,
    Vote,
    RequiredSigner,
    NativeScript,
}

/// What keeps a transaction from being fully signed.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Unmet {
    #[error("the input {0} cannot be found")]
    UnresolvedInput(OutputRef),
    #[error("it needs a signature by the key {0}, which is not this wallet's")]
    Key(KeyHash),
    #[error("it spends from {0}, for which this wallet cannot sign")]
    Address(Address),
    #[error("it needs the script {0}, which is neither attached nor referenced")]
    MissingScript(ScriptHash),
    #[error("the native script {0} needs more signatures, or another validity interval")]
    NativeScript(ScriptHash),
}

#[derive(Debug, Default)]
pub struct Requirements {
    /// The keys that must sign.
    pub keys: BTreeMap<KeyHash, BTreeSet<Reason>>,
    /// The scripts that must pass, each with its code where the transaction supplies it.
    pub scripts: BTreeMap<ScriptHash, Option<Script>>,
    pub unresolved: BTreeSet<OutputRef>,
    native_scripts: BTreeMap<ScriptHash, NativeScript>,
    /// Spent addresses with no Shelley credential: Byron ones.
    other_addresses: BTreeSet<Address>,
}

impl Requirements {
    pub fn of(tx: &Transaction, inputs: &Inputs) -> Result<Self, LedgerError> {
        let body = tx.body();
        let mut required = Self::default();
        required.add_spent(&body.inputs, Reason::Input, inputs);
        required.add_spent(&body.collateral, Reason::Collateral, inputs);
        required.add_keys(body.withdrawals.iter().map(|withdrawal| withdrawal.credential), Reason::Withdrawal);
        required.add_keys(body.certificates.iter().filter_map(certificate_credential), Reason::Certificate);
        required.add_keys(body.votes.keys().map(voter_credential), Reason::Vote);
        required.add_keys(body.required_signers.iter().copied().map(Credential::Key), Reason::RequiredSigner);
        for certificate in &body.certificates {
            if let Certificate::PoolRegistration { pool_owners, .. } = certificate {
                required.add_keys(pool_owners.iter().copied().map(Credential::Key), Reason::PoolOwner);
            }
        }

        required.scripts.extend(script_purposes(body, inputs).into_iter().map(|(.., hash)| (hash, None)));
        if !required.scripts.is_empty() {
            let referenced =
                body.inputs.iter().chain(&body.reference_inputs).filter_map(|input| inputs.get(input)?.script());
            for script in tx.witnesses().scripts.iter().chain(referenced) {
                required.supply(script)?;
            }
        }
        Ok(required)
    }

    /// Every key whose signature would help: the required ones, and those that a needed native script names.
    pub fn useful_keys(&self) -> BTreeMap<KeyHash, BTreeSet<Reason>> {
        let mut keys = self.keys.clone();
        for key in self.native_scripts.values().flat_map(named_keys) {
            keys.entry(key).or_default().insert(Reason::NativeScript);
        }
        keys
    }

    /// The first thing still missing once `signed` have signed.
    pub fn first_unmet(&self, tx: &Transaction, signed: &BTreeSet<KeyHash>) -> Option<Unmet> {
        let has_bootstrap = |address: &Address| {
            let mut witnesses = tx.witnesses().bootstraps.iter();
            witnesses.any(|witness| {
                address.byron_root() == Some(witness.address_root()) && witness.key.signs(tx.id().as_ref())
            })
        };
        let fails = |script| !is_satisfied(script, &|key| signed.contains(key), tx.body().validity);
        None.or_else(|| self.unresolved.first().copied().map(Unmet::UnresolvedInput))
            .or_else(|| self.keys.keys().find(|key| !signed.contains(*key)).copied().map(Unmet::Key))
            .or_else(|| {
                self.other_addresses.iter().find(|address| !has_bootstrap(address)).cloned().map(Unmet::Address)
            })
            .or_else(|| {
                self.scripts.iter().find(|(_, code)| code.is_none()).map(|(hash, _)| Unmet::MissingScript(*hash))
            })
            .or_else(|| {
                self.native_scripts.iter().find(|(_, script)| fails(script)).map(|(hash, _)| Unmet::NativeScript(*hash))
            })
    }

    fn add_spent(&mut self, references: &[OutputRef], reason: Reason, inputs: &Inputs) {
        for reference in references {
            match inputs.get(reference).map(|output| (output.address().payment(), output.address())) {
                Some((Some(credential), _)) => self.add_keys([credential], reason),
                Some((None, address)) => _ = self.other_addresses.insert(address.clone()),
                None => _ = self.unresolved.insert(*reference),
            }
        }
    }

    fn add_keys(&mut self, credentials: impl IntoIterator<Item = Credential>, reason: Reason) {
        for key in credentials.into_iter().filter_map(Credential::key) {
            self.keys.entry(key).or_default().insert(reason);
        }
    }

    /// A script that is merely attached asks nothing of us: only needed ones count.
    fn supply(&mut self, script: &Script) -> Result<(), LedgerError> {
        let hash = script.hash();
        if let Some(code @ None) = self.scripts.get_mut(&hash) {
            *code = Some(script.clone());
            let native = script.native().map_err(LedgerError::within("a referenced native script"))?;
            self.native_scripts.extend(native.map(|native| (hash, native)));
        }
        Ok(())
    }
}

/// Each use of a script, with the tag and the index that its redeemer would have.
pub fn script_purposes(body: &Body, inputs: &Inputs) -> Vec<(Purpose, u64, ScriptHash)> {
    let spent: BTreeSet<_> = body.inputs.iter().collect();
    let policies: BTreeSet<_> = body.mint.assets().map(|(asset, _)| asset.policy).collect();
    let withdrawn: BTreeSet<_> = body.withdrawals.iter().map(|withdrawal| withdrawal.credential).collect();

    let mut purposes = Vec::new();
    let mut add = |tag, scripts: &mut dyn Iterator<Item = Option<ScriptHash>>| {
        purposes.extend((0..).zip(scripts).filter_map(|(index, script)| Some((tag, index, script?))));
    };
    add(Purpose::Spend, &mut spent.into_iter().map(|input| inputs.get(input)?.address().payment()?.script()));
    add(Purpose::Mint, &mut policies.into_iter().map(Some));
    add(
        Purpose::Certificate,
        &mut body.certificates.iter().map(|certificate| certificate_credential(certificate)?.script()),
    );
    add(Purpose::Withdrawal, &mut withdrawn.into_iter().map(Credential::script));
    add(Purpose::Vote, &mut body.votes.keys().map(|voter| voter_credential(voter).script()));
    add(Purpose::Proposal, &mut body.proposals.iter().map(|proposal| guardrails(&proposal.gov_action)));
    purposes
}

fn guardrails(action: &GovAction) -> Option<ScriptHash> {
    match action {
        GovAction::ParameterChange(.., script) | GovAction::TreasuryWithdrawals(_, script) => *script,
        _ => None,
    }
}
