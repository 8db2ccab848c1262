//! Runs one script on `uplc`'s machine. Its own wrapper would hide the context, the budget and the result.

use pallas_primitives::conway::{Language, MintedTx, Redeemer};
use uplc::ast::{Constant, FakeNamedDeBruijn, NamedDeBruijn, Program, Term};
use uplc::machine::cost_model::{CostModel, ExBudget, initialize_cost_model_with_protocol};
use uplc::machine::{Error as MachineError, Machine};
use uplc::tx::error::Error;
use uplc::tx::script_context::{PlutusScript, TxInfoV1, TxInfoV2, TxInfoV3, find_script};
use uplc::tx::to_plutus_data::ToPlutusData;
use uplc::tx::{DataLookupTable, ResolvedInput, SlotConfig};

use crate::deposits::add_deposits;
use crate::exchange::watch_budget;
use crate::run::Outcome;

/// How many steps the machine takes between looks at its budget, as in the node.
const SLIPPAGE: u32 = 200;
/// From this version on, Plutus V3 sees the deposit in a registration.
const DEPOSITS_SEEN_FROM: u16 = 10;

pub struct Setting<'a> {
    pub tx: &'a MintedTx<'a>,
    pub utxos: &'a [ResolvedInput],
    pub table: DataLookupTable,
    pub slots: SlotConfig,
    pub cost_models: [Option<Vec<i64>>; 3],
    pub protocol_version: u16,
}

impl Setting<'_> {
    /// With no cost model at all, the library's own stand in. They show whether a script refuses, but not what it costs.
    fn has_cost_models(&self) -> bool {
        self.cost_models.iter().any(Option::is_some)
    }

    pub fn out_of_budget(&self, traces: Vec<String>) -> Outcome {
        match self.has_cost_models() {
            true => Outcome::Failed { reason: "it ran out of budget".into(), traces },
            false => Outcome::NotRun { reason: "the cost models are not known".into() },
        }
    }

    /// Only the machine's own verdict is a failure. Anything else means that the script never ran.
    pub fn run(&self, redeemer: &Redeemer, budget: ExBudget) -> Outcome {
        let (language, costs, program) = match self.prepare(redeemer) {
            Ok(prepared) => prepared,
            Err(error) => return Outcome::NotRun { reason: in_one_line(&error) },
        };
        let must_give_unit = language == Language::PlutusV3;
        let mut machine =
            Box::new(Machine::new_with_protocol(language, self.protocol_version, costs, budget, SLIPPAGE));
        watch_budget(Some(&machine.ex_budget));
        let result = machine.run(program.term);
        watch_budget(None);

        let traces = machine.traces.iter().map(ToString::to_string).collect();
        let reason = match result {
            Ok(Term::Constant(value)) if *value == Constant::Unit => None,
            Ok(_) => must_give_unit.then(|| "it did not return unit".into()),
            Err(MachineError::OutOfExError(_)) => return self.out_of_budget(traces),
            Err(MachineError::EvaluationFailure) => Some("it refused the transaction".into()),
            Err(other) => Some(in_one_line(&other)),
        };
        let left = machine.ex_budget;
        reason.map_or(
            Outcome::Passed { memory: budget.mem.abs_diff(left.mem), steps: budget.cpu.abs_diff(left.cpu) },
            |reason| Outcome::Failed { reason, traces },
        )
    }

    fn prepare(&self, redeemer: &Redeemer) -> Result<(Language, CostModel, Program<NamedDeBruijn>), Box<Error>> {
        let (Self { tx, utxos, slots, protocol_version, .. }, [v1, v2, v3]) = (self, &self.cost_models);
        let (script, datum) = find_script(redeemer, tx, utxos, &self.table)?;
        let (language, model, code, info) = match script {
            PlutusScript::V1(code) => (Language::PlutusV1, v1, code.0, TxInfoV1::from_transaction(tx, utxos, slots)?),
            PlutusScript::V2(code) => (Language::PlutusV2, v2, code.0, TxInfoV2::from_transaction(tx, utxos, slots)?),
            PlutusScript::V3(code) => (Language::PlutusV3, v3, code.0, TxInfoV3::from_transaction(tx, utxos, slots)?),
        };
        let costs = match model {
            Some(model) => initialize_cost_model_with_protocol(&language, *protocol_version, model),
            None if self.has_cost_models() => return Err(Error::CostModelNotFound(language).into()),
            None => CostModel::default_for_language_and_protocol(&language, *protocol_version),
        };

        let mut context =
            info.into_script_context(redeemer, datum.as_ref()).ok_or(Error::ExtraneousRedeemer)?.to_plutus_data();
        let mut program: Program<NamedDeBruijn> =
            Program::<FakeNamedDeBruijn>::from_cbor(&code, &mut Vec::new()).map_err(Error::from)?.into();
        if language != Language::PlutusV3 {
            for argument in datum.into_iter().chain([redeemer.data.clone()]) {
                program = program.apply_data(argument);
            }
        } else if *protocol_version >= DEPOSITS_SEEN_FROM {
            add_deposits(&mut context, tx);
        }
        Ok((language, costs, program.apply_data(context)))
    }
}

fn in_one_line(error: &dyn std::fmt::Display) -> String {
    error.to_string().split_whitespace().collect::<Vec<_>>().join(" ").chars().take(300).collect()
}
