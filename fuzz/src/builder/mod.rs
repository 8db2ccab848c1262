//! A wallet and a draft are read from the input. Whatever the builder makes of them must pass the ledger's rules.

mod reader;
mod steps;

use std::rc::Rc;

use async_trait::async_trait;
use futures_executor::block_on;
use wallet_core::builder::{Balanced, BuildError, Draft, Hooks, OutsideEvaluator, Source, complete};
use wallet_core::chain::{Backend, ChainError, SubmitError};
use wallet_core::host::Evaluator;
use wallet_core::ledger::{Address, Budget, OutputRef, Parameters, Purpose, Transaction, Utxo, Value};

use self::steps::Setting;
use crate::ledger_rules;

pub fn check(input: &[u8]) {
    let setting = Rc::new(Setting::read(input));
    let source = Source::Backend { backend: setting.clone(), network_id: 0, network: None };
    let hooks = Hooks { evaluator: setting.clone(), outside_evaluator: Some(setting.clone()), selector: None };
    let Setting { draft, utxos, parameters, .. } = &*setting;
    match block_on(complete(draft.clone(), &source, &hooks)) {
        Ok(tx) => {
            let tx = Transaction::from_hex(&wallet_core::ledger::encode_hex(tx.as_bytes())).unwrap();
            let utxos = utxos.iter().map(|utxo| (utxo.reference, utxo.output.clone())).collect();
            let excess = ledger_rules::check(&tx, &utxos, parameters);
            let has_change = check_outputs(&tx, draft);
            let asks_for_more = draft.minimum_fee > 0 || draft.fee_padding > 0 || draft.further_signers.is_some();
            assert!(
                asks_for_more || !has_change || excess <= parameters.fee_per_byte.saturating_mul(5),
                "{excess} over"
            );
        }
        Err(BuildError::Short(short)) => assert!(!short.is_zero() && short.losses().is_zero(), "short of {short:?}"),
        Err(_) => {}
    }
}

/// The payments come first, in their order and as asked, and all the rest is change. Says whether there is any.
fn check_outputs(tx: &Transaction, draft: &Draft) -> bool {
    let mut outputs = tx.body().outputs.iter();
    for payment in &draft.payments {
        let first = outputs.next().unwrap();
        assert_eq!((first.address(), first.datum()), (&payment.address, payment.datum.as_ref()));
        assert_eq!(first.script(), payment.script.as_ref());
        assert!(!payment.names_lovelace || first.value().lovelace == payment.value.lovelace);
        // A quantity that one output cannot hold goes on in the next.
        let mut owed: Value = payment.value.clone();
        owed -= first.value();
        while !owed.is_ada_only() {
            let next = outputs.next().unwrap();
            assert_eq!(next.address(), &payment.address);
            owed -= next.value();
        }
    }
    let change = outputs.as_slice();
    assert!(change.iter().all(|output| Some(output.address()) == draft.change_address.as_ref() && output.is_plain()));
    !change.is_empty()
}

#[async_trait(?Send)]
impl Backend for Setting {
    async fn address_utxos(&self, _: &Address) -> Result<Vec<Utxo>, ChainError> {
        panic!("The draft lists the outputs.")
    }

    async fn resolve(&self, _: &[OutputRef]) -> Result<Vec<Utxo>, ChainError> {
        Ok(self.utxos.clone())
    }

    async fn parameters(&self) -> Result<Parameters, ChainError> {
        Ok(self.parameters.clone())
    }

    async fn submit(&self, _: &Transaction) -> Result<(), SubmitError> {
        panic!("Building submits nothing.")
    }
}

#[async_trait(?Send)]
impl Evaluator for Setting {
    async fn ask(&self, _: &str) -> Result<String, String> {
        panic!("The outside evaluator takes its place.")
    }
}

#[async_trait(?Send)]
impl OutsideEvaluator for Setting {
    /// A script's cost depends on the fee, so that the rounds have something to settle.
    async fn budgets(&self, Balanced { tx, .. }: &Balanced) -> Result<Vec<(Purpose, u64, Budget)>, BuildError> {
        let budget = Budget { memory: self.script_memory, steps: tx.body().fee % 70_000 };
        Ok(tx.witnesses().redeemers.iter().map(|redeemer| (redeemer.purpose, redeemer.index, budget)).collect())
    }
}
