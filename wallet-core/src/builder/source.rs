//! Whose outputs pay for a transaction, and which backend is asked.

use std::rc::Rc;

use super::Result;
use crate::account::Account;
use crate::chain::{Backend, StakeAccount};
use crate::ledger::{Address, Credential, KeyHash, Network};

/// Where outputs and parameters come from.
pub enum Source {
    Account(Rc<Account>),
    /// With no wallet, inputs are selected from those that the draft lists, or else from its change address.
    Backend {
        backend: Rc<dyn Backend>,
        network_id: u8,
        network: Option<Network>,
    },
}

impl Source {
    pub fn network_id(&self) -> u8 {
        match self {
            Self::Account(account) => account.keyring().network_id(),
            Self::Backend { network_id, .. } => *network_id,
        }
    }

    pub(super) fn backend(&self) -> &dyn Backend {
        match self {
            Self::Account(account) => &**account.backend(),
            Self::Backend { backend, .. } => &**backend,
        }
    }

    pub(super) fn account(&self) -> Option<&Account> {
        if let Self::Account(account) = self { Some(account) } else { None }
    }

    pub(super) fn signs_with(&self, key: &KeyHash) -> bool {
        self.account().is_some_and(|account| account.keyring().find(key).is_some())
    }

    /// A wallet risks only what is its own, whoever else's inputs it spends.
    pub(super) fn may_use_as_collateral(&self, key: &KeyHash) -> bool {
        self.account().is_none() || self.signs_with(key)
    }

    /// `None` where the backend cannot tell. Our own accounts count what we have submitted.
    pub(super) async fn stake_account(&self, network_id: u8, credential: Credential) -> Result<Option<StakeAccount>> {
        let Some(index) = self.backend().index() else { return Ok(None) };
        let address = Address::reward(network_id, credential);
        if let Some(account) = self.account()
            && let Some(stake) =
                account.known_holdings().await?.stakes.iter().find(|stake| stake.account.address == address)
        {
            return Ok(Some(stake.account.clone()));
        }
        let found = index.stake_accounts(std::slice::from_ref(&address)).await?.pop();
        Ok(Some(found.unwrap_or_else(|| StakeAccount::unseen(address))))
    }
}
