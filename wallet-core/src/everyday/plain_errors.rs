//! The builder's errors, which speak to programmers, in the words of the wallet's screens.

use super::Sending;
use crate::builder::BuildError;
use crate::ledger::format_ada;
use crate::review::Tokens;

/// `None` where the error's own words will do.
pub fn explain_build_error(error: &BuildError, tokens: &Tokens) -> Option<String> {
    Some(match error {
        BuildError::Short(short) => {
            format!("There is not enough for this and its fee. It takes at least {} more.", tokens.describe(short))
        }
        BuildError::BelowMinimum { minimum, .. } => {
            format!("The network's minimum for this payment is {} ADA. Send that much or more.", format_ada(*minimum))
        }
        BuildError::OverLimit { .. } => {
            "This is more than fits in a transaction. Send fewer tokens at once, or shorten the note.".into()
        }
        _ => return None,
    })
}

/// Why a payment could not be built.
#[derive(Debug, PartialEq, Eq)]
pub struct PaymentProblem {
    pub message: String,
    /// As `RecipientError::field` names them.
    pub field: Option<String>,
}

impl PaymentProblem {
    pub fn of(error: &BuildError, sending: &Sending, holds_tokens: bool, tokens: &Tokens) -> Option<Self> {
        let mut message = explain_build_error(error, tokens)?;
        let position = match error {
            BuildError::BelowMinimum { position, .. } => Some(*position),
            BuildError::Short(short) if short.is_ada_only() => {
                if holds_tokens {
                    message += " Tokens need some ADA to be kept with them.";
                }
                let largest = sending.payments.iter().enumerate().max_by_key(|(_, payment)| payment.value.lovelace);
                largest.map(|(position, _)| position)
            }
            _ => None,
        };
        if matches!(error, BuildError::Short(_)) && !sending.chosen.is_empty() {
            message += " Only the outputs that you chose are counted.";
        }
        Some(Self { message, field: position.map(|position| format!("{position}.ada")) })
    }
}
