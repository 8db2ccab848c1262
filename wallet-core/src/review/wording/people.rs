//! What the party at an address is called.

use serde::Serialize;

use crate::ledger::Address;
use crate::review::evidence::Context;
use crate::review::text::reveal;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Party {
    pub kind: PartyKind,
    /// The user's own name for it: an account's, a contact's, or a handle with its `$`.
    pub name: Option<String>,
    /// What Loupe knows of it, for beside the name: "Your contact", "You have never paid this address".
    pub note: String,
    pub address: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum PartyKind {
    ThisAccount,
    OtherAccount,
    WatchedAccount,
    Contact,
    Handle,
    /// A native script.
    SharedWallet,
    Contract,
    /// A reward address that is not the user's.
    StakeAccount,
    PaidBefore,
    NeverPaid,
    /// The history has been read only in part, and that part has no payment to it.
    NotPaidLately,
}

impl Party {
    pub(super) fn at(address: &Address, context: &Context) -> Self {
        let (kind, name) = identify(address, context);
        let note = note(kind, address, context);
        Self { kind, name: name.as_deref().map(reveal), note, address: address.to_string() }
    }

    /// For the middle of a sentence. It never holds the address.
    pub fn in_words(&self) -> String {
        let name = self.name.as_deref().unwrap_or_default();
        match self.kind {
            PartyKind::ThisAccount => "this account".into(),
            PartyKind::OtherAccount => format!("your account {name}"),
            PartyKind::WatchedAccount => format!("your watch-only account {name}"),
            PartyKind::Contact | PartyKind::Handle => name.into(),
            PartyKind::SharedWallet => "a shared wallet".into(),
            PartyKind::Contract => "a contract".into(),
            PartyKind::StakeAccount => "a stake account that is not yours".into(),
            PartyKind::PaidBefore => "an address that you have paid before".into(),
            PartyKind::NeverPaid => "an address that you have never paid".into(),
            PartyKind::NotPaidLately => "an unfamiliar address".into(),
        }
    }

    /// Ends the sentence "This address looks like…".
    pub(super) fn as_imitated(&self) -> String {
        let name = self.name.as_deref().unwrap_or_default();
        match self.kind {
            PartyKind::ThisAccount => "one of your own".into(),
            PartyKind::OtherAccount | PartyKind::WatchedAccount => format!("one of your account {name}"),
            PartyKind::Contact => format!("that of your contact {name}"),
            PartyKind::NeverPaid | PartyKind::NotPaidLately => "one that you have signed a payment to".into(),
            _ => "one that you have paid".into(),
        }
    }
}

fn identify(address: &Address, context: &Context) -> (PartyKind, Option<String>) {
    let Context { keyring, people, .. } = context;
    let kind_of = |is_watch_only| if is_watch_only { PartyKind::WatchedAccount } else { PartyKind::OtherAccount };
    if let Some(stake) = address.stake().filter(|_| address.is_reward()) {
        let owners = people.accounts.iter().filter(|account| account.keyring.owns_stake(stake));
        return match owners.min_by_key(|account| account.is_watch_only) {
            _ if keyring.owns_stake(stake) => (PartyKind::ThisAccount, None),
            Some(account) => (kind_of(account.is_watch_only), Some(account.name.clone())),
            None => (PartyKind::StakeAccount, None),
        };
    }
    if keyring.spender_of(address).is_some() {
        (PartyKind::ThisAccount, None)
    } else if let Some(account) = people.account_at(address) {
        (kind_of(account.is_watch_only), Some(account.name.clone()))
    } else if let Some(name) = people.contact_at(address) {
        (PartyKind::Contact, Some(name.into()))
    } else if let Some(handle) = people.handle_at(address) {
        (PartyKind::Handle, Some(format!("${handle}")))
    } else if let Some(script) = address.payment().and_then(|payment| payment.script()) {
        (if context.native_scripts.contains(&script) { PartyKind::SharedWallet } else { PartyKind::Contract }, None)
    } else {
        (by_history(address, context), None)
    }
}

fn by_history(address: &Address, Context { payees, .. }: &Context) -> PartyKind {
    if payees.paid.contains(address) {
        PartyKind::PaidBefore
    } else if payees.is_whole {
        PartyKind::NeverPaid
    } else {
        PartyKind::NotPaidLately
    }
}

fn note(kind: PartyKind, address: &Address, context: &Context) -> String {
    let people = &context.people;
    let loses_stake = || people.account_at(address).is_some_and(|account| account.loses_stake_at(address));
    match kind {
        PartyKind::ThisAccount => "This account".into(),
        PartyKind::OtherAccount if loses_stake() => "Your account, but someone else gets its staking rewards".into(),
        PartyKind::OtherAccount => "Another of your accounts".into(),
        PartyKind::WatchedAccount => "An account that you only watch. Loupe cannot spend from it".into(),
        PartyKind::Contact => match people.handle_at(address) {
            Some(handle) => format!("Your contact, who holds ${handle}"),
            None => "Your contact".into(),
        },
        PartyKind::Handle => {
            format!("The handle that you typed. {}", note(by_history(address, context), address, context))
        }
        PartyKind::SharedWallet => "A shared wallet, whose rules say who must sign".into(),
        PartyKind::Contract => "A contract".into(),
        PartyKind::StakeAccount => "A stake account that is not yours".into(),
        PartyKind::PaidBefore => "You have paid this address before".into(),
        PartyKind::NeverPaid => "You have never paid this address".into(),
        PartyKind::NotPaidLately => "No payment to this address in your recent history".into(),
    }
}
