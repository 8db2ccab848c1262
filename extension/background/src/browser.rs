//! The browser, as browser.ts supplies it.

use wallet_core::account::Batch;
use wallet_core::approval::Page;
use wallet_core::chain::STORAGE_ADVICE;
use wallet_core::web::describe;
use wasm_bindgen::prelude::*;

use crate::error;

const BROWSER_ADVICE: &str = "The browser did not do what Loupe asked. Try again, or restart the browser.";
const SOCKET_ADVICE: &str = "The Hydra node cannot be reached. Check that it is running, and try again.";

#[wasm_bindgen(typescript_custom_section)]
const DECLARATION: &str = r#"
export interface Browser {
  read(area: "local" | "session", key: string): Promise<string | undefined>;
  write(area: "local" | "session", key: string, text: string): Promise<void>;
  remove(area: "local" | "session", key: string): Promise<void>;
  keys(area: "local" | "session"): Promise<string[]>;
  /** The values under the keys that start with this. */
  readAll(area: "local" | "session", prefix: string): Promise<string[]>;
  /** For each prefix in turn, the texts under its keys, in their order. */
  readCache(prefixes: string[]): Promise<string[]>;
  /** Takes `{ clear: prefixes, set: { [key]: text or null } }` as JSON, and makes all the changes or none. */
  writeCache(batch: string): Promise<void>;
  /** Gives the new window's id. */
  openPrompt(id: string): Promise<number | undefined>;
  /** The window that shows this prompt, if one does. */
  findPrompt(id: string): Promise<number | undefined>;
  closeWindow(id: number): Promise<boolean>;
  hasWindow(id: number): Promise<boolean>;
  hasTab(id: number): Promise<boolean>;
  /** Resolves when this visit of a frame's page is over, or if it is over already. */
  untilPageGoes(tab: number, frame: number, visit: string): Promise<void>;
  setAlarm(when: number): Promise<void>;
  setDraftAlarm(when: number): Promise<void>;
  announceGrantsChanged(): Promise<void>;
  /** Opens a WebSocket, sends one message, and closes it. */
  sendOverSocket(url: string, text: string): Promise<void>;
  /** The Plutus evaluator. */
  evaluate: (request: string) => Promise<string>;
}"#;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    #[wasm_bindgen(typescript_type = "Browser")]
    pub type Browser;

    #[wasm_bindgen(method, getter, js_name = evaluate)]
    pub fn evaluator(this: &Browser) -> js_sys::Function;

    #[wasm_bindgen(method, catch, js_name = read)]
    async fn js_read(this: &Browser, area: &str, key: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = write)]
    async fn js_write(this: &Browser, area: &str, key: &str, text: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = remove)]
    async fn js_remove(this: &Browser, area: &str, key: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = keys)]
    async fn js_keys(this: &Browser, area: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = readAll)]
    async fn js_read_all(this: &Browser, area: &str, prefix: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = readCache)]
    async fn js_read_cache(this: &Browser, prefixes: Vec<String>) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = writeCache)]
    async fn js_write_cache(this: &Browser, batch: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = openPrompt)]
    async fn js_open_prompt(this: &Browser, id: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = findPrompt)]
    async fn js_find_prompt(this: &Browser, id: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = closeWindow)]
    async fn js_close_window(this: &Browser, id: i32) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = hasWindow)]
    async fn js_has_window(this: &Browser, id: i32) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = hasTab)]
    async fn js_has_tab(this: &Browser, id: i32) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = untilPageGoes)]
    async fn js_until_page_goes(this: &Browser, tab: i32, frame: f64, visit: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = setAlarm)]
    async fn js_set_alarm(this: &Browser, when: f64) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = setDraftAlarm)]
    async fn js_set_draft_alarm(this: &Browser, when: f64) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = announceGrantsChanged)]
    async fn js_announce_grants_changed(this: &Browser) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = sendOverSocket)]
    async fn js_send_over_socket(this: &Browser, url: &str, text: &str) -> Result<JsValue, JsValue>;
}

#[derive(Debug, Clone, Copy)]
pub enum Area {
    /// On disk.
    Local,
    /// In memory, until the browser ends.
    Session,
}

impl Area {
    fn name(self) -> &'static str {
        match self {
            Self::Local => "local",
            Self::Session => "session",
        }
    }
}

impl Browser {
    pub async fn read(&self, area: Area, key: &str) -> error::Result<Option<String>> {
        let value = or_error("read its storage", STORAGE_ADVICE, self.js_read(area.name(), key).await)?;
        // Anything but text is damage, and must not pass for an absent value.
        Ok((!value.is_undefined()).then(|| value.as_string().unwrap_or_default()))
    }

    pub async fn write(&self, area: Area, key: &str, text: &str) -> error::Result<()> {
        or_error("write to its storage", STORAGE_ADVICE, self.js_write(area.name(), key, text).await).map(drop)
    }

    pub async fn remove(&self, area: Area, key: &str) -> error::Result<()> {
        or_error("write to its storage", STORAGE_ADVICE, self.js_remove(area.name(), key).await).map(drop)
    }

    pub async fn keys(&self, area: Area) -> error::Result<Vec<String>> {
        or_error("read its storage", STORAGE_ADVICE, self.js_keys(area.name()).await).map(texts_in)
    }

    pub async fn read_all(&self, area: Area, prefix: &str) -> error::Result<Vec<String>> {
        or_error("read its storage", STORAGE_ADVICE, self.js_read_all(area.name(), prefix).await).map(texts_in)
    }

    pub async fn read_cache(&self, prefixes: Vec<String>) -> error::Result<Vec<String>> {
        or_error("read its cache", STORAGE_ADVICE, self.js_read_cache(prefixes).await).map(texts_in)
    }

    pub async fn write_cache(&self, batch: &Batch) -> error::Result<()> {
        let batch = serde_json::to_string(batch).map_err(|error| error.to_string())?;
        or_error("write to its cache", STORAGE_ADVICE, self.js_write_cache(&batch).await).map(drop)
    }

    pub async fn open_prompt(&self, id: &str) -> error::Result<i32> {
        let window = or_error("open a window", BROWSER_ADVICE, self.js_open_prompt(id).await)?;
        window.as_f64().map(|id| id as i32).ok_or_else(|| "The browser could not open a window.".into())
    }

    pub async fn find_prompt(&self, id: &str) -> Option<i32> {
        self.js_find_prompt(id).await.ok()?.as_f64().map(|window| window as i32)
    }

    pub async fn close_window(&self, id: i32) {
        _ = self.js_close_window(id).await;
    }

    pub async fn has_window(&self, id: i32) -> bool {
        self.js_has_window(id).await.is_ok_and(|found| found.is_truthy())
    }

    pub async fn has_tab(&self, id: i32) -> bool {
        self.js_has_tab(id).await.is_ok_and(|found| found.is_truthy())
    }

    pub async fn until_page_goes(&self, page: &Page) -> error::Result<()> {
        or_error(
            "watch a page",
            BROWSER_ADVICE,
            self.js_until_page_goes(page.tab, page.frame as f64, &page.visit).await,
        )
        .map(drop)
    }

    pub async fn set_alarm(&self, when_ms: u64) -> error::Result<()> {
        or_error("set the lock timer", BROWSER_ADVICE, self.js_set_alarm(when_ms as f64).await).map(drop)
    }

    pub async fn set_draft_alarm(&self, when_ms: u64) -> error::Result<()> {
        or_error("set a timer", BROWSER_ADVICE, self.js_set_draft_alarm(when_ms as f64).await).map(drop)
    }

    pub async fn send_over_socket(&self, url: &str, text: &str) -> error::Result<()> {
        or_error("reach the Hydra node", SOCKET_ADVICE, self.js_send_over_socket(url, text).await).map(drop)
    }

    pub async fn announce_grants_changed(&self) {
        _ = self.js_announce_grants_changed().await;
    }
}

/// Anything but text is damage, and is given as a text that cannot be read.
fn texts_in(list: JsValue) -> Vec<String> {
    js_sys::Array::from(&list).iter().map(|each| each.as_string().unwrap_or_default()).collect()
}

fn or_error(attempt: &str, advice: &str, result: Result<JsValue, JsValue>) -> error::Result<JsValue> {
    result.map_err(|thrown| {
        let cause = format!("The browser could not {attempt}: {}", describe(&thrown));
        error::Error::advising(Some(advice.into()), cause)
    })
}
