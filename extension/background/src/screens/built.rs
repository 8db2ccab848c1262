//! What building one of the wallet's own actions takes, and gives.

use std::rc::Rc;

use wallet_core::approval::Action;
use wallet_core::everyday::BuildContext;
use wallet_core::ledger::Transaction;
use wallet_core::web::ModuleEvaluator;

use crate::accounts::Viewed;
use crate::browser::Browser;

pub(super) struct Built {
    /// Where they are signed and submitted.
    pub viewed: Viewed,
    pub transactions: Vec<Transaction>,
    pub action: Action,
}

pub(super) fn context(browser: &Browser, viewed: &Viewed) -> BuildContext {
    BuildContext { account: viewed.account.clone(), evaluator: Rc::new(ModuleEvaluator(browser.evaluator())) }
}
