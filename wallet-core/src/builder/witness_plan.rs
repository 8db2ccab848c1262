//! The scripts, datums, redeemers and signatures that a draft calls for.

use std::collections::{BTreeMap, BTreeSet};

use super::encode::skeleton;
use super::funds::Funds;
use super::outline::Outline;
use super::signers::add_signers_for;
use super::{Draft, RedeemerSource, Result, Source, Target};
use crate::ledger::{
    Body, Budget, Certificate, Datum, KeyHash, NativeScript, Output, Purpose, Script, ScriptHash, ScriptKind, Tree,
    Validity, hash_256, named_keys,
};
use crate::signing::{Requirements, script_purposes};

/// One use of a Plutus script.
#[derive(Clone)]
pub(super) struct Run {
    pub target: Target,
    pub script: ScriptHash,
    pub purpose: Purpose,
    /// That of an input moves as others are selected.
    pub index: u64,
    pub source: RedeemerSource,
    pub data: Vec<u8>,
    pub budget: Budget,
}

pub(super) struct Witnessing {
    pub scripts: BTreeMap<ScriptHash, Script>,
    pub languages: BTreeSet<ScriptKind>,
    pub datums: Vec<Vec<u8>>,
    pub runs: Vec<Run>,
    /// The keys that must sign, and the wallet's own that native scripts name, since it signs with all of those.
    keys: BTreeSet<KeyHash>,
    native_scripts: Vec<NativeScript>,
    further_signers: Option<usize>,
    validity: Validity,
}

impl Witnessing {
    pub fn of(draft: &Draft, outline: &Outline, source: &Source, funds: &Funds) -> Result<Self> {
        let tx = skeleton(outline)?;
        let spent = || outline.inputs.iter().filter_map(|reference| funds.named.get(reference));
        if let Some(output) = spent().find(|output| output.address().payment().is_none()) {
            return Err(format!("The builder cannot spend from the Byron address {}.", output.address()).into());
        }
        let required = Requirements::of(&tx, &funds.named)?;
        let mut witnessing = Self {
            scripts: BTreeMap::new(),
            languages: BTreeSet::new(),
            datums: datums_for(draft, outline, funds)?,
            runs: Vec::new(),
            keys: required.keys.into_keys().collect(),
            native_scripts: Vec::new(),
            further_signers: draft.further_signers,
            validity: tx.body().validity,
        };
        for (hash, referenced) in required.scripts {
            let script = referenced.or_else(|| draft.scripts.iter().find(|script| script.hash() == hash).cloned());
            witnessing.add_script(
                script.ok_or_else(|| {
                    format!("The script {hash} is needed. Attach it, or refer to an output that holds it.")
                })?,
                source,
                funds,
            )?;
        }
        for (purpose, index, script) in script_purposes(tx.body(), &funds.named) {
            witnessing.add_run(
                draft,
                funds,
                target_at(tx.body(), purpose, index).ok_or("A script's purpose cannot be found.")?,
                (purpose, index, script),
            )?;
        }
        check_languages(&witnessing.languages, tx.body(), funds)?;
        Ok(witnessing)
    }

    fn add_script(&mut self, script: Script, source: &Source, funds: &Funds) -> Result<()> {
        let hash = script.hash();
        if let Some(native) = script.native()? {
            if !add_signers_for(&native, &mut BTreeSet::new(), self.validity) {
                return Err(format!("The native script {hash} cannot pass. If it has a time lock, set the transaction's validity within it.").into());
            }
            self.keys.extend(named_keys(&native).into_iter().filter(|key| source.signs_with(key)));
            self.native_scripts.push(native);
        } else if funds.parameters.cost_models.contains_key(&script.kind) {
            self.languages.insert(script.kind);
        } else {
            let version = script.kind as u8;
            return Err(format!("The parameters have no cost model for Plutus V{version}. Use one of Loupe's providers, or give costModels.").into());
        }
        self.scripts.insert(hash, script);
        Ok(())
    }

    fn add_run(
        &mut self,
        draft: &Draft,
        funds: &Funds,
        target: Target,
        (purpose, index, script): (Purpose, u64, ScriptHash),
    ) -> Result<()> {
        let kind = self.scripts.get(&script).map_or(ScriptKind::Native, |script| script.kind);
        if kind == ScriptKind::Native {
            return Ok(());
        }
        if let Target::Input(reference) = &target {
            match funds.named.get(reference).and_then(Output::datum) {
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
        let given = draft.redeemers.iter().find(|(other, _)| *other == target).map(|(_, source)| source.clone());
        let source = given
            .ok_or_else(|| format!("The Plutus script {script} needs a redeemer ({} {index}).", purpose.name()))?;
        let data = match &source {
            RedeemerSource::Fixed(data) => data.clone(),
            RedeemerSource::Delayed(_) => Tree::Constructor(0, Vec::new()).to_plutus_data(),
        };
        self.runs.push(Run { target, script, purpose, index, source, data, budget: Budget::default() });
        Ok(())
    }

    /// How many signatures there will be, once these outputs are spent or pledged too.
    pub fn signature_count(&self, outputs: &mut dyn Iterator<Item = &Output>) -> usize {
        let mut keys = self.keys.clone();
        keys.extend(outputs.filter_map(|output| output.address().payment()?.key()));
        if self.further_signers.is_none() {
            self.native_scripts.iter().for_each(|script| _ = add_signers_for(script, &mut keys, self.validity));
        }
        keys.len() + self.further_signers.unwrap_or(0)
    }
}

/// The ledger refuses a transaction that has something which one of its scripts' languages cannot be shown.
fn check_languages(languages: &BTreeSet<ScriptKind>, body: &Body, funds: &Funds) -> Result<()> {
    use Certificate::*;
    let Some(oldest) = languages.first().filter(|language| **language != ScriptKind::PlutusV3) else { return Ok(()) };
    let is_old = |certificate: &Certificate| {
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
    let named = body.inputs.iter().chain(&body.reference_inputs).filter_map(|reference| funds.named.get(reference));
    let unseen = if !body.votes.is_empty()
        || !body.proposals.is_empty()
        || body.donation.is_some()
        || !body.certificates.iter().all(is_old)
    {
        "votes, proposals, donations or Conway's new certificates. Those need Plutus V3"
    } else if *oldest == ScriptKind::PlutusV1
        && named.chain(&body.outputs).any(|output| matches!(output.datum(), Some(Datum::Inline(_))))
    {
        "an inline datum. That needs Plutus V2 or V3"
    } else {
        return Ok(());
    };
    Err(format!("Plutus V{} cannot run beside {unseen}, or a transaction of their own.", *oldest as u8).into())
}

fn target_at(body: &Body, purpose: Purpose, index: u64) -> Option<Target> {
    let position = usize::try_from(index).ok()?;
    Some(match purpose {
        Purpose::Spend => Target::Input(*body.inputs.get(position)?),
        Purpose::Mint => Target::Policy(body.mint.by_policy().get(position)?.0),
        Purpose::Certificate => Target::Certificate(position),
        Purpose::Withdrawal => Target::Withdrawal(body.withdrawals.get(position)?.credential),
        Purpose::Vote => Target::Voter(body.votes.keys().nth(position)?.clone()),
        Purpose::Proposal => Target::Proposal(position),
    })
}

/// The ledger refuses a datum that nothing in the transaction has the hash of.
fn datums_for(draft: &Draft, outline: &Outline, funds: &Funds) -> Result<Vec<Vec<u8>>> {
    let named = |reference| funds.named.get(reference);
    let at_scripts = outline
        .inputs
        .iter()
        .filter_map(named)
        .filter(|output| output.address().payment().is_some_and(|payment| payment.script().is_some()));
    let outputs: Vec<&Output> =
        at_scripts.chain(outline.reference_inputs.iter().filter_map(named)).chain(&outline.outputs).collect();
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
