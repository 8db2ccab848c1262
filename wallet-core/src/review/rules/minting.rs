//! Whether a stranger could mint under a policy. Finding no way proves nothing, so no policy is ever called safe.

use crate::ledger::{NativeScript, Validity, is_satisfied};
use crate::review::evidence::ScriptEvidence;
use crate::review::finding::Finding;
use crate::review::subject::{Mint, Subject};

const MAX_TIME_LOCKS_TRIED: usize = 100;

pub fn open_policy(subject: &Subject, evidence: &ScriptEvidence) -> Option<Finding> {
    let slot_now = subject.context.slot_now.or(subject.body.validity.start).unwrap_or(0);
    let is_open = |mint: &Mint| match mint.script.native() {
        Ok(Some(native)) => needs_no_key(&native, slot_now),
        _ => evidence.forged_policy == Some(mint.policy),
    };
    let Mint { minted, .. } = subject.mints().into_iter().find(is_open)?;
    Some(Finding::OpenMintingPolicy { minted })
}

/// Whether the script passes unsigned, now or once one of its time locks opens.
fn needs_no_key(script: &NativeScript, slot_now: u64) -> bool {
    let (mut slots, mut waiting) = (vec![slot_now], vec![script]);
    while let Some(part) = waiting.pop() {
        match part {
            NativeScript::InvalidBefore(slot) => slots.push(slot_now.max(*slot)),
            NativeScript::ScriptAll(parts) | NativeScript::ScriptAny(parts) | NativeScript::ScriptNOfK(_, parts) => {
                waiting.extend(parts)
            }
            _ => {}
        }
    }
    let passes_at =
        |slot: u64| is_satisfied(script, &|_| false, Validity { start: Some(slot), end: slot.checked_add(1) });
    slots.into_iter().take(MAX_TIME_LOCKS_TRIED).any(passes_at)
}
