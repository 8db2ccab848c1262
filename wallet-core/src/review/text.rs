//! Other people's text, made safe to read.

/// The bytes as text, with each invisible or direction-changing character spelled out. `None` if they are not text.
pub fn readable_text(bytes: &[u8]) -> Option<String> {
    let text = std::str::from_utf8(bytes).ok()?;
    let is_binary = |letter: char| letter.is_ascii_control() && !matches!(letter, '\n' | '\r' | '\t');
    (!text.contains(is_binary)).then(|| reveal(text))
}

pub fn reveal(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    let mut letters = text.chars().peekable();
    while let Some(letter) = letters.next() {
        match letter {
            '\r' if letters.peek() == Some(&'\n') => {}
            _ if is_hidden(letter) => shown += &format!("⟨U+{:04X}⟩", u32::from(letter)),
            _ => shown.push(letter),
        }
    }
    shown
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
