//! Transactions written field by field, honest or not.

use std::collections::BTreeMap;

use crate::ledger::cbor::Writer;
use crate::ledger::{
    Address, AssetId, Credential, Hash, KeyHash, Output, Purpose, Script, ScriptKind, Transaction, Utxo, Value,
};

pub const ADA: u64 = 1_000_000;
pub const FEE: u64 = 400_000;

/// Keys of a body.
pub mod field {
    pub const FEE: u64 = 2;
    pub const VALID_UNTIL: u64 = 3;
    pub const CERTIFICATES: u64 = 4;
    pub const WITHDRAWALS: u64 = 5;
    pub const METADATA_HASH: u64 = 7;
    pub const VALID_FROM: u64 = 8;
    pub const MINT: u64 = 9;
    pub const SCRIPT_DATA_HASH: u64 = 11;
    pub const COLLATERAL: u64 = 13;
    pub const REQUIRED_SIGNERS: u64 = 14;
    pub const NETWORK_ID: u64 = 15;
    pub const COLLATERAL_RETURN: u64 = 16;
    pub const REFERENCE_INPUTS: u64 = 18;
    pub const VOTES: u64 = 19;
    pub const PROPOSALS: u64 = 20;
    pub const DONATION: u64 = 22;
}

/// Keys of a witness set.
pub mod witness {
    pub const KEYS: u64 = 0;
    pub const DATUMS: u64 = 4;
    pub const REDEEMERS: u64 = 5;
}

/// One encoded item.
#[derive(Clone)]
pub struct Cbor(pub Vec<u8>);

macro_rules! list {
    ($($item:expr),* $(,)?) => { Cbor::list(vec![$(Cbor::from($item)),*]) };
}

impl Cbor {
    pub fn written(write: impl FnOnce(&mut Writer)) -> Self {
        let mut writer = Writer::default();
        write(&mut writer);
        Self(writer.finish())
    }

    pub fn null() -> Self {
        Self::written(|writer| _ = writer.null())
    }

    pub fn bytes(bytes: &[u8]) -> Self {
        Self::written(|writer| _ = writer.bytes(bytes))
    }

    pub fn list(items: Vec<Self>) -> Self {
        Self::written(|writer| _ = items.iter().fold(writer.array(items.len()), |writer, item| writer.raw(&item.0)))
    }

    pub fn map<K: Into<Self>, V: Into<Self>>(entries: impl IntoIterator<Item = (K, V)>) -> Self {
        let entries: Vec<_> = entries.into_iter().map(|(key, value)| [key.into().0, value.into().0].concat()).collect();
        Self::written(|writer| _ = writer.map(entries.len()).raw(&entries.concat()))
    }
}

macro_rules! encodes {
    ($($type:ty => |$item:ident, $writer:ident| $write:expr;)*) => {$(
        impl From<$type> for Cbor {
            fn from($item: $type) -> Self {
                Self::written(|$writer| _ = $write)
            }
        }
    )*};
}

encodes! {
    u64 => |number, writer| writer.uint(number);
    &str => |text, writer| writer.text(text);
    Hash<28> => |hash, writer| writer.bytes(hash.as_ref());
    Hash<32> => |hash, writer| writer.bytes(hash.as_ref());
    Credential => |credential, writer| credential.write(writer);
    &Address => |address, writer| writer.bytes(address.as_bytes());
    Output => |output, writer| writer.raw(output.as_bytes());
    &Utxo => |utxo, writer| utxo.reference.write(writer);
    &Script => |script, writer| script.write(writer);
}

/// It starts with its inputs and the usual fee.
#[derive(Clone)]
pub struct Draft {
    body: BTreeMap<u64, Cbor>,
    outputs: Vec<Cbor>,
    witnesses: BTreeMap<u64, Cbor>,
    is_valid: bool,
    auxiliary: Cbor,
}

pub fn spending(coins: &[&Utxo]) -> Draft {
    let inputs = Cbor::list(coins.iter().map(|coin| Cbor::from(*coin)).collect());
    Draft {
        body: BTreeMap::from([(0, inputs), (field::FEE, FEE.into())]),
        outputs: Vec::new(),
        witnesses: BTreeMap::new(),
        is_valid: true,
        auxiliary: Cbor::null(),
    }
}

impl Draft {
    pub fn pay(self, address: &Address, lovelace: u64) -> Self {
        self.add(output(address, lovelace, &[]))
    }

    pub fn add(mut self, output: Output) -> Self {
        self.outputs.push(output.into());
        self
    }

    pub fn with(mut self, field: u64, item: impl Into<Cbor>) -> Self {
        self.body.insert(field, item.into());
        self
    }

    pub fn minting(self, tokens: &[(AssetId, i128)]) -> Self {
        self.with(field::MINT, Cbor::written(|writer| value(0, tokens).write_assets(writer)))
    }

    pub fn witnessed(mut self, field: u64, item: Cbor) -> Self {
        self.witnesses.insert(field, item);
        self
    }

    /// They are all of one kind.
    pub fn with_scripts(self, scripts: &[&Script]) -> Self {
        self.witnessed(scripts[0].kind.witness_field(), Cbor::list(scripts.iter().map(|each| (*each).into()).collect()))
    }

    pub fn with_metadata(self, auxiliary: Cbor) -> Self {
        Self { auxiliary, ..self }
    }

    pub fn marked_invalid(self) -> Self {
        Self { is_valid: false, ..self }
    }

    pub fn witness_bytes(&self, field: u64) -> Option<&[u8]> {
        self.witnesses.get(&field).map(|item| item.0.as_slice())
    }

    pub fn finish(&self) -> Transaction {
        let body = self.clone().with(1, Cbor::list(self.outputs.clone())).body;
        let flag = Cbor::written(|writer| _ = writer.bool(self.is_valid));
        let whole = list![Cbor::map(body), Cbor::map(self.witnesses.clone()), flag, self.auxiliary.clone()];
        Transaction::from_bytes(whole.0).unwrap()
    }
}

pub fn value(lovelace: impl Into<i128>, tokens: &[(AssetId, i128)]) -> Value {
    let mut value = Value::from_lovelace(lovelace);
    tokens.iter().for_each(|(asset, quantity)| value.add_asset(*asset, *quantity));
    value
}

pub fn output(address: &Address, lovelace: u64, tokens: &[(AssetId, i128)]) -> Output {
    Output::new(address.clone(), value(lovelace, tokens), None, None)
}

pub fn hash(seed: u8) -> KeyHash {
    Hash::new([seed; 28])
}

pub fn token(policy: KeyHash, name: &str) -> AssetId {
    AssetId::new(policy, name.as_bytes()).unwrap()
}

pub fn native(rule: Cbor) -> Script {
    Script { kind: ScriptKind::Native, bytes: rule.0 }
}

/// No evaluator sees it, so any bytes will do for a program.
pub fn plutus(kind: ScriptKind, seed: u8) -> Script {
    Script { kind, bytes: vec![seed] }
}

pub fn address_of(script: &Script) -> Address {
    Address::new(0, Credential::Script(script.hash()), None)
}

pub fn redeemer(purpose: Purpose, index: u64, data: u64) -> Cbor {
    list![purpose as u64, index, data, list![1000, 1000]]
}

pub fn proposal(deposit: u64, returned_to: &Address, action: Cbor) -> Cbor {
    list![deposit, returned_to, action, list!["a", Hash::new([0; 32])]]
}

pub fn information() -> Cbor {
    list![6]
}

pub fn pool_registration(operator: KeyHash, reward_account: &Address, owners: Cbor) -> Cbor {
    let margin = Cbor::written(|writer| _ = writer.tag(30).array(2).uint(1).uint(100));
    list![3, operator, Hash::new([0; 32]), 5 * ADA, 340 * ADA, margin, reward_account, owners, list![], Cbor::null()]
}
