//! An address that is watched, with none of its keys.

use serde::{Deserialize, Serialize};

use crate::entry::trim_pasted;
use crate::ledger::{Address, Credential, KeyHash};

/// It is followed by its payment key, as an account's addresses are.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Address", try_from = "Address")]
pub struct WatchedAddress {
    network_id: u8,
    pub(super) payment: KeyHash,
    pub(super) stake: Option<Credential>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum WatchError {
    #[error("This is not an address. One starts with addr. Check that you copied all of it.")]
    NotAnAddress,
    #[error(
        "Loupe cannot watch a stake address. Watch one of that wallet's addresses, or all of it by its account's public key."
    )]
    StakeAddress,
    #[error("Loupe cannot watch the address of a contract, or one of a retired kind.")]
    UnsupportedKind,
    #[error("This is an address of {0}. Switch to that network first.")]
    OtherNetwork(&'static str),
}

impl WatchedAddress {
    /// Takes it as it was pasted. Hex is refused, since it has no checksum to catch a slip.
    pub fn parse(typed: &str, network_id: u8) -> Result<Self, WatchError> {
        let text: String = trim_pasted(typed).split_whitespace().collect();
        let is_hex = text.bytes().all(|byte| byte.is_ascii_hexdigit());
        let watched = Self::try_from(Address::parse(&text).ok().filter(|_| !is_hex).ok_or(WatchError::NotAnAddress)?)?;
        match watched.network_id {
            own if own == network_id => Ok(watched),
            1 => Err(WatchError::OtherNetwork("mainnet")),
            _ => Err(WatchError::OtherNetwork("a test network")),
        }
    }
}

impl TryFrom<Address> for WatchedAddress {
    type Error = WatchError;

    fn try_from(address: Address) -> Result<Self, WatchError> {
        if address.is_reward() {
            return Err(WatchError::StakeAddress);
        }
        let payment = address.payment().and_then(Credential::key).filter(|_| !address.is_pointer());
        let (payment, network_id) = payment.zip(address.network_id()).ok_or(WatchError::UnsupportedKind)?;
        Ok(Self { network_id, payment, stake: address.stake() })
    }
}

impl From<WatchedAddress> for Address {
    fn from(WatchedAddress { network_id, payment, stake }: WatchedAddress) -> Self {
        Self::new(network_id, Credential::Key(payment), stake)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::account::Keyring;
    use crate::keys::{KeyId, Role};
    use crate::ledger::Hash;

    fn key(seed: u8) -> Credential {
        Credential::Key(Hash::new([seed; 28]))
    }

    #[test]
    fn only_an_address_with_a_payment_key_on_this_network_is_taken() {
        let base = Address::new(0, key(1), Some(key(2)));
        for address in [base.clone(), Address::new(0, key(1), None)] {
            assert_eq!(WatchedAddress::parse(&format!(" {address}\n"), 0).map(Address::from), Ok(address));
        }
        for (text, error) in [
            (String::new(), WatchError::NotAnAddress),
            (base.to_hex(), WatchError::NotAnAddress),
            (format!("{base}q"), WatchError::NotAnAddress),
            (Address::reward(0, key(2)).to_string(), WatchError::StakeAddress),
            (Address::new(0, Credential::Script(Hash::new([1; 28])), None).to_string(), WatchError::UnsupportedKind),
            (Address::new(1, key(1), None).to_string(), WatchError::OtherNetwork("mainnet")),
        ] {
            assert_eq!(WatchedAddress::parse(&text, 0), Err(error));
        }
    }

    #[test]
    fn its_keyring_has_no_key_to_give_and_claims_no_other_payment_key() {
        let address = Address::new(0, key(1), Some(key(2)));
        let keyring = Keyring::watching(0, address.clone().try_into().unwrap());
        assert_eq!(keyring.main_address(), address);
        assert!(keyring.spender_of(&address).is_some());
        assert!(keyring.spender_of(&Address::new(0, key(3), Some(key(2)))).is_none());
        assert!(keyring.public_key(KeyId { role: Role::External, index: 0 }).is_none());
        assert!(!keyring.can_grow() && keyring.account_key().is_none());
    }
}
