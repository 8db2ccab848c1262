//! What certificates and votes mean, apart from their encoding.

use super::{Certificate, Credential, DRep, GovActionId, Hash, KeyHash, Voter, bech32, hex_array};

/// The credential that must witness a certificate. A pool's registration needs its owners as well.
pub fn certificate_credential(certificate: &Certificate) -> Option<Credential> {
    use Certificate::*;
    match certificate {
        StakeRegistration(_) => None,
        PoolRegistration { operator: pool, .. } | PoolRetirement(pool, _) => Some(Credential::Key(*pool)),
        StakeDeregistration(credential)
        | StakeDelegation(credential, _)
        | Reg(credential, _)
        | UnReg(credential, _)
        | VoteDeleg(credential, _)
        | StakeVoteDeleg(credential, ..)
        | StakeRegDeleg(credential, ..)
        | VoteRegDeleg(credential, ..)
        | StakeVoteRegDeleg(credential, ..)
        | AuthCommitteeHot(credential, _)
        | ResignCommitteeCold(credential, _)
        | RegDRepCert(credential, ..)
        | UnRegDRepCert(credential, _)
        | UpdateDRepCert(credential, _) => Some(credential.into()),
    }
}

pub fn voter_credential(voter: &Voter) -> Credential {
    match voter {
        Voter::ConstitutionalCommitteeScript(hash) | Voter::DRepScript(hash) => Credential::Script(*hash),
        Voter::ConstitutionalCommitteeKey(hash) | Voter::DRepKey(hash) | Voter::StakePoolKey(hash) => {
            Credential::Key(*hash)
        }
    }
}

pub fn pool_id(pool: &KeyHash) -> String {
    bech32::encode("pool", pool.as_ref())
}

/// A CIP-129 id, or the name that backends give to one of the two standing choices.
pub fn drep_id(drep: &DRep) -> String {
    match drep {
        DRep::Key(hash) => Credential::Key(*hash).drep_id(),
        DRep::Script(hash) => Credential::Script(*hash).drep_id(),
        DRep::Abstain => "drep_always_abstain".into(),
        DRep::NoConfidence => "drep_always_no_confidence".into(),
    }
}

/// CIP-129.
pub fn action_id(action: &GovActionId) -> String {
    let index = action.action_index.to_be_bytes();
    let leading_zeros = index.iter().take(3).take_while(|byte| **byte == 0).count();
    bech32::encode("gov_action", &[action.transaction_id.as_ref(), index.split_at(leading_zeros).1].concat())
}

/// Reads CIP-129's form, or `hash#index`.
pub fn parse_action_id(text: &str) -> Option<GovActionId> {
    if let Some((hash, index)) = text.split_once('#') {
        return Some(GovActionId {
            transaction_id: Hash::new(hex_array(hash).ok()?),
            action_index: index.parse::<u16>().ok()?.into(),
        });
    }
    let (_, bytes) = bech32::decode(text).ok().filter(|(prefix, _)| prefix == "gov_action")?;
    let (hash, index) = bytes.split_first_chunk().filter(|(_, index)| (1..=2).contains(&index.len()))?;
    Some(GovActionId {
        transaction_id: Hash::new(*hash),
        action_index: index.iter().fold(0, |index, byte| index << 8 | u32::from(*byte)),
    })
}

/// What one of the ten stake certificates does to its credential.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StakeChange {
    pub credential: Credential,
    /// `Some(true)` registers it, `Some(false)` deregisters it.
    pub registers: Option<bool>,
    /// The deposit paid or refunded, where the certificate states it.
    pub deposit: Option<u64>,
    pub pool: Option<KeyHash>,
    pub drep: Option<DRep>,
}

impl StakeChange {
    pub fn of(certificate: &Certificate) -> Option<Self> {
        use Certificate::*;
        let (credential, registers, deposit, pool, drep) = match certificate {
            StakeRegistration(stake) => (stake, Some(true), None, None, None),
            StakeDeregistration(stake) => (stake, Some(false), None, None, None),
            Reg(stake, deposit) => (stake, Some(true), Some(deposit), None, None),
            UnReg(stake, refund) => (stake, Some(false), Some(refund), None, None),
            StakeDelegation(stake, pool) => (stake, None, None, Some(pool), None),
            VoteDeleg(stake, drep) => (stake, None, None, None, Some(drep)),
            StakeVoteDeleg(stake, pool, drep) => (stake, None, None, Some(pool), Some(drep)),
            StakeRegDeleg(stake, pool, deposit) => (stake, Some(true), Some(deposit), Some(pool), None),
            VoteRegDeleg(stake, drep, deposit) => (stake, Some(true), Some(deposit), None, Some(drep)),
            StakeVoteRegDeleg(stake, pool, drep, deposit) => (stake, Some(true), Some(deposit), Some(pool), Some(drep)),
            _ => return None,
        };
        Some(Self {
            credential: credential.into(),
            registers,
            deposit: deposit.copied(),
            pool: pool.copied(),
            drep: drep.cloned(),
        })
    }
}
