//! Profiles that were replaced after a forgotten password. One may hold a phrase that is nowhere else.

use std::rc::Rc;

use futures_util::lock::Mutex;
use wallet_core::ledger::hash_224;
use wallet_core::profile::{Checked, Item, holds_all, moved_targets};
use wallet_core::vault::VaultKey;

use super::merging::{MergeReport, merge_in};
use crate::account_store::AccountStore;
use crate::accounts::Accounts;
use crate::browser::{Area, Browser};
use crate::error::Result;
use crate::lock::Lock;
use crate::profile::{PROFILE_KEY, Profile, Profiles};

const PREFIX: &str = "formerProfile:";

/// The key follows from the text, so an attempt that is repeated leaves one copy.
pub(super) async fn set_profile_aside(browser: &Browser) -> Result<()> {
    let Some(text) = browser.read(Area::Local, PROFILE_KEY).await? else { return Ok(()) };
    browser.write(Area::Local, &format!("{PREFIX}{}", hash_224(text.as_bytes())), &text).await
}

pub(super) async fn set_aside_keys(browser: &Browser) -> Result<Vec<String>> {
    Ok(browser.keys(Area::Local).await?.into_iter().filter(|key| key.starts_with(PREFIX)).collect())
}

/// Merges each that the password opens. One is erased only once the disk is seen to hold all of it.
pub(super) async fn open_set_aside(
    browser: &Browser,
    profiles: &Profiles,
    lock: &Lock,
    accounts: &Accounts,
    search_turn: &Mutex<()>,
    password: &str,
) -> Result<MergeReport> {
    let (own_key, mut opened) = (lock.require_unlocked().await?, Vec::new());
    for place in set_aside_keys(browser).await? {
        if let Some(former) = read_profile(browser, &place).await?
            && let Ok(key) = former.vault.unlock(password)
        {
            opened.push((place, Checked::open(&former, &key)?));
        }
    }
    if opened.is_empty() {
        return Err("This password opens nothing that was set aside.".into());
    }

    // A step of a search between the merge and the check would look like a loss.
    let _turn = search_turn.lock().await;
    let mut report = MergeReport::default();
    for (place, former) in opened {
        let MergeReport { brought, left, sites, .. } = merge_in(profiles, &own_key, &former).await?;
        report.brought.extend(brought);
        report.left.extend(left);
        report.sites.extend(sites);
        // The merge is stored, so from here a failure only keeps the source.
        let has_records = move_records(browser, profiles, accounts, former.profile(), &mut report).await;
        let is_held = has_records.unwrap_or(false) && is_on_disk(browser, &own_key, &former).await.unwrap_or(false);
        report.is_kept |= !is_held || browser.remove(Area::Local, &place).await.is_err();
    }
    Ok(report)
}

async fn read_profile(browser: &Browser, place: &str) -> Result<Option<Profile>> {
    Ok(browser.read(Area::Local, place).await?.and_then(|text| Profile::read(&text).ok()))
}

async fn is_on_disk(browser: &Browser, key: &VaultKey, former: &Checked) -> Result<bool> {
    let Some(stored) = read_profile(browser, PROFILE_KEY).await? else { return Ok(false) };
    Ok(holds_all(&Checked::open(&stored, key)?, former))
}

/// Journals and payees are stored by an account's id, which a phrase that was typed again has anew. Says whether all moved.
async fn move_records(
    browser: &Browser,
    profiles: &Profiles,
    accounts: &Accounts,
    former: &Profile,
    report: &mut MergeReport,
) -> Result<bool> {
    let (current, keys, mut has_all) = (profiles.current().await?, browser.keys(Area::Local).await?, true);
    for (from, to) in moved_targets(current.get()?, former) {
        let store = Rc::new(AccountStore::new(browser, &from));
        if !store.has_records_among(&keys) {
            continue;
        }
        let is_adopted = accounts.get(&to).await?.adopt_records(store.clone()).await?;
        if is_adopted {
            store.erase().await;
        }
        has_all &= is_adopted;
        let (wallet, account) = current.get()?.account(&to.account)?;
        let item = Item::Records { account: account.name.clone(), wallet: wallet.name.clone() };
        let list = if is_adopted { &mut report.brought } else { &mut report.left };
        if !list.contains(&item) {
            list.push(item);
        }
    }
    Ok(has_all)
}

/// Their journals and payees go too, but for those that today's accounts use.
pub(super) async fn erase_set_aside(browser: &Browser, profiles: &Profiles, password: &str) -> Result<()> {
    let (current, keys) = (profiles.current().await?, browser.keys(Area::Local).await?);
    let profile = current.get()?;
    profile.vault.unlock(password)?;
    for place in set_aside_keys(browser).await? {
        let former = read_profile(browser, &place).await?;
        let unused = former.iter().flat_map(Profile::targets).filter(|target| profile.check(target).is_err());
        for store in unused.map(|target| AccountStore::new(browser, &target)) {
            if store.has_records_among(&keys) {
                store.erase().await;
            }
        }
        browser.remove(Area::Local, &place).await?;
    }
    Ok(())
}
