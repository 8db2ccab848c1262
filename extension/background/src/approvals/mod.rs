//! Runs the core's `approval` machine: stores its state, and carries out its effects. It decides nothing.
//!
//! `asking` brings requests in, `answering` brings what the user saw and said, and `effects` does what follows.

mod answering;
mod arrival_order;
mod asking;
mod effects;
mod flood;
mod stored_queue;
mod to_sign;

use std::cell::RefCell;
use std::rc::Rc;

use futures_channel::oneshot;
use futures_util::lock::Mutex;
use wallet_core::approval::{Answer, Event, Page, Queue};

use self::arrival_order::ArrivalOrder;
pub use self::arrival_order::Place;
pub use self::asking::Ask;
use self::flood::Floods;
use self::stored_queue::StoredQueue;
use self::to_sign::ToSignStore;
use crate::accounts::Accounts;
use crate::browser::Browser;
use crate::error::Result;
use crate::grants::Grants;
use crate::lock::Lock;
use crate::profile::Profiles;

pub struct Approvals {
    browser: Browser,
    profiles: Profiles,
    grants: Grants,
    lock: Lock,
    queue: StoredQueue,
    to_sign: ToSignStore,
    arrival_order: ArrivalOrder,
    floods: Floods,
    /// The calls that wait for an answer, by the request's id.
    waiting: RefCell<Vec<(String, oneshot::Sender<Answer>)>>,
    watched: RefCell<Vec<Page>>,
    is_resumed: Mutex<bool>,
}

impl Approvals {
    pub fn new(browser: &Browser, profiles: &Profiles, grants: &Grants, lock: &Lock, accounts: &Accounts) -> Rc<Self> {
        Rc::new(Self {
            browser: browser.clone(),
            profiles: profiles.clone(),
            grants: grants.clone(),
            lock: lock.clone(),
            queue: StoredQueue::new(browser),
            to_sign: ToSignStore::new(browser, accounts),
            arrival_order: ArrivalOrder::default(),
            floods: Floods::default(),
            waiting: RefCell::default(),
            watched: RefCell::default(),
            is_resumed: Mutex::default(),
        })
    }

    /// The requests as they stand. Every way in starts here, so that what a stop cut off is put right first.
    pub async fn requests(self: &Rc<Self>) -> Result<Rc<Queue>> {
        let mut is_resumed = self.is_resumed.lock().await;
        if !*is_resumed && !self.queue.get().await?.is_idle() {
            let mut edit = self.queue.edit().await?;
            let effects = edit.resume(Option::as_ref(&*self.profiles.get().await?));
            edit.force().await;
            _ = self.carry_out(effects).await;
        }
        *is_resumed = true;
        drop(is_resumed);
        self.queue.get().await
    }

    pub async fn on_window_closed(self: &Rc<Self>, window: i32) -> Result<()> {
        self.requests().await?;
        self.send_to_all(Event::WindowClosed(window)).await
    }

    /// Ends the requests whose grant or account has changed.
    pub async fn follow_profile(self: &Rc<Self>) -> Result<()> {
        self.requests().await?;
        self.send_profile().await
    }

    async fn send_profile(self: &Rc<Self>) -> Result<()> {
        let mut edit = self.queue.edit().await?;
        let effects = edit.follow(Option::as_ref(&*self.profiles.get().await?));
        edit.force().await;
        self.carry_out(effects).await
    }

    /// The event counts even if storage fails: a no must hold, and a yes that is forgotten is merely asked for again.
    async fn send(self: &Rc<Self>, id: &str, event: Event) -> Result<()> {
        let mut edit = self.queue.edit().await?;
        let effects = edit.step(id, event)?;
        edit.force().await;
        self.carry_out(effects).await
    }

    async fn send_to_all(self: &Rc<Self>, event: Event) -> Result<()> {
        let mut edit = self.queue.edit().await?;
        let effects = edit.step_all(&event);
        edit.force().await;
        self.carry_out(effects).await
    }
}
