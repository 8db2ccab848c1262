//! The extension's background: grants, prompts, the lock and storage.
//!
//! The browser may stop it at any moment, so what must outlive it is stored before anyone is told.

mod account_store;
mod accounts;
mod browser;
mod call;
mod error;
mod grants;
mod lists;
mod lock;
mod pages;
mod profile;
mod prompts;
mod screens;
mod secrets;
mod sender;
mod stored;
mod token_infos;
mod views;
mod wiping;

use std::rc::Rc;

use futures_util::lock::Mutex;
use js_sys::Promise;
use serde::{Deserialize, Serialize};
use wallet_core::cip30::Fault;
use wallet_core::host::Random;
use wallet_core::ledger::encode_hex;
use wallet_core::web::SystemRandom;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{future_to_promise, spawn_local};

use crate::accounts::Accounts;
use crate::browser::{Area, Browser};
use crate::call::PageCall;
use crate::error::Error;
use crate::lock::Unlocked;
use crate::pages::{CollateralWanted, SubmitCalls};
use crate::profile::Profile;
use crate::prompts::Prompts;
use crate::screens::ScreenRequest;
use crate::sender::Sender;
use crate::stored::Stored;
use crate::wiping::with_stack_wiped;

/// All that the background knows. Its methods are grouped by module.
struct State {
    browser: Browser,
    profile: Stored<Option<Profile>>,
    unlocked: Stored<Option<Unlocked>>,
    submit_calls: Stored<SubmitCalls>,
    collateral_wanted: Stored<CollateralWanted>,
    prompts: Prompts,
    accounts: Accounts,
    search_turn: Mutex<()>,
}

#[derive(Deserialize)]
#[serde(tag = "from", rename_all = "camelCase")]
enum Message {
    Page(PageCall),
    Screen { request: ScreenRequest },
}

/// What a page or a screen is sent back.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Outcome {
    Ok(serde_json::Value),
    Error(serde_json::Value),
}

impl Outcome {
    fn of(result: Result<impl Serialize, impl Serialize>) -> Self {
        match result {
            Ok(value) => Self::Ok(json(value)),
            Err(error) => Self::Error(json(error)),
        }
    }

    fn error(error: impl Serialize) -> Self {
        Self::Error(json(error))
    }
}

fn json(value: impl Serialize) -> serde_json::Value {
    serde_json::to_value(value).unwrap_or_default()
}

fn random_id() -> Result<String, Error> {
    let mut bytes = [0; 16];
    SystemRandom.fill(&mut bytes)?;
    Ok(encode_hex(bytes))
}

#[wasm_bindgen]
pub struct Background(Rc<State>);

#[wasm_bindgen]
impl Background {
    #[wasm_bindgen(constructor)]
    pub fn new(browser: Browser) -> Self {
        let state = Rc::new(State {
            profile: Stored::new(&browser, Area::Local, "profile"),
            unlocked: Stored::new(&browser, Area::Session, "unlocked"),
            submit_calls: Stored::new(&browser, Area::Session, "submitCalls"),
            collateral_wanted: Stored::new(&browser, Area::Session, "collateralWanted"),
            prompts: Prompts::new(&browser),
            accounts: Accounts::default(),
            search_turn: Mutex::default(),
            browser,
        });
        // It takes the prompts' turn before any message can.
        let resumed = state.clone();
        spawn_local(async move { resumed.resume_prompts().await });
        Self(state)
    }

    /// Takes a message and its `Sender`, each as JSON, and resolves to the answer.
    #[wasm_bindgen(js_name = onMessage)]
    pub fn on_message(&self, message: String, sender: String) -> Promise {
        let state = self.0.clone();
        future_to_promise(with_stack_wiped(async move {
            let sender: Sender = serde_json::from_str(&sender).unwrap_or_default();
            let outcome = match serde_json::from_str(&message) {
                Ok(Message::Page(call)) => state.answer_page(call, &sender).await,
                Ok(Message::Screen { request }) if sender.is_own_screen() => {
                    Outcome::of(state.answer_screen(request).await)
                }
                // The reason is left out, since it could quote a password.
                Err(_) if sender.is_own_screen() => Outcome::error(Error::from("The request is malformed.")),
                _ => Outcome::error(Fault::InvalidRequest.because("The message is not a call that a page can make.")),
            };
            js_sys::JSON::parse(&serde_json::to_string(&outcome).unwrap_or_default())
        }))
    }

    #[wasm_bindgen(js_name = onWindowClosed)]
    pub fn on_window_closed(&self, window: i32) -> Promise {
        let state = self.0.clone();
        future_to_promise(async move {
            state.decline_window(window).await;
            Ok(JsValue::UNDEFINED)
        })
    }

    #[wasm_bindgen(js_name = onAlarm)]
    pub fn on_alarm(&self) -> Promise {
        let state = self.0.clone();
        future_to_promise(with_stack_wiped(async move {
            state.watch_lock_timer().await;
            Ok(JsValue::UNDEFINED)
        }))
    }
}
