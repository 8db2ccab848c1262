//! The clock, randomness and HTTP of a JavaScript host: a page, a worker or Node.

mod fetch;

use async_trait::async_trait;
use js_sys::{Function, Promise, Uint8Array};
use serde::Serialize;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

pub use self::fetch::Fetch;
use crate::host::{Clock, Evaluator, NoRandomness, Random};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = setTimeout)]
    fn set_timeout(callback: &Function, ms: f64) -> JsValue;
}

pub struct SystemClock;

#[async_trait(?Send)]
impl Clock for SystemClock {
    fn now_ms(&self) -> u64 {
        js_sys::Date::now() as u64
    }

    async fn sleep(&self, ms: u64) {
        _ = JsFuture::from(Promise::new(&mut |resolve, _| _ = set_timeout(&resolve, ms as f64))).await;
    }
}

pub struct SystemRandom;

impl Random for SystemRandom {
    fn fill(&self, bytes: &mut [u8]) -> Result<(), NoRandomness> {
        let crypto = js_sys::Reflect::get(&js_sys::global(), &"crypto".into()).map_err(|_| NoRandomness)?;
        let drawn = Uint8Array::new_with_length(bytes.len() as u32);
        crypto
            .unchecked_into::<web_sys::Crypto>()
            .get_random_values_with_js_u8_array(&drawn)
            .map_err(|_| NoRandomness)?;
        drawn.copy_to(bytes);
        drawn.fill(0, 0, drawn.length());
        Ok(())
    }
}

/// The evaluator behind a function from evaluator/evaluate.ts.
pub struct ModuleEvaluator(pub Function);

#[async_trait(?Send)]
impl Evaluator for ModuleEvaluator {
    async fn ask(&self, request: &str) -> Result<String, String> {
        let answer = call_async(&self.0, &request.into(), &JsValue::UNDEFINED).await;
        answer.map(|answer| answer.as_string().unwrap_or_default()).map_err(|thrown| describe(&thrown))
    }
}

/// Calls a function that may or may not be async.
pub async fn call_async(function: &Function, first: &JsValue, second: &JsValue) -> Result<JsValue, JsValue> {
    JsFuture::from(Promise::resolve(&function.call2(&JsValue::UNDEFINED, first, second)?)).await
}

/// `None` past the last date that JavaScript has.
pub fn iso_date(time_ms: u64) -> Option<String> {
    let date = js_sys::Date::new(&(time_ms as f64).into());
    (!date.get_time().is_nan()).then(|| date.to_iso_string().into())
}

/// Plain data: maps become objects, an absent value `null`, and 64-bit integers `bigint`.
pub fn to_js<T: Serialize + ?Sized>(value: &T) -> JsValue {
    const PLAIN: serde_wasm_bindgen::Serializer =
        serde_wasm_bindgen::Serializer::json_compatible().serialize_large_number_types_as_bigints(true);
    value.serialize(&PLAIN).unwrap_or(JsValue::NULL)
}

/// What a thrown value says, whatever was thrown.
pub fn describe(thrown: &JsValue) -> String {
    let field = |name: &str| js_sys::Reflect::get(thrown, &name.into()).ok()?.as_string();
    let as_json = || js_sys::JSON::stringify(thrown).ok()?.as_string();
    thrown
        .as_string()
        .or_else(|| field("info"))
        .or_else(|| field("message"))
        .or_else(as_json)
        .unwrap_or_else(|| "no reason given".into())
}
