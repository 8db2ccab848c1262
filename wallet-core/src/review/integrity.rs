//! A signature covers the body alone. This holds the rest of a transaction against the hashes in the body.

use serde::Serialize;

use crate::ledger::cbor::Item;
use crate::ledger::{Parameters, ScriptKind, Transaction, hash_256};
use crate::signing::Requirements;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Check {
    /// There is nothing of the kind, and the body promises none.
    None,
    Matches,
    Differs,
    /// The body has a hash, and nothing was attached to hold against it.
    Withheld,
    /// It would take a cost model that the backend did not give.
    Unchecked,
}

#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Integrity {
    pub metadata: Check,
    /// The redeemers and the datums.
    pub script_data: Check,
}

impl Integrity {
    pub(super) fn of(tx: &Transaction, required: &Requirements, parameters: &Parameters) -> Self {
        let metadata = match (tx.body().auxiliary_data_hash, tx.auxiliary_bytes()) {
            (None, None) => Check::None,
            (Some(_), None) => Check::Withheld,
            (Some(hash), Some(bytes)) if hash == hash_256(bytes) => Check::Matches,
            _ => Check::Differs,
        };
        Self { metadata, script_data: check_script_data(tx, required, parameters) }
    }
}

fn check_script_data(tx: &Transaction, required: &Requirements, parameters: &Parameters) -> Check {
    let fields = Item::parse(tx.witness_bytes()).and_then(Item::entries).unwrap_or_default();
    let field = |wanted| fields.iter().find(|(key, _)| key.uint() == Ok(wanted)).map(|(_, field)| field.raw());
    let (has_redeemers, has_datums) = (!tx.witnesses().redeemers.is_empty(), !tx.witnesses().datums.is_empty());
    let Some(stated) = tx.body().script_data_hash else {
        return if has_redeemers || has_datums { Check::Differs } else { Check::None };
    };
    if !has_redeemers && !has_datums {
        return Check::Withheld;
    }

    // A script that is withheld hides its language. A match under any set of languages proves the rest all the same.
    let languages_of = |choice: u8| {
        ScriptKind::PLUTUS.into_iter().filter(|language| choice & 1 << (*language as u8 - 1) != 0).collect()
    };
    if (0..8).any(|choice| {
        parameters.script_data_hash(field(5), field(4).filter(|_| has_datums), &languages_of(choice)) == Some(stated)
    }) {
        return Check::Matches;
    }
    let may_be_used = |language: ScriptKind| {
        !required.unresolved.is_empty()
            || required.scripts.values().any(|script| script.as_ref().is_none_or(|script| script.kind == language))
    };
    let lacks_model = ScriptKind::PLUTUS
        .into_iter()
        .any(|language| may_be_used(language) && !parameters.cost_models.contains_key(&language));
    if lacks_model { Check::Unchecked } else { Check::Differs }
}
