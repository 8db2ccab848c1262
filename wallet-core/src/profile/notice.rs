//! What was found wrong with a stored profile.

use serde::{Deserialize, Serialize};

/// It is stored with the profile until the user acknowledges it. `wallet` is a wallet's name.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Notice {
    /// So many entries were put in quarantine.
    Unreadable { part: Part, count: usize },
    /// Its accounts were not those that the vault gives, and now are.
    WalletCorrected { wallet: String },
    /// The vault holds it and the profile did not list it, so it was listed again under this name.
    WalletRecovered { wallet: String },
    /// The vault knows nothing of it, so it was put in quarantine.
    WalletRemoved { wallet: String },
    /// A watch-only wallet from before the vault kept a record of those.
    WalletUnproven { wallet: String },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Part {
    Wallet,
    Account,
    Network,
    Head,
    Site,
    Contact,
    HiddenToken,
    Setting,
}

/// An entry that cannot be read or cannot be trusted. It is kept for good, and has no effect.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Quarantined {
    pub part: Part,
    /// Its JSON, byte for byte.
    pub text: String,
    /// The id of the wallet that it stood in.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wallet: Option<String>,
}
