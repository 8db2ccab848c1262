//! What a transaction is to do, before anything is chosen or worked out.

use std::rc::Rc;

use super::{DelayedRedeemer, NewCertificate, NewProposal, NewVote, Result};
use crate::ledger::{
    Address, Credential, Datum, KeyHash, Output, OutputRef, Script, ScriptHash, Transaction, Tree, Utxo, Value, Voter,
};

/// An output that is named. It is looked up unless it is given whole.
#[derive(Debug, Clone)]
pub struct NamedOutput {
    pub reference: OutputRef,
    pub output: Option<Output>,
}

impl From<&Utxo> for NamedOutput {
    fn from(utxo: &Utxo) -> Self {
        Self { reference: utxo.reference, output: Some(utxo.output.clone()) }
    }
}

#[derive(Debug, Clone)]
pub struct Payment {
    pub address: Address,
    pub value: Value,
    /// Otherwise the output gets the minimum.
    pub names_lovelace: bool,
    pub datum: Option<Datum>,
    pub script: Option<Script>,
}

impl Payment {
    /// Of exactly this value.
    pub fn of(address: &Address, value: Value) -> Self {
        Self { address: address.clone(), value, names_lovelace: true, datum: None, script: None }
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Moment {
    Slot(u64),
    UnixMs(u64),
}

/// What a redeemer is for. Certificates and proposals go by their position.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ScriptPurpose {
    Input(OutputRef),
    Policy(ScriptHash),
    Certificate(usize),
    Withdrawal(Credential),
    Voter(Voter),
    Proposal(usize),
}

#[derive(Clone)]
pub enum RedeemerSource {
    /// Plutus data, as CBOR.
    Fixed(Vec<u8>),
    Delayed(Rc<dyn DelayedRedeemer>),
}

#[derive(Clone, Default)]
pub struct Draft {
    pub inputs: Vec<NamedOutput>,
    pub reference_inputs: Vec<NamedOutput>,
    pub payments: Vec<Payment>,
    pub mint: Value,
    pub certificates: Vec<NewCertificate>,
    /// With no amount, all the account's rewards.
    pub withdrawals: Vec<(Credential, Option<u64>)>,
    pub votes: Vec<NewVote>,
    pub proposals: Vec<NewProposal>,
    pub donation: u64,
    pub valid_from: Option<Moment>,
    pub valid_until: Option<Moment>,
    pub metadata: Vec<(Tree, Tree)>,

    pub required_signers: Vec<KeyHash>,
    /// Signatures to pay for beyond the required ones and the wallet's. By default, the fewest that native scripts need.
    pub further_signers: Option<usize>,
    /// Each is attached only if it is needed and not referenced.
    pub scripts: Vec<Script>,
    pub datums: Vec<Vec<u8>>,
    pub redeemers: Vec<(ScriptPurpose, RedeemerSource)>,

    /// What inputs are selected from, in place of the wallet's outputs.
    pub select_from: Option<Vec<NamedOutput>>,
    /// Transactions that are to be submitted before this one.
    pub earlier: Vec<Transaction>,
    /// The account has just been synced, so building does not do so again.
    pub is_synced: bool,
    pub spends_everything: bool,
    pub change_address: Option<Address>,
    pub collateral: Vec<NamedOutput>,
    pub collateral_change_address: Option<Address>,
    pub minimum_fee: u64,
    pub fee_padding: u64,
}

impl Draft {
    /// Several steps may concern one policy or voter, which has one redeemer.
    pub fn redeem(&mut self, script_purpose: ScriptPurpose, source: RedeemerSource) -> Result<()> {
        match (self.redeemers.iter().find(|(other, _)| *other == script_purpose), &source) {
            (None, _) => self.redeemers.push((script_purpose, source)),
            (Some((_, RedeemerSource::Fixed(first))), RedeemerSource::Fixed(second)) if first == second => {}
            _ => return Err("One use of a script was given two redeemers. Give the redeemer in one step only.".into()),
        }
        Ok(())
    }

    pub fn send_change_to(&mut self, address: Address, spends_everything: bool) -> Result<()> {
        self.spends_everything |= spends_everything;
        match self.change_address.replace(address.clone()) {
            Some(other) if other != address && self.spends_everything => {
                Err("Sending everything leaves no change for another address.".into())
            }
            _ => Ok(()),
        }
    }

    /// Maps under one label are merged, so that several tokens can be described.
    pub fn add_metadata(&mut self, label: u64, value: Tree) -> Result<()> {
        merge(&mut self.metadata, Tree::number(label), value)
            .ok_or_else(|| format!("Metadata label {label} was given two different values.").into())
    }

    /// CIP-20. Further messages add lines.
    pub fn add_message(&mut self, text: &str) -> Result<()> {
        let lines = text.lines().flat_map(Tree::pieces_of).collect();
        self.add_metadata(674, Tree::Map(vec![Tree::entry("msg", Tree::List(lines))]))
    }
}

fn merge(entries: &mut Vec<(Tree, Tree)>, key: Tree, value: Tree) -> Option<()> {
    match (entries.iter_mut().find(|(other, _)| *other == key), value) {
        (None, value) => entries.push((key, value)),
        (Some((_, Tree::Map(old))), Tree::Map(new)) => {
            new.into_iter().try_for_each(|(key, value)| merge(old, key, value))?
        }
        (Some((Tree::Text(name), Tree::List(old))), Tree::List(new)) if name == "msg" => old.extend(new),
        (Some((_, old)), new) => (*old == new).then_some(())?,
    }
    Some(())
}
