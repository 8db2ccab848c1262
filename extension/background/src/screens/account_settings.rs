//! Hiding an account, showing its public key, and watching an address.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::ledger::bech32;
use wallet_core::web::SystemRandom;

use crate::error::Result;
use crate::lock::Lock;
use crate::profile::Profiles;

/// One key, in each form that wallets take.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct PublicKeyView {
    acct_xvk: String,
    xpub: String,
    hex: String,
}

pub(super) async fn public_key(profiles: &Profiles, account: &str) -> Result<PublicKeyView> {
    let identity = profiles.current().await?.get()?.account(account)?.1.identity;
    let key = identity.public_key().ok_or("This is a watched address, and Loupe has no public key for it.")?;
    let encoded = |prefix| bech32::encode(prefix, &key.to_bytes());
    Ok(PublicKeyView { acct_xvk: encoded("acct_xvk"), xpub: encoded("xpub"), hex: key.into() })
}

pub(super) async fn hide_account(profiles: &Profiles, id: &str, is_hidden: bool) -> Result<()> {
    profiles.edit(|profile| profile.hide_account(id, is_hidden)).await
}

pub(super) async fn watch_address(profiles: &Profiles, lock: &Lock, name: &str, typed: &str) -> Result<()> {
    let key = lock.require_unlocked().await?;
    profiles.edit(|profile| profile.watch_address(name, typed, &key, &SystemRandom)).await
}
