//! Hidden accounts, and watched addresses.

use super::*;
use crate::profile::{Notice, ProfileError, holds_all, merge};

fn ids(profile: &Profile) -> Vec<String> {
    profile.accounts().map(|(_, account)| account.id.clone()).collect()
}

fn watching(seed: u8) -> Profile {
    let mut profile = profile_of(&phrase(1));
    profile.watch_address("Shop", &address(seed).to_string(), key(), &Draws).unwrap();
    profile
}

#[test]
fn a_hidden_account_leaves_the_view_and_keeps_its_sites_and_the_last_cannot_be_hidden() {
    let mut profile = profile_of(&phrase(1));
    add_account(&mut profile, 2);
    let (ids, first) = (ids(&profile), profile.view.clone());
    connect(&mut profile, "https://dapp.example", first.clone());
    let before = json(&profile);

    profile.hide_account(&ids[0], true).unwrap();
    let mut profile = stored(checked(&profile));
    assert_eq!((&profile.view.account, &profile.grants[0].target), (&ids[1], &first));
    assert_eq!(profile.check_shown(&first), Err(ProfileError::Hidden));
    assert_eq!(profile.hide_account(&ids[1], true), Err(ProfileError::LastAccount));

    profile.hide_account(&ids[0], false).unwrap();
    assert_eq!(json(&profile)["wallets"], before["wallets"]);
    assert!(!before.to_string().contains("isHidden"));
}

#[test]
fn removing_the_last_wallet_that_is_shown_brings_a_hidden_account_back() {
    let mut profile = watching(7);
    let first = ids(&profile).remove(0);
    profile.hide_account(&first, true).unwrap();
    profile.remove_wallet(&profile.wallets[1].id.clone(), key(), &Draws).unwrap();
    assert_eq!((profile.shown_accounts().count(), &profile.view.account), (1, &first));
}

#[test]
fn a_watched_address_is_stored_merged_and_taken_only_once() {
    let mut profile = watching(7);
    assert!(stored(checked(&profile)) == profile);
    let account = json(&profile)["wallets"][1]["accounts"][0].clone();
    assert!(account.get("address").is_some() && account.get("publicKey").is_none());

    let merged = stored(merge(&checked(&profile_of(&phrase(2))), &checked(&profile)));
    assert!(merged.notices.is_empty() && holds_all(&checked(&merged), &checked(&profile)));
    let again = profile.watch_address("Again", &address(7).to_string(), key(), &Draws);
    assert!(matches!(again, Err(ProfileError::WalletExists(_))));
}

#[test]
fn the_vault_puts_an_altered_address_right_and_no_address_stands_in_for_a_phrase() {
    let sound = watching(7);
    for position in 0..2 {
        let mut altered = sound.clone();
        altered.wallets[position].accounts[0].identity = Identity::Address(address(8).try_into().unwrap());
        assert_ne!(altered.keys_digest(), sound.keys_digest());
        let found = checked(&altered);
        assert_eq!(found.profile().wallets[position].accounts, sound.wallets[position].accounts);
        assert!(matches!(found.profile().notices[..], [Notice::WalletCorrected { .. }]));
    }
}
