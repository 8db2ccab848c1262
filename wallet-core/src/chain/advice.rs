//! A failure as its user should hear of it: what happened, and what to do. What a server said is never repeated here.

use super::error::{ChainError, SubmitError};

pub const STORAGE_ADVICE: &str = "Loupe cannot use the browser's storage. Check that the disk is not full, and try again. If that fails too, restart the browser.";

/// A node names every rule that a transaction breaks, and one fault can bring others about, so causes come first.
const LEDGER_RULES: [(&[&str], &str); 12] = [
    (&["head is not open"], "The Hydra head is not open. Home shows its state."),
    (
        &["badinputs", "inputs are spent", "unknownoutputreferences"],
        "The funds that it uses have been spent already. Look at Activity before you try again.",
    ),
    (&["outsidevalidityinterval"], "It ran out of time. Check this computer's clock, and try again."),
    (&["poolnotregistered"], "That stake pool does not exist, or has retired. Choose another."),
    (&["drepnotregistered"], "That DRep does not exist, or has retired. Choose another."),
    (&["govactionsdonotexist", "expiredgovaction"], "That proposal is no longer open to votes."),
    (&["notdelegatedtodrep"], "Rewards can be withdrawn only once your vote is delegated. Do that under Staking."),
    (
        &["withdrawalsnotinrewards", "incompletewithdrawals", "nonzerorewardaccount"],
        "Your rewards have changed since it was made. Refresh, and try again.",
    ),
    (
        &["stakekeyregistered", "stakekeynotregistered"],
        "Your staking has changed since it was made. Refresh, and try again.",
    ),
    (&["feetoosmall"], "Its fee is lower than the network now asks. Refresh, and try again."),
    (&["outputtoosmall"], "One of its payments is smaller than the network allows. Send a little more."),
    (&["maxtxsize", "outputtoobig"], "It is too large. Send fewer things at once."),
];

impl ChainError {
    /// `None` where the error's own text says it as well.
    pub fn advice(&self) -> Option<String> {
        Some(match self {
            Self::Unreachable { service, .. } => format!(
                "{service} cannot be reached. Check your internet connection, and that the server is running at its URL."
            ),
            Self::Unauthorised { service, .. } => format!(
                "{service} refused the key or token. Check that you entered all of it, and that it is for this network."
            ),
            Self::RateLimited { service, .. } => {
                format!("{service} is limiting the rate of requests. Try again in a minute.")
            }
            Self::TooLarge(service) => format!("This is too large for {service}. Use another backend for it."),
            Self::Status { service, status: 500.., .. } => {
                format!("{service} is having trouble. Try again in a few minutes.")
            }
            Self::Status { service, .. } => {
                format!("{service} turned the request down. Check the server's URL, or try again later.")
            }
            Self::Malformed { service, .. } => format!(
                "{service} sent an answer that Loupe cannot use. Check the server's URL, and whether your connection wants you to sign in."
            ),
            Self::WrongNetwork { expected, found } => format!(
                "This server is on the wrong network: it serves {found}, not {expected}. Choose a server for {expected}."
            ),
            Self::Storage(_) => STORAGE_ADVICE.into(),
            Self::HeadRefused(_) => {
                "The Hydra node turned it down. Check that the head is open, and try again or ask its operator.".into()
            }
            Self::QuotaUsed(_) | Self::Behind { .. } | Self::Unsettled | Self::Other(_) => return None,
        })
    }
}

impl SubmitError {
    /// `None` where the error's own text says it as well.
    pub fn advice(&self) -> Option<String> {
        Some(match self {
            Self::Rejected(reason) => format!("The network rejected the transaction. {}", advice_on_rejection(reason)),
            Self::Refused(cause) => format!("The transaction was not sent. {}", cause.advice()?),
            Self::Uncertain(_) | Self::Contested(_) => {
                "No clear answer came, so the transaction may still arrive. Look at Activity before you try again."
                    .into()
            }
            Self::Duplicate => return None,
        })
    }
}

/// Takes the reason as a node or a service gave it.
fn advice_on_rejection(reason: &str) -> &'static str {
    let reason = reason.to_ascii_lowercase();
    let broken = LEDGER_RULES.iter().find(|(names, _)| names.iter().any(|name| reason.contains(name)));
    broken.map_or("Refresh, and try again.", |(_, advice)| advice)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn advice_repeats_neither_a_servers_words_nor_its_status() {
        let (service, said) = ("Koios", || "<html>Failed to fetch".to_owned());
        let errors = [
            ChainError::Unreachable { service, cause: said() },
            ChainError::Unauthorised { service, status: 403 },
            ChainError::RateLimited { service, status: 429 },
            ChainError::TooLarge(service),
            ChainError::Status { service, status: 404, message: said() },
            ChainError::Status { service, status: 502, message: said() },
            ChainError::Malformed { service, cause: said() },
            ChainError::Storage(said()),
            ChainError::HeadRefused(said()),
        ];
        let unsent = errors.iter().cloned().map(SubmitError::Refused);
        let others = [SubmitError::Rejected, SubmitError::Uncertain, SubmitError::Contested].map(|kind| kind(said()));
        for advice in errors.iter().map(ChainError::advice).chain(unsent.chain(others).map(|error| error.advice())) {
            let advice = advice.unwrap();
            assert!(!advice.contains(|letter: char| letter == '<' || letter.is_ascii_digit()), "{advice}");
        }
    }

    #[test]
    fn a_rejection_is_explained_by_its_cause_and_not_by_what_followed() {
        let reason = "ConwayUtxowFailure (UtxoFailure (FeeTooSmallUTxO 1 2)), (UtxoFailure (BadInputsUTxO []))";
        assert!(advice_on_rejection(reason).contains("spent already"));
        assert!(advice_on_rejection("DelegateeStakePoolNotRegisteredDELEG").contains("stake pool"));
        assert_eq!(advice_on_rejection("82028200"), "Refresh, and try again.");
    }
}
