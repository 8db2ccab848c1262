//! The keys that are watched: those that were used, and the gap after them.

use super::state::State;
use super::{Account, Keyring};
use crate::chain::{ChainError, ChainIndex, LAG_BLOCKS, Position, Tip};
use crate::keys::{KeyId, Role};
use crate::ledger::KeyHash;

type Result<T> = std::result::Result<T, ChainError>;

/// The receiving and the change keys from one pair of counts to another.
pub(super) fn keys_between(keyring: &Keyring, from: [u32; 2], to: [u32; 2]) -> Vec<(KeyId, KeyHash)> {
    let ranges = Role::PAYMENT.into_iter().zip(from.into_iter().zip(to));
    let ids = ranges.flat_map(|(role, (from, to))| (from..to).map(move |index| KeyId { role, index }));
    ids.filter_map(|id| Some((id, keyring.hash(id)?))).collect()
}

pub(super) fn hashes_between(keyring: &Keyring, from: [u32; 2], to: [u32; 2]) -> Vec<KeyHash> {
    keys_between(keyring, from, to).into_iter().map(|(_, hash)| hash).collect()
}

impl Account {
    /// A key that has just come into the window may have been paid while it was outside.
    pub(super) async fn check_new_keys(&self, index: &dyn ChainIndex) -> Result<()> {
        let Some((point, windows)) = self.read_state(|state| (state.point.clone(), state.usage().windows())) else {
            return Ok(());
        };
        let Some(Position { tip: Tip { height, .. }, trail }) = point.position else { return Ok(()) };
        // Without a trail, each poll covers the last blocks again, and so mends a wrong answer by itself.
        let (checked, reads_blocks_once) = (point.checked_keys, !trail.is_empty());
        let doubted = point.doubted_keys.filter(|(from_height, _)| *from_height <= height).map(|(_, counts)| counts);
        let windows = [windows[0].max(checked[0]), windows[1].max(checked[1])];
        if windows == checked && doubted.is_none() {
            return Ok(());
        }
        let keys = self.read_state(|state| {
            state.usage().derive_window(&mut self.keyring.borrow_mut());
            let keys = keys_between(&self.keyring(), doubted.unwrap_or(checked), windows);
            // One that was paid since it was checked has been followed.
            let is_followed = |id: &KeyId| {
                state.usage().keys.contains(id)
                    && id.index < if id.role == Role::Change { checked[1] } else { checked[0] }
            };
            keys.into_iter().filter(|(id, _)| !is_followed(id)).map(|(_, hash)| hash).collect::<Vec<_>>()
        });
        let parts = self.keyring().address_parts();
        let keys = keys.unwrap_or_default();
        let was_paid_lately = |state: &State| {
            state.recent().values().flat_map(|applied| &applied.other_payees).any(|key| keys.contains(key))
        };
        if self.read_state(was_paid_lately) == Some(true) || !index.ever_paid(&keys, &parts).await?.is_empty() {
            self.list_again_from(0);
            return Ok(());
        }
        self.forget_holdings();
        self.edit_point(|point| {
            let still_doubted = point.doubted_keys.filter(|_| doubted.is_none()).map(|(_, counts)| counts);
            point.doubted_keys = (windows != checked && reads_blocks_once)
                .then(|| (height + LAG_BLOCKS, still_doubted.unwrap_or(checked)));
            point.checked_keys = windows;
        });
        Ok(())
    }
}
