//! The user's choice to see ADA's price.

use serde::{Deserialize, Serialize};

use super::document::Profile;
use super::error::{ProfileError, Result};
use crate::chain::{Endpoint, Service, is_loopback};
use crate::entry::trim_pasted;

const COINGECKO_URL: &str = "https://api.coingecko.com/api/v3";

/// ISO 4217 codes that CoinGecko quotes in.
pub const CURRENCIES: [&str; 30] = [
    "USD", "EUR", "GBP", "JPY", "AED", "ARS", "AUD", "BRL", "CAD", "CHF", "CNY", "CZK", "DKK", "HKD", "IDR", "ILS",
    "INR", "KRW", "MXN", "NGN", "NOK", "NZD", "PHP", "PLN", "SEK", "SGD", "TRY", "UAH", "VND", "ZAR",
];

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct PriceSettings {
    pub currency: String,
    /// The user's own proxy of CoinGecko.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proxy: Option<String>,
}

impl PriceSettings {
    pub fn source_url(&self) -> &str {
        self.proxy.as_deref().unwrap_or(COINGECKO_URL)
    }

    /// A currency goes into a URL, so a stored one is checked too.
    pub(super) fn has_known_currency(&self) -> bool {
        CURRENCIES.contains(&self.currency.as_str())
    }
}

impl Profile {
    /// Takes the proxy as it was typed. With no settings, the price is turned off.
    pub fn set_price(&mut self, typed: Option<PriceSettings>) -> Result<()> {
        self.price = typed.map(checked).transpose()?;
        Ok(())
    }
}

fn checked(typed: PriceSettings) -> Result<PriceSettings> {
    if !typed.has_known_currency() {
        return Err(ProfileError::NoSuch("currency"));
    }
    let checked_url = |typed: &str| {
        let url = Endpoint::new(Service::Koios, typed, None).ok().map(|checked| checked.url);
        url.filter(|url| url.starts_with("https://") || is_loopback(url)).ok_or(ProfileError::PriceProxy)
    };
    let proxy = typed.proxy.as_deref().filter(|url| !trim_pasted(url).is_empty()).map(checked_url).transpose()?;
    Ok(PriceSettings { proxy, ..typed })
}
