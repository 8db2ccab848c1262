//! Why a reply could not be read, without the names of our types.

use serde_json::Error;
use serde_json::error::Category;

pub fn in_plain_words(error: &Error) -> String {
    let said = error.to_string();
    let cause = said.rsplit_once(" at line ").map_or(said.as_str(), |(cause, _)| cause);
    match (error.classify(), cause.strip_prefix("missing field ")) {
        (Category::Eof, _) => "it is cut short".into(),
        (Category::Syntax | Category::Io, _) => "it is not JSON".into(),
        (Category::Data, Some(field)) => format!("it lacks the field {field}"),
        _ if ["invalid ", "unknown ", "data did not match"].iter().any(|start| cause.starts_with(start)) => {
            "a field holds the wrong kind of value".into()
        }
        // The rest are our own words, from reading an address or a number.
        _ => cause.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::in_plain_words;
    use crate::chain::fields::Whole;

    #[derive(serde::Deserialize)]
    struct Row {
        #[serde(rename = "fee")]
        _fee: Whole,
    }

    #[test]
    fn each_cause_is_named_and_no_type_is() {
        for (reply, words) in [
            ("<html>", "it is not JSON"),
            (r#"[{"fee":"#, "it is cut short"),
            ("[{}]", "it lacks the field `fee`"),
            ("[0]", "a field holds the wrong kind of value"),
            (r#"[{"fee":"lots"}]"#, "expected a whole number below 2^64"),
        ] {
            assert_eq!(in_plain_words(&serde_json::from_str::<Vec<Row>>(reply).err().unwrap()), words);
        }
    }
}
