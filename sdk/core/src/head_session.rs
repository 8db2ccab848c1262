//! A session on a Hydra node's WebSocket, whose socket and timers are JavaScript's.

use js_sys::{Array, BigInt, Date, JSON, Math, Object};
use wallet_core::chain::hydra::TextEnvelope;
use wallet_core::chain::hydra::session::{HeadFailure, HeadIntake, HostValue, Session, Surroundings, for_listener};
use wallet_core::web::to_js;
use wasm_bindgen::prelude::*;

use crate::boundary::{Result, Thrown, bad, from_js};

#[wasm_bindgen]
pub struct SessionCore(Session);

#[wasm_bindgen]
impl SessionCore {
    #[wasm_bindgen(constructor)]
    pub fn new(socket_url: String, timeout_ms: u32, resend_after_ms: u32) -> Self {
        Self(Session::new(socket_url, timeout_ms, resend_after_ms))
    }

    #[wasm_bindgen(unchecked_return_type = "HeadEffect[]")]
    pub fn step(&mut self, #[wasm_bindgen(unchecked_param_type = "HeadEvent")] event: JsValue) -> Result<JsValue> {
        Ok(to_js(&self.0.step(from_js(event)?, &JavaScript)))
    }

    #[wasm_bindgen(unchecked_return_type = "HeadStatus | undefined")]
    pub fn status(&self) -> JsValue {
        self.0.status().map(to_js).unwrap_or_default()
    }

    #[wasm_bindgen(js_name = requireAlive)]
    pub fn require_alive(&self, name: &str) -> Result<()> {
        self.0.require_alive(name).map_err(thrown)
    }
}

pub fn thrown(failure: HeadFailure) -> Thrown {
    Thrown::Theirs(
        Object::assign(&Object::from(js_sys::Error::new(&failure.info)), to_js(&failure).unchecked_ref()).into(),
    )
}

struct JavaScript;

impl Surroundings for JavaScript {
    fn now_ms(&self) -> u64 {
        Date::now() as u64
    }

    fn random_fraction(&self) -> f64 {
        Math::random()
    }

    fn time_ms_of(&self, timestamp: &str) -> Option<u64> {
        Some(Date::parse(timestamp)).filter(|time| *time >= 0.0).map(|time| time as u64)
    }
}

#[derive(Clone)]
struct Exact(JsValue);

impl HostValue for Exact {
    fn from_literal(json: &str) -> Self {
        Self(JSON::parse(json).unwrap_or_default())
    }

    fn big_integer(digits: &str) -> Self {
        Self(BigInt::new(&digits.into()).map(JsValue::from).unwrap_or_default())
    }

    fn list(items: Vec<Self>) -> Self {
        Self(items.into_iter().map(|item| item.0).collect::<Array>().into())
    }

    /// Unlike an assignment, `fromEntries` takes `__proto__` for a key like any other.
    fn object(entries: Vec<(Self, Self)>) -> Self {
        let pairs: Array = entries.iter().map(|(key, value)| Array::of2(&key.0, &value.0)).collect();
        Self(Object::from_entries(&pairs).map(JsValue::from).unwrap_or_default())
    }
}

/// Takes the text of an `announce` effect.
#[wasm_bindgen(js_name = messageForListener)]
pub fn message_for_listener(text: &str) -> JsValue {
    for_listener::<Exact>(text).map(|message| message.0).unwrap_or_default()
}

#[wasm_bindgen(js_name = transactionEnvelope, unchecked_return_type = "TextEnvelope & { txId: string }")]
pub fn transaction_envelope(cbor_hex: String, kind: Option<String>, description: Option<String>) -> Result<JsValue> {
    Ok(to_js(&TextEnvelope::of_transaction(cbor_hex, kind, description).map_err(bad("transaction"))?))
}

#[wasm_bindgen(js_name = recoveryAdvice)]
pub fn recovery_advice(
    #[wasm_bindgen(unchecked_param_type = "HeadIntake")] intake: JsValue,
    id: &str,
) -> Result<Option<String>> {
    Ok(from_js::<HeadIntake>(intake)?.recovery_advice(id))
}
