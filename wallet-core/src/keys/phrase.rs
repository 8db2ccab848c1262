//! Recovery phrases (BIP-39, English), read as people paste them.

use std::fmt;

use bip39::{Language, Mnemonic};
use zeroize::Zeroizing;

use crate::host::{NoRandomness, Random};

const WORD_COUNTS: [usize; 5] = [12, 15, 18, 21, 24];
/// The word list is built so that four letters identify a word.
const SHORTEST_PREFIX: usize = 4;

/// None of these repeats a word, since an error may end up in a log.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum PhraseError {
    #[error("Wrong word count: a recovery phrase has 12, 15, 18, 21 or 24 words, and this one has {0}.")]
    WrongCount(usize),
    #[error("Word {0} is unknown: it is not in the recovery word list.")]
    UnknownWord(usize),
    #[error("The checksum does not match: the words are all known, but at least one is mistaken or misplaced.")]
    BadChecksum,
    #[error("A recovery phrase is made from 16, 20, 24, 28 or 32 bytes, not {0}.")]
    WrongEntropySize(usize),
}

pub struct Phrase(Mnemonic);

impl Phrase {
    /// A new phrase of 24 words.
    pub fn generate(random: &dyn Random) -> Result<Self, NoRandomness> {
        let mut entropy = Zeroizing::new([0; 32]);
        random.fill(entropy.as_mut())?;
        Self::from_entropy(entropy.as_ref()).map_err(|_| NoRandomness)
    }

    pub fn from_entropy(entropy: &[u8]) -> Result<Self, PhraseError> {
        Mnemonic::from_entropy(entropy).map(Self).map_err(|_| PhraseError::WrongEntropySize(entropy.len()))
    }

    pub fn parse(text: &str) -> Result<Self, PhraseError> {
        let plain = plain_lower_case(text);
        let typed = words_in_order(&plain);
        if !WORD_COUNTS.contains(&typed.len()) {
            return Err(PhraseError::WrongCount(typed.len()));
        }
        let mut sentence = Zeroizing::new(String::with_capacity(24 * 9));
        for (position, word) in (1..).zip(typed) {
            sentence.push_str(complete(word).ok_or(PhraseError::UnknownWord(position))?);
            sentence.push(' ');
        }
        Mnemonic::parse_in_normalized(Language::English, &sentence).map(Self).map_err(|_| PhraseError::BadChecksum)
    }

    /// Every word that a phrase can have, in alphabetical order.
    pub fn word_list() -> &'static [&'static str] {
        Language::English.word_list()
    }

    pub fn expose_words(&self) -> Vec<&'static str> {
        self.0.words().collect()
    }

    pub fn expose_entropy(&self) -> Zeroizing<Vec<u8>> {
        Zeroizing::new(self.0.to_entropy())
    }
}

impl fmt::Debug for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Phrase(redacted)")
    }
}

/// Undoes what word processors, PDFs and East Asian keyboards do to letters.
fn plain_lower_case(text: &str) -> Zeroizing<String> {
    let mut plain = Zeroizing::new(String::with_capacity(text.len()));
    for letter in text.chars() {
        match letter {
            '\u{ad}' | '\u{200c}' | '\u{200d}' | '\u{2060}' => {}
            'ﬀ' => plain.push_str("ff"),
            'ﬁ' => plain.push_str("fi"),
            'ﬂ' => plain.push_str("fl"),
            'ﬃ' => plain.push_str("ffi"),
            'ﬄ' => plain.push_str("ffl"),
            '！'..='～' => plain.push(char::from((u32::from(letter) - 0xfee0) as u8).to_ascii_lowercase()),
            _ => plain.push(letter.to_ascii_lowercase()),
        }
    }
    plain
}

/// The words without their numbers. Where the numbers run from 1 to the count, they give the order,
/// so that a phrase written in columns is read rightly.
fn words_in_order(text: &str) -> Vec<&str> {
    let mut words: Vec<(Option<usize>, &str)> = Vec::new();
    let mut number = None;
    for token in text.split(|letter: char| !letter.is_alphanumeric()) {
        let word = token.trim_start_matches(|letter: char| letter.is_ascii_digit());
        number = token.strip_suffix(word).and_then(|digits| digits.parse().ok()).or(number);
        if !word.is_empty() {
            words.push((number.take(), word));
        }
    }
    let mut by_number = words.clone();
    by_number.sort_by_key(|(number, _)| *number);
    let is_numbered = (1..).zip(&by_number).all(|(position, (number, _))| *number == Some(position));
    if is_numbered { by_number } else { words }.into_iter().map(|(_, word)| word).collect()
}

fn complete(typed: &str) -> Option<&'static str> {
    let list = Language::English.word_list();
    let nearest = *list.get(list.partition_point(|word| *word < typed))?;
    (nearest == typed || typed.len() >= SHORTEST_PREFIX && nearest.starts_with(typed)).then_some(nearest)
}
