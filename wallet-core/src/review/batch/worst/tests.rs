use proptest::collection::{btree_set, vec};
use proptest::prelude::*;

use super::*;
use crate::ledger::Hash;

fn token() -> AssetId {
    AssetId::new(Hash::new([1; 28]), b"x").unwrap()
}

fn change(lovelace: i128, quantity: i128) -> Value {
    let mut value = Value::from_lovelace(lovelace);
    value.add_asset(token(), quantity);
    value
}

fn by_brute_force(events: &Events) -> Value {
    let (mut lovelace, mut quantity) = (0, 0);
    for subset in 0..1u32 << events.changes.len() {
        let holds = |event: usize| subset >> event & 1 == 1;
        if events.needs.iter().all(|(event, needed)| !holds(*event) || holds(*needed))
            && events.rivals.iter().all(|rivals| rivals.iter().filter(|event| holds(**event)).count() < 2)
        {
            let net: Value = events.changes.iter().enumerate().filter(|each| holds(each.0)).map(|each| each.1).sum();
            (lovelace, quantity) = (lovelace.min(net.lovelace), quantity.min(net.quantity_of(&token())));
        }
    }
    change(lovelace, quantity)
}

fn any_events() -> impl Strategy<Value = Events> {
    (2..=10usize).prop_flat_map(|count| {
        let changes = vec((-20..15i128, -2..3i128).prop_map(|(lovelace, quantity)| change(lovelace, quantity)), count);
        let needs = vec((0..count, 0..count), 0..2 * count);
        let rivals = vec(btree_set(0..count, 2..=count.min(4)), 0..5);
        (changes, needs, rivals).prop_map(|(changes, needs, rivals)| Events {
            changes,
            needs: needs.into_iter().filter(|(event, needed)| event != needed).collect(),
            rivals: rivals.into_iter().map(Vec::from_iter).collect(),
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(2000))]

    #[test]
    fn it_is_exact_and_errs_only_on_the_worse_side_when_cut_short(events in any_events(), steps in 0..600usize) {
        let exact = by_brute_force(&events);
        prop_assert_eq!(&events.worst(), &exact);
        prop_assert!(events.worst_within(steps).losses().covers(&exact.losses()));
    }
}

fn of_lovelace(changes: impl Iterator<Item = i128>) -> Vec<Value> {
    changes.map(Value::from_lovelace).collect()
}

#[test]
fn a_chain_of_200_is_at_its_worst_where_its_running_total_is() {
    let changes: Vec<i128> = (0..200).map(|event| event * 7919 % 101 - 51).collect();
    let lowest = (0..=200).map(|count| changes[..count].iter().sum::<i128>()).min().unwrap();
    let needs = (1..200).map(|event| (event, event - 1)).collect();
    let events = Events { changes: of_lovelace(changes.into_iter()), needs, ..Events::default() };
    assert!(lowest < 0);
    assert_eq!(events.worst().lovelace, lowest);
}

#[test]
fn two_hundred_rivals_or_a_hundred_pairs_of_them_are_exact() {
    let changes = of_lovelace((1..=200).map(|loss| -loss));
    let for_one_coin = Events { changes: changes.clone(), rivals: [(0..200).collect()].into(), ..Events::default() };
    assert_eq!(for_one_coin.worst().lovelace, -200);
    let rivals = (0..100).map(|pair| vec![2 * pair, 2 * pair + 1]).collect();
    assert_eq!(Events { changes, rivals, ..Events::default() }.worst().lovelace, -100 * 101);
}

#[test]
fn a_tangle_of_200_ends_with_a_bound() {
    // A ring of rivals, in which every other one can happen.
    let rivals = (0..200).map(|event| vec![event, (event + 1) % 200]).collect();
    let events = Events { changes: vec![change(-1, -1); 200], rivals, ..Events::default() };
    let worst = events.worst();
    assert!((-200..=-100).contains(&worst.lovelace) && (-200..=-100).contains(&worst.quantity_of(&token())));
}
