//! The caller's functions, as the core's hooks. Each is given hex, which the TypeScript side decodes.

use async_trait::async_trait;
use js_sys::Function;
use wallet_core::builder::{Balanced, CoinSelector, DelayedRedeemer, OutsideEvaluator};
use wallet_core::ledger::{Budget, OutputRef, Purpose, Utxo, Value, encode_hex};
use wallet_core::web::{call_async, describe, to_js};

use crate::arguments::{Arg, Result};

pub struct Callback(pub Function);

impl Callback {
    async fn call(&self, name: &str, hex: String, utxos: Vec<String>) -> Result<Arg> {
        let returned = call_async(&self.0, &hex.into(), &to_js(&utxos)).await;
        Ok(Arg::new(
            returned.map_err(|thrown| format!("The {name} threw: {}", describe(&thrown)))?,
            &format!("The {name}'s result"),
        ))
    }

    async fn call_on(&self, name: &str, Balanced { tx, inputs }: &Balanced) -> Result<Arg> {
        let utxos =
            inputs.iter().map(|(reference, output)| Utxo { reference: *reference, output: output.clone() }.to_hex());
        self.call(name, encode_hex(tx.as_bytes()), utxos.collect()).await
    }
}

#[async_trait(?Send)]
impl DelayedRedeemer for Callback {
    async fn redeemer(&self, balanced: &Balanced) -> Result<Vec<u8>> {
        self.call_on("delayed redeemer", balanced).await?.data()
    }
}

#[async_trait(?Send)]
impl CoinSelector for Callback {
    async fn select(&self, candidates: &[&Utxo], needed: &Value) -> Result<Vec<OutputRef>> {
        let picked = self
            .call("coin selector", encode_hex(needed.to_cbor()), candidates.iter().map(|utxo| utxo.to_hex()).collect())
            .await?;
        Ok(picked.named_outputs()?.into_iter().map(|named| named.reference).collect())
    }
}

#[async_trait(?Send)]
impl OutsideEvaluator for Callback {
    async fn budgets(&self, balanced: &Balanced) -> Result<Vec<(Purpose, u64, Budget)>> {
        let mut budgets = Vec::new();
        for row in self.call_on("evaluator", balanced).await?.list() {
            let (tag, budget) = (row.get("tag"), row.get("budget"));
            let name = tag.text()?;
            let purpose = Purpose::ALL.into_iter().find(|purpose| purpose.name().eq_ignore_ascii_case(&name));
            let purpose = purpose.ok_or_else(|| tag.must_be("spend, mint, cert, reward, vote or propose"))?;
            budgets.push((
                purpose,
                row.get("index").whole()?,
                Budget { memory: budget.get("mem").whole()?, steps: budget.get("steps").whole()? },
            ));
        }
        Ok(budgets)
    }
}
