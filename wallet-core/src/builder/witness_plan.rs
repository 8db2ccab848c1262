//! The scripts, datums, redeemers and signatures that a draft calls for.

use std::collections::{BTreeMap, BTreeSet};

use super::chain_view::ChainView;
use super::encode::skeleton;
use super::native_scripts::add_signers_for;
use super::partial_body::PartialBody;
use super::{Draft, RedeemerSource, Result, ScriptPurpose, Source};
use crate::ledger::{
    Body, Budget, Certificate, Datum, KeyHash, NativeScript, Output, OutputRef, Purpose, Script, ScriptHash,
    ScriptKind, Tree, Validity, hash_256, named_keys,
};
use crate::signing::{Requirements, script_purposes};

/// One use of a Plutus script.
#[derive(Clone)]
pub(super) struct PlannedRedeemer {
    pub script_purpose: ScriptPurpose,
    pub script: ScriptHash,
    pub purpose: Purpose,
    /// That of an input moves as others are selected.
    pub index: u64,
    pub source: RedeemerSource,
    pub data: Vec<u8>,
    pub budget: Budget,
}

impl PlannedRedeemer {
    pub fn index_among(&self, inputs: &BTreeSet<OutputRef>) -> u64 {
        match &self.script_purpose {
            ScriptPurpose::Input(reference) => inputs.iter().take_while(|other| *other < reference).count() as u64,
            _ => self.index,
        }
    }
}

pub(super) struct WitnessPlan {
    pub scripts: BTreeMap<ScriptHash, Script>,
    pub languages: BTreeSet<ScriptKind>,
    pub datums: Vec<Vec<u8>>,
    pub redeemers: Vec<PlannedRedeemer>,
    /// The keys that must sign, and the wallet's own that native scripts name, since it signs with all of those.
    keys: BTreeSet<KeyHash>,
    native_scripts: Vec<NativeScript>,
    further_signers: Option<usize>,
    validity: Validity,
}

impl WitnessPlan {
    pub fn of(draft: &Draft, partial_body: &PartialBody, source: &Source, chain: &ChainView) -> Result<Self> {
        let tx = skeleton(partial_body)?;
        let spent = || partial_body.inputs.iter().filter_map(|reference| chain.resolved.get(reference));
        if let Some(output) = spent().find(|output| output.address().payment().is_none()) {
            return Err(format!("The builder cannot spend from the Byron address {}.", output.address()).into());
        }
        let required = Requirements::of(&tx, &chain.resolved)?;
        let mut witness_plan = Self {
            scripts: BTreeMap::new(),
            languages: BTreeSet::new(),
            datums: datums_for(draft, partial_body, chain)?,
            redeemers: Vec::new(),
            keys: required.keys.into_keys().collect(),
            native_scripts: Vec::new(),
            further_signers: draft.further_signers,
            validity: tx.body().validity,
        };
        for (hash, referenced) in required.scripts {
            let script = referenced.or_else(|| draft.scripts.iter().find(|script| script.hash() == hash).cloned());
            witness_plan.add_script(
                script.ok_or_else(|| {
                    format!("The script {hash} is needed. Attach it, or refer to an output that holds it.")
                })?,
                source,
                chain,
            )?;
        }
        for (purpose, index, script) in script_purposes(tx.body(), &chain.resolved) {
            witness_plan.add_redeemer(
                draft,
                chain,
                script_purpose_at(tx.body(), purpose, index).ok_or("A script's purpose cannot be found.")?,
                (purpose, index, script),
            )?;
        }
        check_languages(&witness_plan.languages, tx.body(), chain)?;
        Ok(witness_plan)
    }

    fn add_script(&mut self, script: Script, source: &Source, chain: &ChainView) -> Result<()> {
        let hash = script.hash();
        if let Some(native) = script.native()? {
            if !add_signers_for(&native, &mut BTreeSet::new(), self.validity) {
                return Err(format!("The native script {hash} cannot pass. If it has a time lock, set the transaction's validity within it.").into());
            }
            self.keys.extend(named_keys(&native).into_iter().filter(|key| source.signs_with(key)));
            self.native_scripts.push(native);
        } else if chain.parameters.cost_models.contains_key(&script.kind) {
            self.languages.insert(script.kind);
        } else {
            let version = script.kind as u8;
            return Err(format!("The parameters have no cost model for Plutus V{version}. Use one of Loupe's providers, or give costModels.").into());
        }
        self.scripts.insert(hash, script);
        Ok(())
    }

    fn add_redeemer(
        &mut self,
        draft: &Draft,
        chain: &ChainView,
        script_purpose: ScriptPurpose,
        (purpose, index, script): (Purpose, u64, ScriptHash),
    ) -> Result<()> {
        let kind = self.scripts.get(&script).map_or(ScriptKind::Native, |script| script.kind);
        if kind == ScriptKind::Native {
            return Ok(());
        }
        if let ScriptPurpose::Input(reference) = &script_purpose {
            match chain.resolved.get(reference).and_then(Output::datum) {
                Some(Datum::Hash(hash)) if !self.datums.iter().any(|datum| hash_256(datum) == *hash) => {
                    return Err(format!("Spending {reference} needs the datum whose hash is {hash}.").into());
                }
                None if kind != ScriptKind::PlutusV3 => {
                    return Err(
                        format!("{reference} has no datum, so a script before Plutus V3 can never spend it.").into()
                    );
                }
                _ => {}
            }
        }
        let given =
            draft.redeemers.iter().find(|(other, _)| *other == script_purpose).map(|(_, source)| source.clone());
        let source = given
            .ok_or_else(|| format!("The Plutus script {script} needs a redeemer ({} {index}).", purpose.name()))?;
        let data = match &source {
            RedeemerSource::Fixed(data) => data.clone(),
            RedeemerSource::Delayed(_) => Tree::Constructor(0, Vec::new()).to_plutus_data(),
        };
        self.redeemers.push(PlannedRedeemer {
            script_purpose,
            script,
            purpose,
            index,
            source,
            data,
            budget: Budget::default(),
        });
        Ok(())
    }

    /// How many signatures there will be, once these outputs are spent or given as collateral too.
    pub fn signature_count<'a>(&self, outputs: impl Iterator<Item = &'a Output>) -> usize {
        let mut keys = self.keys.clone();
        keys.extend(outputs.filter_map(|output| output.address().payment()?.key()));
        if self.further_signers.is_none() {
            for script in &self.native_scripts {
                add_signers_for(script, &mut keys, self.validity);
            }
        }
        keys.len() + self.further_signers.unwrap_or(0)
    }
}

/// The ledger refuses a transaction that has something which one of its scripts' languages cannot be shown.
fn check_languages(languages: &BTreeSet<ScriptKind>, body: &Body, chain: &ChainView) -> Result<()> {
    use Certificate::*;
    let Some(oldest) = languages.first().filter(|language| **language != ScriptKind::PlutusV3) else { return Ok(()) };
    let predates_conway = |certificate: &Certificate| {
        matches!(
            certificate,
            StakeRegistration(_)
                | StakeDeregistration(_)
                | StakeDelegation(..)
                | PoolRegistration { .. }
                | PoolRetirement(..)
                | Reg(..)
                | UnReg(..)
        )
    };
    let named = body.inputs.iter().chain(&body.reference_inputs).filter_map(|reference| chain.resolved.get(reference));
    let unsupported = if !body.votes.is_empty()
        || !body.proposals.is_empty()
        || body.donation.is_some()
        || !body.certificates.iter().all(predates_conway)
    {
        "votes, proposals, donations or Conway's new certificates. Those need Plutus V3"
    } else if *oldest == ScriptKind::PlutusV1
        && named.chain(&body.outputs).any(|output| matches!(output.datum(), Some(Datum::Inline(_))))
    {
        "an inline datum. That needs Plutus V2 or V3"
    } else {
        return Ok(());
    };
    Err(format!("Plutus V{} cannot run beside {unsupported}, or a transaction of their own.", *oldest as u8).into())
}

fn script_purpose_at(body: &Body, purpose: Purpose, index: u64) -> Option<ScriptPurpose> {
    let position = usize::try_from(index).ok()?;
    Some(match purpose {
        Purpose::Spend => ScriptPurpose::Input(*body.inputs.get(position)?),
        Purpose::Mint => ScriptPurpose::Policy(body.mint.by_policy().get(position)?.0),
        Purpose::Certificate => ScriptPurpose::Certificate(position),
        Purpose::Withdrawal => ScriptPurpose::Withdrawal(body.withdrawals.get(position)?.credential),
        Purpose::Vote => ScriptPurpose::Voter(body.votes.keys().nth(position)?.clone()),
        Purpose::Proposal => ScriptPurpose::Proposal(position),
    })
}

/// The ledger refuses a datum that nothing in the transaction has the hash of.
fn datums_for(draft: &Draft, partial_body: &PartialBody, chain: &ChainView) -> Result<Vec<Vec<u8>>> {
    let named = |reference| chain.resolved.get(reference);
    let at_scripts = partial_body
        .inputs
        .iter()
        .filter_map(named)
        .filter(|output| output.address().payment().is_some_and(|payment| payment.script().is_some()));
    let outputs: Vec<&Output> =
        at_scripts.chain(partial_body.reference_inputs.iter().filter_map(named)).chain(&partial_body.outputs).collect();
    let mut datums: Vec<Vec<u8>> = Vec::new();
    for datum in &draft.datums {
        let hash = hash_256(datum);
        let is_held = |wanted: Datum| outputs.iter().any(|output| output.datum() == Some(&wanted));
        if is_held(Datum::Hash(hash)) {
            datums.extend((!datums.contains(datum)).then(|| datum.clone()));
        } else if !is_held(Datum::Inline(datum.clone())) {
            return Err(
                format!("No output that the transaction spends, refers to or makes has the datum {hash}.").into()
            );
        }
    }
    Ok(datums)
}
