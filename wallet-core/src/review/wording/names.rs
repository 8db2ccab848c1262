//! What a sentence calls each amount, token and party.

use super::amounts::{describe_token, describe_value};
use crate::account::Keyring;
use crate::ledger::{Address, AssetId, Credential, DRep, KeyHash, Value, Voter, drep_id, pool_id, voter_credential};

/// Says "your" of what is the user's, and gives the id of what is not.
pub struct Names<'a> {
    pub keyring: &'a Keyring,
}

impl Names<'_> {
    pub fn value(&self, value: &Value) -> String {
        describe_value(value)
    }

    pub fn quantity(&self, token: &AssetId, quantity: i128) -> String {
        describe_token(token, quantity)
    }

    pub fn token(&self, token: &AssetId) -> String {
        token.fingerprint()
    }

    pub fn address(&self, address: &Address) -> String {
        address.to_string()
    }

    pub fn pool(&self, pool: &KeyHash) -> String {
        format!("the pool {}", pool_id(pool))
    }

    pub fn stake(&self, credential: Credential) -> String {
        self.own_key(credential)
            .unwrap_or_else(|| self.address(&Address::reward(self.keyring.network_id(), credential)))
    }

    pub fn reward_account(&self, bytes: &[u8]) -> String {
        let address = Address::from_bytes(bytes);
        address.stake().map_or_else(|| self.address(&address), |credential| self.stake(credential))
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
