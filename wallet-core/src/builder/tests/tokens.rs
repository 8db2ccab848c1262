use super::wallet::*;
use crate::builder::Draft;
use crate::ledger::{Address, AssetId, Datum, Output, Script, ScriptKind, Value};

#[test]
fn quantities_up_to_2_to_the_64_are_summed_and_split_at_2_to_the_63() {
    let (asset, most, odd) = (token(1, 0), i128::from(u64::MAX), (1 << 53) + 1);
    let holder = plain(2 * ADA, &[(asset, most)]);
    let mut draft = pay(0, &[(asset, most)]);
    draft.payments.extend(pay(0, &[(asset, odd)]).payments);
    let tx = Wallet::holding([plain(20 * ADA, &[]), holder.clone(), holder]).build(draft);
    let held = |address: Address| -> Vec<_> {
        let outputs = tx.body().outputs.iter().filter(|output| *output.address() == address);
        outputs.map(|output| output.value().quantity_of(&asset)).collect()
    };
    assert_eq!(held(stranger()), [MAX_QUANTITY, MAX_QUANTITY, 1, odd]);
    assert_eq!(held(home()), [MAX_QUANTITY, most - MAX_QUANTITY - odd]);
}

#[test]
fn an_output_with_a_datum_is_not_split() {
    let tokens = [(token(1, 0), MAX_QUANTITY + 1)];
    let mut draft = pay(0, &tokens);
    draft.payments[0].datum = Some(Datum::Inline(vec![0]));
    Wallet::holding([plain(20 * ADA, &tokens)]).assert_refuses(draft, &["at most 2^63 - 1"]);
}

#[test]
fn change_is_split_at_the_value_size_limit_and_the_last_part_takes_the_spare_ada() {
    let wallet = Wallet::holding((1..=3).map(|policy| plain(30 * ADA, &collection(policy, 110))));
    let tx = wallet.build(send_everything());
    let spare = |output: &Output| output.value().lovelace - wallet.parameters.minimum_lovelace(output);
    let spares: Vec<_> = tx.body().outputs.iter().map(spare).collect();
    assert!(matches!(spares[..], [0, 0, last] if last > 0), "{spares:?}");
}

#[test]
fn ada_gets_an_output_of_its_own_where_its_width_would_pass_the_limit() {
    let tokens = collection(1, 10);
    let mut wallet = Wallet::holding([plain(1 << 33, &tokens)]);
    wallet.parameters.max_value_bytes = value(5 * ADA, &tokens).to_cbor().len() as u64;
    let tx = wallet.build(send_everything());
    assert_eq!(tx.body().outputs.iter().map(|output| output.value().is_ada_only()).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn change_that_no_split_brings_within_the_limit_is_refused() {
    let mut wallet = Wallet::holding([plain(9 * ADA, &collection(1, 1))]);
    wallet.parameters.max_value_bytes = 40;
    wallet.assert_refuses(send_everything(), &["over the limit of 40", "maxValSize"]);
}

/// Under a native policy that needs no signature.
fn minting(quantity: i128) -> (AssetId, Draft) {
    let script = Script { kind: ScriptKind::Native, bytes: vec![0x82, 1, 0x80] };
    let asset = AssetId::new(script.hash(), b"A").unwrap();
    (asset, Draft { mint: value(0, &[(asset, quantity)]), scripts: vec![script], ..Draft::default() })
}

#[test]
fn minted_tokens_come_back_with_the_change_and_burnt_ones_are_selected() {
    let (asset, mint) = minting(5);
    let wallet = Wallet::holding([plain(50 * ADA, &[]), plain(3 * ADA, &[(asset, 4)])]);
    let change = |draft| -> Value { wallet.build(draft).body().outputs.iter().map(Output::value).sum() };
    assert_eq!(change(mint).quantity_of(&asset), 5);
    assert_eq!(change(minting(-3).1).quantity_of(&asset), 1);
    wallet.assert_refuses(minting(-6).1, &[&format!("short of 2 of {asset}")]);
    wallet.assert_refuses(minting(MAX_QUANTITY + 1).1, &["limit of 2^63 - 1"]);
}
