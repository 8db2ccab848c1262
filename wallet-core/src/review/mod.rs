//! What a transaction does to the user's money, worked out on the device.

mod actions;
mod amounts;
mod effect;
mod text;
mod warnings;

pub use self::amounts::Amount;
pub use self::effect::{Effect, Recipient};
pub use self::text::readable_text;
pub use self::warnings::{Severity, Warning, WarningCode};
use crate::account::{Account, Resolved};
use crate::chain::ChainError;
use crate::keys::KeyId;
use crate::ledger::{Transaction, TxId};
use crate::signing::{Reason, Requirements};

#[derive(Debug, Clone)]
pub struct Review {
    pub id: TxId,
    pub effect: Effect,
    /// Mints, certificates, votes and the like, in plain words.
    pub actions: Vec<String>,
    /// Which of the user's keys sign, and why.
    pub signers: Vec<String>,
    pub warnings: Vec<Warning>,
}

/// Reviews a transaction whose inputs were resolved, and which `signers` are to sign.
pub async fn review(
    account: &Account,
    tx: &Transaction,
    inputs: &Resolved,
    signers: &[KeyId],
) -> Result<Review, ChainError> {
    // Change to an address that is not discovered yet would look like a loss.
    account.discover_keys().await?;
    let keyring = account.keyring();
    let reasons = Requirements::of(tx, &inputs.outputs).map(|required| required.useful_keys()).unwrap_or_default();
    let describe = |id: &KeyId| {
        let reasons = keyring.hash(*id).and_then(|hash| reasons.get(&hash)).into_iter().flatten();
        format!("Your {id}: {}", reasons.map(|reason| words_for(*reason)).collect::<Vec<_>>().join(", "))
    };
    Ok(Review {
        id: tx.id(),
        effect: Effect::of(tx.body(), &inputs.outputs, &keyring),
        actions: actions::describe(tx.body(), &keyring),
        signers: signers.iter().map(describe).collect(),
        warnings: warnings::about_inputs(tx.body(), inputs),
    })
}

fn words_for(reason: Reason) -> &'static str {
    match reason {
        Reason::Input => "it spends an input",
        Reason::Collateral => "it backs the collateral",
        Reason::Withdrawal => "it withdraws rewards",
        Reason::Certificate => "it approves a certificate",
        Reason::PoolOwner => "it owns a pool",
        Reason::Vote => "it votes",
        Reason::RequiredSigner => "the transaction asks for it",
        Reason::NativeScript => "a native script names it",
    }
}
