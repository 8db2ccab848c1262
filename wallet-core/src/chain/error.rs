/// Why the chain could not be read. None of these holds a URL or a token.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum ChainError {
    #[error("{service} cannot be reached: {cause}.")]
    Unreachable { service: &'static str, cause: String },
    #[error("{service} refused the key or token ({status}). Check that it is for this network.")]
    Unauthorised { service: &'static str, status: u16 },
    #[error("The daily quota of {0} is used up (402). Wait for it to reset, or change backend.")]
    QuotaUsed(&'static str),
    #[error("{service} is limiting the rate of requests ({status}). Try again in a minute.")]
    RateLimited { service: &'static str, status: u16 },
    #[error("The request is too large for {0} (413). Add a token, or change backend.")]
    TooLarge(&'static str),
    #[error("{service} answered {status}: {message}")]
    Status { service: &'static str, status: u16, message: String },
    #[error("{service} sent a malformed reply: {cause}.")]
    Malformed { service: &'static str, cause: String },
    #[error("The backend is on the wrong network: it serves {found}, not {expected}.")]
    WrongNetwork { expected: String, found: String },
    #[error("The backend's replies about this wallet keep changing, or contradict each other. Try again.")]
    Unsettled,
    #[error("{0}")]
    Other(String),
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
}
