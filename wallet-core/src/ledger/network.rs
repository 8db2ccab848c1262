//! The chains, and their clocks.

use serde::{Deserialize, Serialize};

const MAINNET: u32 = 764_824_073;
const PREPROD: u32 = 1;
const PREVIEW: u32 = 2;
/// What Yaci DevKit and most local chains use.
const USUAL_PRIVATE: u32 = 42;

/// A chain, known by its magic. Addresses alone cannot tell two test chains apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Network {
    pub magic: u32,
    /// From this slot on, which began at `anchor_time_ms`, every slot lasts `slot_ms`.
    pub anchor_slot: u64,
    pub anchor_time_ms: u64,
    pub slot_ms: u64,
}

impl Network {
    pub const MAINNET: Self = Self::public(MAINNET, 4_492_800, 1_596_059_091);
    pub const PREPROD: Self = Self::public(PREPROD, 86_400, 1_655_769_600);
    pub const PREVIEW: Self = Self::public(PREVIEW, 0, 1_666_656_000);

    pub const PUBLIC: [Self; 3] = [Self::MAINNET, Self::PREPROD, Self::PREVIEW];

    const fn public(magic: u32, anchor_slot: u64, anchor_seconds: u64) -> Self {
        Self { magic, anchor_slot, anchor_time_ms: anchor_seconds * 1000, slot_ms: 1000 }
    }

    /// A public chain's own clock, or else one that counts even slots from the start of the chain.
    pub fn from_genesis(magic: u32, start_seconds: u64, slot_seconds: f64) -> Self {
        let slot_ms = ((slot_seconds * 1000.0).round() as u64).max(1);
        let private = Self { magic, anchor_slot: 0, anchor_time_ms: start_seconds.saturating_mul(1000), slot_ms };
        Self::PUBLIC.into_iter().find(|known| known.magic == magic).unwrap_or(private)
    }

    /// For a server that does not say its magic: the public chain whose clock puts this slot at this Unix time, or
    /// else a private one with slots of a second.
    pub fn by_clock(slot: u64, seconds: u64) -> Self {
        let known = Self::PUBLIC.into_iter().find(|known| known.time_of(slot) == seconds.checked_mul(1000));
        known.unwrap_or_else(|| Self::from_genesis(USUAL_PRIVATE, seconds.saturating_sub(slot), 1.0))
    }

    /// The chain that a network id leaves no doubt about.
    pub fn by_id(id: u8) -> Option<Self> {
        (id == Self::MAINNET.id()).then_some(Self::MAINNET)
    }

    /// The network id in its addresses.
    pub fn id(&self) -> u8 {
        (self.magic == MAINNET).into()
    }

    /// The slot in which a moment lies.
    pub fn slot_at(&self, time_ms: u64) -> Option<u64> {
        time_ms.checked_sub(self.anchor_time_ms)?.checked_div(self.slot_ms)?.checked_add(self.anchor_slot)
    }

    /// When a slot begins.
    pub fn time_of(&self, slot: u64) -> Option<u64> {
        slot.checked_sub(self.anchor_slot)?.checked_mul(self.slot_ms)?.checked_add(self.anchor_time_ms)
    }

    pub fn public_name(&self) -> Option<&'static str> {
        match self.magic {
            MAINNET => Some("mainnet"),
            PREPROD => Some("preprod"),
            PREVIEW => Some("preview"),
            _ => None,
        }
    }

    pub fn name(&self) -> String {
        self.public_name().map_or_else(|| format!("network {}", self.magic), str::to_owned)
    }
}
