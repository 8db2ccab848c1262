use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::json;

use super::*;
use crate::profile::{AccountEntry, Notice, Wallet};

/// "Wallet 1" with accounts 1 and 25, and "Cold", which is watched. A site uses the first account, which is in view.
static TRUE: LazyLock<Profile> = LazyLock::new(|| {
    let mut profile = profile_of(&phrase(1));
    let view = profile.view.clone();
    add_account(&mut profile, 25);
    watch(&mut profile, "Cold", strangers_key(1));
    connect(&mut profile, "https://site.example", view.clone());
    Profile { view, ..profile }
});

fn altered(alter: impl FnOnce(&mut Profile)) -> Checked {
    let mut profile = TRUE.clone();
    alter(&mut profile);
    assert_ne!(profile.keys_digest(), TRUE.keys_digest());
    checked(&profile)
}

fn accounts_of(profile: &Profile) -> Vec<(bool, AccountEntry)> {
    profile.accounts().map(|(wallet, account)| (wallet.is_watch_only, account.clone())).collect()
}

fn false_wallet(is_watch_only: bool) -> Wallet {
    let accounts = vec![AccountEntry::new("false account".into(), 0, strangers_key(9), false)];
    Wallet { id: "false wallet".into(), name: "Savings".into(), accounts, is_watch_only, search: None }
}

fn corrected(wallet: &str) -> [Notice; 1] {
    [Notice::WalletCorrected { wallet: wallet.into() }]
}

/// With a vault from before watch-only wallets were recorded in it.
fn as_of_old(profile: &Profile) -> Profile {
    let mut contents: Json = serde_json::from_slice(&profile.vault.open(key()).unwrap()).unwrap();
    contents.as_object_mut().unwrap().remove("watched").unwrap();
    let vault = profile.vault.refilled(contents.to_string().as_bytes(), key(), &Draws).unwrap();
    Profile { vault, ..profile.clone() }
}

#[test]
fn a_true_profile_is_left_as_it_is() {
    assert!(checked(&TRUE).false_accounts().is_empty());
    assert_eq!(json(&stored(checked(&TRUE))), json(&TRUE));
}

#[test]
fn a_swapped_key_is_put_right_and_its_sites_are_disconnected() {
    let found = altered(|profile| profile.wallets[0].accounts[0].identity = strangers_key(9));
    assert_eq!(accounts_of(found.profile()), accounts_of(&TRUE));
    assert_eq!(found.false_accounts().iter().collect::<Vec<_>>(), [&TRUE.view.account]);
    assert_eq!((found.profile().grants.len(), &*found.profile().notices), (0, &corrected("Wallet 1")[..]));
}

#[test]
fn a_swapped_watch_only_key_is_put_right() {
    let found = altered(|profile| profile.wallets[1].accounts[0].identity = strangers_key(9));
    assert_eq!(accounts_of(found.profile()), accounts_of(&TRUE));
    assert_eq!((found.profile().grants.len(), &*found.profile().notices), (1, &corrected("Cold")[..]));
}

#[test]
fn a_changed_index_is_found_again_from_the_key() {
    for index in [0, 7, 24 | crate::keys::HARDENED, u32::MAX] {
        let found = altered(|profile| profile.wallets[0].accounts[1].index = index);
        assert_eq!(accounts_of(found.profile()), accounts_of(&TRUE));
        assert_eq!((found.false_accounts().len(), &*found.profile().notices), (0, &corrected("Wallet 1")[..]));
    }
}

#[test]
fn an_added_account_gets_the_phrases_key_or_goes() {
    let added = |index| {
        let account = AccountEntry::new("added".into(), index, strangers_key(9), false);
        altered(|profile| profile.wallets[0].accounts.insert(0, account))
    };
    assert_eq!(accounts_of(added(0).profile()), accounts_of(&TRUE));
    let true_key = Secrets::open(&TRUE.vault, key()).unwrap().account_key(&TRUE.wallets[0].id, 3).unwrap().public();
    assert_eq!(added(3).profile().account("added").unwrap().1.identity, Identity::PublicKey(true_key));
    assert!(added(3).false_accounts().contains("added"));
}

#[test]
fn an_added_wallet_is_put_in_quarantine_even_under_a_true_id() {
    let with_true_id = Wallet { id: TRUE.wallets[0].id.clone(), ..false_wallet(false) };
    for wallet in [false_wallet(false), false_wallet(true)] {
        let found = altered(|profile| {
            profile.view.account = "false account".into();
            profile.wallets.insert(0, wallet);
        });
        assert_eq!((accounts_of(found.profile()), &found.profile().view), (accounts_of(&TRUE), &TRUE.view));
        assert_eq!(found.profile().notices, [Notice::WalletRemoved { wallet: "Savings".into() }]);
        assert!(found.profile().quarantine[0].text.contains(&String::from(strangers_key(9).public_key().unwrap())));
    }
    assert_eq!(accounts_of(altered(|profile| profile.wallets.insert(0, with_true_id)).profile()), accounts_of(&TRUE));
}

#[test]
fn a_flipped_kind_is_put_right_either_way() {
    for (position, name) in [(0, "Wallet 1"), (1, "Cold")] {
        let found = altered(|profile| {
            profile.wallets[position].is_watch_only ^= true;
            profile.wallets[position].accounts[0].identity = strangers_key(9);
        });
        assert_eq!(
            (accounts_of(found.profile()), &*found.profile().notices),
            (accounts_of(&TRUE), &corrected(name)[..])
        );
    }
}

#[test]
fn a_wallet_that_was_replaced_comes_back_into_view_and_is_searched() {
    for mut profile in [TRUE.clone(), as_of_old(&TRUE)] {
        profile.wallets[0] = false_wallet(true);
        profile.view.account = "false account".into();
        let found = stored(checked(&profile));
        let (wallet, account) = found.account(&found.view.account).unwrap();
        assert_eq!((account.identity, wallet.search.is_some()), (TRUE.wallets[0].accounts[0].identity, true));
        assert!(found.notices.contains(&Notice::WalletRecovered { wallet: wallet.name.clone() }));
    }
}

#[test]
fn an_unreadable_account_or_wallet_is_rebuilt_from_what_is_left_of_it() {
    for pointer in ["/wallets/0/accounts/0/publicKey", "/wallets/0/accounts/1/publicKey", "/wallets/0/name"] {
        let mut text = json(&TRUE);
        *text.pointer_mut(pointer).unwrap() = json!(5);
        let found = stored(checked(&Profile::read(&text.to_string()).unwrap()));
        let wallet = found.wallets.iter().find(|wallet| !wallet.is_watch_only).unwrap();
        assert_eq!((&wallet.accounts, &found.grants), (&TRUE.wallets[0].accounts, &TRUE.grants), "{pointer}");
    }
}

#[test]
fn an_older_vault_vouches_for_a_watch_only_wallet_once_the_user_has_read_of_it() {
    let old = as_of_old(&TRUE);
    let mut found = stored(checked(&old));
    assert_eq!((&found.vault, &*found.notices), (&old.vault, &[Notice::WalletUnproven { wallet: "Cold".into() }][..]));
    found.acknowledge(&found.notices.clone(), key(), &Draws).unwrap();
    assert_eq!(checked(&found).profile().notices, []);
    found.wallets[1].accounts[0].identity = strangers_key(9);
    assert_eq!(accounts_of(checked(&found).profile()), accounts_of(&TRUE));
}

#[test]
fn an_older_vault_with_no_watch_only_wallet_starts_its_record_unasked() {
    let mut found = stored(checked(&as_of_old(&profile_of(&phrase(1)))));
    assert_eq!(found.notices, []);
    found.wallets.push(false_wallet(true));
    assert_eq!(checked(&found).profile().wallets.len(), 1);
}

fn alter(profile: &mut Profile, (kind, first, second): (u8, usize, usize)) {
    let others: Vec<AccountEntry> = profile.accounts().map(|(_, account)| account.clone()).collect();
    let (count, other) = (profile.wallets.len(), others.get(second % others.len().max(1)).cloned());
    let Some(wallet) = profile.wallets.get_mut(first % count.max(1)) else { return };
    let position = second % wallet.accounts.len().max(1);
    match (kind, wallet.accounts.get_mut(position), other) {
        (0, Some(account), _) => account.identity = strangers_key(9),
        (1, Some(account), _) => account.index = first as u32,
        (2, Some(account), Some(other)) => (account.id, account.identity) = (other.id, other.identity),
        (3, Some(_), _) => _ = wallet.accounts.remove(position),
        (4, _, Some(other)) => wallet.accounts.insert(0, other),
        (5, ..) => wallet.is_watch_only ^= true,
        (6, ..) => wallet.id = TRUE.wallets[second % 2].id.clone(),
        (7, ..) => _ = profile.wallets.remove(first % count),
        _ => profile.wallets.insert(0, false_wallet(second % 2 == 0)),
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(32))]

    #[test]
    fn whatever_is_altered_every_key_is_the_vaults_and_one_check_is_enough(
        alterations in vec((0..9u8, 0..30usize, 0..30usize), 1..7),
    ) {
        let mut profile = TRUE.clone();
        alterations.into_iter().for_each(|alteration| alter(&mut profile, alteration));
        let found = stored(checked(&profile));

        let root = Secrets::open(&TRUE.vault, key()).unwrap().root_key(&TRUE.wallets[0].id).unwrap();
        for (wallet, account) in found.accounts() {
            let derived = Identity::PublicKey(root.derive(&crate::keys::account_path(account.index)).public());
            prop_assert_eq!(account.identity, if wallet.is_watch_only { strangers_key(1) } else { derived });
            prop_assert_eq!(found.account(&account.id).unwrap().1, account);
        }
        prop_assert_eq!(found.wallets.iter().filter(|wallet| wallet.account_at(0).is_some()).count(), 2);
        prop_assert!(found.check(&found.view).is_ok());
        if profile.accounts().any(|(_, account)| account.identity == strangers_key(9)) {
            prop_assert!(!found.notices.is_empty());
        }
        let acknowledged = Profile { notices: Vec::new(), ..found };
        prop_assert_eq!(json(&stored(checked(&acknowledged))), json(&acknowledged));
    }
}
