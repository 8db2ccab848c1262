//! Signing with the keys that the caller names, whether they are ours or the caller's own.

use std::rc::Rc;

use js_sys::Promise;
use wallet_core::approval::SignError;
use wallet_core::cip30::{Fault, parse_tx_to_sign};
use wallet_core::keys::{PublicKey, Signer};
use wallet_core::ledger::cbor::Item;
use wallet_core::ledger::{KeyWitness, Witnesses, decode_hex, encode_hex, hex_array};
use wallet_core::signing::{CardanoSigner, DataToSign, MessageSigner, WitnessOutput, read_payload};
use wallet_core::web::{describe, to_js};
use wasm_bindgen::prelude::*;

use crate::boundary::{Result, bad, eager_promise, invalid};
use crate::keys::KeySigner;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "{ sign(hex: string): Promise<unknown> }")]
    pub type OutsideSigner;

    #[wasm_bindgen(method, catch)]
    async fn sign(this: &OutsideSigner, hex: &str) -> std::result::Result<JsValue, JsValue>;
}

#[derive(Clone)]
pub enum AnySigner {
    Own(Rc<Signer>),
    Outside(PublicKey, Rc<OutsideSigner>),
}

impl AnySigner {
    pub fn public_key(&self) -> PublicKey {
        match self {
            Self::Own(signer) => signer.public_key(),
            Self::Outside(key, _) => *key,
        }
    }

    /// What an outside signer returns is verified, so that a wrong signature is never passed on.
    pub async fn sign(&self, message: &[u8]) -> std::result::Result<KeyWitness, SignError> {
        let (key, signer) = match self {
            Self::Own(signer) => return Ok(signer.sign(message)),
            Self::Outside(key, signer) => (key, signer),
        };
        let failed = |cause: String| SignError::NoProof(format!("The signer failed: {cause}"));
        let returned = signer.sign(&encode_hex(message)).await.map_err(|thrown| failed(describe(&thrown)))?;
        let witness = returned
            .as_string()
            .and_then(|hex| hex_array(&hex).ok())
            .map(|signature| KeyWitness { public_key: key.0, signature });
        witness
            .filter(|witness| witness.signs(message))
            .ok_or_else(|| failed("its signature does not verify with its public key.".into()))
    }
}

/// A list that is filled, and then handed to one call.
#[wasm_bindgen]
#[derive(Default)]
pub struct Signers(pub(crate) Vec<AnySigner>);

#[wasm_bindgen]
impl Signers {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    #[wasm_bindgen(js_name = addOwn)]
    pub fn add_own(&mut self, signer: &KeySigner) {
        self.0.push(AnySigner::Own(signer.0.clone()));
    }

    #[wasm_bindgen(js_name = addOutside)]
    pub fn add_outside(&mut self, public_key: &str, signer: OutsideSigner) -> Result<()> {
        self.0.push(AnySigner::Outside(
            PublicKey(hex_array(public_key).map_err(bad("public key of a signer"))?),
            signer.into(),
        ));
        Ok(())
    }

    #[wasm_bindgen(js_name = signTx)]
    pub fn sign_tx(self, tx: Vec<u8>, whole: bool) -> Promise {
        eager_promise(async move {
            let tx = parse_tx_to_sign(str::from_utf8(&tx).map_err(invalid)?, false)?.tx;
            let mut witnesses = Vec::new();
            for signer in &self.0 {
                witnesses.push(signer.sign(tx.id().as_ref()).await?);
            }
            Ok(encode_hex(CardanoSigner::assemble(&tx, &witnesses, output_for(whole)).map_err(bad("transaction"))?)
                .into())
        })
    }

    #[wasm_bindgen(js_name = signData)]
    pub fn sign_data(self, payload: String, address: String) -> Promise {
        eager_promise(async move {
            let header = MessageSigner::parse(&address).map_err(bad("address"))?.header();
            let data = DataToSign::new(&header, read_payload(&payload).map_err(bad("payload"))?);
            let signer = self.0.first().ok_or_else(|| Fault::InvalidRequest.because("A signer is needed."))?;
            let witness = signer.sign(&data.bytes()).await?;
            Ok(to_js(&data.finish(&witness).map_err(bad("payload"))?))
        })
    }
}

pub fn output_for(whole: bool) -> WitnessOutput {
    if whole { WitnessOutput::WholeTransaction } else { WitnessOutput::NewWitnesses }
}

/// Splices the signatures of a witness set into a transaction.
#[wasm_bindgen(js_name = addWitnesses)]
pub fn add_witnesses(tx: &str, witness_set: &str) -> Result<String> {
    let witnesses =
        decode_hex(witness_set).and_then(|bytes| Witnesses::read(Item::parse(&bytes)?)).map_err(bad("witness set"))?;
    let signed =
        CardanoSigner::assemble(&parse_tx_to_sign(tx, false)?.tx, &witnesses.keys, WitnessOutput::WholeTransaction);
    signed.map(encode_hex).map_err(bad("transaction"))
}
