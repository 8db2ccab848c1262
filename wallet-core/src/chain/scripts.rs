//! A script as a service describes it, for when the transaction that carried it cannot be had.

use serde_json::Value as Json;

use crate::ledger::cbor::Writer;
use crate::ledger::{Script, ScriptHash, ScriptKind, decode_hex};

/// `bytes` is a Plutus script's hex, and `rule` a native one's JSON. Only what hashes to `hash` is given.
pub(super) fn rebuilt(hash: ScriptHash, bytes: Option<&str>, rule: Option<&Json>) -> Option<Script> {
    let bytes = bytes.and_then(|hex| decode_hex(hex).ok()).unwrap_or_default();
    let plutus = ScriptKind::PLUTUS.into_iter().map(|kind| Script::plutus(kind, &bytes));
    plutus.chain(rule.and_then(native)).find(|script| script.hash() == hash)
}

fn native(rule: &Json) -> Option<Script> {
    let mut writer = Writer::default();
    write_rule(rule, writer.array(2).uint(0))?;
    Script::from_reference(&writer.finish()).ok()
}

fn write_rule(rule: &Json, writer: &mut Writer) -> Option<()> {
    let number = |name| rule.get(name).and_then(|field| field.as_u64().or_else(|| field.as_str()?.parse().ok()));
    match rule.get("type")?.as_str()? {
        "sig" => writer.array(2).uint(0).bytes(&decode_hex(rule.get("keyHash")?.as_str()?).ok()?),
        "all" => writer.array(2).uint(1),
        "any" => writer.array(2).uint(2),
        "atLeast" => writer.array(3).uint(3).uint(number("required")?),
        "after" => writer.array(2).uint(4).uint(number("slot")?),
        "before" => writer.array(2).uint(5).uint(number("slot")?),
        _ => return None,
    };
    let Some(parts) = rule.get("scripts").and_then(Json::as_array) else { return Some(()) };
    writer.array(parts.len());
    parts.iter().try_for_each(|part| write_rule(part, writer))
}
