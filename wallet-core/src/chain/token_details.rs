//! What a token's maker says of it, beyond its name. All of it is a stranger's text, so its size is bounded.

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

const MAX_DESCRIPTION_LETTERS: usize = 1000;
const MAX_ATTRIBUTES: usize = 40;
const MAX_ATTRIBUTE_LETTERS: usize = 160;
/// Enough for a list of traits, each an object, under one key.
const MAX_DEPTH: usize = 3;
/// The fields to which CIP-25 and CIP-68 give a meaning. Any other is an attribute.
pub(super) const STANDARD_FIELDS: [&str; 9] =
    ["name", "ticker", "decimals", "description", "image", "logo", "mediaType", "files", "url"];

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct TokenDetails {
    pub description: Option<String>,
    /// Each one's name and value.
    pub attributes: Vec<(String, String)>,
}

impl TokenDetails {
    pub(super) fn new(registry: Option<&Json>, on_chain: Option<&Json>) -> Self {
        let description = [registry, on_chain].into_iter().flatten().find_map(|source| {
            let text = text_of(source.get("description")?, "")?;
            Some(shortened(&text, MAX_DESCRIPTION_LETTERS))
        });
        let mut details = Self { description, attributes: Vec::new() };
        let fields = on_chain.and_then(Json::as_object).into_iter().flatten();
        for (name, value) in fields.filter(|(name, _)| !STANDARD_FIELDS.contains(&name.as_str())) {
            details.add_attributes(name, value, MAX_DEPTH);
        }
        details
    }

    /// Makers put traits at the top, in an object, or in a list of objects that may name a `trait_type` and a `value`.
    fn add_attributes(&mut self, name: &str, value: &Json, depth: usize) {
        if depth == 0 || self.attributes.len() >= MAX_ATTRIBUTES {
            return;
        }
        let trait_name = || value.get("trait_type").or_else(|| value.get("name"))?.as_str();
        if let Some(text) = text_of(value, ", ") {
            self.attributes.push((shortened(name, MAX_ATTRIBUTE_LETTERS), shortened(&text, MAX_ATTRIBUTE_LETTERS)));
        } else if let Some((name, value)) = trait_name().zip(value.get("value")) {
            self.add_attributes(name, value, depth - 1);
        } else if let Some(fields) = value.as_object() {
            fields.iter().for_each(|(name, value)| self.add_attributes(name, value, depth - 1));
        } else if let Some(items) = value.as_array() {
            items.iter().for_each(|item| self.add_attributes(name, item, depth - 1));
        }
    }
}

/// A text or a number, or a list of those with `between` them. `None` if it is blank.
fn text_of(json: &Json, between: &str) -> Option<String> {
    let plain = |json: &Json| json.as_str().map(str::to_owned).or_else(|| Some(json.as_number()?.to_string()));
    let listed = || Some(json.as_array()?.iter().map(plain).collect::<Option<Vec<_>>>()?.join(between));
    plain(json).or_else(listed).filter(|text| !text.trim().is_empty())
}

fn shortened(text: &str, letters: usize) -> String {
    let mut rest = text.trim().chars();
    let mut start: String = rest.by_ref().take(letters).collect();
    start.extend(rest.next().map(|_| '…'));
    start
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use serde_json::json;

    use super::*;

    fn attributes_in(on_chain: &Json) -> Vec<String> {
        let details = TokenDetails::new(None, Some(on_chain));
        details.attributes.iter().map(|(name, value)| format!("{name}: {value}")).collect()
    }

    #[test]
    fn attributes_are_found_however_they_are_laid_out() {
        let layouts = [
            json!({ "name": "Dog", "image": "ipfs://x", "Age": 3, "Hat": "Red" }),
            json!({ "attributes": { "Age": 3, "Hat": "Red" }, "files": [{ "src": "ipfs://y" }] }),
            json!({ "traits": [{ "Age": 3 }, { "Hat": "Red" }] }),
            json!({ "attributes": [{ "trait_type": "Age", "value": 3 }, { "name": "Hat", "value": "Red" }] }),
        ];
        for layout in layouts {
            assert_eq!(attributes_in(&layout), ["Age: 3", "Hat: Red"], "{layout}");
        }
        assert_eq!(attributes_in(&json!({ "Wears": ["Hat", "Scarf"], "Blank": " " })), ["Wears: Hat, Scarf"]);
    }

    #[test]
    fn a_description_comes_in_pieces_and_the_registrys_counts_first() {
        let on_chain = json!({ "description": ["A good ", "dog."] });
        let description = |registry| TokenDetails::new(Some(&registry), Some(&on_chain)).description.unwrap();
        assert_eq!(description(json!({ "description": "" })), "A good dog.");
        assert_eq!(description(json!({ "description": "Listed." })), "Listed.");
    }

    #[test]
    fn a_flood_is_cut_short() {
        let long = "é".repeat(5000);
        let on_chain = json!({ "description": long, "traits": vec![json!({ "a": long }); 500] });
        let TokenDetails { description, attributes } = TokenDetails::new(None, Some(&on_chain));
        assert_eq!(description.unwrap(), "é".repeat(MAX_DESCRIPTION_LETTERS) + "…");
        assert_eq!(attributes, vec![("a".into(), "é".repeat(MAX_ATTRIBUTE_LETTERS) + "…"); MAX_ATTRIBUTES]);
    }
}
