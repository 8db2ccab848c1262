//! All that building reads from the chain, gathered before it starts.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::repeats::{doubted_inputs, exclude_doubted};
use super::{Draft, NamedOutput, NewCertificate, Result};
use crate::account::{Account, Holdings, Resolved, Urgency};
use crate::chain::{Backend, StakeAccount};
use crate::ledger::{Address, Credential, KeyHash, Network, OutputRef, Parameters, Transaction, Utxo};
use crate::signing::Inputs;

/// Where outputs and parameters come from.
pub enum Source {
    Account(Rc<Account>),
    /// With no wallet, inputs are selected from the draft's pool, or else from its change address.
    Backend {
        backend: Rc<dyn Backend>,
        network_id: u8,
        network: Option<Network>,
    },
}

pub(super) struct Funds {
    pub parameters: Parameters,
    pub network_id: u8,
    pub network: Option<Network>,
    /// The outputs that the draft names.
    pub named: Inputs,
    pub change_address: Address,
    /// Outputs that selection leaves alone.
    pub reserved: BTreeSet<OutputRef>,
    holdings: Option<Rc<Holdings>>,
    /// Outputs from the draft's pool, from its change address, or from its earlier transactions.
    others: Vec<Utxo>,
    spent_earlier: BTreeSet<OutputRef>,
}

impl Source {
    pub fn network_id(&self) -> u8 {
        match self {
            Self::Account(account) => account.keyring().network_id(),
            Self::Backend { network_id, .. } => *network_id,
        }
    }

    fn backend(&self) -> &dyn Backend {
        match self {
            Self::Account(account) => &**account.backend(),
            Self::Backend { backend, .. } => &**backend,
        }
    }

    fn account(&self) -> Option<&Account> {
        if let Self::Account(account) = self { Some(account) } else { None }
    }

    pub(super) fn signs_with(&self, key: &KeyHash) -> bool {
        self.account().is_some_and(|account| account.keyring().find(key).is_some())
    }

    /// A wallet pledges only what is its own, whoever else's inputs it spends.
    pub(super) fn may_pledge(&self, key: &KeyHash) -> bool {
        self.account().is_none() || self.signs_with(key)
    }

    /// The one sync of a build, if the draft needs any.
    pub(super) async fn refresh(&self, draft: &mut Draft) -> Result<()> {
        let Some(account) = self.account() else { return Ok(()) };
        let deregisters = draft.certificates.iter().any(|each| matches!(each, NewCertificate::Deregister { .. }));
        let needs_stake = account.backend().index().is_some() && (deregisters || !draft.withdrawals.is_empty());
        if !draft.is_synced && needs_stake {
            account.refresh_with_stake(Urgency::Urgent).await?;
        } else if !draft.is_synced && draft.pool.is_none() {
            account.holdings().await?;
        }
        if draft.pool.is_none() {
            exclude_doubted(draft, account, &*account.known_holdings().await?);
        }
        Ok(())
    }

    pub(super) async fn gather(&self, draft: &Draft) -> Result<Funds> {
        let network_id = self.network_id();
        let network = match (self, self.backend().index()) {
            (Self::Account(account), _) => account.network().await?,
            (_, Some(index)) => Some(index.genesis().await?),
            (Self::Backend { network, .. }, None) => network.or(Network::by_id(network_id)),
        };
        if let Some(network) = network.filter(|network| network.id() != network_id) {
            return Err(format!("The network id is {network_id}, but the chain is {}.", network.name()).into());
        }
        let own_address = self.account().map(|account| account.keyring().main_address());
        let change_address = draft.change_address.clone().or(own_address).ok_or("Name an address for the change.")?;

        let parameters = match self.account() {
            Some(account) => account.parameters().await?,
            None => self.backend().parameters().await?,
        };
        let named = self.look_up(draft).await?;
        let (holdings, mut others) = match (&draft.pool, self.account()) {
            (Some(pool), _) => {
                let found = |each: &NamedOutput| {
                    Some(Utxo { reference: each.reference, output: named.get(&each.reference)?.clone() })
                };
                (None, pool.iter().filter_map(found).collect())
            }
            (None, Some(account)) => (Some(account.known_holdings().await?), Vec::new()),
            (None, None) if draft.spends_everything => {
                return Err("Name the outputs to select from, since there is no wallet.".into());
            }
            (None, None) => (None, self.backend().address_utxos(&change_address).await?),
        };

        let is_ours = |address: &Address| match self.account() {
            Some(account) => account.keyring().spender_of(address).is_some(),
            None => *address == change_address && !draft.spends_everything,
        };
        others
            .extend(draft.earlier.iter().flat_map(Transaction::produced).filter(|utxo| is_ours(utxo.output.address())));
        let spent_earlier: BTreeSet<_> = draft.earlier.iter().flat_map(Transaction::spent).copied().collect();
        if let Some(account) = self.account().filter(|_| !draft.earlier.is_empty()) {
            account.remember_signed(draft.earlier.iter().cloned()).await;
        }
        let selects = holdings.is_some() && !draft.spends_everything;
        let reserved = self.account().filter(|_| selects).map(doubted_inputs).unwrap_or_default();
        Ok(Funds { reserved, parameters, network_id, network, named, change_address, holdings, others, spent_earlier })
    }

    async fn look_up(&self, draft: &Draft) -> Result<Inputs> {
        let named = || {
            draft
                .inputs
                .iter()
                .chain(&draft.reference_inputs)
                .chain(&draft.collateral)
                .chain(draft.pool.iter().flatten())
        };
        let mut found = Resolved::default();
        for NamedOutput { reference, output } in named() {
            let known = output.as_ref().or_else(|| draft.earlier.iter().find_map(|tx| tx.output_at(reference)));
            found.outputs.extend(known.map(|output| (*reference, output.clone())));
        }
        let missing: Vec<_> =
            named().map(|each| each.reference).filter(|reference| !found.outputs.contains_key(reference)).collect();
        match self.account() {
            _ if missing.is_empty() => {}
            Some(account) => account.resolve(&missing, &[], &mut found).await?,
            None => found
                .outputs
                .extend(self.backend().resolve(&missing).await?.into_iter().map(|utxo| (utxo.reference, utxo.output))),
        }
        match missing.iter().find(|reference| !found.outputs.contains_key(reference)) {
            Some(reference) => Err(format!("The output {reference} cannot be found.").into()),
            None => Ok(found.outputs),
        }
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

impl Funds {
    /// Every output that a key of the payer's can spend, once each.
    pub fn spendable(&self) -> Vec<&Utxo> {
        let held = self.holdings.as_ref().map(|holdings| holdings.utxos()).unwrap_or_default();
        let mut seen = BTreeSet::new();
        let is_new = |utxo: &&Utxo| {
            held.binary_search_by_key(&utxo.reference, |held| held.reference).is_err() && seen.insert(utxo.reference)
        };
        let all = held.iter().chain(self.others.iter().filter(is_new));
        all.filter(|utxo| {
            !self.spent_earlier.contains(&utxo.reference)
                && !self.reserved.contains(&utxo.reference)
                && matches!(utxo.output.address().payment(), Some(Credential::Key(_)))
        })
        .collect()
    }

    pub fn is_spent_earlier(&self, reference: &OutputRef) -> bool {
        self.spent_earlier.contains(reference)
    }

    pub fn check_address(&self, address: &Address) -> Result<()> {
        if address.network_id() != Some(self.network_id) {
            return Err(format!("The address {address} belongs to another network.").into());
        }
        Ok(())
    }

    pub fn check_recipient(&self, address: &Address) -> Result<()> {
        if address.is_reward() {
            return Err(format!("{address} is a stake address, which cannot be paid.").into());
        }
        self.check_address(address)
    }
}
