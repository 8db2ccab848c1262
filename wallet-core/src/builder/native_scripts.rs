//! How many signatures a native script takes at the least.

use std::collections::BTreeSet;

use crate::ledger::{KeyHash, NativeScript, Validity, is_satisfied};

/// Adds few keys to `signers` so that the script passes. False if no keys can make it pass.
pub(super) fn add_signers_for(script: &NativeScript, signers: &mut BTreeSet<KeyHash>, validity: Validity) -> bool {
    use NativeScript::*;
    let (needed, parts) = match script {
        ScriptPubkey(key) => {
            signers.insert(*key);
            return true;
        }
        InvalidBefore(_) | InvalidHereafter(_) => return is_satisfied(script, &|_| true, validity),
        ScriptAll(parts) => return parts.iter().all(|part| add_signers_for(part, signers, validity)),
        ScriptAny(parts) => (1, parts),
        ScriptNOfK(needed, parts) => (usize::try_from(*needed).unwrap_or(0), parts),
    };
    let mut ways: Vec<BTreeSet<KeyHash>> = Vec::new();
    for part in parts {
        let mut way = signers.clone();
        ways.extend(add_signers_for(part, &mut way, validity).then_some(way));
    }
    ways.sort_by_key(BTreeSet::len);
    let is_possible = ways.len() >= needed;
    signers.extend(ways.into_iter().take(needed).flatten());
    is_possible
}
