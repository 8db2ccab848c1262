//! Payments.

use super::{BuildContext, Result};
use crate::builder::{BuildError, Draft, Payment};
use crate::chain::Catalogue;
use crate::entry::handle_assets;
use crate::ledger::{Address, Credential, Transaction};

/// Each try learns exactly what is missing, so only a changing fee takes more than two.
const TRIES_FOR_MOST: usize = 8;

pub struct Sending {
    pub payments: Vec<Payment>,
    /// The payment that gets all the ADA that can be spared.
    pub takes_most: Option<usize>,
    pub note: String,
}

pub async fn build_payment(context: &BuildContext, sending: Sending) -> Result<Transaction> {
    let mut draft = Draft { payments: sending.payments, ..Draft::default() };
    if !sending.note.trim().is_empty() {
        draft.add_message(sending.note.trim())?;
    }
    let Some(position) = sending.takes_most else { return context.complete(draft).await };

    let mut most = context.account.known_holdings().await?.balance().lovelace;
    for _ in 0..TRIES_FOR_MOST {
        if let Some(payment) = draft.payments.get_mut(position) {
            (payment.value.lovelace, payment.names_lovelace) = (most, true);
        }
        match context.complete(draft.clone()).await {
            Err(BuildError::Short(short)) if short.is_ada_only() && short.lovelace < most => most -= short.lovelace,
            Err(BuildError::BelowMinimum { position: low, lovelace, minimum }) if low == position => {
                return Err(BuildError::Short(crate::ledger::Value::from_lovelace(minimum - lovelace)));
            }
            outcome => return outcome,
        }
    }
    Err("The most that can be sent could not be worked out. Name an amount.".into())
}

/// The one address that holds a handle's token now.
pub async fn resolve_handle(catalogue: &dyn Catalogue, handle: &str, network_id: u8) -> Result<Address> {
    let mut holders = Vec::new();
    for asset in handle_assets(handle) {
        holders.extend(catalogue.holders(&asset).await?);
    }
    match holders.as_slice() {
        [] => Err(format!("No one holds the handle ${handle} on this network.").into()),
        // A handle that is up for sale lies at a marketplace's script, and a payment there is lost.
        [holder] if matches!(holder.payment(), Some(Credential::Script(_))) => {
            Err(format!("${handle} is held by a script, so a payment to it could be lost.").into())
        }
        [holder] if holder.network_id() == Some(network_id) && !holder.is_reward() => Ok(holder.clone()),
        _ => Err(format!("The backend names no single holder of ${handle}. Ask for the address.").into()),
    }
}
