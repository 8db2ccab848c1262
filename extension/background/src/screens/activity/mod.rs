//! An account's transactions and rewards: the list, a search of it, its export and the balance over time.

mod balance;
mod export;
mod orders;
mod page;
mod search;
mod view;

pub(super) use self::balance::balance_chart;
pub(super) use self::export::export_step;
pub(super) use self::page::{activity_page, dismiss};
pub(super) use self::search::search_step;
