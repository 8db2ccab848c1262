//! The wasm module's exports. evaluate.ts is the other side.
// An unmangled name counts as unsafe. No unsafe block is needed.
#![allow(unsafe_code)]
#![no_main]

use std::cell::RefCell;

thread_local! {
    /// Carries the request in and the answer out.
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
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
    BUFFER.set(loupe_evaluator::answer(&BUFFER.take()).to_string().into_bytes());
}

// A dependency can make keys, which nothing here does.
getrandom::register_custom_getrandom!(no_randomness);

fn no_randomness(_: &mut [u8]) -> Result<(), getrandom::Error> {
    Err(getrandom::Error::UNSUPPORTED)
}
