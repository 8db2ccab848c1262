//! One buffer carries the request in and the answer out. evaluate.ts is the other side.
// An unmangled name counts as unsafe. No unsafe block is needed.
#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};

use uplc::machine::cost_model::ExBudget;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    static WATCHED: Cell<*const ExBudget> = const { Cell::new(std::ptr::null()) };
}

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
    set_answer(&crate::answer(&BUFFER.take()));
}

/// Where the running script's two remaining budgets are, or 0.
///
/// A script that recurses until its budget ends leaves a chain of frames so long that freeing it overflows the stack.
/// After such a trap, a budget below zero shows that the answer which was set beforehand holds.
#[unsafe(no_mangle)]
pub extern "C" fn budget() -> *const ExBudget {
    WATCHED.get()
}

pub fn watch_budget(budget: Option<&ExBudget>) {
    WATCHED.set(budget.map_or(std::ptr::null(), std::ptr::from_ref));
}

pub fn set_answer(answer: &serde_json::Value) {
    BUFFER.set(answer.to_string().into_bytes());
}

// A dependency can make keys, which nothing here does.
getrandom::register_custom_getrandom!(no_randomness);

fn no_randomness(_: &mut [u8]) -> Result<(), getrandom::Error> {
    Err(getrandom::Error::UNSUPPORTED)
}
