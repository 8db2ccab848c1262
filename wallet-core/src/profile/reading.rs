//! Reads a stored profile entry by entry, so that one that cannot be read takes no other with it.

use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::document::{DEFAULT_LOCK_MINUTES, FORMAT, MAX_LOCK_MINUTES, Profile};
use super::error::{ProfileError, Result};
use super::notice::{Notice, Part, Quarantined};
use super::parts::{Contact, Wallet};
use super::price::PriceSettings;
use crate::ledger::Address;
use crate::vault::Vault;

type Field<'a> = Option<&'a RawValue>;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct StoredProfile<'a> {
    vault: Vault,
    #[serde(borrow)]
    wallets: Field<'a>,
    networks: Field<'a>,
    heads: Field<'a>,
    view: Field<'a>,
    grants: Field<'a>,
    lock_minutes: Field<'a>,
    contacts: Field<'a>,
    hidden_tokens: Field<'a>,
    gateway: Field<'a>,
    price: Field<'a>,
    quarantine: Field<'a>,
    notices: Field<'a>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct StoredWallet {
    id: String,
    name: String,
    accounts: Option<Box<RawValue>>,
    #[serde(default)]
    is_watch_only: bool,
    search: Option<Box<RawValue>>,
}

impl Profile {
    /// It fails only where the text is no profile at all, or has no vault. What else is wrong goes into quarantine.
    pub fn read(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }
        match serde_json::from_str::<Versioned>(text).map_err(|_| ProfileError::Damaged)?.format {
            FORMAT => {}
            other => return Err(ProfileError::UnknownFormat(other)),
        }
        let stored: StoredProfile = serde_json::from_str(text).map_err(|_| ProfileError::Damaged)?;

        let mut reader = Reader::default();
        let wallets: Vec<StoredWallet> = reader.list(Part::Wallet, stored.wallets);
        let is_payable = |contact: &Contact| Address::parse(&contact.address.to_hex()).is_ok();
        // A timer of no length would lock the user out.
        let is_in_range = |minutes: &u32| (1..=MAX_LOCK_MINUTES).contains(minutes);
        let mut profile = Self {
            format: FORMAT,
            vault: stored.vault,
            wallets: wallets.into_iter().map(|wallet| reader.wallet(wallet)).collect(),
            networks: reader.list(Part::Network, stored.networks),
            heads: reader.list(Part::Head, stored.heads),
            view: reader.one(Part::Setting, stored.view).unwrap_or_default(),
            grants: reader.list(Part::Site, stored.grants),
            lock_minutes: reader
                .one_if(Part::Setting, stored.lock_minutes, is_in_range)
                .unwrap_or(DEFAULT_LOCK_MINUTES),
            contacts: reader.list_if(Part::Contact, stored.contacts, is_payable),
            hidden_tokens: reader.list(Part::HiddenToken, stored.hidden_tokens).into_iter().collect(),
            gateway: reader.one(Part::Setting, stored.gateway),
            price: reader.one_if(Part::Setting, stored.price, PriceSettings::has_known_currency),
            quarantine: reader.list(Part::Setting, stored.quarantine),
            notices: reader.list(Part::Setting, stored.notices),
        };
        reader.unreadable.into_iter().for_each(|entry| profile.keep_unreadable(entry));
        profile.mend_view();
        Ok(profile)
    }

    fn keep_unreadable(&mut self, entry: Quarantined) {
        let counted = self.notices.iter_mut().find_map(|notice| match notice {
            Notice::Unreadable { part, count } if *part == entry.part => Some(count),
            _ => None,
        });
        match counted {
            Some(count) => *count = count.saturating_add(1),
            None => self.notices.push(Notice::Unreadable { part: entry.part, count: 1 }),
        }
        self.quarantine.push(entry);
    }
}

impl<'de> Deserialize<'de> for Profile {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        Self::read(Box::<RawValue>::deserialize(deserializer)?.get()).map_err(D::Error::custom)
    }
}

#[derive(Default)]
struct Reader {
    unreadable: Vec<Quarantined>,
    /// The id of the wallet that is being read.
    wallet: Option<String>,
}

impl Reader {
    fn wallet(&mut self, StoredWallet { id, name, accounts, is_watch_only, search }: StoredWallet) -> Wallet {
        self.wallet = Some(id.clone());
        let accounts = self.list(Part::Account, accounts.as_deref());
        let search = self.one(Part::Setting, search.as_deref());
        self.wallet = None;
        Wallet { id, name, accounts, is_watch_only, search }
    }

    fn list<T: DeserializeOwned>(&mut self, part: Part, field: Field) -> Vec<T> {
        self.list_if(part, field, |_| true)
    }

    fn list_if<T: DeserializeOwned>(&mut self, part: Part, field: Field, is_valid: impl Fn(&T) -> bool) -> Vec<T> {
        let entries: Vec<Box<RawValue>> = self.one(part, field).unwrap_or_default();
        entries.iter().filter_map(|entry| self.one_if(part, Some(entry), &is_valid)).collect()
    }

    fn one<T: DeserializeOwned>(&mut self, part: Part, field: Field) -> Option<T> {
        self.one_if(part, field, |_| true)
    }

    fn one_if<T: DeserializeOwned>(&mut self, part: Part, field: Field, is_valid: impl Fn(&T) -> bool) -> Option<T> {
        let text = field?.get();
        let value = serde_json::from_str(text).ok().filter(is_valid);
        if value.is_none() {
            self.unreadable.push(Quarantined { part, text: text.into(), wallet: self.wallet.clone() });
        }
        value
    }
}
