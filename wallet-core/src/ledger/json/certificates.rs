use std::net::{Ipv4Addr, Ipv6Addr};

use super::scalars::{address, anchor, credential, fraction, hex, integer, pool, small_number, text};
use super::tree::{Layout, fields, list, record, variant};
use super::{Form, Json, Result};
use crate::ledger::bech32;
use crate::ledger::cbor::Item;

const STAKE: (&str, Form) = ("credential", credential);
const POOL: (&str, Form) = ("pool_keyhash", pool);
const DREP: (&str, Form) = ("drep", drep);
const COIN: (&str, Form) = ("coin", integer);
const ANCHOR: (&str, Form) = ("anchor", anchor);
const COLD: (&str, Form) = ("committee_cold_credential", credential);
const OWN_DREP: (&str, Form) = ("drep_credential", credential);

const POOL_PARAMETERS: Layout = &[
    ("operator", pool),
    ("vrf_keyhash", |hash| Ok(Json::text(bech32::encode("vrf_vkh", &hash.bytes()?)))),
    ("pledge", integer),
    ("cost", integer),
    ("margin", fraction),
    ("reward_account", address),
    ("pool_owners", |owners| list(owners, hex)),
    ("relays", |relays| list(relays, relay)),
    ("pool_metadata", |metadata| record(metadata, &[("url", text), ("hash", hex)])),
];

pub fn certificate(item: Item) -> Result<Json> {
    if let Some((kind, parameters)) = item.array()?.split_first()
        && kind.uint()? == 3
    {
        return Ok(Json::tagged(
            "pool_registration",
            vec![("pool_params", Json::object(fields(parameters, POOL_PARAMETERS)?))],
        ));
    }
    variant(item, |kind| {
        Some(match kind {
            0 => ("stake_registration", &[STAKE]),
            1 => ("stake_deregistration", &[STAKE]),
            2 => ("stake_delegation", &[STAKE, POOL]),
            4 => ("pool_retirement", &[POOL, ("epoch", small_number)]),
            7 => ("registration", &[STAKE, COIN]),
            8 => ("unregistration", &[STAKE, COIN]),
            9 => ("vote_delegation", &[STAKE, DREP]),
            10 => ("stake_vote_delegation", &[STAKE, POOL, DREP]),
            11 => ("stake_registration_delegation", &[STAKE, POOL, COIN]),
            12 => ("vote_registration_delegation", &[STAKE, DREP, COIN]),
            13 => ("stake_vote_registration_delegation", &[STAKE, POOL, DREP, COIN]),
            14 => ("auth_committee_hot", &[COLD, ("committee_hot_credential", credential)]),
            15 => ("resign_committee_cold", &[COLD, ANCHOR]),
            16 => ("register_drep", &[OWN_DREP, COIN, ANCHOR]),
            17 => ("unregister_drep", &[OWN_DREP, COIN]),
            18 => ("update_drep", &[OWN_DREP, ANCHOR]),
            _ => return None,
        })
    })
}

fn drep(item: Item) -> Result<Json> {
    variant(item, |kind| match kind {
        0 => Some(("key_hash", &[("key_hash", hex)])),
        1 => Some(("script_hash", &[("script_hash", hex)])),
        2 => Some(("always_abstain", &[])),
        3 => Some(("always_no_confidence", &[])),
        _ => None,
    })
}

fn relay(item: Item) -> Result<Json> {
    variant(item, |kind| match kind {
        0 => Some(("single_host_addr", &[("port", small_number), ("ipv4", ipv4), ("ipv6", ipv6)])),
        1 => Some(("single_host_name", &[("port", small_number), ("dns_name", text)])),
        2 => Some(("multi_host_name", &[("dns_name", text)])),
        _ => None,
    })
}

fn ipv4(item: Item) -> Result<Json> {
    Ok(Json::text(Ipv4Addr::from(item.byte_array::<4>()?)))
}

/// The ledger writes the address as four little-endian words.
fn ipv6(item: Item) -> Result<Json> {
    let mut bytes = item.byte_array::<16>()?;
    bytes.chunks_mut(4).for_each(<[u8]>::reverse);
    Ok(Json::text(Ipv6Addr::from(bytes)))
}
