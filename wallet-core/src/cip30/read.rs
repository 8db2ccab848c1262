//! The calls that only read. They need public keys alone.

use std::rc::Rc;

use super::select::{collateral_among, covering};
use super::{BalanceDetails, Cip30Error, Fault, Reply};
use crate::account::{Account, Holdings, Urgency};
use crate::keys::{KeyId, Role};
use crate::ledger::{Address, Utxo, Value, encode_hex};

type Result<T> = std::result::Result<T, Cip30Error>;

#[derive(Debug, Clone, Copy)]
pub struct Page {
    pub number: usize,
    pub limit: usize,
}

#[derive(Debug, Clone)]
pub enum Read {
    NetworkId,
    NetworkMagic,
    Utxos { amount: Option<Value>, page: Option<Page> },
    Collateral { lovelace: u64 },
    Balance,
    BalanceDetails,
    UsedAddresses { page: Option<Page> },
    UnusedAddresses,
    ChangeAddress,
    RewardAddresses,
    AllUtxoPages { limit: usize },
    AllUsedAddressPages { limit: usize },
    DRepKey,
    StakeKeys { registered: bool },
}

impl Read {
    pub async fn answer(&self, account: &Account) -> Result<Reply> {
        if let Some(reply) = self.answer_from_keys(account)? {
            return Ok(reply);
        }
        if let Self::NetworkMagic = self {
            let unknown =
                || Fault::Internal.because("This wallet's fetcher does not say which test network it serves.");
            return account.network_magic().await?.map(Reply::Number).ok_or_else(unknown);
        }

        let holdings = self.holdings_for(account).await?;
        let addresses = || holdings.addresses(&account.keyring());
        let cbor_of = |value: &Value| encode_hex(value.to_cbor());
        Ok(match self {
            Self::Utxos { amount: None, page } => list(on_page(holdings.utxos(), *page)?, Utxo::to_hex),
            Self::Utxos { amount: Some(amount), page } => match covering(holdings.utxos(), amount) {
                Some(chosen) => list(on_page(&chosen, *page)?, |utxo| utxo.to_hex()),
                None => Reply::Null,
            },
            Self::Collateral { lovelace } => collateral_among(holdings.utxos(), *lovelace)
                .map_or(Reply::Null, |chosen| list(&chosen, |utxo| utxo.to_hex())),
            Self::Balance => Reply::Text(cbor_of(holdings.balance())),
            Self::BalanceDetails => Reply::Balance(BalanceDetails {
                spendable: cbor_of(holdings.balance()),
                rewards: cbor_of(&Value::from_lovelace(holdings.rewards())),
                deposits: cbor_of(&Value::from_lovelace(holdings.deposits())),
            }),
            Self::UsedAddresses { page } => list(on_page(&addresses().used, *page)?, Address::to_hex),
            Self::UnusedAddresses => list(&addresses().unused, Address::to_hex),
            Self::RewardAddresses => list(&holdings.stakes, |stake| stake.account.address.to_hex()),
            Self::AllUtxoPages { limit } => pages(holdings.utxos(), *limit, Utxo::to_hex),
            Self::AllUsedAddressPages { limit } => pages(&addresses().used, *limit, Address::to_hex),
            Self::StakeKeys { registered } => {
                let stakes = holdings.stakes.iter().filter(|stake| stake.account.is_registered == *registered);
                Reply::List(stakes.filter_map(|stake| stake.key).map(|key| key.to_hex()).collect())
            }
            Self::NetworkId | Self::NetworkMagic | Self::ChangeAddress | Self::DRepKey => Reply::Null,
        })
    }

    /// Addresses stay true however old they are. A figure does not, so there a backend's failure is the answer.
    async fn holdings_for(&self, account: &Account) -> Result<Rc<Holdings>> {
        Ok(match self {
            Self::UsedAddresses { .. }
            | Self::UnusedAddresses
            | Self::RewardAddresses
            | Self::AllUsedAddressPages { .. } => account.best_holdings(Urgency::Routine).await?.0,
            Self::BalanceDetails | Self::StakeKeys { .. } => account.refresh_with_stake(Urgency::Routine).await?,
            _ => account.refresh(Urgency::Routine).await?,
        })
    }

    /// The answers that the chain has no say in.
    fn answer_from_keys(&self, account: &Account) -> Result<Option<Reply>> {
        let keyring = account.keyring();
        Ok(Some(match self {
            Self::NetworkId => Reply::Number(keyring.network_id().into()),
            Self::ChangeAddress => Reply::Text(keyring.main_address().to_hex()),
            Self::DRepKey => {
                let key = keyring.public_key(KeyId { role: Role::DRep, index: 0 });
                Reply::Text(key.ok_or_else(|| Fault::Refused.because("This wallet has no DRep key."))?.to_hex())
            }
            Self::RewardAddresses if account.backend().index().is_none() => Reply::List(
                keyring
                    .main_stake()
                    .map(|stake| Address::reward(keyring.network_id(), stake).to_hex())
                    .into_iter()
                    .collect(),
            ),
            _ => return Ok(None),
        }))
    }
}

fn list<T>(items: &[T], to_hex: fn(&T) -> String) -> Reply {
    Reply::List(items.iter().map(to_hex).collect())
}

fn pages<T>(items: &[T], limit: usize, to_hex: fn(&T) -> String) -> Reply {
    Reply::Pages(items.chunks(limit).map(|page| page.iter().map(to_hex).collect()).collect())
}

/// An empty list still has a first page.
fn on_page<T>(items: &[T], page: Option<Page>) -> Result<&[T]> {
    match page {
        Some(Page { number, limit }) if number > 0 || !items.is_empty() => {
            items.chunks(limit).nth(number).ok_or(Cip30Error::PastLastPage { max_size: items.len().div_ceil(limit) })
        }
        _ => Ok(items),
    }
}
