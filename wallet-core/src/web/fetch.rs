use async_trait::async_trait;
use js_sys::{Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    AbortSignal, Headers, ReadableStreamDefaultReader, ReadableStreamReadResult, RequestCache, RequestCredentials,
    RequestInit, RequestRedirect, Response,
};

use super::describe;
use crate::host::{HttpRequest, HttpResponse, NoReply, Transport};

const TIMEOUT_MS: u64 = 35_000;
/// A page of a thousand outputs, each at the ledger's size limit, fits.
const MAX_REPLY_BYTES: usize = 64 << 20;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch)]
    fn fetch(url: &str, options: &RequestInit) -> Result<Promise, JsValue>;
}

pub struct Fetch;

#[async_trait(?Send)]
impl Transport for Fetch {
    async fn send(&self, request: &HttpRequest) -> Result<HttpResponse, NoReply> {
        exchange(request).await.map_err(|thrown| NoReply(describe(&thrown).trim_end_matches('.').to_owned()))
    }
}

async fn exchange(request: &HttpRequest) -> Result<HttpResponse, JsValue> {
    let headers = Headers::new()?;
    for (name, value) in &request.headers {
        headers.set(name, value)?;
    }
    let options = RequestInit::new();
    options.set_headers(&headers);
    options.set_cache(RequestCache::NoStore);
    options.set_credentials(RequestCredentials::Omit);
    // A redirect would carry the token, and the user's addresses, to a host that the user did not choose.
    options.set_redirect(RequestRedirect::Error);
    let timeout_ms = request.timeout_ms.map_or(TIMEOUT_MS, |asked| asked.min(TIMEOUT_MS));
    options.set_signal(Some(&AbortSignal::timeout_with_u32(timeout_ms as u32)));
    if let Some(body) = &request.body {
        options.set_method("POST");
        options.set_body(&Uint8Array::from(body.as_slice()));
    }

    let response: Response = JsFuture::from(fetch(&request.url, &options)?).await?.unchecked_into();
    let retry_after_seconds = response.headers().get("retry-after")?.and_then(|seconds| seconds.parse().ok());
    Ok(HttpResponse { status: response.status(), retry_after_seconds, body: read_body(&response).await? })
}

async fn read_body(response: &Response) -> Result<Vec<u8>, JsValue> {
    let mut body = Vec::new();
    let Some(stream) = response.body() else { return Ok(body) };
    let reader: ReadableStreamDefaultReader = stream.get_reader().unchecked_into();
    loop {
        let step: ReadableStreamReadResult = JsFuture::from(reader.read()).await?.unchecked_into();
        if step.get_done() == Some(true) {
            return Ok(body);
        }
        let chunk: Uint8Array = step.get_value().unchecked_into();
        if body.len() + chunk.length() as usize > MAX_REPLY_BYTES {
            _ = JsFuture::from(reader.cancel()).await;
            return Err(format!("its reply is over the limit of {} MB", MAX_REPLY_BYTES >> 20).into());
        }
        body.extend(chunk.to_vec());
    }
}
