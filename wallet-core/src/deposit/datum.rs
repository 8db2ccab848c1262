//! The datum that tells a head, and a recovery, which outputs a deposit stands for.

use crate::ledger::cbor::Item;
use crate::ledger::{Credential, DataNode, Datum, KeyHash, Output, OutputRef, Tree, Utxo, Value, encode_hex};

/// Each output's reference, and its Plutus form as bytes. A recovery must match those bytes exactly.
pub type Commits = Vec<(OutputRef, Vec<u8>)>;

pub struct Deposited {
    pub value: Value,
    pub deadline_ms: u64,
}

pub struct Lock {
    pub head_id: String,
    pub deadline_ms: Option<u64>,
    /// In the order of their references.
    pub commits: Commits,
}

impl Lock {
    /// A deposit's is `(head, deadline, commits)`, and a first commit's `(party, commits, head)`.
    pub fn read(output: &Output, is_first: bool) -> Option<Self> {
        let Datum::Inline(bytes) = output.datum()? else { return None };
        let [first, second, third] = fields(Item::parse(bytes).ok()?)?;
        let (head_id, deadline_ms, commits) =
            if is_first { (third, None, second) } else { (first, Some(second.uint().ok()?), third) };
        let read_commit = |commit| {
            let [reference, output] = fields(commit)?;
            let [transaction, index] = fields(reference)?;
            let reference = OutputRef { transaction: transaction.hash().ok()?, index: index.uint().ok()? };
            Some((reference, output.bytes().ok()?.into_owned()))
        };
        let mut commits: Commits = commits.array().ok()?.into_iter().map(read_commit).collect::<Option<_>>()?;
        commits.sort_by_key(|(reference, _)| reference.sort_key());
        Some(Self { head_id: encode_hex(head_id.bytes().ok()?), deadline_ms, commits })
    }

    /// `None` unless it has outputs, and a key spends each.
    pub fn payment_keys(&self) -> Option<Vec<KeyHash>> {
        let key_of = |(_, output): &(_, Vec<u8>)| {
            let [address, _, _, _] = fields(Item::parse(output).ok()?)?;
            let [payment, _] = fields(address)?;
            let [key] = fields(payment)?;
            key.hash().ok()
        };
        self.commits.iter().map(key_of).collect::<Option<Vec<_>>>().filter(|keys| !keys.is_empty())
    }
}

/// Those of a constructor numbered 0.
fn fields<const COUNT: usize>(item: Item<'_>) -> Option<[Item<'_>; COUNT]> {
    let DataNode::Constructor(0, fields) = DataNode::read(item).ok()? else { return None };
    fields.tuple().ok()
}

pub fn commits_of(utxos: &[Utxo]) -> Option<Commits> {
    let commit = |utxo: &Utxo| Some((utxo.reference, plutus_form(&utxo.output)?.to_plutus_data()));
    let mut commits: Commits = utxos.iter().map(commit).collect::<Option<_>>()?;
    commits.sort_by_key(|(reference, _)| reference.sort_key());
    Some(commits)
}

/// Plutus V2's `TxOut`.
fn plutus_form(output: &Output) -> Option<Tree> {
    let variant = |number, fields: &[Tree]| Tree::Constructor(number, fields.to_vec());
    let credential = |credential: Credential| {
        variant(credential.script().is_some().into(), &[Tree::Bytes(credential.hash().to_vec())])
    };
    let (address, nothing) = (output.address(), variant(1, &[]));
    let stake = address.stake().map_or(nothing.clone(), |stake| variant(0, &[variant(0, &[credential(stake)])]));
    let datum = match output.datum() {
        None => variant(0, &[]),
        Some(Datum::Hash(hash)) => variant(1, &[Tree::Bytes(hash.to_vec())]),
        Some(Datum::Inline(_)) => return None,
    };
    let payment = address.payment().filter(|_| !address.is_pointer())?;
    Some(variant(0, &[variant(0, &[credential(payment), stake]), plutus_value(output.value()), datum, nothing]))
}

/// Names are in the order of their bytes, not shorter ones first as in a transaction.
fn plutus_value(value: &Value) -> Tree {
    let policy = |id: &[u8], mut quantities: Vec<(Vec<u8>, i128)>| {
        quantities.sort_by_key(|(name, _)| name.clone());
        let by_name = quantities.into_iter();
        (
            Tree::Bytes(id.into()),
            Tree::Map(by_name.map(|(name, count)| (Tree::Bytes(name), Tree::number(count))).collect()),
        )
    };
    let mut policies = vec![policy(&[], vec![(Vec::new(), value.lovelace)])];
    for (id, assets) in value.by_policy() {
        policies
            .push(policy(id.as_ref(), assets.iter().map(|(asset, count)| (asset.name().to_vec(), *count)).collect()));
    }
    Tree::Map(policies)
}
