//! The reference scripts of listed outputs: from the transactions that carried them, or as a service describes them.

use std::collections::BTreeSet;

use serde_json::Value as Json;

use super::backend::{ChainIndex, verified_outputs};
use super::error::ChainError;
use super::outputs::Listed;
use crate::ledger::cbor::Writer;
use crate::ledger::{Output, Script, ScriptHash, ScriptKind, Utxo, decode_hex};

/// Takes each output that carries a script from the transaction that made it, or else looks the script up.
///
/// One whose script cannot be had either way is left out. It could not be spent with the right fee, and anyone can
/// send one, so it must not make the rest unreadable.
pub(super) async fn with_scripts(index: &dyn ChainIndex, listed: Vec<Listed>) -> Result<Vec<Utxo>, ChainError> {
    let makers: BTreeSet<_> =
        listed.iter().filter(|row| row.script.is_some()).map(|row| row.utxo.reference.transaction).collect();
    let made = verified_outputs(index, makers).await?;
    let mut utxos = Vec::with_capacity(listed.len());
    for Listed { utxo, script } in listed {
        let Some(hash) = script else {
            utxos.push(utxo);
            continue;
        };
        let Utxo { reference, output } = utxo;
        let with_script = |script| {
            Output::new(output.address().clone(), output.value().clone(), output.datum().cloned(), Some(script))
        };
        let whole = match made.get(&reference.transaction).and_then(|outputs| reference.pick(outputs)) {
            Some(original) => Some(original.clone()),
            None => index.script(hash).await?.map(with_script),
        };
        utxos.extend(whole.map(|output| Utxo { reference, output }));
    }
    Ok(utxos)
}

/// `bytes` is a Plutus script's hex, and `rule` a native one's JSON. Only what hashes to `hash` is given.
pub(super) fn script_from(hash: ScriptHash, bytes: Option<&str>, rule: Option<&Json>) -> Option<Script> {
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
