//! What the staking and governance screens show.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::account::Urgency;
use wallet_core::chain::{ListedDRep, Pool};
use wallet_core::everyday::{Staking, answers_search, find_pools, format_margin};
use wallet_core::ledger::{Certificate, Credential, action_id, format_ada, parse_action_id};
use wallet_core::review::reveal;

use crate::accounts::Viewed;
use crate::error::Result;

const SHOWN_AT_ONCE: usize = 50;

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

pub(super) async fn staking(viewed: &Viewed, urgency: Urgency) -> Result<Staking> {
    Ok(Staking::of(&*viewed.account.refresh_with_stake(urgency).await?))
}

pub(super) async fn pools(viewed: &Viewed, search: &str) -> Result<Option<Vec<PoolView>>> {
    let Some(all) = viewed.lists.pools(&*viewed.lanes.slow).await? else { return Ok(None) };
    let view = |pool: &Pool| PoolView {
        id: pool.id.clone(),
        ticker: pool.ticker.as_deref().map(reveal),
        name: pool.name.as_deref().map(reveal),
        margin: format_margin(pool.margin),
        cost: format_ada(pool.cost),
        pledge: format_ada(pool.pledge),
        stake: format_ada(pool.stake),
    };
    Ok(Some(find_pools(&all, search).into_iter().take(SHOWN_AT_ONCE).map(view).collect()))
}

pub(super) async fn dreps(viewed: &Viewed, search: &str) -> Result<Option<Vec<DRepView>>> {
    let Some(all) = viewed.lists.dreps(&*viewed.lanes.slow).await? else { return Ok(None) };
    let is_wanted = |drep: &&ListedDRep| {
        Credential::parse_drep_id(&drep.id).is_ok() && answers_search(search, &drep.id, &[&drep.name])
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
