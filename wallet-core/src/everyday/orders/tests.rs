use super::{OrderState, Progress, settlement_title};
use crate::account::fixtures::{address, first_output, keyring, stranger};
use crate::ledger::cbor::Writer;
use crate::ledger::{Address, AssetId, Credential, Datum, Hash, Output, OutputRef, Transaction, Value, hex_array};

const ADA: i128 = 1_000_000;
const MINSWAP_V1: &str = "a65ca58a4e9c755fa830173d2a5caed458ac0c73f97db7faae2e7e3b";
const FILL: u64 = 0;
const CANCEL: u64 = 1;

fn token(name: &str) -> AssetId {
    AssetId::new(Hash::new([7; 28]), name.as_bytes()).unwrap()
}

fn value(ada: i128, tokens: &[(&str, i128)]) -> Value {
    let mut value = Value::from_lovelace(ada * ADA);
    tokens.iter().for_each(|(name, quantity)| value.add_asset(token(name), *quantity));
    value
}

fn home() -> Address {
    address(&keyring(), 0)
}

fn to_us(ada: i128, tokens: &[(&str, i128)]) -> Output {
    Output::new(home(), value(ada, tokens), None, None)
}

fn constructor(writer: &mut Writer, number: u64, fields: usize) -> &mut Writer {
    writer.tag(121 + number).array(fields)
}

/// Our swap of this much ADA for "a". The output also holds a fee and a deposit of 2 ADA each.
fn swap(ada: i128, receiver: &Address) -> Output {
    let mut datum = Writer::default();
    constructor(&mut datum, 0, 6);
    for party in [&home(), receiver] {
        constructor(constructor(&mut datum, 0, 2), 0, 1).bytes(party.payment().unwrap().hash().as_ref());
        constructor(&mut datum, 1, 0);
    }
    constructor(&mut datum, 1, 0);
    constructor(constructor(&mut datum, 0, 2), 0, 2).bytes(&[7; 28]).bytes(b"a").uint(90);
    datum.uint(2_000_000).uint(2_000_000);
    let script = Address::new(0, Credential::Script(Hash::new(hex_array(MINSWAP_V1).unwrap())), None);
    Output::new(script, value(ada + 4, &[]), Some(Datum::Inline(datum.finish())), None)
}

fn spending(input: OutputRef, redeemer: u64, outputs: &[Output]) -> Transaction {
    let mut writer = Writer::default();
    input.write(writer.array(4).map(3).uint(0).array(1));
    outputs.iter().fold(writer.uint(1).array(outputs.len()), |writer, output| writer.raw(output.as_bytes()));
    writer.uint(2).uint(0).map(1).uint(5).array(1).array(4).uint(0).uint(0);
    constructor(&mut writer, redeemer, 0).array(2).uint(1).uint(1);
    Transaction::from_bytes(writer.bool(true).null().finish()).unwrap()
}

fn elsewhere() -> OutputRef {
    OutputRef { transaction: Hash::new([1; 32]), index: 0 }
}

/// Each step spends the first output of the one before.
fn after(receiver: &Address, steps: &[(u64, &[Output])]) -> Progress {
    let mut last = spending(elsewhere(), FILL, &[swap(100, receiver)]);
    let mut progress = Progress::start(first_output(&last), &last).unwrap();
    progress.advance(&spending(elsewhere(), FILL, &[to_us(2, &[("a", 1)])]), &keyring());
    for (redeemer, outputs) in steps {
        last = spending(first_output(&last), *redeemer, outputs);
        progress.advance(&last, &keyring());
    }
    progress
}

#[track_caller]
fn assert_ends(steps: &[(u64, &[Output])], state: OrderState, came: &Value) {
    let progress = after(&home(), steps);
    assert_eq!((progress.state, &progress.came, progress.is_shared), (state, came, false));
}

#[test]
fn the_redeemer_and_what_came_back_tell_the_ending() {
    assert_ends(&[], OrderState::Waiting, &Value::default());
    assert_ends(&[(FILL, &[to_us(2, &[("a", 95)])])], OrderState::Filled, &value(2, &[("a", 95)]));
    assert_ends(&[(CANCEL, &[to_us(104, &[])])], OrderState::Cancelled, &Value::default());
    assert_ends(&[(FILL, &[to_us(102, &[])])], OrderState::Refunded, &value(102, &[]));
}

#[test]
fn another_orders_proceeds_are_left_out_or_said_to_be_there() {
    let mixed = [to_us(700, &[]), to_us(2, &[("b", 5)]), to_us(2, &[("a", 95)])];
    assert_ends(&[(FILL, &mixed)], OrderState::Filled, &value(2, &[("a", 95)]));
    assert!(after(&home(), &[(FILL, &[to_us(2, &[("a", 95)]), to_us(2, &[("a", 40)])])]).is_shared);
}

#[test]
fn a_partial_fill_leaves_an_order_that_is_followed() {
    let part: (u64, &[Output]) = (FILL, &[swap(60, &home()), to_us(2, &[("a", 40)])]);
    assert_ends(&[part], OrderState::PartlyFilled, &value(2, &[("a", 40)]));
    assert_ends(&[part, (FILL, &[to_us(2, &[("a", 55)])])], OrderState::Filled, &value(4, &[("a", 95)]));
    assert_ends(&[part, (CANCEL, &[to_us(64, &[])])], OrderState::Cancelled, &value(2, &[("a", 40)]));
    let anothers = [swap(60, &stranger()), to_us(2, &[("a", 95)])];
    assert_ends(&[(FILL, &anothers)], OrderState::Filled, &value(2, &[("a", 95)]));
}

#[test]
fn what_a_stranger_got_did_not_come() {
    let progress = after(&stranger(), &[(FILL, &[Output::new(stranger(), value(2, &[("a", 95)]), None, None)])]);
    assert_eq!((progress.state, progress.came), (OrderState::Filled, Value::default()));
}

#[test]
fn a_row_that_ends_orders_says_how() {
    let [filled, cancelled] = [FILL, CANCEL].map(|how| after(&home(), &[(how, &[to_us(2, &[("a", 95)])])]));
    let title = |settled: &[&Progress], is_on_chain| {
        settlement_title(&settled.iter().copied().cloned().collect::<Vec<_>>(), is_on_chain)
    };
    assert_eq!(title(&[], true), None);
    assert_eq!(title(&[&cancelled], false).unwrap(), "Swap being cancelled on Minswap");
    assert_eq!(title(&[&filled, &filled], true).unwrap(), "2 orders filled");
    assert_eq!(title(&[&filled, &cancelled], true).unwrap(), "2 orders settled");
}
