//! The reasons for a vote. The chain holds only where they are published, and their hash (CIP-100).

use serde_json::json;

use crate::entry::trim_pasted;
use crate::ledger::{Anchor, hash_256};

/// The ledger's limit.
const MAX_URL_BYTES: usize = 128;
const MAX_FILE_BYTES: usize = 1 << 20;
const SCHEMES: [&str; 4] = ["https://", "http://", "ipfs://", "ar://"];
const VOCABULARY: &str = "https://github.com/cardano-foundation/CIPs/blob/master/CIP-0100/README.md#";

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum RationaleError {
    #[error("Enter the address where the file is published. It starts with https:// or ipfs://.")]
    NotAUrl,
    #[error("This address has {0} characters, and Cardano allows 128. Publish the file at a shorter one.")]
    LongUrl(usize),
    #[error("The rationale is empty.")]
    Empty,
    #[error("The rationale is larger than 1 MB. Check that it is the right file.")]
    TooLarge,
}

/// The file for a few typed words. The same words always give the same bytes.
pub fn write_rationale(words: &str) -> Result<String, RationaleError> {
    let comment = words.trim();
    check_size(comment.as_bytes())?;
    let document = json!({
        "@context": {
            "CIP100": VOCABULARY,
            "hashAlgorithm": "CIP100:hashAlgorithm",
            "authors": { "@id": "CIP100:authors", "@container": "@set" },
            "body": { "@id": "CIP100:body", "@context": { "comment": "CIP100:comment" } },
        },
        "hashAlgorithm": "blake2b-256",
        "authors": [],
        "body": { "comment": comment },
    });
    Ok(format!("{document:#}\n"))
}

/// The hash is of the file's bytes as they are: readers check it against what the URL serves.
pub fn rationale_anchor(url: &str, file: &[u8]) -> Result<Anchor, RationaleError> {
    check_size(file)?;
    let url = trim_pasted(url);
    let has_place = SCHEMES.iter().any(|scheme| url.strip_prefix(scheme).is_some_and(|place| !place.is_empty()));
    match url.len() {
        _ if !has_place || !url.bytes().all(|byte| byte.is_ascii_graphic()) => Err(RationaleError::NotAUrl),
        length if length > MAX_URL_BYTES => Err(RationaleError::LongUrl(length)),
        _ => Ok(Anchor { url: url.into(), content_hash: hash_256(file) }),
    }
}

fn check_size(file: &[u8]) -> Result<(), RationaleError> {
    match file.len() {
        0 => Err(RationaleError::Empty),
        1..=MAX_FILE_BYTES => Ok(()),
        _ => Err(RationaleError::TooLarge),
    }
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;

    #[test]
    fn typed_words_become_the_comment() {
        let file: serde_json::Value = serde_json::from_str(&write_rationale(" Too \"dear\".\nNo. ").unwrap()).unwrap();
        assert_eq!(file.pointer("/body/comment"), Some(&json!("Too \"dear\".\nNo.")));
        assert_eq!(write_rationale(" \n"), Err(RationaleError::Empty));
    }

    #[test]
    fn an_anchor_has_the_hash_of_the_bytes_as_given() {
        let anchor = rationale_anchor(" ipfs://x\n", b"abc").unwrap();
        let hash = "bddd813c634239723171ef3fee98579b94964e3bb1cb3e427262c8c068d52319";
        assert_eq!((anchor.url.as_str(), anchor.content_hash.to_string().as_str()), ("ipfs://x", hash));
    }

    #[test]
    fn a_url_must_be_one_that_fits_the_ledger() {
        let fault = |url: &str| rationale_anchor(url, b"x").err();
        assert_eq!(["example.org/a", "https://", "https://a b"].map(fault), [Some(RationaleError::NotAUrl); 3]);
        let of_length = |length: usize| fault(&format!("{:x<length$}", "https://"));
        assert_eq!([128, 129].map(of_length), [None, Some(RationaleError::LongUrl(129))]);
    }
}
