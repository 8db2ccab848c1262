//! Payments, and sending everything: their transactions, their quote, and what they would leave behind.

use std::collections::BTreeSet;

use serde::Deserialize;
use tsify::Tsify;
use wallet_core::account::{Holdings, Urgency};
use wallet_core::approval::Action;
use wallet_core::builder::BuildError;
use wallet_core::everyday::{
    Emptying, LeftBehind, OutputsPage, PaymentProblem, Quote, RecipientEntry, Sending, StakeHeld, StakeHeldView,
    build_emptying, build_payment, read_address,
};
use wallet_core::ledger::{Utxo, Value};

use super::amounts::{held_tokens, sending};
use super::built::{Built, context};
use super::governance::is_registered;
use crate::accounts::Viewed;
use crate::browser::Browser;
use crate::error::{Error, Result};

#[derive(Deserialize, Tsify)]
pub struct PaymentEntry {
    recipients: Vec<RecipientEntry>,
    note: String,
    /// The ids of the outputs to spend. With none, Loupe chooses.
    #[serde(default)]
    outputs: Vec<String>,
}

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct EmptyingEntry {
    /// As in a `RecipientEntry`, and so is `typed`.
    address: String,
    #[tsify(optional)]
    typed: Option<String>,
    note: String,
    /// Withdraws the rewards, and deregisters the stake keys for their deposits.
    #[serde(default)]
    stops_staking: bool,
    #[serde(default)]
    retires_drep: bool,
}

pub(super) async fn pay(
    browser: &Browser,
    viewed: Viewed,
    entry: PaymentEntry,
    urgency: Urgency,
) -> Result<(Built, Quote)> {
    let (account, holdings) = (&viewed.account, viewed.account.known_holdings().await?);
    let chosen = chosen_outputs(&holdings, &entry.outputs)?;
    let sending = Sending { chosen, ..sending(&viewed, &entry.recipients, entry.note).await? };
    let transactions = match build_payment(&context(browser, &viewed), &sending).await {
        Err(error) => return Err(explained(error, &sending, &viewed, &holdings).await),
        Ok(transactions) => transactions,
    };

    let parameters = account.parameters().await?;
    let mut quote = Quote::of_payment(&transactions, &sending, &parameters);
    let left = LeftBehind::after(&transactions, &holdings, &account.keyring(), &parameters);
    if let Some(left) = left {
        let (stake, tokens) = (stake_held(&viewed, urgency).await?, held_tokens(&viewed, &holdings).await);
        quote.left_behind = left.warning(&stake, &tokens, &parameters);
    }
    let action = action_for(&viewed, &entry.recipients, &quote);
    Ok((Built { viewed, transactions, action }, quote))
}

pub(super) async fn empty(
    browser: &Browser,
    viewed: Viewed,
    EmptyingEntry { address, typed, note, stops_staking, retires_drep }: EmptyingEntry,
    urgency: Urgency,
) -> Result<(Built, Quote)> {
    let network_id = viewed.account.keyring().network_id();
    let to = read_address(&address, network_id)?;
    if viewed.account.keyring().spender_of(&to).is_some() {
        return Err(Error::from("This address is this account's own. Name another to empty it into.").at("0.address"));
    }
    let (mut staying, mut stake) = (stake_held(&viewed, urgency).await?, StakeHeld::default());
    if stops_staking {
        stake.accounts = std::mem::take(&mut staying.accounts);
    }
    stake.drep = staying.drep.take_if(|_| retires_drep);
    let emptying = Emptying { to, note, stake };
    let transactions = build_emptying(&context(browser, &viewed), &emptying).await?;

    let (holdings, parameters) = (viewed.account.known_holdings().await?, viewed.account.parameters().await?);
    let tokens = held_tokens(&viewed, &holdings).await;
    let outputs = transactions.iter().flat_map(|tx| &tx.body().outputs);
    let arrives: Value = outputs.filter(|output| *output.address() == emptying.to).map(|each| each.value()).sum();
    let mut quote = Quote::of(&transactions, 0, false, &parameters);
    quote.arrives = Some(tokens.describe(&arrives));
    quote.left_behind = LeftBehind::after_emptying().warning(&staying, &tokens, &parameters);
    let recipient = RecipientEntry { address, typed, ada: String::new(), tokens: Vec::new() };
    let action = action_for(&viewed, &[recipient], &quote);
    Ok((Built { viewed, transactions, action }, quote))
}

/// The review repeats the warning about what is left behind.
fn action_for(viewed: &Viewed, recipients: &[RecipientEntry], quote: &Quote) -> Action {
    let network_id = viewed.account.keyring().network_id();
    let handles = recipients.iter().filter_map(|recipient| recipient.handle(network_id)).collect();
    Action { handles, purpose: quote.left_behind.clone(), ..Action::default() }
}

fn chosen_outputs(holdings: &Holdings, ids: &[String]) -> Result<Vec<Utxo>> {
    if ids.is_empty() {
        return Ok(Vec::new());
    }
    let mut missing: BTreeSet<_> = ids.iter().collect();
    let chosen = holdings.utxos().iter().filter(|utxo| missing.remove(&utxo.reference.to_string())).cloned().collect();
    if missing.is_empty() {
        Ok(chosen)
    } else {
        Err(Error::from("An output that you chose has been spent since. Choose again.").at("outputs"))
    }
}

async fn explained(error: BuildError, sending: &Sending, viewed: &Viewed, holdings: &Holdings) -> Error {
    let tokens = held_tokens(viewed, holdings).await;
    let Some(PaymentProblem { message, field }) =
        PaymentProblem::of(&error, sending, !holdings.balance().is_ada_only(), &tokens)
    else {
        return error.into();
    };
    let explained = Error::advising(Some(message), error);
    match field {
        Some(field) => explained.at(field),
        None => explained,
    }
}

/// A head has no stake.
async fn stake_held(viewed: &Viewed, urgency: Urgency) -> Result<StakeHeld> {
    let account = &viewed.account;
    if account.parent().is_some() {
        return Ok(StakeHeld::default());
    }
    let holdings = account.refresh_with_stake(urgency).await?;
    let Some(own) = account.keyring().main_drep() else { return Ok(StakeHeld::of(&holdings, None)) };
    let is_drep = is_registered(viewed, own).await? == Some(true);
    Ok(StakeHeld::of(&holdings, is_drep.then_some(own)))
}

pub(super) async fn stake_held_view(viewed: &Viewed) -> Result<StakeHeldView> {
    Ok(stake_held(viewed, Urgency::Routine).await?.view(&viewed.account.parameters().await?))
}

pub(super) async fn outputs_page(viewed: &Viewed, page: usize) -> Result<OutputsPage> {
    let holdings = viewed.account.known_holdings().await?;
    let tokens = held_tokens(viewed, &holdings).await;
    Ok(OutputsPage::of(&holdings, page, &tokens))
}
