//! What JavaScript can read from this instance, even after a trap.

use std::cell::{Cell, RefCell};

use uplc::machine::cost_model::ExBudget;

thread_local! {
    /// Carries the request in and the answer out.
    pub static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    /// What is left of the running script's budget.
    pub static WATCHED: Cell<*const ExBudget> = const { Cell::new(std::ptr::null()) };
}

pub fn watch_budget(budget: Option<&ExBudget>) {
    WATCHED.set(budget.map_or(std::ptr::null(), std::ptr::from_ref));
}

pub fn set_answer(answer: &serde_json::Value) {
    BUFFER.set(answer.to_string().into_bytes());
}
