//! What the ledger charges, and the hash that binds a transaction to its redeemers and datums.

use std::collections::BTreeSet;

use super::cbor::Writer;
use super::{Budget, Hash, Output, Parameters, Price, ScriptKind, hash_256};

/// What an output is taken to occupy besides its own bytes.
const OUTPUT_OVERHEAD_BYTES: u64 = 160;
/// Each further tier of reference scripts costs a fifth more for each byte.
const TIER_BYTES: u64 = 25_600;
const TIERS: u32 = 8;
pub const MAX_REFERENCE_SCRIPT_BYTES: u64 = TIER_BYTES * TIERS as u64;

impl Parameters {
    pub fn minimum_lovelace(&self, output: &Output) -> i128 {
        (OUTPUT_OVERHEAD_BYTES as i128 + output.as_bytes().len() as i128) * i128::from(self.lovelace_per_output_byte)
    }

    /// `script_bytes` counts the reference scripts on spent and on referenced outputs.
    pub fn minimum_fee(&self, size: usize, budget: Budget, script_bytes: u64) -> u64 {
        let priced = |units: u64, price: Price| price.numerator().saturating_mul(units.into());
        let execution = priced(budget.memory, self.memory_price).saturating_add(priced(budget.steps, self.step_price));
        let tier = |number: u32| {
            let bytes = script_bytes.saturating_sub(TIER_BYTES * u64::from(number)).min(TIER_BYTES);
            priced(
                bytes * 6_u64.pow(number) * 5_u64.pow(TIERS - number),
                self.reference_script_price.unwrap_or_default(),
            )
        };
        let scripts = (0..TIERS).map(tier).sum::<u128>() / (Price::DENOMINATOR * 5_u128.pow(TIERS));
        let fee = u128::from(self.fee_per_byte) * size as u128
            + u128::from(self.fee_fixed)
            + execution.div_ceil(Price::DENOMINATOR)
            + scripts;
        fee.try_into().unwrap_or(u64::MAX)
    }

    pub fn minimum_collateral(&self, fee: u64) -> i128 {
        (u128::from(fee) * u128::from(self.collateral_percent)).div_ceil(100).try_into().unwrap_or(i128::MAX)
    }

    /// Takes the two fields of the witness set as they are encoded. `None` if a language has no cost model.
    pub fn script_data_hash(
        &self,
        redeemers: Option<&[u8]>,
        datums: Option<&[u8]>,
        languages: &BTreeSet<ScriptKind>,
    ) -> Option<Hash<32>> {
        let mut writer = Writer::default();
        writer.raw(redeemers.unwrap_or(&[0xa0])).raw(datums.unwrap_or_default()).map(languages.len());
        for language in [ScriptKind::PlutusV2, ScriptKind::PlutusV3, ScriptKind::PlutusV1] {
            if !languages.contains(&language) {
                continue;
            }
            let (model, mut costs) = (self.cost_models.get(&language)?, Writer::default());
            model.iter().for_each(|cost| _ = costs.int((*cost).into()));
            match language {
                // A slip in Alonzo's encoder, kept for ever: both are wrapped in byte strings, and so come last.
                ScriptKind::PlutusV1 => {
                    writer.bytes(&[0]).bytes(&[&[0x9f], costs.finish().as_slice(), &[0xff]].concat())
                }
                _ => writer.uint(language as u64 - 1).array(model.len()).raw(&costs.finish()),
            };
        }
        Some(hash_256(&writer.finish()))
    }
}

impl std::iter::Sum for Budget {
    fn sum<I: Iterator<Item = Self>>(budgets: I) -> Self {
        let add = |a: Self, b: Self| Self {
            memory: a.memory.saturating_add(b.memory),
            steps: a.steps.saturating_add(b.steps),
        };
        budgets.fold(Self::default(), add)
    }
}
