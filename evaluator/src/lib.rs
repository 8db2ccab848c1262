//! Runs Plutus scripts. It holds no secret and imports nothing, and each call gets a new instance,
//! so a script that traps it takes nothing else down.

mod deposits;
pub mod exchange;
mod machine;
mod run;

use serde::Deserialize;
use serde_json::{Value as Json, json};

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
            let applied = uplc::tx::apply_params_to_script(&parameters.0, &script.0);
            applied.map(|script| const_hex::encode(script).into()).map_err(|error| error.to_string())
        }
        Err(error) => Err(error.to_string()),
    };
    result.map_or_else(|error| json!({ "Err": error }), |value| json!({ "Ok": value }))
}
