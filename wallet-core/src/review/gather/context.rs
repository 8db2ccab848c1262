//! Reads what a review must know of the account and the chain.

use std::collections::{BTreeMap, BTreeSet};

use crate::account::{Account, Holdings};
use crate::chain::ChainError;
use crate::ledger::{Budget, Network, Parameters, Price, ScriptHash, ScriptKind, Transaction};
use crate::review::evidence::Context;
use crate::review::people::People;
use crate::review::tokens::Tokens;

/// Bounds the requests that one dApp's call can cause.
const MAX_SCRIPTS_LOOKED_UP: usize = 20;

pub(super) async fn read(account: &Account, batch: &[&Transaction]) -> Result<Context, ChainError> {
    let (holdings, network) = (account.known_holdings().await?, account.network().await?);
    let parameters = match account.parameters().await {
        Err(_) if !account.backend().finds_all_keys() => typical_parameters(),
        Err(error) => account.last_parameters().await.ok_or(error)?,
        Ok(parameters) => parameters,
    };
    let kinds = scripts_paid_with_no_datum(account, batch).await?;
    let those = |is_wanted: fn(ScriptKind) -> bool| {
        kinds.iter().filter(|(_, kind)| is_wanted(**kind)).map(|(hash, _)| *hash).collect()
    };
    Ok(Context {
        scripts_needing_datums: those(ScriptKind::needs_datum),
        native_scripts: those(|kind| kind == ScriptKind::Native),
        ..context_of(account, &holdings, network, parameters)
    })
}

/// With no call to the backend.
pub(super) async fn recall(account: &Account) -> Result<Context, ChainError> {
    let holdings = account.last_holdings().await?.unwrap_or_else(|| Holdings::none(&account.keyring()).into());
    let parameters = account.last_parameters().await.unwrap_or_else(typical_parameters);
    let offline_for_ms = account.read_at_ms().map(|then| account.clock().now_ms().saturating_sub(then));
    Ok(Context { offline_for_ms, ..context_of(account, &holdings, account.last_network(), parameters) })
}

async fn scripts_paid_with_no_datum(
    account: &Account,
    batch: &[&Transaction],
) -> Result<BTreeMap<ScriptHash, ScriptKind>, ChainError> {
    let Some(index) = account.backend().index() else { return Ok(BTreeMap::new()) };
    let outputs = batch.iter().flat_map(|tx| &tx.body().outputs).filter(|output| output.datum().is_none());
    let paid: BTreeSet<_> = outputs.filter_map(|output| output.address().payment()?.script()).collect();
    let kinds = index.script_kinds(&paid.into_iter().take(MAX_SCRIPTS_LOOKED_UP).collect::<Vec<_>>()).await?;
    Ok(kinds.into_iter().collect())
}

fn context_of(account: &Account, holdings: &Holdings, network: Option<Network>, parameters: Parameters) -> Context {
    let tip = account.tip();
    // A private chain's clock need not follow ours, so there its tip is the only guide.
    let by_clock = network
        .filter(|network| network.public_name().is_some() || tip.is_none())
        .and_then(|network| network.slot_at(account.clock().now_ms()));
    let own = holdings.addresses(&account.keyring());
    Context {
        keyring: account.widest_keyring(),
        balance: holdings.balance().clone(),
        stakes: holdings.stakes.iter().map(|stake| stake.account.clone()).collect(),
        addresses: [own.used.as_slice(), &own.unused].concat(),
        slot_now: tip.map(|tip| tip.slot).max(by_clock),
        can_verify: account.backend().index().is_some(),
        offline_for_ms: None,
        payees: account.past_payees(),
        people: People::default(),
        tokens: Tokens::default().holding(holdings.balance()),
        native_scripts: BTreeSet::new(),
        doubted: account.doubted_entries(),
        scripts_needing_datums: BTreeSet::new(),
        parameters,
        network,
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
