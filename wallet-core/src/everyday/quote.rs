//! What a payment would cost, shown while it is being typed.

use std::collections::BTreeSet;

use serde::Serialize;

use super::Sending;
use crate::builder::{output_with_minimum, outputs_for};
use crate::ledger::{Output, OutputRef, Parameters, Transaction, format_ada};

/// In ADA.
#[derive(Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Quote {
    fee: String,
    transactions: usize,
    recipients: Vec<RecipientQuote>,
    /// Over all the transactions, without the outputs that only pass from one to the next.
    outputs_spent: usize,
    outputs_made: usize,
    /// For sending everything: all that arrives, in words.
    pub arrives: Option<String>,
    /// A warning, where something would stay in the account with no ADA to move it.
    pub left_behind: Option<String>,
}

#[derive(Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct RecipientQuote {
    ada: String,
    minimum: String,
}

impl RecipientQuote {
    fn of(output: &Output, parameters: &Parameters) -> Self {
        let least = output_with_minimum(output.address(), output.value(), None, None, parameters);
        Self { ada: format_ada(output.value().lovelace), minimum: format_ada(least.value().lovelace) }
    }
}

impl Quote {
    /// A move into a head or out of it has one recipient, in the transaction that sets its amount aside.
    /// A deposit comes last, and the head's node pays its fee.
    pub fn of(built: &[Transaction], recipients: usize, is_deposit: bool, parameters: &Parameters) -> Self {
        let paid_for = built.iter().rev().skip(is_deposit.into());
        let paying = built.get(built.len().saturating_sub(2));
        let paid = paying.iter().flat_map(|tx| &tx.body().outputs).take(recipients);
        let ids: BTreeSet<_> = built.iter().map(Transaction::id).collect();
        let (passing, spent): (Vec<&OutputRef>, Vec<_>) =
            built.iter().flat_map(|tx| &tx.body().inputs).partition(|input| ids.contains(&input.transaction));
        Self {
            fee: format_ada(paid_for.map(|tx| i128::from(tx.body().fee)).sum::<i128>()),
            transactions: built.len(),
            recipients: paid.map(|output| RecipientQuote::of(output, parameters)).collect(),
            outputs_spent: spent.len(),
            outputs_made: built.iter().map(|tx| tx.body().outputs.len()).sum::<usize>().saturating_sub(passing.len()),
            ..Self::default()
        }
    }

    /// The last transaction pays. A quantity that is too large for one output takes several.
    pub fn of_payment(built: &[Transaction], sending: &Sending, parameters: &Parameters) -> Self {
        let mut outputs = built.last().into_iter().flat_map(|tx| &tx.body().outputs);
        let recipients = sending.payments.iter().filter_map(|payment| {
            let first = outputs.next()?;
            let count = outputs_for(payment, 0, parameters).map_or(1, |all| all.len());
            outputs.by_ref().take(count.saturating_sub(1)).for_each(drop);
            Some(RecipientQuote::of(first, parameters))
        });
        Self { recipients: recipients.collect(), ..Self::of(built, 0, false, parameters) }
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
        let expected = Quote { fee: "0.37".into(), transactions: 2, recipients, outputs_made: 4, ..Quote::default() };
        assert_eq!(quote(&[with_fee(170_000), with_fee(200_000)], false), expected);
    }

    #[test]
    fn a_deposits_own_fee_is_not_the_users() {
        assert_eq!(quote(&[with_fee(170_000), with_fee(200_000)], true).fee, "0.17");
        assert_eq!(quote(&[with_fee(200_000)], true).fee, "0");
        assert_eq!(quote(&[], true).fee, "0");
    }
}
