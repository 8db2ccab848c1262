use super::*;
use crate::profile::{NearMiss, Recovery};

/// "Wallet 1", "Savings" and the watch-only "Cold".
fn three_wallets() -> Profile {
    let mut profile = profile_of(&phrase(1));
    profile.add_phrase("Savings", &phrase(2), key(), &Draws).unwrap();
    watch(&mut profile, "Cold", profile_of(&phrase(3)).wallets[0].accounts[0].identity);
    profile
}

fn recovery(brought_back: &[&str], left_without_keys: &[&str], no_longer_watched: &[&str]) -> Recovery {
    let [brought_back, left_without_keys, no_longer_watched] = [brought_back, left_without_keys, no_longer_watched]
        .map(|names| names.iter().map(|name| name.to_string()).collect());
    Recovery { brought_back, left_without_keys, no_longer_watched, near_miss: None }
}

#[test]
fn a_phrase_brings_back_its_own_wallet_and_no_other() {
    let profile = three_wallets();
    assert_eq!(profile.recovery_by_phrase(&phrase(2)), Ok(recovery(&["Savings"], &["Wallet 1"], &["Cold"])));
    // The phrase of the watched account unlocks nothing that was sealed here.
    for seed in [3, 4] {
        assert_eq!(profile.recovery_by_phrase(&phrase(seed)), Ok(recovery(&[], &["Wallet 1", "Savings"], &["Cold"])));
    }
}

#[test]
fn the_right_words_read_the_wrong_way_match_nothing_and_say_how_they_would() {
    let as_ledger = NewPhrase { derivation: Derivation::Ledger, ..phrase(2) };
    let with_passphrase = NewPhrase { passphrase: "my old password".into(), ..phrase(2) };
    for (typed, drops_passphrase) in [(as_ledger, false), (with_passphrase, true)] {
        let near_miss = Some(NearMiss { wallet: "Savings".into(), derivation: Derivation::Icarus, drops_passphrase });
        let expected = Recovery { near_miss, ..recovery(&[], &["Wallet 1", "Savings"], &["Cold"]) };
        assert_eq!(three_wallets().recovery_by_phrase(&typed), Ok(expected));
    }
}

#[test]
fn a_backup_that_only_watches_a_wallet_leaves_it_without_keys() {
    let (profile, mut backup) = (three_wallets(), profile_of(&phrase(1)));
    watch(&mut backup, "Savings", profile.wallets[1].accounts[0].identity);
    watch(&mut backup, "Another name", profile.wallets[2].accounts[0].identity);
    assert_eq!(profile.recovery_by_backup(&checked(&backup)), recovery(&["Wallet 1", "Cold"], &["Savings"], &[]));
}
