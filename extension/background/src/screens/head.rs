//! Hydra heads: adding one, its state, and the deposits that wait for it.

use std::rc::Rc;

use serde::Serialize;
use serde_json::json;
use tsify::Tsify;
use wallet_core::chain::{Backend, HeadState, Hydra, Impatient};
use wallet_core::deposit::own_deposit;
use wallet_core::host::Clock;
use wallet_core::ledger::OutputRef;
use wallet_core::profile::{checked_name, random_id};
use wallet_core::review::{Amount, Tokens};
use wallet_core::web::{Fetch, SystemClock, SystemRandom, iso_date};

use super::networks::forget_networks;
use super::tokens::known_tokens;
use crate::accounts::{Accounts, HEAD_PATIENCE_MS, NOT_A_HEAD, Viewed};
use crate::browser::Browser;
use crate::error::{Error, Result};
use crate::profile::{HeadSettings, Profiles};

/// Bounds the requests to the parent's backend that a node can cause.
const DEPOSITS_LOOKED_UP: usize = 50;
const RECOVERY_LOOKS_MS: u64 = 250;
const NO_NODE: &str = "No Hydra node answers at this URL. Check it, and that the node is running.";

#[derive(Serialize, Tsify)]
pub struct HeadView {
    #[serde(flatten)]
    state: HeadState,
    /// The account's own, which the head has not taken in.
    deposits: Vec<DepositView>,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
#[serde(rename_all = "camelCase")]
pub struct DepositView {
    id: String,
    amounts: Vec<Amount>,
    /// ISO 8601.
    deadline: Option<String>,
    can_recover: bool,
}

pub(super) fn head_of(viewed: &Viewed) -> Result<&Hydra> {
    Ok(viewed.account.backend().head().ok_or(NOT_A_HEAD)?)
}

pub(super) async fn require_open_if_head(viewed: &Viewed) -> Result<()> {
    match viewed.account.backend().head() {
        Some(head) if head.state().await?.status.has_closed() => {
            Err("The head is closed, so nothing can move in it.".into())
        }
        _ => Ok(()),
    }
}

/// For a node that the user has just named, and is waiting for.
fn try_head(url: &str) -> Result<Hydra> {
    let transport = Impatient::new(Rc::new(Fetch), Rc::new(SystemClock));
    Ok(Hydra::new(url, HEAD_PATIENCE_MS, Rc::new(transport), Rc::new(SystemClock))?)
}

/// Brings it into view.
pub(super) async fn add_head(profiles: &Profiles, name: &str, url: &str, parent: String) -> Result<()> {
    let (name, node) = (checked_name(name)?, try_head(url).map_err(|error| error.at("url"))?);
    node.state().await.map_err(|cause| Error::advising(Some(NO_NODE.into()), cause).at("url"))?;
    node.parameters().await?;
    let network_id = profiles.current().await?.get()?.network(&parent)?.chain.id();
    if node.utxos().await?.iter().any(|utxo| utxo.output.address().network_id().is_some_and(|id| id != network_id)) {
        return Err(
            Error::from("This head's addresses belong to another network than the parent that you chose.").at("parent")
        );
    }
    let head = HeadSettings { id: format!("head-{}", random_id(&SystemRandom)?), name, url: node.url().into(), parent };
    profiles
        .change(|profile| {
            if profile.head(&head.parent).is_some() {
                return Err("A head's parent cannot be another head.".into());
            }
            if let Some(same) = profile.heads.iter().find(|other| other.url == head.url) {
                return Err(Error::from(format!("This node is here already, as “{}”.", same.name)).at("url"));
            }
            profile.view.network = head.id.clone();
            profile.heads.push(head);
            Ok(())
        })
        .await
}

pub(super) async fn remove_head(profiles: &Profiles, accounts: &Accounts, id: &str) -> Result<()> {
    let wallets = profiles
        .change(|profile| {
            let parent = profile.head(id).ok_or("There is no such head.")?.parent.clone();
            profile.heads.retain(|head| head.id != id);
            profile.grants.retain(|grant| grant.target.network != id);
            if profile.view.network == id {
                profile.view.network = parent;
            }
            Ok(profile.wallets.clone())
        })
        .await?;
    forget_networks(accounts, &wallets, &[id.into()]).await;
    Ok(())
}

pub(super) async fn head_view(profiles: &Profiles, viewed: &Viewed) -> Result<HeadView> {
    let (state, tokens) = (head_of(viewed)?.state().await?, known_tokens(profiles, viewed, &[]).await?);
    Ok(HeadView { state, deposits: own_deposits(viewed, &tokens).await? })
}

async fn own_deposits(viewed: &Viewed, tokens: &Tokens) -> Result<Vec<DepositView>> {
    let (ids, parent) = (head_of(viewed)?.pending_deposits().await?, viewed.account.parent().ok_or(NOT_A_HEAD)?);
    let locks: Vec<_> =
        ids.into_iter().take(DEPOSITS_LOOKED_UP).map(|transaction| OutputRef { transaction, index: 0 }).collect();
    if locks.is_empty() {
        return Ok(Vec::new());
    }
    let mut found = Default::default();
    parent.resolve(&locks, &[], &mut found).await?;
    let (now_ms, keyring) = (parent.chain_time_ms().await?, parent.widest_keyring());
    let view = |lock: &OutputRef| {
        let deposit = own_deposit(found.outputs.get(lock)?, &keyring)?;
        Some(DepositView {
            id: lock.transaction.to_string(),
            amounts: tokens.amounts(&deposit.value),
            deadline: iso_date(deposit.deadline_ms),
            can_recover: now_ms > deposit.deadline_ms,
        })
    };
    Ok(locks.iter().filter_map(view).collect())
}

/// The command goes over the WebSocket, since a node answers no CORS preflight for its DELETE route.
pub(super) async fn recover_deposit(browser: &Browser, viewed: &Viewed, id: &str) -> Result<()> {
    let head = head_of(viewed)?;
    match own_deposits(viewed, &Tokens::default()).await?.iter().find(|deposit| deposit.id == id) {
        Some(deposit) if deposit.can_recover => {}
        Some(_) => return Err("A deposit can be recovered only after its deadline.".into()),
        None => return Err("The head has no such deposit of yours waiting.".into()),
    }
    let command = json!({ "tag": "Recover", "recoverTxId": id }).to_string();
    browser.send_over_socket(&head.socket_url(), &command).await?;
    for _ in 0..HEAD_PATIENCE_MS / RECOVERY_LOOKS_MS {
        if head.pending_deposits().await?.iter().all(|pending| pending.to_string() != id) {
            return Ok(());
        }
        SystemClock.sleep(RECOVERY_LOOKS_MS).await;
    }
    Err("The node was asked, but the deposit has not come back yet. Look again in a few minutes.".into())
}
