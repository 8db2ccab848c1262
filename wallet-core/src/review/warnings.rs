//! What is dangerous or doubtful in a transaction.

use serde::Serialize;

use crate::account::Resolved;
use crate::ledger::Body;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Severity {
    Info,
    Caution,
    Danger,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum WarningCode {
    UnresolvedInput,
    UnverifiedInput,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Warning {
    pub code: WarningCode,
    pub severity: Severity,
    pub message: String,
}

pub fn about_inputs(body: &Body, inputs: &Resolved) -> Vec<Warning> {
    let spent = || body.inputs.iter().chain(&body.collateral);
    let unresolved = spent().find(|input| !inputs.outputs.contains_key(input)).map(|input| Warning {
        code: WarningCode::UnresolvedInput,
        severity: Severity::Danger,
        message: format!("The input {input} cannot be found. If it is yours, more leaves your wallet than is shown."),
    });
    let unverified = spent().find(|input| inputs.unverified.contains(input)).map(|input| Warning {
        code: WarningCode::UnverifiedInput,
        severity: Severity::Caution,
        message: format!(
            "The value of the input {input} rests on the backend's word. If that is wrong, so are these figures."
        ),
    });
    unresolved.into_iter().chain(unverified).collect()
}
