//! What pools, DReps and proposers publish about themselves, as a backend has fetched it. It may have any shape.

use serde_json::Value as Json;

const LINE_LETTERS: usize = 160;
/// The most that CIP-108 allows a summary.
const PASSAGE_LETTERS: usize = 2500;
const MAX_LINKS: usize = 8;

/// CIP-119.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct DRepProfile {
    pub objectives: Option<String>,
    pub motivations: Option<String>,
    pub qualifications: Option<String>,
    pub links: Vec<String>,
}

/// CIP-108.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ProposalText {
    pub title: Option<String>,
    pub summary: Option<String>,
    /// Where the whole of it is.
    pub url: Option<String>,
}

/// Gives the name too.
pub(super) fn read_drep_profile(document: &Json) -> (Option<String>, DRepProfile) {
    let body = body_of(document);
    let references = body.get("references").and_then(Json::as_array).into_iter().flatten();
    let profile = DRepProfile {
        objectives: passage(&body, "objectives"),
        motivations: passage(&body, "motivations"),
        qualifications: passage(&body, "qualifications"),
        links: references.filter_map(|reference| line(reference, "uri")).take(MAX_LINKS).collect(),
    };
    (line(&body, "givenName"), profile)
}

pub(super) fn read_proposal_text(document: &Json, url: Option<String>) -> ProposalText {
    let body = body_of(document);
    let url = url.map(|url| cut(&url, LINE_LETTERS));
    ProposalText { title: line(&body, "title"), summary: passage(&body, "abstract"), url }
}

/// Some servers give the document as a string.
fn body_of(document: &Json) -> Json {
    let parsed: Option<Json> = document.as_str().and_then(|text| serde_json::from_str(text).ok());
    parsed.as_ref().unwrap_or(document).get("body").cloned().unwrap_or_default()
}

pub(super) fn line(fields: &Json, name: &str) -> Option<String> {
    Some(cut(&text(fields, name)?.split_whitespace().collect::<Vec<_>>().join(" "), LINE_LETTERS))
}

pub(super) fn passage(fields: &Json, name: &str) -> Option<String> {
    Some(cut(text(fields, name)?, PASSAGE_LETTERS))
}

/// JSON-LD may wrap a value in an object.
fn text<'a>(fields: &'a Json, name: &str) -> Option<&'a str> {
    let value = fields.get(name)?;
    Some(value.get("@value").unwrap_or(value).as_str()?.trim()).filter(|text| !text.is_empty())
}

fn cut(text: &str, letters: usize) -> String {
    let mut all = text.chars();
    let kept: String = all.by_ref().take(letters).collect();
    if all.next().is_some() { kept + "…" } else { kept }
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_profile_is_read_plain_wrapped_or_as_a_string() {
        let document = json!({ "body": {
            "givenName": { "@value": " Ada\n Byron " },
            "objectives": "Thrift",
            "motivations": 7,
            "references": [{ "uri": { "@value": "https://example.org" } }, null],
        }});
        let profile = DRepProfile {
            objectives: Some("Thrift".into()),
            links: vec!["https://example.org".into()],
            ..DRepProfile::default()
        };
        for form in [json!(document.to_string()), document] {
            assert_eq!(read_drep_profile(&form), (Some("Ada Byron".into()), profile.clone()));
        }
    }

    #[test]
    fn any_other_shape_says_nothing() {
        for document in
            [json!(null), json!("{"), json!([1]), json!({ "body": "x" }), json!({ "body": { "title": " " } })]
        {
            assert_eq!(read_proposal_text(&document, None), ProposalText::default());
        }
    }

    #[test]
    fn a_long_text_is_cut_and_shows_it() {
        let text = read_proposal_text(&json!({ "body": { "abstract": "é".repeat(9000) } }), None);
        assert_eq!(text.summary, Some("é".repeat(PASSAGE_LETTERS) + "…"));
    }
}
