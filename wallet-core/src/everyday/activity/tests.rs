use std::collections::BTreeMap;

use super::balance::worked_back;
use super::csv::text;
use super::list::merged;
use super::search::Direction;
use super::*;
use crate::account::{ConfirmedFunds, PaidReward};
use crate::chain::RewardKind;
use crate::ledger::{Hash, Network, Value};
use crate::review::{ActivityKind, Party, PartyKind, PastEffect, Tokens};

const ADA: i128 = 1_000_000;

fn moving(lovelace: i128) -> PastEffect {
    PastEffect::of_net(Value::from_lovelace(lovelace))
}

fn at(time_ms: u8, effect: PastEffect) -> Activity {
    Activity { id: Hash::new([time_ms; 32]), time_ms: time_ms.into(), flight: None, effect: Some(effect) }
}

fn reward(time_ms: u64, lovelace: u64) -> PaidReward {
    PaidReward { epoch: 7, time_ms, lovelace, kind: RewardKind::Member, pool: None }
}

fn page_of(on_chain: Vec<Activity>, rewards: Vec<PaidReward>) -> Page {
    Page { rows: merged(on_chain, &[], rewards), has_more: false, history: Vec::new() }
}

/// 100 ADA came, and then 5 of rewards were withdrawn for a fee of 1.
fn withdrawing() -> Vec<Activity> {
    vec![at(30, PastEffect { rewards_withdrawn: 5 * ADA, ..moving(-ADA) }), at(10, moving(100 * ADA))]
}

fn exported(page: Page, outputs: i128, rewards: i128) -> (Vec<Vec<String>>, Reckoning) {
    let mut export = Export::begin(ConfirmedFunds { outputs: Value::from_lovelace(outputs), rewards, next_height: 9 });
    let (stretch, tokens) = (Stretch { page, passed: 0, next: None }, Tokens::default());
    let lines = export.write(&stretch, &|row| row.title(None), &|ms| ms.to_string(), &BTreeMap::new(), &tokens);
    let resumed: Export = serde_json::from_str(&serde_json::to_string(&export).unwrap()).unwrap();
    let (last, reckoning) = resumed.finish(&tokens);
    let table: Vec<Vec<String>> =
        (lines + &last).lines().map(|line| line.split(',').map(Into::into).collect()).collect();
    assert!(table.iter().all(|cells| cells.len() == table[0].len()));
    assert_eq!(table[1..].iter().filter_map(|cells| cells[8].parse::<i128>().ok()).sum::<i128>(), outputs + rewards);
    (table, reckoning)
}

#[test]
fn a_reward_comes_before_the_first_block_of_its_epoch() {
    let page = page_of(withdrawing(), vec![reward(5, 1), reward(30, 2), reward(31, 3)]);
    assert_eq!(Vec::from_iter(page.rows.iter().map(|row| row.net().lovelace)), [3, -ADA, 2, 100 * ADA, 1]);
}

#[test]
fn listed_rewards_leave_no_remainder() {
    let (table, reckoning) = exported(page_of(withdrawing(), vec![reward(20, 7_000_000)]), 104 * ADA, 2 * ADA);
    assert_eq!((table.len(), table[1][13].as_str(), table[2][9].as_str()), (4, "5", "reward"));
    assert_eq!((reckoning.total.as_str(), reckoning.rewards.as_deref()), ("106", Some("2")));
    assert!(!reckoning.has_undated_rewards && !reckoning.has_unexplained);
}

#[test]
fn what_no_row_accounts_for_has_a_marked_row() {
    let (table, reckoning) = exported(page_of(withdrawing(), Vec::new()), 104 * ADA, 2 * ADA);
    assert_eq!([&table[3][2], &table[3][5]], ["undated", "7"]);
    assert!(reckoning.has_undated_rewards && !reckoning.has_unexplained);

    let unreadable = Activity { effect: None, ..at(20, moving(0)) };
    let (table, reckoning) = exported(page_of(vec![unreadable, at(10, moving(9 * ADA))], Vec::new()), 6 * ADA, 0);
    assert_eq!([&table[1][2], &table[3][2], &table[3][5]], ["unreadable", "unexplained", "-3"]);
    assert!(reckoning.has_unexplained && !reckoning.has_undated_rewards);
}

#[test]
fn no_text_starts_a_formula_however_a_spreadsheet_splits_it() {
    for sign in ["=", "+", "-", "@", "＝", "＋", "－", "＠"] {
        for lead in ["", " ", "\u{a0}", "\u{3000}", "\t", "\"", "\r\n", "a;", "a; ", "a;\"", "a\t", "a\n", "a\r"] {
            let cell = text(&format!("{lead}{sign}1"));
            assert!(cell.ends_with(&format!("'{sign}1\"")), "{cell}");
        }
    }
    assert_eq!(text("Café, \"No. 1\" - 2+2"), "\"Café, \"\"No. 1\"\" - 2+2\"");
}

#[test]
fn a_balance_is_worked_back_until_a_figure_is_in_doubt() {
    let figures = |history: &BalanceHistory| Vec::from_iter(history.steps.iter().map(|step| step.lovelace / ADA));
    let whole = worked_back(104 * ADA, &[], &page_of(withdrawing(), Vec::new()), 50);
    assert_eq!((figures(&whole), whole.is_whole), (vec![100, 104], true));
    assert_eq!((whole.steps[0].across, whole.steps[1].across, whole.steps[1].height), (0.0, 0.485, 1.0));

    let mut rows = withdrawing();
    rows.insert(1, at(20, PastEffect { is_doubtful: true, ..moving(ADA) }));
    let cut = worked_back(105 * ADA, &[], &page_of(rows, Vec::new()), 50);
    assert_eq!((figures(&cut), cut.is_whole), (vec![101, 105], false));
    assert!(worked_back(0, &[], &page_of(Vec::new(), Vec::new()), 0).steps.is_empty());
}

#[test]
fn a_search_takes_words_ids_and_amounts_as_people_type_them() {
    let name = Some("Corner Café".into());
    let cafe = Party { kind: PartyKind::Contact, name, note: String::new(), address: "addr1qxyzzy0plugh77".into() };
    let effect = PastEffect { parties: vec![cafe], note: Some("Invoice 18".into()), ..moving(-1_234_504_000) };
    let row = Row::from(at(0xab, effect));
    let answers = |query: Query| query.matches(&row, &row.title(None), &Tokens::default());
    let finds = |text: &str| answers(Query { text: text.into(), ..Query::default() });
    let words = ["", " CAFE ", "invoice corner", "ababab", "addr1qxy…lugh77"];
    for text in words.into_iter().chain(["1234", "1,234.50 ADA", "−1.234,504"]) {
        assert!(finds(text), "{text}");
    }
    for text in ["cafe rent", "ab", "123", "1234.6", "12345", "-", ".", "\u{0}"] {
        assert!(!finds(text), "{text}");
    }
    let filtered = |kind, direction| answers(Query { kinds: vec![kind], direction, text: String::new() });
    assert!(filtered(ActivityKind::Sent, Some(Direction::Out)));
    assert!(!filtered(ActivityKind::Sent, Some(Direction::In)) && !filtered(ActivityKind::Reward, None));
}

#[test]
fn only_a_public_chain_has_an_explorer() {
    let id = Hash::new([1; 32]);
    assert_eq!(explorer_link(Network::MAINNET, id), Some(format!("https://cardanoscan.io/transaction/{id}")));
    assert_eq!(explorer_link(Network::PREVIEW, id), Some(format!("https://preview.cardanoscan.io/transaction/{id}")));
    assert_eq!(explorer_link(Network::from_genesis(42, 0, 1.0), id), None);
}
