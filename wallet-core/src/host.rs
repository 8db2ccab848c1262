//! What the core asks of the program around it.

use async_trait::async_trait;

#[async_trait(?Send)]
pub trait Clock {
    /// Milliseconds since the Unix epoch.
    fn now_ms(&self) -> u64;
    async fn sleep(&self, ms: u64);
}

/// A source of secret-grade random bytes.
pub trait Random {
    fn fill(&self, bytes: &mut [u8]) -> Result<(), NoRandomness>;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("The system gave no random numbers.")]
pub struct NoRandomness;

/// A GET, or a POST if it has a body.
#[derive(Clone)]
pub struct HttpRequest {
    pub url: String,
    pub headers: Vec<(&'static str, String)>,
    pub body: Option<Vec<u8>>,
    /// For a caller that will not wait as long as the transport would.
    pub timeout_ms: Option<u64>,
}

pub struct HttpResponse {
    pub status: u16,
    pub retry_after_seconds: Option<u64>,
    pub body: Vec<u8>,
}

/// No whole reply arrived. The request may still have had its effect.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{0}")]
pub struct NoReply(pub String);

#[async_trait(?Send)]
pub trait Transport {
    async fn send(&self, request: &HttpRequest) -> Result<HttpResponse, NoReply>;
}

/// The Plutus evaluator, a module of its own that answers JSON with JSON. It fails if it traps or cannot be loaded.
#[async_trait(?Send)]
pub trait Evaluator {
    async fn ask(&self, request: &str) -> Result<String, String>;
}
