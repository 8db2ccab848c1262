//! What the wallet's own screens do: paying, tidying up, staking, and reading history and tokens.

mod activity;
mod cancel;
mod directory;
mod eligibility;
mod emptying;
mod flight;
mod handles;
mod head;
mod left_behind;
mod orders;
mod outputs;
mod plain_errors;
mod price;
mod quote;
mod rationale;
mod recipients;
mod returns;
mod send;
mod stake;
mod standing;
mod sweep;
#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod sweep_tests;
mod tidy;
mod tokens;
mod totals;

use std::rc::Rc;

pub use self::activity::{
    Activity, BalanceHistory, Export, Naming, Page, Place, Query, Reckoning, Row, Stretch, activity, balance_history,
    explorer_link, stretch,
};
pub use self::cancel::build_cancellation;
pub use self::directory::{PoolOrder, find_dreps, find_pools};
pub use self::eligibility::{Ineligible, check_drep, check_pool, check_proposal, ending_by};
pub use self::emptying::{Emptying, StakeHeld, StakeHeldView, build_emptying};
pub use self::flight::{Flight, explain_flight};
pub use self::handles::resolve_handle;
pub use self::head::{Move, build_decommit, build_deposit};
pub use self::left_behind::LeftBehind;
pub use self::orders::{
    OrderNews, OrderState, Progress, explain_order, follow_orders, order_title, settlement_title, settlements, title_of,
};
pub use self::outputs::OutputsPage;
pub use self::plain_errors::{PaymentProblem, explain_build_error};
pub use self::price::{Price, PriceFeed};
pub use self::quote::Quote;
pub use self::rationale::{RationaleError, rationale_anchor, write_rationale};
pub use self::recipients::{RecipientEntry, RecipientError, TokenEntry, read_address};
pub use self::returns::{RECENT_EPOCHS, REWARD_DELAY, RewardChart, yearly_return};
pub use self::send::{Sending, build_payment};
pub use self::stake::{StakeIntent, build_stake};
pub use self::standing::{Staking, format_percent};
pub use self::tidy::{build_tidying, has_usual_collateral};
pub use self::tokens::{TokenKind, TokenList, is_nft};
pub use self::totals::{AccountBalance, Totals, is_due_out_of_view};
use crate::account::Account;
use crate::builder::{BuildError, Draft, Hooks, Moment, Source, complete};
use crate::host::Evaluator;
use crate::ledger::Transaction;

/// Time to read the review and unlock. After it, a transaction that was lost can never turn up.
const LIFETIME_SLOTS: u64 = 3600;

type Result<T> = std::result::Result<T, BuildError>;

/// An account that has just been synced, with what building takes.
pub struct BuildContext {
    pub account: Rc<Account>,
    pub evaluator: Rc<dyn Evaluator>,
}

impl BuildContext {
    async fn complete(&self, mut draft: Draft) -> Result<Transaction> {
        draft.valid_until = self.account.tip().map(|tip| Moment::Slot(tip.slot.saturating_add(LIFETIME_SLOTS)));
        draft.is_synced = true;
        let hooks = Hooks { evaluator: self.evaluator.clone(), outside_evaluator: None, selector: None };
        complete(draft, &Source::Account(self.account.clone()), &hooks).await
    }
}
