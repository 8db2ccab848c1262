//! A message as a listener gets it. A node writes quantities as bare numbers, which JavaScript's parser would round.
//!
//! Serde would round an integer beyond 64 bits too, and would recurse into a datum that is deeper than the stack.

/// 2^53 - 1.
const MAX_SAFE_INTEGER: f64 = 9_007_199_254_740_991.0;

/// A value in the host's own language.
pub trait HostValue: Clone {
    /// From the JSON of a string, a number, a boolean or null.
    fn from_literal(json: &str) -> Self;
    fn big_integer(digits: &str) -> Self;
    fn list(items: Vec<Self>) -> Self;
    /// The keys are strings. Of two that are equal, the later counts.
    fn object(entries: Vec<(Self, Self)>) -> Self;
}

/// A key as its JSON, with its value.
pub type Entry<'a, V> = (&'a str, V);

/// A list or an object whose end is still to come.
struct Open<'a, V> {
    is_object: bool,
    /// It lies within a `value`, where every number is a quantity.
    holds_quantities: bool,
    /// A list's keys are empty.
    entries: Vec<Entry<'a, V>>,
    next_key: Option<&'a str>,
}

/// The entries of the object in `json`, which must be valid. Each quantity in a `value`, each `int` of a datum, and any
/// other integer beyond 2^53 becomes a big integer.
pub fn entries_of<V: HostValue>(json: &str) -> Option<Vec<Entry<'_, V>>> {
    let (mut rest, mut open) = (json, Vec::<Open<V>>::new());
    loop {
        let token = take_token(&mut rest)?;
        let holder = open.last_mut();
        let is_under =
            |name| holder.as_ref().is_some_and(|holder| holder.next_key.is_some_and(|key| is_key(key, name)));
        let holds_quantities = holder.as_ref().is_some_and(|holder| holder.holds_quantities);
        let value = match token {
            "{" | "[" => {
                let holds_quantities = holds_quantities || is_under("value");
                open.push(Open { is_object: token == "{", holds_quantities, entries: Vec::new(), next_key: None });
                continue;
            }
            "}" | "]" => match open.pop()? {
                whole if open.is_empty() => return whole.is_object.then_some(whole.entries),
                Open { is_object: true, entries, .. } => object_of(entries),
                Open { entries, .. } => V::list(entries.into_iter().map(|(_, item)| item).collect()),
            },
            _ => match token.parse() {
                Ok(nearest) => number(token, nearest, holds_quantities || is_under("int")),
                Err(_) => match holder? {
                    Open { is_object: true, next_key: next_key @ None, .. } => {
                        *next_key = Some(token);
                        continue;
                    }
                    _ => V::from_literal(token),
                },
            },
        };
        let holder = open.last_mut()?;
        holder.entries.push((holder.next_key.take().unwrap_or_default(), value));
    }
}

pub fn object_of<V: HostValue>(entries: Vec<Entry<V>>) -> V {
    V::object(entries.into_iter().map(|(key, value)| (V::from_literal(key), value)).collect())
}

pub fn is_key(json: &str, name: &str) -> bool {
    serde_json::from_str::<String>(json).is_ok_and(|key| key == name)
}

fn number<V: HostValue>(literal: &str, nearest: f64, is_always_big: bool) -> V {
    let is_safe = nearest.fract() == 0.0 && nearest.abs() <= MAX_SAFE_INTEGER;
    if is_safe && is_always_big {
        V::big_integer(&(nearest as i64).to_string())
    } else if !is_safe && !literal.contains(['.', 'e', 'E']) {
        V::big_integer(literal)
    } else {
        V::from_literal(literal)
    }
}

/// The next bracket or literal. In valid JSON, commas and colons add nothing to their order.
fn take_token<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let is_gap = |letter: char| letter.is_ascii_whitespace() || letter == ',' || letter == ':';
    let text = rest.trim_start_matches(is_gap);
    let size = match text.bytes().next()? {
        b'{' | b'}' | b'[' | b']' => 1,
        b'"' => string_size(text)?,
        _ => text.find(|letter| is_gap(letter) || letter == '}' || letter == ']')?,
    };
    let (token, after) = text.split_at_checked(size)?;
    *rest = after;
    Some(token)
}

/// With both its quotes.
fn string_size(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (at, b'"') => return Some(at + 1),
            (_, b'\\') => _ = bytes.next(),
            _ => {}
        }
    }
}
