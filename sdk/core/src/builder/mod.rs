//! The builder's exports. Steps are read from JavaScript values as they are given, and completed in the core.

mod governance;
mod helpers;
mod hooks;
mod stake;
mod steps;

use std::rc::Rc;

use js_sys::{Function, Promise};
use wallet_core::builder::{Draft, Hooks, Source, complete};
use wallet_core::ledger::encode_hex;
use wallet_core::web::ModuleEvaluator;
use wasm_bindgen::prelude::*;

use self::hooks::Callback;
use crate::addresses::check_network_id;
use crate::arguments::Arg;
use crate::boundary::{Result, invalid, promise};
use crate::fetcher::Connection;
use crate::wallet::WalletCore;

#[wasm_bindgen]
#[derive(Clone)]
pub struct DraftCore {
    source: Rc<Source>,
    draft: Draft,
    /// The first fault in a step. It is reported on completion, so that a chain of steps has one place to fail.
    fault: Option<String>,
}

#[wasm_bindgen]
impl DraftCore {
    #[wasm_bindgen(js_name = ofWallet)]
    pub fn of_wallet(wallet: &WalletCore) -> Self {
        Self { source: Source::Account(wallet.account()).into(), draft: Draft::default(), fault: None }
    }

    #[wasm_bindgen(js_name = standAlone)]
    pub fn stand_alone(network_id: JsValue, connection: Connection) -> Result<DraftCore> {
        let network_id = check_network_id(
            Arg::new(network_id, "networkId").whole().map_err(invalid)?.try_into().unwrap_or(u8::MAX),
        )?;
        let source = Source::Backend { network: connection.network(), backend: Rc::new(connection), network_id };
        Ok(Self { source: source.into(), draft: Draft::default(), fault: None })
    }

    /// `arguments` holds the step's arguments by name.
    pub fn add(&mut self, step: &str, arguments: JsValue) {
        if self.fault.is_none() {
            self.fault = steps::Steps { draft: &mut self.draft, source: &self.source }
                .add(step, &Arg::new(arguments, step))
                .err()
                .map(|error| error.to_string());
        }
    }

    pub fn copy(&self) -> Self {
        self.clone()
    }

    pub fn complete(
        self,
        evaluate: Function,
        selector: Option<Function>,
        outside_evaluator: Option<Function>,
    ) -> Promise {
        promise(async move {
            if let Some(fault) = self.fault {
                return Err(invalid(fault));
            }
            let hooks = Hooks {
                evaluator: Rc::new(ModuleEvaluator(evaluate)),
                selector: selector.map(|function| Rc::new(Callback(function)) as _),
                outside_evaluator: outside_evaluator.map(|function| Rc::new(Callback(function)) as _),
            };
            Ok(encode_hex(complete(self.draft, &self.source, &hooks).await?.as_bytes()).into())
        })
    }
}
