//! Amounts of ADA and tokens.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::{AddAssign, SubAssign};

use cryptoxide::hashing::blake2b::Blake2b;

use super::cbor::{Item, Major, Writer};
use super::{LedgerError, ScriptHash, bech32, decode_hex, encode_hex};

const MAX_NAME_SIZE: usize = 32;
static LABEL_CRC: crc::Crc<u8> = crc::Crc::<u8>::new(&crc::CRC_8_SMBUS);

/// A token. The order of the fields gives canonical CBOR's order: by policy, then shorter names first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct AssetId {
    pub policy: ScriptHash,
    name_size: u8,
    name: [u8; MAX_NAME_SIZE],
}

impl AssetId {
    pub fn new(policy: ScriptHash, name: &[u8]) -> Result<Self, LedgerError> {
        let mut asset = Self { policy, name_size: name.len() as u8, name: [0; MAX_NAME_SIZE] };
        let room =
            asset.name.get_mut(..name.len()).ok_or(LedgerError::Expected("an asset name of at most 32 bytes"))?;
        room.copy_from_slice(name);
        Ok(asset)
    }

    /// Reads a policy id followed by an asset name, in hex.
    pub fn from_unit(unit: &str) -> Result<Self, LedgerError> {
        let bytes = decode_hex(unit).map_err(LedgerError::within("an asset's unit"))?;
        let (policy, name) =
            bytes.split_first_chunk().ok_or(LedgerError::Expected("a unit that starts with a policy id"))?;
        Self::new(ScriptHash::new(*policy), name)
    }

    pub fn name(&self) -> &[u8] {
        self.name.get(..self.name_size.into()).unwrap_or_default()
    }

    /// The CIP-67 label at the start of the name, if its checksum holds, and the rest of the name.
    pub fn label(&self) -> Option<(u16, &[u8])> {
        let (prefix, rest) = self.name().split_first_chunk()?;
        let label = (u32::from_be_bytes(*prefix) >> 12) as u16;
        (*prefix == Self::label_prefix(label)).then_some((label, rest))
    }

    /// CIP-67.
    pub fn label_prefix(label: u16) -> [u8; 4] {
        let checksum = LABEL_CRC.checksum(&label.to_be_bytes());
        (u32::from(label) << 12 | u32::from(checksum) << 4).to_be_bytes()
    }

    /// CIP-14.
    pub fn fingerprint(&self) -> String {
        let mut hash = [0; 20];
        Blake2b::<160>::new().update(self.policy.as_ref()).update(self.name()).finalize_at(&mut hash);
        bech32::encode("asset", &hash)
    }
}

/// The unit.
impl fmt::Display for AssetId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&encode_hex(self.policy))?;
        f.write_str(&encode_hex(self.name()))
    }
}

/// An amount or a difference of amounts. The ledger's quantities fit 64 bits, so sums of them cannot overflow here.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Value {
    pub lovelace: i128,
    /// Never holds a zero.
    assets: BTreeMap<AssetId, i128>,
}

impl Value {
    pub fn from_lovelace(lovelace: impl Into<i128>) -> Self {
        Self { lovelace: lovelace.into(), assets: BTreeMap::new() }
    }

    pub fn read(item: Item) -> Result<Self, LedgerError> {
        if !item.is(Major::Array) {
            return item.uint().map(Self::from_lovelace);
        }
        let [lovelace, assets] = item.tuple()?;
        let assets = Self::read_assets(assets, |quantity| quantity.uint().map(i128::from))?;
        Ok(Self { lovelace: lovelace.uint()?.into(), ..assets })
    }

    pub(super) fn read_assets(
        item: Item,
        quantity: fn(Item) -> Result<i128, LedgerError>,
    ) -> Result<Self, LedgerError> {
        let mut value = Self::default();
        for (policy, names) in item.map()? {
            let policy = policy.hash()?;
            for (name, amount) in names.map()? {
                value.add_asset(AssetId::new(policy, &name.bytes()?)?, quantity(amount)?);
            }
        }
        Ok(value)
    }

    /// Adds a quantity of `lovelace` or of a token's unit.
    pub fn add_unit(&mut self, unit: &str, quantity: i128) -> Result<(), LedgerError> {
        if unit == "lovelace" || unit.is_empty() {
            self.lovelace += quantity;
        } else {
            self.add_asset(AssetId::from_unit(unit)?, quantity);
        }
        Ok(())
    }

    pub fn add_asset(&mut self, asset: AssetId, quantity: i128) {
        let held = self.assets.entry(asset).or_default();
        *held += quantity;
        if *held == 0 {
            self.assets.remove(&asset);
        }
    }

    pub fn assets(&self) -> impl Iterator<Item = (&AssetId, i128)> {
        self.assets.iter().map(|(asset, quantity)| (asset, *quantity))
    }

    /// Each unit with its quantity, `lovelace` first.
    pub fn units(&self) -> impl Iterator<Item = (String, i128)> {
        let tokens = self.assets().map(|(asset, quantity)| (asset.to_string(), quantity));
        std::iter::once(("lovelace".to_owned(), self.lovelace)).chain(tokens)
    }

    pub fn quantity_of(&self, asset: &AssetId) -> i128 {
        self.assets.get(asset).copied().unwrap_or(0)
    }

    pub fn is_ada_only(&self) -> bool {
        self.assets.is_empty()
    }

    pub fn is_zero(&self) -> bool {
        self.lovelace == 0 && self.is_ada_only()
    }

    pub fn covers(&self, needed: &Self) -> bool {
        self.lovelace >= needed.lovelace && needed.assets().all(|(asset, quantity)| self.quantity_of(asset) >= quantity)
    }

    /// The quantities above zero.
    pub fn gains(&self) -> Self {
        let assets = self.assets().filter(|(_, quantity)| *quantity > 0).map(|(asset, quantity)| (*asset, quantity));
        Self { lovelace: self.lovelace.max(0), assets: assets.collect() }
    }

    /// The quantities below zero, without their sign.
    pub fn losses(&self) -> Self {
        let mut negated = Self::default();
        negated -= self;
        negated.gains()
    }

    /// A sum too large for the format's 64 bits is written as the largest that fits.
    pub fn write(&self, writer: &mut Writer) {
        if !self.is_ada_only() {
            writer.array(2);
        }
        writer.uint(self.lovelace.clamp(0, u64::MAX.into()) as u64);
        if !self.is_ada_only() {
            self.write_assets(writer);
        }
    }

    /// The tokens alone, as in a mint, where they may be negative.
    pub fn write_assets(&self, writer: &mut Writer) {
        let policies = self.by_policy();
        writer.map(policies.len());
        for (policy, names) in policies {
            writer.bytes(policy.as_ref()).map(names.len());
            for (asset, quantity) in names {
                writer.bytes(asset.name()).int(quantity);
            }
        }
    }

    pub fn by_policy(&self) -> Vec<(ScriptHash, Vec<(&AssetId, i128)>)> {
        let mut policies: Vec<(ScriptHash, Vec<_>)> = Vec::new();
        for (asset, quantity) in self.assets() {
            match policies.last_mut() {
                Some((policy, names)) if *policy == asset.policy => names.push((asset, quantity)),
                _ => policies.push((asset.policy, vec![(asset, quantity)])),
            }
        }
        policies
    }

    pub fn to_cbor(&self) -> Vec<u8> {
        let mut writer = Writer::default();
        self.write(&mut writer);
        writer.finish()
    }
}

impl AddAssign<&Value> for Value {
    fn add_assign(&mut self, other: &Value) {
        self.lovelace += other.lovelace;
        other.assets().for_each(|(asset, quantity)| self.add_asset(*asset, quantity));
    }
}

impl SubAssign<&Value> for Value {
    fn sub_assign(&mut self, other: &Value) {
        self.lovelace -= other.lovelace;
        other.assets().for_each(|(asset, quantity)| self.add_asset(*asset, -quantity));
    }
}

impl<'a> std::iter::Sum<&'a Value> for Value {
    fn sum<I: Iterator<Item = &'a Value>>(values: I) -> Self {
        let mut total = Self::default();
        values.for_each(|value| total += value);
        total
    }
}
