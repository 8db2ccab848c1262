//! Moving funds into a Hydra head, and out of it.

use wallet_core::approval::{Action, Delivery};
use wallet_core::everyday::{build_decommit, build_deposit};
use wallet_core::review::{HeadNames, OwnAction};
use wallet_core::web::iso_date;

use super::amounts::{TokenEntry, sending_to_self};
use super::built::{Built, context};
use super::head::head_of;
use crate::accounts::{Accounts, NOT_A_HEAD, Viewed};
use crate::browser::Browser;
use crate::error::Result;
use crate::profile::Profiles;

pub(super) async fn move_in(
    browser: &Browser,
    profiles: &Profiles,
    accounts: &Accounts,
    in_head: Viewed,
    ada: String,
    tokens: Vec<TokenEntry>,
) -> Result<Built> {
    let (viewed, names) = (accounts.viewed_parent().await?, names_of(profiles, &in_head).await?);
    viewed.account.holdings().await?;
    let sending = sending_to_self(&viewed, ada, tokens).await?;
    let built = build_deposit(&context(browser, &viewed), head_of(&in_head)?, sending).await?;
    let way_back = match built.deadline_ms.and_then(iso_date).as_ref().and_then(|date| date.get(..16)) {
        Some(date) => {
            format!("If the head does not take it in, you can recover it after {} UTC.", date.replace('T', " "))
        }
        None => "It stays locked until the head opens or is aborted.".into(),
    };
    let action = Action { kind: OwnAction::IntoHead(names), purpose: Some(way_back), ..Action::default() };
    Ok(Built { viewed, transactions: built.transactions, action })
}

pub(super) async fn move_out(
    browser: &Browser,
    profiles: &Profiles,
    viewed: Viewed,
    ada: String,
    tokens: Vec<TokenEntry>,
) -> Result<Built> {
    let names = names_of(profiles, &viewed).await?;
    let built = build_decommit(&context(browser, &viewed), sending_to_self(&viewed, ada, tokens).await?).await?;
    let action = Action { kind: OwnAction::OutOfHead(names), delivery: Delivery::Decommit, ..Action::default() };
    Ok(Built { viewed, transactions: built.transactions, action })
}

async fn names_of(profiles: &Profiles, viewed: &Viewed) -> Result<HeadNames> {
    let current = profiles.current().await?;
    let (profile, id) = (current.get()?, &viewed.target.network);
    Ok(HeadNames { head: profile.head(id).ok_or(NOT_A_HEAD)?.name.clone(), parent: profile.network(id)?.name() })
}
