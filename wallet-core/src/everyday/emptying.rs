//! Sending all that an account has: its ADA, every token and, if asked, its rewards and deposits.

use serde::Serialize;

use super::send::with_note;
use super::sweep::{Builder, Sweep, also_spending};
use super::{BuildContext, Result};
use crate::account::Holdings;
use crate::builder::{Draft, NamedOutput, NewCertificate};
use crate::chain::StakeAccount;
use crate::ledger::{Address, Credential, DRep, Parameters, Transaction, Utxo, format_ada};

const NOTHING: &str = "This account holds nothing to send.";
const NO_INPUT: &str = "Rewards and deposits can only be moved together with some ADA, and this account has none. Receive about 2 ADA first.";

/// What is the account's, and is not in its balance.
#[derive(Debug, Clone, Default)]
pub struct StakeHeld {
    /// The registered ones.
    pub accounts: Vec<StakeAccount>,
    /// The account's key, if it is registered as a DRep.
    pub drep: Option<Credential>,
}

/// In ADA. Each is null where there is none.
#[derive(Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct StakeHeldView {
    pub(super) rewards: Option<String>,
    pub(super) stake_deposit: Option<String>,
    pub(super) drep_deposit: Option<String>,
}

impl StakeHeld {
    pub fn of(holdings: &Holdings, drep: Option<Credential>) -> Self {
        let registered = holdings.stakes.iter().filter(|stake| stake.key.is_some() && stake.account.is_registered);
        Self { accounts: registered.map(|stake| stake.account.clone()).collect(), drep }
    }

    pub fn view(&self, parameters: &Parameters) -> StakeHeldView {
        let rewards: i128 = self.accounts.iter().map(|account| i128::from(account.rewards)).sum();
        let deposits = self.accounts.iter().map(|account| paid_deposit(account).unwrap_or(parameters.stake_deposit));
        StakeHeldView {
            rewards: (rewards > 0).then(|| format_ada(rewards)),
            stake_deposit: (!self.accounts.is_empty()).then(|| format_ada(deposits.map(i128::from).sum::<i128>())),
            drep_deposit: self.drep.and(parameters.drep_deposit).map(format_ada),
        }
    }

    fn keys(&self) -> impl Iterator<Item = (Credential, &StakeAccount)> {
        self.accounts.iter().filter_map(|account| Some((account.address.stake()?, account)))
    }

    /// Withdraws the rewards, and takes the deposits back.
    fn closing(&self) -> Draft {
        let deregistrations = self
            .keys()
            .map(|(credential, account)| NewCertificate::Deregister { credential, refund: paid_deposit(account) });
        let retirement = self.drep.map(|credential| NewCertificate::RetireDRep { credential, refund: None });
        let earning = self.keys().filter(|(_, account)| account.rewards > 0);
        Draft {
            certificates: deregistrations.chain(retirement).collect(),
            withdrawals: earning.map(|(credential, account)| (credential, Some(account.rewards))).collect(),
            ..Draft::default()
        }
    }

    /// The ledger pays rewards out only to a key whose votes an earlier transaction has delegated.
    fn abstentions(&self) -> Vec<NewCertificate> {
        let lacking = self.keys().filter(|(_, account)| account.rewards > 0 && account.drep.is_none());
        let abstaining =
            |credential| NewCertificate::Stake { credential, registers: false, pool: None, drep: Some(DRep::Abstain) };
        lacking.map(|(credential, _)| abstaining(credential)).collect()
    }
}

/// Not every backend can tell.
fn paid_deposit(account: &StakeAccount) -> Option<u64> {
    (account.deposit > 0).then_some(account.deposit)
}

pub struct Emptying {
    pub to: Address,
    pub note: String,
    /// As much of it as is to go along.
    pub stake: StakeHeld,
}

/// The transactions to be submitted in this order.
pub async fn build_emptying(context: &BuildContext, emptying: &Emptying) -> Result<Vec<Transaction>> {
    let (holdings, parameters) = (context.account.known_holdings().await?, context.account.parameters().await?);
    empty(context, &parameters, holdings.utxos().to_vec(), emptying).await
}

pub(super) async fn empty(
    builder: &impl Builder,
    parameters: &Parameters,
    mut utxos: Vec<Utxo>,
    Emptying { to, note, stake }: &Emptying,
) -> Result<Vec<Transaction>> {
    let mut opening = stake.closing();
    if utxos.is_empty() {
        return Err(if opening.certificates.is_empty() { NOTHING } else { NO_INPUT }.into());
    }
    let certificates = stake.abstentions();
    if !certificates.is_empty() {
        let select_from = Some(utxos.iter().map(NamedOutput::from).collect());
        let tx = builder.build(Draft { certificates, select_from, ..Draft::default() }).await?;
        utxos.retain(|utxo| !tx.spent().contains(&utxo.reference));
        if utxos.is_empty() && tx.produced().is_empty() {
            return Err(NO_INPUT.into());
        }
        opening.earlier.push(tx);
    }
    let finish = async |gathered: Draft, left: &[Utxo]| {
        let draft = also_spending(Draft { change_address: Some(to.clone()), ..gathered }, left)?;
        builder.build(with_note(draft, note)?).await
    };
    let sweep = Sweep { builder, parameters, wanted: Default::default(), tokens_to: to, opening };
    sweep.run(utxos, finish).await
}
