//! Signing in two steps: a plan made from public keys, and then, after the user's yes, the signatures.

mod plan;

use async_trait::async_trait;

pub use self::plan::{Plan, Sequel};
use super::{Cip30Error, Fault, Reply};
use crate::account::Account;
use crate::host::Evaluator;
use crate::keys::{Bip32Key, KeyId, Role};
use crate::ledger::{KeyWitness, LedgerError, Transaction, encode_hex};
use crate::review::{Evidence, Review, ToReview, review};
use crate::signing::{CardanoSigner, DataToSign, MessageSigner, WitnessOutput, read_payload};

type Result<T> = std::result::Result<T, Cip30Error>;

/// Holds an account's private keys, here or far away.
#[async_trait(?Send)]
pub trait KeySource {
    async fn sign(&self, key: KeyId, message: &[u8]) -> Result<KeyWitness>;
}

#[async_trait(?Send)]
impl KeySource for Bip32Key {
    async fn sign(&self, key: KeyId, message: &[u8]) -> Result<KeyWitness> {
        Ok(self.account_signer(key).sign(message))
    }
}

pub struct TxToSign {
    pub tx: Transaction,
    pub partial_sign: bool,
}

impl TxToSign {
    pub fn parse(hex: &str, partial_sign: bool) -> Result<Self> {
        let tx = Transaction::from_hex(hex).map_err(|cause| match cause.root_cause() {
            deprecated @ LedgerError::DeprecatedCertificate(_) => {
                Fault::DeprecatedCertificate.because(format!("The {deprecated}."))
            }
            _ => Cip30Error::invalid("transaction", cause),
        })?;
        Ok(Self { tx, partial_sign })
    }
}

pub enum SignRequest {
    Transaction(Box<TxToSign>),
    Batch(Vec<TxToSign>),
    Message { signer: MessageSigner, payload: Vec<u8> },
}

impl SignRequest {
    pub fn message(signer: &str, payload_hex: &str) -> Result<Self> {
        Ok(Self::Message {
            signer: MessageSigner::parse(signer).map_err(|cause| Cip30Error::invalid("address", cause))?,
            payload: read_payload(payload_hex).map_err(|cause| Cip30Error::invalid("payload", cause))?,
        })
    }

    pub fn transactions(&self) -> &[TxToSign] {
        match self {
            Self::Transaction(tx) => std::slice::from_ref(tx),
            Self::Batch(batch) => batch,
            Self::Message { .. } => &[],
        }
    }

    pub fn fault_if_declined(&self) -> Fault {
        if matches!(self, Self::Message { .. }) { Fault::MessageDeclined } else { Fault::TransactionDeclined }
    }

    /// Reviews the transactions on the very inputs from which the plan was made.
    pub async fn review(
        &self,
        account: &Account,
        plan: &Plan,
        evaluator: Option<&dyn Evaluator>,
    ) -> Result<Vec<Review>> {
        let members = self.transactions().iter().zip(&plan.inputs).zip(&plan.keys);
        let batch = members.map(|((each, inputs), keys)| ToReview { tx: &each.tx, inputs: inputs.clone(), keys });
        let mut evidence = Evidence::gather(account, batch.collect(), plan.is_offline).await?;
        if let Some(evaluator) = evaluator {
            evidence.run_scripts(evaluator).await;
        }
        Ok(review(&evidence))
    }

    /// Signs with exactly the keys of a plan: one list for each transaction, or one for the message.
    pub async fn sign(
        &self,
        account: &Account,
        keys: &[Vec<KeyId>],
        source: &dyn KeySource,
        output: WitnessOutput,
    ) -> Result<Reply> {
        let mismatch = || Fault::Internal.because("The plan does not fit the request.");
        let unwritable = |error: LedgerError| Fault::Internal.because(error);
        if let Self::Message { signer, payload } = self {
            let key = keys.first().and_then(|keys| keys.first()).ok_or_else(mismatch)?;
            let data = DataToSign::new(&signer.header(), payload.clone());
            let witness = sign_with(account, source, *key, &data.bytes()).await?;
            return data.finish(&witness).map(Reply::Signature).map_err(unwritable);
        }

        if keys.len() != self.transactions().len() {
            return Err(mismatch());
        }
        // The parent chain may have changed while the user read the review.
        self.check_stays_in_head(account).await?;
        let mut results = Vec::new();
        for (TxToSign { tx, .. }, keys) in self.transactions().iter().zip(keys) {
            let mut witnesses = Vec::new();
            for key in keys {
                witnesses.push(sign_with(account, source, *key, tx.id().as_ref()).await?);
            }
            results.push(encode_hex(CardanoSigner::assemble(tx, &witnesses, output).map_err(unwritable)?));
        }
        account.remember_signed(self.transactions().iter().map(|each| each.tx.clone())).await;
        for (each, keys) in self.transactions().iter().zip(keys) {
            if keys.iter().any(|key| Role::PAYMENT.contains(&key.role)) {
                account.remember_payees(&each.tx).await;
            }
        }
        Ok(if matches!(self, Self::Batch(_)) { Reply::List(results) } else { Reply::Text(results.concat()) })
    }
}

/// Makes sure that the key that signed is the one that the plan, and so the user, had in mind.
async fn sign_with(account: &Account, source: &dyn KeySource, key: KeyId, message: &[u8]) -> Result<KeyWitness> {
    if account.keyring().public_key(key).is_none() {
        account.discover_keys().await?;
    }
    let witness = source.sign(key, message).await?;
    if account.keyring().public_key(key).is_none_or(|expected| expected.0 != witness.public_key) {
        return Err(Fault::ProofGeneration.because(format!("The {key} does not belong to this account.")));
    }
    Ok(witness)
}
