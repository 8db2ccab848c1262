//! The balance of every account that is not hidden, on the network in view, and their total.

use std::rc::Rc;

use serde::Serialize;
use tsify::Tsify;
use wallet_core::account::{Account, Urgency};
use wallet_core::everyday::{AccountBalance, Totals, is_due_out_of_view};
use wallet_core::ledger::format_ada;
use wallet_core::web::iso_date;

use crate::accounts::Accounts;
use crate::error::Result;
use crate::profile::{Profiles, Target};

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct AccountBalances {
    accounts: Vec<AccountBalanceView>,
    /// Of the accounts that can sign.
    total: String,
    /// Some account in `total` was never read.
    is_partial: bool,
    /// Null where nothing is only watched.
    watched_total: Option<String>,
    is_watched_partial: bool,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct AccountBalanceView {
    id: String,
    /// With its rewards. Null if it was never read.
    ada: Option<String>,
    /// ISO 8601.
    read_at: Option<String>,
    is_watch_only: bool,
}

struct Listed {
    id: String,
    is_watch_only: bool,
    is_in_view: bool,
    account: Rc<Account>,
}

/// With no `urgency`, it asks no backend.
pub(super) async fn account_balances(
    profiles: &Profiles,
    accounts: &Accounts,
    urgency: Option<Urgency>,
) -> Result<AccountBalances> {
    let listed = listed_accounts(profiles, accounts).await?;
    if let Some(urgency) = urgency {
        read_out_of_view(&listed, urgency).await;
    }
    let (mut views, mut balances) = (Vec::new(), Vec::new());
    for Listed { id, is_watch_only, account, .. } in listed {
        let holdings = account.last_holdings().await.ok().flatten();
        let lovelace = holdings.map(|holdings| holdings.balance().lovelace + holdings.rewards());
        let read_at = account.read_at_ms().and_then(iso_date);
        views.push(AccountBalanceView { id, ada: lovelace.map(format_ada), read_at, is_watch_only });
        balances.push(AccountBalance { main_address: account.keyring().main_address(), is_watch_only, lovelace });
    }
    let Totals { own, watched } = Totals::of(&balances);
    Ok(AccountBalances {
        accounts: views,
        total: format_ada(own.lovelace),
        is_partial: own.is_partial,
        watched_total: (watched.accounts > 0).then(|| format_ada(watched.lovelace)),
        is_watched_partial: watched.is_partial,
    })
}

async fn listed_accounts(profiles: &Profiles, accounts: &Accounts) -> Result<Vec<Listed>> {
    let current = profiles.current().await?;
    let (profile, mut listed) = (current.get()?, Vec::new());
    for (wallet, entry) in profile.shown_accounts() {
        let target = Target { account: entry.id.clone(), network: profile.view.network.clone() };
        // One that cannot be opened on this network must not hide the others.
        if let Ok(account) = accounts.get(&target).await {
            let is_in_view = target == profile.view;
            listed.push(Listed { id: target.account, is_watch_only: wallet.is_watch_only, is_in_view, account });
        }
    }
    Ok(listed)
}

/// One at a time, and only once the account in view has its balance. A failure ends the round: Home reports those.
async fn read_out_of_view(listed: &[Listed], urgency: Urgency) {
    for Listed { account, .. } in listed.iter().filter(|each| each.is_in_view) {
        if !matches!(account.last_holdings().await, Ok(Some(_))) {
            return;
        }
    }
    for Listed { account, .. } in listed.iter().filter(|each| !each.is_in_view) {
        _ = account.last_holdings().await;
        let age_ms = account.read_at_ms().map(|read_at_ms| account.clock().now_ms().abs_diff(read_at_ms));
        if is_due_out_of_view(age_ms, listed.len() - 1, urgency) && account.refresh(Urgency::Routine).await.is_err() {
            return;
        }
    }
}
