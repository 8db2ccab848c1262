use super::certificates::certificate;
use super::data::{metadata, native_script, native_scripts, plutus_data};
use super::governance::{proposal, votes};
use super::scalars::{address, hex, integer, one_of, small_number};
use super::tree::{list, numbered, pairs, record};
use super::{Json, Result};
use crate::ledger::cbor::{AUXILIARY_TAG, Item, Major};
use crate::ledger::{
    AssetId, Datum, LedgerError, Output, Redeemer, Script, ScriptKind, Transaction, Value, encode_hex,
};

pub fn transaction(tx: &Transaction) -> Result<Json> {
    let mut fields = vec![
        ("body", body(Item::parse(tx.body_bytes())?)?),
        ("witness_set", witness_set(tx)?),
        ("is_valid", Json::bare(tx.is_valid())),
    ];
    if let Some(bytes) = tx.auxiliary_bytes() {
        fields.push((
            "auxiliary_data",
            auxiliary_data(Item::parse(bytes)?).map_err(LedgerError::within("the auxiliary data"))?,
        ));
    }
    Ok(Json::object(fields))
}

fn body(item: Item) -> Result<Json> {
    numbered(item, |key| {
        Some(match key {
            0 => ("inputs", inputs),
            1 => ("outputs", |outputs| list(outputs, output)),
            2 => ("fee", integer),
            3 => ("ttl", integer),
            4 => ("certs", |certificates| list(certificates, certificate)),
            5 => ("withdrawals", |withdrawals| pairs(withdrawals, address, integer)),
            7 => ("auxiliary_data_hash", hex),
            8 => ("validity_start_interval", integer),
            9 => ("mint", mint),
            11 => ("script_data_hash", hex),
            13 => ("collateral", inputs),
            14 => ("required_signers", |signers| list(signers, hex)),
            15 => ("network_id", |id| one_of(id, &["testnet", "mainnet"])),
            16 => ("collateral_return", output),
            17 => ("total_collateral", integer),
            18 => ("reference_inputs", inputs),
            19 => ("voting_procedures", votes),
            20 => ("proposal_procedures", |proposals| list(proposals, proposal)),
            21 => ("current_treasury_value", integer),
            22 => ("donation", integer),
            _ => return None,
        })
    })
}

fn inputs(item: Item) -> Result<Json> {
    list(item, input)
}

fn input(item: Item) -> Result<Json> {
    record(item, &[("transaction_id", hex), ("index", small_number)])
}

pub fn utxo(item: Item) -> Result<Json> {
    record(item, &[("input", input), ("output", output)])
}

fn output(item: Item) -> Result<Json> {
    let output = Output::read(item)?;
    let mut fields = vec![("address", Json::text(output.address())), ("amount", amount(output.value()))];
    let wrapped = |tag, value| Json::tagged(tag, vec![("value", value)]);
    match output.datum() {
        Some(Datum::Hash(hash)) => fields.push(("plutus_data", wrapped("datum_hash", Json::text(hash)))),
        Some(Datum::Inline(data)) => fields.push(("plutus_data", wrapped("datum", plutus_data(Item::parse(data)?)?))),
        None => {}
    }
    match output.script() {
        Some(Script { kind: ScriptKind::Native, bytes }) => {
            fields.push(("script_ref", wrapped("native_script", native_script(Item::parse(bytes)?)?)));
        }
        Some(script) => fields.push(("script_ref", wrapped("plutus_script", plutus_script(script)))),
        None => {}
    }
    Ok(Json::object(fields))
}

pub fn value(item: Item) -> Result<Json> {
    Ok(amount(&Value::read(item)?))
}

fn amount(value: &Value) -> Json {
    let quantity = |(asset, quantity): &(&AssetId, i128)| (encode_hex(asset.name()), Json::text(quantity));
    let policies = value
        .by_policy()
        .into_iter()
        .map(|(policy, names)| (policy.to_string(), Json::object(names.iter().map(quantity).collect())));
    let assets = (!value.is_ada_only()).then(|| ("assets", Json::object(policies.collect())));
    Json::object([("coin", Json::text(value.lovelace))].into_iter().chain(assets).collect())
}

fn mint(item: Item) -> Result<Json> {
    let asset = |(asset, quantity): &(&AssetId, i128)| {
        Json::object(vec![("asset_name", Json::text(encode_hex(asset.name()))), ("amount", Json::text(quantity))])
    };
    let minted = Value::read_assets(item, |quantity| quantity.int())?;
    let policies = minted.by_policy().into_iter().map(|(policy, names)| {
        Json::object(vec![
            ("script_hash", Json::text(policy)),
            ("assets", Json::array(names.iter().map(asset).collect())),
        ])
    });
    Ok(Json::array(policies.collect()))
}

fn plutus_script(script: &Script) -> Json {
    Json::object(vec![
        ("language", Json::text(format!("plutus_v{}", script.kind as u8))),
        ("bytes", Json::text(encode_hex(&script.bytes))),
    ])
}

/// The schema has one list for all three languages.
fn plutus_scripts(scripts: &[Script]) -> Option<(&'static str, Json)> {
    let scripts: Vec<_> =
        scripts.iter().filter(|script| script.kind != ScriptKind::Native).map(plutus_script).collect();
    (!scripts.is_empty()).then(|| ("plutus_scripts", Json::array(scripts)))
}

fn witness_set(tx: &Transaction) -> Result<Json> {
    let key_witness = |witness: Item| record(witness, &[("vkey", hex), ("signature", hex)]);
    let bootstrap =
        |witness: Item| record(witness, &[("vkey", hex), ("signature", hex), ("chain_code", hex), ("attributes", hex)]);
    let mut fields = Vec::new();
    for (key, field) in Item::parse(tx.witness_bytes())?.map()? {
        fields.push(match key.uint()? {
            0 => ("vkeywitnesses", list(field, key_witness)?),
            1 => ("native_scripts", native_scripts(field)?),
            2 => ("bootstraps", list(field, bootstrap)?),
            4 => ("plutus_data", list(field, plutus_data)?),
            5 => ("redeemers", Json::array(tx.witnesses().redeemers.iter().map(redeemer).collect::<Result<_>>()?)),
            _ => continue,
        });
    }
    fields.extend(plutus_scripts(&tx.witnesses().scripts));
    Ok(Json::object(fields))
}

fn redeemer(redeemer: &Redeemer) -> Result<Json> {
    Ok(Json::object(vec![
        ("tag", Json::text(redeemer.purpose.name())),
        ("index", Json::text(redeemer.index)),
        ("data", plutus_data(Item::parse(&redeemer.data)?)?),
        (
            "ex_units",
            Json::object(vec![
                ("mem", Json::text(redeemer.budget.memory)),
                ("steps", Json::text(redeemer.budget.steps)),
            ]),
        ),
    ]))
}

/// In any of its three forms: Shelley's, Allegra's or Alonzo's.
pub fn auxiliary_data(item: Item) -> Result<Json> {
    if item.is(Major::Map) {
        return Ok(Json::object(vec![("metadata", metadata(item)?)]));
    }
    let Some(map) = item.untag(AUXILIARY_TAG) else {
        return record(item, &[("metadata", metadata), ("native_scripts", native_scripts)]);
    };
    let (mut fields, mut scripts) = (Vec::new(), Vec::new());
    for (key, field) in map.map()? {
        let mut add_scripts = |kind| field.set_of(|script| Script::read(kind, script)).map(|more| scripts.extend(more));
        match key.uint()? {
            0 => fields.push(("metadata", metadata(field)?)),
            1 => fields.push(("native_scripts", native_scripts(field)?)),
            2 => add_scripts(ScriptKind::PlutusV1)?,
            3 => add_scripts(ScriptKind::PlutusV2)?,
            4 => add_scripts(ScriptKind::PlutusV3)?,
            other => return Err(LedgerError::UnknownField(other)),
        }
    }
    fields.extend(plutus_scripts(&scripts));
    Ok(Json::object(fields))
}
