//! The order scripts that Loupe knows, each with its reader.

mod jpg_store;
mod minswap;
mod minswap_v2;
mod muesliswap;
mod spectrum;
mod splash;
mod sundaeswap;
mod vyfinance;
mod wingriders;

use self::Scripts::{One, PerPool};
use super::data::{Asset, Data};
use super::order::Protocol;
use super::tables::{MINSWAP_STABLE, Table, VYFINANCE};
use super::terms::{Placement, Terms};
use crate::ledger::Address;

type Read = for<'a> fn(Data<'a>, &Placement) -> Option<Terms<'a>>;

pub struct Contract {
    pub protocol: Protocol,
    scripts: Scripts,
    pub read: Read,
    /// Whether a redeemer that spends the order takes it back.
    pub is_cancel: fn(Data) -> bool,
}

enum Scripts {
    One(&'static str),
    PerPool(Table),
}

/// A protocol's id and name.
type Venue = (&'static str, &'static str);

const JPG_STORE: Venue = ("jpgstore", "JPG Store");
const MINSWAP: Venue = ("minswap", "Minswap");
const MUESLISWAP: Venue = ("muesliswap", "MuesliSwap");
const SPECTRUM: Venue = ("spectrum", "Spectrum");
const SPLASH: Venue = ("splash", "Splash");
const SUNDAESWAP: Venue = ("sundaeswap", "SundaeSwap");
const VYFI: Venue = ("vyfinance", "VyFinance");
const WINGRIDERS: Venue = ("wingriders", "WingRiders");

#[rustfmt::skip]
static CONTRACTS: &[Contract] = &[
    row(MINSWAP, "v1", One("a65ca58a4e9c755fa830173d2a5caed458ac0c73f97db7faae2e7e3b"), minswap::v1, is::<1>),
    row(MINSWAP, "v2", One("c3e28c36c3447315ba5a56f33da6a6ddc1770a876a8d9f0cb3a97c4c"), minswap_v2::read, minswap_v2::is_cancel),
    row(SUNDAESWAP, "v1", One("ba158766c1bae60e2117ee8987621441fac66a5e0fb9c7aca58cf20a"), sundaeswap::v1, is::<1>),
    row(SUNDAESWAP, "v3", One("fa6a58bbe2d0ff05534431c8e2f0ef2cbdc1602a8456e4b13c8f3077"), sundaeswap::v3, is::<1>),
    row(WINGRIDERS, "v1", One("86ae9eebd8b97944a45201e4aec1330a72291af2d071644bba015959"), wingriders::v1, is::<1>),
    row(WINGRIDERS, "v1-stable", One("c5e0385012d5f010b1dc7ab42ba632944052de232051ec6ce3bfd72e"), wingriders::v1, is::<1>),
    row(WINGRIDERS, "v2", One("c134d839a64a5dfb9b155869ef3f34280751a622f69958baa8ffd29c"), wingriders::v2, is::<1>),
    row(WINGRIDERS, "v2-stable", One("23680ea6701b56f2c12ae79d8af94fd36f509b7b007029c7ce114840"), wingriders::v2, is::<1>),
    row(SPLASH, "v3", One("464eeee89f05aff787d40045af2a40a83fd96c513197d32fbc54ff02"), splash::read, is::<0>),
    row(SPECTRUM, "v1", One("2618e94cdb06792f05ae9b1ec78b0231f4b7f4215b1b4cf52e6342de"), spectrum::swap, spectrum::is_cancel),
    row(SPECTRUM, "v1", One("075e09eb0fa89e1dc34691b3c56a7f437e60ac5ea67b338f2e176e20"), spectrum::deposit, spectrum::is_cancel),
    row(SPECTRUM, "v1", One("83da79f531c19f9ce4d85359f56968a742cf05cc25ed3ca48c302dee"), spectrum::withdraw, spectrum::is_cancel),
    row(MUESLISWAP, "v1", One("15b95fdaceeb507073a1bd198803373beeafbd82560fbf8abe9073ff"), muesliswap::v1, is::<0>),
    row(MUESLISWAP, "v4", One("00fb107bfbd51b3a5638867d3688e986ba38ff34fb738f5bd42b20d5"), muesliswap::v4, is::<0>),
    row(JPG_STORE, "v1", One("a55f409501bf65805bb0dc76f6f9ae90b61e19ed870bc00256813608"), jpg_store::v1_and_v2, is::<0>),
    row(JPG_STORE, "v2", One("9068a7a3f008803edac87af1619860f2cdcde40c26987325ace138ad"), jpg_store::v1_and_v2, is::<0>),
    row(JPG_STORE, "v3", One("c727443d77df6cff95dca383994f4c3024d03ff56b02ecc22b0f3f65"), jpg_store::v3, is::<1>),
    row(MINSWAP, "stable", PerPool(MINSWAP_STABLE), minswap::stable, is::<1>),
    row(VYFI, "v1", PerPool(VYFINANCE), vyfinance::read, is::<1>),
];

const fn row(
    (id, name): Venue,
    version: &'static str,
    scripts: Scripts,
    read: Read,
    is_cancel: fn(Data) -> bool,
) -> Contract {
    Contract { protocol: Protocol { id, version, name }, scripts, read, is_cancel }
}

/// The redeemer that is this constructor, with no fields.
fn is<const NUMBER: u64>(redeemer: Data) -> bool {
    redeemer.choice() == Some(NUMBER)
}

/// The contract at an address, whatever its network and stake part, and its pool's assets if it serves only one.
pub fn at(address: &Address) -> Option<(&'static Contract, Vec<Asset>)> {
    let script = address.payment()?.script()?;
    let hex = script.to_string();
    CONTRACTS.iter().find_map(|contract| match contract.scripts {
        One(hash) => (hash == hex).then(|| (contract, Vec::new())),
        PerPool(table) => Some((contract, table.assets_of(&script)?)),
    })
}
