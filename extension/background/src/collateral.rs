//! The accounts in which a dApp looked for collateral and found none, so that Home can offer to make some.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::browser::{Area, Browser};
use crate::error::Result;
use crate::profile::Target;
use crate::stored::{Document, Stored, readable_entries};

impl Document for BTreeSet<Target> {
    fn from_stored(text: &str) -> Result<Self> {
        Ok(readable_entries(text))
    }
}

#[derive(Clone)]
pub struct CollateralWanted(Rc<Stored<BTreeSet<Target>>>);

impl CollateralWanted {
    pub fn new(browser: &Browser) -> Self {
        Self(Stored::new(browser, Area::Session, "collateralWanted").into())
    }

    pub async fn is_wanted_in(&self, target: &Target) -> Result<bool> {
        Ok(self.0.get().await?.contains(target))
    }

    pub async fn note(&self, target: Target) -> Result<()> {
        if !self.is_wanted_in(&target).await? {
            self.0.force(|wanted| wanted.insert(target)).await;
        }
        Ok(())
    }
}
