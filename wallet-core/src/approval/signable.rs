//! What is to be signed, on what terms, and what comes of it.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::error::SignError;
use crate::keys::KeyId;
use crate::ledger::cbor::Writer;
use crate::ledger::{Hash, KeyHash, KeyWitness, LedgerError, Transaction, Utxo, hash_256};
use crate::signing::{CardanoSigner, DataSignature, DataToSign, MessageSigner, WitnessOutput};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct TxToSign {
    pub tx: Transaction,
    /// The asker will take it with signatures still missing.
    pub partial_sign: bool,
}

/// Its items are its transactions, or its one message.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Signable {
    Transaction(Box<TxToSign>),
    Batch(Vec<TxToSign>),
    Message {
        signer: MessageSigner,
        #[serde(with = "const_hex")]
        payload: Vec<u8>,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct SigningKey {
    /// Its path below the account's key.
    pub id: KeyId,
    pub hash: KeyHash,
}

/// What the user was shown, beyond the bytes themselves. A yes signs on these terms and no others.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Terms {
    /// Of the bytes.
    pub digest: Hash<32>,
    /// One list for each item.
    pub keys: Vec<Vec<SigningKey>>,
    /// Of the inputs.
    pub inputs_digest: Hash<32>,
}

/// What a yes is given to. It can be megabytes long, so a request is stored with its [`Terms`] instead.
#[derive(Debug, Clone)]
pub struct Contents {
    pub signable: Rc<Signable>,
    /// The outputs that the transactions spend or pledge, as far as they were found.
    pub inputs: Rc<[Utxo]>,
}

impl Terms {
    pub fn new(digest: Hash<32>, keys: Vec<Vec<SigningKey>>, inputs: &[Utxo]) -> Self {
        Self { digest, keys, inputs_digest: digest_of(inputs) }
    }

    pub(super) fn cover(&self, contents: &Contents) -> bool {
        contents.signable.digest() == self.digest && digest_of(&contents.inputs) == self.inputs_digest
    }
}

fn digest_of(inputs: &[Utxo]) -> Hash<32> {
    hash_256(inputs.iter().map(Utxo::to_hex).collect::<String>().as_bytes())
}

/// Verified witnesses, one list for each item.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Signatures(pub(super) Vec<Vec<KeyWitness>>);

impl Signatures {
    pub fn of_item(&self, index: usize) -> &[KeyWitness] {
        self.0.get(index).map_or(&[], Vec::as_slice)
    }

    pub(super) fn has(&self, index: usize, key: &SigningKey) -> bool {
        self.of_item(index).iter().any(|witness| witness.key_hash() == key.hash)
    }
}

/// Signatures in the form that the asker takes.
#[derive(Debug)]
pub enum Signed {
    /// The CBOR of a witness set or a whole transaction, for each.
    Transactions(Vec<Vec<u8>>),
    Message(DataSignature),
}

impl Signable {
    pub fn transactions(&self) -> &[TxToSign] {
        match self {
            Self::Transaction(tx) => std::slice::from_ref(tx),
            Self::Batch(batch) => batch,
            Self::Message { .. } => &[],
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Message { payload, .. } => payload.len(),
            _ => self.transactions().iter().map(|each| each.tx.as_bytes().len()).sum(),
        }
    }

    /// Covers every byte and flag.
    pub fn digest(&self) -> Hash<32> {
        let mut writer = Writer::default();
        if let Self::Message { signer, payload } = self {
            writer.bool(matches!(signer, MessageSigner::DRep(_))).bytes(&signer.header()).bytes(payload);
        }
        for TxToSign { tx, partial_sign } in self.transactions() {
            writer.bytes(tx.as_bytes()).bool(*partial_sign);
        }
        hash_256(&writer.finish())
    }

    /// For each item, the bytes that a key signs: a transaction's id, or a message in its COSE envelope.
    pub fn bytes_to_sign(&self) -> Vec<Vec<u8>> {
        match self {
            Self::Message { signer, payload } => vec![DataToSign::new(&signer.header(), payload.clone()).bytes()],
            _ => self.transactions().iter().map(|each| each.tx.id().to_vec()).collect(),
        }
    }

    pub fn assemble(&self, signatures: &Signatures, output: WitnessOutput) -> Result<Signed, SignError> {
        let unwritable = |error: LedgerError| SignError::Failed(error.to_string());
        if let Self::Message { signer, payload } = self {
            let witness = signatures.of_item(0).first().ok_or(SignError::Failed("The message is unsigned.".into()))?;
            let data = DataToSign::new(&signer.header(), payload.clone());
            return data.finish(witness).map(Signed::Message).map_err(unwritable);
        }
        let items = self.transactions().iter().enumerate();
        let signed = items.map(|(index, each)| CardanoSigner::assemble(&each.tx, signatures.of_item(index), output));
        signed.collect::<Result<_, _>>().map(Signed::Transactions).map_err(unwritable)
    }
}
