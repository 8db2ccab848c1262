//! An account's public keys, and the addresses that they make.

use std::collections::BTreeMap;

use super::watched::WatchedAddress;
use crate::chain::AddressParts;
use crate::keys::{AccountPublicKey, KeyError, KeyId, PublicChain, PublicKey, Role};
use crate::ledger::{Address, Credential, KeyHash, ScriptHash};

#[derive(Debug, Clone, Copy)]
pub enum KeyOrScript {
    Key(PublicKey),
    Script(ScriptHash),
}

/// Keys that were given one by one, with no more to derive.
#[derive(Debug, Clone, Copy)]
pub struct FixedKeys {
    pub payment: PublicKey,
    pub stake: Option<KeyOrScript>,
    pub drep: Option<KeyOrScript>,
}

#[derive(Debug, Clone)]
pub struct Keyring {
    network_id: u8,
    account_key: Option<AccountPublicKey>,
    chains: BTreeMap<Role, PublicChain>,
    /// A watched address gives only the hashes.
    keys: BTreeMap<KeyId, (Option<PublicKey>, KeyHash)>,
    ids: BTreeMap<KeyHash, KeyId>,
    payment: Credential,
    stake: Option<Credential>,
    drep: Option<Credential>,
    /// Whether the addresses that the wallet hands out have a stake part.
    uses_base_addresses: bool,
}

impl Keyring {
    /// Starts with the first payment, stake and DRep key.
    pub fn derived(network_id: u8, account_key: AccountPublicKey) -> Result<Self, KeyError> {
        let [payment, stake, drep] = [Role::External, Role::Stake, Role::DRep].map(|role| account_key.chain(role));
        let (payment, stake) = (payment?, stake?);
        let first_keys = FixedKeys {
            payment: payment.key(0),
            stake: Some(KeyOrScript::Key(stake.key(0))),
            drep: Some(KeyOrScript::Key(drep?.key(0))),
        };
        let chains =
            [(Role::External, payment), (Role::Change, account_key.chain(Role::Change)?), (Role::Stake, stake)];
        Ok(Self {
            account_key: Some(account_key),
            chains: chains.into_iter().collect(),
            ..Self::fixed(network_id, first_keys)
        })
    }

    pub fn fixed(network_id: u8, keys: FixedKeys) -> Self {
        let credential_of = |part| match part {
            KeyOrScript::Key(key) => Credential::Key(key.hash()),
            KeyOrScript::Script(hash) => Credential::Script(hash),
        };
        let mut keyring = Self {
            drep: keys.drep.map(credential_of),
            ..Self::keyless(network_id, keys.payment.hash(), keys.stake.map(credential_of))
        };
        let payment = Some(KeyOrScript::Key(keys.payment));
        for (role, part) in [(Role::External, payment), (Role::Stake, keys.stake), (Role::DRep, keys.drep)] {
            if let Some(KeyOrScript::Key(key)) = part {
                keyring.add(KeyId { role, index: 0 }, key);
            }
        }
        keyring
    }

    pub fn watching(network_id: u8, WatchedAddress { payment, stake, .. }: WatchedAddress) -> Self {
        let mut keyring = Self::keyless(network_id, payment, stake);
        let id = KeyId { role: Role::External, index: 0 };
        keyring.keys.insert(id, (None, payment));
        keyring.ids.insert(payment, id);
        keyring
    }

    fn keyless(network_id: u8, payment: KeyHash, stake: Option<Credential>) -> Self {
        Self {
            network_id,
            account_key: None,
            chains: BTreeMap::new(),
            keys: BTreeMap::new(),
            ids: BTreeMap::new(),
            payment: Credential::Key(payment),
            stake,
            drep: None,
            uses_base_addresses: true,
        }
    }

    pub fn with_enterprise_addresses(self) -> Self {
        Self { uses_base_addresses: false, ..self }
    }

    pub fn network_id(&self) -> u8 {
        self.network_id
    }

    pub fn account_key(&self) -> Option<AccountPublicKey> {
        self.account_key
    }

    /// Where the wallet receives, and takes its change.
    pub fn main_address(&self) -> Address {
        self.address_of(self.payment)
    }

    pub fn address_of(&self, payment: Credential) -> Address {
        Address::new(self.network_id, payment, self.stake.filter(|_| self.uses_base_addresses))
    }

    /// The base and the enterprise address of the first key, which is all that a plain fetcher is asked about.
    pub(super) fn first_addresses(&self) -> Vec<Address> {
        let stake_parts = self.stake.map(Some).into_iter().chain([None]);
        stake_parts.map(|stake| Address::new(self.network_id, self.payment, stake)).collect()
    }

    pub fn main_stake(&self) -> Option<Credential> {
        self.stake
    }

    pub(super) fn address_parts(&self) -> AddressParts {
        AddressParts { network_id: self.network_id, stake: self.stake }
    }

    pub(super) fn reward_address(&self, index: u32) -> Option<Address> {
        Some(Address::reward(self.network_id, self.stake_credential(index)?))
    }

    /// The index of one of our stake credentials.
    pub(super) fn stake_index(&self, credential: Credential) -> Option<u32> {
        let id = || self.find(&credential.key()?).filter(|id| id.role == Role::Stake).map(|id| id.index);
        if Some(credential) == self.stake { Some(0) } else { id() }
    }

    /// The key whose money an output at this address is.
    pub(super) fn holder_of(&self, address: &Address) -> Option<KeyId> {
        self.spender_of(address).filter(|_| address.network_id() == Some(self.network_id))
    }

    pub fn main_drep(&self) -> Option<Credential> {
        self.drep
    }

    pub fn stake_credential(&self, index: u32) -> Option<Credential> {
        if index == 0 { self.stake } else { self.hash(KeyId { role: Role::Stake, index }).map(Credential::Key) }
    }

    pub fn public_key(&self, id: KeyId) -> Option<PublicKey> {
        self.keys.get(&id).and_then(|(key, _)| *key)
    }

    pub fn hash(&self, id: KeyId) -> Option<KeyHash> {
        self.keys.get(&id).map(|(_, hash)| *hash)
    }

    pub fn find(&self, hash: &KeyHash) -> Option<KeyId> {
        self.ids.get(hash).copied()
    }

    /// One key may be given for several roles, so each of those is looked at too.
    pub fn find_as(&self, hash: &KeyHash, roles: &[Role]) -> Option<KeyId> {
        let first_keys = roles.iter().map(|role| KeyId { role: *role, index: 0 });
        self.find(hash)
            .into_iter()
            .chain(first_keys)
            .find(|id| roles.contains(&id.role) && self.hash(*id) == Some(*hash))
    }

    /// The key that spends from this address, if it is one of our payment keys. Its stake part proves nothing.
    pub fn spender_of(&self, address: &Address) -> Option<KeyId> {
        self.find(&address.payment()?.key()?).filter(|id| Role::PAYMENT.contains(&id.role))
    }

    pub fn owns_stake(&self, credential: Credential) -> bool {
        self.stake_index(credential).is_some()
    }

    pub fn can_grow(&self) -> bool {
        !self.chains.is_empty()
    }

    /// Derives a role's keys below `count`, and gives how many of them there are.
    pub(super) fn grow(&mut self, role: Role, count: u32) -> u32 {
        for index in 0..count {
            let id = KeyId { role, index };
            if !self.keys.contains_key(&id) {
                let Some(key) = self.chains.get(&role).map(|chain| chain.key(index)) else { return index };
                self.add(id, key);
            }
        }
        count
    }

    fn add(&mut self, id: KeyId, key: PublicKey) {
        let hash = key.hash();
        self.keys.insert(id, (Some(key), hash));
        self.ids.entry(hash).or_insert(id);
    }
}
