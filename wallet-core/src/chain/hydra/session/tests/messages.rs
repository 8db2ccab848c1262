use std::path::Path;

use serde_json::{Value as Json, json};

use super::host::{Host, transaction};
use crate::chain::hydra::HeadStatus;
use crate::chain::hydra::session::message::{Header, Message};
use crate::chain::hydra::session::news::News;
use crate::chain::hydra::session::{HostValue, Status, for_listener};

/// JSON in which a big integer is a string that ends in `n`.
#[derive(Clone)]
struct Shown(String);

impl HostValue for Shown {
    fn from_literal(json: &str) -> Self {
        Self(json.into())
    }

    fn big_integer(digits: &str) -> Self {
        Self(format!(r#""{digits}n""#))
    }

    fn list(items: Vec<Self>) -> Self {
        Self(format!("[{}]", items.into_iter().map(|item| item.0).collect::<Vec<_>>().join(",")))
    }

    fn object(entries: Vec<(Self, Self)>) -> Self {
        let entries: Vec<_> = entries.into_iter().map(|(key, value)| format!("{}:{}", key.0, value.0)).collect();
        Self(format!("{{{}}}", entries.join(",")))
    }
}

fn shown(text: &str) -> Json {
    serde_json::from_str(&for_listener::<Shown>(text).unwrap().0).unwrap()
}

fn with_plain_integers(json: Json) -> Json {
    match json {
        Json::String(text) if text.strip_suffix('n').is_some_and(|digits| digits.parse::<i128>().is_ok()) => {
            serde_json::from_str(text.trim_end_matches('n')).unwrap()
        }
        Json::Array(items) => items.into_iter().map(with_plain_integers).collect(),
        Json::Object(entries) => entries.into_iter().map(|(key, value)| (key, with_plain_integers(value))).collect(),
        other => other,
    }
}

#[test]
fn quantities_and_large_integers_are_big_and_other_numbers_are_not() {
    let text = r#"{ "tag": "T", "number": 1, "drift": -0.5, "huge": 1e300, "safe": 9007199254740991,
        "past": 9007199254740992, "text": "a \" 1, ]\\", "none": [null, true, {}, []],
        "value": { "lovelace": 5, "p": { "": 9223372036854775807 }, "list": [2e3] },
        "datum": [{ "int": -18446744073709551617 }, { "\u0069nt": 0, "value": 3 }] }"#;
    let expected = json!({ "tag": "T", "number": 1, "drift": -0.5, "huge": 1e300, "safe": 9_007_199_254_740_991_u64,
        "past": "9007199254740992n", "text": "a \" 1, ]\\", "none": [null, true, {}, []],
        "value": { "lovelace": "5n", "p": { "": "9223372036854775807n" }, "list": ["2000n"] },
        "datum": [{ "int": "-18446744073709551617n" }, { "int": "0n", "value": 3 }] });
    assert_eq!(shown(text), expected);
}

#[test]
fn listeners_get_the_same_names_from_every_version() {
    assert_eq!(shown(r#"{"reason":"r","input":"i"}"#)["tag"], "InvalidInput");
    for fields in [r#""utxo":[1]"#, r#""finalizedUTxO":null,"utxo":[1]"#, r#""finalizedUTxO":[1],"utxo":[2]"#] {
        assert_eq!(shown(&format!(r#"{{"tag":"HeadIsFinalized",{fields}}}"#))["finalizedUTxO"], json!([1]));
    }
}

#[test]
fn a_strangers_deep_datum_hides_nothing_in_a_snapshot() {
    let (tx, id) = transaction(1);
    let deep = format!("{}{}", "[".repeat(20_000), "]".repeat(20_000));
    let text = format!(r#"{{"snapshot":{{"utxo":{deep},"confirmed":[{}]}},"tag":"SnapshotConfirmed"}}"#, json!(tx));
    let mut host = Host::greeted("Open");
    host.hear(&text);
    assert_eq!(host.confirmed, [id]);
    assert!(for_listener::<Shown>(&text).unwrap().0 == text);
}

#[test]
fn what_is_unknown_incomplete_or_not_json_is_ignored() {
    let mut host = Host::greeted("Open");
    for text in [
        r#"{"tag":"SomethingNew","headId":"00"}"#,
        r#"{"tag":["TxValid"]}"#,
        r#"["NetworkConnected",1,"now"]"#,
        r#"{"tag":"HeadIsClosed","headId":null}"#,
        r#"{"tag":"HeadIsClosed","headId":01}"#,
        r#"{"tag":"Greetings"}"#,
        r#"{"tag":"NetworkConnected""#,
        "",
        "null",
        "{}",
        "\"\\",
    ] {
        host.hear(text);
        assert_eq!(host.announced.len(), 1, "{text}");
    }
    assert_eq!(host.session.status(), Some(&Status::Known(HeadStatus::Open)));
}

#[test]
fn a_message_that_is_malformed_within_or_has_a_new_status_is_still_announced() {
    let mut host = Host::greeted("Final");
    host.hear(json!({ "tag": "SnapshotConfirmed", "snapshot": 7 }));
    assert_eq!((host.announced.len(), host.session.status()), (2, Some(&Status::Unknown("Final".into()))));
}

#[test]
fn every_published_sample_is_read_and_passed_on_whole() {
    let Some(folder) = std::env::var_os("LOUPE_TEST_DATA") else {
        return eprintln!("skipped: LOUPE_TEST_DATA is not set");
    };
    let (mut samples, mut with_news) = (0, 0);
    for file in std::fs::read_dir(Path::new(&folder).join("hydra/golden")).unwrap().map(Result::unwrap) {
        let name = file.file_name().into_string().unwrap();
        if !name.starts_with("ServerOutput-") && !name.starts_with("Greetings-") {
            continue;
        }
        // Cut out as text, so that its numbers stay as they were written. Each file has one sample.
        let text = std::fs::read_to_string(file.path()).unwrap();
        let sample = &text[text.find('[').unwrap() + 1..text.rfind(']').unwrap()];
        let message = Message::read(&Header::of(sample).unwrap(), sample).unwrap();
        assert!(name.ends_with(&format!("-{}.json", message.tag)));
        assert_eq!(with_plain_integers(shown(sample)), serde_json::from_str::<Json>(sample).unwrap(), "{name}");
        samples += 1;
        with_news += usize::from(!matches!(message.news, News::Other));
    }
    assert_eq!((samples, with_news), (20, 11));
}
