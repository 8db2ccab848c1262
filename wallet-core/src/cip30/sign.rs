//! The connector's side of a signature: reading what a dApp wants signed, and its reply.

use super::{Cip30Error, Fault, Reply};
use crate::approval::{Signable, Signatures, Signed, TxToSign};
use crate::ledger::{LedgerError, Transaction, encode_hex};
use crate::signing::{MessageSigner, WitnessOutput, read_payload};

type Result<T> = std::result::Result<T, Cip30Error>;

pub fn parse_tx_to_sign(hex: &str, partial_sign: bool) -> Result<TxToSign> {
    let tx = Transaction::from_hex(hex).map_err(|cause| match cause.root_cause() {
        deprecated @ LedgerError::DeprecatedCertificate(_) => {
            Fault::DeprecatedCertificate.because(format!("The {deprecated}."))
        }
        _ => Cip30Error::invalid("transaction", cause),
    })?;
    Ok(TxToSign { tx, partial_sign })
}

pub fn parse_message(signer: &str, payload_hex: &str) -> Result<Signable> {
    Ok(Signable::Message {
        signer: MessageSigner::parse(signer).map_err(|cause| Cip30Error::invalid("address", cause))?,
        payload: read_payload(payload_hex).map_err(|cause| Cip30Error::invalid("payload", cause))?,
    })
}

pub fn signed_reply(signable: &Signable, signatures: &Signatures, output: WitnessOutput) -> Result<Reply> {
    Ok(match (signable.assemble(signatures, output)?, signable) {
        (Signed::Message(signature), _) => Reply::Signature(signature),
        (Signed::Transactions(all), Signable::Batch(_)) => Reply::List(all.iter().map(encode_hex).collect()),
        (Signed::Transactions(one), _) => Reply::Text(encode_hex(one.concat())),
    })
}
