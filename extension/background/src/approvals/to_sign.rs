//! The bytes behind each request to sign, their plan and their inputs. They can be megabytes long, so they are kept apart.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use futures_util::FutureExt;
use futures_util::future::{LocalBoxFuture, Shared};
use wallet_core::account::Account;
use wallet_core::approval::{Asker, Contents, Plan, PlanFor, Request, SignError, Signable, Subject};
use wallet_core::ledger::Utxo;
use wallet_core::review::Evidence;
use wasm_bindgen_futures::spawn_local;

use crate::accounts::Accounts;
use crate::browser::{Area, Browser};
use crate::error::Result;
use crate::profile::Target;

/// Session storage holds 10 MB, and no site's waiting requests may fill it.
const MAX_STORED_FOR_A_PAGE: usize = 150_000;
const MISSING: &str = "The request could not be read again. Try again, or decline it.";

type Planning = Shared<LocalBoxFuture<'static, std::result::Result<Rc<Plan>, SignError>>>;

pub struct ToSign {
    pub target: Target,
    pub account: Rc<Account>,
    pub signable: Rc<Signable>,
    /// Of the last whole review, so that it can be worded anew without running its scripts again.
    pub evidence: RefCell<Option<Evidence>>,
    purpose: PlanFor,
    planning: OnceCell<Planning>,
    shown_inputs: RefCell<Option<Rc<[Utxo]>>>,
}

impl ToSign {
    /// It is worked out once. The work goes on when no one waits for it, because it may hold the account's lock.
    pub fn plan(&self) -> Planning {
        let start = || {
            let (account, signable, purpose) = (self.account.clone(), self.signable.clone(), self.purpose);
            let planning = async move { signable.plan(&account, purpose).await.map(Rc::new) }.boxed_local().shared();
            spawn_local(planning.clone().map(drop));
            planning
        };
        self.planning.get_or_init(start).clone()
    }
}

pub struct ToSignStore {
    browser: Browser,
    accounts: Accounts,
    /// By the request's id.
    live: RefCell<BTreeMap<String, Rc<ToSign>>>,
}

impl ToSignStore {
    pub fn new(browser: &Browser, accounts: &Accounts) -> Self {
        Self { browser: browser.clone(), accounts: accounts.clone(), live: RefCell::default() }
    }

    pub async fn prepare(&self, target: &Target, signable: Signable, purpose: PlanFor) -> Result<Rc<ToSign>> {
        let account = self.accounts.get(target).await?;
        Ok(Rc::new(ToSign {
            target: target.clone(),
            account,
            signable: signable.into(),
            evidence: RefCell::default(),
            purpose,
            planning: OnceCell::new(),
            shown_inputs: RefCell::default(),
        }))
    }

    /// Gives the one that the request has now, which may be an earlier one.
    pub fn hold(&self, id: &str, to_sign: Rc<ToSign>) -> Rc<ToSign> {
        self.live.borrow_mut().entry(id.into()).or_insert(to_sign).clone()
    }

    pub async fn store(&self, id: &str, signable: &Signable) -> Result<()> {
        self.browser.write(Area::Session, &key_of(id), &serde_json::to_string(signable).unwrap_or_default()).await
    }

    /// What is not stored, its page sends again whenever the background starts anew.
    pub async fn store_if_small(&self, id: &str, signable: &Signable) {
        if 2 * signable.size() <= MAX_STORED_FOR_A_PAGE {
            _ = self.store(id, signable).await;
        }
    }

    /// After a stop it is read from storage.
    pub async fn get(&self, request: &Request) -> Result<Rc<ToSign>> {
        let live = || self.live.borrow().get(request.id()).cloned();
        if let Some(to_sign) = live() {
            return Ok(to_sign);
        }
        let text = self.browser.read(Area::Session, &key_of(request.id())).await?;
        let stored = text.and_then(|text| serde_json::from_str(&text).ok());
        let Some((signable, target)) =
            stored.filter(|signable| Subject::of(signable) == request.subject()).zip(request.target())
        else {
            return live().ok_or_else(|| MISSING.into());
        };
        let purpose = if matches!(request.asker(), Asker::Wallet(_)) { PlanFor::ReviewOfOwn } else { PlanFor::Review };
        Ok(self.hold(request.id(), self.prepare(target, signable, purpose).await?))
    }

    pub async fn keep_shown_inputs(&self, id: &str, to_sign: &ToSign, inputs: Rc<[Utxo]>) {
        let text = serde_json::to_string(&inputs).unwrap_or_default();
        let is_new = to_sign.shown_inputs.replace(Some(inputs.clone())).is_none_or(|before| before != inputs);
        if is_new && !to_sign.signable.transactions().is_empty() && text.len() <= MAX_STORED_FOR_A_PAGE {
            _ = self.browser.write(Area::Session, &inputs_key_of(id), &text).await;
        }
    }

    /// Inputs that were too long to store are resolved again. The machine checks that they are the ones that were shown.
    pub async fn contents(&self, request: &Request) -> Result<Contents> {
        let to_sign = self.get(request).await?;
        let mut inputs = to_sign.shown_inputs.borrow().clone();
        if to_sign.signable.transactions().is_empty() {
            inputs = Some(Rc::default());
        } else if inputs.is_none() {
            let text = self.browser.read(Area::Session, &inputs_key_of(request.id())).await?;
            inputs = text.and_then(|text| serde_json::from_str(&text).ok());
        }
        let inputs = match inputs {
            Some(inputs) => inputs,
            None => to_sign.plan().await?.inputs(),
        };
        Ok(Contents { signable: to_sign.signable.clone(), inputs })
    }

    pub async fn remove(&self, id: &str) {
        self.live.borrow_mut().remove(id);
        for key in [key_of(id), inputs_key_of(id)] {
            _ = self.browser.remove(Area::Session, &key).await;
        }
    }
}

fn key_of(id: &str) -> String {
    format!("toSign:{id}")
}

fn inputs_key_of(id: &str) -> String {
    format!("inputs:{id}")
}
