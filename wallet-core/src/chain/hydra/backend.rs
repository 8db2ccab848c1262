//! A head in a backend's place.

use async_trait::async_trait;

use super::handover::Kind;
use super::node::Hydra;
use crate::chain::{Backend, ChainError, SubmitError};
use crate::ledger::{Address, OutputRef, Parameters, Transaction, Utxo};

type Result<T> = std::result::Result<T, ChainError>;

#[async_trait(?Send)]
impl Backend for Hydra {
    async fn address_utxos(&self, address: &Address) -> Result<Vec<Utxo>> {
        let mut utxos = self.utxos().await?;
        utxos.retain(|utxo| utxo.output.address() == address);
        Ok(utxos)
    }

    async fn resolve(&self, _: &[OutputRef]) -> Result<Vec<Utxo>> {
        self.utxos().await
    }

    async fn parameters(&self) -> Result<Parameters> {
        self.client.parameters("/protocol-parameters").await
    }

    /// Ends once a confirmed snapshot holds the transaction.
    async fn submit(&self, tx: &Transaction) -> std::result::Result<(), SubmitError> {
        self.hand_over(Kind::Transaction, tx).await
    }

    fn head(&self) -> Option<&Hydra> {
        Some(self)
    }
}
