use proptest::prelude::*;

use crate::ledger::encode_hex;
use crate::review::Severity::{self, Caution, Danger};
use crate::review::WarningCode::{ForeignSignIn, HashLikeMessage};
use crate::review::{MessageForm, reveal, review_message};

const SITE: &str = "https://app.shop.example";

fn shown(text: &str) -> String {
    review_message(text.as_bytes(), SITE).shown
}

/// The same must come of the text as other systems save it.
#[track_caller]
fn sign_in_warning(text: &str, origin: &str) -> Option<Severity> {
    let judge = |text: String| {
        let warnings = review_message(text.as_bytes(), origin).warnings;
        warnings.iter().find(|warning| warning.code == ForeignSignIn).map(|warning| warning.severity)
    };
    let (plain, crlf) = (judge(text.into()), text.replace('\n', "\r\n"));
    for variant in [
        format!("\u{feff}{crlf}"),
        text.replace('\n', "\r"),
        format!("\n {text} \n"),
        format!("{text}\0"),
        encode_hex(text),
    ] {
        assert_eq!(judge(variant.clone()), plain, "{variant:?}");
    }
    plain
}

fn caip_122(domain: &str, uri: &str) -> String {
    format!(
        "{domain} wants you to sign in with your Cardano account:\nstake1u9x\n\n\
         I accept the terms at https://legal.example/terms\n\nURI: {uri}\nVersion: 1\nNonce: 32891756\n\
         Resources:\n- https://files.example/claim.json"
    )
}

#[test]
fn emoji_are_left_as_they_are() {
    let scotland = "🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}";
    let all = [
        "❤\u{fe0f}",
        "☺\u{fe0e}",
        "👨\u{200d}👩\u{200d}👧",
        "👩🏽\u{200d}💻",
        "🏳\u{fe0f}\u{200d}🌈",
        "🇨🇭",
        "1\u{fe0f}\u{20e3}",
        scotland,
    ];
    for emoji in all {
        assert_eq!(reveal(&format!("a{emoji}b")), format!("a{emoji}b"));
    }
}

#[test]
fn the_same_characters_are_spelled_out_where_they_make_no_emoji() {
    for (text, revealed) in [
        ("a\u{200d}b", "a⟨U+200D⟩b"),
        ("👨\u{200d}a", "👨⟨U+200D⟩a"),
        ("👨\u{200d}\u{200d}👩", "👨⟨U+200D⟩⟨U+200D⟩👩"),
        ("1\u{fe0f}0\u{200d}0", "1⟨U+FE0F⟩0⟨U+200D⟩0"),
        ("😀\u{fe0f}\u{fe0f}\u{fe01}\u{e0100}", "😀\u{fe0f}⟨U+FE0F⟩⟨U+FE01⟩⟨U+E0100⟩"),
        ("🏴\u{e0068}\u{e0069}\u{e007f}", "🏴⟨U+E0068⟩⟨U+E0069⟩⟨U+E007F⟩"),
    ] {
        assert_eq!(reveal(text), revealed);
    }
}

#[test]
fn blank_space_cannot_hide_a_tail() {
    for blank in ["\n", "\r\n", " \n", "\u{a0}\t\n"] {
        assert_eq!(shown(&format!("Hello{}I owe", blank.repeat(301))), "Hello\n⟨300 blank lines⟩\nI owe");
    }
    for space in [" ", "\t", "\u{a0}", "\u{3000}", "\u{2003}"] {
        assert_eq!(shown(&format!("Hello{}I owe", space.repeat(900))), "Hello⟨900 spaces⟩I owe");
    }
    let ordinary = "Hello\n\n\n    indented\tand  spaced\n";
    assert_eq!(shown(ordinary), ordinary);
}

#[test]
fn json_is_laid_out_with_nothing_dropped() {
    let text = r#"{"to":"me","to":"you","n":123456789012345678901234567890.10,"big":1e999,"a":[{},[],[null]],"s":"{\"a\":[1,\\u0041]}\n"}"#;
    let laid_out = r#"{
  "to": "me",
  "to": "you",
  "n": 123456789012345678901234567890.10,
  "big": 1e999,
  "a": [
    {},
    [],
    [
      null
    ]
  ],
  "s": "{\"a\":[1,\\u0041]}\n"
}"#;
    assert_eq!(shown(text), laid_out);
    assert_eq!(shown(&laid_out.replace('\n', "\r\n\r\n")), laid_out);
    assert_eq!(shown(&format!("\u{feff}{text}")), format!("⟨U+FEFF⟩{laid_out}"));
}

#[test]
fn escapes_hide_no_words_and_forge_no_member() {
    assert_eq!(shown(r#"["\u0050ay \ud83d\ude00\u202e"]"#), "[\n  \"Pay 😀⟨U+202E⟩\"\n]");
    let stays = r#""\u0022,\u000a\u005c\ud83d""#;
    assert_eq!(shown(&format!("[{stays}]")), format!("[\n  {stays}\n]"));
}

#[test]
fn what_is_not_quite_json_is_text() {
    for text in [r#"{"a":1} and more"#, r#"{"a":1,}"#, "12", r#""a""#, ""] {
        let review = review_message(text.as_bytes(), SITE);
        assert_eq!((review.form, review.shown.as_str()), (MessageForm::Text, text));
    }
}

#[test]
fn a_megabyte_of_any_shape_stays_whole_and_near_its_size() {
    let half = 500_000;
    for text in
        ["[".repeat(half) + &"]".repeat(half), format!("[{}1]", "1,".repeat(half)), "log in to ".repeat(100_000)]
    {
        let shown = shown(&text);
        assert!(shown.len() < 3 * text.len());
        assert!(shown.split_whitespace().collect::<String>() == text.replace(' ', ""));
    }
}

#[test]
fn bytes_that_look_like_a_hash() {
    let codes = |payload: &[u8]| {
        Vec::from_iter(review_message(payload, SITE).warnings.iter().map(|each| (each.code, each.severity)))
    };
    for size in [28, 32, 64] {
        let (bytes, hex) = (vec![0xab; size], "ab".repeat(size));
        assert_eq!(codes(&bytes), [(HashLikeMessage, Caution)]);
        assert_eq!(review_message(&bytes, SITE).shown, hex);
        for text in [hex.clone(), hex.to_uppercase(), format!("0x{hex}"), format!("\u{feff}{hex}\r\n")] {
            assert_eq!(codes(text.as_bytes()), [(HashLikeMessage, Caution)], "{text}");
        }
        for other in [vec![0xab; size + 1], vec![b'z'; size], format!("Nonce: {hex}").into_bytes(), vec![]] {
            assert_eq!(codes(&other), []);
        }
    }
}

#[test]
fn each_form_of_sign_in_is_held_against_the_site_that_asks() {
    let forms = [
        &caip_122("HOST", SITE),
        &caip_122("https://HOST", SITE),
        &caip_122("app.shop.example", "https://HOST/login"),
        r#"{"uri":"https://HOST/signin","action":"Sign in","timestamp":1673261248}"#,
        r#"{"uri":"https:\/\/HOST\/a","action":"SIGN_UP","slot":94941399}"#,
        r#"{"domain":"HOST"}"#,
        r#"{"url":"https://HOST"}"#,
        r#"{"Origin":"https://HOST","origin":"https://app.shop.example"}"#,
        r#"{"\u0061ud":["app.shop.example","HOST"]}"#,
        r#"{"payload":{"url":"https://HOST","nonce":"7"}}"#,
        r#"{"message":"Log in to HOST"}"#,
        "Sign in to HOST",
        "Please sign this message to log into “HOST”.",
        "Sign in with your Cardano wallet at https://HOST/login?next=1\nNonce: 7",
        "LOGIN TO:\nHOST",
        "Authenticate with HOST",
        "Welcome to HOST!\n\nClick to sign in.",
        "HOST login 8812",
        "Prove that this wallet is yours.\nDomain: HOST\nNonce: 7",
    ];
    for form in forms {
        assert_eq!(sign_in_warning(&form.replace("HOST", "bank.example"), SITE), Some(Danger), "{form}");
        assert_eq!(sign_in_warning(&form.replace("HOST", "app.shop.example"), SITE), None, "{form}");
    }
}

#[test]
fn how_near_the_named_site_is() {
    for (named, origin, expected) in [
        ("APP.Shop.Example.", SITE, None),
        ("https://app.shop.example:443", SITE, None),
        ("www.shop.example", "https://shop.example", None),
        ("shop.example", "https://www.shop.example", None),
        ("api.shop.example", "https://shop.example", None),
        ("bücher.example", "https://xn--bcher-kva.example", None),
        ("例え.テスト", "https://xn--r8jz45g.xn--zckzah", None),
        ("localhost:5173", "http://127.0.0.1:5173", None),
        ("[::1]:5173", "http://localhost:5173", None),
        ("localhost", "http://localhost:5173", None),
        ("https://me@app.shop.example", SITE, None),
        ("shop.example", SITE, Some(Caution)),
        ("api.shop.example", SITE, Some(Caution)),
        ("app.shop.example:8443", SITE, Some(Caution)),
        ("localhost:3000", "http://localhost:5173", Some(Caution)),
        ("alice.github.io", "https://mallory.github.io", Some(Danger)),
        ("bank.example", "https://bank.example.evil.example", Some(Danger)),
        ("bank.example", "https://mybank.example", Some(Danger)),
        ("mybank.example", "https://bank.example", Some(Danger)),
        ("api.example", "https://evil.example", Some(Danger)),
        ("https://app.shop.example@bank.example", SITE, Some(Danger)),
        ("https://bank.example@app.shop.example", SITE, Some(Danger)),
        ("https://bank.example\\@app.shop.example", SITE, Some(Danger)),
        ("https://bank.example/app.shop.example", SITE, Some(Danger)),
        ("bank.example", "https://xn--bnk-6cd.example", Some(Danger)),
        ("ba\u{200b}nk.example", SITE, Some(Danger)),
        ("bank.example", "http://localhost:5173", Some(Danger)),
        ("localhost:3000", SITE, Some(Danger)),
        ("10.0.0.7", SITE, Some(Danger)),
    ] {
        assert_eq!(sign_in_warning(&caip_122(named, "did:key:z6Mk"), origin), expected, "{named} at {origin}");
    }
}

#[test]
fn the_warning_names_both_sites_so_that_a_double_shows() {
    let warnings = review_message("Sign in to b\u{430}nk.example".as_bytes(), "https://bank.example").warnings;
    assert_eq!(
        warnings[0].message,
        "The message is for xn--bnk-6cd.example, but bank.example is asking. \
         It could use your signature to sign in there as you."
    );
}

#[test]
fn a_site_that_is_merely_mentioned_raises_nothing() {
    for text in [
        "Sign in to Acme and accept the terms at https://legal.example/terms",
        "By signing in you agree to https://legal.example/tos.",
        "Sign in to Acme.\nRead more on docs.example\nTerms: https://legal.example",
        "Sign in as alice@mail.example, or log in with first.last@mail.example",
        "Sign in to v2.1.0, or log in to 3.14",
        "Log in to Node.js",
        "Sign in to Acme.Nonce: 7",
        "I vote for the proposal at https://forum.example/7\nURL: https://forum.example/7",
        r#"{"name":"Fern","url":"https://pictures.example/7.png"}"#,
        r#"{"action":"post","timestamp":1,"links":[{"url":"https://news.example"}],"terms":"https://legal.example"}"#,
        r#"{"aud":"my-app","domain":"2.1","uri":"ipfs://bafy.example","nonce":"7","email":"a@mail.example"}"#,
    ] {
        assert_eq!(sign_in_warning(text, SITE), None, "{text}");
    }
}

proptest! {
    #[test]
    fn no_letter_of_a_text_is_lost(text in r#"(sign in to |https://|[a-zé例😀@:./"{}\[\],] ?|\n){0,40}"#) {
        let letters = |text: &str| text.split_whitespace().collect::<String>();
        prop_assume!(!text.contains("\n\n\n\n"));
        prop_assert_eq!(letters(&shown(&text)), letters(&text));
    }

    #[test]
    fn laid_out_json_means_the_same(strings in proptest::collection::vec("[ -~é😀\n]{0,12}", 0..5)) {
        let value = serde_json::json!({ "list": strings, "inner": { "list": [strings] } });
        prop_assert_eq!(serde_json::from_str::<serde_json::Value>(&shown(&value.to_string())).unwrap(), value);
    }
}
