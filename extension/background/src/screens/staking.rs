//! What the staking and governance screens show.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::account::Urgency;
use wallet_core::chain::{ListedDRep, Pool};
use wallet_core::ledger::{Certificate, Credential, action_id, format_ada, format_quantity, parse_action_id};
use wallet_core::review::reveal;

use crate::accounts::Viewed;
use crate::error::Result;

const SHOWN_AT_ONCE: usize = 50;

/// Figures are in ADA.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct Staking {
    stake_address: Option<String>,
    is_registered: bool,
    rewards: String,
    has_rewards: bool,
    deposit: String,
    pools: Vec<String>,
    /// A DRep's id, "drep_always_abstain" or "drep_always_no_confidence".
    drep: Option<String>,
    /// The rewards cannot be withdrawn until the votes are delegated.
    needs_vote_delegation: bool,
    is_pending: bool,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct PoolView {
    id: String,
    /// The operator's words, as is the name. Tickers are not unique.
    ticker: Option<String>,
    name: Option<String>,
    /// In percent.
    margin: String,
    cost: String,
    pledge: String,
    stake: String,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct DRepView {
    id: String,
    name: Option<String>,
    stake: Option<String>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct Governance {
    own_drep_id: String,
    /// Null where the backend cannot tell.
    is_drep: Option<bool>,
    /// Null where the backend has no list.
    proposals: Option<Vec<ProposalView>>,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct ProposalView {
    id: String,
    kind: String,
    title: Option<String>,
}

fn is_found(search: &str, texts: &[Option<&String>]) -> bool {
    texts.iter().flatten().any(|text| text.to_lowercase().contains(search))
}

pub(super) async fn staking(viewed: &Viewed, urgency: Urgency) -> Result<Staking> {
    let holdings = viewed.account.refresh_with_stake(urgency).await?;
    let accounts = || holdings.stakes.iter().map(|stake| &stake.account);
    Ok(Staking {
        stake_address: accounts().next().map(|account| account.address.to_string()),
        is_registered: accounts().any(|account| account.is_registered),
        rewards: format_ada(holdings.rewards()),
        has_rewards: holdings.rewards() > 0,
        deposit: format_ada(holdings.deposits()),
        pools: accounts().filter_map(|account| account.pool.clone()).collect(),
        drep: accounts().find_map(|account| account.drep.clone()),
        needs_vote_delegation: accounts().any(|account| account.rewards > 0 && account.drep.is_none()),
        is_pending: !holdings.pending.is_empty(),
    })
}

pub(super) async fn pools(viewed: &Viewed, search: &str) -> Result<Option<Vec<PoolView>>> {
    let search = search.trim().to_lowercase();
    let Some(all) = viewed.lists.pools(&*viewed.lanes.slow).await? else { return Ok(None) };
    // A few letters would turn up in many ids by chance.
    let mut found: Vec<&Pool> = all
        .iter()
        .filter(|pool| pool.id.starts_with(&search) || is_found(&search, &[pool.ticker.as_ref(), pool.name.as_ref()]))
        .collect();
    found.sort_by_key(|pool| {
        (pool.ticker.as_ref().is_none_or(|ticker| ticker.to_lowercase() != search), std::cmp::Reverse(pool.pledge))
    });
    let view = |pool: &Pool| PoolView {
        id: pool.id.clone(),
        ticker: pool.ticker.as_deref().map(reveal),
        name: pool.name.as_deref().map(reveal),
        margin: format_quantity((pool.margin * 10_000.0).round() as i128, 2),
        cost: format_ada(pool.cost),
        pledge: format_ada(pool.pledge),
        stake: format_ada(pool.stake),
    };
    Ok(Some(found.into_iter().take(SHOWN_AT_ONCE).map(view).collect()))
}

pub(super) async fn dreps(viewed: &Viewed, search: &str) -> Result<Option<Vec<DRepView>>> {
    let search = search.trim().to_lowercase();
    let Some(all) = viewed.lists.dreps(&*viewed.lanes.slow).await? else { return Ok(None) };
    let is_wanted = |drep: &&ListedDRep| {
        Credential::parse_drep_id(&drep.id).is_ok()
            && (drep.id.starts_with(&search) || is_found(&search, &[drep.name.as_ref()]))
    };
    let view = |drep: &ListedDRep| DRepView {
        id: drep.id.clone(),
        name: drep.name.as_deref().map(reveal),
        stake: drep.stake.map(format_ada),
    };
    Ok(Some(all.iter().filter(is_wanted).take(SHOWN_AT_ONCE).map(view).collect()))
}

pub(super) async fn governance(viewed: &Viewed) -> Result<Governance> {
    viewed.account.refresh(Urgency::Routine).await?;
    let own = viewed.account.keyring().main_drep().ok_or("This account has no DRep key.")?;
    let mut is_drep =
        viewed.lists.is_registered_drep(&*viewed.lanes.fast, &own.drep_id(), viewed.account.revision()).await?;
    for certificate in viewed.account.pending_transactions().iter().flat_map(|tx| &tx.body().certificates) {
        match certificate {
            Certificate::RegDRepCert(drep, ..) if own == drep.into() => is_drep = Some(true),
            Certificate::UnRegDRepCert(drep, _) if own == drep.into() => is_drep = Some(false),
            _ => {}
        }
    }
    let proposals = viewed.lists.proposals(&*viewed.lanes.slow).await?.map(|all| {
        let view = |proposal: &wallet_core::chain::ListedProposal| {
            Some(ProposalView {
                id: action_id(&parse_action_id(&proposal.id)?),
                kind: in_words(&proposal.kind),
                title: proposal.title.as_deref().map(reveal),
            })
        };
        all.iter().filter_map(view).collect()
    });
    Ok(Governance { own_drep_id: own.drep_id(), is_drep, proposals })
}

/// One service writes "info_action", and the other "InfoAction".
fn in_words(kind: &str) -> String {
    let mut words = String::new();
    for letter in kind.chars().filter(|letter| letter.is_ascii_alphabetic() || *letter == '_').take(40) {
        match letter {
            _ if words.is_empty() => words.push(letter.to_ascii_uppercase()),
            '_' => words.push(' '),
            'A'..='Z' => words.extend([' ', letter.to_ascii_lowercase()]),
            _ => words.push(letter),
        }
    }
    words
}
