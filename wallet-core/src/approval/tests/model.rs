//! Drives the machine through every order of events. `shell` holds the rules: nothing is signed without a yes, or twice.

use std::collections::HashSet;

use proptest::prelude::*;

use super::world::{Kind, World, hash};

/// Visits every world that any order of moves can reach, and shows that from each one every request ends.
fn explore(kind: Kind) {
    let (mut seen, mut unexplored) = (HashSet::new(), vec![World::new(&[(kind, 0)], 2)]);
    while let Some(world) = unexplored.pop() {
        for next in world.moves() {
            let mut after = world.clone();
            after.play(next);
            if seen.insert(hash(after.key())) {
                unexplored.push(after);
            }
        }
        world.assert_all_can_end();
    }
    assert!(seen.len() > 100, "only {} worlds were reached", seen.len());
    println!("{kind:?}: {} worlds", seen.len());
}

#[test]
fn every_order_for_a_page_that_asks_for_a_signature() {
    explore(Kind::Sign);
}

#[test]
fn every_order_for_the_wallets_own_transaction() {
    explore(Kind::Own);
}

#[test]
fn every_order_for_a_site_that_asks_to_connect() {
    explore(Kind::Connect);
}

#[test]
fn every_order_for_a_site_that_asks_for_the_account_key() {
    explore(Kind::AccountKey);
}

proptest! {
    /// There are too many orders for several requests, so these are drawn at random.
    #[test]
    fn requests_that_share_the_screen_and_their_sites(choices in prop::collection::vec(any::<prop::sample::Index>(), 0..150)) {
        use Kind::*;
        let mut world = World::new(&[(Sign, 0), (Sign, 0), (AccountKey, 0), (Sign, 1), (Connect, 2), (Own, 3), (Own, 3)], 4);
        for choice in choices {
            let moves = world.moves();
            if !moves.is_empty() {
                world.play(*choice.get(&moves));
            }
        }
        world.assert_all_can_end();
    }
}
