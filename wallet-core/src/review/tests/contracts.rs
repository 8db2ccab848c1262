//! Scripts that Loupe does not know.

use super::draft::{ADA, Cbor, hash, witness};
use super::orders::datums::{AsData, MINSWAP_V1, ada, order, review_of, script_address};
use super::wallet::{Wallet, shop};
use crate::keys::Role;
use crate::ledger::{Datum, Output, Tree, hash_256};
use crate::review::{ContractDatum, DatumNode, OwnKey};

const UNKNOWN: &str = "abababababababababababababababababababababababababababab";

fn shown(datum: &Tree) -> (DatumNode, Vec<OwnKey>, bool) {
    let ContractDatum::Shown { tree, our_keys, is_cut } =
        review_of(order(UNKNOWN, ada(5), datum)).contracts.remove(0).datum
    else {
        panic!("not shown")
    };
    (tree, our_keys, is_cut)
}

#[test]
fn a_datum_is_a_tree_with_our_keys_marked() {
    let wallet = Wallet::new();
    let map = Tree::Map(vec![("Pay\u{202e}".data(), Tree::number(-5))]);
    let (tree, our_keys, is_cut) = shown(&data!(130, Tree::Bytes(wallet.home.as_bytes().into()), [map]));
    let text = serde_json::json!({ "type": "bytes", "hex": "506179e280ae", "text": "Pay⟨U+202E⟩", "ourKeys": [], "omitted": 0 });
    let entry = serde_json::json!({ "type": "entry", "key": text, "value": { "type": "integer", "value": "-5" } });
    assert_eq!(
        serde_json::to_value(tree).unwrap(),
        serde_json::json!({ "type": "constructor", "index": "130", "fields": [
            { "type": "bytes", "hex": wallet.home.to_hex(), "text": null, "ourKeys": ["payment", "stake"], "omitted": 0 },
            { "type": "list", "items": [{ "type": "map", "items": [entry] }] },
        ] })
    );
    assert_eq!((our_keys, is_cut), (vec![OwnKey::Payment, OwnKey::Stake], false));
    assert_eq!(shown(&wallet.key(Role::DRep, 0).data()).1, [OwnKey::Drep]);
    assert_eq!(shown(&hash(0x51).data()).1, []);
}

#[test]
fn a_large_datum_is_cut_and_still_searched() {
    let key = Wallet::new().payment_key();
    let long = Tree::List((0..1000).map(Tree::number).chain([key.data()]).collect());
    let deep = (0..900).fold(key.data(), |inner, _| data!(0, inner));
    // The key lies across two of the pieces in which a long string is written.
    let wide = Tree::Bytes([&[0; 180], key.as_ref()].concat());
    for datum in [&long, &deep, &wide] {
        let (tree, our_keys, is_cut) = shown(datum);
        assert_eq!((our_keys, is_cut), (vec![OwnKey::Payment], true));
        assert!(serde_json::to_string(&tree).unwrap().len() < 8000);
    }
    let DatumNode::List { items } = shown(&long).0 else { panic!("not a list") };
    assert_eq!((items.len(), items.last()), (200, Some(&DatumNode::Cut { omitted: 802 })));
    assert!(matches!(shown(&wide).0, DatumNode::Bytes { omitted: 80, .. }));
    assert_eq!(shown(&Tree::Integer("9".repeat(9000).parse().unwrap())).0, DatumNode::Cut { omitted: 1 });
}

#[test]
fn outputs_that_share_a_datum_share_a_limit() {
    let wallet = Wallet::new();
    let datum = Tree::List((0..1000).map(Tree::number).collect()).to_plutus_data();
    let locked = Output::new(script_address(UNKNOWN), ada(1), Some(Datum::Hash(hash_256(&datum))), None);
    let draft = (0..300).fold(wallet.to_self(), |draft, _| draft.add(locked.clone()));
    let contracts = wallet.review(&draft.witnessed(witness::DATUMS, list![Cbor(datum)])).contracts;
    let is_laid_out =
        |datum: &ContractDatum| matches!(datum, ContractDatum::Shown { tree: DatumNode::List { .. }, .. });
    assert_eq!((contracts.len(), contracts.iter().filter(|contract| is_laid_out(&contract.datum)).count()), (300, 5));
}

#[test]
fn it_says_why_there_is_no_tree() {
    let hash = hash_256(b"");
    for (datum, expected) in [
        (None, ContractDatum::Absent),
        (Some(Datum::Hash(hash)), ContractDatum::Withheld { hash: hash.to_string() }),
        (Some(Datum::Inline(vec![0xd8, 0x79, 0x9f])), ContractDatum::Unreadable),
        (Some(Datum::Inline(vec![0x81, 0xf6])), ContractDatum::Unreadable),
        (Some(Datum::Inline([vec![0x81; 5000], vec![0]].concat())), ContractDatum::Unreadable),
    ] {
        let review = review_of(Output::new(script_address(MINSWAP_V1), ada(5), datum, None));
        assert_eq!((review.orders.len(), &review.contracts[0].datum), (0, &expected));
        assert_eq!(review.contracts[0].script.to_string(), MINSWAP_V1);
    }
    let wallet = Wallet::new();
    assert!(wallet.review(&wallet.payment(&shop(), 5 * ADA)).contracts.is_empty());
}
