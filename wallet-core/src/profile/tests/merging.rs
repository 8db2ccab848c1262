use super::*;
use crate::profile::{Item, Notice, holds_all, merge, missing_from, moved_targets};

/// The merged profile as it is stored, and what it lacks of theirs. It must pass a check with nothing to correct.
fn merged(ours: &Profile, theirs: &Profile) -> (Profile, Vec<Item>) {
    let profile = stored(merge(&checked(ours), &checked(theirs)));
    let reopened = checked(&profile);
    assert_eq!(json(reopened.profile()), json(&profile));
    let left = missing_from(&reopened, &checked(theirs));
    (profile, left)
}

fn names(profile: &Profile) -> Vec<&str> {
    profile.wallets.iter().map(|wallet| wallet.name.as_str()).collect()
}

#[test]
fn a_chosen_name_that_looks_like_a_default_is_kept_on_either_side() {
    let (mut named, unnamed) = (profile_of(&phrase(1)), profile_of(&phrase(1)));
    named.rename(&named.wallets[0].id.clone(), "Wallet 2024").unwrap();
    assert_eq!(names(&merged(&unnamed, &named).0), ["Wallet 2024"]);
    assert_eq!(names(&merged(&named, &unnamed).0), ["Wallet 2024"]);
}

#[test]
fn the_same_phrase_gets_its_name_its_accounts_and_its_networks_back() {
    let (mut former, ours) = (profile_of(&phrase(1)), profile_of(&phrase(1)));
    former.rename(&former.wallets[0].id.clone(), "Savings").unwrap();
    add_account(&mut former, 25);
    former.set_network(network(Network::PREPROD));
    assert!(!holds_all(&checked(&ours), &checked(&former)));

    let (profile, left) = merged(&ours, &former);
    assert_eq!((names(&profile), left), (vec!["Savings"], vec![]));
    assert_eq!(
        profile.wallets[0].accounts,
        [ours.wallets[0].accounts[0].clone(), former.wallets[0].accounts[1].clone()]
    );
    let brought = [
        Item::Name { name: "Savings".into(), other: "Wallet 1".into() },
        Item::Account { name: "Account 25".into(), wallet: "Savings".into() },
        Item::Network { name: "Preprod".into(), urls: vec!["https://first.example".into()] },
    ];
    assert_eq!(missing_from(&checked(&ours), &checked(&profile)), brought);

    // Account 25 keeps its id, so only the first account's records move.
    let on = |profile: &Profile, network: &str| Target { network: network.into(), ..profile.view.clone() };
    let moves = ["preview", "preprod"].map(|network| (on(&former, network), on(&ours, network)));
    assert_eq!(moved_targets(&profile, &former), moves);
}

#[test]
fn of_two_chosen_names_ours_stays_and_theirs_is_named_as_left() {
    let [ours, theirs] = ["Daily", "Savings"].map(|name| {
        let mut profile = profile_of(&phrase(1));
        profile.wallets[0].name = name.into();
        profile
    });
    let (profile, left) = merged(&ours, &theirs);
    assert_eq!(
        (names(&profile), left),
        (vec!["Daily"], vec![Item::Name { name: "Savings".into(), other: "Daily".into() }])
    );
}

#[test]
fn another_passphrase_or_derivation_is_another_wallet_even_under_the_same_ids() {
    let ours = profile_of(&phrase(1));
    let with_passphrase = NewPhrase { passphrase: "extra".into(), ..phrase(1) };
    for typed in [with_passphrase, NewPhrase { derivation: Derivation::Ledger, ..phrase(1) }] {
        let mut theirs = profile_of(&typed);
        let mut secrets = Secrets::default();
        secrets.copy_from(&Secrets::open(&theirs.vault, key()).unwrap(), &theirs.wallets[0].id, &ours.wallets[0].id);
        (theirs.wallets[0].id, theirs.wallets[0].accounts[0].id) =
            (ours.wallets[0].id.clone(), ours.view.account.clone());
        theirs.seal(secrets, key(), &Draws).unwrap();

        let (profile, left) = merged(&ours, &theirs);
        assert_eq!(
            (names(&profile), left, &profile.wallets[0]),
            (vec!["Wallet 1", "Wallet 2"], vec![], &ours.wallets[0])
        );
        assert_eq!(profile.wallets[1].accounts[0].identity, theirs.wallets[0].accounts[0].identity);
    }
}

#[test]
fn a_watch_only_copy_and_a_phrase_do_not_stand_in_for_each_other() {
    let (with_phrase, mut watching) = (profile_of(&phrase(1)), profile_of(&phrase(2)));
    watch(&mut watching, "Cold", with_phrase.wallets[0].accounts[0].identity);
    for (ours, theirs) in [(&with_phrase, &watching), (&watching, &with_phrase)] {
        let (profile, left) = merged(ours, theirs);
        assert_eq!((profile.wallets.len(), left), (3, vec![]));
    }
}

#[test]
fn a_backend_fills_in_a_token_or_the_second_place_or_is_left() {
    let (ours, mut theirs) = (profile_of(&phrase(1)), profile_of(&phrase(1)));
    theirs.networks[0].backend = backend("first", Some("token"));
    theirs.networks[0].second_backend = Some(backend("second", None));
    let (profile, left) = merged(&ours, &theirs);
    assert!(profile.networks == theirs.networks && left.is_empty());

    theirs.networks[0].backend = backend("third", Some("token"));
    let (after, left) = merged(&profile, &theirs);
    assert!(after.networks == profile.networks);
    assert_eq!(left, [Item::Backend { network: "Preview".into(), url: "https://third.example".into() }]);
}

#[test]
fn no_site_gets_access_and_no_false_key_gets_in() {
    let mut theirs = profile_of(&phrase(2));
    let (view, true_key) = (theirs.view.clone(), theirs.wallets[0].accounts[0].identity);
    connect(&mut theirs, "https://site.example", view);
    assert_eq!(merged(&profile_of(&phrase(1)), &theirs).0.grants, []);

    theirs.wallets[0].accounts[0].identity = strangers_key(9);
    let (profile, _) = merged(&profile_of(&phrase(1)), &theirs);
    assert_eq!(profile.wallets[1].accounts[0].identity, true_key);
    assert!(matches!(profile.notices[..], [Notice::WalletCorrected { .. }]));
}
