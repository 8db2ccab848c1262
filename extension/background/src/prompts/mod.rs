//! Questions for the user. One window is open at a time, and every way out of it but a yes is a no.

mod answer;
mod asking;
mod crowd;
mod line;
mod own;
mod queue;
mod review;
mod signing;
mod upkeep;
mod view;
mod windows;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use futures_channel::oneshot;
use futures_util::lock::Mutex;

use self::crowd::Crowds;
use self::line::Lines;
use self::queue::Queue;
pub use self::queue::{Errand, Question};
use self::signing::Signing;
use crate::Outcome;
use crate::accounts::Accounts;
use crate::browser::{Area, Browser};
use crate::grants::Grants;
use crate::lock::Lock;
use crate::profile::Profiles;
use crate::stored::Stored;

pub struct Prompts {
    browser: Browser,
    profiles: Profiles,
    lock: Lock,
    accounts: Accounts,
    grants: Grants,
    pub lines: Lines,
    crowds: Crowds,
    queue: Stored<Queue>,
    /// The calls that wait for an outcome, by the prompt's id.
    waiting: RefCell<Vec<(String, oneshot::Sender<Outcome>)>>,
    signings: RefCell<BTreeMap<String, Rc<Signing>>>,
    /// Held while a prompt is added or settled, or a window is opened, so that each happens once.
    turn: Mutex<()>,
}

impl Prompts {
    pub fn new(browser: &Browser, profiles: &Profiles, lock: &Lock, accounts: &Accounts) -> Self {
        let queue = Stored::new(browser, Area::Session, "prompts");
        Self {
            browser: browser.clone(),
            profiles: profiles.clone(),
            lock: lock.clone(),
            accounts: accounts.clone(),
            grants: Grants::new(profiles),
            lines: Lines::default(),
            crowds: Crowds::default(),
            queue,
            waiting: RefCell::default(),
            signings: RefCell::default(),
            turn: Mutex::default(),
        }
    }

    /// After a stop, a page that is still there sends its call again. One that does not has had its answer, or is gone.
    fn has_caller(&self, prompt_id: &str) -> bool {
        self.waiting.borrow().iter().any(|(id, _)| id == prompt_id)
    }
}

/// A call and its outcome can be megabytes long, so they are stored apart from the queue.
fn call_key(prompt_id: &str) -> String {
    format!("call:{prompt_id}")
}

fn outcome_key(prompt_id: &str) -> String {
    format!("outcome:{prompt_id}")
}
