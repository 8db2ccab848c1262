//! The wasm module's exports. evaluate.ts is the other side.
// An unmangled name counts as unsafe. No unsafe block is needed.
#![allow(unsafe_code)]
#![no_main]

use std::sync::atomic::{AtomicBool, Ordering};

use loupe_evaluator::exchange::{BUFFER, WATCHED, set_answer};
use serde_json::json;
use uplc::machine::cost_model::ExBudget;

static HAS_PANICKED: AtomicBool = AtomicBool::new(false);

/// Makes the buffer `size` bytes long, keeping what is in it, and says where it is.
#[unsafe(no_mangle)]
pub extern "C" fn buffer(size: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(size, 0);
        buffer.as_mut_ptr()
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn size() -> usize {
    BUFFER.with_borrow(Vec::len)
}

/// Replaces the request in the buffer with its answer.
#[unsafe(no_mangle)]
pub extern "C" fn answer() {
    std::panic::set_hook(Box::new(|panic| {
        let cause = panic.payload_as_str().unwrap_or("no reason given");
        set_answer(&json!({ "Err": format!("the evaluator does not support this ({cause:.200})") }));
        HAS_PANICKED.store(true, Ordering::Relaxed);
    }));
    set_answer(&loupe_evaluator::answer(&BUFFER.take()));
}

/// After a trap, whether it came of a panic. The answer then gives the cause, which the trap does not.
#[unsafe(no_mangle)]
pub extern "C" fn panicked() -> bool {
    HAS_PANICKED.load(Ordering::Relaxed)
}

/// Where the running script's two remaining budgets are, or 0.
///
/// A script that recurses until its budget ends leaves a chain of frames so long that freeing it overflows the stack.
/// After such a trap, a budget below zero shows that the answer which was set beforehand holds.
#[unsafe(no_mangle)]
pub extern "C" fn budget() -> *const ExBudget {
    WATCHED.get()
}

// A dependency can make keys, which nothing here does.
getrandom::register_custom_getrandom!(no_randomness);

fn no_randomness(_: &mut [u8]) -> Result<(), getrandom::Error> {
    Err(getrandom::Error::UNSUPPORTED)
}
