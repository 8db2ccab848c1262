//! From an approval to verified signatures. Every signer's witnesses are checked here.

use std::rc::Rc;

use async_trait::async_trait;

use super::error::SignError;
use super::signable::{Contents, Signable, Signatures, SigningKey, Terms};
use crate::account::Account;
use crate::keys::{Bip32Key, Role};
use crate::ledger::{Hash, KeyWitness, Utxo};
use crate::profile::{Profile, ProfileError, Secrets};

/// One yes to exactly these bytes. Only the state machine makes one, it cannot be copied or stored, and
/// [`Approval::sign`] uses it up.
#[derive(Debug)]
pub struct Approval {
    contents: Contents,
    terms: Rc<Terms>,
    earlier: Signatures,
}

/// What an approval brought. Only [`Approval::sign`] makes one.
#[derive(Debug, Clone)]
pub struct Verified {
    pub(super) digest: Hash<32>,
    /// With those from before.
    pub(super) signatures: Signatures,
    /// Every item has all its signatures, or its asker takes it without.
    pub(super) is_enough: bool,
}

/// Whatever holds an account's private keys: the vault, a device, a cosigner.
#[async_trait(?Send)]
pub trait Signer {
    /// Gives one list for each item, from the keys that the approval names. It may take minutes, and may leave keys out.
    async fn sign(&self, approval: &Approval) -> Result<Vec<Vec<KeyWitness>>, Refusal>;

    /// Only for one that makes each signature in this process, or has verified it. Verifying costs more than signing.
    fn vouches_for_its_signatures(&self) -> bool {
        false
    }
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    /// The user said no to the signer itself, which ends the request.
    #[error("The request was declined.")]
    Declined,
    /// The request stays open, and the user can say yes again.
    #[error(transparent)]
    Failed(#[from] SignError),
}

/// The account's private key is hidden in the type, so it signs only what has been approved.
pub fn vault_signer(profile: &Profile, secrets: &Secrets, account: &str) -> Result<impl Signer + use<>, ProfileError> {
    let (wallet, account) = profile.account(account)?;
    secrets.account_key(&wallet.id, account.index)
}

/// An account's key.
#[async_trait(?Send)]
impl Signer for Bip32Key {
    async fn sign(&self, approval: &Approval) -> Result<Vec<Vec<KeyWitness>>, Refusal> {
        let sign_item = |(bytes, keys): (Vec<u8>, Vec<SigningKey>)| {
            keys.iter().map(|key| self.account_signer(key.id).sign(&bytes)).collect()
        };
        Ok(approval.signable().bytes_to_sign().into_iter().zip(approval.keys()).map(sign_item).collect())
    }
}

impl Approval {
    pub(super) fn new(contents: Contents, terms: Rc<Terms>, earlier: Signatures) -> Self {
        Self { contents, terms, earlier }
    }

    pub fn signable(&self) -> &Signable {
        &self.contents.signable
    }

    /// For each item, the keys that were shown and have not signed yet.
    pub fn keys(&self) -> Vec<Vec<SigningKey>> {
        let unsigned = |(index, keys): (usize, &Vec<SigningKey>)| {
            keys.iter().filter(|key| !self.earlier.has(index, key)).copied().collect()
        };
        self.terms.keys.iter().enumerate().map(unsigned).collect()
    }

    /// As they were shown.
    pub fn inputs(&self) -> &[Utxo] {
        &self.contents.inputs
    }

    /// The account learns what was signed, since the next request may spend its outputs.
    pub async fn sign(self, account: &Account, signer: &dyn Signer) -> Result<Verified, Refusal> {
        // The parent chain may have changed while the user read the review.
        self.signable().check_stays_in_head(account).await?;
        let verified = self.verify(signer.sign(&self).await?, signer.vouches_for_its_signatures())?;

        let transactions = self.signable().transactions();
        if !transactions.is_empty() {
            account.remember_signed(transactions.iter().map(|each| each.tx.clone())).await;
        }
        for (each, keys) in transactions.iter().zip(self.keys()) {
            if keys.iter().any(|key| Role::PAYMENT.contains(&key.id.role)) {
                account.remember_payees(&each.tx).await;
            }
        }
        Ok(verified)
    }

    /// Each witness must be by a key that was shown, over the bytes that were shown. One that is not spoils them all.
    pub(super) fn verify(&self, witnesses: Vec<Vec<KeyWitness>>, is_vouched_for: bool) -> Result<Verified, SignError> {
        let wrong = |what: &str| SignError::NoProof(format!("The signer gave {what}, so nothing was signed."));
        let (wanted, items) = (self.keys(), self.signable().bytes_to_sign());
        if witnesses.len() != items.len() || wanted.len() != items.len() {
            return Err(wrong("signatures for another request"));
        }
        let (mut signatures, mut is_enough) = (Vec::new(), true);
        for (index, ((given, mut missing), bytes)) in witnesses.into_iter().zip(wanted).zip(items).enumerate() {
            let wanted_count = missing.len();
            for witness in &given {
                let position = missing.iter().position(|key| key.hash == witness.key_hash());
                missing.remove(position.ok_or_else(|| wrong("a signature by a key that was not asked for"))?);
                if !is_vouched_for && !witness.signs(&bytes) {
                    return Err(wrong("a signature that does not fit"));
                }
            }
            let takes_part = self.signable().transactions().get(index).is_some_and(|each| each.partial_sign);
            is_enough &= missing.is_empty() || takes_part && missing.len() < wanted_count;
            signatures.push([self.earlier.of_item(index), &given].concat());
        }
        Ok(Verified { digest: self.terms.digest, signatures: Signatures(signatures), is_enough })
    }
}
