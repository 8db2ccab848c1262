//! The extension's background: grants, approvals, the lock and storage.
//!
//! The browser may stop it at any moment, so what must outlive it is stored before anyone is told.

mod account_store;
mod accounts;
mod approvals;
mod browser;
mod call;
mod collateral;
mod drafts;
mod error;
mod forms;
mod grants;
mod lists;
mod lock;
mod memo;
mod outcome;
mod pages;
mod people;
mod profile;
mod screens;
mod sender;
mod stored;
mod token_infos;
mod views;
mod wiping;

use std::rc::Rc;

use futures_util::lock::Mutex;
use js_sys::Promise;
use serde::Deserialize;
use wallet_core::cip30::Fault;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{future_to_promise, spawn_local};

use crate::accounts::Accounts;
use crate::approvals::Approvals;
use crate::browser::Browser;
use crate::call::PageCall;
use crate::collateral::CollateralWanted;
use crate::drafts::Drafts;
use crate::error::Error;
use crate::grants::Grants;
use crate::lock::Lock;
use crate::outcome::Outcome;
use crate::pages::Pages;
use crate::profile::Profiles;
use crate::screens::{ScreenRequest, Screens};
use crate::sender::Sender;
use crate::wiping::with_stack_wiped;

#[derive(Deserialize)]
#[serde(tag = "from", rename_all = "camelCase")]
enum Message {
    Page(PageCall),
    Screen { request: ScreenRequest },
}

#[wasm_bindgen]
pub struct Background {
    pages: Rc<Pages>,
    screens: Rc<Screens>,
    approvals: Rc<Approvals>,
    lock: Lock,
}

#[wasm_bindgen]
impl Background {
    /// Each part is handed the others that it uses, and no more.
    #[wasm_bindgen(constructor)]
    pub fn new(browser: Browser) -> Self {
        let profiles = Profiles::new(&browser);
        let grants = Grants::new(&profiles);
        let lock = Lock::new(&browser, &profiles);
        let accounts = Accounts::new(&browser, &profiles);
        let collateral_wanted = CollateralWanted::new(&browser);
        let approvals = Approvals::new(&browser, &profiles, &grants, &lock, &accounts);
        let pages =
            Pages::new(&browser, grants.clone(), accounts.clone(), approvals.clone(), collateral_wanted.clone());
        let screens = Screens {
            drafts: Drafts::new(&browser),
            browser,
            profiles,
            lock: lock.clone(),
            grants,
            accounts,
            approvals: approvals.clone(),
            collateral_wanted,
            search_turn: Mutex::default(),
        };
        let resumed = approvals.clone();
        spawn_local(async move { _ = resumed.requests().await });
        Self { pages: pages.into(), screens: screens.into(), approvals, lock }
    }

    /// Takes a message and its `Sender`, each as JSON, and resolves to the answer.
    #[wasm_bindgen(js_name = onMessage)]
    pub fn on_message(&self, message: String, sender: String) -> Promise {
        let (pages, screens) = (self.pages.clone(), self.screens.clone());
        future_to_promise(with_stack_wiped(async move {
            let sender: Sender = serde_json::from_str(&sender).unwrap_or_default();
            let outcome = match serde_json::from_str(&message) {
                Ok(Message::Page(call)) => pages.answer(call, &sender).await,
                Ok(Message::Screen { request }) if sender.is_own_screen() => Outcome::of(screens.answer(request).await),
                // The reason is left out, since it could quote a password.
                Err(_) if sender.is_own_screen() => Outcome::error(Error::from("The request is malformed.")),
                _ => Outcome::error(Fault::InvalidRequest.because("The message is not a call that a page can make.")),
            };
            match outcome {
                Outcome::NoReply => Ok(JsValue::UNDEFINED),
                outcome => js_sys::JSON::parse(&serde_json::to_string(&outcome).unwrap_or_default()),
            }
        }))
    }

    #[wasm_bindgen(js_name = onWindowClosed)]
    pub fn on_window_closed(&self, window: i32) -> Promise {
        let approvals = self.approvals.clone();
        future_to_promise(async move {
            _ = approvals.on_window_closed(window).await;
            Ok(JsValue::UNDEFINED)
        })
    }

    #[wasm_bindgen(js_name = onAlarm)]
    pub fn on_alarm(&self) -> Promise {
        let (lock, drafts) = (self.lock.clone(), self.screens.drafts.clone());
        future_to_promise(with_stack_wiped(async move {
            lock.watch_timer().await;
            drafts.sweep().await;
            Ok(JsValue::UNDEFINED)
        }))
    }
}
