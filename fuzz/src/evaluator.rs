//! The evaluator's entry, as the core calls it. The first byte says what the rest of the input is.
//!
//! A panic in `uplc` only traps an instance that holds nothing, and the scripts count as not run. So here it is caught,
//! and is no finding. One in Loupe's own code is.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Mutex;

use async_trait::async_trait;
use futures_executor::block_on;
use serde_json::Value as Json;
use wallet_core::evaluation::{Evaluation, Outcome, apply_parameters};
use wallet_core::host::Evaluator;
use wallet_core::ledger::cbor::{Item, Writer};
use wallet_core::ledger::{
    Address, Budget, Credential, Hash, Network, Output, OutputRef, Parameters, Script, ScriptKind, Transaction, Utxo,
    Value, encode_hex,
};
use wallet_core::signing::Inputs;

/// A fiftieth of a transaction's, so that a script that loops ends soon.
const LIMIT: Budget = Budget { memory: 280_000, steps: 200_000_000 };
/// `uplc` recurses over terms and data. A wasm stack that overflows is a trap, but a native one ends the process.
const STACK_BYTES: usize = 256 << 20;

/// Takes the entry as an argument, so that this file is compiled and linted without the evaluator.
pub fn check(input: &[u8], answer: fn(&[u8]) -> Json) {
    let entry = Entry(answer);
    match input.split_first() {
        Some((b't', bytes)) => _ = check_transaction(bytes, &entry),
        Some((version @ b'1'..=b'3', flat)) => {
            check_policy(ScriptKind::PLUTUS[usize::from(version - b'1')], flat, &entry)
        }
        Some((b'a', bytes)) => _ = check_parameters(bytes, &entry),
        _ => _ = entry.call(input),
    }
}

/// Replaces libFuzzer's hook, which aborts at any panic. Each place in a library is reported once.
pub fn tolerate_library_panics() {
    static SEEN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let abort = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        // The workspace's own files have relative paths.
        let in_library = panic.location().filter(|place| Path::new(place.file()).is_absolute());
        match in_library.filter(|_| std::thread::current().name() == Some("evaluator")) {
            Some(place) if SEEN.lock().unwrap().insert(place.to_string()) => eprintln!("Tolerated: {panic}"),
            Some(_) => {}
            None => abort(panic),
        }
    }));
}

struct Entry(fn(&[u8]) -> Json);

impl Entry {
    /// `None` stands for a trap.
    fn call(&self, request: &[u8]) -> Option<Json> {
        let thread = std::thread::Builder::new().name("evaluator".into()).stack_size(STACK_BYTES);
        let answer = std::thread::scope(|scope| thread.spawn_scoped(scope, || self.0(request)).unwrap().join()).ok()?;
        assert!(answer.get("Ok").is_some() != answer.get("Err").is_some_and(Json::is_string), "{answer}");
        Some(answer)
    }
}

#[async_trait(?Send)]
impl Evaluator for Entry {
    async fn ask(&self, request: &str) -> Result<String, String> {
        self.call(request.as_bytes()).map(|answer| answer.to_string()).ok_or("a trap".into())
    }
}

/// A list of a transaction and the outputs that it uses, each as `[input, output]`.
fn check_transaction(bytes: &[u8], entry: &Entry) -> Option<()> {
    let items = Item::parse(bytes).ok()?.array().ok()?;
    let (tx, utxos) = items.split_first()?;
    let read = |utxo: &Item| Utxo::from_hex(&encode_hex(utxo.raw())).map(|utxo| (utxo.reference, utxo.output));
    let inputs = utxos.iter().map(read).collect::<Result<_, _>>().ok()?;
    run(&Transaction::from_bytes(tx.raw().into()).ok()?, &inputs, LIMIT, entry);
    Some(())
}

/// A script in a transaction that mints under it, since a change to one in a fixed transaction would change its hash.
fn check_policy(kind: ScriptKind, flat: &[u8], entry: &Entry) {
    let script = Script { kind, bytes: Writer::default().bytes(flat).finish() };
    let input = OutputRef { transaction: Hash::new([0; 32]), index: 0 };
    let address = Address::new(0, Credential::Key(Hash::new([0; 28])), None);
    let inputs = [(input, Output::new(address, Value::from_lovelace(1), None, None))].into();

    let writer = &mut Writer::default();
    input.write(writer.array(4).map(4).uint(0).array(1));
    writer.uint(1).array(0).uint(2).uint(1);
    writer.uint(9).map(1).bytes(script.hash().as_ref()).map(1).bytes(b"").uint(1);
    script.write(writer.map(2).uint(kind.witness_field()).array(1));
    writer.uint(5).array(1).array(4).uint(1).uint(0).uint(42).array(2).uint(0).uint(0);
    let tx = Transaction::from_bytes(writer.bool(true).null().finish()).unwrap();

    // The budget that the builder would state is enough, and one step less is not.
    if let [passed @ Outcome::Passed(used)] = &run(&tx, &inputs, LIMIT, entry)[..] {
        assert_eq!(run(&tx, &inputs, *used, entry), std::slice::from_ref(passed));
        let less = Budget { steps: used.steps - 1, ..*used };
        assert!(!matches!(run(&tx, &inputs, less, entry)[..], [Outcome::Passed(_)]));
    }
}

/// Each outcome is a redeemer's, none follows a failure, and together they keep within the limit.
fn run(tx: &Transaction, inputs: &Inputs, limit: Budget, entry: &Entry) -> Vec<Outcome> {
    let parameters = &Parameters { max_budget: limit, ..Parameters::default() };
    let evaluation = Evaluation { tx, inputs, parameters, network: Some(Network::PREVIEW), keeps_to_stated: false };
    let rows = block_on(evaluation.run(entry)).unwrap_or_default();
    let redeemers = &tx.witnesses().redeemers;
    for (purpose, index, _) in &rows {
        assert!(redeemers.iter().any(|redeemer| (redeemer.purpose, redeemer.index) == (*purpose, *index)));
    }
    let outcomes: Vec<_> = rows.into_iter().map(|(.., outcome)| outcome).collect();
    assert!(!outcomes.iter().rev().skip(1).any(|outcome| matches!(outcome, Outcome::Failed { .. })));
    let budget_of = |outcome: &Outcome| if let Outcome::Passed(budget) = outcome { Some(*budget) } else { None };
    let used: Budget = outcomes.iter().filter_map(budget_of).sum();
    assert!(used.memory <= limit.memory && used.steps <= limit.steps);
    outcomes
}

/// A script and a list of parameters. The result is a script that can be read again.
fn check_parameters(bytes: &[u8], entry: &Entry) -> Option<()> {
    let [script, parameters] = Item::parse(bytes).ok()?.tuple().ok()?;
    let script = Script { kind: ScriptKind::PlutusV3, bytes: script.raw().into() };
    let applied = block_on(apply_parameters(&script, parameters, entry)).ok()?;
    block_on(apply_parameters(&applied, Item::parse(&[0x80]).unwrap(), entry)).unwrap();
    Some(())
}
