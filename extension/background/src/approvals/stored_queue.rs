//! The requests, in session storage.

use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use futures_util::lock::{Mutex, MutexGuard};
use wallet_core::approval::Queue;

use crate::browser::{Area, Browser};
use crate::error::Result;
use crate::stored::{Document, Stored, readable_entries};

impl Document for Queue {
    /// One that cannot be read is left out, and its page asks again.
    fn from_stored(text: &str) -> Result<Self> {
        Ok(readable_entries(text))
    }
}

pub struct StoredQueue {
    stored: Stored<Queue>,
    turn: Mutex<()>,
}

/// A copy to change, of which there is one at a time. Dropping it throws the changes away.
pub struct Edit<'a> {
    stored: &'a Stored<Queue>,
    before: Rc<Queue>,
    after: Queue,
    _turn: MutexGuard<'a, ()>,
}

impl StoredQueue {
    pub fn new(browser: &Browser) -> Self {
        Self { stored: Stored::new(browser, Area::Session, "requests"), turn: Mutex::default() }
    }

    pub async fn get(&self) -> Result<Rc<Queue>> {
        self.stored.get().await
    }

    pub async fn edit(&self) -> Result<Edit<'_>> {
        let turn = self.turn.lock().await;
        let before = self.get().await?;
        Ok(Edit { stored: &self.stored, after: Queue::clone(&before), before, _turn: turn })
    }
}

/// Screens ask again whenever storage is written, so an edit that changed nothing writes nothing.
impl Edit<'_> {
    /// The changes count only if they are written.
    pub async fn save(self) -> Result<()> {
        if self.after != *self.before {
            self.stored.update(|queue| Ok(std::mem::replace(queue, self.after))).await?;
        }
        Ok(())
    }

    /// The changes count at once, and are written as soon as they can be.
    pub async fn force(self) {
        if self.after != *self.before {
            self.stored.force(|queue| *queue = self.after).await;
        }
    }
}

impl Deref for Edit<'_> {
    type Target = Queue;

    fn deref(&self) -> &Queue {
        &self.after
    }
}

impl DerefMut for Edit<'_> {
    fn deref_mut(&mut self) -> &mut Queue {
        &mut self.after
    }
}
