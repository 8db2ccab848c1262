//! The keys of a transaction's fields, and the encodings that several of them share.

use std::collections::{BTreeMap, BTreeSet};

use super::Result;
use crate::ledger::cbor::{FRACTION_TAG, Writer};
use crate::ledger::{Anchor, OutputRef};

/// The fields of a body or a witness set, as CBOR by their keys.
pub(super) type Fields = BTreeMap<u64, Vec<u8>>;

pub(super) mod body_key {
    pub const INPUTS: u64 = 0;
    pub const OUTPUTS: u64 = 1;
    pub const FEE: u64 = 2;
    pub const TTL: u64 = 3;
    pub const CERTIFICATES: u64 = 4;
    pub const WITHDRAWALS: u64 = 5;
    pub const AUXILIARY_DATA_HASH: u64 = 7;
    pub const VALIDITY_START: u64 = 8;
    pub const MINT: u64 = 9;
    pub const SCRIPT_DATA_HASH: u64 = 11;
    pub const COLLATERAL: u64 = 13;
    pub const REQUIRED_SIGNERS: u64 = 14;
    pub const COLLATERAL_RETURN: u64 = 16;
    pub const TOTAL_COLLATERAL: u64 = 17;
    pub const REFERENCE_INPUTS: u64 = 18;
    pub const VOTES: u64 = 19;
    pub const PROPOSALS: u64 = 20;
    pub const DONATION: u64 = 22;
}

pub(super) mod witness_key {
    pub const DATUMS: u64 = 4;
    pub const REDEEMERS: u64 = 5;
}

#[derive(Debug, Clone, Copy)]
pub struct Fraction {
    pub numerator: u64,
    pub denominator: u64,
}

impl Fraction {
    pub fn write(self, writer: &mut Writer) -> &mut Writer {
        writer.tag(FRACTION_TAG).array(2).uint(self.numerator).uint(self.denominator)
    }
}

pub(super) fn write_anchor(writer: &mut Writer, anchor: Option<&Anchor>) {
    match anchor {
        Some(anchor) => writer.array(2).text(&anchor.url).bytes(anchor.content_hash.as_ref()),
        None => writer.null(),
    };
}

pub(super) fn write_references(writer: &mut Writer, references: &BTreeSet<OutputRef>) {
    writer.set(references.len());
    for reference in references {
        reference.write(writer);
    }
}

/// A node cannot even read a set or a map that holds something twice.
pub(super) fn require_distinct<T: Ord>(members: impl IntoIterator<Item = T>, what: &str) -> Result<()> {
    let mut seen = BTreeSet::new();
    if members.into_iter().all(|member| seen.insert(member)) {
        Ok(())
    } else {
        Err(format!("The same {what} is given twice.").into())
    }
}
