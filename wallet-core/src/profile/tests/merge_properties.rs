//! Profiles are drawn from small pools, so that keys, ids, names and servers often meet.

use std::collections::BTreeSet;

use proptest::collection::{btree_map, btree_set};
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::account::AccountSearch;
use crate::profile::document::Ids;
use crate::profile::{
    AccountEntry, Contact, HeadSettings, Part, Quarantined, Search, Wallet, holds_all, merge, missing_from,
};

/// Two private chains share a magic.
const CHAINS: [Network; 3] = [
    Network::PREVIEW,
    Network { magic: 42, anchor_slot: 0, anchor_time_ms: 1, slot_ms: 1000 },
    Network { magic: 42, anchor_slot: 0, anchor_time_ms: 2, slot_ms: 1000 },
];

/// By the phrase's seed and the account's index. Merging derives nothing, so they need only differ.
static KEYS: LazyLock<Vec<Vec<Identity>>> =
    LazyLock::new(|| (0..3).map(|seed| (0..4).map(|index| strangers_key(seed * 4 + index)).collect()).collect());

fn chosen_name() -> impl Strategy<Value = String> {
    select(vec!["Daily", "Savings"]).prop_map(str::to_owned)
}

fn wallets() -> impl Strategy<Value = (Vec<Wallet>, Secrets)> {
    let accounts = btree_map(0..4u32, option::of(chosen_name()), 0..4);
    let search = option::of((select(vec!["preview", "magic-42"]), 0..3u32, 3..6u32));
    let wallet = (option::of(chosen_name()), accounts, search, 0..4u8);
    btree_map((0..3u8, any::<bool>()), wallet, 1..4).prop_map(|drawn| {
        let (mut wallets, mut secrets, mut ids) = (Vec::new(), Secrets::default(), Ids::default());
        for ((seed, is_watch_only), (name, mut accounts, search, id)) in drawn {
            accounts.entry(0).or_default();
            accounts.retain(|index, _| *index == 0 || !is_watch_only);
            let id = ids.claim(&id.to_string());
            let accounts = accounts.into_iter().map(|(index, name)| {
                let key = KEYS[usize::from(seed)][index as usize];
                let account = AccountEntry::new(ids.claim(&index.to_string()), index, key, is_watch_only);
                AccountEntry { name: name.unwrap_or(account.name), ..account }
            });
            let search = search
                .filter(|_| !is_watch_only)
                .map(|(network, next, end)| Search { network: network.into(), place: AccountSearch { next, end } });
            if !is_watch_only {
                secrets.add(&id, &Phrase::from_entropy(&[seed; 16]).unwrap(), "", Derivation::Icarus);
            }
            let name = name.unwrap_or("Wallet 1".into());
            wallets.push(Wallet { id, name, accounts: accounts.collect(), is_watch_only, search });
        }
        secrets.record_watched(&wallets);
        (wallets, secrets)
    })
}

fn networks() -> impl Strategy<Value = (Vec<NetworkSettings>, Vec<HeadSettings>)> {
    let endpoint = || (select(vec!["a", "b", "c"]), option::of(select(vec!["x", "y"])));
    let networks = btree_map(0..3usize, (endpoint(), option::of(endpoint())), 1..3);
    (networks, btree_map(0..3u8, (chosen_name(), 0..2usize, 0..2u8), 0..3)).prop_map(|(drawn, heads)| {
        let networks = drawn.into_iter().map(|(chain, (first, second))| {
            let second_backend = second.filter(|second| *second != first).map(|(host, token)| backend(host, token));
            NetworkSettings { second_backend, ..NetworkSettings::new(CHAINS[chain], backend(first.0, first.1)) }
        });
        let (mut networks, mut ids) = (networks.collect::<Vec<_>>(), Ids::default());
        networks.dedup_by_key(|network| network.id.clone());
        let heads = heads.into_iter().map(|(node, (name, parent, id))| HeadSettings {
            id: ids.claim(&format!("head-{id}")),
            url: format!("https://node{node}.example"),
            parent: networks[parent % networks.len()].id.clone(),
            name,
        });
        let heads = heads.collect();
        (networks, heads)
    })
}

prop_compose! {
    fn any_profile()(
        (wallets, secrets) in wallets(),
        (networks, heads) in networks(),
        contacts in btree_map(0..3u8, chosen_name(), 0..3),
        hidden_tokens in btree_set("[ab]", 0..2),
        gateway in option::of("https://[ab]"),
        currency in option::of("USD|EUR"),
        lock_minutes in select(vec![5, 15, 60]),
        unreadable in btree_set("[12]", 0..2),
    ) -> Checked {
        let contacts = contacts.into_iter().map(|(seed, name)| Contact { name, address: address(seed) }).collect();
        let quarantine = unreadable.into_iter().map(|text| Quarantined { part: Part::Head, text, wallet: None }).collect();
        let empty = Profile::empty(EMPTY.0.clone());
        let mut profile =
            Profile { wallets, networks, heads, contacts, hidden_tokens, gateway, lock_minutes, quarantine, ..empty };
        profile.price = currency.map(|currency| crate::profile::PriceSettings { currency, proxy: None });
        profile.mend_view();
        let view = profile.view.clone();
        connect(&mut profile, &format!("https://site{lock_minutes}.example"), view);
        Checked { profile, secrets, false_accounts: BTreeSet::new() }
    }
}

impl std::fmt::Debug for Checked {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        json(&self.profile).fmt(f)
    }
}

impl std::fmt::Debug for NetworkSettings {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.id)
    }
}

/// All that a profile says, as `(subject, value)` with no id in either. It shares no code with `missing_from`.
fn facts(Checked { profile, secrets, .. }: &Checked) -> BTreeSet<(String, String)> {
    let mut facts = BTreeSet::new();
    let mut note = |subject: String, value: &dyn std::fmt::Debug| _ = facts.insert((subject, format!("{value:?}")));
    let is_chosen = |name: &str| ["Daily", "Savings"].contains(&name);
    for wallet in &profile.wallets {
        let of = format!("{:?} {}", wallet.accounts[0].identity, wallet.is_watch_only);
        note(format!("phrase {of}"), &secrets.expose_phrase(&wallet.id).ok().map(|(phrase, _)| phrase.expose_words()));
        // The number that sets a name apart takes nothing from it.
        let name = wallet.name.split(" (").next().unwrap();
        if is_chosen(name) {
            note(format!("name {of}"), &name);
        }
        for account in &wallet.accounts {
            note(format!("account {of} {}", account.index), &account.identity);
            if is_chosen(&account.name) {
                note(format!("name {of} {}", account.index), &account.name);
            }
        }
        for Search { network, place } in wallet.search.iter().filter(|search| profile.network(&search.network).is_ok())
        {
            let chain = profile.network(network).unwrap().chain;
            (place.next..place.end).for_each(|index| note(format!("search {of}"), &(chain, index)));
        }
    }
    for network in &profile.networks {
        note(format!("chain {}", network.chain.magic), &network.chain);
        for Endpoint { url, token, .. } in network.backends() {
            note(format!("backend {:?}", network.chain), url);
            token.iter().for_each(|token| note(format!("backend {:?}", network.chain), &(url, token)));
        }
    }
    for head in &profile.heads {
        note(format!("head {}", head.url), &(&head.name, profile.network(&head.id).unwrap().chain));
    }
    profile.contacts.iter().for_each(|contact| note(format!("contact {}", contact.address), &contact.name));
    profile.hidden_tokens.iter().for_each(|unit| note(format!("hidden {unit}"), &()));
    profile.quarantine.iter().for_each(|entry| note(format!("unreadable {}", entry.text), &()));
    profile.gateway.iter().for_each(|url| note("gateway".into(), url));
    profile.price.iter().for_each(|price| note("price".into(), &price.currency));
    if profile.lock_minutes != 15 {
        note("timer".into(), &profile.lock_minutes);
    }
    facts
}

proptest! {
    #[test]
    fn nothing_of_ours_is_dropped_and_nothing_is_made_up(ours in any_profile(), theirs in any_profile()) {
        let merged = merge(&ours, &theirs);
        prop_assert!(facts(&merged).is_superset(&facts(&ours)));
        prop_assert!(facts(&merged).is_subset(&(&facts(&ours) | &facts(&theirs))));
        prop_assert!(holds_all(&merged, &ours));
        prop_assert_eq!((&merged.profile.grants, &merged.profile.view), (&ours.profile.grants, &ours.profile.view));
        for (_, account) in ours.profile.accounts() {
            prop_assert_eq!(merged.profile.account(&account.id).unwrap().1.identity, account.identity);
        }
        let Profile { wallets, networks, heads, .. } = &merged.profile;
        let entries = wallets.len() + merged.profile.accounts().count() + networks.len() + heads.len();
        prop_assert_eq!(merged.profile.ids().0.len(), entries);
    }

    #[test]
    fn all_of_theirs_is_held_unless_a_choice_of_ours_has_its_place(ours in any_profile(), theirs in any_profile()) {
        let merged = merge(&ours, &theirs);
        let taken: BTreeSet<String> = facts(&ours).into_iter().map(|(subject, _)| subject).collect();
        let is_other_chain = |value: &str| {
            let mut absent = CHAINS.iter().filter(|chain| merged.profile.networks.iter().all(|own| own.chain != **chain));
            taken.contains("chain 42") && absent.any(|chain| value.contains(&format!("{chain:?}")))
        };
        for (subject, value) in &facts(&theirs) - &facts(&merged) {
            prop_assert!(!subject.starts_with("phrase") && !subject.starts_with("account"), "{subject}");
            prop_assert!(taken.contains(&subject) || is_other_chain(&subject) || is_other_chain(&value), "{subject}");
        }
    }

    #[test]
    fn a_source_may_be_erased_exactly_when_nothing_would_be_lost(ours in any_profile(), theirs in any_profile()) {
        for holder in [merge(&ours, &theirs), ours] {
            prop_assert_eq!(holds_all(&holder, &theirs), facts(&holder).is_superset(&facts(&theirs)));
        }
    }

    #[test]
    fn merging_gives_no_wallet_a_name_that_another_has(ours in any_profile(), theirs in any_profile()) {
        let wallets = merge(&ours, &theirs).profile.wallets;
        for wallet in &wallets {
            let is_as_before = ours.profile.wallets.iter().any(|own| own.id == wallet.id && own.name == wallet.name);
            prop_assert!(is_as_before || wallets.iter().filter(|other| other.name == wallet.name).count() == 1);
        }
    }

    #[test]
    fn merging_again_changes_nothing(ours in any_profile(), theirs in any_profile()) {
        let once = merge(&ours, &theirs);
        for again in [merge(&once, &theirs), merge(&once, &ours), merge(&once, &once)] {
            prop_assert_eq!(json(&again.profile), json(&once.profile));
            prop_assert_eq!(&again.secrets, &once.secrets);
            prop_assert_eq!(missing_from(&once, &again), []);
        }
    }

    #[test]
    fn a_first_run_with_one_of_its_phrases_and_backends_takes_all(theirs in any_profile()) {
        let mut ours = Checked { profile: Profile::empty(EMPTY.0.clone()), ..theirs.clone() };
        let (wallet, network) = (&theirs.profile.wallets[0], &theirs.profile.networks[0]);
        let first = AccountEntry::new("anew".into(), 0, wallet.accounts[0].identity, wallet.is_watch_only);
        ours.profile.wallets = vec![Wallet { name: "Wallet 1".into(), accounts: vec![first], search: None, ..wallet.clone() }];
        ours.profile.set_network(NetworkSettings::new(network.chain, network.backend.clone()));
        theirs.profile.wallets[1..].iter().for_each(|other| ours.secrets.remove(&other.id));
        prop_assert!(facts(&merge(&ours, &theirs)).is_superset(&facts(&theirs)));
    }
}
