//! All that building reads from the chain, gathered before it starts.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::in_doubt::{conflict_with_original, doubted_inputs};
use super::{Draft, NamedOutput, NewCertificate, Result, Source};
use crate::account::{Holdings, Resolved, Urgency};
use crate::ledger::{Address, Credential, Network, OutputRef, Parameters, Transaction, Utxo};
use crate::signing::Inputs;

pub(super) struct ChainView {
    pub parameters: Parameters,
    pub network_id: u8,
    pub network: Option<Network>,
    /// The outputs that the draft names.
    pub resolved: Inputs,
    pub change_address: Address,
    /// Outputs that selection leaves alone.
    pub reserved: BTreeSet<OutputRef>,
    /// An account holds only outputs that its keys spend.
    holdings: Option<Rc<Holdings>>,
    /// Outputs from the draft's `select_from`, from its change address, or from its earlier transactions.
    others: Vec<Utxo>,
    spent_earlier: BTreeSet<OutputRef>,
}

impl Source {
    /// The one sync of a build, if the draft needs any.
    pub(super) async fn refresh(&self, draft: &mut Draft) -> Result<()> {
        let Some(account) = self.account() else { return Ok(()) };
        let deregisters = draft.certificates.iter().any(|each| matches!(each, NewCertificate::Deregister { .. }));
        let needs_stake = account.backend().index().is_some() && (deregisters || !draft.withdrawals.is_empty());
        if !draft.is_synced && needs_stake {
            account.refresh_with_stake(Urgency::Urgent).await?;
        } else if !draft.is_synced && draft.select_from.is_none() {
            account.holdings().await?;
        }
        if draft.select_from.is_none() {
            conflict_with_original(draft, account, &*account.known_holdings().await?);
        }
        Ok(())
    }

    pub(super) async fn gather(&self, draft: &Draft) -> Result<ChainView> {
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
        let resolved = self.resolve_named(draft).await?;
        let (holdings, mut others) = match (&draft.select_from, self.account()) {
            (Some(listed), _) => {
                let found = |each: &NamedOutput| {
                    Some(Utxo { reference: each.reference, output: resolved.get(&each.reference)?.clone() })
                };
                (None, listed.iter().filter_map(found).collect())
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
        Ok(ChainView {
            reserved,
            parameters,
            network_id,
            network,
            resolved,
            change_address,
            holdings,
            others,
            spent_earlier,
        })
    }

    async fn resolve_named(&self, draft: &Draft) -> Result<Inputs> {
        let named = || {
            draft
                .inputs
                .iter()
                .chain(&draft.reference_inputs)
                .chain(&draft.collateral)
                .chain(draft.select_from.iter().flatten())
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
}

impl ChainView {
    /// Every output that a key of the payer's can spend, once each, less those that are `taken`.
    pub fn candidates<'a>(&'a self, taken: impl Iterator<Item = &'a OutputRef>) -> Vec<&'a Utxo> {
        let holdings = self.holdings.as_deref();
        let mut candidates = holdings.map(Holdings::unspent).unwrap_or_default();
        let mut seen = BTreeSet::new();
        let is_held = |reference| holdings.is_some_and(|holdings| holdings.holds(reference));
        let has_key = |utxo: &&Utxo| matches!(utxo.output.address().payment(), Some(Credential::Key(_)));
        let others = self.others.iter().filter(has_key);
        candidates.extend(others.filter(|utxo| !is_held(&utxo.reference) && seen.insert(utxo.reference)));

        let excluded: BTreeSet<_> = taken.chain(&self.spent_earlier).chain(&self.reserved).collect();
        if !excluded.is_empty() {
            candidates.retain(|utxo| !excluded.contains(&utxo.reference));
        }
        candidates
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
