//! JSON, read token by token. Parsing it into values would drop a repeated key and round a long number.

use serde::de::IgnoredAny;

/// Deeper levels are indented no further, so that they stay in the window.
const MAX_INDENTS: usize = 8;
/// Laying out may add so many bytes. Beyond that the text is shown as it came.
const MAX_GROWTH: usize = 1 << 20;

/// The string values of one object, each under its key. Those in an array count under the array's key.
#[derive(Default)]
pub struct Object {
    pub is_outermost: bool,
    /// In lower case.
    pub keys: Vec<String>,
    /// Each with the position of its key.
    pub strings: Vec<(usize, String)>,
}

/// `None` unless it is an object or an array. Each token is as it was written.
fn tokens(text: &str) -> Option<impl Iterator<Item = &str>> {
    let is_json = text.trim_start().starts_with(['{', '[']) && serde_json::from_str::<IgnoredAny>(text).is_ok();
    let mut rest = text;
    is_json.then_some(std::iter::from_fn(move || {
        rest = rest.trim_start();
        let length = match rest.chars().next()? {
            '"' => string_length(rest),
            '{' | '}' | '[' | ']' | ':' | ',' => 1,
            _ => rest.find(|letter: char| letter.is_whitespace() || matches!(letter, ',' | '}' | ']'))?,
        };
        let token;
        (token, rest) = rest.split_at_checked(length)?;
        Some(token)
    }))
}

fn string_length(text: &str) -> usize {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((position, byte)) = bytes.next() {
        match byte {
            b'"' => return position + 1,
            b'\\' => _ = bytes.next(),
            _ => {}
        }
    }
    text.len()
}

/// One member to a line.
pub fn lay_out(text: &str) -> Option<String> {
    let (mut laid_out, mut depth, mut last) = (String::new(), 0_usize, "");
    for token in tokens(text)? {
        let (has_opened, closes) = (matches!(last, "{" | "["), matches!(token, "}" | "]"));
        depth = (depth + usize::from(has_opened)).saturating_sub(usize::from(closes));
        if has_opened != closes || last == "," {
            laid_out.push('\n');
            laid_out += &"  ".repeat(depth.min(MAX_INDENTS));
        } else if last == ":" {
            laid_out.push(' ');
        }
        write_out_letters(token, &mut laid_out);
        if laid_out.len() > text.len() + MAX_GROWTH {
            return None;
        }
        last = token;
    }
    Some(laid_out)
}

/// Writes `\u0050` as `P`, since words in that form cannot be read. What JSON must escape stays escaped.
fn write_out_letters(token: &str, written: &mut String) {
    let mut rest = token;
    while let Some(start) = rest.find('\\') {
        let (plain, escape) = rest.split_at(start);
        *written += plain;
        // A letter takes one escape, or a pair of surrogates.
        let letter_in = |length| {
            let spelled = escape.get(..length).filter(|_| escape.starts_with("\\u"))?;
            let letter = serde_json::from_str::<char>(&format!("\"{spelled}\"")).ok()?;
            (letter >= ' ' && !matches!(letter, '"' | '\\')).then_some((letter, length))
        };
        let letter = letter_in(6).or_else(|| letter_in(12));
        let (spelled, after) = escape.split_at_checked(letter.map_or(2, |(_, length)| length)).unwrap_or((escape, ""));
        match letter {
            Some((letter, _)) => written.push(letter),
            None => *written += spelled,
        }
        rest = after;
    }
    *written += rest;
}

/// Every object in it, at any depth.
pub fn objects(text: &str) -> Option<Vec<Object>> {
    // The first stands for what is outside all objects, as in an outermost array.
    let (mut open, mut closed) = (vec![Object::default()], Vec::new());
    let mut tokens = tokens(text)?.peekable();
    while let Some(token) = tokens.next() {
        match token {
            "{" => open.push(Object { is_outermost: open.len() == 1, ..Object::default() }),
            "}" => closed.extend(open.pop()),
            _ if token.starts_with('"') => {
                let (object, string) = (open.last_mut()?, serde_json::from_str(token).unwrap_or(token.to_owned()));
                if tokens.peek() == Some(&":") {
                    object.keys.push(string.to_lowercase());
                } else {
                    object.strings.push((object.keys.len().saturating_sub(1), string));
                }
            }
            _ => {}
        }
    }
    closed.append(&mut open);
    Some(closed)
}
