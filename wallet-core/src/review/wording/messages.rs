//! What is wrong with a message that a site asks to have signed.

use crate::review::warning::{Severity, Warning, WarningCode};

pub fn hash_like() -> Warning {
    Warning::new(
        WarningCode::HashLikeMessage,
        Severity::Caution,
        "You cannot read what this stands for",
        "It looks like a hash: a fingerprint of a document or an order that Loupe cannot see. \
         Your signature could count as agreeing to it.",
    )
}

pub fn foreign_sign_in(named: &str, asking: &str) -> Warning {
    Warning::new(
        WarningCode::ForeignSignIn,
        Severity::Danger,
        "This sign-in is for another site",
        format!(
            "The message is for {named}, but {asking} is asking. It could use your signature to sign in there as you."
        ),
    )
}

pub fn related_sign_in(named: &str, asking: &str) -> Warning {
    Warning::new(
        WarningCode::ForeignSignIn,
        Severity::Caution,
        "This sign-in is for a related site",
        format!("The message is for {named}, and {asking} is asking. Sign only if the same people run both."),
    )
}
