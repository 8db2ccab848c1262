use super::wallet::*;
use crate::builder::{BuildError, Draft, NewCertificate};
use crate::ledger::{Parameters, Value};

fn fee_of(wallet: &Wallet, draft: Draft) -> i128 {
    wallet.try_build(draft).unwrap().tx.body().fee.into()
}

#[test]
fn dust_takes_another_input_and_goes_to_the_fee_only_when_there_is_none() {
    assert_eq!(fee_of(&Wallet::of_ada(&[10 * ADA]), pay(9_500_000, &[])), 500_000);
    let wallet = Wallet::holding([plain(10 * ADA, &[]), plain(1_300_000, &collection(1, 1))]);
    assert_eq!(wallet.inputs_for(pay(9_500_000, &[])), [0, 1]);
}

#[test]
fn a_remainder_near_the_fee_is_not_given_away_while_another_input_is_at_hand() {
    let wallet = Wallet::of_ada(&[10 * ADA, 2 * ADA]);
    let usual = fee_of(&wallet, pay(5 * ADA, &[]));
    let outputs_leaving = |left| wallet.build(pay(10 * ADA - left, &[])).body().outputs.len();
    let counts: Vec<_> = (usual - 44 * 80..=usual + 44).step_by(44).map(outputs_leaving).collect();
    assert!(counts.contains(&1), "an input that pays exactly needs no change");
}

#[test]
fn change_around_2_to_the_32_keeps_the_fee_tight() {
    let wallet = Wallet::of_ada(&[(1 << 32) + 5 * ADA]);
    let usual = fee_of(&wallet, pay(2 * ADA, &[]));
    for offset in [-177, -176, -1, 0, 1, 175, 176, 177, 5000] {
        wallet.build(pay(5 * ADA - usual + offset, &[]));
    }
}

#[test]
fn the_shortfall_that_a_refusal_names_is_exact() {
    let asset = token(1, 0);
    let wallet = Wallet::holding([plain(4 * ADA, &[]), plain(3 * ADA, &[(asset, 5)])]);
    let Err(BuildError::Short(short)) = wallet.try_build(pay(9 * ADA, &[])) else { panic!("It was not short.") };
    let most = 9 * ADA - short.lovelace;
    wallet.build(pay(most, &[]));
    assert_eq!(wallet.try_build(pay(most + 1, &[])).unwrap_err(), BuildError::Short(Value::from_lovelace(1)));
    assert_eq!(wallet.try_build(pay(0, &[(asset, 8)])).unwrap_err(), BuildError::Short(value(0, &[(asset, 3)])));
}

#[test]
fn an_empty_wallet_is_short_of_funds() {
    let wallet = Wallet::of_ada(&[]);
    wallet.assert_refuses(pay(2 * ADA, &[]), &["Insufficient funds"]);
    wallet.assert_refuses(Draft::default(), &["Insufficient funds"]);
}

#[test]
fn a_minimum_fee_padding_and_further_signers() {
    let (wallet, payment) = (Wallet::of_ada(&[10 * ADA]), || pay(0, &[]));
    let usual = fee_of(&wallet, payment());
    assert_eq!(fee_of(&wallet, Draft { minimum_fee: 1_000_000, ..payment() }), ADA);
    assert_eq!(fee_of(&wallet, Draft { minimum_fee: 1000, ..payment() }), usual);
    assert_eq!(fee_of(&wallet, Draft { fee_padding: 1234, ..payment() }), usual + 1234);
    assert_eq!(fee_of(&wallet, Draft { further_signers: Some(2), ..payment() }), usual + 2 * 101 * 44);
}

#[test]
fn an_output_gets_exactly_its_minimum_and_less_is_refused() {
    let wallet = Wallet::of_ada(&[10 * ADA]);
    // An enterprise address and a coin of five bytes make an output of 37.
    let minimum = (160 + 37) * 4310;
    assert_eq!(wallet.build(pay(0, &[])).body().outputs[0].value().lovelace, minimum);
    wallet.build(pay(minimum, &[]));
    let refusal = BuildError::BelowMinimum { position: 0, lovelace: minimum - 1, minimum };
    assert_eq!(wallet.try_build(pay(minimum - 1, &[])).unwrap_err(), refusal);
}

#[test]
fn rewards_and_refunds_pay_but_an_input_is_still_spent() {
    let draft = Draft {
        withdrawals: vec![(key(2), Some(7_000_000))],
        certificates: vec![NewCertificate::Deregister { credential: key(2), refund: None }],
        ..pay(8 * ADA, &[])
    };
    assert_eq!(Wallet::of_ada(&[ADA, ADA]).inputs_for(draft.clone()), [0]);
    Wallet::of_ada(&[]).assert_refuses(draft, &["Insufficient funds"]);
}

#[test]
fn deposits_and_donations_are_paid_for() {
    let certificates = vec![NewCertificate::Stake { credential: key(2), registers: true, pool: None, drep: None }];
    let tx = Wallet::of_ada(&[10 * ADA]).build(Draft { certificates, donation: 3_000_000, ..Draft::default() });
    assert_eq!(tx.body().outputs[0].value().lovelace + i128::from(tx.body().fee), 5 * ADA);
}

#[test]
fn reference_scripts_are_paid_for_whether_spent_or_referenced() {
    let wallet = Wallet::holding((0..4).map(|_| with_script(70 * ADA, 15_000)));
    let draft = Draft { inputs: wallet.named([0]), reference_inputs: wallet.named(1..4), ..Draft::default() };
    let by_tiers = 25_600 * 15 + 25_600 * 18 + 8800 * 216 / 10;
    assert!((by_tiers + 155_381..by_tiers + 180_000).contains(&wallet.build(draft).body().fee));
}

#[test]
fn each_limit_is_named() {
    let tokens = [collection(1, 100), collection(2, 100)];
    let holders = tokens.iter().map(|tokens| plain(250 * ADA, tokens));
    let wallet = Wallet::holding(holders.chain((0..14).map(|_| with_script(70 * ADA, 15_000))));
    wallet.assert_refuses(pay(0, &tokens.concat()), &["value", "over the limit of 5000"]);
    let mut wordy = Draft::default();
    wordy.add_message(&"x".repeat(17_000)).unwrap();
    wallet.assert_refuses(wordy, &["size", "over the limit of 16384"]);
    let referring = Draft { reference_inputs: wallet.named(2..16), ..Draft::default() };
    wallet.assert_refuses(referring, &["reference scripts", "over the limit of 204800"]);
}

#[test]
fn a_chain_without_fees_takes_none() {
    let parameters = Parameters { fee_per_byte: 0, fee_fixed: 0, ..parameters() };
    let wallet = Wallet { parameters, ..Wallet::of_ada(&[10 * ADA]) };
    assert_eq!(fee_of(&wallet, pay(3 * ADA, &[])), 0);
    assert_eq!(wallet.build(pay(10 * ADA, &[])).body().outputs.len(), 1);
}

#[test]
fn more_lovelace_than_an_output_can_state_is_refused() {
    let most = i128::from(u64::MAX);
    let wallet = Wallet::of_ada(&[most, most]);
    wallet.assert_refuses(send_everything(), &["2^64 - 1 lovelace"]);
    wallet.assert_refuses(pay(most + 1, &[]), &["2^64 - 1 lovelace"]);
}

#[test]
fn sending_everything_leaves_no_change_for_another_address() {
    let mut draft = send_everything();
    assert!(draft.send_change_to(home(), false).unwrap_err().to_string().contains("no change for another address"));
}
