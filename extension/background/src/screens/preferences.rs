//! Small settings: the lock timer, the view, names, hidden tokens and the gateway.

use crate::error::Result;
use crate::profile::{Profiles, Target};

pub(super) async fn set_lock_minutes(profiles: &Profiles, minutes: u32) -> Result<()> {
    profiles.edit(|profile| profile.set_lock_minutes(minutes)).await
}

pub(super) async fn set_view(profiles: &Profiles, target: Target) -> Result<()> {
    profiles.edit(|profile| profile.check_shown(&target).map(|()| profile.view = target)).await
}

pub(super) async fn rename(profiles: &Profiles, id: &str, name: &str) -> Result<()> {
    profiles.edit(|profile| profile.rename(id, name)).await
}

pub(super) async fn set_gateway(profiles: &Profiles, typed: &str) -> Result<()> {
    profiles.edit(|profile| profile.set_gateway(typed)).await
}

pub(super) async fn hide_token(profiles: &Profiles, unit: String, hidden: bool) -> Result<()> {
    profiles.edit(|profile| profile.hide_token(&unit, hidden)).await
}
