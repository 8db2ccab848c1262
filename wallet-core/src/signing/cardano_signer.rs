use super::{DataSignature, DataToSign};
use crate::keys::Signer;
use crate::ledger::{KeyWitness, LedgerError, Transaction};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WitnessOutput {
    /// A witness set of the new signatures alone, as CIP-30 returns.
    NewWitnesses,
    WholeTransaction,
}

/// Signs with the keys that it is given, and asks no questions.
pub struct CardanoSigner;

impl CardanoSigner {
    pub fn sign_tx(tx: &Transaction, signers: &[&Signer], output: WitnessOutput) -> Result<Vec<u8>, LedgerError> {
        let witnesses: Vec<_> = signers.iter().map(|signer| signer.sign(tx.id().as_ref())).collect();
        Self::assemble(tx, &witnesses, output)
    }

    /// Packs signatures of the transaction's id: one for each key, and none that it carries already.
    pub fn assemble(tx: &Transaction, witnesses: &[KeyWitness], output: WitnessOutput) -> Result<Vec<u8>, LedgerError> {
        let mut new: Vec<KeyWitness> = Vec::new();
        for witness in witnesses {
            if !tx.witnesses().keys.contains(witness) && new.iter().all(|other| other.public_key != witness.public_key)
            {
                new.push(*witness);
            }
        }
        match output {
            WitnessOutput::NewWitnesses => Ok(KeyWitness::write_set(&new, tx.body().tags_sets)),
            WitnessOutput::WholeTransaction => tx.with_witnesses(&new),
        }
    }

    pub fn sign_data(data: DataToSign, signer: &Signer) -> Result<DataSignature, LedgerError> {
        let witness = signer.sign(&data.bytes());
        data.finish(&witness)
    }
}
