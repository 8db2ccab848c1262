//! Wipes the wasm's memory, so that no copy of a key, a phrase or a password outlives its use.

use std::alloc::System;
use std::future::poll_fn;
use std::hint::black_box;

use futures_util::FutureExt;
use zeroizing_alloc::ZeroAlloc;

#[global_allocator]
static ALLOCATOR: ZeroAlloc<System> = ZeroAlloc(System);

/// Well past the deepest call that holds a secret.
const STACK_BYTES: usize = 64 * 1024;

/// Moving a value leaves a copy on the stack that no `Drop` reaches. So the stack is wiped each time that the work pauses.
pub fn with_stack_wiped<T>(work: impl Future<Output = T> + 'static) -> impl Future<Output = T> {
    // Hidden from the optimiser, so that its frames stay below this one's.
    let mut work = black_box(work.boxed_local());
    poll_fn(move |context| {
        let progress = work.poll_unpin(context);
        wipe_stack();
        progress
    })
}

#[inline(never)]
fn wipe_stack() {
    black_box(&mut [0u8; STACK_BYTES]);
}
