//! The three builtins on arrays, which `uplc` lacks.

use uplc::ast::Constant;
use uplc::machine::cost_model::ExBudget;

use super::meter::Meter;
use super::value::Value;
use crate::rules::{ArrayBuiltin, Builtin};
use crate::stop::{Failure, Stop};

pub fn call(function: ArrayBuiltin, arguments: &[&Value], meter: &mut Meter) -> Result<Value, Stop> {
    let refused = || Stop::from(Failure::BadArgument(Builtin::Array(function)));
    let (list, index) = match (function, arguments) {
        (ArrayBuiltin::FromList, [Value::Constant(list)]) | (ArrayBuiltin::Length, [Value::Array(list)]) => {
            (list, None)
        }
        (ArrayBuiltin::Index, [Value::Array(list), index]) => (list, index.constant()),
        _ => return Err(refused()),
    };
    let Constant::ProtoList(_, items) = &**list else { return Err(refused()) };
    let (prices, size) = (&meter.prices.builtin_costs, items.len() as i64);
    let (mem, cpu, result) = match function {
        ArrayBuiltin::FromList => {
            let price = &prices.list_to_array;
            (price.mem.cost(size), price.cpu.cost(size), Value::Array(list.clone()))
        }
        ArrayBuiltin::Length => {
            let price = &prices.length_of_array;
            (price.mem.cost(size), price.cpu.cost(size), Value::of(Constant::Integer(size.into())))
        }
        ArrayBuiltin::Index => {
            let Some(Constant::Integer(index)) = index else { return Err(refused()) };
            let item = usize::try_from(index).ok().and_then(|index| items.get(index)).ok_or_else(refused)?;
            let price = &prices.index_array;
            (price.mem.cost(size, 1), price.cpu.cost(size, 1), Value::Constant(item.clone()))
        }
    };
    meter.spend(ExBudget { mem, cpu })?;
    Ok(result)
}
