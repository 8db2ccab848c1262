//! Orders written field by field, and the transactions that place them.

use cryptoxide::hashing::sha3_256;

use crate::keys::Role;
use crate::ledger::{Address, AssetId, Credential, Datum, Hash, Output, Tree, Value, hex_array};
use crate::review::tests::draft::{ADA, Draft, FEE, hash, spending, token, value};
use crate::review::tests::wallet::Wallet;
use crate::review::{PlacedOrder, Review};

pub const MINSWAP_V1: &str = "a65ca58a4e9c755fa830173d2a5caed458ac0c73f97db7faae2e7e3b";
pub const MINSWAP_V2: &str = "c3e28c36c3447315ba5a56f33da6a6ddc1770a876a8d9f0cb3a97c4c";
pub const SUNDAE_V1: &str = "ba158766c1bae60e2117ee8987621441fac66a5e0fb9c7aca58cf20a";
pub const SUNDAE_V3: &str = "fa6a58bbe2d0ff05534431c8e2f0ef2cbdc1602a8456e4b13c8f3077";
pub const WINGRIDERS_V2: &str = "c134d839a64a5dfb9b155869ef3f34280751a622f69958baa8ffd29c";
pub const JPG_V2: &str = "9068a7a3f008803edac87af1619860f2cdcde40c26987325ace138ad";
pub const JPG_V3: &str = "c727443d77df6cff95dca383994f4c3024d03ff56b02ecc22b0f3f65";

/// A constructor's number, and its fields.
macro_rules! data {
    ($number:expr $(, $field:expr)* $(,)?) => {
        $crate::ledger::Tree::Constructor($number, vec![$($crate::review::tests::orders::datums::AsData::data(&$field)),*])
    };
}

pub trait AsData {
    fn data(&self) -> Tree;
}

macro_rules! as_data {
    ($($type:ty => |$item:ident| $tree:expr;)*) => {$(
        impl AsData for $type {
            fn data(&self) -> Tree {
                let $item = self;
                $tree
            }
        }
    )*};
}

as_data! {
    Tree => |tree| tree.clone();
    u64 => |number| Tree::number(*number);
    bool => |truth| Tree::Constructor((*truth).into(), Vec::new());
    &str => |text| Tree::Bytes(text.as_bytes().into());
    Hash<28> => |hash| Tree::Bytes(hash.to_vec());
    Hash<32> => |hash| Tree::Bytes(hash.to_vec());
    AssetId => |token| data!(0, token.policy, Tree::Bytes(token.name().into()));
    Credential => |credential| data!(credential.script().is_some().into(), credential.hash());
    Address => |address| {
        data!(0, address.payment().unwrap(), address.stake().map_or(data!(1), |stake| data!(0, data!(0, stake))))
    };
}

impl<T: AsData, const N: usize> AsData for [T; N] {
    fn data(&self) -> Tree {
        Tree::List(self.iter().map(T::data).collect())
    }
}

pub fn demo() -> AssetId {
    token(hash(0xd0), "DEMO")
}

pub fn ada(count: u64) -> Value {
    Value::from_lovelace(count * ADA)
}

pub fn demos(lovelace: u64, quantity: i128) -> Value {
    value(lovelace, &[(demo(), quantity)])
}

/// Under a stranger's stake key, which is no harm to an order.
pub fn script_address(script: &str) -> Address {
    Address::new(0, Credential::Script(Hash::new(hex_array(script).unwrap())), Some(Credential::Key(hash(0x77))))
}

pub fn order(script: &str, value: Value, datum: &Tree) -> Output {
    Output::new(script_address(script), value, Some(Datum::Inline(datum.to_plutus_data())), None)
}

/// The token of Minswap V2's pool of these two, where `None` is ADA.
pub fn pool_of(a: Option<AssetId>, b: AssetId) -> AssetId {
    let unit = |token: AssetId| [token.policy.as_ref(), token.name()].concat();
    let digests = [sha3_256(&a.map(unit).unwrap_or_default()), sha3_256(&unit(b))];
    AssetId::new(hash(0xf5), &sha3_256(&digests.concat())).unwrap()
}

/// The datum with the field at `path` replaced.
pub fn with(datum: &Tree, path: &[usize], field: impl AsData) -> Tree {
    let mut datum = datum.clone();
    let place = path.iter().fold(&mut datum, |tree, index| match tree {
        Tree::Constructor(_, fields) | Tree::List(fields) => &mut fields[*index],
        _ => panic!("no field {index}"),
    });
    *place = field.data();
    datum
}

impl Wallet {
    pub fn payment_key(&self) -> Hash<28> {
        self.key(Role::External, 0).hash()
    }

    pub fn minswap_v1(&self, step: Tree) -> Tree {
        data!(0, self.home, self.home, data!(1), step, 2 * ADA, 2 * ADA)
    }

    /// In the pool of ADA and DEMO.
    pub fn minswap_v2(&self, step: Tree) -> Tree {
        let (canceller, pool) = (data!(0, self.payment_key()), pool_of(None, demo()));
        data!(0, canceller, self.home, data!(0), self.home, data!(0), pool, step, ADA, data!(1))
    }

    pub fn sundae_v3(&self, step: Tree) -> Tree {
        data!(0, data!(1), data!(0, self.stake().hash()), ADA, data!(0, self.home, data!(0)), step, "")
    }

    /// In the pool of ADA and DEMO.
    pub fn wingriders_v2(&self, step: Tree) -> Tree {
        let home = &self.home;
        data!(0, 2 * ADA, *home, *home, "", data!(0), 1000, "", "", demo().policy, "DEMO", step, 1, 1)
    }

    /// Gives the wallet what the order holds, and spends just that on it.
    pub fn placing(&mut self, order: Output) -> Draft {
        let mut funds = order.value().clone();
        funds.lovelace += i128::from(FEE);
        let coin = self.put_on_chain(Output::new(self.home.clone(), funds, None, None));
        spending(&[&coin]).add(order)
    }
}

/// In a wallet that has plenty more.
pub fn review_of(order: Output) -> Review {
    let mut wallet = Wallet::new();
    wallet.fund_home(1_000_000 * ADA);
    let draft = wallet.placing(order);
    wallet.review(&draft)
}

#[track_caller]
pub fn placed(order: Output) -> PlacedOrder {
    review_of(order).orders.pop().expect("it is read as an order")
}
