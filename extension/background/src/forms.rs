//! The forms that screens keep in session storage, so that they outlast a closed popup.

use crate::browser::{Area, Browser};

/// As in `ui/send/kept-form.ts`.
const PREFIX: &str = "form ";

/// A form says whom the user was about to pay, so none outlasts the lock. A failure here must not stop the locking.
pub async fn forget_forms(browser: &Browser) {
    for key in browser.keys(Area::Session).await.unwrap_or_default() {
        if key.starts_with(PREFIX) {
            _ = browser.remove(Area::Session, &key).await;
        }
    }
}
