//! Where a head is in its life.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub enum HeadStatus {
    Idle,
    /// Only in hydra-node 1.x: the participants are making their first commits.
    Initializing,
    Open,
    Closed,
    FanoutPossible,
    FanningOut,
}

impl HeadStatus {
    pub fn has_closed(self) -> bool {
        matches!(self, Self::Closed | Self::FanoutPossible | Self::FanningOut)
    }
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct HeadState {
    pub status: HeadStatus,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub head_id: Option<String>,
    /// ISO 8601, once it is closed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub contestation_deadline: Option<String>,
}

#[derive(Deserialize)]
pub struct Reported {
    tag: String,
    contents: Contents,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Contents {
    head_id: Option<String>,
    contestation_deadline: Option<String>,
    #[serde(default)]
    ready_to_fanout_sent: bool,
}

impl TryFrom<Reported> for HeadState {
    type Error = &'static str;

    fn try_from(Reported { tag, contents }: Reported) -> Result<Self, Self::Error> {
        let status = match tag.as_str() {
            "Idle" => HeadStatus::Idle,
            "Initial" => HeadStatus::Initializing,
            "Open" => HeadStatus::Open,
            "Closed" if contents.ready_to_fanout_sent => HeadStatus::FanoutPossible,
            "Closed" => HeadStatus::Closed,
            "FanoutProgress" => HeadStatus::FanningOut,
            _ => return Err("the head is in a state that Loupe does not know"),
        };
        Ok(Self { status, head_id: contents.head_id, contestation_deadline: contents.contestation_deadline })
    }
}
