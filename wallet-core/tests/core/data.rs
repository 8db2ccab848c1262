//! Vectors and real transactions live outside the repository, in the folder that LOUPE_TEST_DATA names.

use serde_json::Value as Json;
use wallet_core::ledger::decode_hex;

const SKIPPED: &str = "skipped: LOUPE_TEST_DATA is not set";

#[cfg(not(target_arch = "wasm32"))]
pub fn read(path: &str) -> Option<String> {
    use std::io::Write;
    let Some(folder) = std::env::var_os("LOUPE_TEST_DATA") else {
        // Written directly, since the test harness hides what a passing test prints.
        std::io::stderr().write_all(format!("{path}: {SKIPPED}\n").as_bytes()).unwrap();
        return None;
    };
    Some(std::fs::read_to_string(std::path::Path::new(&folder).join(path)).unwrap())
}

/// A browser cannot read files, so `npm test` hands the vectors to the compiler.
#[cfg(target_arch = "wasm32")]
pub fn read(path: &str) -> Option<String> {
    let Some(files) = option_env!("LOUPE_TEST_VECTORS") else {
        wasm_bindgen_test::console_log!("{path}: {SKIPPED}");
        return None;
    };
    Some(serde_json::from_str::<Json>(files).unwrap().get(path).unwrap().to_string())
}

/// Empty only when the test is skipped.
pub fn vectors(name: &str) -> Vec<Json> {
    let Some(text) = read(&format!("vectors/{name}.json")) else { return Vec::new() };
    let vectors = serde_json::from_str::<Json>(&text).unwrap()["vectors"].as_array().unwrap().clone();
    assert!(!vectors.is_empty());
    vectors
}

pub fn text<'a>(json: &'a Json, field: &str) -> &'a str {
    json[field].as_str().unwrap()
}

pub fn bytes(json: &Json, field: &str) -> Vec<u8> {
    decode_hex(text(json, field)).unwrap()
}
