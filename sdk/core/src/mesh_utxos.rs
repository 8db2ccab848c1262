//! Reads the outputs that a Mesh-style fetcher or a caller gives.

use serde::Deserialize;
use wallet_core::chain::outputs::{datum_of, reference_of};
use wallet_core::ledger::cbor::{EMBEDDED_TAG, Item};
use wallet_core::ledger::{Address, LedgerError, Output, Script, Utxo, Value, decode_hex};

type Result<T> = std::result::Result<T, LedgerError>;

/// As utxos-json.ts writes it.
#[derive(Deserialize)]
struct Given<'a> {
    addresses: Vec<String>,
    #[serde(borrow)]
    rows: Vec<Row<'a>>,
}

/// It comes as a list, in the order of these fields. A text that was absent is empty, or left off the end.
#[derive(Deserialize)]
struct Row<'a> {
    tx_hash: &'a str,
    output_index: &'a str,
    /// Its place in `addresses`.
    address: usize,
    /// Each unit with its quantity.
    amount: Option<Vec<(&'a str, &'a str)>>,
    #[serde(default)]
    data_hash: &'a str,
    #[serde(default)]
    plutus_data: &'a str,
    #[serde(default)]
    script_ref: &'a str,
}

pub fn read_utxos(json: &str) -> Result<Vec<Utxo>> {
    // Only a text that needs escaping cannot be borrowed, and serde's own error would quote it.
    let Given { addresses, rows } = serde_json::from_str(json)
        .map_err(|_| LedgerError::Expected("hashes, units and quantities in hex or digits"))?;
    let addresses: Vec<_> = addresses.iter().map(|address| Address::parse(address)).collect();
    rows.into_iter().map(|row| row.read(&addresses)).collect()
}

impl Row<'_> {
    fn read(self, addresses: &[Result<Address>]) -> Result<Utxo> {
        let index = whole(self.output_index, "an outputIndex")?;
        let reference = reference_of(self.tx_hash, index).map_err(LedgerError::within("a txHash"))?;
        let address = addresses.get(self.address).ok_or(LedgerError::Missing("an address"))?.clone()?;
        let datum = datum_of(Some(self.plutus_data), Some(self.data_hash))?;
        let script = (!self.script_ref.is_empty()).then(|| read_script(self.script_ref)).transpose()?;
        let mut value = Value::default();
        for (unit, quantity) in self.amount.ok_or(LedgerError::Expected("a list of amounts"))? {
            value.add_unit(unit, whole(quantity, "a quantity from 0 to 2^64 - 1")?.into())?;
        }
        Ok(Utxo { reference, output: Output::new(address, value, datum, script) })
    }
}

fn whole(digits: &str, what: &'static str) -> Result<u64> {
    digits.parse().map_err(|_| LedgerError::Expected(what))
}

/// Some fetchers leave the wrapping that it has in an output.
fn read_script(hex: &str) -> Result<Script> {
    let bytes = decode_hex(hex)?;
    let script = match Item::parse_any_depth(&bytes)?.untag(EMBEDDED_TAG) {
        Some(wrapped) => Script::from_reference(&wrapped.bytes()?),
        None => Script::from_reference(&bytes),
    };
    script.map_err(LedgerError::within("a scriptRef"))
}
