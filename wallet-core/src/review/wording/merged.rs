//! One message for the warnings of one code in a batch.

use super::names::Names;
use crate::ledger::Value;
use crate::review::warning::Warning;

/// More would push the other warnings out of sight.
const MAX_MESSAGES: usize = 3;

/// `alike` has the worst first. Where they name amounts that add up, the total stands for all but the first.
pub fn several_warnings(alike: &[&Warning], total: &Value, names: &Names) -> String {
    let mut sentences: Vec<String> = Vec::new();
    for warning in alike {
        let is_in_total = !sentences.is_empty() && !warning.at_stake.is_zero();
        if !is_in_total && !sentences.contains(&warning.message) {
            sentences.push(warning.message.clone());
        }
    }
    if sentences.len() > MAX_MESSAGES {
        let more = sentences.drain(MAX_MESSAGES..).count();
        sentences.push(format!("And {more} more like these."));
    }
    if !total.is_zero() {
        sentences.push(format!("With the others like it, {} in all.", names.value(total)));
    }
    sentences.join(" ")
}
