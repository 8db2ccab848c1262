//! Which site may see which account.

use wallet_core::approval::grant_in_session;
use wallet_core::cip30::Cip30Error;
use wallet_core::profile::random_id;
use wallet_core::web::SystemRandom;

use crate::error::Result;
use crate::profile::{Grant, Profiles, Target};

#[derive(Clone)]
pub struct Grants {
    profiles: Profiles,
}

impl Grants {
    pub fn new(profiles: &Profiles) -> Self {
        Self { profiles: profiles.clone() }
    }

    pub async fn of(&self, origin: &str) -> Result<Option<Grant>> {
        Ok(Option::as_ref(&*self.profiles.get().await?).and_then(|profile| profile.grant(origin)).cloned())
    }

    pub async fn in_session(&self, origin: &str, session: &str) -> std::result::Result<Grant, Cip30Error> {
        Ok(grant_in_session(Option::as_ref(&*self.profiles.get().await?), origin, session)?.clone())
    }

    pub async fn add(&self, origin: &str, target: Target) -> Result<()> {
        let grant =
            Grant { id: random_id(&SystemRandom)?, origin: origin.into(), target, moves: 0, shares_account_key: false };
        self.profiles
            .change(|profile| {
                profile.check(&grant.target)?;
                if profile.grant(origin).is_none() {
                    profile.grants.push(grant);
                }
                Ok(())
            })
            .await
    }

    pub async fn move_site(&self, origin: &str, target: Target) -> Result<()> {
        self.profiles
            .change(|profile| {
                profile.check(&target)?;
                let grant = profile.grant_mut(origin)?;
                if grant.target != target {
                    grant.shares_account_key &= grant.target.account == target.account;
                    (grant.target, grant.moves) = (target, grant.moves.wrapping_add(1));
                }
                Ok(())
            })
            .await
    }

    pub async fn revoke(&self, origin: &str) -> Result<()> {
        self.profiles
            .change(|profile| {
                profile.grants.retain(|grant| grant.origin != origin);
                Ok(())
            })
            .await
    }

    pub async fn share_account_key(&self, origin: &str, session: &str) -> Result<()> {
        self.profiles
            .change(|profile| {
                grant_in_session(Some(profile), origin, session)?;
                profile.grant_mut(origin)?.shares_account_key = true;
                Ok(())
            })
            .await
    }
}
