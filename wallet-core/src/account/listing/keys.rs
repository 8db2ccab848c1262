//! Lists every key's outputs, a few requests at a time. It goes on from where an error or a stop left it.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::Result;
use crate::account::stake::read_accounts;
use crate::account::state::{MAX_KEYS, Usage};
use crate::account::window::keys_between;
use crate::account::{Account, Batch, Task};
use crate::chain::{ChainError, ChainIndex, StakeAccount, Tip};
use crate::keys::Role;
use crate::ledger::{Address, Credential, Utxo};

const PREFIX: &str = "listing/";
/// What is found is stored after so many requests.
const REQUESTS_AT_ONCE: usize = 24;

pub struct Listing {
    pub survey: Survey,
    pub utxos: Vec<Utxo>,
}

/// All that a listing has found, apart from the outputs.
#[derive(Clone, Serialize, Deserialize)]
pub struct Survey {
    pub start: Tip,
    /// The latest tip that was read between its steps. If that block goes, so does the listing.
    pub basis: Tip,
    pub usage: Usage,
    /// Addresses under our stake keys whose payment keys may yet come into the window.
    unclaimed: Vec<Address>,
    pub stake: BTreeMap<u32, StakeAccount>,
    /// How many receiving and change keys have been listed, and in how many steps.
    pub asked: [u32; 2],
    steps: usize,
    pub was_paged: bool,
    pub has_met_lag: bool,
    /// Of the outputs, where the backend gives their heights.
    pub latest_height: Option<u64>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Stored {
    Survey(Box<Survey>),
    Step(Vec<Utxo>),
}

impl Account {
    pub(super) async fn list_keys(&self, index: &dyn ChainIndex) -> Result<Listing> {
        let mut listing = match self.listing.take() {
            Some(listing) => listing,
            None => match self.stored_listing().await {
                Some(listing) => listing,
                None => Listing { survey: self.survey(index).await?, utxos: Vec::new() },
            },
        };
        loop {
            match self.list_further(index, &mut listing).await {
                Ok(true) => {}
                Ok(false) => return Ok(listing),
                Err(error) => {
                    self.keep_listing(listing);
                    return Err(error);
                }
            }
        }
    }

    /// For the next try. One that took a single step has no basis to be checked by, and is as quickly made again.
    pub(super) fn keep_listing(&self, listing: Listing) {
        self.listing.replace((listing.survey.steps > 0).then_some(listing));
    }

    pub(super) async fn drop_listing(&self) {
        let is_cleared = self.write_cache(|| Batch::clearing(PREFIX)).await;
        self.is_stored_listing_void.set(!is_cleared);
    }

    async fn stored_listing(&self) -> Option<Listing> {
        if self.is_stored_listing_void.get() {
            return None;
        }
        let (mut survey, mut steps) = (None, Vec::new());
        for record in self.read_cache(&[PREFIX.into()]).await.ok()? {
            match record {
                Stored::Survey(stored) => survey = Some(*stored),
                Stored::Step(utxos) => steps.push(utxos),
            }
        }
        Some(Listing { survey: survey.filter(|survey| survey.steps == steps.len())?, utxos: steps.concat() })
    }

    /// The stake accounts come first, since their addresses show at once how far most wallets' keys go.
    async fn survey(&self, index: &dyn ChainIndex) -> Result<Survey> {
        self.report(Task::Addresses, 0, Usage::default().windows().iter().sum::<u32>() as usize);
        self.network().await?;
        let start = index.tip().await?;
        let (mut usage, mut stake, mut paid, mut asked) = (Usage::default(), BTreeMap::new(), Vec::<Address>::new(), 0);
        while asked < usage.window(Role::Stake).min(MAX_KEYS) {
            let window = usage.window(Role::Stake);
            let found = read_accounts(self, index, asked..window).await?;
            // Yaci Store knows no account that was never registered, whatever was paid under it.
            let main = self.keyring().reward_address(0).filter(|_| asked == 0);
            let addresses: BTreeSet<_> = found.values().map(|account| account.address.clone()).chain(main).collect();
            paid.extend(index.addresses_under(&addresses.into_iter().collect::<Vec<Address>>()).await?);
            usage.stakes.extend(found.iter().filter(|(_, account)| account.is_used()).map(|(index, _)| *index));
            usage.note_all_paid(paid.iter(), &mut self.keyring.borrow_mut());
            stake.extend(found);
            asked = window;
        }
        paid.retain(|address| {
            !usage.addresses.contains(address) && address.payment().and_then(Credential::key).is_some()
        });
        Ok(Survey {
            unclaimed: paid,
            basis: start.clone(),
            start,
            usage,
            stake,
            asked: [0, 0],
            steps: 0,
            was_paged: false,
            has_met_lag: false,
            latest_height: None,
        })
    }

    /// Lists the next keys in the window. False once there are none.
    async fn list_further(&self, index: &dyn ChainIndex, listing: &mut Listing) -> Result<bool> {
        let mut survey = listing.survey.clone();
        if Role::PAYMENT.into_iter().any(|role| survey.usage.window(role) > MAX_KEYS) {
            return Err(ChainError::Other(format!("The backend reports more than {MAX_KEYS} used addresses.")));
        }
        survey.usage.derive_window(&mut self.keyring.borrow_mut());
        let mut next = keys_between(&self.keyring(), survey.asked, survey.usage.windows());
        let done = survey.asked.iter().sum::<u32>() as usize;
        self.report(Task::Addresses, done, done + next.len());
        if next.is_empty() {
            return Ok(false);
        }
        next.truncate(index.keys_per_request() * REQUESTS_AT_ONCE);

        let keys: Vec<_> = next.iter().map(|(_, hash)| *hash).collect();
        let known_used: BTreeSet<_> =
            next.iter().filter(|(id, _)| survey.usage.keys.contains(id)).map(|(_, hash)| *hash).collect();
        let parts = self.keyring().address_parts();
        let scan = index.scan(&keys, &parts, &known_used).await?;
        for (id, hash) in next {
            let [receiving, change] = &mut survey.asked;
            *if id.role == Role::Change { change } else { receiving } = id.index + 1;
            survey.usage.keys.extend(scan.used.contains(&hash).then_some(id));
        }
        for run in scan.utxos.chunk_by(|a, b| a.output.address() == b.output.address()) {
            run.iter().take(1).for_each(|utxo| survey.usage.note_paid(utxo.output.address(), &self.keyring()));
        }
        survey.usage.note_all_paid(survey.unclaimed.iter(), &mut self.keyring.borrow_mut());
        survey.was_paged |= scan.was_paged;
        survey.latest_height = survey.latest_height.max(scan.latest_height);

        let is_whole_at_once = survey.steps == 0 && survey.asked == survey.usage.windows();
        if !is_whole_at_once {
            survey.steps += 1;
            move_basis(index, &mut survey).await?;
            let step =
                |batch: Batch| batch.with(format!("{PREFIX}step/{}", survey.steps), &Stored::Step(scan.utxos.clone()));
            let begin = || if survey.steps == 1 { Batch::clearing(PREFIX) } else { Batch::default() };
            self.write_cache(|| step(begin()).with(format!("{PREFIX}survey"), &Stored::Survey(survey.clone().into())))
                .await;
        }
        listing.survey = survey;
        listing.utxos.extend(scan.utxos);
        Ok(true)
    }
}

/// A block vouches for those under it, so the basis moves up only while the old one stands.
async fn move_basis(index: &dyn ChainIndex, survey: &mut Survey) -> Result<()> {
    let tip = index.tip().await?;
    survey.has_met_lag |= tip.height < survey.basis.height;
    if tip.height > survey.basis.height {
        match index.block_at(survey.basis.height).await? {
            Some(hash) if hash == survey.basis.hash => survey.basis = tip,
            _ => survey.has_met_lag = true,
        }
    }
    Ok(())
}
