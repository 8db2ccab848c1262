//! A value in the browser's storage, with a copy in memory.

use std::cell::Cell;
use std::rc::Rc;

use futures_util::lock::Mutex;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::browser::{Area, Browser};
use crate::error::{Error, Result};

/// How a stored text is read. One that cannot be read is never written over.
pub trait Document: Clone + Default + Serialize + DeserializeOwned {
    /// Session data can be made again, so by default a text that cannot be read counts as absent.
    fn from_stored(text: &str) -> Result<Self> {
        Ok(serde_json::from_str(text).unwrap_or_default())
    }
}

/// For a list of session data: an entry that cannot be read takes no other with it.
pub fn readable_entries<T: DeserializeOwned, List: FromIterator<T>>(text: &str) -> List {
    let entries: Vec<serde_json::Value> = serde_json::from_str(text).unwrap_or_default();
    entries.into_iter().filter_map(|entry| serde_json::from_value(entry).ok()).collect()
}

pub struct Stored<T> {
    browser: Browser,
    area: Area,
    key: &'static str,
    copy: Mutex<Option<Rc<T>>>,
    /// False while a forced change is only in memory. Each later use tries to write it again.
    is_written: Cell<bool>,
}

impl<T: Document> Stored<T> {
    pub fn new(browser: &Browser, area: Area, key: &'static str) -> Self {
        Self { browser: browser.clone(), area, key, copy: Mutex::new(None), is_written: true.into() }
    }

    pub async fn get(&self) -> Result<Rc<T>> {
        let mut copy = self.copy.lock().await;
        let value = self.load(&mut copy).await?;
        if !self.is_written() {
            _ = self.write(&value).await;
        }
        Ok(value)
    }

    pub fn is_written(&self) -> bool {
        self.is_written.get()
    }

    /// Changes take turns, and one counts only once it is written.
    pub async fn update<R>(&self, change: impl FnOnce(&mut T) -> Result<R>) -> Result<R> {
        let mut copy = self.copy.lock().await;
        let mut value = T::clone(&*self.load(&mut copy).await?);
        let result = change(&mut value)?;
        self.write(&value).await?;
        *copy = Some(Rc::new(value));
        Ok(result)
    }

    /// For a change that must count even if it cannot be written, such as a refusal or locking.
    pub async fn force<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        let mut copy = self.copy.lock().await;
        let mut value = self.load(&mut copy).await.map(|value| T::clone(&value)).unwrap_or_default();
        let result = change(&mut value);
        self.is_written.set(false);
        _ = self.write(&value).await;
        *copy = Some(Rc::new(value));
        result
    }

    async fn load(&self, copy: &mut Option<Rc<T>>) -> Result<Rc<T>> {
        if let Some(value) = copy {
            return Ok(value.clone());
        }
        let text = self.browser.read(self.area, self.key).await?;
        let value = text.map_or_else(|| Ok(T::default()), |text| T::from_stored(&text))?;
        Ok(copy.insert(Rc::new(value)).clone())
    }

    async fn write(&self, value: &T) -> Result<()> {
        let text = serde_json::to_string(value).map_err(|error| Error::from(error.to_string()))?;
        if text != "null" || self.browser.remove(self.area, self.key).await.is_err() {
            self.browser.write(self.area, self.key, &text).await?;
        }
        self.is_written.set(true);
        Ok(())
    }
}
