//! Which site may see which account.

use wallet_core::cip30::{Cip30Error, Fault};

use crate::error::Result;
use crate::profile::{Grant, Profile, Target};
use crate::{State, random_id};

impl Profile {
    pub fn grant(&self, origin: &str) -> Option<&Grant> {
        self.grants.iter().find(|grant| grant.origin == origin)
    }

    pub fn grant_mut(&mut self, origin: &str) -> Result<&mut Grant> {
        self.grants.iter_mut().find(|grant| grant.origin == origin).ok_or_else(|| "That site is not connected.".into())
    }
}

impl State {
    pub async fn grant_of(&self, origin: &str) -> Result<Option<Grant>> {
        Ok(Option::as_ref(&*self.profile.get().await?).and_then(|profile| profile.grant(origin)).cloned())
    }

    /// The site's grant, if it is still the one that `session` was made under.
    pub async fn grant_in_session(&self, origin: &str, session: &str) -> std::result::Result<Grant, Cip30Error> {
        match self.grant_of(origin).await? {
            Some(grant) if grant.session() == session => Ok(grant),
            Some(grant) if session.starts_with(&grant.id) => Err(Fault::AccountChange
                .because("The user moved this site to another account or network. Call enable again.")),
            _ => Err(Fault::Refused.because("This site is not connected to Loupe. Call enable.")),
        }
    }

    pub async fn add_grant(&self, origin: &str, target: Target) -> Result<()> {
        let grant = Grant { id: random_id()?, origin: origin.into(), target, moves: 0, shares_account_key: false };
        self.change_profile(|profile| {
            profile.check(&grant.target)?;
            if profile.grant(origin).is_none() {
                profile.grants.push(grant);
            }
            Ok(())
        })
        .await
    }

    pub async fn move_site(&self, origin: &str, target: Target) -> Result<()> {
        self.change_profile(|profile| {
            profile.check(&target)?;
            let grant = profile.grant_mut(origin)?;
            if grant.target != target {
                grant.shares_account_key &= grant.target.account == target.account;
                (grant.target, grant.moves) = (target, grant.moves.wrapping_add(1));
            }
            Ok(())
        })
        .await?;
        self.after_grants_changed().await;
        Ok(())
    }

    pub async fn revoke_site(&self, origin: &str) -> Result<()> {
        self.change_profile(|profile| {
            profile.grants.retain(|grant| grant.origin != origin);
            Ok(())
        })
        .await?;
        self.after_grants_changed().await;
        Ok(())
    }

    pub async fn after_grants_changed(&self) {
        self.browser.announce_grants_changed().await;
        self.end_outdated_prompts().await;
    }
}
