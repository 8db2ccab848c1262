//! Arguments that a node refuses, and that `uplc` would take or panic on. `PlutusCore.Default.Builtins` is the source.

use num_bigint::BigInt;
use uplc::ast::{Constant, Type};
use uplc::builtins::DefaultFunction::{self, *};

use crate::rules::Rules;

/// These two count the sign.
const MAX_INTEGER_BITS: u64 = 262_144;
const MAX_SCALAR_BITS: u64 = 4096;
const MAX_BYTES: usize = 65_536;
const MAX_WRITE_BITS_BYTES: usize = 4096;

/// An argument that is no constant is `None`.
pub fn allow(function: DefaultFunction, arguments: &[Option<&Constant>], rules: &Rules) -> bool {
    let (integer_bits, bytes) = (most_integer_bits(function, rules), most_bytes(function, rules));
    has_right_lists(function, arguments)
        && arguments.iter().flatten().all(|argument| match argument {
            Constant::Integer(integer) => integer_bits.is_none_or(|most| signed_bits(integer) <= most),
            Constant::ByteString(string) => bytes.is_none_or(|most| string.len() <= most),
            _ => true,
        })
}

fn most_integer_bits(function: DefaultFunction, rules: &Rules) -> Option<u64> {
    match function {
        SliceByteString | IndexByteString => Some(64),
        _ if !rules.has_van_rossem() => None,
        ShiftByteString | RotateByteString => Some(64),
        Bls12_381_G1_ScalarMul | Bls12_381_G2_ScalarMul => Some(MAX_SCALAR_BITS),
        AddInteger
        | SubtractInteger
        | MultiplyInteger
        | DivideInteger
        | QuotientInteger
        | RemainderInteger
        | ModInteger
        | LessThanInteger
        | LessThanEqualsInteger
        | ConsByteString => Some(MAX_INTEGER_BITS),
        _ => None,
    }
}

fn most_bytes(function: DefaultFunction, rules: &Rules) -> Option<usize> {
    match function {
        _ if !rules.has_van_rossem() => None,
        WriteBits => Some(MAX_WRITE_BITS_BYTES),
        AppendByteString | ConsByteString | SliceByteString | IndexByteString | DecodeUtf8 => Some(MAX_BYTES),
        EqualsByteString | LessThanByteString | LessThanEqualsByteString | ByteStringToInteger => Some(MAX_BYTES),
        Sha2_256 | Sha3_256 | Blake2b_224 | Blake2b_256 | Keccak_256 | Ripemd_160 => Some(MAX_BYTES),
        VerifyEd25519Signature | VerifySchnorrSecp256k1Signature => Some(MAX_BYTES),
        Bls12_381_G1_HashToGroup | Bls12_381_G2_HashToGroup => Some(MAX_BYTES),
        AndByteString | OrByteString | XorByteString | ComplementByteString => Some(MAX_BYTES),
        ReadBit | CountSetBits | FindFirstSetBit => Some(MAX_BYTES),
        _ => None,
    }
}

/// The width of the narrowest two's complement that holds it.
fn signed_bits(integer: &BigInt) -> u64 {
    1 + if *integer < BigInt::ZERO { (!integer).bits() } else { integer.bits() }
}

/// A node goes by a list's type, even where it is empty.
fn has_right_lists(function: DefaultFunction, arguments: &[Option<&Constant>]) -> bool {
    let is_list_of = |position: usize, wanted: Type| matches!(arguments.get(position), Some(Some(Constant::ProtoList(item_type, _))) if *item_type == wanted);
    match function {
        WriteBits => is_list_of(1, Type::Integer),
        Bls12_381_G1_MultiScalarMul => is_list_of(0, Type::Integer) && is_list_of(1, Type::Bls12_381G1Element),
        Bls12_381_G2_MultiScalarMul => is_list_of(0, Type::Integer) && is_list_of(1, Type::Bls12_381G2Element),
        _ => true,
    }
}
