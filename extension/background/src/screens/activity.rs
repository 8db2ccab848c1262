use serde::Serialize;
use tsify::Tsify;
use wallet_core::collections::Gather;
use wallet_core::everyday::{Activity, activity, to_csv};
use wallet_core::ledger::{AssetId, Value, format_ada, format_quantity};
use wallet_core::review::Amount;
use wallet_core::web::iso_date;

use super::tokens::KnownTokens;
use crate::State;
use crate::accounts::Viewed;
use crate::error::Result;

const PAGE_SIZE: usize = 20;
const MAX_EXPORTED: usize = 10_000;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ActivityPage {
    entries: Vec<ActivityView>,
    has_more: bool,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct ActivityView {
    id: String,
    /// "failed" means that a script failed, and the collateral was taken. "unreadable" has no figures.
    #[tsify(type = r#""pending" | "confirmed" | "failed" | "unreadable""#)]
    status: &'static str,
    /// ISO 8601.
    date: Option<String>,
    leaves: Vec<Amount>,
    arrives: Vec<Amount>,
    /// In ADA, where this account put funds in.
    fee: Option<String>,
    recipients: Vec<String>,
    actions: Vec<String>,
    /// Anyone's words.
    note: Option<String>,
    /// An input could not be verified, so the figures may be wrong.
    is_doubtful: bool,
}

impl State {
    pub(super) async fn activity_page(&self, page: usize) -> Result<ActivityPage> {
        let (viewed, start) = (self.viewed().await?, page.saturating_mul(PAGE_SIZE));
        let (listed, has_more) =
            activity(&viewed.account, &*viewed.catalogue, start..start.saturating_add(PAGE_SIZE)).await?;
        let known = self.tokens_in(&viewed, &listed).await?;
        let decimals_of = |asset: &AssetId| known.get(&viewed.target.network, asset).map_or(0, |info| info.decimals);
        Ok(ActivityPage { entries: listed.into_iter().map(|entry| view_of(entry, &decimals_of)).collect(), has_more })
    }

    pub(super) async fn export_activity(&self) -> Result<String> {
        let viewed = self.viewed().await?;
        let (all, has_more) = activity(&viewed.account, &*viewed.catalogue, 0..MAX_EXPORTED).await?;
        if has_more {
            return Err(
                format!("This account has more transactions than the {MAX_EXPORTED} that can be exported.").into()
            );
        }
        let known = self.tokens_in(&viewed, &all).await?;
        // Spreadsheets read this form as a date, and ISO's as text.
        let date_of = |time_ms| iso_date(time_ms).unwrap_or_default().replace('T', " ").chars().take(19).collect();
        Ok(to_csv(&all, &date_of, &|asset| known.get(&viewed.target.network, asset).map_or(0, |info| info.decimals)))
    }

    async fn tokens_in(&self, viewed: &Viewed, listed: &[Activity]) -> Result<KnownTokens> {
        let moved = listed.iter().flat_map(|entry| &entry.effect).flat_map(|effect| effect.net.assets());
        // One of a kind has no decimals to look up.
        let assets: Vec<_> =
            moved.filter(|(_, quantity)| quantity.abs() > 1).map(|(asset, _)| *asset).into_set().into_iter().collect();
        self.look_up_tokens(viewed, &assets).await
    }
}

fn view_of(Activity { id, time_ms, effect }: Activity, decimals_of: &dyn Fn(&AssetId) -> u32) -> ActivityView {
    let amounts = |value: Value| {
        let mut amounts = Amount::list(&value);
        for (amount, (asset, quantity)) in
            amounts.iter_mut().filter(|amount| amount.fingerprint.is_some()).zip(value.assets())
        {
            amount.quantity = format_quantity(quantity, decimals_of(asset));
        }
        amounts
    };
    let status = match (time_ms, &effect) {
        (None, _) => "pending",
        (_, None) => "unreadable",
        (_, Some(effect)) if effect.has_failed => "failed",
        _ => "confirmed",
    };
    let effect = effect.unwrap_or_default();
    ActivityView {
        id: id.to_string(),
        date: time_ms.and_then(iso_date),
        leaves: amounts(effect.net.losses()),
        arrives: amounts(effect.net.gains()),
        fee: effect.fee.map(format_ada),
        recipients: effect.recipients.iter().map(|to| to.address.to_string()).collect(),
        actions: effect.actions,
        note: effect.note,
        is_doubtful: effect.is_doubtful,
        status,
    }
}
