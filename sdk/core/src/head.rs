//! A Hydra head: what its HTTP API tells, and the checked draft of a deposit.

use std::rc::Rc;

use js_sys::Promise;
use serde::Serialize;
use wallet_core::chain::{Backend, Hydra};
use wallet_core::deposit::draft_deposit;
use wallet_core::ledger::{Hash, ScriptHash, Transaction, Utxo, Value, encode_hex, hex_array};
use wallet_core::web::{Fetch, SystemClock, to_js};
use wasm_bindgen::prelude::*;

use crate::boundary::{Result, bad, invalid, promise};
use crate::mesh_forms::Asset;
use crate::provider::{ProviderCore, listed};
use crate::wallet::WalletCore;

#[derive(Serialize)]
struct Holder {
    address: String,
    quantity: String,
}

#[wasm_bindgen]
pub struct HeadCore {
    head: Rc<Hydra>,
    parent: Option<Rc<dyn Backend>>,
    deposit_script: Option<ScriptHash>,
}

#[wasm_bindgen]
impl HeadCore {
    #[wasm_bindgen(constructor)]
    pub fn new(url: &str, timeout_ms: u32, deposit_script: Option<String>) -> Result<HeadCore> {
        let head = Hydra::new(url, timeout_ms.into(), Rc::new(Fetch), Rc::new(SystemClock)).map_err(invalid)?;
        let deposit_script = deposit_script.map(|hex| hex_array(&hex).map(Hash::new)).transpose();
        Ok(Self { head: head.into(), parent: None, deposit_script: deposit_script.map_err(bad("script hash"))? })
    }

    #[wasm_bindgen(js_name = setParent)]
    pub fn set_parent(&mut self, parent: &ProviderCore) -> Result<()> {
        let backend = Some(parent.backend()).filter(|backend| backend.index().is_some());
        self.parent = Some(backend.ok_or_else(|| invalid("The parent must be a Blockfrost or Koios provider."))?);
        Ok(())
    }

    pub fn provider(&self) -> ProviderCore {
        ProviderCore::of(self.head.clone(), self.parent.clone())
    }

    #[wasm_bindgen(js_name = socketUrl)]
    pub fn socket_url(&self) -> String {
        self.head.socket_url()
    }

    #[wasm_bindgen(unchecked_return_type = "Promise<HeadState>")]
    pub fn state(&self) -> Promise {
        let head = self.head.clone();
        promise(async move { Ok(to_js(&head.state().await?)) })
    }

    #[wasm_bindgen(unchecked_return_type = "Promise<UTxO[]>")]
    pub fn utxos(&self) -> Promise {
        let head = self.head.clone();
        promise(async move { Ok(listed(&head.utxos().await?)) })
    }

    #[wasm_bindgen(js_name = assetAddresses, unchecked_return_type = "Promise<{ address: string; quantity: string }[]>")]
    pub fn asset_addresses(&self, unit: String) -> Promise {
        let head = self.head.clone();
        promise(async move {
            let mut one = Value::default();
            one.add_unit(&unit, 1).map_err(bad("unit"))?;
            let quantity_in = |utxo: &Utxo| {
                let value = utxo.output.value();
                one.assets().next().map_or(value.lovelace, |(asset, _)| value.quantity_of(asset))
            };
            let mut utxos = head.utxos().await?;
            utxos.retain(|utxo| quantity_in(utxo) > 0);
            utxos.sort_by_cached_key(|utxo| utxo.output.address().to_string());
            let holders = utxos.chunk_by(|a, b| a.output.address() == b.output.address()).filter_map(|held| {
                let quantity = held.iter().map(quantity_in).sum::<i128>().to_string();
                Some(Holder { address: held.first()?.output.address().to_string(), quantity })
            });
            Ok(to_js(&holders.collect::<Vec<_>>()))
        })
    }

    #[wasm_bindgen(js_name = collectionAssets, unchecked_return_type = "Promise<Asset[]>")]
    pub fn collection_assets(&self, policy: String) -> Promise {
        let head = self.head.clone();
        promise(async move {
            let policy = ScriptHash::new(hex_array(&policy).map_err(bad("policy id"))?);
            let mut collection = Value::default();
            for Utxo { output, .. } in head.utxos().await? {
                let assets = output.value().assets().filter(|(asset, _)| asset.policy == policy);
                assets.for_each(|(asset, quantity)| collection.add_asset(*asset, quantity));
            }
            Ok(to_js(&Asset::tokens(&collection)))
        })
    }

    #[wasm_bindgen(js_name = pendingDeposits, unchecked_return_type = "Promise<string[]>")]
    pub fn pending_deposits(&self) -> Promise {
        let head = self.head.clone();
        promise(
            async move { Ok(to_js(&head.pending_deposits().await?.iter().map(Hash::to_string).collect::<Vec<_>>())) },
        )
    }

    /// What is not a transaction's id is passed over.
    #[wasm_bindgen(js_name = noteConfirmed)]
    pub fn note_confirmed(&self, id: &str) {
        hex_array(id).into_iter().for_each(|id| self.head.note_confirmed(Hash::new(id)));
    }

    /// `wallet` is on the parent chain, and `utxos` are in CIP-30's form.
    #[wasm_bindgen(js_name = draftDeposit, unchecked_return_type = "Promise<string>")]
    pub fn draft_deposit(&self, wallet: &WalletCore, utxos: Vec<String>) -> Promise {
        let (head, account, script) = (self.head.clone(), wallet.account(), self.deposit_script);
        promise(async move {
            let utxos =
                utxos.iter().map(|hex| Utxo::from_hex(hex).map_err(bad("output"))).collect::<Result<Vec<_>>>()?;
            Ok(encode_hex(draft_deposit(&account, &head, &utxos, script).await?.tx.as_bytes()).into())
        })
    }
}

/// A transaction's outputs in CIP-30's form, so that one can be deposited before the transaction is submitted.
#[wasm_bindgen(js_name = utxosMadeBy)]
pub fn utxos_made_by(tx: &str) -> Result<Vec<String>> {
    Ok(Transaction::from_hex(tx).map_err(bad("transaction"))?.produced().iter().map(Utxo::to_hex).collect())
}
