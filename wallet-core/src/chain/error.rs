pub(super) type Result<T, E = ChainError> = std::result::Result<T, E>;

/// Why the chain could not be read. None of these holds a URL or a token.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum ChainError {
    #[error("{service} cannot be reached: {cause}.")]
    Unreachable { service: &'static str, cause: String },
    #[error("{service} refused the key or token ({status}). Check that it is for this network.")]
    Unauthorised { service: &'static str, status: u16 },
    #[error(
        "The daily quota of {0} is used up. It is renewed within a day. To go on sooner, use a key with a larger quota, or another backend."
    )]
    QuotaUsed(&'static str),
    #[error("{service} is limiting the rate of requests ({status}). Try again in a minute.")]
    RateLimited { service: &'static str, status: u16 },
    #[error("The request is too large for {0} (413), and no token raises that limit. Use another backend.")]
    TooLarge(&'static str),
    #[error("{service} answered {status}: {message}")]
    Status { service: &'static str, status: u16, message: String },
    #[error("{service} sent a malformed reply: {cause}.")]
    Malformed { service: &'static str, cause: String },
    #[error("The backend is on the wrong network: it serves {found}, not {expected}.")]
    WrongNetwork { expected: String, found: String },
    #[error(
        "{service} is {blocks} blocks behind what Loupe has seen. Wait for it to catch up, or use another backend."
    )]
    Behind { service: &'static str, blocks: u64 },
    #[error("The backend's replies about this wallet keep changing, or contradict each other. Try again.")]
    Unsettled,
    /// The host could not read or write the account's records.
    #[error("{0}")]
    Storage(String),
    /// It quotes the head's node.
    #[error("{0}")]
    HeadRefused(String),
    /// In our own words, which are fit for a screen.
    #[error("{0}")]
    Other(String),
}

impl ChainError {
    /// How servers that copy another's routes say that they lack one.
    pub(super) fn is_missing_route(&self) -> bool {
        matches!(self, Self::Status { status: 400 | 404 | 405 | 501, .. })
    }
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum SubmitError {
    #[error("The transaction was rejected: {0}")]
    Rejected(String),
    /// The service would not pass it on, whatever its merits.
    #[error("The transaction was not sent. {0}")]
    Refused(ChainError),
    /// An attempt got no clear answer, so the node may have it.
    #[error("No answer came, and the transaction is not on chain yet. It may still arrive. {0}")]
    Uncertain(String),
    /// The node has it already, and says just that.
    #[error("The node has the transaction already.")]
    Duplicate,
    /// A node said that its inputs are taken, and the chain does not say by what.
    #[error(
        "The transaction was rejected, but an earlier copy of it may have got through, so it may still arrive. The reason given: {0}"
    )]
    Contested(String),
}

/// What stands for the reason of a server that gives none.
pub(super) const NO_REASON: &str = "the backend gave no reason.";

impl SubmitError {
    /// A browser silently repeats a request whose connection closed, and so may a gateway. The only answer that is then
    /// seen is the node's to the copy, which is that of any transaction whose inputs are taken.
    pub fn contested_reason(&self) -> Option<&str> {
        let Self::Rejected(reason) = self else { return None };
        let words = reason.to_ascii_lowercase();
        let is_unreadable = reason == NO_REASON || reason.bytes().all(|byte| byte.is_ascii_hexdigit());
        let signs = ["badinputs", "inputs are spent", "already", "unknownoutputreferences"];
        (is_unreadable || signs.iter().any(|sign| words.contains(sign))).then_some(reason)
    }

    /// For a caller to whom it is all one whether the node took it now or before.
    pub fn unless_duplicate(self) -> Result<(), Self> {
        if self == Self::Duplicate { Ok(()) } else { Err(self) }
    }

    pub fn may_still_arrive(&self) -> bool {
        matches!(self, Self::Uncertain(_) | Self::Contested(_))
    }
}
