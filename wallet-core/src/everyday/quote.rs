//! What a payment would cost, shown while it is being typed.

use serde::Serialize;

use crate::builder::output_with_minimum;
use crate::ledger::{Output, Parameters, Transaction, format_ada};

/// In ADA.
#[derive(Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Quote {
    fee: String,
    transactions: usize,
    recipients: Vec<RecipientQuote>,
}

#[derive(Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct RecipientQuote {
    ada: String,
    minimum: String,
}

impl Quote {
    /// The first `recipients` outputs are the payments. A Hydra deposit comes last, and the head's node pays its fee.
    pub fn of(built: &[Transaction], recipients: usize, is_deposit: bool, parameters: &Parameters) -> Self {
        let paid_for = built.iter().rev().skip(is_deposit.into());
        let quote = |output: &Output| {
            let least = output_with_minimum(output.address(), output.value(), None, None, parameters);
            RecipientQuote { ada: format_ada(output.value().lovelace), minimum: format_ada(least.value().lovelace) }
        };
        Self {
            fee: format_ada(paid_for.map(|tx| i128::from(tx.body().fee)).sum::<i128>()),
            transactions: built.len(),
            recipients: built.iter().flat_map(|tx| &tx.body().outputs).take(recipients).map(quote).collect(),
        }
    }
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;
    use crate::account::fixtures::stranger;
    use crate::ledger::cbor::Writer;

    /// It pays 2 ADA, and 7 as change.
    fn with_fee(fee: u64) -> Transaction {
        let mut writer = Writer::default();
        writer.array(4).map(3).uint(0).array(0).uint(1).array(2);
        for lovelace in [2_000_000, 7_000_000] {
            writer.array(2).bytes(stranger().as_bytes()).uint(lovelace);
        }
        Transaction::from_bytes(writer.uint(2).uint(fee).map(0).bool(true).null().finish()).unwrap()
    }

    fn quote(built: &[Transaction], is_deposit: bool) -> Quote {
        Quote::of(built, 1, is_deposit, &Parameters { lovelace_per_output_byte: 4310, ..Parameters::default() })
    }

    #[test]
    fn fees_add_up_and_change_is_no_recipient() {
        // An output of 37 bytes, and the ledger's 160 for each.
        let recipients = vec![RecipientQuote { ada: "2".into(), minimum: format_ada((37 + 160) * 4310) }];
        let expected = Quote { fee: "0.37".into(), transactions: 2, recipients };
        assert_eq!(quote(&[with_fee(170_000), with_fee(200_000)], false), expected);
    }

    #[test]
    fn a_deposits_own_fee_is_not_the_users() {
        assert_eq!(quote(&[with_fee(170_000), with_fee(200_000)], true).fee, "0.17");
        assert_eq!(quote(&[with_fee(200_000)], true).fee, "0");
        assert_eq!(quote(&[], true).fee, "0");
    }
}
