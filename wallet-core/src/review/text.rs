//! Other people's text, made safe to read.

use unicode_properties::UnicodeEmoji;

const JOINER: char = '\u{200d}';
const AS_TEXT: char = '\u{fe0e}';
const AS_EMOJI: char = '\u{fe0f}';
const KEYCAP: char = '\u{20e3}';
/// England's, Scotland's and Wales's: the only ones that fonts draw. Any other run of tags is invisible text.
const TAG_FLAGS: [&str; 3] = [
    "🏴\u{e0067}\u{e0062}\u{e0065}\u{e006e}\u{e0067}\u{e007f}",
    "🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}",
    "🏴\u{e0067}\u{e0062}\u{e0077}\u{e006c}\u{e0073}\u{e007f}",
];

/// The bytes as text, with each invisible or direction-changing character spelled out. `None` if they are not text.
pub fn readable_text(bytes: &[u8]) -> Option<String> {
    as_text(bytes).map(reveal)
}

pub(super) fn as_text(bytes: &[u8]) -> Option<&str> {
    let is_binary = |letter: char| letter.is_ascii_control() && !matches!(letter, '\n' | '\r' | '\t');
    std::str::from_utf8(bytes).ok().filter(|text| !text.contains(is_binary))
}

/// Spells out each hidden character, unless it is part of an emoji.
pub fn reveal(text: &str) -> String {
    let (mut shown, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(letter) = rest.chars().next() {
        let after_emoji = skip_emoji(rest);
        let (part, after) = rest.split_at(after_emoji.map_or(letter.len_utf8(), |after| rest.len() - after.len()));
        match letter {
            '\r' if after.starts_with('\n') => {}
            _ if is_hidden(letter) => shown += &format!("⟨U+{:04X}⟩", u32::from(letter)),
            _ => shown += part,
        }
        rest = after;
    }
    shown
}

/// What follows the emoji with which the text starts, if it does (UTS #51).
fn skip_emoji(text: &str) -> Option<&str> {
    if let Some(after) = text.strip_prefix(|letter: char| letter.is_ascii_digit() || matches!(letter, '#' | '*')) {
        return after.strip_prefix(AS_EMOJI)?.strip_prefix(KEYCAP);
    }
    let mut after = skip_picture(text)?;
    if let Some(after_flag) = TAG_FLAGS.iter().find_map(|flag| text.strip_prefix(flag)) {
        return Some(after_flag);
    }
    while let Some(after_next) = after.strip_prefix(JOINER).and_then(skip_picture) {
        after = after_next;
    }
    Some(after)
}

/// A skin tone and each half of a country's flag are pictures too.
fn skip_picture(text: &str) -> Option<&str> {
    let after = text.strip_prefix(|letter: char| !letter.is_ascii() && letter.is_emoji_char())?;
    Some(after.strip_prefix([AS_TEXT, AS_EMOJI]).unwrap_or(after))
}

/// Controls, Unicode's default-ignorable characters, and blanks that do not look like spaces.
pub(super) fn is_hidden(letter: char) -> bool {
    letter.is_control() && !matches!(letter, '\n' | '\t')
        || matches!(letter,
            '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{115f}' | '\u{1160}' | '\u{17b4}' | '\u{17b5}'
            | '\u{180b}'..='\u{180f}' | '\u{200a}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}'
            | '\u{2800}' | '\u{3164}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{ffa0}' | '\u{fff0}'..='\u{fffc}'
            | '\u{1bca0}'..='\u{1bca3}' | '\u{1d173}'..='\u{1d17a}' | '\u{e0000}'..='\u{e0fff}')
}
