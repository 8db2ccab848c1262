//! From what the user typed to transactions.

use std::rc::Rc;

use serde::Deserialize;
use tsify::Tsify;
use wallet_core::account::Urgency;
use wallet_core::approval::Action;
use wallet_core::everyday::{Quote, StakeIntent, build_cancellation, build_tidying};
use wallet_core::ledger::{Hash, hex_array};
use wallet_core::review::OwnAction;

use super::amounts::TokenEntry;
use super::built::{Built, context};
use super::head::require_open_if_head;
use super::head_moves::{move_in, move_out};
use super::paying::{EmptyingEntry, PaymentEntry, empty, pay};
use super::staking_intents::{VoteEntry, build_staking, cast_vote, delegate_stake, delegate_votes};
use crate::accounts::{Accounts, Viewed};
use crate::approvals::Approvals;
use crate::browser::Browser;
use crate::error::Result;
use crate::profile::Profiles;

const CANCELS: &str = "Cancels the earlier transaction by sending its funds back to you, for a fee. If the network still holds that one, it refuses this, and the earlier one goes through.";

#[derive(Deserialize, Tsify)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Intent {
    Send(PaymentEntry),
    /// Sends all that the account has.
    Empty(EmptyingEntry),
    Tidy,
    /// Spends an input of a transaction that is not on chain yet.
    Cancel {
        id: String,
    },
    /// From the parent network into the head in view. Amounts are as in a `RecipientEntry`.
    Deposit {
        ada: String,
        tokens: Vec<TokenEntry>,
    },
    LeaveHead {
        ada: String,
        tokens: Vec<TokenEntry>,
    },
    DelegateStake {
        pool: String,
    },
    /// A DRep's id, "abstain" or "noConfidence".
    DelegateVotes {
        drep: String,
    },
    Withdraw,
    Deregister,
    RegisterDrep,
    Vote(VoteEntry),
    RetireDrep,
}

pub(super) async fn quote(
    browser: &Browser,
    profiles: &Profiles,
    accounts: &Accounts,
    intent: Intent,
) -> Result<Quote> {
    // A quote is asked for at each pause in typing.
    let urgency = Urgency::Routine;
    let moves = matches!(intent, Intent::Deposit { .. } | Intent::LeaveHead { .. });
    let is_deposit = matches!(intent, Intent::Deposit { .. });
    match intent {
        Intent::Send(entry) => Ok(pay(browser, spendable(accounts, urgency).await?, entry, urgency).await?.1),
        Intent::Empty(entry) => Ok(empty(browser, spendable(accounts, urgency).await?, entry, urgency).await?.1),
        other => {
            let Built { viewed, transactions, .. } = build(browser, profiles, accounts, other, urgency).await?;
            Ok(Quote::of(&transactions, moves.into(), is_deposit, &viewed.account.parameters().await?))
        }
    }
}

pub(super) async fn prepare(
    browser: &Browser,
    profiles: &Profiles,
    accounts: &Accounts,
    approvals: &Rc<Approvals>,
    intent: Intent,
) -> Result<String> {
    profiles.require_signing_keys(&accounts.viewed().await?.target).await?;
    let Built { viewed, transactions, action } = build(browser, profiles, accounts, intent, Urgency::Urgent).await?;
    if transactions.is_empty() {
        return Err("There is nothing to tidy up.".into());
    }
    approvals.ask_own(viewed.target, transactions, action).await
}

async fn build(
    browser: &Browser,
    profiles: &Profiles,
    accounts: &Accounts,
    intent: Intent,
    urgency: Urgency,
) -> Result<Built> {
    let viewed = accounts.viewed().await?;
    match intent {
        Intent::Deposit { .. } => {}
        Intent::Send(_) | Intent::Empty(_) | Intent::Tidy | Intent::Cancel { .. } | Intent::LeaveHead { .. } => {
            require_open_if_head(&viewed).await?;
            viewed.account.refresh(urgency).await?;
        }
        _ => _ = viewed.account.refresh_with_stake(urgency).await?,
    }
    let context = context(browser, &viewed);
    let stake = match intent {
        Intent::Send(entry) => return Ok(pay(browser, viewed, entry, urgency).await?.0),
        Intent::Empty(entry) => return Ok(empty(browser, viewed, entry, urgency).await?.0),
        Intent::Tidy => {
            let action = Action { kind: OwnAction::Tidy, ..Action::default() };
            return Ok(Built { viewed, transactions: build_tidying(&context).await?, action });
        }
        Intent::Cancel { id } => {
            let cancellation = build_cancellation(&context, read_id(&id)?).await?;
            let action = Action { kind: OwnAction::Cancel, purpose: Some(CANCELS.into()), ..Action::default() };
            return Ok(Built { viewed, transactions: vec![cancellation], action });
        }
        Intent::Deposit { ada, tokens } => return move_in(browser, profiles, accounts, viewed, ada, tokens).await,
        Intent::LeaveHead { ada, tokens } => return move_out(browser, profiles, viewed, ada, tokens).await,
        Intent::DelegateStake { pool } => return delegate_stake(browser, viewed, &pool).await,
        Intent::DelegateVotes { drep } => return delegate_votes(browser, viewed, &drep).await,
        Intent::Vote(entry) => return cast_vote(browser, viewed, entry).await,
        Intent::Withdraw => StakeIntent::Withdraw,
        Intent::Deregister => StakeIntent::Deregister,
        Intent::RegisterDrep => StakeIntent::RegisterDRep(None),
        Intent::RetireDrep => StakeIntent::RetireDRep,
    };
    build_staking(browser, viewed, stake).await
}

/// The account in view, with its outputs read.
async fn spendable(accounts: &Accounts, urgency: Urgency) -> Result<Viewed> {
    let viewed = accounts.viewed().await?;
    require_open_if_head(&viewed).await?;
    viewed.account.refresh(urgency).await?;
    Ok(viewed)
}

pub(super) fn read_id(text: &str) -> Result<Hash<32>> {
    Ok(Hash::new(hex_array(text).map_err(|_| "There is no such transaction.")?))
}
