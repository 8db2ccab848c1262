//! A transaction's whole way: read, shown, planned, reviewed and signed.

use std::rc::Rc;

use async_trait::async_trait;
use futures_executor::block_on;
use wallet_core::account::{Account, AccountSetup};
use wallet_core::approval::{PlanFor, Signable, TxToSign};
use wallet_core::chain::{Backend, ChainError, SubmitError};
use wallet_core::keys::{KeyId, Role};
use wallet_core::ledger::{
    Address, Network, Output, OutputRef, Parameters, Transaction, Utxo, Value, json, outputs_of,
};
use wallet_core::signing::{CardanoSigner, WitnessOutput};

use crate::host::{KEY, KEYRING, SkippingClock};

pub fn check(input: &[u8]) {
    let outputs = outputs_of(input);
    let Ok(tx) = Transaction::from_bytes(input.to_vec()) else { return };
    assert_eq!(tx.as_bytes(), input);
    if let Ok((id, _)) = outputs {
        assert_eq!(id, tx.id());
    }
    let _ = json::transaction(&tx);
    check_signing(&tx);
    block_on(review(tx));
}

/// Adding a signature changes nothing that was signed.
fn check_signing(tx: &Transaction) {
    let signer = KEY.account_signer(KeyId { role: Role::External, index: 0 });
    let Ok(signed) = CardanoSigner::sign_tx(tx, &[&signer], WitnessOutput::WholeTransaction) else { return };
    let signed = Transaction::from_bytes(signed).unwrap();
    assert_eq!((signed.body_bytes(), signed.auxiliary_bytes()), (tx.body_bytes(), tx.auxiliary_bytes()));
    assert_eq!(signed.is_valid(), tx.is_valid());
    assert!(signed.witnesses().keys.contains(&signer.sign(tx.id().as_ref())));
}

async fn review(tx: Transaction) {
    let keyring = KEYRING.with(Clone::clone);
    let own = Output::new(keyring.main_address(), Value::from_lovelace(u64::MAX), None, None);
    let outputs = tx.produced().into_iter().map(|utxo| utxo.output).chain([own]).collect();
    let account = Account::new(AccountSetup {
        keyring,
        expected_network: Some(Network::PREVIEW),
        backend: Rc::new(Mirror { outputs }),
        clock: Rc::new(SkippingClock::default()),
        store: None,
        saves_quota: false,
        parent: None,
    });
    let signable = Signable::Transaction(Box::new(TxToSign { tx, partial_sign: true }));
    if let Ok(plan) = signable.plan(&account, PlanFor::Review).await
        && let Ok(evidence) = signable.gather_evidence(&account, &plan).await
    {
        wallet_core::review::review(&evidence);
    }
}

/// Resolves inputs to the transaction's own outputs, or to one of the wallet's, so that the fuzzer shapes both sides.
struct Mirror {
    outputs: Vec<Output>,
}

#[async_trait(?Send)]
impl Backend for Mirror {
    async fn address_utxos(&self, _: &Address) -> Result<Vec<Utxo>, ChainError> {
        Ok(Vec::new())
    }

    async fn resolve(&self, references: &[OutputRef]) -> Result<Vec<Utxo>, ChainError> {
        let pick = |reference: &OutputRef| self.outputs[reference.index as usize % self.outputs.len()].clone();
        Ok(references.iter().map(|reference| Utxo { reference: *reference, output: pick(reference) }).collect())
    }

    async fn parameters(&self) -> Result<Parameters, ChainError> {
        Ok(Parameters {
            fee_per_byte: 44,
            fee_fixed: 155_381,
            lovelace_per_output_byte: 4310,
            stake_deposit: 2_000_000,
            pool_deposit: 500_000_000,
            collateral_percent: 150,
            ..Parameters::default()
        })
    }

    async fn submit(&self, _: &Transaction) -> Result<(), SubmitError> {
        panic!("A review submits nothing.")
    }
}
