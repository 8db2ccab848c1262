//! Derivation paths (CIP-1852, CIP-105).

use serde::{Deserialize, Serialize};

use super::KeyError;

pub const HARDENED: u32 = 0x8000_0000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Role {
    External = 0,
    Change = 1,
    Stake = 2,
    DRep = 3,
}

impl Role {
    pub const PAYMENT: [Self; 2] = [Self::External, Self::Change];
    pub const ALL: [Self; 4] = [Self::External, Self::Change, Self::Stake, Self::DRep];
}

/// Names a key within an account.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct KeyId {
    pub role: Role,
    pub index: u32,
}

impl std::fmt::Display for KeyId {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self.role {
            Role::External => "payment key",
            Role::Change => "change key",
            Role::Stake => "stake key",
            Role::DRep => "DRep key",
        })?;
        if self.index > 0 { write!(f, " {}", self.index) } else { Ok(()) }
    }
}

pub fn account_path(account: u32) -> [u32; 3] {
    [1852 | HARDENED, 1815 | HARDENED, account | HARDENED]
}

/// Reads a path such as `m/1852'/1815'/0'/0/0`.
pub fn parse_path(text: &str) -> Result<Vec<u32>, KeyError> {
    let parse_step = |step: &str| {
        let unmarked = step.strip_suffix(['\'', 'h', 'H', '’']);
        let number = unmarked.unwrap_or(step).parse::<u32>().ok().filter(|number| *number < HARDENED)?;
        Some(if unmarked.is_some() { number | HARDENED } else { number })
    };
    let mut steps = text.trim().split('/').peekable();
    steps.next_if_eq(&"m");
    (1..).zip(steps).map(|(position, step)| parse_step(step).ok_or(KeyError::BadPath(position))).collect()
}
