//! A payer with outputs in memory, whose every transaction is held to the ledger's rules.

use std::rc::Rc;

use async_trait::async_trait;
use futures_executor::block_on;

use super::ledger_rules;
use crate::builder::{
    Balanced, BuildError, CoinSelector, Draft, Hooks, NamedOutput, OutsideEvaluator, Payment, RedeemerSource,
    ScriptPurpose, Source, complete,
};
use crate::chain::{Backend, ChainError, SubmitError};
use crate::host::Evaluator;
use crate::ledger::{
    Address, AssetId, Budget, Credential, Datum, Hash, Output, OutputRef, Parameters, Price, Purpose, Script,
    ScriptKind, Transaction, Utxo, Value,
};

pub const ADA: i128 = 1_000_000;
pub const MAX_QUANTITY: i128 = i64::MAX as i128;
/// docs/builder.md promises this.
pub const FEE_TOLERANCE: u64 = 250;

/// Mainnet's.
pub fn parameters() -> Parameters {
    Parameters {
        fee_per_byte: 44,
        fee_fixed: 155_381,
        max_transaction_bytes: 16_384,
        max_value_bytes: 5000,
        lovelace_per_output_byte: 4310,
        stake_deposit: 2_000_000,
        memory_price: Price::from_decimal(0.0577),
        step_price: Price::from_decimal(0.000_072_1),
        reference_script_price: Some(Price::from_decimal(15.0)),
        max_budget: Budget { memory: 14_000_000, steps: 10_000_000_000 },
        collateral_percent: 150,
        max_collateral_inputs: 3,
        cost_models: [(ScriptKind::PlutusV3, vec![1, 2, 3])].into(),
        ..Parameters::default()
    }
}

pub fn key(seed: u8) -> Credential {
    Credential::Key(Hash::new([seed; 28]))
}

pub fn home() -> Address {
    Address::new(0, key(1), Some(key(2)))
}

pub fn stranger() -> Address {
    Address::new(0, key(9), None)
}

pub fn token(policy: u8, name: u32) -> AssetId {
    AssetId::new(Hash::new([policy; 28]), &name.to_be_bytes().repeat(8)).unwrap()
}

pub fn value(lovelace: i128, tokens: &[(AssetId, i128)]) -> Value {
    let mut value = Value::from_lovelace(lovelace);
    for (asset, quantity) in tokens {
        value.add_asset(*asset, *quantity);
    }
    value
}

/// One each of so many tokens of a policy, with names of 32 bytes.
pub fn collection(policy: u8, count: u32) -> Vec<(AssetId, i128)> {
    (0..count).map(|name| (token(policy, name), 1)).collect()
}

pub fn plain(lovelace: i128, tokens: &[(AssetId, i128)]) -> Output {
    Output::new(home(), value(lovelace, tokens), None, None)
}

pub fn with_datum(lovelace: i128, tokens: &[(AssetId, i128)]) -> Output {
    Output::new(home(), value(lovelace, tokens), Some(Datum::Inline(vec![1])), None)
}

pub fn with_script(lovelace: i128, script_bytes: usize) -> Output {
    let script = Script { kind: ScriptKind::PlutusV3, bytes: vec![1; script_bytes] };
    Output::new(home(), Value::from_lovelace(lovelace), None, Some(script))
}

/// With 0 lovelace, the output gets its minimum.
pub fn pay(lovelace: i128, tokens: &[(AssetId, i128)]) -> Draft {
    let value = value(lovelace, tokens);
    let payment = Payment { address: stranger(), value, names_lovelace: lovelace > 0, datum: None, script: None };
    Draft { payments: vec![payment], ..Draft::default() }
}

pub fn send_everything() -> Draft {
    Draft { change_address: Some(stranger()), spends_everything: true, ..Draft::default() }
}

/// Mints a token under a Plutus policy, and so needs collateral.
pub fn mint() -> Draft {
    let script = Script { kind: ScriptKind::PlutusV3, bytes: vec![0x41, 0] };
    Draft {
        mint: value(0, &[(AssetId::new(script.hash(), b"").unwrap(), 1)]),
        redeemers: vec![(ScriptPurpose::Policy(script.hash()), RedeemerSource::Fixed(vec![0]))],
        scripts: vec![script],
        ..Draft::default()
    }
}

/// The positions of these outputs among the wallet's.
pub fn positions(references: &[OutputRef]) -> Vec<u64> {
    references.iter().map(|reference| reference.index).collect()
}

pub struct Wallet {
    pub utxos: Vec<Utxo>,
    pub parameters: Parameters,
    pub selector: Option<Rc<dyn CoinSelector>>,
    /// What each script is said to use.
    pub script_memory: u64,
}

#[derive(Debug)]
pub struct Built {
    pub tx: Transaction,
    /// By how much the fee passes the ledger's minimum.
    pub excess: u64,
}

impl Wallet {
    pub fn holding(outputs: impl IntoIterator<Item = Output>) -> Self {
        let utxo = |(index, output)| Utxo { reference: OutputRef { transaction: Hash::new([7; 32]), index }, output };
        let utxos = (0..).zip(outputs).map(utxo).collect();
        Self { utxos, parameters: parameters(), selector: None, script_memory: 10_000 }
    }

    pub fn of_ada(amounts: &[i128]) -> Self {
        Self::holding(amounts.iter().map(|lovelace| plain(*lovelace, &[])))
    }

    pub fn named(&self, positions: impl IntoIterator<Item = usize>) -> Vec<NamedOutput> {
        let named = |Utxo { reference, output }| NamedOutput { reference, output: Some(output) };
        positions.into_iter().map(|position| named(self.utxos[position].clone())).collect()
    }

    pub fn try_build(&self, draft: Draft) -> Result<Built, BuildError> {
        block_on(self.try_complete(draft))
    }

    pub async fn try_complete(&self, mut draft: Draft) -> Result<Built, BuildError> {
        draft.change_address.get_or_insert_with(home);
        draft.select_from.get_or_insert_with(|| self.named(0..self.utxos.len()));
        let host = Rc::new(Host { parameters: self.parameters.clone(), script_memory: self.script_memory });
        let source = Source::Backend { backend: host.clone(), network_id: 0, network: None };
        let hooks = Hooks { evaluator: host.clone(), outside_evaluator: Some(host), selector: self.selector.clone() };
        let tx = complete(draft, &source, &hooks).await?;
        let utxos = self.utxos.iter().map(|utxo| (utxo.reference, utxo.output.clone())).collect();
        Ok(Built { excess: ledger_rules::check(&tx, &utxos, &self.parameters), tx })
    }

    /// For a transaction whose fee must be tight.
    #[track_caller]
    pub fn build(&self, draft: Draft) -> Transaction {
        let Built { tx, excess } = self.try_build(draft).unwrap();
        assert!(excess <= FEE_TOLERANCE, "the fee is {excess} over the minimum");
        tx
    }

    #[track_caller]
    pub fn inputs_for(&self, draft: Draft) -> Vec<u64> {
        positions(&self.build(draft).body().inputs)
    }

    #[track_caller]
    pub fn assert_refuses(&self, draft: Draft, phrases: &[&str]) {
        let message = self.try_build(draft).unwrap_err().to_string();
        assert!(phrases.iter().all(|phrase| message.contains(phrase)), "{message}");
    }
}

struct Host {
    parameters: Parameters,
    script_memory: u64,
}

#[async_trait(?Send)]
impl Backend for Host {
    async fn address_utxos(&self, _: &Address) -> Result<Vec<Utxo>, ChainError> {
        panic!("The draft lists the outputs.")
    }

    async fn resolve(&self, _: &[OutputRef]) -> Result<Vec<Utxo>, ChainError> {
        Ok(Vec::new())
    }

    async fn parameters(&self) -> Result<Parameters, ChainError> {
        Ok(self.parameters.clone())
    }

    async fn submit(&self, _: &Transaction) -> Result<(), SubmitError> {
        panic!("Building submits nothing.")
    }
}

#[async_trait(?Send)]
impl Evaluator for Host {
    async fn ask(&self, _: &str) -> Result<String, String> {
        panic!("The outside evaluator takes its place.")
    }
}

#[async_trait(?Send)]
impl OutsideEvaluator for Host {
    async fn budgets(&self, balanced: &Balanced) -> Result<Vec<(Purpose, u64, Budget)>, BuildError> {
        let budget = Budget { memory: self.script_memory, steps: 300 * self.script_memory };
        Ok(balanced.tx.witnesses().redeemers.iter().map(|each| (each.purpose, each.index, budget)).collect())
    }
}
