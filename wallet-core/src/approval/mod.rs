//! The one way from a request to a signature, whoever asks and whatever signs.
//!
//! ```text
//! Asked ─Reviewed─▶ Reviewed ─Yes─▶ Approved ─Signed─▶ Signed ─Submitted─▶ Submitted
//!   │                  │ ▲             │ │   ─Granted─▶ Granted
//!   │                  │ └─────────────┘ │   the yes failed, was cut off by a stop, or signed only in part
//!   └──────────────────┴─────────────────┴─▶ Declined
//! ```
//!
//! Read the files in this order:
//!
//! 1. `signable`: the bytes that someone wants signed. `plan` finds the keys and the inputs, to be shown.
//! 2. `request`: who asks, for what, and how far it has come. A shell stores these.
//! 3. `machine`: takes an `event` and says what to do, with no I/O. Only it makes an [`Approval`].
//! 4. `signer`: spends an approval on a [`Signer`], and verifies what comes back.
//! 5. `submit`: sends the wallet's own transactions.
//!
//! `queue` holds many requests and gives them the screen in turn, and `grant` ends those that the profile has overtaken.

mod error;
mod event;
mod grant;
mod machine;
mod plan;
mod queue;
mod request;
mod signable;
mod signer;
mod submit;
#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests;

pub use self::error::{Lapse, Reason, Rejection, SignError};
pub use self::event::{Answer, Effect, Event};
pub use self::grant::grant_in_session;
pub use self::plan::{Plan, PlanFor};
pub use self::queue::{Effects, MAX_WAITING, Queue};
pub use self::request::{Action, Asker, Caller, Delivery, Page, Progress, Request, Site, Stage, Subject, Window};
pub use self::signable::{Contents, Signable, Signatures, Signed, SigningKey, Terms, TxToSign};
pub use self::signer::{Approval, Refusal, Signer, Verified, vault_signer};
pub use self::submit::{Unsent, submit_in_order};
