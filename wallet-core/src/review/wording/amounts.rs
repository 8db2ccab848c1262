//! Amounts as the screens show them.

use serde::Serialize;

use super::tokens::short_fingerprint;
use crate::ledger::{AssetId, Value, format_ada, format_quantity};
use crate::review::tokens::{TokenStanding, Tokens};

const ADA_DECIMALS: u32 = 6;
/// A picture can be in the metadata itself, and every byte of a reply delays its screen.
const PICTURE_BYTES_IN_A_REPLY: usize = 300_000;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Amount {
    pub unit: String,
    /// A token's name and ticker are a stranger's text. Only the fingerprint identifies it.
    pub name: String,
    pub ticker: Option<String>,
    /// What follows the quantity: the ticker, or else the name.
    pub label: String,
    pub standing: TokenStanding,
    pub fingerprint: Option<String>,
    pub short_fingerprint: Option<String>,
    pub quantity: String,
    /// The same in smallest units, as the ledger counts.
    pub units: String,
    pub decimals: u32,
    /// It has not been looked up, so `quantity` is in smallest units.
    pub lacks_decimals: bool,
    /// Only its maker vouches for the decimals, so `units` belongs beside `quantity`.
    pub has_own_decimals: bool,
    /// A `data:` URL, or one at the user's gateway.
    pub picture: Option<String>,
}

impl Amount {
    pub fn ada(lovelace: i128) -> Self {
        Self {
            unit: "lovelace".into(),
            name: "ADA".into(),
            ticker: None,
            label: "ADA".into(),
            standing: TokenStanding::Ada,
            fingerprint: None,
            short_fingerprint: None,
            quantity: format_ada(lovelace),
            units: format_quantity(lovelace, 0),
            decimals: ADA_DECIMALS,
            lacks_decimals: false,
            has_own_decimals: false,
            picture: None,
        }
    }

    /// Drops the pictures that do not fit one reply. The first keep theirs.
    pub fn limit_pictures<'a>(amounts: impl IntoIterator<Item = &'a mut Self>) {
        let mut room = PICTURE_BYTES_IN_A_REPLY;
        for amount in amounts {
            match room.checked_sub(amount.picture.as_ref().map_or(0, String::len)) {
                Some(left) => room = left,
                None => amount.picture = None,
            }
        }
    }
}

impl Tokens {
    /// ADA first, unless there is none.
    pub fn amounts(&self, value: &Value) -> Vec<Amount> {
        let mut amounts = listed(value, |asset, quantity| self.amount(asset, quantity));
        Amount::limit_pictures(&mut amounts);
        amounts
    }

    /// For the lists of which a reply may hold hundreds, such as each input's.
    pub fn amounts_without_pictures(&self, value: &Value) -> Vec<Amount> {
        listed(value, |asset, quantity| self.amount_without_picture(asset, quantity))
    }

    pub fn amount(&self, asset: &AssetId, quantity: i128) -> Amount {
        Amount { picture: self.picture(asset), ..self.amount_without_picture(asset, quantity) }
    }

    fn amount_without_picture(&self, asset: &AssetId, quantity: i128) -> Amount {
        let (decimals, fingerprint) = (self.decimals(asset), asset.fingerprint());
        Amount {
            unit: asset.to_string(),
            name: self.name(asset),
            ticker: self.ticker(asset),
            label: self.label(asset),
            standing: self.standing(asset),
            short_fingerprint: Some(short_fingerprint(&fingerprint)),
            fingerprint: Some(fingerprint),
            quantity: format_quantity(quantity, decimals.unwrap_or(0)),
            units: format_quantity(quantity, 0),
            decimals: decimals.unwrap_or(0),
            lacks_decimals: decimals.is_none(),
            has_own_decimals: self.has_own_decimals(asset),
            picture: None,
        }
    }
}

fn listed(value: &Value, amount_of: impl Fn(&AssetId, i128) -> Amount) -> Vec<Amount> {
    let coins = (value.lovelace != 0).then(|| Amount::ada(value.lovelace));
    coins.into_iter().chain(value.assets().map(|(asset, quantity)| amount_of(asset, quantity))).collect()
}

pub fn ada(lovelace: impl Into<i128>) -> String {
    format!("{} ADA", format_ada(lovelace))
}
