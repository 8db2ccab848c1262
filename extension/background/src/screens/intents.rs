//! From what the user typed to transactions.

use std::rc::Rc;

use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wallet_core::builder::{Payment, output_with_minimum};
use wallet_core::entry::{Payee, parse_amount, trim_pasted};
use wallet_core::everyday::{
    Sending, StakeIntent, Workshop, build_payment, build_stake, build_tidying, resolve_handle,
};
use wallet_core::ledger::{
    Address, AssetId, Credential, DRep, Hash, Transaction, Value, Vote, bech32, format_ada, hex_array, parse_action_id,
};
use wallet_core::web::ModuleEvaluator;

use crate::State;
use crate::accounts::Viewed;
use crate::error::{Error, Result};

const ADA_DECIMALS: u32 = 6;
const MOST: &str = "max";

#[derive(Deserialize, Tsify)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Intent {
    Send {
        recipients: Vec<RecipientEntry>,
        note: String,
    },
    Tidy,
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
    Vote {
        action: String,
        vote: Ballot,
    },
    RetireDrep,
}

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Ballot {
    Yes,
    No,
    Abstain,
}

/// Amounts are as typed, or "max". With tokens, an empty amount of ADA means the minimum.
#[derive(Deserialize, Tsify)]
pub struct RecipientEntry {
    /// The address that `readPayee` gave and the user saw, never a handle.
    address: String,
    ada: String,
    tokens: Vec<TokenEntry>,
}

#[derive(Deserialize, Tsify)]
pub struct TokenEntry {
    unit: String,
    quantity: String,
    /// As the screen showed it, so that the amount means what the user saw.
    decimals: u32,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct PayeeView {
    address: String,
    /// What a payment link asks for, fit for the amount's field.
    ada: Option<String>,
}

/// In ADA.
#[derive(Serialize, Tsify)]
pub struct Quote {
    fee: String,
    transactions: usize,
    recipients: Vec<RecipientQuote>,
}

#[derive(Serialize, Tsify)]
pub struct RecipientQuote {
    ada: String,
    minimum: String,
}

impl State {
    pub(super) async fn read_payee(&self, text: &str) -> Result<PayeeView> {
        let viewed = self.viewed().await?;
        let network_id = viewed.account.keyring().network_id();
        let (address, ada) = match Payee::parse(text, network_id)? {
            Payee::Address(address, ada) => (address, ada),
            Payee::Handle(handle) => (resolve_handle(&*viewed.catalogue, &handle, network_id).await?, None),
        };
        Ok(PayeeView { address: address.to_string(), ada })
    }

    pub(super) async fn quote(&self, intent: Intent) -> Result<Quote> {
        let (viewed, count) =
            (self.viewed().await?, if let Intent::Send { recipients, .. } = &intent { recipients.len() } else { 0 });
        let (built, parameters) = (self.build(&viewed, intent).await?, viewed.account.backend().parameters().await?);
        let paid = built.iter().flat_map(|tx| &tx.body().outputs).take(count).map(|output| RecipientQuote {
            ada: format_ada(output.value().lovelace),
            minimum: format_ada(
                output_with_minimum(output.address(), output.value(), None, None, &parameters).value().lovelace,
            ),
        });
        Ok(Quote {
            fee: format_ada(built.iter().map(|tx| i128::from(tx.body().fee)).sum::<i128>()),
            transactions: built.len(),
            recipients: paid.collect(),
        })
    }

    pub(super) async fn prepare(&self, intent: Intent) -> Result<String> {
        let viewed = self.viewed().await?;
        self.require_signing_keys(&viewed.target).await?;
        let built = self.build(&viewed, intent).await?;
        self.ask_own(viewed.target, &built).await
    }

    async fn build(&self, viewed: &Viewed, intent: Intent) -> Result<Vec<Transaction>> {
        let workshop =
            Workshop { account: viewed.account.clone(), evaluator: Rc::new(ModuleEvaluator(self.browser.evaluator())) };
        let stake = match intent {
            Intent::Send { recipients, note } => {
                return Ok(vec![build_payment(&workshop, sending(viewed, &recipients, note).await?).await?]);
            }
            Intent::Tidy => {
                return Some(build_tidying(&workshop).await?)
                    .filter(|built| !built.is_empty())
                    .ok_or_else(|| "There is nothing to tidy up.".into());
            }
            Intent::DelegateStake { pool } => StakeIntent::DelegateStake(
                read_pool(trim_pasted(&pool)).ok_or("This is not a pool's id, which starts with “pool1”.")?,
            ),
            Intent::DelegateVotes { drep } => StakeIntent::DelegateVotes(
                read_drep(trim_pasted(&drep)).ok_or("This is not a DRep's id, which starts with “drep”.")?,
            ),
            Intent::Withdraw => StakeIntent::Withdraw,
            Intent::Deregister => StakeIntent::Deregister,
            Intent::RegisterDrep => StakeIntent::RegisterDRep(None),
            Intent::RetireDrep => StakeIntent::RetireDRep,
            Intent::Vote { action, vote } => {
                let action = parse_action_id(trim_pasted(&action))
                    .ok_or("This is not a proposal's id: gov_action1…, or hash#index.")?;
                StakeIntent::Vote(
                    action,
                    match vote {
                        Ballot::Yes => Vote::Yes,
                        Ballot::No => Vote::No,
                        Ballot::Abstain => Vote::Abstain,
                    },
                )
            }
        };
        Ok(vec![build_stake(&workshop, stake).await?])
    }
}

fn read_pool(text: &str) -> Option<Hash<28>> {
    let from_bech32 = || bech32::decode(text).ok().filter(|(prefix, _)| prefix == "pool")?.1.try_into().ok();
    hex_array(text).ok().or_else(from_bech32).map(Hash::new)
}

fn read_drep(text: &str) -> Option<DRep> {
    Some(match text {
        "abstain" => DRep::Abstain,
        "noConfidence" => DRep::NoConfidence,
        id => match Credential::parse_drep_id(id).ok()? {
            Credential::Key(hash) => DRep::Key(hash),
            Credential::Script(hash) => DRep::Script(hash),
        },
    })
}

async fn sending(viewed: &Viewed, recipients: &[RecipientEntry], note: String) -> Result<Sending> {
    let mut unspoken_for = viewed.account.holdings().await?.balance().clone();
    let network_id = viewed.account.keyring().network_id();
    let mut sending = Sending { payments: Vec::new(), takes_most: None, note };
    for (position, recipient) in recipients.iter().enumerate() {
        let whose = |error: Error| {
            if recipients.len() > 1 { format!("Recipient {}: {error}", position + 1).into() } else { error }
        };
        let payment = payment_to(recipient, network_id, &unspoken_for).map_err(whose)?;
        if recipient.ada == MOST && sending.takes_most.replace(position).is_some() {
            return Err("Only one recipient can get the most ADA.".into());
        }
        unspoken_for -= &payment.value;
        sending.payments.push(payment);
    }
    if sending.payments.is_empty() { Err("Name a recipient.".into()) } else { Ok(sending) }
}

fn payment_to(recipient: &RecipientEntry, network_id: u8, unspoken_for: &Value) -> Result<Payment> {
    let address: Address = match Payee::parse(&recipient.address, network_id)? {
        Payee::Address(address, _) => address,
        Payee::Handle(_) => return Err("The handle has not been looked up yet.".into()),
    };
    let names_lovelace =
        recipient.ada != MOST && (recipient.tokens.is_empty() || !trim_pasted(&recipient.ada).is_empty());
    let mut value = Value::from_lovelace(if names_lovelace { parse_amount(&recipient.ada, ADA_DECIMALS)? } else { 0 });
    for TokenEntry { unit, quantity, decimals } in &recipient.tokens {
        let asset = AssetId::from_unit(unit).map_err(|_| "There is no such token.")?;
        let rest = unspoken_for.quantity_of(&asset) - value.quantity_of(&asset);
        match if quantity == MOST { rest } else { parse_amount(quantity, (*decimals).min(19))?.into() } {
            quantity if quantity > 0 && quantity <= rest => value.add_asset(asset, quantity),
            _ => {
                return Err(format!("The account does not hold that much of the token {}.", asset.fingerprint()).into());
            }
        }
    }
    Ok(Payment { address, value, names_lovelace, datum: None, script: None })
}
