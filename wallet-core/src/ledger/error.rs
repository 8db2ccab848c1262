use super::cbor::MAX_NESTING;

/// Why some text or bytes are not what the ledger would take. Each reads as the end of a sentence.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum LedgerError {
    #[error("it is not valid hex: it has an odd number of digits")]
    OddHex,
    #[error("it is not valid hex: character {position} is no hex digit")]
    NotHex { position: usize },
    #[error("it is too large: {size} bytes, and the limit is {limit} bytes")]
    TooLarge { size: usize, limit: usize },
    #[error("the CBOR is cut short (truncated)")]
    Truncated,
    #[error("it is not well-formed CBOR")]
    NotCbor,
    #[error("{0} trailing bytes follow the end of the CBOR")]
    TrailingBytes(usize),
    #[error("its nesting is deeper than the limit of {MAX_NESTING} levels")]
    TooDeep,
    #[error("expected {0}")]
    Expected(&'static str),
    #[error("{0} is missing")]
    Missing(&'static str),
    #[error("unknown field {0}")]
    UnknownField(u64),
    #[error("the key {0} is repeated (a duplicate map key)")]
    RepeatedKey(String),
    #[error("{0} is repeated (a duplicate input)")]
    RepeatedInput(String),
    #[error("certificate type {0} (genesis delegation or MIR) was removed from the ledger")]
    DeprecatedCertificate(u64),
    #[error("{0}")]
    Invalid(String),
    #[error("in {place}, {cause}")]
    Within { place: &'static str, cause: Box<LedgerError> },
}

impl LedgerError {
    /// Adds where the fault lies: `.map_err(LedgerError::within("the body"))`.
    pub fn within(place: &'static str) -> impl Fn(Self) -> Self {
        move |cause| Self::Within { place, cause: Box::new(cause) }
    }

    pub fn root_cause(&self) -> &Self {
        match self {
            Self::Within { cause, .. } => cause.root_cause(),
            other => other,
        }
    }
}
