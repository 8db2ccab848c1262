//! Votes and proposals.

use super::scalars::{address, anchor, budget, credential, fraction, hex, integer, one_of, small_number};
use super::tree::{list, numbered, pairs, record, variant};
use super::{Form, Json, Result};
use crate::ledger::LedgerError;
use crate::ledger::cbor::Item;

const PREVIOUS: (&str, Form) = ("gov_action_id", action_id);
const GUARDRAILS: (&str, Form) = ("policy_hash", hex);

pub fn votes(item: Item) -> Result<Json> {
    pairs(item, voter, |votes| {
        pairs(votes, action_id, |procedure| {
            record(procedure, &[("vote", |vote| one_of(vote, &["no", "yes", "abstain"])), ("anchor", anchor)])
        })
    })
}

fn voter(item: Item) -> Result<Json> {
    let [kind, hash] = item.tuple()?;
    let credential = |tag| Ok(vec![("credential", Json::tagged(tag, vec![("value", hex(hash)?)]))]);
    let (tag, fields): (_, Result<_>) = match kind.uint()? {
        0 => ("cc_credential", credential("pubkey_hash")),
        1 => ("cc_credential", credential("script_hash")),
        2 => ("drep_credential", credential("pubkey_hash")),
        3 => ("drep_credential", credential("script_hash")),
        4 => ("spo_keyhash", Ok(vec![("pubkey_hash", hex(hash)?)])),
        _ => return Err(LedgerError::Expected("a voter")),
    };
    Ok(Json::tagged(tag, fields?))
}

fn action_id(item: Item) -> Result<Json> {
    record(item, &[("transaction_id", hex), ("gov_action_index", integer)])
}

pub fn proposal(item: Item) -> Result<Json> {
    record(item, &[("deposit", integer), ("reward_account", address), ("gov_action", action), ("anchor", anchor)])
}

fn action(item: Item) -> Result<Json> {
    const COMMITTEE_UPDATE: &[(&str, Form)] = &[
        PREVIOUS,
        ("members_to_remove", |members| list(members, credential)),
        ("committee", |members| pairs(members, credential, integer)),
        ("signature_threshold", fraction),
    ];
    variant(item, |kind| {
        Some(match kind {
            0 => ("parameter_change_action", &[PREVIOUS, ("protocol_param_update", parameter_update), GUARDRAILS]),
            1 => ("hard_fork_initiation_action", &[PREVIOUS, ("protocol_version", version)]),
            2 => (
                "treasury_withdrawals_action",
                &[("rewards", |payments| pairs(payments, address, integer)), GUARDRAILS],
            ),
            3 => ("no_confidence", &[PREVIOUS]),
            4 => ("update_committee", COMMITTEE_UPDATE),
            5 => ("new_constitution", &[PREVIOUS, ("constitution", constitution)]),
            6 => ("info_action", &[]),
            _ => return None,
        })
    })
}

fn version(item: Item) -> Result<Json> {
    record(item, &[("major", small_number), ("minor", small_number)])
}

fn constitution(item: Item) -> Result<Json> {
    record(item, &[("anchor", anchor), ("script_hash", hex)])
}

fn parameter_update(item: Item) -> Result<Json> {
    numbered(item, parameter)
}

/// The key that a protocol parameter has in a proposal.
pub fn parameter_key(name: &str) -> Option<u64> {
    (0..u8::MAX.into()).find(|key| parameter(*key).is_some_and(|(other, _)| other == name))
}

fn parameter(key: u64) -> Option<(&'static str, Form)> {
    Some(match key {
        0 => ("minfee_a", integer),
        1 => ("minfee_b", integer),
        2 => ("max_block_body_size", small_number),
        3 => ("max_tx_size", small_number),
        4 => ("max_block_header_size", small_number),
        5 => ("key_deposit", integer),
        6 => ("pool_deposit", integer),
        7 => ("max_epoch", small_number),
        8 => ("n_opt", integer),
        9 => ("pool_pledge_influence", fraction),
        10 => ("expansion_rate", fraction),
        11 => ("treasury_growth_rate", fraction),
        16 => ("min_pool_cost", integer),
        17 => ("ada_per_utxo_byte", integer),
        18 => ("cost_models", cost_models),
        19 => ("execution_costs", |prices| record(prices, &[("mem_price", fraction), ("step_price", fraction)])),
        20 => ("max_tx_ex_units", budget),
        21 => ("max_block_ex_units", budget),
        22 => ("max_value_size", small_number),
        23 => ("collateral_percentage", small_number),
        24 => ("max_collateral_inputs", small_number),
        25 => ("pool_voting_thresholds", |thresholds| list(thresholds, fraction)),
        26 => ("drep_voting_thresholds", |thresholds| list(thresholds, fraction)),
        27 => ("committee_min_size", integer),
        28 => ("committee_max_term_length", small_number),
        29 => ("gov_action_lifetime", small_number),
        30 => ("gov_action_deposit", integer),
        31 => ("drep_deposit", integer),
        32 => ("drep_activity", small_number),
        33 => ("min_fee_ref_script_cost_per_byte", fraction),
        _ => return None,
    })
}

fn cost_models(item: Item) -> Result<Json> {
    let model =
        |(language, costs): (Item, Item)| Ok((format!("plutus_v{}", language.int()? + 1), list(costs, integer)?));
    item.map()?.into_iter().map(model).collect::<Result<_>>().map(Json::object)
}
