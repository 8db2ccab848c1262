//! What a sentence calls each amount, token and party.

use super::people::Party;
use crate::account::Keyring;
use crate::ledger::{Address, AssetId, Credential, DRep, KeyHash, Value, Voter, drep_id, pool_id, voter_credential};
use crate::review::evidence::{Context, Evidence, PastEvidence};
use crate::review::tokens::Tokens;

/// Says "your" of what is the user's, and gives the id of what is not.
pub struct Names<'a> {
    pub keyring: &'a Keyring,
    pub tokens: &'a Tokens,
    context: &'a Context,
}

impl Evidence {
    pub fn names(&self) -> Names<'_> {
        Names::of(&self.context)
    }
}

impl PastEvidence {
    pub fn names(&self) -> Names<'_> {
        Names::of(&self.context)
    }
}

impl<'a> Names<'a> {
    pub(in crate::review) fn of(context: &'a Context) -> Self {
        Self { keyring: &context.keyring, tokens: &context.tokens, context }
    }

    pub fn value(&self, value: &Value) -> String {
        self.tokens.describe(value)
    }

    pub fn quantity(&self, token: &AssetId, quantity: i128) -> String {
        self.tokens.describe_quantity(token, quantity)
    }

    pub fn token(&self, token: &AssetId) -> String {
        self.tokens.describe_token(token)
    }

    pub fn party(&self, address: &Address) -> Party {
        Party::at(address, self.context)
    }

    /// Words alone: whoever must see the address gets it from [`Self::party`].
    pub fn address(&self, address: &Address) -> String {
        self.party(address).in_words()
    }

    /// Its ticker, which is a stranger's text.
    pub fn pool_name(&self, pool: &KeyHash) -> Option<String> {
        self.context.people.listed.pools.get(pool).cloned()
    }

    /// What it calls itself, which is a stranger's text.
    pub fn drep_name(&self, drep: &DRep) -> Option<String> {
        let credential = match drep {
            DRep::Key(hash) => Credential::Key(*hash),
            DRep::Script(hash) => Credential::Script(*hash),
            DRep::Abstain | DRep::NoConfidence => return None,
        };
        self.context.people.listed.dreps.get(&credential).cloned()
    }

    pub fn pool(&self, pool: &KeyHash) -> String {
        format!("the pool {}", pool_id(pool))
    }

    pub fn stake(&self, credential: Credential) -> String {
        self.own_key(credential).unwrap_or_else(|| Address::reward(self.keyring.network_id(), credential).to_string())
    }

    pub fn reward_account(&self, bytes: &[u8]) -> String {
        let address = Address::from_bytes(bytes);
        address.stake().map_or_else(|| address.to_string(), |credential| self.stake(credential))
    }

    /// One that acts in the transaction.
    pub fn drep(&self, credential: Credential) -> String {
        self.own_key(credential).unwrap_or_else(|| credential.drep_id())
    }

    /// One that votes are delegated to.
    pub fn delegate(&self, drep: &DRep) -> String {
        match drep {
            DRep::Abstain => "“always abstain”".into(),
            DRep::NoConfidence => "“no confidence”".into(),
            _ => format!("the DRep {}", drep_id(drep)),
        }
    }

    pub fn voter(&self, voter: &Voter) -> String {
        let credential = voter_credential(voter);
        match voter {
            Voter::DRepKey(_) | Voter::DRepScript(_) => self.drep(credential),
            Voter::StakePoolKey(pool) => self.pool(pool),
            _ => format!("the committee member {}", credential.committee_hot_id()),
        }
    }

    fn own_key(&self, credential: Credential) -> Option<String> {
        Some(format!("your {}", self.keyring.find(&credential.key()?)?))
    }
}
