use super::*;
use crate::profile::{ProfileError, holds_all, merge};

fn named(seed: u8, name: &str) -> Profile {
    let mut profile = profile_of(&phrase(seed));
    profile.wallets[0].name = name.into();
    profile
}

fn labels(profile: &Profile) -> Vec<String> {
    profile.wallets.iter().map(|wallet| profile.wallet_label(wallet)).collect()
}

#[test]
fn a_name_that_reads_like_another_wallets_is_refused() {
    let mut profile = named(1, "My savings");
    watch(&mut profile, "Cold", strangers_key(1));
    let (cold, stranger) = (profile.wallets[1].id.clone(), String::from(strangers_key(2).public_key().unwrap()));
    for name in ["My savings", " my  SAVINGS ", "My\u{a0}sav\u{200b}ings", "Ｍy savings"] {
        let taken = Err(ProfileError::NameTaken("My savings".into()));
        assert_eq!(profile.add_phrase(name, &phrase(2), key(), &Draws), taken);
        assert_eq!(profile.add_watch_only(name, &stranger, key(), &Draws), taken);
        assert_eq!(profile.rename(&cold, name), taken);
    }
    assert_eq!(labels(&profile), ["My savings", "Cold"]);
}

#[test]
fn a_wallet_may_respell_its_own_name_and_an_account_may_take_a_wallets() {
    let mut profile = named(1, "savings");
    profile.rename(&profile.wallets[0].id.clone(), "Savings").unwrap();
    profile.rename(&profile.view.account.clone(), "Savings").unwrap();
    assert_eq!([&profile.wallets[0].name, &profile.wallets[0].accounts[0].name], ["Savings", "Savings"]);
}

#[test]
fn stored_twins_open_unchanged_and_are_shown_apart() {
    let mut profile = named(1, "Savings");
    watch(&mut profile, "Savings (1)", strangers_key(1));
    watch(&mut profile, "Twin", strangers_key(2));
    profile.wallets[2].name = "Savings".into();
    let mut reopened = stored(checked(&profile));
    assert_eq!(json(&reopened), json(&profile));
    assert_eq!(labels(&reopened), ["Savings (2)", "Savings (1)", "Savings (3)"]);

    reopened.rename(&profile.wallets[2].id, "Cold").unwrap();
    assert_eq!(labels(&reopened), ["Savings", "Savings (1)", "Cold"]);
}

#[test]
fn a_merged_wallet_whose_name_is_taken_is_numbered_and_nothing_counts_as_lost() {
    let long = "é".repeat(60);
    for (name, apart) in [("Savings", "Savings (2)".to_owned()), (&long, format!("{} (2)", "é".repeat(56)))] {
        let theirs = checked(&named(2, name));
        let (alone, mut with_default) = (named(1, name), named(1, name));
        with_default.add_phrase("Wallet 2", &phrase(2), key(), &Draws).unwrap();
        for ours in [alone, with_default] {
            let merged = merge(&checked(&ours), &theirs);
            let names: Vec<&str> = merged.profile().wallets.iter().map(|wallet| wallet.name.as_str()).collect();
            assert_eq!(names, [name, &apart]);
            assert!(holds_all(&merged, &theirs));
        }
    }
}
