//! What a review knows of the account and the chain. A batch reads it once.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::account::{Account, Entry, Holdings, Keyring};
use crate::chain::ChainError;
use crate::ledger::{Address, Budget, Network, Output, Parameters, Price, ScriptHash, Transaction};

/// Bounds the requests that one dApp's call can cause.
const MAX_SCRIPTS_LOOKED_UP: usize = 20;

pub(super) struct Context {
    pub keyring: Keyring,
    pub holdings: Rc<Holdings>,
    /// Those that the account has used, or would give out.
    pub addresses: Vec<Address>,
    pub parameters: Parameters,
    pub network: Option<Network>,
    pub slot_now: Option<u64>,
    /// Whether the backend could have supplied the transactions that made the inputs.
    pub can_verify: bool,
    /// For how long the backend has not been read, where it cannot be now.
    pub offline_for_ms: Option<u64>,
    pub payees: Vec<Address>,
    /// Transactions whose senders were not told that they went.
    pub doubted: Vec<Entry>,
    /// Of the scripts that are paid with no datum, those that the chain knows as Plutus V1 or V2.
    pub scripts_needing_datums: BTreeSet<ScriptHash>,
}

impl Context {
    /// The account is taken as it was last synced.
    pub async fn gather(account: &Account, batch: &[&Transaction]) -> Result<Self, ChainError> {
        let (holdings, network) = (account.known_holdings().await?, account.network().await?);
        let parameters = match account.parameters().await {
            Err(_) if !account.backend().finds_all_keys() => typical_parameters(),
            Err(error) => account.last_parameters().await.ok_or(error)?,
            Ok(parameters) => parameters,
        };
        let outputs = batch.iter().flat_map(|tx| &tx.body().outputs).filter(|output| output.datum().is_none());
        let unknown: Vec<_> = outputs
            .filter_map(|output: &Output| output.address().payment()?.script())
            .collect::<BTreeSet<_>>()
            .into_iter()
            .take(MAX_SCRIPTS_LOOKED_UP)
            .collect();
        let kinds = match account.backend().index() {
            Some(index) => index.script_kinds(&unknown).await?,
            None => Vec::new(),
        };
        let scripts_needing_datums: BTreeSet<_> =
            kinds.into_iter().filter(|(_, kind)| kind.needs_datum()).map(|(hash, _)| hash).collect();
        Ok(Self { scripts_needing_datums, ..Self::with(account, holdings, network, parameters) })
    }

    /// With no call to the backend.
    pub async fn recall(account: &Account) -> Result<Self, ChainError> {
        let holdings = account.last_holdings().await?.unwrap_or_else(|| Holdings::none(&account.keyring()).into());
        let parameters = account.last_parameters().await.unwrap_or_else(typical_parameters);
        let offline_for_ms = account.read_at_ms().map(|then| account.clock().now_ms().saturating_sub(then));
        Ok(Self { offline_for_ms, ..Self::with(account, holdings, account.last_network(), parameters) })
    }

    fn with(account: &Account, holdings: Rc<Holdings>, network: Option<Network>, parameters: Parameters) -> Self {
        let tip = account.tip();
        // A private chain's clock need not follow ours, so there its tip is the only guide.
        let by_clock = network
            .filter(|network| network.public_name().is_some() || tip.is_none())
            .and_then(|network| network.slot_at(account.clock().now_ms()));
        let own = holdings.addresses(&account.keyring());
        Self {
            addresses: [own.used.as_slice(), &own.unused].concat(),
            keyring: account.widest_keyring(),
            slot_now: tip.map(|tip| tip.slot).max(by_clock),
            can_verify: account.backend().index().is_some(),
            offline_for_ms: None,
            payees: account.payees(),
            doubted: account.doubted_entries(),
            scripts_needing_datums: BTreeSet::new(),
            holdings,
            parameters,
            network,
        }
    }

    pub fn is_ours(&self, output: &Output) -> bool {
        self.keyring.spender_of(output.address()).is_some()
    }

    /// Also an output that the stake or DRep key spends: no balance shows it, but signing gives it away.
    pub fn can_spend(&self, output: &Output) -> bool {
        output.address().payment().and_then(|payment| self.keyring.find(&payment.key()?)).is_some()
    }
}

/// Mainnet's at epoch 645, for a fetcher that gives none. They only judge what is far out of line.
fn typical_parameters() -> Parameters {
    Parameters {
        fee_per_byte: 44,
        fee_fixed: 155_381,
        stake_deposit: 2_000_000,
        pool_deposit: 500_000_000,
        memory_price: Price::from_decimal(0.0577),
        step_price: Price::from_decimal(0.000_072_1),
        reference_script_price: Some(Price::from_decimal(15.0)),
        max_budget: Budget { memory: 16_500_000, steps: 10_000_000_000 },
        collateral_percent: 150,
        ..Parameters::default()
    }
}
