//! A Hydra head: what its HTTP API tells, and the checked draft of a deposit.

use std::rc::Rc;

use js_sys::Promise;
use serde::Serialize;
use wallet_core::chain::hydra::session::{HeadCommand, HeadIntake};
use wallet_core::chain::{Backend, Hydra};
use wallet_core::deposit::{Source, draft_deposit, look_up};
use wallet_core::ledger::{Hash, ScriptHash, Transaction, Utxo, Value, encode_hex, hex_array};
use wallet_core::web::{Fetch, SystemClock, to_js};
use wasm_bindgen::prelude::*;

use crate::arguments::Arg;
use crate::boundary::{Result, bad, from_js, invalid, promise};
use crate::head_session::thrown;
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

    #[wasm_bindgen(js_name = hasTakenEffect, unchecked_return_type = "Promise<boolean>")]
    pub fn has_taken_effect(&self, #[wasm_bindgen(unchecked_param_type = "HeadCommand")] command: JsValue) -> Promise {
        let head = self.head.clone();
        promise(async move { Ok(from_js::<HeadCommand>(command)?.has_taken_effect(&head).await.into()) })
    }

    /// The command that recovers this deposit.
    #[wasm_bindgen(unchecked_return_type = "Promise<HeadCommand>")]
    pub fn recovery(&self, id: String) -> Promise {
        let head = self.head.clone();
        promise(async move { Ok(to_js(&HeadCommand::recover(&head, &id).await.map_err(thrown)?)) })
    }

    #[wasm_bindgen(unchecked_return_type = "Promise<HeadIntake>")]
    pub fn intake(&self) -> Promise {
        let head = self.head.clone();
        promise(async move { Ok(to_js(&HeadIntake::of(head.state().await?).map_err(thrown)?)) })
    }

    /// `wallet` is on the parent chain. An output is in CIP-30's form, or is named as `hash#index`.
    #[wasm_bindgen(js_name = draftDeposit, unchecked_return_type = "Promise<string>")]
    pub fn draft_deposit(
        &self,
        wallet: &WalletCore,
        #[wasm_bindgen(unchecked_param_type = "(string | { name: string })[]")] utxos: Vec<JsValue>,
    ) -> Promise {
        let (head, account, script) = (self.head.clone(), wallet.account(), self.deposit_script);
        promise(async move {
            let read = |utxo: JsValue| match utxo.as_string() {
                Some(hex) => Utxo::from_hex(&hex).map(|utxo| Source::Whole(utxo.into())).map_err(bad("output")),
                None => Ok(Source::Named(Arg::new(utxo, "utxo").get("name").text()?)),
            };
            let utxos = look_up(&account, utxos.into_iter().map(read).collect::<Result<_>>()?).await?;
            Ok(encode_hex(draft_deposit(&account, &head, &utxos, script).await?.tx.as_bytes()).into())
        })
    }
}

/// The output that a payment to oneself sets aside, in CIP-30's form, so that its deposit can be drafted at once.
#[wasm_bindgen(js_name = utxoSetAside)]
pub fn utxo_set_aside(payment: &str) -> Result<String> {
    let made = Transaction::from_hex(payment).map_err(bad("transaction"))?.produced();
    made.first().map(Utxo::to_hex).ok_or_else(|| invalid("The payment has no output."))
}
