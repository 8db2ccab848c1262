use crate::ledger::LedgerError;
use crate::ledger::cbor::Item;

pub(super) type Result<T> = std::result::Result<T, LedgerError>;
/// Turns one kind of item into its JSON.
pub(super) type Form = fn(Item) -> Result<Json>;

/// JSON as text. A tree of values would be dropped and written by recursion, three times as deep as the data.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Json(pub String);

impl Json {
    pub(super) fn text(text: impl ToString) -> Self {
        Self(serde_json::Value::String(text.to_string()).to_string())
    }

    /// A number or a truth value.
    pub(super) fn bare(value: impl ToString) -> Self {
        Self(value.to_string())
    }

    pub(super) fn array(items: Vec<Self>) -> Self {
        Self(format!("[{}]", items.into_iter().map(|item| item.0).collect::<Vec<_>>().join(",")))
    }

    /// The keys need no escaping.
    pub(super) fn object(fields: Vec<(impl AsRef<str>, Self)>) -> Self {
        let fields: Vec<_> =
            fields.into_iter().map(|(key, value)| format!(r#""{}":{}"#, key.as_ref(), value.0)).collect();
        Self(format!("{{{}}}", fields.join(",")))
    }

    pub(super) fn tagged(tag: &str, mut fields: Vec<(&'static str, Self)>) -> Self {
        fields.insert(0, ("tag", Self::text(tag)));
        Self::object(fields)
    }
}

/// The name and the form of each item of an array.
pub(super) type Layout = &'static [(&'static str, Form)];

pub(super) fn list(item: Item, form: Form) -> Result<Json> {
    let mut items = Vec::new();
    for member in item.set()? {
        items.push(form(member)?);
    }
    Ok(Json::array(items))
}

pub(super) fn pairs(item: Item, key_form: Form, value_form: Form) -> Result<Json> {
    let mut entries = Vec::new();
    for (key, value) in item.entries()? {
        entries.push(Json::object(vec![("key", key_form(key)?), ("value", value_form(value)?)]));
    }
    Ok(Json::array(entries))
}

/// A null is left out.
pub(super) fn fields(items: &[Item], layout: Layout) -> Result<Vec<(&'static str, Json)>> {
    if items.len() != layout.len() {
        return Err(LedgerError::Invalid(format!("expected {} fields, found {}", layout.len(), items.len())));
    }
    let mut fields = Vec::new();
    for (item, (name, form)) in items.iter().zip(layout).filter(|(item, _)| !item.is_null()) {
        fields.push((*name, form(*item)?));
    }
    Ok(fields)
}

pub(super) fn record(item: Item, layout: Layout) -> Result<Json> {
    fields(&item.array()?, layout).map(Json::object)
}

/// An array whose first item says which of several records it is.
pub(super) fn variant(item: Item, describe: fn(u64) -> Option<(&'static str, Layout)>) -> Result<Json> {
    let items = item.array()?;
    let (kind, rest) = items.split_first().ok_or(LedgerError::Missing("a type"))?;
    let kind = kind.uint()?;
    let (tag, layout) = describe(kind).ok_or_else(|| LedgerError::Invalid(format!("unknown type {kind}")))?;
    Ok(Json::tagged(tag, fields(rest, layout)?))
}

/// A map with numbers for keys.
pub(super) fn numbered(item: Item, describe: fn(u64) -> Option<(&'static str, Form)>) -> Result<Json> {
    let mut fields = Vec::new();
    for (key, field) in item.map()? {
        let key = key.uint()?;
        let (name, form) = describe(key).ok_or(LedgerError::UnknownField(key))?;
        fields.push((name, form(field)?));
    }
    Ok(Json::object(fields))
}
