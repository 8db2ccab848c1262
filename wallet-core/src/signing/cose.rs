//! Message signatures (CIP-8), in the form that CIP-30 asks for.

use coset::cbor::Value;
use coset::{CborSerializable, CoseKeyBuilder, CoseSign1, CoseSign1Builder, HeaderBuilder, iana};
use serde::Serialize;

use crate::ledger::{KeyWitness, LedgerError, encode_hex};

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct DataSignature {
    /// COSE_Sign1, as CBOR hex.
    pub signature: String,
    /// COSE_Key, as CBOR hex.
    pub key: String,
}

/// A COSE_Sign1 that lacks only its signature.
pub struct DataToSign(CoseSign1);

impl DataToSign {
    pub fn new(address: &[u8], payload: Vec<u8>) -> Self {
        let protected = HeaderBuilder::new()
            .algorithm(iana::Algorithm::EdDSA)
            .text_value("address".into(), Value::Bytes(address.to_vec()));
        let unprotected = HeaderBuilder::new().text_value("hashed".into(), Value::Bool(false));
        Self(
            CoseSign1Builder::new()
                .protected(protected.build())
                .unprotected(unprotected.build())
                .payload(payload)
                .build(),
        )
    }

    /// What the key signs. It starts with "Signature1", so it can never pass for a transaction's id.
    pub fn bytes(&self) -> Vec<u8> {
        self.0.tbs_data(&[])
    }

    pub fn finish(mut self, witness: &KeyWitness) -> Result<DataSignature, LedgerError> {
        self.0.signature = witness.signature.to_vec();
        let key = CoseKeyBuilder::new_okp_key()
            .algorithm(iana::Algorithm::EdDSA)
            .param(iana::OkpKeyParameter::Crv as i64, Value::from(iana::EllipticCurve::Ed25519 as i64))
            .param(iana::OkpKeyParameter::X as i64, Value::Bytes(witness.public_key.to_vec()))
            .build();
        let to_hex = |encoded: coset::Result<Vec<u8>>| encoded.map(encode_hex).map_err(|_| LedgerError::NotCbor);
        Ok(DataSignature { signature: to_hex(self.0.to_vec())?, key: to_hex(key.to_vec())? })
    }
}
