//! Names as the eye takes them.

use crate::ledger::encode_hex;
use crate::review::text::is_hidden;

/// Each as `look_of` gives it.
const LOOKS_OF_ADA: [&str; 8] = ["ada", "tada", "₳", "t₳", "lovelace", "lovelaces", "cardano", "cardanoada"];

/// Pairs of a letter and the Latin one that it passes for.
const DOUBLES: &str =
    "АaВbЕeКkМmНhОoРpСcТtУyХxІlЈjЅsаaеeоoрpсcуyхxіlјjѕsԁdԀdΑaΒbΕeΖzΗhΙlΚkΜmΝnΟoΡpΤtΥyΧxαaοoνvɑaᎪaᎠdꓮaꓓdⅮdⅾd";

/// A figure in front would read as part of the quantity: "5" of ",000 ADA".
pub(super) fn is_like_ada(name: &[u8]) -> bool {
    let figure = name.iter().take_while(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic()).count();
    [name, name.split_at(figure).1].into_iter().any(|name| LOOKS_OF_ADA.contains(&look_of(name).as_str()))
}

/// Without case, spaces, marks or hidden characters, and with doubles made Latin.
pub(super) fn look_of(name: &[u8]) -> String {
    match std::str::from_utf8(name) {
        Ok(text) => text.chars().map(latin).filter(|letter| is_seen(*letter)).collect(),
        Err(_) => encode_hex(name),
    }
}

fn latin(letter: char) -> char {
    let letter = match u32::from(letter) {
        wide @ 0xff01..=0xff5e => char::from((wide - 0xfee0) as u8),
        // The mathematical alphabets: bold, italic and so on.
        styled @ 0x1d400..=0x1d6a3 => char::from(b'a' + ((styled - 0x1d400) % 26) as u8),
        _ => letter,
    };
    match letter.to_ascii_lowercase() {
        '0' => 'o',
        '1' | 'i' | '|' => 'l',
        ascii if ascii.is_ascii() => ascii,
        other => DOUBLES.split_once(other).and_then(|(_, rest)| rest.chars().next()).unwrap_or(other),
    }
}

fn is_seen(letter: char) -> bool {
    let is_accent = ('\u{300}'..='\u{36f}').contains(&letter);
    letter.is_ascii_alphanumeric() || !(letter.is_ascii() || letter.is_whitespace() || is_hidden(letter) || is_accent)
}
