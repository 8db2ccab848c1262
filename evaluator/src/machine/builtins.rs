//! Calls a builtin. `uplc` prices every one, and computes all but those that it gets wrong.

use num_bigint::BigInt;
use uplc::ast::Constant;
use uplc::builtins::DefaultFunction;
use uplc::machine::Trace;
use uplc::machine::runtime::BuiltinSemantics;
use uplc::machine::value::Value as LibraryValue;

use super::meter::Meter;
use super::value::Value;
use super::{limits, signatures};
use crate::data::serialise;
use crate::rules::{Builtin, Rules};
use crate::stop::{Failure, Gap, Stop};

pub fn call(
    function: DefaultFunction,
    arguments: &[&Value],
    rules: &Rules,
    meter: &mut Meter,
    traces: &mut Vec<Trace>,
) -> Result<Value, Stop> {
    use Constant::{Bool, ByteString, Data, Integer};
    use DefaultFunction::*;

    let refused = || Stop::from(Failure::BadArgument(Builtin::Library(function)));
    let constants: Vec<_> = arguments.iter().map(|argument| argument.constant()).collect();
    if !limits::allow(function, &constants, rules) {
        return Err(refused());
    }
    let lent: Vec<_> = arguments.iter().copied().enumerate().map(lend).collect();
    // The library keeps the builtins on values from V1 and V2, which a node does not.
    let semantics = if function.is_value_builtin() { BuiltinSemantics::E } else { rules.semantics() };
    meter.spend(meter.prices.builtin_costs.to_ex_budget(function, &lent, semantics).map_err(|_| refused())?)?;

    let verdict = |is_valid: Option<bool>| is_valid.map(Bool).ok_or_else(refused);
    Ok(Value::of(match (function, constants.as_slice()) {
        (EqualsData, [Some(Data(left)), Some(Data(right))]) => Bool(serialise(left) == serialise(right)),
        (SerialiseData, [Some(Data(data))]) => ByteString(serialise(data)),
        (SliceByteString, [Some(Integer(start)), Some(Integer(count)), Some(ByteString(bytes))]) => {
            ByteString(bytes.iter().skip(clamped(start)).take(clamped(count)).copied().collect())
        }
        // Until protocol 11 a node took any integer, and the library's data cannot hold such a tag.
        (ConstrData, [Some(Integer(tag)), _]) if u64::try_from(tag).is_err() && !rules.has_van_rossem() => {
            return Err(Gap::WideDataTag.into());
        }
        (VerifyEd25519Signature, [Some(ByteString(key)), Some(ByteString(message)), Some(ByteString(signature))]) => {
            verdict(signatures::ed25519(key, message, signature))?
        }
        (
            VerifyEcdsaSecp256k1Signature,
            [Some(ByteString(key)), Some(ByteString(hash)), Some(ByteString(signature))],
        ) => verdict(signatures::ecdsa(key, hash, signature))?,
        (
            VerifySchnorrSecp256k1Signature,
            [Some(ByteString(key)), Some(ByteString(message)), Some(ByteString(signature))],
        ) => verdict(signatures::schnorr(key, message, signature))?,
        _ => {
            let result = function.call(semantics, &lent, traces).ok();
            return result.and_then(|result| take_back(result, arguments)).ok_or_else(refused);
        }
    }))
}

/// A builtin can only hand back what is no constant, so the library gets a stand-in that holds its position.
fn lend((position, argument): (usize, &Value)) -> LibraryValue {
    match argument {
        Value::Constant(constant) => LibraryValue::Con(constant.clone()),
        _ => LibraryValue::Constr { tag: position, fields: Vec::new() },
    }
}

fn take_back(result: LibraryValue, arguments: &[&Value]) -> Option<Value> {
    match result {
        LibraryValue::Con(constant) => Some(Value::Constant(constant)),
        LibraryValue::Constr { tag: position, .. } => arguments.get(position).copied().cloned(),
        _ => None,
    }
}

fn clamped(count: &BigInt) -> usize {
    usize::try_from(count.max(&BigInt::ZERO)).unwrap_or(usize::MAX)
}
