use wallet_core::keys::{Bip32Key, Phrase, PhraseError};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

const PHRASE: &str = "eight country switch draw meat scout mystery blade tip drift useless good keep usage title";

fn each_word(write: impl Fn(usize, &str) -> String) -> String {
    (1..).zip(PHRASE.split(' ')).map(|(number, word)| write(number, word)).collect()
}

#[test]
fn a_phrase_is_read_as_people_paste_it() {
    let words: Vec<_> = PHRASE.split(' ').collect();
    let in_columns = (0..5).flat_map(|row| [row, row + 5, row + 10]).map(|at| format!("{}. {}\t", at + 1, words[at]));
    let spellings = [
        PHRASE.to_uppercase(),
        format!("\u{feff}  {PHRASE}\r\n"),
        PHRASE.replace(' ', ","),
        PHRASE.replace(' ', "\u{a0}"),
        PHRASE.replace(' ', "\u{3000}"),
        each_word(|number, word| format!("{number}. {word}\r\n")),
        each_word(|number, word| format!("{number:02}){word} ")),
        each_word(|_, word| format!("{word:.4} ")),
        each_word(|_, word| format!("“{word}”, ")),
        in_columns.collect(),
    ];
    for spelling in spellings {
        assert_eq!(Phrase::parse(&spelling).unwrap().expose_words(), words, "{spelling:?}");
    }
}

#[test]
fn every_length_is_restored() {
    for (size, count) in [(16, 12), (20, 15), (24, 18), (28, 21), (32, 24)] {
        let entropy: Vec<u8> = (1..=size).collect();
        let words = Phrase::from_entropy(&entropy).unwrap().expose_words();
        assert_eq!(words.len(), count);
        assert_eq!(*Phrase::parse(&words.join(" ")).unwrap().expose_entropy(), entropy);
    }
}

#[test]
fn errors_are_told_apart_and_repeat_no_word() {
    let cases = [
        (String::new(), PhraseError::WrongCount(0)),
        (format!("{PHRASE} title"), PhraseError::WrongCount(16)),
        (PHRASE.replace("eight", "eihgt"), PhraseError::UnknownWord(1)),
        (PHRASE.replace("switch", "swi"), PhraseError::UnknownWord(3)),
        (PHRASE.replace("switch", "switchy"), PhraseError::UnknownWord(3)),
        (PHRASE.replace("title", "títle"), PhraseError::UnknownWord(15)),
        (PHRASE.replace("meat", "meadow"), PhraseError::BadChecksum),
    ];
    for (phrase, expected) in cases {
        let error = Phrase::parse(&phrase).unwrap_err();
        assert_eq!(error, expected);
        assert!(phrase.split_whitespace().all(|word| !error.to_string().contains(word)));
    }
}

#[test]
fn secrets_print_as_redacted() {
    let phrase = Phrase::parse(PHRASE).unwrap();
    let root = Bip32Key::from_phrase(&phrase, "");
    assert_eq!(
        format!("{phrase:?} {root:?} {:?}", root.signer()),
        "Phrase(redacted) Bip32Key(redacted) Signer(redacted)"
    );
}
