//! Koios's replies, as far as we read them.

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::chain::rows::{Decimal, Listed, Whole, datum_of, reference_of};
use crate::ledger::{Address, LedgerError, Value};

#[derive(Deserialize)]
pub struct Genesis {
    pub networkmagic: Whole,
    pub systemstart: Whole,
    pub slotlength: Decimal,
}

#[derive(Deserialize)]
pub struct Tip {
    pub hash: String,
    pub abs_slot: Whole,
    /// The newer name for `block_no`.
    pub block_height: Option<Whole>,
    pub block_no: Option<Whole>,
}

#[derive(Deserialize)]
pub struct Output {
    pub tx_hash: String,
    pub tx_index: u64,
    address: String,
    value: Whole,
    asset_list: Option<Vec<Asset>>,
    datum_hash: Option<String>,
    inline_datum: Option<InlineDatum>,
    reference_script: Option<IgnoredAny>,
    #[serde(default)]
    pub is_spent: bool,
}

#[derive(Deserialize)]
struct Asset {
    policy_id: String,
    asset_name: Option<String>,
    quantity: Whole,
}

#[derive(Deserialize)]
struct InlineDatum {
    bytes: Option<String>,
}

impl Output {
    pub fn read(&self) -> Result<Listed, LedgerError> {
        let mut value = Value::from_lovelace(self.value.0);
        for Asset { policy_id, asset_name, quantity } in self.asset_list.iter().flatten() {
            value.add_unit(&format!("{policy_id}{}", asset_name.as_deref().unwrap_or_default()), quantity.0.into())?;
        }
        let inline = self.inline_datum.as_ref().and_then(|datum| datum.bytes.as_deref());
        let datum = datum_of(inline, self.datum_hash.as_deref())?;
        Listed::new(
            reference_of(&self.tx_hash, self.tx_index)?,
            &self.address,
            value,
            datum,
            self.reference_script.is_some(),
        )
    }
}

#[derive(Deserialize)]
pub struct Account {
    pub stake_address: Address,
    pub status: String,
    pub rewards_available: Option<Whole>,
    pub deposit: Option<Whole>,
    pub delegated_pool: Option<String>,
    pub delegated_drep: Option<String>,
}

#[derive(Deserialize)]
pub struct AccountAddresses {
    pub stake_address: Address,
    pub addresses: Option<Vec<Address>>,
}

#[derive(Deserialize)]
pub struct TransactionBytes {
    pub cbor: Option<String>,
}

#[derive(Deserialize)]
pub struct TransactionStatus {
    pub tx_hash: String,
    pub num_confirmations: Option<Whole>,
}
