//! Naming a network, and changing its servers.

use super::*;
use crate::profile::{Item, ProfileError, merge, missing_from};

fn named(name: &str) -> Profile {
    let mut profile = profile_of(&phrase(1));
    profile.rename_network("preview", name).unwrap();
    profile
}

#[test]
fn a_name_outlasts_a_new_server_and_cannot_be_another_networks() {
    let mut profile = named(" Staging ");
    profile.set_network(NetworkSettings::new(Network::PREVIEW, backend("other", None)));
    assert_eq!(stored(checked(&profile)).networks[0].name(), "Staging");
    assert_eq!(profile.rename_network("preview", "MAINNET"), Err(ProfileError::NetworkNameTaken));
    profile.set_network(network(Network::PREPROD));
    assert_eq!(profile.rename_network("preprod", "staging"), Err(ProfileError::NetworkNameTaken));

    profile.rename_network("preview", "").unwrap();
    assert_eq!(profile.networks[0].name(), "Preview");
    assert!(json(&profile)["networks"][0].get("name").is_none());
}

#[test]
fn a_merged_name_replaces_only_the_usual_one() {
    let theirs = checked(&named("Theirs"));
    assert_eq!(merge(&checked(&named("")), &theirs).profile().networks[0].name(), "Theirs");
    let both = merge(&checked(&named("Ours")), &theirs);
    assert_eq!(missing_from(&both, &theirs), [Item::Name { name: "Theirs".into(), other: "Ours".into() }]);
}

#[test]
fn the_former_server_can_stay_as_the_second_unless_it_is_the_same() {
    let mut profile = profile_of(&phrase(1));
    profile.set_network_keeping_former(NetworkSettings::new(Network::PREVIEW, backend("first", Some("key"))));
    assert!(profile.networks[0].second_backend.is_none());
    profile.set_network_keeping_former(NetworkSettings::new(Network::PREVIEW, backend("other", None)));
    assert!(profile.networks[0].backends().eq(&[backend("other", None), backend("first", Some("key"))]));
}
