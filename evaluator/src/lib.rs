//! Runs Plutus scripts. It holds no secret and imports nothing, and each call gets a new instance,
//! so a script that traps it takes nothing else down.
//!
//! `uplc` supplies the builtins, their prices and most of the context. Scripts are read and stepped through here, since
//! its own reader and machine differ from a node's in ways that cannot be mended from outside.

mod context;
mod data;
mod machine;
mod program;
mod rules;
mod run;
mod stop;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use crate::program::{Program, Term};
use crate::rules::Rules;
use crate::stop::Gap;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Request {
    Run(run::Job),
    /// `parameters` is a list of Plutus data, as CBOR.
    Apply {
        script: Hex,
        parameters: Hex,
    },
}

#[derive(Deserialize)]
struct Hex(#[serde(with = "const_hex")] Vec<u8>);

/// Takes JSON, and gives `{ "Ok": … }` or `{ "Err": … }`. `uplc` panics on some transactions and scripts.
pub fn answer(request: &[u8]) -> Json {
    let result = match serde_json::from_slice(request) {
        Ok(Request::Run(job)) => job.run().map(|outcomes| json!(outcomes)),
        Ok(Request::Apply { script, parameters }) => {
            apply(&script.0, &parameters.0).map(|script| const_hex::encode(script).into())
        }
        Err(_) => Err(Gap::UnreadableRequest),
    };
    result.map_or_else(|gap| json!({ "Err": gap.to_string() }), |value| json!({ "Ok": value }))
}

/// `uplc` writes the script anew, as Aiken does, so that both give it the same hash.
fn apply(script: &[u8], parameters: &[u8]) -> Result<Vec<u8>, Gap> {
    // It would cut such a tag down to a `usize`, and so change what the script does.
    let has_wide_tag = |term: &Term| matches!(term, Term::Constr(tag, _) if u32::try_from(*tag).is_err());
    if Program::read(script, &Rules::MOST_LENIENT)?.terms().iter().any(has_wide_tag) {
        return Err(Gap::CannotRewrite);
    }
    data::check_readable(parameters)?;
    uplc::tx::apply_params_to_script(parameters, script).map_err(|_| Gap::CannotRewrite)
}
