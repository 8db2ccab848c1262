//! Tells a password that is easy to guess. It only warns: `vault::check_password` is what refuses one.
//!
//! A password is cut into the pieces that a guesser would try as one, and is weak if there are few of them.

use unicode_normalization::UnicodeNormalization;
use zeroize::Zeroizing;

const ENOUGH_PIECES: usize = 12;
/// A digit is one of ten, so it takes more of them.
const ENOUGH_DIGITS: usize = 20;
const SHORTEST_RUN: usize = 3;
/// The search for repeats is quadratic, so the rest is not read.
const LETTERS_READ: usize = 128;

const SEQUENCES: &str = "abcdefghijklmnopqrstuvwxyz 01234567890";
/// QWERTY, QWERTZ and AZERTY rows, and the usual walks down the columns.
const KEYBOARD_ROWS: &str = "qwertyuiop[] asdfghjkl;' zxcvbnm,./ qwertzuiop yxcvbnm azertyuiop qsdfghjklm wxcvbn \
    !@#$%^&*()_+ 1qaz2wsx3edc4rfv5tgb6yhn qazwsxedcrfvtgbyhn 1q2w3e4r5t6y7u8i9o0p zaq12wsx";
/// What the commonest passwords are built on, and what people put in a wallet's.
const COMMON_WORDS: &str = "password passwort passphrase pass contrasena motdepasse senha letmein welcome admin \
    administrator login master secret changeme default access iloveyou loveyou love lovely trustno whatever nothing \
    hello freedom sunshine princess dragon monkey shadow superman batman spiderman starwars pokemon minecraft matrix \
    football baseball basketball soccer hockey liverpool arsenal chelsea barcelona michael jennifer jessica jordan \
    charlie daniel thomas robert andrew ashley michelle nicole matthew hunter killer ranger buster tigger mustang \
    computer internet google samsung chocolate cookie cheese butterfly flower summer winter spring autumn angel \
    family forever friends money test cardano loupe wallet bitcoin crypto ethereum blockchain satoshi lovelace hodl \
    tothemoon daedalus yoroi correcthorsebatterystaple";

/// None of these repeats any of the password.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Weakness {
    #[error("This password is built on a very common one, which would be among the first to be tried.")]
    Common,
    #[error("This password repeats itself, which makes it easy to guess.")]
    Repeated,
    #[error("This password has letters or digits in their usual order, which makes it easy to guess.")]
    Sequence,
    #[error("This password follows the keys of a keyboard, which makes it easy to guess.")]
    KeyboardRow,
    #[error("This password has only digits, like a date or a phone number, which makes it easy to guess.")]
    OnlyDigits,
    #[error("This password is short, so a computer could guess it.")]
    Short,
}

/// `None` says only that none of these faults was found.
pub fn weakness(password: &str) -> Option<Weakness> {
    let letters: Zeroizing<Vec<char>> =
        Zeroizing::new(password.nfkc().flat_map(char::to_lowercase).take(LETTERS_READ).collect());
    let (mut position, mut pieces, mut longest) = (0, 0, (0, Weakness::Short));
    while let Some((before, rest)) = letters.split_at_checked(position).filter(|(_, rest)| !rest.is_empty()) {
        let pattern = pattern_at(before, rest);
        longest = pattern.filter(|(length, _)| *length > longest.0).unwrap_or(longest);
        position += pattern.map_or(1, |(length, _)| length);
        // A guesser must also try each kind of pattern, so one counts for two letters.
        pieces += if pattern.is_some() { 2 } else { 1 };
    }
    if pieces < ENOUGH_PIECES {
        return Some(longest.1);
    }
    let is_numeric = !letters.iter().any(|letter| letter.is_alphabetic());
    let digits = letters.iter().filter(|letter| letter.is_numeric()).count();
    (is_numeric && digits * 2 > letters.len() && pieces < ENOUGH_DIGITS).then_some(Weakness::OnlyDigits)
}

/// The longest pattern that `rest` starts with, and its length.
fn pattern_at(before: &[char], rest: &[char]) -> Option<(usize, Weakness)> {
    let patterns = [
        (run_along(KEYBOARD_ROWS, rest), Weakness::KeyboardRow),
        (run_along(SEQUENCES, rest), Weakness::Sequence),
        (repeat_length(before, rest), Weakness::Repeated),
        (common_word_length(rest), Weakness::Common),
    ];
    patterns.into_iter().filter(|(length, _)| *length >= SHORTEST_RUN).max_by_key(|(length, _)| *length)
}

fn shared_start<'a>(one: impl Iterator<Item = &'a char>, other: &[char]) -> usize {
    one.zip(other).take_while(|(one, other)| one == other).count()
}

/// How far `rest` follows any of these lines, forwards or backwards.
fn run_along(lines: &str, rest: &[char]) -> usize {
    let along = |line: &str| {
        let line: Vec<char> = line.chars().collect();
        let from = |skipped| {
            shared_start(line.iter().skip(skipped), rest).max(shared_start(line.iter().rev().skip(skipped), rest))
        };
        (0..line.len()).map(from).max()
    };
    lines.split(' ').filter_map(along).max().unwrap_or(0)
}

/// How far `rest` copies what started earlier. The copy may overlap its source, as in "ababab".
fn repeat_length(before: &[char], rest: &[char]) -> usize {
    (0..before.len()).map(|start| shared_start(before.iter().skip(start).chain(rest), rest)).max().unwrap_or(0)
}

fn common_word_length(rest: &[char]) -> usize {
    let starts_rest =
        |word: &&str| word.len() <= rest.len() && word.chars().zip(rest).all(|(letter, typed)| spells(*typed, letter));
    COMMON_WORDS.split(' ').filter(starts_rest).map(str::len).max().unwrap_or(0)
}

/// "p@55w0rd" is still "password".
fn spells(typed: char, letter: char) -> bool {
    typed == letter
        || matches!(
            (typed, letter),
            ('@' | '4', 'a') | ('3', 'e') | ('1' | '!', 'i' | 'l') | ('0', 'o') | ('$' | '5', 's') | ('7', 't')
        )
}

#[cfg(test)]
mod tests {
    use super::Weakness::*;
    use super::*;

    #[test]
    fn each_kind_of_weak_password_is_named() {
        let long_repeat = "a".repeat(100_000);
        let kinds: [(Weakness, &[&str]); 6] = [
            (Common, &["password", "P@ssw0rd2024!", "iloveyou123456", "MyCardanoWallet1", "ｐａｓｓｗｏｒｄ"]),
            (
                Repeated,
                &["aaaaaaaa", "xkxkxkxkxkxkxkxk", "heron7heron7heron7", "ああああああああああああああ", &long_repeat],
            ),
            (Sequence, &["12345678", "abcdefghijklmnop", "9876543210zyxw"]),
            (KeyboardRow, &["qwertyuiop", "asdfghjkl;12345", "1qaz2wsx3edc4rfv", "poiuytrewq!!", "azertyuiop99"]),
            (OnlyDigits, &["4915208371946", "19-04-1987 2605"]),
            (Short, &["", "k7#Vq2xz", "marmalade"]),
        ];
        for (kind, passwords) in kinds {
            for password in passwords {
                assert_eq!(weakness(password), Some(kind), "{password:.40}");
            }
        }
    }

    #[test]
    fn unrelated_words_and_long_random_passwords_get_no_warning() {
        for password in
            ["lantern orbit meadow 42", "k7#Vq2xz-Tm9w", "my first summer in Lisbon", "żółw pije ciepłą herbatę"]
        {
            assert_eq!(weakness(password), None, "{password}");
        }
    }
}
