use crate::chain::ChainError;
use crate::ledger::format_ada;
use crate::ledger::{LedgerError, Value};

/// Why no transaction could be made. Each says what to change.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum BuildError {
    #[error("Insufficient funds: short of {}.", listed(.0))]
    Short(Value),
    #[error("Output {position} has {lovelace} lovelace, below its minimum of {minimum} lovelace. Name more, or none.")]
    BelowMinimum { position: usize, lovelace: i128, minimum: i128 },
    #[error("{what} would be {size}, over the limit of {limit}. {advice}")]
    OverLimit { what: &'static str, size: u64, limit: u64, advice: &'static str },
    #[error(
        "The scripts need {0} lovelace of collateral, and no outputs at hand can back that. Add one with plain ADA."
    )]
    NoCollateral(i128),
    #[error("The script {script} failed: {reason}.{}", traced(.traces))]
    ScriptFailed { script: String, reason: String, traces: Vec<String> },
    #[error("The scripts could not be run: {0}.")]
    NotRun(String),
    #[error("{0}")]
    Invalid(String),
    #[error(transparent)]
    Chain(#[from] ChainError),
}

impl From<LedgerError> for BuildError {
    fn from(cause: LedgerError) -> Self {
        Self::Invalid(format!("The transaction would be invalid: {cause}."))
    }
}

impl From<String> for BuildError {
    fn from(message: String) -> Self {
        Self::Invalid(message)
    }
}

impl From<&str> for BuildError {
    fn from(message: &str) -> Self {
        Self::Invalid(message.into())
    }
}

fn listed(value: &Value) -> String {
    let ada = (value.lovelace > 0).then(|| format!("{} lovelace ({} ADA)", value.lovelace, format_ada(value.lovelace)));
    let tokens = value.assets().map(|(asset, quantity)| format!("{quantity} of {asset}"));
    ada.into_iter().chain(tokens).collect::<Vec<_>>().join(", and ")
}

fn traced(traces: &[String]) -> String {
    traces.iter().map(|trace| format!("\nTrace: {trace}")).collect()
}
