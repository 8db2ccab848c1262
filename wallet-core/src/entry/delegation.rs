//! Whom to delegate to: a pool's or a DRep's id in any of its forms, or a link to one (CIP-13, CIP-162).

use super::payee::trim_pasted;
use crate::ledger::{Credential, DRep, Hash, KeyHash, bech32, hex_array};

const LINK_SCHEME: &str = "web+cardano:";

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum PoolReference {
    Id(KeyHash),
    /// In lower case. Any number of pools may have it.
    Ticker(String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum DelegationError {
    #[error("This is not a pool's id, which starts with “pool1”.")]
    NotAPool,
    #[error("This is not a DRep's id, which starts with “drep”.")]
    NotADRep,
    #[error("This link names no pool. Check that all of it was copied.")]
    BadPoolLink,
    #[error("This link names no DRep. Check that all of it was copied.")]
    BadDRepLink,
    #[error("This link is to a stake pool, not to a DRep. Use it under Stake.")]
    LinkToPool,
    #[error("This link is to a DRep, not to a stake pool. Use it under Governance.")]
    LinkToDRep,
}

enum Link {
    /// With its query.
    Pools(String),
    /// With its path.
    DRep(String),
}

impl Link {
    fn parse(text: &str) -> Option<Self> {
        let lower = trim_pasted(text).to_ascii_lowercase();
        let link = lower.strip_prefix(LINK_SCHEME)?.trim_start_matches('/').split('#').next()?;
        let (place, query) = link.split_once('?').unwrap_or((link, ""));
        match place.split_once('/').unwrap_or((place, "")) {
            ("stake", _) => Some(Self::Pools(query.into())),
            ("drep", path) => Some(Self::DRep(path.trim_end_matches('/').into())),
            _ => None,
        }
    }
}

/// Whether it is a link to a pool or a DRep, be it whole or not.
pub fn is_delegation_link(text: &str) -> bool {
    Link::parse(text).is_some()
}

/// One pool for an id. A link may name several, each with a share that is dropped here: an account has one pool.
pub fn read_pools(text: &str) -> Result<Vec<PoolReference>, DelegationError> {
    let query = match Link::parse(text) {
        Some(Link::Pools(query)) => query,
        Some(Link::DRep(_)) => return Err(DelegationError::LinkToDRep),
        None => return Ok(vec![PoolReference::Id(pool_hash(trim_pasted(text)).ok_or(DelegationError::NotAPool)?)]),
    };
    let names = query.split('&').filter_map(|term| term.split('=').next()).filter(|name| !name.is_empty());
    let pools: Option<Vec<_>> = names.map(pool_in_link).collect();
    pools.filter(|pools| !pools.is_empty()).ok_or(DelegationError::BadPoolLink)
}

fn pool_in_link(name: &str) -> Option<PoolReference> {
    let is_ticker = (1..=5).contains(&name.len()) && name.bytes().all(|byte| byte.is_ascii_alphanumeric());
    pool_hash(name).map(PoolReference::Id).or_else(|| is_ticker.then(|| PoolReference::Ticker(name.into())))
}

fn pool_hash(text: &str) -> Option<KeyHash> {
    let text = text.to_ascii_lowercase();
    let from_bech32 = || bech32::decode(&text).ok().filter(|(prefix, _)| prefix == "pool")?.1.try_into().ok();
    hex_array(&text).ok().or_else(from_bech32).map(Hash::new)
}

/// An id of CIP-129 or CIP-105, a hash in hex, or a link.
pub fn read_drep(text: &str) -> Result<DRep, DelegationError> {
    let (id, fault) = match Link::parse(text) {
        Some(Link::Pools(_)) => return Err(DelegationError::LinkToPool),
        Some(Link::DRep(path)) if path == "always_abstain" => return Ok(DRep::Abstain),
        Some(Link::DRep(path)) if path == "always_no_confidence" => return Ok(DRep::NoConfidence),
        Some(Link::DRep(path)) => (path, DelegationError::BadDRepLink),
        None => (trim_pasted(text).to_ascii_lowercase(), DelegationError::NotADRep),
    };
    Ok(match Credential::parse_drep_id(&id).map_err(|_| fault)? {
        Credential::Key(hash) => DRep::Key(hash),
        Credential::Script(hash) => DRep::Script(hash),
    })
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;

    const POOL: &str = "pool1tfd95kj6tfd95kj6tfd95kj6tfd95kj6tfd95kj6tfd95gw85cq";
    const DREP: &str = "drep1yf4kk6mtdd4kk6mtdd4kk6mtdd4kk6mtdd4kk6mtdd4kk6cudn3yy";

    fn plum() -> PoolReference {
        PoolReference::Id(Hash::new([0x5a; 28]))
    }

    #[test]
    fn a_pool_is_read_in_every_form() {
        let hex = "5a".repeat(28);
        let links = [format!("web+cardano://stake?{hex}"), format!("WEB+CARDANO://stake/?{POOL}=1.5#top")];
        for text in [format!(" {POOL}\n"), POOL.to_uppercase(), hex.to_uppercase(), hex].into_iter().chain(links) {
            assert_eq!(read_pools(&text), Ok(vec![plum()]), "{text}");
        }
    }

    #[test]
    fn a_link_may_name_several_pools_and_tickers() {
        let pools = read_pools(&format!("web+cardano://stake?PLUM=3.14&{POOL}=2"));
        assert_eq!(pools, Ok(vec![PoolReference::Ticker("plum".into()), plum()]));
    }

    #[test]
    fn a_drep_is_read_in_every_form() {
        let older = "drep1dd4kk6mtdd4kk6mtdd4kk6mtdd4kk6mtdd4kk6mtdd4kkajgz86";
        for text in [DREP, older, &"6b".repeat(28), &format!("web+cardano://drep/{DREP}/")] {
            assert_eq!(read_drep(text), Ok(DRep::Key(Hash::new([0x6b; 28]))), "{text}");
        }
        assert_eq!(read_drep("web+cardano://drep/always_abstain"), Ok(DRep::Abstain));
        assert_eq!(read_drep("web+cardano://drep/always_no_confidence"), Ok(DRep::NoConfidence));
    }

    #[test]
    fn a_fault_is_named() {
        use DelegationError::*;
        let texts =
            ["PLUM", "web+cardano://stake", "web+cardano://stake?5a5a5a5a", &format!("web+cardano://drep/{DREP}")];
        assert_eq!(texts.map(read_pools), [NotAPool, BadPoolLink, BadPoolLink, LinkToDRep].map(Err));
        let texts = [POOL, "web+cardano://drep/", "web+cardano://stake?PLUM"];
        assert_eq!(texts.map(read_drep), [NotADRep, BadDRepLink, LinkToPool].map(Err));
    }

    #[test]
    fn a_link_for_paying_is_not_one_for_delegating() {
        let texts = ["web+cardano://stake?PLUM", "web+cardano:addr1q9", "web+cardano:stake1u9", "stake"];
        assert_eq!(texts.map(is_delegation_link), [true, false, false, false]);
    }
}
