//! From what the user chose on the staking and governance screens to a transaction. What the ledger would refuse is
//! refused here, before anything is signed. A backend that fails to say is no reason to stop.

use serde::Deserialize;
use tsify::Tsify;
use wallet_core::approval::Action;
use wallet_core::chain::Lookup;
use wallet_core::entry::{PoolReference, read_drep, read_pools, trim_pasted};
use wallet_core::everyday::{
    Ineligible, PoolOrder, RationaleError, StakeIntent, build_stake, check_drep, check_pool, check_proposal,
    find_pools, rationale_anchor,
};
use wallet_core::ledger::{Anchor, Credential, DRep, KeyHash, Vote, decode_hex, drep_id, parse_action_id, pool_id};

use super::built::{Built, context};
use super::governance::{Ballot, is_registered, look_up, registration_in_flight};
use crate::accounts::Viewed;
use crate::browser::Browser;
use crate::error::{Error, Result};

#[derive(Deserialize, Tsify)]
pub struct VoteEntry {
    action: String,
    vote: Ballot,
    #[tsify(optional)]
    rationale: Option<RationaleEntry>,
}

#[derive(Deserialize, Tsify)]
struct RationaleEntry {
    url: String,
    /// The bytes that are published there, in hex.
    file: String,
}

/// For an account whose stake has just been read.
pub(super) async fn build_staking(browser: &Browser, viewed: Viewed, intent: StakeIntent) -> Result<Built> {
    viewed.require_main_chain()?;
    let transaction = build_stake(&context(browser, &viewed), intent).await?;
    Ok(Built { viewed, transactions: vec![transaction], action: Action::default() })
}

pub(super) async fn delegate_stake(browser: &Browser, viewed: Viewed, text: &str) -> Result<Built> {
    viewed.require_main_chain()?;
    let hash = match read_pools(text).map_err(at("pool"))?.as_slice() {
        [PoolReference::Id(hash)] => *hash,
        [_] => pool_by_ticker(&viewed, text).await?,
        _ => return Err(at("pool")("This link names several pools, and an account has one. Pick it from the list.")),
    };
    let pool = viewed.lanes.fast.pools_by_id(&[pool_id(&hash)]).await.unwrap_or(None);
    check_pool(&Lookup::first_of(pool)).map_err(at("pool"))?;
    build_staking(browser, viewed, StakeIntent::DelegateStake(hash)).await
}

async fn pool_by_ticker(viewed: &Viewed, link: &str) -> Result<KeyHash> {
    const NO_LIST: &str = "This link gives only a ticker, and this backend has no list of pools. Paste the pool's id.";
    let all = viewed.lists.pools(&*viewed.lanes.slow).await?.ok_or(NO_LIST).map_err(at("pool"))?;
    match find_pools(&all, link, PoolOrder::default()).as_slice() {
        [only] => match read_pools(&only.id).as_deref() {
            Ok([PoolReference::Id(hash)]) => Ok(*hash),
            _ => Err(at("pool")(Ineligible::NoSuchPool)),
        },
        [] => Err(at("pool")("No pool on this network has the ticker in this link.")),
        several => {
            Err(at("pool")(format!("{} pools have this ticker. Pick yours from the list, by its id.", several.len())))
        }
    }
}

pub(super) async fn delegate_votes(browser: &Browser, viewed: Viewed, text: &str) -> Result<Built> {
    viewed.require_main_chain()?;
    let drep = match text {
        "abstain" => DRep::Abstain,
        "noConfidence" => DRep::NoConfidence,
        id => read_drep(id).map_err(at("drep"))?,
    };
    if let Ok(credential) = Credential::parse_drep_id(&drep_id(&drep)) {
        let verdict = match registration_in_flight(&viewed, credential) {
            Some(true) => Ok(()),
            Some(false) => Err(Ineligible::RetiredDRep),
            None => check_drep(&look_up(&viewed, credential).await.unwrap_or(Lookup::Unknown)),
        };
        verdict.map_err(at("drep"))?;
    }
    build_staking(browser, viewed, StakeIntent::DelegateVotes(drep)).await
}

pub(super) async fn cast_vote(browser: &Browser, viewed: Viewed, entry: VoteEntry) -> Result<Built> {
    const NOT_AN_ID: &str = "This is not a proposal's id: gov_action1…, or hash#index.";
    viewed.require_main_chain()?;
    let action = parse_action_id(trim_pasted(&entry.action)).ok_or(NOT_AN_ID).map_err(at("action"))?;
    let anchor = entry.rationale.map(RationaleEntry::anchor).transpose()?;
    let proposal = viewed.lanes.fast.proposal(&action).await.unwrap_or(Lookup::Unknown);
    check_proposal(&proposal, viewed.account.tip().and_then(|tip| tip.epoch)).map_err(at("action"))?;
    let own = viewed.account.keyring().main_drep().ok_or("This account has no DRep key.")?;
    if matches!(is_registered(&viewed, own).await, Ok(Some(false))) {
        return Err(Ineligible::NotADRep.to_string().into());
    }
    let vote = match entry.vote {
        Ballot::Yes => Vote::Yes,
        Ballot::No => Vote::No,
        Ballot::Abstain => Vote::Abstain,
    };
    build_staking(browser, viewed, StakeIntent::Vote(action, vote, anchor)).await
}

impl RationaleEntry {
    fn anchor(self) -> Result<Anchor> {
        let file = decode_hex(&self.file).map_err(|_| at("rationale")("The rationale's file could not be read."))?;
        rationale_anchor(&self.url, &file).map_err(|fault| match fault {
            RationaleError::NotAUrl | RationaleError::LongUrl(_) => at("url")(fault),
            RationaleError::Empty | RationaleError::TooLarge => at("rationale")(fault),
        })
    }
}

/// Lays a fault at a field.
fn at<Fault: ToString>(field: &'static str) -> impl Fn(Fault) -> Error {
    move |fault| Error::from(fault.to_string()).at(field)
}
