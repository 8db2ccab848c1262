//! Errors, JSON and promises, as they cross to and from JavaScript.

use futures_util::FutureExt;
use futures_util::future::LocalBoxFuture;
use js_sys::{Array, Object, Promise};
use serde::de::DeserializeOwned;
use wallet_core::cip30::{Cip30Error, Fault};
use wallet_core::ledger::LedgerError;
use wallet_core::web::to_js;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;

pub type Result<T> = std::result::Result<T, Thrown>;

pub enum Thrown {
    Ours(Cip30Error),
    /// What one of the caller's own functions threw.
    Theirs(JsValue),
}

impl<E: Into<Cip30Error>> From<E> for Thrown {
    fn from(error: E) -> Self {
        Self::Ours(error.into())
    }
}

/// The extension's value, as an `Error` where it has a code.
impl From<Thrown> for JsValue {
    fn from(thrown: Thrown) -> Self {
        match thrown {
            Thrown::Ours(error @ Cip30Error::Coded { .. }) => {
                Object::assign(&Object::from(js_sys::Error::new(error.info())), to_js(&error).unchecked_ref()).into()
            }
            Thrown::Ours(Cip30Error::Outcomes(outcomes)) => {
                let each = outcomes
                    .into_iter()
                    .map(|outcome| outcome.map_or_else(|error| Thrown::Ours(error).into(), Self::from));
                each.collect::<Array>().into()
            }
            Thrown::Ours(other) => to_js(&other),
            Thrown::Theirs(value) => value,
        }
    }
}

pub fn invalid(info: impl ToString) -> Thrown {
    Fault::InvalidRequest.because(info).into()
}

/// `.map_err(bad("address"))`.
pub fn bad(what: &'static str) -> impl Fn(LedgerError) -> Thrown {
    move |cause| Cip30Error::invalid(what, cause).into()
}

pub fn from_json<T: DeserializeOwned>(json: &str, what: &str) -> Result<T> {
    serde_json::from_str(json).map_err(|error| {
        let message = error.to_string();
        invalid(format!(
            "Invalid {what}: {}.",
            message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause)
        ))
    })
}

/// For what the package's own TypeScript hands over.
pub fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T> {
    serde_wasm_bindgen::from_value(value).map_err(invalid)
}

pub fn promise(work: impl Future<Output = Result<JsValue>> + 'static) -> Promise {
    boxed_promise(work.boxed_local())
}

/// One copy of the task's code serves every caller.
fn boxed_promise(work: LocalBoxFuture<'static, Result<JsValue>>) -> Promise {
    future_to_promise(async { work.await.map_err(JsValue::from) })
}

/// For short work that seldom waits: it starts at once, and becomes a task only if it has to wait.
pub fn eager_promise(work: impl Future<Output = Result<JsValue>> + 'static) -> Promise {
    let mut work = work.boxed_local();
    match work.as_mut().now_or_never() {
        Some(Ok(answer)) => Promise::resolve(&answer),
        Some(Err(error)) => Promise::reject(&JsValue::from(error)),
        None => boxed_promise(work),
    }
}
