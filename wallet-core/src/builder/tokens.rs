//! Minting by the token standards.

use super::{Draft, Payment, Result};
use crate::ledger::cbor::Writer;
use crate::ledger::{Address, AssetId, Datum, Hash, OutputRef, ScriptHash, Tree, Value, hash_256};

const REFERENCE_LABEL: u16 = 100;

/// CIP-68's kinds of token, by their labels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenClass {
    NonFungible = 222,
    Fungible = 333,
    RichFungible = 444,
}

/// A name that no other transaction can claim, since an output is spent once.
pub fn unique_token_name(spent: &OutputRef) -> Hash<32> {
    hash_256(&Writer::default().raw(spent.transaction.as_ref()).uint(spent.index).finish())
}

impl Draft {
    /// Without an address, the tokens come back with the change.
    pub fn mint_to(&mut self, asset: AssetId, quantity: i128, address: Option<Address>, datum: Option<Datum>) {
        self.mint.add_asset(asset, quantity);
        if let Some(address) = address {
            let mut value = Value::default();
            value.add_asset(asset, quantity);
            self.payments.push(Payment { address, value, names_lovelace: false, datum, script: None });
        }
    }

    /// CIP-25, version 1.
    pub fn mint_cip25(
        &mut self,
        policy: ScriptHash,
        name: &str,
        quantity: i128,
        description: Tree,
        to: Option<Address>,
    ) -> Result<()> {
        self.mint_to(AssetId::new(policy, name.as_bytes())?, quantity, to, None);
        let by_name = Tree::Map(vec![Tree::entry(name, description)]);
        self.add_metadata(721, Tree::Map(vec![Tree::entry(&policy.to_string(), by_name)]))
    }

    /// CIP-27. `rate` is a decimal between 0 and 1.
    pub fn mint_royalty(&mut self, policy: ScriptHash, rate: &str, address: &Address) -> Result<()> {
        let (whole, fraction) = rate.split_once('.').unwrap_or((rate, "0"));
        let is_zeros = fraction.bytes().all(|digit| digit == b'0');
        if fraction.is_empty()
            || !fraction.bytes().all(|digit| digit.is_ascii_digit())
            || !(whole == "0" || whole == "1" && is_zeros)
        {
            return Err("A royalty's rate is a decimal between 0 and 1, such as 0.05 for 5%.".into());
        }
        self.mint_to(AssetId::new(policy, &[])?, 1, None, None);
        let fields = [("rate", rate.to_owned()), ("addr", address.to_string())];
        self.add_metadata(777, Tree::Map(fields.map(|(key, text)| Tree::entry(key, Tree::Text(text))).into()))
    }

    /// CIP-68: the reference token, whose output's datum holds the description. Gives the user token, to be minted too.
    pub fn mint_cip68_reference(
        &mut self,
        policy: ScriptHash,
        name: &str,
        class: TokenClass,
        description: Tree,
        extra: Tree,
        to: Address,
    ) -> Result<AssetId> {
        let labelled = |label| AssetId::new(policy, &[&AssetId::label_prefix(label), name.as_bytes()].concat());
        let version = if class == TokenClass::RichFungible { 2 } else { 1 };
        let datum = Tree::Constructor(0, vec![description, Tree::number(version), extra]).to_plutus_data();
        self.mint_to(labelled(REFERENCE_LABEL)?, 1, Some(to), Some(Datum::Inline(datum)));
        Ok(labelled(class as u16)?)
    }
}
