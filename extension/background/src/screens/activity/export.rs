//! The CSV file, in steps. The screen holds the text so far and the place reached, so a stop loses nothing.

use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wallet_core::account::Urgency;
use wallet_core::everyday::{Export, Reckoning, settlements, stretch, title_of};
use wallet_core::web::iso_date;

use super::page::naming;
use crate::accounts::{Accounts, Viewed};
use crate::error::Result;
use crate::profile::{Profiles, Target};
use crate::screens::tokens::known_tokens;

const CANNOT_GO_ON: &str = "This export cannot go on. Start it again.";

#[derive(Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct ExportStep {
    /// The next part of the file.
    text: String,
    /// Transactions. While they are being counted, `done` is 0.
    done: usize,
    total: usize,
    /// Null after the last step, which alone has a `reckoning`.
    next: Option<String>,
    reckoning: Option<Reckoning>,
}

#[derive(Serialize, Deserialize)]
struct Cursor {
    /// Another window may change the view meanwhile.
    target: Target,
    /// `None` until the history is listed.
    export: Option<Export>,
}

pub async fn export_step(profiles: &Profiles, accounts: &Accounts, from: Option<String>) -> Result<ExportStep> {
    let Cursor { target, export } = match from {
        Some(text) => serde_json::from_str(&text).map_err(|_| CANNOT_GO_ON)?,
        None => Cursor { target: accounts.viewed().await?.target, export: None },
    };
    let viewed = accounts.view_of(target.clone()).await?;
    let account = &viewed.account;
    match export {
        Some(_) => account.known_holdings().await?,
        None => account.refresh_with_stake(Urgency::Urgent).await?,
    };
    let (total, is_listed) = match account.parent() {
        Some(_) => (0, true),
        None => account.list_history_further(&*viewed.lanes.slow).await?,
    };
    let cursor = |export| serde_json::to_string(&Cursor { target, export }).map(Some).map_err(|_| CANNOT_GO_ON);
    if !is_listed {
        return Ok(ExportStep { total, next: cursor(export)?, ..ExportStep::default() });
    }
    let mut export = export.unwrap_or_else(|| Export::begin(account.confirmed_funds()));
    let step = write_stretch(profiles, accounts, &viewed, &mut export).await?;
    let next = if step.reckoning.is_none() { cursor(Some(export))? } else { None };
    Ok(ExportStep { total: total.max(step.done), next, ..step })
}

async fn write_stretch(
    profiles: &Profiles,
    accounts: &Accounts,
    viewed: &Viewed,
    export: &mut Export,
) -> Result<ExportStep> {
    let (account, provider) = (&viewed.account, &*viewed.lanes.slow);
    let rewards = account.rewards(provider).await?.unwrap_or_default();
    let stretch = stretch(account, provider, export.place, rewards, &naming(profiles, accounts, viewed).await?).await?;
    let news = settlements(account, provider, &stretch.page).await?;
    let senders = Export::find_senders(account, provider, &stretch.page.rows).await?;
    // A file cannot say that its amounts lack their decimals, so here a failure counts.
    viewed.tokens.look_up(provider, &stretch.page.tokens()).await?;
    let tokens = known_tokens(profiles, viewed, &[]).await?;
    // Spreadsheets read this form as a date, and ISO's as text.
    let date_of = |time_ms| iso_date(time_ms).unwrap_or_default().replace('T', " ").chars().take(19).collect();
    let text = export.write(&stretch, &|row| title_of(row, &news), &date_of, &senders, &tokens);

    let mut step = ExportStep { text, done: stretch.passed, ..ExportStep::default() };
    if stretch.next.is_none() {
        viewed.tokens.look_up(provider, &export.unexplained_tokens()).await?;
        let (last_lines, reckoning) = export.finish(&known_tokens(profiles, viewed, &[]).await?);
        step.text += &last_lines;
        step.reckoning = Some(reckoning);
    }
    Ok(step)
}
