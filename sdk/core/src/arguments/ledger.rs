//! The ledger's things, in each form that a caller may have them in.

use wallet_core::builder::{Moment, NamedOutput};
use wallet_core::chain::outputs::reference_of;
use wallet_core::ledger::cbor::{MAX_NESTING, Writer};
use wallet_core::ledger::{
    Address, Credential, Hash, KeyHash, LedgerError, Network, OutputRef, Script, ScriptKind, Transaction, Utxo, Value,
    bech32,
};
use wasm_bindgen::JsCast;

use super::{Arg, Result};
use crate::mesh_utxos::read_utxos;

impl Arg {
    pub fn address(&self) -> Result<Address> {
        Address::parse(self.text()?.trim()).map_err(|cause| self.wrong(cause))
    }

    pub fn transaction(&self) -> Result<Transaction> {
        Transaction::from_hex(&self.text()?).map_err(|cause| self.wrong(cause))
    }

    /// `{lovelace, [unit]}`, Mesh's list of `{unit, quantity}`, or lovelace alone. Also says whether ADA is named.
    pub fn assets(&self, quantity: fn(&Self) -> Result<i128>) -> Result<(Value, bool)> {
        let pairs = match self.value.is_object() {
            _ if !self.is_given() => Vec::new(),
            true if self.is_list() => {
                self.list().iter().map(|asset| (asset.get("unit"), asset.get("quantity"))).collect()
            }
            true => self.entries()?,
            false => return Ok((Value::from_lovelace(quantity(self)?), true)),
        };
        let (mut value, mut names_lovelace) = (Value::default(), false);
        for (unit, amount) in pairs {
            let name = unit.text()?;
            names_lovelace |= name == "lovelace" || name.is_empty();
            value.add_unit(&name, quantity(&amount)?).map_err(|cause| amount.wrong(cause))?;
        }
        Ok((value, names_lovelace))
    }

    /// A UTxO as `{utxosJson}` or as CIP-30 gives it; or only its reference, as `{txHash, outputIndex}` or `hash#index`.
    pub fn named_output(&self) -> Result<NamedOutput> {
        let whole = |Utxo { reference, output }| NamedOutput { reference, output: Some(output) };
        let bare =
            |hash: &str, index| reference_of(hash, index).map(|reference| NamedOutput { reference, output: None });
        let named = match self.value.as_string() {
            Some(text) => match text.split_once('#') {
                Some((hash, index)) => bare(hash, index.parse().map_err(|_| self.must_be("hash#index"))?),
                None => Utxo::from_hex(&text).map(whole),
            },
            None if self.get("utxosJson").is_given() => read_utxos(&self.get("utxosJson").text()?)
                .and_then(|mut one| one.pop().ok_or(LedgerError::Missing("the output")))
                .map(whole),
            None if self.get("input").is_given() => return self.get("input").bare_output(),
            None => return self.bare_output(),
        };
        named.map_err(|cause| self.wrong(cause))
    }

    pub fn named_outputs(&self) -> Result<Vec<NamedOutput>> {
        if !self.is_given() {
            return Err(self.must_be("a UTxO, or a list of them"));
        }
        self.list().iter().map(Self::named_output).collect()
    }

    fn bare_output(&self) -> Result<NamedOutput> {
        Ok(NamedOutput {
            reference: OutputRef { transaction: self.get("txHash").hash()?, index: self.get("outputIndex").whole()? },
            output: None,
        })
    }

    /// A slot, or a `Date`.
    pub fn moment(&self) -> Result<Moment> {
        match self.value.dyn_ref::<js_sys::Date>().map(js_sys::Date::get_time) {
            Some(time) if time >= 0.0 => Ok(Moment::UnixMs(time as u64)),
            Some(_) => Err(self.must_be("a valid Date")),
            None => self.whole().map(Moment::Slot),
        }
    }

    /// A public network's name, or another's magic and clock.
    pub fn network(&self) -> Result<Network> {
        if let Some(name) = self.value.as_string() {
            return Network::PUBLIC
                .into_iter()
                .find(|network| network.name() == name)
                .ok_or_else(|| self.must_be("mainnet, preprod or preview"));
        }
        Ok(Network {
            magic: self.get("magic").whole()?.try_into().map_err(|_| self.get("magic").must_be("below 2^32"))?,
            anchor_slot: self.optional("zeroSlot", Self::whole)?.unwrap_or(0),
            anchor_time_ms: self.get("zeroTime").whole()?,
            slot_ms: self.optional("slotLength", Self::whole)?.unwrap_or(1000).max(1),
        })
    }

    /// Hex, or bech32 with this prefix.
    pub fn named_hash<const N: usize>(&self, prefix: &str) -> Result<Hash<N>> {
        let decoded = bech32::decode(self.text()?.trim()).ok().filter(|(found, _)| found == prefix);
        decoded.and_then(|(_, bytes)| bytes.try_into().ok()).map_or_else(|| self.hash(), |bytes| Ok(Hash::new(bytes)))
    }

    /// A key hash, or an address that stands for its payment key; a reward address stands for its stake key.
    pub fn key_hash(&self) -> Result<KeyHash> {
        let of_address = || self.address().ok().and_then(|address| address.payment().or(address.stake())?.key());
        self.hash().ok().or_else(of_address).ok_or_else(|| self.must_be("a key hash, or the address of a key"))
    }

    /// `{keyHash}` or `{scriptHash}`, or a text that `read` understands.
    pub fn credential(&self, read: fn(&str) -> Option<Credential>, expected: &str) -> Result<Credential> {
        let credential = match self.value.as_string() {
            Some(text) => read(text.trim()),
            None => self
                .optional("keyHash", Self::hash)?
                .map(Credential::Key)
                .or(self.optional("scriptHash", Self::hash)?.map(Credential::Script)),
        };
        credential.ok_or_else(|| self.must_be(&format!("{expected}, {{keyHash}} or {{scriptHash}}")))
    }

    /// `{type, cbor}`, or either of cardano-cli's files: a native script's JSON, or a Plutus script's envelope.
    pub fn script(&self) -> Result<Script> {
        let kind = match self.get("type").value.as_string().unwrap_or_default().replace("Script", "").as_str() {
            "PlutusV1" => ScriptKind::PlutusV1,
            "PlutusV2" => ScriptKind::PlutusV2,
            "PlutusV3" => ScriptKind::PlutusV3,
            "Native" => ScriptKind::Native,
            _ => {
                let mut writer = Writer::default();
                self.write_native(&mut writer, 0)?;
                return Ok(Script { kind: ScriptKind::Native, bytes: writer.finish() });
            }
        };
        let bytes = self.get("cborHex").given().unwrap_or_else(|| self.get("cbor")).hex()?;
        let script = if kind == ScriptKind::Native { Script { kind, bytes } } else { Script::plutus(kind, &bytes) };
        script.native().map_err(|cause| self.wrong(cause)).map(|_| script)
    }

    fn write_native(&self, writer: &mut Writer, depth: usize) -> Result<()> {
        let parts = self.get("scripts");
        match self.get("type").value.as_string().unwrap_or_default().as_str() {
            _ if depth > MAX_NESTING / 2 - 8 => return Err(self.wrong(LedgerError::TooDeep)),
            "sig" => {
                return self.get("keyHash").hash::<28>().map(|key| _ = writer.array(2).uint(0).bytes(key.as_ref()));
            }
            "after" => return self.get("slot").whole().map(|slot| _ = writer.array(2).uint(4).uint(slot)),
            "before" => return self.get("slot").whole().map(|slot| _ = writer.array(2).uint(5).uint(slot)),
            "all" => writer.array(2).uint(1),
            "any" => writer.array(2).uint(2),
            "atLeast" => writer.array(3).uint(3).uint(self.get("required").whole()?),
            _ => {
                return Err(self
                    .get("type")
                    .must_be("PlutusV1, PlutusV2, PlutusV3 or Native; or sig, all, any, atLeast, before or after"));
            }
        };
        // Left out, "all" would pass for anyone.
        if !parts.is_list() {
            return Err(parts.must_be("a list"));
        }
        let parts = parts.list();
        writer.array(parts.len());
        parts.iter().try_for_each(|part| part.write_native(writer, depth + 1))
    }
}
