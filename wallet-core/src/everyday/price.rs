//! ADA's price in the user's currency, from CoinGecko's `/simple/price`. It is for show: no review rests on it.

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::host::{HttpRequest, Transport};
use crate::ledger::format_quantity;
use crate::profile::PriceSettings;

const MINUTE_MS: u64 = 60_000;
const ASKED_EVERY_MS: u64 = 10 * MINUTE_MS;
const RETRIED_AFTER_MS: u64 = MINUTE_MS;
/// An older price would mislead more than it would help.
const SHOWN_FOR_MS: u64 = 24 * 60 * MINUTE_MS;
const TIMEOUT_MS: u64 = 10_000;

const PRICE_DECIMALS: u32 = 8;
const ADA_DECIMALS: u32 = 6;
const SHOWN_PRICE_DECIMALS: u32 = 4;
const HIGHEST_PRICE: f64 = 1e10;
const CURRENCIES_WITHOUT_CENTS: [&str; 4] = ["IDR", "JPY", "KRW", "VND"];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Price {
    /// Of one ADA, with `PRICE_DECIMALS`.
    scaled: u64,
    /// When the source last updated it.
    pub updated_at_ms: u64,
}

impl Price {
    fn read(reply: &[u8], currency: &str, now_ms: u64) -> Option<Self> {
        let reply: Json = serde_json::from_slice(reply).ok()?;
        let quote = reply.get("cardano")?;
        let price = quote.get(currency.to_lowercase())?.as_f64().filter(|price| *price < HIGHEST_PRICE)?;
        let scaled = (price * f64::from(10_u32.pow(PRICE_DECIMALS))).round() as u64;
        let seconds = quote.get("last_updated_at").and_then(Json::as_u64);
        let updated_at_ms = seconds.map_or(now_ms, |seconds| seconds.saturating_mul(1000).min(now_ms));
        (scaled > 0).then_some(Self { scaled, updated_at_ms })
    }

    pub fn of_one_ada(&self) -> String {
        fixed(self.scaled.into(), PRICE_DECIMALS, SHOWN_PRICE_DECIMALS)
    }

    /// To the currency's smallest coin.
    pub fn worth_of(&self, lovelace: i128, currency: &str) -> Option<String> {
        let shown_decimals = if CURRENCIES_WITHOUT_CENTS.contains(&currency) { 0 } else { 2 };
        Some(fixed(lovelace.checked_mul(self.scaled.into())?, PRICE_DECIMALS + ADA_DECIMALS, shown_decimals))
    }
}

/// Rounded to `shown` decimals, all of which are written.
fn fixed(scaled: i128, decimals: u32, shown: u32) -> String {
    let (dropped, unit) = (10_i128.pow(decimals - shown), 10_i128.pow(shown));
    let rounded = scaled.saturating_add(dropped / 2) / dropped;
    let whole = format_quantity(rounded / unit, 0);
    if shown == 0 { whole } else { format!("{whole}.{:0width$}", rounded % unit, width = shown as usize) }
}

/// What the cache keeps of one source and currency.
#[derive(Debug, Serialize, Deserialize)]
pub struct PriceFeed {
    settings: PriceSettings,
    asked_at_ms: Option<u64>,
    has_failed: bool,
    last: Option<Price>,
}

impl PriceFeed {
    /// What was kept under other settings is dropped.
    pub fn resume(kept: Option<Self>, settings: &PriceSettings) -> Self {
        let new = || Self { settings: settings.clone(), asked_at_ms: None, has_failed: false, last: None };
        kept.filter(|kept| kept.settings == *settings).unwrap_or_else(new)
    }

    pub fn price(&self, now_ms: u64) -> Option<Price> {
        self.last.filter(|price| now_ms.abs_diff(price.updated_at_ms) < SHOWN_FOR_MS)
    }

    pub fn is_due(&self, now_ms: u64) -> bool {
        let wait_ms = if self.has_failed { RETRIED_AFTER_MS } else { ASKED_EVERY_MS };
        self.asked_at_ms.is_none_or(|asked_at_ms| now_ms.abs_diff(asked_at_ms) >= wait_ms)
    }

    /// The request names ADA and the currency, and nothing else. After a failure the last price stays.
    pub async fn ask(&mut self, transport: &dyn Transport, now_ms: u64) {
        let (source, currency) = (self.settings.source_url(), self.settings.currency.to_lowercase());
        let url = format!("{source}/simple/price?ids=cardano&vs_currencies={currency}&include_last_updated_at=true");
        let request = HttpRequest { url, headers: Vec::new(), body: None, timeout_ms: Some(TIMEOUT_MS) };
        let reply = transport.send(&request).await.ok().filter(|reply| reply.status == 200);
        self.note(reply.and_then(|reply| Price::read(&reply.body, &currency, now_ms)), now_ms);
    }

    fn note(&mut self, price: Option<Price>, now_ms: u64) {
        (self.asked_at_ms, self.has_failed, self.last) = (Some(now_ms), price.is_none(), price.or(self.last));
    }
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;

    const NOW_MS: u64 = 1_700_000_100_000;

    fn price(figure: &str) -> Option<Price> {
        let reply = format!(r#"{{"cardano":{{"usd":{figure},"last_updated_at":1700000000}}}}"#);
        Price::read(reply.as_bytes(), "USD", NOW_MS)
    }

    #[test]
    fn a_balance_is_converted_and_rounded_to_the_smallest_coin() {
        let price = price("0.412345").unwrap();
        assert_eq!((price.of_one_ada(), price.updated_at_ms), ("0.4123".into(), 1_700_000_000_000));
        let worth = |lovelace, currency| price.worth_of(lovelace, currency).unwrap();
        assert_eq!([worth(12_480_520_000, "USD"), worth(12_480_520_000, "JPY")], ["5,146.28", "5,146"]);
        assert_eq!([worth(0, "USD"), worth(2_425_000, "USD")], ["0.00", "1.00"]);
        assert_eq!(worth(45_000_000_000_000_000, "USD"), "18,555,525,000.00");
        assert_eq!(price.worth_of(i128::MAX, "USD"), None);
    }

    #[test]
    fn a_reply_that_is_no_price_gives_none() {
        for figure in ["0", "-1", "1e-12", "1e300", "null", "\"0.4\"", "<html>"] {
            assert_eq!(price(figure), None, "{figure}");
        }
        assert_eq!(Price::read(br#"{"cardano":{"eur":1}}"#, "USD", NOW_MS), None);
    }

    #[test]
    fn a_price_outlasts_a_failure_but_not_a_day_or_its_currency() {
        let settings = |currency: &str| PriceSettings { currency: currency.into(), proxy: None };
        let mut feed = PriceFeed::resume(None, &settings("USD"));
        assert!(feed.is_due(NOW_MS));
        feed.note(price("0.4"), NOW_MS);
        assert!(!feed.is_due(NOW_MS + RETRIED_AFTER_MS) && feed.is_due(NOW_MS + ASKED_EVERY_MS));
        feed.note(None, NOW_MS);
        assert!(!feed.is_due(NOW_MS + 1) && feed.is_due(NOW_MS + RETRIED_AFTER_MS));
        assert_eq!((feed.price(NOW_MS), feed.price(NOW_MS + SHOWN_FOR_MS)), (price("0.4"), None));
        assert_eq!(PriceFeed::resume(Some(feed), &settings("EUR")).price(NOW_MS), None);
    }
}
