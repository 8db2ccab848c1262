//! One `check` for each fuzz target. A panic is a finding.

pub mod builder;
pub mod cbor;
pub mod evaluator;
mod host;
pub mod orders;
pub mod replies;
pub mod text;
pub mod transaction;

// The builder's own tests have the same judge, which finds these two modules at the root of either crate.
#[path = "../../wallet-core/src/builder/tests/ledger_rules.rs"]
mod ledger_rules;
use wallet_core::{ledger, signing};

#[cfg(test)]
mod tests {
    use wallet_core::ledger::decode_hex;

    /// Each line of found.txt has a target, an input in hex, and what that input once did.
    #[test]
    fn past_findings_stay_mended() {
        for line in include_str!("../found.txt").lines() {
            let mut fields = line.splitn(3, ' ');
            let (target, input) = (fields.next().unwrap(), decode_hex(fields.next().unwrap()).unwrap());
            println!("{target}: {}", fields.next().unwrap());
            match target {
                "builder" => crate::builder::check(&input),
                "cbor" => crate::cbor::check(&input),
                "orders" => crate::orders::check(&input),
                "replies" => crate::replies::check(&input),
                "text" => crate::text::check(&input),
                "transaction" => crate::transaction::check(&input),
                _ => panic!("There is no target {target}."),
            }
        }
    }
}
