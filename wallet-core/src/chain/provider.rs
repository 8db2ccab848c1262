//! A service in all its roles.

use std::rc::Rc;

use super::backend::{Backend, ChainIndex};
use super::catalogue::Catalogue;
use super::stake_catalogue::StakeCatalogue;

pub trait Provider: Backend + ChainIndex + Catalogue + StakeCatalogue {}

impl<T: Backend + ChainIndex + Catalogue + StakeCatalogue> Provider for T {}

/// Two ways to one service, which share its rate limit. Long work takes the slow one, and so gives way to the user.
#[derive(Clone)]
pub struct Lanes {
    pub fast: Rc<dyn Provider>,
    pub slow: Rc<dyn Provider>,
}
