//! Transactions that a script cannot be shown. `uplc` would panic on some, and show it a part of the others.

use pallas_addresses::Address;
use pallas_primitives::conway::{
    Certificate, DatumOption, GovAction, Language, MintedTransactionBody, MintedTx, TransactionOutput,
};
use uplc::tx::ResolvedInput;
use uplc::tx::script_context::{get_outputs_info, output_address, output_datum};

use crate::rules::Rules;
use crate::stop::Gap;

pub const BYRON: Gap = Gap::Forbidden("Plutus beside a Byron address");

pub fn check(tx: &MintedTx, utxos: &[ResolvedInput], rules: &Rules) -> Result<(), Gap> {
    let body = &*tx.transaction_body;
    let paid = get_outputs_info(&body.outputs);
    let outputs = || utxos.iter().map(|utxo| &utxo.output).chain(&paid);
    let has_inline_datum = |output: &TransactionOutput| matches!(output_datum(output), Some(DatumOption::Data(_)));

    if outputs().any(|output| matches!(output_address(output), Address::Byron(_))) {
        Err(BYRON)
    } else if rules.language == Language::PlutusV1 && outputs().any(has_inline_datum) {
        Err(Gap::Forbidden("Plutus V1 beside an inline datum"))
    } else if !rules.is_v3() && has_governance(body) {
        Err(Gap::Forbidden("Plutus V1 and V2 beside votes, proposals, the treasury or Conway's new certificates"))
    } else if rules.is_v3() && rules.has_van_rossem() && refers_to_own_input(body) {
        Err(Gap::Forbidden("Plutus V3 beside an output that is both spent and referred to"))
    } else if changes_cost_models(body) {
        Err(Gap::CostModelProposal)
    } else {
        Ok(())
    }
}

fn has_governance(body: &MintedTransactionBody) -> bool {
    use Certificate::*;
    let is_older = |certificate: &Certificate| {
        matches!(
            certificate,
            StakeRegistration(..) | StakeDeregistration(..) | StakeDelegation(..) | Reg(..) | UnReg(..)
        ) || matches!(certificate, PoolRegistration { .. } | PoolRetirement(..))
    };
    body.voting_procedures.is_some()
        || body.proposal_procedures.is_some()
        || body.treasury_value.is_some()
        || body.donation.is_some()
        || !body.certificates.iter().flat_map(|all| all.iter()).all(is_older)
}

fn refers_to_own_input(body: &MintedTransactionBody) -> bool {
    body.reference_inputs.iter().flat_map(|all| all.iter()).any(|input| body.inputs.contains(input))
}

fn changes_cost_models(body: &MintedTransactionBody) -> bool {
    body.proposal_procedures.iter().flat_map(|all| all.iter()).any(|proposal| {
        matches!(&proposal.gov_action, GovAction::ParameterChange(_, changes, _) if changes.cost_models_for_script_languages.is_some())
    })
}
