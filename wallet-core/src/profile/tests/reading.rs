use serde_json::json;

use super::*;
use crate::profile::{HeadSettings, Notice, Part, ProfileError, open_backup, write_backup};

fn full_profile() -> Profile {
    let mut profile = profile_of(&phrase(1));
    let view = profile.view.clone();
    connect(&mut profile, "https://site.example", view);
    let (url, parent) = ("https://node.example".into(), "preview".into());
    profile.heads.push(HeadSettings { id: "head-1".into(), name: "Café".into(), url, parent });
    profile.save_contact("Shop", address(1)).unwrap();
    profile.hide_token(&"ab".repeat(29), true).unwrap();
    profile
}

/// Reads the profile with this text at `pointer`, where an array takes it as its first entry.
fn read_with(profile: &Profile, pointer: &str, text: &str) -> Profile {
    let mut stored = json(profile);
    match stored.pointer_mut(pointer).unwrap() {
        Json::Array(list) => list.insert(0, json!("HERE")),
        other => *other = json!("HERE"),
    }
    Profile::read(&stored.to_string().replace("\"HERE\"", text)).unwrap()
}

#[test]
fn an_unreadable_entry_of_any_list_is_kept_byte_for_byte_and_the_rest_is_read() {
    let whole = full_profile();
    for (pointer, part) in [
        ("/wallets", Part::Wallet),
        ("/wallets/0/accounts", Part::Account),
        ("/networks", Part::Network),
        ("/heads", Part::Head),
        ("/grants", Part::Site),
        ("/contacts", Part::Contact),
        ("/hiddenTokens", Part::HiddenToken),
        ("/view", Part::Setting),
        ("/lockMinutes", Part::Setting),
        ("/gateway", Part::Setting),
    ] {
        for text in ["{ \"z\": 1e999,\"a\":[] }", "-5", "true"] {
            let read = read_with(&whole, pointer, text);
            assert_eq!(read.notices, [Notice::Unreadable { part, count: 1 }], "{pointer}");
            assert_eq!(read.quarantine.iter().map(|entry| &entry.text).collect::<Vec<_>>(), [text]);
            assert_eq!(json(&Profile { notices: vec![], quarantine: vec![], ..read.clone() }), json(&whole));
            assert_eq!(json(&stored(checked(&read))), json(&read), "{pointer} changes when it is written");
        }
    }
}

#[test]
fn a_list_that_is_no_list_is_kept_whole() {
    let mut text = json(&full_profile());
    text["contacts"] = json!("Shop");
    let read = Profile::read(&text.to_string()).unwrap();
    assert_eq!((read.contacts.len(), read.quarantine[0].text.as_str(), read.heads.len()), (0, "\"Shop\"", 1));
}

#[test]
fn a_contact_that_cannot_be_paid_and_a_timer_of_no_length_count_as_unreadable() {
    let read = read_with(&full_profile(), "/contacts", r#"{"name":"Odd","address":"00"}"#);
    assert_eq!((read.contacts.len(), read.quarantine.len()), (1, 1));
    assert_eq!(read_with(&full_profile(), "/lockMinutes", "0").lock_minutes, 15);
}

#[test]
fn the_view_leaves_a_network_that_cannot_be_read() {
    let mut profile = full_profile();
    profile.set_network(network(Network::PREPROD));
    assert_eq!(read_with(&profile, "/networks/1/chain", "7").view.network, "preview");
}

#[test]
fn what_is_unreadable_outlasts_its_notice_and_a_backup() {
    let mut read = read_with(&full_profile(), "/contacts", "[1, 2]");
    read.acknowledge(&read.notices.clone(), key(), &Draws).unwrap();
    let (restored, _) =
        open_backup(&write_backup(&read, "a long password", &Draws).unwrap(), "a long password").unwrap();
    assert_eq!((restored.quarantine[0].text.as_str(), restored.notices.len()), ("[1, 2]", 0));
}

#[test]
fn only_a_text_with_no_format_or_no_vault_is_refused() {
    for text in ["", "null", "{}", r#"{"format":1}"#, r#"{"format":1,"vault":5}"#] {
        assert_eq!(Profile::read(text).err(), Some(ProfileError::Damaged), "{text}");
    }
    assert_eq!(Profile::read(r#"{"format":2}"#).err(), Some(ProfileError::UnknownFormat(2)));
    let nested = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
    assert_eq!(stored(checked(&read_with(&full_profile(), "/wallets", &nested))).quarantine[0].text, nested);
}
