//! The prices, and how much a script has spent.

use pallas_primitives::conway::Language;
use uplc::machine::cost_model::{CostModel, ExBudget, ParamName, StepKind, initialize_cost_model_with_protocol};

use crate::rules::Rules;
use crate::stop::{Gap, Stop};

/// What `uplc` puts for each entry that a cost model lacks.
const MISSING_PRICE: i64 = 30_000_000_000;

pub struct Meter {
    pub prices: CostModel,
    pub spent: ExBudget,
    limit: ExBudget,
    lacks_prices: bool,
}

impl Meter {
    /// With no model, the library's own stands in.
    pub fn new(Rules { language, protocol }: &Rules, model: Option<&[i64]>, limit: ExBudget) -> Self {
        let prices = match model {
            Some(model) => initialize_cost_model_with_protocol(language, *protocol, model),
            None => CostModel::default_for_language_and_protocol(language, *protocol),
        };
        let entries = match language {
            Language::PlutusV1 => ParamName::V1.len(),
            Language::PlutusV2 => ParamName::V2.len(),
            Language::PlutusV3 => ParamName::V3.len(),
        };
        let lacks_prices = model.is_some_and(|model| model.len() < entries);
        Self { prices, spent: ExBudget { mem: 0, cpu: 0 }, limit, lacks_prices }
    }

    pub fn step(&mut self, kind: StepKind) -> Result<(), Stop> {
        self.spend(self.prices.machine_costs.get(kind))
    }

    /// The sums saturate, as a node's do.
    pub fn spend(&mut self, ExBudget { mem, cpu }: ExBudget) -> Result<(), Stop> {
        // The model that Loupe was given may be older than the network's.
        if self.lacks_prices && mem.max(cpu) >= MISSING_PRICE {
            return Err(Gap::NoPrice.into());
        }
        self.spent = ExBudget { mem: self.spent.mem.saturating_add(mem), cpu: self.spent.cpu.saturating_add(cpu) };
        if self.spent.mem > self.limit.mem || self.spent.cpu > self.limit.cpu { Err(Stop::OutOfBudget) } else { Ok(()) }
    }
}
