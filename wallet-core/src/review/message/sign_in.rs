//! Finds the sites to which a message would sign the user in. A site that is merely mentioned is not among them.

use super::json::{self, Object};
use super::site::SiteName;

/// Fields that say whom a signature is for.
const AUDIENCE_FIELDS: [&str; 4] = ["domain", "origin", "aud", "audience"];
/// Fields that say so in a sign-in, and elsewhere may hold any link.
const LINK_FIELDS: [&str; 5] = ["uri", "url", "host", "site", "website"];
/// Fields that mark a request to a server. CIP-93's has `uri`, `action`, and `timestamp` or `slot`.
const REQUEST_FIELDS: [&str; 8] = ["nonce", "challenge", "action", "timestamp", "slot", "issuedat", "iat", "exp"];

const SIGNING_VERBS: [&str; 4] = ["sign", "signing", "log", "logging"];
const SIGN_IN_WORDS: [&str; 9] =
    ["signin", "sign-in", "login", "log-in", "logon", "authenticate", "authenticating", "authentication", "authorize"];
const BEFORE_SITE: [&str; 7] = ["to", "into", "in", "at", "on", "for", "with"];
const AFTER_SITE: [&str; 4] = ["wants", "asks", "requests", "requires"];
/// From one of these on, a sentence speaks of something else than where the user signs in.
const OTHER_MATTERS: [&str; 12] = [
    "terms",
    "policy",
    "agree",
    "accept",
    "accepting",
    "conditions",
    "see",
    "read",
    "visit",
    "help",
    "support",
    "contact",
];

pub fn sites_named(text: &str) -> Vec<SiteName> {
    match json::objects(text) {
        Some(objects) => objects.iter().flat_map(named_in_object).collect(),
        None => named_in_words(text),
    }
}

fn named_in_object(Object { is_outermost, keys, strings }: &Object) -> Vec<SiteName> {
    let is_request = keys.iter().any(|key| REQUEST_FIELDS.contains(&key.replace(['_', '-'], "").as_str()))
        || strings.iter().any(|(_, string)| speaks_of_signing_in(&words_of(string)));
    // Deeper down, a link with a time beside it is more often a post or a picture.
    let has_nonce = keys.iter().any(|key| key == "nonce" || key == "challenge");
    let names_site = |key: &str| {
        if AUDIENCE_FIELDS.contains(&key) {
            *is_outermost || is_request
        } else {
            LINK_FIELDS.contains(&key) && (has_nonce || *is_outermost && (is_request || keys.len() == 1))
        }
    };
    let mut sites = Vec::new();
    for (position, string) in strings {
        if keys.get(*position).is_some_and(|key| names_site(key)) {
            sites.extend(SiteName::all_in(string));
        }
        sites.extend(named_in_words(string));
    }
    sites
}

struct Word<'a> {
    /// Without the punctuation around it.
    text: &'a str,
    lower: String,
    starts_line: bool,
    ends_in_colon: bool,
    ends_sentence: bool,
}

fn words_of(text: &str) -> Vec<Word<'_>> {
    let is_mark = |letter: char| !letter.is_alphanumeric() && !matches!(letter, '[' | ']');
    let mut words = Vec::new();
    for (position, written) in text.lines().flat_map(|line| line.split_whitespace().enumerate()) {
        let text = written.trim_matches(is_mark);
        // Brackets belong only to an IPv6 address.
        let text = if text.contains("::") { text } else { text.trim_matches(|letter: char| !letter.is_alphanumeric()) };
        words.push(Word {
            lower: text.to_lowercase(),
            starts_line: position == 0,
            ends_in_colon: written.ends_with(':'),
            ends_sentence: written.ends_with(['.', '!', '?']),
            text,
        });
    }
    words
}

impl Word<'_> {
    fn is_among(&self, words: &[&str]) -> bool {
        words.contains(&self.lower.as_str())
    }

    /// In running text, `name@host` is an e-mail address, and `Acme.Nonce` lacks a space.
    fn sites(&self) -> Vec<SiteName> {
        let is_capitalised =
            |end: &str| end.len() > 3 && end.starts_with(char::is_uppercase) && end.ends_with(char::is_lowercase);
        let is_other =
            self.text.contains('@') || self.text.rsplit_once('.').is_some_and(|(_, end)| is_capitalised(end));
        if is_other && !self.text.contains("://") { Vec::new() } else { SiteName::all_in(self.text) }
    }
}

/// Whether the words begin with "sign in", "login" or the like.
fn starts_with_sign_in(words: &[Word]) -> bool {
    match words {
        [verb, next, ..] if verb.is_among(&SIGNING_VERBS) => next.is_among(&["in", "into", "on"]),
        [word, ..] => word.is_among(&SIGN_IN_WORDS),
        [] => false,
    }
}

/// Each word with those that follow it.
fn tails<'a, 'b>(words: &'a [Word<'b>]) -> impl Iterator<Item = &'a [Word<'b>]> {
    (0..words.len()).filter_map(|start| words.get(start..))
}

fn speaks_of_signing_in(words: &[Word]) -> bool {
    tails(words).any(starts_with_sign_in)
}

fn named_in_words(text: &str) -> Vec<SiteName> {
    let words = words_of(text);
    if !speaks_of_signing_in(&words) && !words.iter().any(|word| word.is_among(&["nonce", "challenge"])) {
        return Vec::new();
    }
    let (mut sites, mut is_signing_in) = (Vec::new(), false);
    for tail in tails(&words) {
        let [word, next, ..] = tail else { break };
        is_signing_in |= starts_with_sign_in(tail) || word.lower == "welcome";
        is_signing_in &= !word.is_among(&OTHER_MATTERS) && !word.ends_sentence;
        let is_field = word.starts_line && word.ends_in_colon && !next.starts_line;
        if is_field && (word.is_among(&AUDIENCE_FIELDS) || word.is_among(&LINK_FIELDS)) {
            sites.extend(SiteName::all_in(next.text));
        } else if is_signing_in && (word.is_among(&BEFORE_SITE) || word.is_among(&SIGN_IN_WORDS)) {
            sites.extend(next.sites());
        } else if next.is_among(&AFTER_SITE) && word.starts_line {
            // CAIP-122's first line: "example.com wants you to sign in with your Cardano account".
            sites.extend(SiteName::all_in(word.text));
        } else if !next.starts_line
            && !word.ends_sentence
            && (next.is_among(&AFTER_SITE) || next.is_among(&SIGN_IN_WORDS))
        {
            sites.extend(word.sites());
        }
        is_signing_in &= !next.starts_line;
    }
    sites
}
