//! URLs as they are pasted.

use super::error::ChainError;

pub(super) fn is_padding(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}')
}

pub(super) fn is_plain(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_graphic())
}

/// A pasted URL, fit to have a path added.
pub(super) fn plain_url(url: &str) -> Result<&str, ChainError> {
    let url = url.trim_matches(is_padding).trim_end_matches('/');
    if host_of(url).is_none_or(str::is_empty) || !is_plain(url) || url.contains(['?', '#', '@']) {
        let rule = "The backend's URL must start with https:// or http://, and have no space, query or user name.";
        return Err(ChainError::Other(rule.into()));
    }
    Ok(url)
}

/// Whether an http or https URL, or an origin, names this machine.
pub fn is_loopback(url: &str) -> bool {
    host_of(url).is_some_and(|host| matches!(host, "localhost" | "127.0.0.1" | "[::1]") || host.ends_with(".localhost"))
}

pub(super) fn host_of(url: &str) -> Option<&str> {
    let authority = url.strip_prefix("https://").or_else(|| url.strip_prefix("http://"))?.split('/').next()?;
    let without_port = authority.rsplit_once(':').filter(|(_, port)| port.bytes().all(|byte| byte.is_ascii_digit()));
    Some(without_port.map_or(authority, |(host, _)| host))
}
