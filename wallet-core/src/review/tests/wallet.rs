//! An account, and the evidence that would be gathered on it.

use std::collections::{BTreeMap, BTreeSet};

use super::draft::{ADA, Draft, FEE, field, hash, output, spending, witness};
use crate::account::{Resolved, fixtures};
use crate::chain::StakeAccount;
use crate::keys::{KeyId, Role};
use crate::ledger::{
    Address, Budget, Credential, Hash, Network, Output, OutputRef, Parameters, Price, ScriptKind, Utxo, Value,
};
use crate::review::evidence::{Context, ScriptEvidence, TxEvidence};
use crate::review::{Evidence, Review, Severity, WarningCode, review};
use crate::signing::Requirements;

pub const SLOT_NOW: u64 = 20_000;

pub struct Wallet {
    pub context: Context,
    /// Every output that can be found, ours or not.
    pub known: Resolved,
    pub home: Address,
    /// All that it holds at first: 100 ADA.
    pub coin: Utxo,
}

pub fn shop() -> Address {
    Address::new(0, stranger(), None)
}

pub fn stranger() -> Credential {
    Credential::Key(hash(0x51))
}

impl Wallet {
    pub fn new() -> Self {
        let keyring = fixtures::keyring();
        let home = keyring.main_address();
        let coin = fixtures::coin(1, &home, 100 * ADA);
        let context = Context {
            balance: coin.output.value().clone(),
            stakes: vec![StakeAccount::unseen(Address::reward(0, keyring.main_stake().unwrap()))],
            addresses: vec![home.clone()],
            parameters: parameters(),
            network: Some(Network::PREVIEW),
            slot_now: Some(SLOT_NOW),
            can_verify: true,
            offline_for_ms: None,
            payees: Default::default(),
            people: Default::default(),
            tokens: Default::default(),
            native_scripts: BTreeSet::new(),
            doubted: Vec::new(),
            scripts_needing_datums: BTreeSet::new(),
            keyring,
        };
        let known = Resolved { outputs: [(coin.reference, coin.output.clone())].into(), ..Resolved::default() };
        Self { context, known, home, coin }
    }

    pub fn key(&self, role: Role, index: u32) -> Credential {
        Credential::Key(self.context.keyring.hash(KeyId { role, index }).unwrap())
    }

    pub fn stake(&self) -> Credential {
        self.key(Role::Stake, 0)
    }

    pub fn reward_address(&self) -> Address {
        Address::reward(0, self.stake())
    }

    pub fn fund(&mut self, address: &Address, lovelace: u64) -> Utxo {
        self.put_on_chain(output(address, lovelace, &[]))
    }

    pub fn fund_home(&mut self, lovelace: u64) -> Utxo {
        self.fund(&self.home.clone(), lovelace)
    }

    pub fn put_on_chain(&mut self, output: Output) -> Utxo {
        let reference = OutputRef { transaction: Hash::new([self.known.outputs.len() as u8 + 1; 32]), index: 0 };
        if self.context.is_ours(&output) {
            self.context.balance += output.value();
        }
        self.known.outputs.insert(reference, output.clone());
        Utxo { reference, output }
    }

    /// Spends the first coin, and pays only the fee.
    pub fn to_self(&self) -> Draft {
        spending(&[&self.coin]).pay(&self.home, 100 * ADA - FEE)
    }

    /// From the first coin, with the change last.
    pub fn payment(&self, to: &Address, lovelace: u64) -> Draft {
        spending(&[&self.coin]).pay(to, lovelace).pay(&self.home, 100 * ADA - lovelace - FEE)
    }

    /// With the hash of its redeemers and datums in its body.
    pub fn sealed(&self, draft: Draft, language: ScriptKind) -> Draft {
        let (redeemers, datums) = (draft.witness_bytes(witness::REDEEMERS), draft.witness_bytes(witness::DATUMS));
        let hash = self.context.parameters.script_data_hash(redeemers, datums, &[language].into()).unwrap();
        draft.with(field::SCRIPT_DATA_HASH, hash)
    }

    /// Before any script is run. A transaction may spend the outputs of those before it.
    pub fn evidence(&self, batch: &[&Draft]) -> Evidence {
        let mut known = self.known.outputs.clone();
        let mut transactions = Vec::new();
        for tx in batch.iter().map(|draft| draft.finish()) {
            let body = tx.body();
            let used = body.inputs.iter().chain(&body.collateral).chain(&body.reference_inputs);
            let outputs: BTreeMap<_, _> = used.filter_map(|input| Some((*input, known.get(input)?.clone()))).collect();
            let useful = Requirements::of(&tx, &outputs).unwrap().useful_keys();
            let keys: BTreeSet<_> = useful.keys().filter_map(|hash| self.context.keyring.find(hash)).collect();
            known.extend(tx.produced().into_iter().map(|utxo| (utxo.reference, utxo.output)));
            let inputs = Resolved { outputs, unverified: self.known.unverified.clone() };
            transactions.push(TxEvidence {
                tx,
                inputs,
                keys: keys.into_iter().collect(),
                scripts: None,
                may_be_sent: false,
            });
        }
        let mut evidence = Evidence { context: self.context.clone(), transactions, own_action: None };
        evidence.know_tokens(self.context.tokens.clone());
        evidence
    }

    pub fn review(&self, draft: &Draft) -> Review {
        self.review_batch(&[draft]).remove(0)
    }

    pub fn review_batch(&self, batch: &[&Draft]) -> Vec<Review> {
        review(&self.evidence(batch))
    }

    pub fn review_after(&self, draft: &Draft, scripts: ScriptEvidence) -> Review {
        let mut evidence = self.evidence(&[draft]);
        evidence.transactions[0].scripts = Some(scripts);
        review(&evidence).remove(0)
    }

    #[track_caller]
    pub fn raises(&self, draft: &Draft, code: WarningCode, severity: Severity, message: &str) -> Review {
        let review = self.review(draft);
        assert_only(&review, code, severity, message);
        review
    }

    #[track_caller]
    pub fn is_quiet(&self, draft: &Draft) -> Review {
        let review = self.review(draft);
        assert_eq!(review.warnings, []);
        review
    }
}

#[track_caller]
pub fn assert_only(review: &Review, code: WarningCode, severity: Severity, message: &str) {
    let raised: Vec<_> = review.warnings.iter().map(|each| (each.code, each.severity, each.message.as_str())).collect();
    assert_eq!(raised, [(code, severity, message)]);
}

/// Those of the first warning, each after its label.
pub fn addresses_in(review: &Review) -> Vec<String> {
    review.warnings[0].addresses.iter().map(|each| format!("{}: {}", each.label, each.address)).collect()
}

pub fn codes(review: &Review) -> Vec<WarningCode> {
    review.warnings.iter().map(|warning| warning.code).collect()
}

pub fn last_output(draft: &Draft) -> Utxo {
    draft.finish().produced().pop().unwrap()
}

pub fn loss(lovelace: u64) -> Value {
    Value::from_lovelace(-i128::from(lovelace))
}

fn parameters() -> Parameters {
    Parameters {
        fee_per_byte: 44,
        fee_fixed: 155_381,
        stake_deposit: 2 * ADA,
        pool_deposit: 500 * ADA,
        memory_price: Price::from_decimal(0.0577),
        step_price: Price::from_decimal(0.000_072_1),
        reference_script_price: Some(Price::from_decimal(15.0)),
        max_budget: Budget { memory: 16_500_000, steps: 10_000_000_000 },
        collateral_percent: 150,
        cost_models: ScriptKind::PLUTUS.into_iter().map(|language| (language, vec![language as i64, 2, 3])).collect(),
        ..Parameters::default()
    }
}

/// What a sentence calls a token that was not looked up.
pub fn unverified(asset: &crate::ledger::AssetId, name: &str) -> String {
    let fingerprint = asset.fingerprint();
    format!("“{name}” (unverified, {}…{})", &fingerprint[..12], &fingerprint[38..])
}
