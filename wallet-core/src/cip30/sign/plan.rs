//! Works out which of our keys sign, or why the request cannot be met.

use std::collections::BTreeSet;

use super::{Result, SignRequest, TxToSign};
use crate::account::{Account, Effort, Resolved, Urgency};
use crate::cip30::{Cip30Error, Fault};
use crate::keys::{KeyId, Role};
use crate::ledger::{Credential, KeyHash, Transaction};
use crate::signing::{MessageSigner, Requirements};

#[derive(Debug, Default)]
pub struct Plan {
    /// One list for each transaction, or one for the message.
    pub keys: Vec<Vec<KeyId>>,
    /// For each transaction, the outputs on which its list rests.
    pub inputs: Vec<Resolved>,
    /// The backend could not be read, so the plan rests on what the account last knew.
    pub is_offline: bool,
}

/// What follows a plan, which decides how much it must read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sequel {
    Review,
    /// The account was synced a moment ago, to build the transactions.
    ReviewOfOwn,
    /// No one is shown any figure.
    Signature,
}

impl SignRequest {
    pub async fn plan(&self, account: &Account, sequel: Sequel) -> Result<Plan> {
        if let Self::Message { signer, .. } = self {
            return Ok(Plan { keys: vec![vec![message_key(account, signer).await?]], ..Plan::default() });
        }
        let transactions: Vec<&Transaction> = self.transactions().iter().map(|each| &each.tx).collect();
        self.check_stays_in_head(account).await?;
        let mut is_offline = sequel == Sequel::Review && account.best_holdings(Urgency::Urgent).await?.1.is_some();
        if sequel == Sequel::Review && !is_offline && transactions.iter().any(|tx| !tx.body().certificates.is_empty()) {
            is_offline = account.refresh_stake(Urgency::Urgent).await.is_err();
        }
        let effort = if sequel == Sequel::Signature { Effort::Find } else { Effort::Verify };
        let mut plan =
            Plan { inputs: account.resolve_spent(&transactions, effort).await?, keys: Vec::new(), is_offline };
        let mut keys_are_current = sequel != Sequel::Signature;
        for (index, (to_sign, inputs)) in self.transactions().iter().zip(&mut plan.inputs).enumerate() {
            let earlier = transactions.split_at(index).0;
            let keys = transaction_keys(account, to_sign, earlier, inputs, &mut keys_are_current).await;
            plan.keys.push(
                keys.map_err(|error| if matches!(self, Self::Batch(_)) { error.at_index(index) } else { error })?,
            );
        }
        Ok(plan)
    }

    pub(super) async fn check_stays_in_head(&self, account: &Account) -> Result<()> {
        let transactions: Vec<&Transaction> = self.transactions().iter().map(|each| &each.tx).collect();
        if let Some(head) = account.backend().head()
            && head.state().await?.status.has_closed()
        {
            return Err(Fault::ProofGeneration.because("The Hydra head is closed, so it takes no more transactions."));
        }
        match account.input_unspent_on_parent(&transactions).await? {
            Some(input) => Err(Fault::ProofGeneration.because(format!(
                "The input {input} is still unspent on the head's parent chain, where a signature would spend it too."
            ))),
            None => Ok(()),
        }
    }
}

async fn transaction_keys(
    account: &Account,
    TxToSign { tx, partial_sign }: &TxToSign,
    earlier: &[&Transaction],
    inputs: &mut Resolved,
    keys_are_current: &mut bool,
) -> Result<Vec<KeyId>> {
    let requirements = |inputs: &Resolved| {
        Requirements::of(tx, &inputs.outputs).map_err(|cause| Cip30Error::invalid("transaction", cause))
    };
    let mut required = requirements(inputs)?;
    if required.scripts.values().any(Option::is_none) {
        account.resolve(&tx.body().reference_inputs, earlier, inputs).await?;
        required = requirements(inputs)?;
    }

    let mut wanted: BTreeSet<KeyHash> = required.useful_keys().into_keys().collect();
    // A placeholder or a forgery must not pass for a signature.
    let present = tx
        .witnesses()
        .keys
        .iter()
        .filter(|witness| wanted.contains(&witness.key_hash()) && witness.signs(tx.id().as_ref()));
    let mut signed: BTreeSet<KeyHash> = present.map(|witness| witness.key_hash()).collect();
    wanted.retain(|hash| !signed.contains(hash));

    if !*keys_are_current && wanted.iter().any(|hash| account.keyring().find(hash).is_none()) {
        account.discover_keys().await?;
        *keys_are_current = true;
    }
    let ours: Vec<(KeyId, KeyHash)> =
        wanted.into_iter().filter_map(|hash| Some((account.keyring().find(&hash)?, hash))).collect();
    signed.extend(ours.iter().map(|(_, hash)| *hash));

    match (!partial_sign).then(|| required.first_unmet(tx, &signed)).flatten() {
        Some(unmet) => Err(Fault::ProofGeneration.because(format!("The transaction cannot be fully signed: {unmet}."))),
        None => Ok(ours.into_iter().map(|(id, _)| id).collect::<BTreeSet<_>>().into_iter().collect()),
    }
}

async fn message_key(account: &Account, signer: &MessageSigner) -> Result<KeyId> {
    let not_ours = || Fault::ProofGeneration.because(format!("This wallet has no key for {signer}."));
    let (credential, roles): (_, &[Role]) = match signer {
        MessageSigner::DRep(credential) => (Some(*credential), &[Role::DRep]),
        MessageSigner::Address(address) if address.is_reward() => (address.stake(), &[Role::Stake]),
        // CIP-95 lets an enterprise address stand for the DRep key.
        MessageSigner::Address(address) if address.is_enterprise() => {
            (address.payment(), &[Role::External, Role::Change, Role::DRep])
        }
        MessageSigner::Address(address) => (address.payment(), &Role::PAYMENT),
    };
    let Credential::Key(hash) = credential.ok_or_else(not_ours)? else {
        return Err(Fault::AddressNotPk.because(format!("{signer} belongs to a script, which has no key.")));
    };
    if account.keyring().find(&hash).is_none() {
        account.discover_keys().await?;
    }
    account.keyring().find_as(&hash, roles).ok_or_else(not_ours)
}
