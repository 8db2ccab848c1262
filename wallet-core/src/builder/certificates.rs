//! Certificates to be made, and the deposits that they move.

use super::fields::write_anchor;
use super::{Fraction, Result, Source};
use crate::ledger::cbor::Writer;
use crate::ledger::{Address, Anchor, Credential, DRep, Hash, KeyHash, Parameters};

/// A refund that is not given is taken to be today's deposit.
#[derive(Debug, Clone)]
pub enum NewCertificate {
    /// Registers, delegates, or both.
    Stake {
        credential: Credential,
        registers: bool,
        pool: Option<KeyHash>,
        drep: Option<DRep>,
    },
    /// Registers in the old form, which needs no witness.
    RegisterUnwitnessed(Credential),
    Deregister {
        credential: Credential,
        refund: Option<u64>,
    },
    RegisterPool(Box<PoolParameters>),
    RetirePool {
        pool: KeyHash,
        epoch: u64,
    },
    AuthorizeCommitteeKey {
        cold: Credential,
        hot: Credential,
    },
    ResignFromCommittee {
        cold: Credential,
        anchor: Option<Anchor>,
    },
    RegisterDRep {
        credential: Credential,
        anchor: Option<Anchor>,
    },
    UpdateDRep {
        credential: Credential,
        anchor: Option<Anchor>,
    },
    RetireDRep {
        credential: Credential,
        refund: Option<u64>,
    },
}

#[derive(Debug, Clone)]
pub struct PoolParameters {
    pub operator: KeyHash,
    pub vrf_key_hash: Hash<32>,
    pub pledge: u64,
    pub cost: u64,
    pub margin: Fraction,
    pub reward_address: Address,
    pub owners: Vec<KeyHash>,
    pub relays: Vec<Relay>,
    pub metadata: Option<Anchor>,
    /// A pool that is registered already pays no deposit.
    pub is_update: bool,
}

/// An IP address or a DNS name. With no port, the name is that of an SRV record.
#[derive(Debug, Clone)]
pub struct Relay {
    pub host: String,
    pub port: Option<u16>,
}

impl NewCertificate {
    /// Conway's form where a witness is at hand, and otherwise the form that needs none.
    pub fn registration(credential: Credential, source: &Source, has_redeemer: bool) -> Self {
        if has_redeemer || credential.key().is_some_and(|key| source.signs_with(&key)) {
            return Self::Stake { credential, registers: true, pool: None, drep: None };
        }
        Self::RegisterUnwitnessed(credential)
    }

    /// Gives the deposit that it pays, or as a negative number the refund.
    pub(super) fn write(&self, writer: &mut Writer, parameters: &Parameters) -> Result<i128> {
        let drep_deposit =
            || parameters.drep_deposit.ok_or("The parameters lack drepDeposit, which a DRep's certificate needs.");
        let (mut paid, mut refunded) = (0, 0);
        match self {
            Self::Stake { credential, registers, pool, drep } => {
                let kind = match (registers, pool, drep) {
                    (false, None, None) => return Err("A delegation needs a pool, a DRep, or both.".into()),
                    (true, None, None) => 7,
                    (false, Some(_), None) => 2,
                    (false, None, Some(_)) => 9,
                    (false, Some(_), Some(_)) => 10,
                    (true, Some(_), None) => 11,
                    (true, None, Some(_)) => 12,
                    (true, Some(_), Some(_)) => 13,
                };
                let fields = usize::from(*registers) + pool.iter().len() + drep.iter().len();
                credential.write(writer.array(2 + fields).uint(kind));
                if let Some(pool) = pool {
                    writer.bytes(pool.as_ref());
                }
                if let Some(drep) = drep {
                    write_drep(writer, drep);
                }
                if *registers {
                    paid = parameters.stake_deposit;
                    writer.uint(paid);
                }
            }
            Self::RegisterUnwitnessed(credential) => {
                paid = parameters.stake_deposit;
                credential.write(writer.array(2).uint(0));
            }
            Self::Deregister { credential, refund } => {
                refunded = refund.unwrap_or(parameters.stake_deposit);
                credential.write(writer.array(3).uint(8)).uint(refunded);
            }
            Self::RegisterPool(pool) => {
                paid = if pool.is_update { 0 } else { parameters.pool_deposit };
                pool.write(writer.array(10).uint(3));
            }
            Self::RetirePool { pool, epoch } => _ = writer.array(3).uint(4).bytes(pool.as_ref()).uint(*epoch),
            Self::AuthorizeCommitteeKey { cold, hot } => _ = hot.write(cold.write(writer.array(3).uint(14))),
            Self::ResignFromCommittee { cold, anchor } => {
                write_anchor(cold.write(writer.array(3).uint(15)), anchor.as_ref())
            }
            Self::RegisterDRep { credential, anchor } => {
                paid = drep_deposit()?;
                write_anchor(credential.write(writer.array(4).uint(16)).uint(paid), anchor.as_ref());
            }
            Self::RetireDRep { credential, refund } => {
                refunded = refund.map_or_else(drep_deposit, Ok)?;
                credential.write(writer.array(3).uint(17)).uint(refunded);
            }
            Self::UpdateDRep { credential, anchor } => {
                write_anchor(credential.write(writer.array(3).uint(18)), anchor.as_ref())
            }
        }
        Ok(i128::from(paid) - i128::from(refunded))
    }
}

fn write_drep(writer: &mut Writer, drep: &DRep) {
    match drep {
        DRep::Key(hash) => Credential::Key(*hash).write(writer),
        DRep::Script(hash) => Credential::Script(*hash).write(writer),
        DRep::Abstain => writer.array(1).uint(2),
        DRep::NoConfidence => writer.array(1).uint(3),
    };
}

impl PoolParameters {
    fn write(&self, writer: &mut Writer) {
        writer.bytes(self.operator.as_ref()).bytes(self.vrf_key_hash.as_ref()).uint(self.pledge).uint(self.cost);
        self.margin.write(writer).bytes(self.reward_address.as_bytes()).set(self.owners.len());
        for owner in &self.owners {
            writer.bytes(owner.as_ref());
        }
        writer.array(self.relays.len());
        for relay in &self.relays {
            relay.write(writer);
        }
        write_anchor(writer, self.metadata.as_ref());
    }
}

impl Relay {
    fn write(&self, writer: &mut Writer) {
        let write_port = |writer: &mut Writer| match self.port {
            Some(port) => _ = writer.uint(port.into()),
            None => _ = writer.null(),
        };
        match self.host.parse() {
            Ok(std::net::IpAddr::V4(address)) => {
                write_port(writer.array(4).uint(0));
                writer.bytes(&address.octets()).null();
            }
            Ok(std::net::IpAddr::V6(address)) => {
                // The ledger writes it as four little-endian words.
                let mut bytes = address.octets();
                bytes.chunks_mut(4).for_each(<[u8]>::reverse);
                write_port(writer.array(4).uint(0));
                writer.null().bytes(&bytes);
            }
            Err(_) if self.port.is_none() => _ = writer.array(2).uint(2).text(&self.host),
            Err(_) => {
                write_port(writer.array(3).uint(1));
                writer.text(&self.host);
            }
        }
    }
}
