//! What removing a wallet would erase, so that the user can tell that it is the one they mean.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::ledger::format_ada;
use wallet_core::web::iso_date;

use crate::accounts::Accounts;
use crate::error::Result;
use crate::profile::{Profile, Profiles, Target};
use crate::views::AccountView;

#[derive(Serialize, Tsify)]
pub struct AccountAtStake {
    account: AccountView,
    /// Its first, on the network in view.
    address: String,
    /// One for each network and head on which it has been read.
    balances: Vec<LastBalance>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct LastBalance {
    /// The network's id.
    network: String,
    ada: String,
    /// Null where there are none.
    rewards: Option<String>,
    /// How many kinds.
    tokens: usize,
    is_empty: bool,
    /// ISO 8601.
    read_at: Option<String>,
}

/// It asks no backend, so a wallet can be removed while offline.
pub(super) async fn accounts_at_stake(
    profiles: &Profiles,
    accounts: &Accounts,
    wallet_id: &str,
) -> Result<Vec<AccountAtStake>> {
    let (current, mut at_stake) = (profiles.current().await?, Vec::new());
    let profile = current.get()?;
    for (wallet, entry) in profile.accounts().filter(|(wallet, _)| wallet.id == wallet_id) {
        let in_view = accounts.get(&Target { account: entry.id.clone(), ..profile.view.clone() }).await?;
        let address = in_view.keyring().main_address().to_string();
        let balances = last_balances(profile, accounts, &entry.id).await;
        at_stake.push(AccountAtStake { account: AccountView::of(profile, (wallet, entry)), address, balances });
    }
    Ok(at_stake)
}

async fn last_balances(profile: &Profile, accounts: &Accounts, account_id: &str) -> Vec<LastBalance> {
    let mut balances = Vec::new();
    for target in profile.targets().filter(|target| target.account == account_id) {
        if let Ok(account) = accounts.get(&target).await
            && let Ok(Some(holdings)) = account.last_holdings().await
        {
            let has_rewards = holdings.rewards() > 0;
            balances.push(LastBalance {
                network: target.network,
                ada: format_ada(holdings.balance().lovelace),
                rewards: has_rewards.then(|| format_ada(holdings.rewards())),
                tokens: holdings.balance().assets().count(),
                is_empty: holdings.balance().is_zero() && !has_rewards,
                read_at: account.read_at_ms().and_then(iso_date),
            });
        }
    }
    balances
}
