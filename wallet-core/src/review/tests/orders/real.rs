//! Mainnet's orders, against what their file expects.

use serde_json::Value as Json;

use crate::keys::Role;
use crate::ledger::cbor::Item;
use crate::ledger::{
    Address, AssetId, Credential, DataNode, Datum, Output, Transaction, Tree, Value, decode_hex, encode_hex, hash_256,
};
use crate::orders::{self, Fee, Order, Signers, UnnamedAsset};
use crate::review::tests::draft::{ADA, Cbor, Draft, field, hash, spending, witness};
use crate::review::tests::wallet::{Wallet, codes};
use crate::review::{Review, WarningCode};

fn real_orders() -> Vec<Json> {
    let Some(folder) = std::env::var_os("LOUPE_TEST_DATA") else {
        eprintln!("skipped: LOUPE_TEST_DATA is not set");
        return Vec::new();
    };
    let text = std::fs::read_to_string(std::path::Path::new(&folder).join("orders/real.json")).unwrap();
    let orders: Vec<Json> = serde_json::from_str(&text).unwrap();
    assert!(orders.len() >= 165);
    orders
}

fn text(json: &Json) -> &str {
    json.as_str().unwrap()
}

fn number(json: &Json) -> Option<i128> {
    Some(json.as_str()?.parse().unwrap())
}

fn address(json: &Json) -> Option<Address> {
    Some(Address::parse(json.as_str()?).unwrap())
}

fn value(json: &Json) -> Option<Value> {
    let mut value = Value::default();
    json.as_object()?.iter().for_each(|(unit, quantity)| value.add_unit(unit, number(quantity).unwrap()).unwrap());
    Some(value)
}

/// With each text of `swaps` replaced in its datums.
fn datums(real: &Json, swaps: &[(String, String)]) -> (Vec<u8>, Option<Vec<u8>>) {
    let swapped = |hex: &str| swaps.iter().fold(hex.to_owned(), |hex, (old, new)| hex.replace(old, new));
    let mut first = swapped(text(&real["datum"]));
    let next = real["nextDatum"].as_str().map(|hex| decode_hex(&swapped(hex)).unwrap());
    if let Some(next) = &next {
        first = first.replace(text(&real["expected"]["receiverDatumHash"]), &hash_256(next).to_string());
    }
    (decode_hex(&first).unwrap(), next)
}

/// Its datum travels as it did on chain, unless it was changed and the metadata would no longer fit.
fn placing(wallet: &mut Wallet, real: &Json, network_id: u8, (datum, next): (Vec<u8>, Option<Vec<u8>>)) -> Draft {
    let at = address(&real["address"]).unwrap();
    let at = Address::new(network_id, at.payment().unwrap(), at.stake());
    let is_inline = real["datumIn"] == "inline";
    let attached = if is_inline { Datum::Inline(datum.clone()) } else { Datum::Hash(hash_256(&datum)) };
    let locked = value(&real["value"]).unwrap_or(Value::from_lovelace(5 * ADA));
    let draft = wallet.placing(Output::new(at, locked, Some(attached), None));
    let metadata = match (real["metadata"].as_str(), next) {
        (Some(metadata), _) if encode_hex(&datum) == text(&real["datum"]) => Cbor(decode_hex(metadata).unwrap()),
        (_, Some(next)) => {
            let pieces = Cbor::list(next.chunks(31).map(Cbor::bytes).collect());
            Cbor::map([(103_251, Cbor::map([(hash_256(&next), pieces)]))])
        }
        _ if is_inline => return draft,
        _ => return draft.witnessed(witness::DATUMS, Cbor::list(vec![Cbor(datum)])),
    };
    draft.with(field::METADATA_HASH, hash_256(&metadata.0)).with_metadata(metadata)
}

fn as_on_chain(real: &Json) -> Transaction {
    placing(&mut Wallet::new(), real, 1, datums(real, &[])).finish()
}

fn review_with(real: &Json, swaps: &[(String, String)]) -> Review {
    let mut wallet = Wallet::new();
    wallet.fund_home(1_000_000 * ADA);
    let draft = placing(&mut wallet, real, 0, datums(real, swaps));
    wallet.review(&draft)
}

/// The maker's payment and stake key, each with the wallet's.
fn our_keys(real: &Json) -> Vec<(String, String)> {
    let (wallet, expected) = (Wallet::new(), &real["expected"]);
    let maker = address(&expected.get("next").unwrap_or(expected)["receiver"]).unwrap();
    let parts = [(maker.payment(), wallet.key(Role::External, 0)), (maker.stake(), wallet.stake())];
    let hex = |credential: Credential| credential.hash().to_string();
    parts.into_iter().filter_map(|(theirs, ours)| Some((hex(theirs?), hex(ours)))).collect()
}

#[track_caller]
fn assert_expected(order: &Order, expected: &Json) {
    assert_eq!(serde_json::to_value(order.kind).unwrap(), expected["kind"]);
    assert_eq!(Some(&order.receiver), address(&expected["receiver"]).as_ref());
    assert_eq!(order.canceller, Signers::Key(text(&expected["canceller"]).parse().unwrap()));
    if let Some(refund) = address(&expected["refundReceiver"]) {
        assert_eq!(order.refund, Some(refund));
    }
    let (fee, with_deposit) = match order.fee {
        Fee::WithDeposit(both) => (None, Some(both)),
        fee => (fee.stated(), None),
    };
    assert_eq!((fee, with_deposit), (number(&expected["batcherFee"]), number(&expected["feeAndDeposit"])));
    assert_eq!(order.expiry.map(|expiry| expiry.time_ms.into()), number(&expected["expiry"]));

    let unnamed = order.asks.unnamed.iter().filter(|ask| !matches!(ask.asset, UnnamedAsset::OfPolicy(_)));
    let named = order.asks.named.assets().map(|(_, quantity)| quantity);
    match value(&expected["asks"]) {
        Some(asks) => assert_eq!((&order.asks.named, unnamed.count()), (&asks, 0)),
        // A pool may be proved that the file does not know, but then only with its figure.
        None => {
            let minimums = expected["minimums"].as_array().into_iter().flatten().filter_map(number);
            assert_eq!(Vec::from_iter(named.chain(unnamed.map(|ask| ask.quantity))), Vec::from_iter(minimums));
            assert!(order.asks.named.is_zero() || (order.protocol.id, order.protocol.version) == ("minswap", "v2"));
            assert!(
                order.asks.named.is_zero() || value(&expected["poolAsks"]).is_none_or(|asks| asks == order.asks.named)
            );
        }
    }

    let payouts = expected["payouts"].as_array().into_iter().flatten();
    let (ours, others): (Vec<_>, Vec<_>) = payouts.partition(|payout| payout["address"] == expected["receiver"]);
    assert_eq!(
        Vec::from_iter(order.payouts.iter().map(|payout| (payout.address.clone(), payout.asks.named.clone()))),
        Vec::from_iter(
            others.iter().map(|payout| (address(&payout["address"]).unwrap(), value(&payout["value"]).unwrap()))
        )
    );
    for (policy, count) in ours.iter().filter_map(|payout| payout["anyOfPolicy"].as_object()).flatten() {
        let [ask] = order.asks.unnamed[..] else { panic!("{order:?}") };
        assert_eq!((ask.asset, Some(ask.quantity)), (UnnamedAsset::OfPolicy(policy.parse().unwrap()), number(count)));
    }
    assert_eq!(order.next.is_some(), expected.get("next").is_some());
    order.next.iter().for_each(|next| assert_expected(next, &expected["next"]));
}

#[test]
fn each_is_read_as_its_file_expects() {
    for (index, real) in real_orders().iter().enumerate() {
        println!("order {index}");
        let tx = as_on_chain(real);
        let output = &tx.body().outputs[0];
        let order = orders::read(output, &tx).unwrap();
        assert_eq!((order.protocol.id, order.protocol.version), (text(&real["protocol"]), text(&real["version"])));
        assert_expected(&order, &real["expected"]);
        if let Some(locked) = value(&real["value"]) {
            assert!(number(&real["expected"]["deposit"]).is_none_or(|deposit| deposit == order.deposit));
            let mut parts = order.gives.clone();
            parts.lovelace += order.deposit + order.fee.stated().filter(|_| !order.is_fee_from_proceeds).unwrap_or(0);
            assert_eq!(parts, locked);
        }
    }
}

#[test]
fn a_pool_is_proved_by_a_token_that_the_wallet_holds() {
    for real in real_orders().iter().filter(|real| real["protocol"] == "minswap") {
        let Some(asks) = value(&real["expected"]["poolAsks"]).filter(|_| real["version"] == "v2") else { continue };
        let tx = as_on_chain(real);
        let mut held = asks.clone();
        held.add_asset(AssetId::new(hash(1), b"decoy").unwrap(), 1);
        assert_eq!(orders::Reader::new(&tx).knowing(&held).order(&tx.body().outputs[0]).unwrap().asks.named, asks);
    }
}

#[test]
fn as_it_stands_each_pays_a_stranger_and_with_our_keys_none_does() {
    let mut cautioned = Vec::new();
    for (index, real) in real_orders().iter().enumerate() {
        assert_eq!(review_with(real, &[]).warnings[0].code, WarningCode::OrderPaysStranger, "order {index}");
        let mut raised = codes(&review_with(real, &our_keys(real)));
        // These drafts have datums and no hash of them.
        raised.retain(|code| *code != WarningCode::ScriptDataMismatch);
        // Six swaps ask for one smallest unit.
        let expected = &real["expected"];
        let least =
            expected["asks"].as_object().and_then(|asks| asks.values().next()).unwrap_or(&expected["minimums"][0]);
        let takes_any_price = expected["kind"] == "swap" && least == "1";
        if raised != Vec::from_iter(takes_any_price.then_some(WarningCode::OrderNoMinimum)) {
            cautioned.push((index, raised));
        }
    }
    assert_eq!(cautioned, []);
}

/// The receiver's two parts, the refund address's and the canceller are each a place of their own.
#[test]
fn a_stranger_in_any_one_place_of_ours_is_a_danger() {
    for (index, real) in real_orders().iter().enumerate().filter(|(_, real)| real.get("nextDatum").is_none()) {
        let swaps = our_keys(real);
        let honest = encode_hex(datums(real, &swaps).0);
        for (at, key) in swaps.iter().flat_map(|(_, ours)| honest.match_indices(ours)) {
            let mut altered = honest.clone();
            altered.replace_range(at..at + key.len(), &hash(0x51).to_string());
            let review = review_with(real, &[(text(&real["datum"]).into(), altered)]);
            assert!(codes(&review).contains(&WarningCode::OrderPaysStranger), "order {index}, at {at}");
        }
    }
}

fn tree(item: Item) -> Tree {
    let each = |items: Item| items.array().unwrap().into_iter().map(tree).collect();
    match DataNode::read(item).unwrap() {
        DataNode::Constructor(number, fields) => Tree::Constructor(number, each(fields)),
        DataNode::List(items) => Tree::List(each(items)),
        DataNode::Map(map) => {
            Tree::Map(map.entries().unwrap().into_iter().map(|(key, value)| (tree(key), tree(value))).collect())
        }
        DataNode::Integer(number) => Tree::Integer(number),
        DataNode::Bytes(bytes) => Tree::Bytes(bytes.into()),
    }
}

/// The tree with one node made wrong, in each way and at each place.
fn alterations(original: &Tree) -> Vec<Tree> {
    let within = |items: &[Tree]| -> Vec<Vec<Tree>> {
        let at = |index: usize| {
            alterations(&items[index])
                .into_iter()
                .map(move |item| [&items[..index], &[item], &items[index + 1..]].concat())
        };
        (0..items.len()).flat_map(at).collect()
    };
    match original {
        Tree::Integer(_) => {
            vec![Tree::number(-1), Tree::Integer("9".repeat(40).parse().unwrap()), Tree::Bytes(vec![1])]
        }
        Tree::Bytes(_) => vec![Tree::number(0)],
        Tree::Constructor(number, fields) => {
            let extra = [fields.as_slice(), &[Tree::List(Vec::new())]].concat();
            let shapes = within(fields).into_iter().chain([extra]).map(|fields| Tree::Constructor(*number, fields));
            shapes.chain([Tree::Constructor(99, fields.clone()), Tree::List(fields.clone())]).collect()
        }
        Tree::List(items) => within(items).into_iter().map(Tree::List).chain([Tree::number(0)]).collect(),
        Tree::Map(entries) => {
            let flat: Vec<_> = entries.iter().flat_map(|(key, value)| [key.clone(), value.clone()]).collect();
            let paired =
                |flat: Vec<Tree>| Tree::Map(flat.chunks(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect());
            within(&flat).into_iter().map(paired).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn an_altered_or_truncated_datum_is_no_order() {
    let tx = spending(&[]).finish();
    let reader = orders::Reader::new(&tx);
    for (index, real) in real_orders().iter().enumerate() {
        let (at, bytes) = (address(&real["address"]).unwrap(), datums(real, &[]).0);
        let read =
            |datum: Vec<u8>| reader.order(&Output::new(at.clone(), Value::default(), Some(Datum::Inline(datum)), None));
        assert!(read(bytes.clone()).is_some());
        assert!((0..bytes.len()).all(|length| read(bytes[..length].into()).is_none()), "order {index}");
        assert!(read([bytes.as_slice(), &[0]].concat()).is_none(), "order {index}");

        // These two fields may hold any data.
        let free_field = match (text(&real["protocol"]), text(&real["version"])) {
            ("sundaeswap", "v3") => Some(5),
            ("wingriders", "v2" | "v2-stable") => Some(3),
            _ => None,
        };
        let original = tree(Item::parse(&bytes).unwrap());
        for altered in alterations(&original) {
            let is_free = matches!((&original, &altered, free_field),
                (Tree::Constructor(_, old), Tree::Constructor(_, new), Some(free)) if old[free] != new[free]);
            assert_eq!(read(altered.to_plutus_data()).is_some(), is_free, "order {index}: {altered:?}");
        }
    }
}

#[test]
fn metadata_that_does_not_hash_to_the_datum_is_not_believed() {
    for real in real_orders().iter().filter(|real| real.get("metadata").is_some()) {
        let tx = as_on_chain(real);
        let output = &tx.body().outputs[0];
        let other =
            Output::new(output.address().clone(), output.value().clone(), Some(Datum::Hash(hash_256(b""))), None);
        assert!(orders::read(output, &tx).is_some() && orders::read(&other, &tx).is_none());
    }
}
