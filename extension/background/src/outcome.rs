use serde::Serialize;

/// What a page or a screen is sent back.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Outcome {
    Ok(serde_json::Value),
    Error(serde_json::Value),
    /// The page has gone. Should it come back, its bridge sends the call again.
    NoReply,
}

impl Outcome {
    pub fn of(result: Result<impl Serialize, impl Serialize>) -> Self {
        match result {
            Ok(value) => Self::Ok(json(value)),
            Err(error) => Self::Error(json(error)),
        }
    }

    pub fn error(error: impl Serialize) -> Self {
        Self::Error(json(error))
    }
}

pub fn json(value: impl Serialize) -> serde_json::Value {
    serde_json::to_value(value).unwrap_or_default()
}
