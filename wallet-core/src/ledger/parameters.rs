//! The protocol parameters that building and reviewing depend on.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::ScriptKind;

/// A price as an exact fraction. Services give decimals, which binary floating point cannot hold.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Price(u128);

impl Price {
    /// Twelve decimal places.
    pub const DENOMINATOR: u128 = 1_000_000_000_000;

    pub fn from_decimal(decimal: f64) -> Self {
        Self((decimal.clamp(0.0, 1e6) * Self::DENOMINATOR as f64).round() as u128)
    }

    pub fn to_decimal(self) -> f64 {
        self.0 as f64 / Self::DENOMINATOR as f64
    }

    pub fn numerator(self) -> u128 {
        self.0
    }
}

/// What running scripts takes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Budget {
    pub memory: u64,
    pub steps: u64,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Parameters {
    pub epoch: u64,
    /// Not every source gives it.
    pub protocol_version: Option<u64>,
    pub fee_per_byte: u64,
    pub fee_fixed: u64,
    pub max_transaction_bytes: u64,
    pub max_value_bytes: u64,
    pub lovelace_per_output_byte: u64,
    pub stake_deposit: u64,
    pub pool_deposit: u64,
    pub min_pool_cost: u64,
    pub drep_deposit: Option<u64>,
    pub proposal_deposit: Option<u64>,
    pub memory_price: Price,
    pub step_price: Price,
    pub reference_script_price: Option<Price>,
    pub max_budget: Budget,
    pub max_block_budget: Budget,
    pub max_block_bytes: u64,
    pub max_block_header_bytes: u64,
    pub collateral_percent: u64,
    pub max_collateral_inputs: u64,
    /// Whole, at whatever length the protocol version has. Empty where the source gives none.
    pub cost_models: BTreeMap<ScriptKind, Vec<i64>>,
}
