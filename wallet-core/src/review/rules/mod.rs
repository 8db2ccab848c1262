//! What is dangerous or doubtful in a transaction. docs/warnings.md gives each rule and its thresholds.

mod delegation;
mod destinations;
mod doubts;
mod drains;
mod lookalike_tokens;
mod lookalikes;
mod losses;
mod minting;
mod orders;
mod refunds;
mod repeats;
mod scripts;

pub(super) use self::drains::RunningLoss;
use super::evidence::ScriptEvidence;
use super::finding::Finding;
use super::subject::Subject;

type Rule = fn(&Subject) -> Option<Finding>;

/// Each finds one thing at the most, so that a flood of warnings cannot push another out of sight.
const RULES: &[Rule] = &[
    orders::pays_stranger,
    orders::no_minimum,
    orders::donation,
    orders::high_fee,
    refunds::foreign_refund,
    refunds::foreign_pool_rewards,
    destinations::foreign_stake_key,
    destinations::foreign_payment_key,
    destinations::foreign_collateral_return,
    destinations::wrong_network,
    destinations::no_datum,
    lookalikes::address,
    lookalike_tokens::token,
    doubts::unknown_field,
    refunds::foreign_deposit,
    losses::high_collateral,
    losses::high_fee,
    losses::treasury_donation,
    delegation::change,
    repeats::repeats_payment,
    repeats::replaces_payment,
    doubts::offline,
    doubts::unresolved_input,
    doubts::unverified_input,
    scripts::marked_invalid,
    doubts::expired,
    doubts::metadata_mismatch,
    scripts::data_mismatch,
    scripts::missing_part,
];

/// The worst first. `lost` has counted the transactions before it in its batch, and counts this one.
pub(super) fn findings(subject: &Subject, runs: Option<&ScriptEvidence>, lost: &mut RunningLoss) -> Vec<Finding> {
    let mut findings = Vec::from_iter(drains::sends_everything(subject, lost));
    findings.extend(RULES.iter().filter_map(|rule| rule(subject)));
    if let Some(runs) = runs {
        findings.extend(scripts::failed_or_unchecked(subject, runs));
        findings.extend(minting::open_policy(subject, runs));
    }
    findings.sort_by_key(|finding| std::cmp::Reverse(finding.code_and_severity().1));
    findings
}
