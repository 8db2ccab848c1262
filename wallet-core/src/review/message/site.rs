//! A site's name as a message writes it, and how near it is to the site that asks.

use std::fmt;
use std::net::{Ipv4Addr, Ipv6Addr};

use unicode_normalization::UnicodeNormalization;

const MAX_HOST_LETTERS: usize = 253;
const MAX_LABEL_LETTERS: usize = 63;
/// What looks like a host with one of these at its end is a file or a program.
const FILE_ENDINGS: [&str; 12] = ["js", "ts", "json", "pdf", "txt", "htm", "html", "php", "png", "jpg", "csv", "exe"];
/// A site's pages and its sign-in service often stand side by side, under these names.
const SERVICE_LABELS: [&str; 5] = ["api", "auth", "login", "id", "backend"];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SiteName {
    /// In lower case and in punycode, as a browser gives it, so that a letter's double shows.
    host: String,
    /// `None` where neither it nor a scheme is written.
    port: Option<u16>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kinship {
    Same,
    /// It may well have the same owner, but need not: anyone can get a name under `github.io`.
    Related,
    Unrelated,
}

impl SiteName {
    /// One that cannot be read is like no other.
    pub fn of_origin(origin: &str) -> Self {
        let read = || split(origin).and_then(|(authority, port)| Self::of_authority(authority, port));
        read().unwrap_or_else(|| Self { host: origin.into(), port: None })
    }

    /// From a web address or a bare host. `https://bank.example@other.example` names both, since a reader and a
    /// careless server take it for the first.
    pub fn all_in(text: &str) -> Vec<Self> {
        let Some((authority, default_port)) = split(text.trim()) else { return Vec::new() };
        let is_bare = default_port.is_none();
        let mut parts = authority.rsplit('@');
        let host = parts.next().and_then(|host| Self::of_authority(host, default_port));
        let users =
            parts.filter_map(|user| Self::of_authority(user.split(':').next()?, None)).filter(Self::looks_like_host);
        host.filter(|site| !is_bare || site.looks_like_host()).into_iter().chain(users).collect()
    }

    fn of_authority(authority: &str, default_port: Option<u16>) -> Option<Self> {
        let (host, port) = match authority.rsplit_once(':').filter(|_| !authority.ends_with(']')) {
            Some((host, port)) => (host, Some(port.parse().ok()?)),
            None => (authority, default_port),
        };
        if let Some(address) = host.strip_prefix('[').and_then(|host| host.strip_suffix(']')) {
            return Some(Self { host: format!("[{}]", address.parse::<Ipv6Addr>().ok()?), port });
        }
        if host.chars().count() > MAX_HOST_LETTERS {
            return None;
        }
        let host = host.nfkc().collect::<String>().to_lowercase().replace('。', ".");
        let labels: Option<Vec<_>> = host.strip_suffix('.').unwrap_or(&host).split('.').map(ascii_label).collect();
        Some(Self { host: labels?.join("."), port })
    }

    /// With no scheme before it, a word, a version's number or a file's name must not pass for one.
    fn looks_like_host(&self) -> bool {
        let is_ending = |label: &str| {
            let is_word = label.len() >= 2 && label.bytes().all(|byte| byte.is_ascii_lowercase());
            is_word && !FILE_ENDINGS.contains(&label) || label.starts_with("xn--")
        };
        self.is_loopback() || self.is_number() || self.host.rsplit_once('.').is_some_and(|(_, last)| is_ending(last))
    }

    fn is_number(&self) -> bool {
        self.host.starts_with('[') || self.host.parse::<Ipv4Addr>().is_ok()
    }

    fn is_loopback(&self) -> bool {
        matches!(self.host.as_str(), "localhost" | "127.0.0.1" | "[::1]")
    }

    /// The names for which one owner is taken for granted come to the same.
    fn plain_host(&self) -> &str {
        let without_www = self.host.strip_prefix("www.").filter(|rest| rest.contains('.'));
        if self.is_loopback() { "localhost" } else { without_www.unwrap_or(&self.host) }
    }

    /// Whoever owns a name owns those under it, so a site may name these freely.
    pub fn kinship(&self, asking: &Self) -> Kinship {
        let (named_host, asking_host) = (self.plain_host(), asking.plain_host());
        let is_under = |host: &str, parent| host.strip_suffix(parent).is_some_and(|start| start.ends_with('.'));
        let is_service_beside = named_host.split_once('.').is_some_and(|(label, parent)| {
            SERVICE_LABELS.contains(&label) && parent.contains('.') && is_under(asking_host, parent)
        });
        if named_host == asking_host || is_under(named_host, asking_host) {
            if self.port.is_none_or(|port| Some(port) == asking.port)
                || self.has_usual_port() && asking.has_usual_port()
            {
                Kinship::Same
            } else {
                Kinship::Related
            }
        } else if is_under(asking_host, named_host) || is_service_beside {
            Kinship::Related
        } else {
            Kinship::Unrelated
        }
    }

    fn has_usual_port(&self) -> bool {
        matches!(self.port, None | Some(80 | 443))
    }
}

impl fmt::Display for SiteName {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.port.filter(|_| !self.has_usual_port()) {
            Some(port) => write!(formatter, "{}:{port}", self.host),
            None => formatter.write_str(&self.host),
        }
    }
}

/// The authority, and the port that its scheme implies. `None` for a scheme that is not the web's.
fn split(text: &str) -> Option<(&str, Option<u16>)> {
    let (rest, port) = match text.split_once("://").filter(|(scheme, _)| !scheme.contains(['/', '?', '#'])) {
        None => (text, None),
        Some((scheme, rest)) => match scheme.to_ascii_lowercase().as_str() {
            "https" | "wss" => (rest, Some(443)),
            "http" | "ws" => (rest, Some(80)),
            _ => return None,
        },
    };
    Some((rest.split(['/', '\\', '?', '#']).next()?, port))
}

fn ascii_label(label: &str) -> Option<String> {
    let is_allowed = |letter: char| letter.is_ascii_alphanumeric() || matches!(letter, '-' | '_') || !letter.is_ascii();
    if !(1..=MAX_LABEL_LETTERS).contains(&label.chars().count()) || !label.chars().all(is_allowed) {
        return None;
    }
    Some(if label.is_ascii() { label.into() } else { format!("xn--{}", punycode(label)) })
}

/// RFC 3492, for one label: it is too short for any figure here to overflow.
fn punycode(label: &str) -> String {
    let digit = |value: usize| char::from(if value < 26 { b'a' + value as u8 } else { b'0' + (value - 26) as u8 });
    let points: Vec<usize> = label.chars().map(|letter| letter as usize).collect();
    let mut encoded: String = label.chars().filter(char::is_ascii).collect();
    let basic = encoded.len();
    encoded.extend((basic > 0).then_some('-'));
    let (mut point, mut delta, mut bias, mut handled) = (128, 0, 72, basic);
    while let Some(next) = points.iter().copied().filter(|each| *each >= point).min() {
        delta += (next - point) * (handled + 1);
        for each in &points {
            delta += usize::from(*each < next);
            if *each != next {
                continue;
            }
            let mut rest = delta;
            for step in (36_usize..).step_by(36) {
                let threshold = step.saturating_sub(bias).clamp(1, 26);
                if rest < threshold {
                    break;
                }
                encoded.push(digit(threshold + (rest - threshold) % (36 - threshold)));
                rest = (rest - threshold) / (36 - threshold);
            }
            encoded.push(digit(rest));
            (bias, delta, handled) = (adapted_bias(delta, handled + 1, handled == basic), 0, handled + 1);
        }
        (point, delta) = (next + 1, delta + 1);
    }
    encoded
}

fn adapted_bias(delta: usize, handled: usize, is_first: bool) -> usize {
    let (mut delta, mut bias) = (delta / if is_first { 700 } else { 2 }, 0);
    delta += delta / handled;
    while delta > 455 {
        (delta, bias) = (delta / 35, bias + 36);
    }
    bias + 36 * delta / (delta + 38)
}
