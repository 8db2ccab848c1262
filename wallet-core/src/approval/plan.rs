//! Works out which of our keys sign, or why the request cannot be met.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::error::SignError;
use super::signable::{Signable, SigningKey, Terms, TxToSign};
use crate::account::{Account, Effort, Resolved, Urgency};
use crate::chain::ChainError;
use crate::keys::{KeyId, Role};
use crate::ledger::{Credential, Hash, KeyHash, Transaction, Utxo};
use crate::review::{Evidence, ToReview};
use crate::signing::{MessageSigner, Requirements};

type Result<T> = std::result::Result<T, SignError>;

/// It is made from public keys, before the user is asked.
#[derive(Debug)]
pub struct Plan {
    digest: Hash<32>,
    /// One list for each item.
    keys: Vec<Vec<SigningKey>>,
    /// For each transaction, the outputs on which its list rests.
    inputs: Vec<Resolved>,
    /// The backend could not be read, so the plan rests on what the account last knew.
    is_offline: bool,
}

/// What follows a plan, which decides how much it must read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PlanFor {
    Review,
    /// The account was synced a moment ago, to build the transactions.
    ReviewOfOwn,
    /// No one is shown any figure.
    Signature,
}

impl Plan {
    pub fn terms(&self) -> Terms {
        Terms::new(self.digest, self.keys.clone(), &self.inputs())
    }

    /// Of all the transactions, each once.
    pub fn inputs(&self) -> Rc<[Utxo]> {
        let inputs: BTreeMap<_, _> = self.inputs.iter().flat_map(|resolved| &resolved.outputs).collect();
        inputs.into_iter().map(|(reference, output)| Utxo { reference: *reference, output: output.clone() }).collect()
    }
}

impl Signable {
    /// For a review on the very inputs from which the plan was made.
    pub async fn gather_evidence(&self, account: &Account, plan: &Plan) -> std::result::Result<Evidence, ChainError> {
        let keys: Vec<Vec<KeyId>> = plan.keys.iter().map(|keys| keys.iter().map(|key| key.id).collect()).collect();
        let members = self.transactions().iter().zip(&plan.inputs).zip(&keys);
        let batch = members.map(|((each, inputs), keys)| ToReview { tx: &each.tx, inputs: inputs.clone(), keys });
        Evidence::gather(account, batch.collect(), plan.is_offline).await
    }

    pub async fn plan(&self, account: &Account, purpose: PlanFor) -> Result<Plan> {
        if let Self::Message { signer, .. } = self {
            let keys = vec![vec![message_key(account, signer).await?]];
            return Ok(Plan { digest: self.digest(), keys, inputs: Vec::new(), is_offline: false });
        }
        let transactions: Vec<&Transaction> = self.transactions().iter().map(|each| &each.tx).collect();
        self.check_stays_in_head(account).await?;
        let mut is_offline = purpose == PlanFor::Review && account.best_holdings(Urgency::Urgent).await?.1.is_some();
        if purpose == PlanFor::Review && !is_offline && transactions.iter().any(|tx| !tx.body().certificates.is_empty())
        {
            is_offline = account.refresh_stake(Urgency::Urgent).await.is_err();
        }
        let effort = if purpose == PlanFor::Signature { Effort::Find } else { Effort::Verify };
        let inputs = account.resolve_spent(&transactions, effort).await?;
        let mut plan = Plan { digest: self.digest(), inputs, keys: Vec::new(), is_offline };
        let mut keys_are_current = purpose != PlanFor::Signature;
        for (index, (to_sign, inputs)) in self.transactions().iter().zip(&mut plan.inputs).enumerate() {
            let earlier = transactions.split_at(index).0;
            let keys = transaction_keys(account, to_sign, earlier, inputs, &mut keys_are_current).await;
            plan.keys.push(keys.map_err(|error| match self {
                Self::Batch(_) => SignError::InBatch(index, error.into()),
                _ => error,
            })?);
        }
        Ok(plan)
    }

    pub(super) async fn check_stays_in_head(&self, account: &Account) -> Result<()> {
        if self.transactions().is_empty() {
            return Ok(());
        }
        let transactions: Vec<&Transaction> = self.transactions().iter().map(|each| &each.tx).collect();
        if let Some(head) = account.backend().head()
            && head.state().await?.status.has_closed()
        {
            return Err(SignError::NoProof("The Hydra head is closed, so it takes no more transactions.".into()));
        }
        match account.input_unspent_on_parent(&transactions).await? {
            Some(input) => Err(SignError::NoProof(format!(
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
) -> Result<Vec<SigningKey>> {
    let requirements = |inputs: &Resolved| {
        Requirements::of(tx, &inputs.outputs)
            .map_err(|cause| SignError::Invalid(format!("Invalid transaction: {cause}.")))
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
    let ours: BTreeMap<KeyId, KeyHash> =
        wanted.into_iter().filter_map(|hash| Some((account.keyring().find(&hash)?, hash))).collect();
    signed.extend(ours.values());

    match (!partial_sign).then(|| required.first_unmet(tx, &signed)).flatten() {
        Some(unmet) => Err(SignError::NoProof(format!("The transaction cannot be fully signed: {unmet}."))),
        None => Ok(ours.into_iter().map(|(id, hash)| SigningKey { id, hash }).collect()),
    }
}

async fn message_key(account: &Account, signer: &MessageSigner) -> Result<SigningKey> {
    let not_ours = || SignError::NoProof(format!("This wallet has no key for {signer}."));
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
        return Err(SignError::ScriptAddress(signer.to_string()));
    };
    if account.keyring().find(&hash).is_none() {
        account.discover_keys().await?;
    }
    account.keyring().find_as(&hash, roles).map(|id| SigningKey { id, hash }).ok_or_else(not_ours)
}
