//! What a script may use, by its language and the protocol's version. `PlutusLedgerApi.Common.Versions` is the source.

use std::fmt;

use pallas_primitives::conway::Language;
use uplc::builtins::DefaultFunction;
use uplc::machine::runtime::BuiltinSemantics;

const PLOMIN: u16 = 10;
const VAN_ROSSEM: u16 = 11;

#[derive(Debug, Clone, Copy)]
pub enum Builtin {
    Library(DefaultFunction),
    Array(ArrayBuiltin),
}

/// `uplc` has prices for these, and no code.
#[derive(Debug, Clone, Copy)]
pub enum ArrayBuiltin {
    Length,
    FromList,
    Index,
}

impl Builtin {
    pub fn from_tag(tag: u8) -> Option<Self> {
        Some(match tag {
            89 => Self::Array(ArrayBuiltin::Length),
            90 => Self::Array(ArrayBuiltin::FromList),
            91 => Self::Array(ArrayBuiltin::Index),
            _ => Self::Library(tag.try_into().ok()?),
        })
    }

    /// How often it must be forced, and how many arguments it then takes.
    pub fn signature(self) -> (u32, usize) {
        match self {
            Self::Library(function) => (function.force_count(), function.arity()),
            Self::Array(ArrayBuiltin::Index) => (1, 2),
            Self::Array(_) => (1, 1),
        }
    }
}

impl fmt::Display for Builtin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Library(function) => function.fmt(formatter),
            Self::Array(ArrayBuiltin::Length) => formatter.write_str("lengthOfArray"),
            Self::Array(ArrayBuiltin::FromList) => formatter.write_str("listToArray"),
            Self::Array(ArrayBuiltin::Index) => formatter.write_str("indexArray"),
        }
    }
}

pub struct Rules {
    pub language: Language,
    pub protocol: u16,
}

impl Rules {
    /// For reading a script whose network is not known.
    pub const MOST_LENIENT: Self = Self { language: Language::PlutusV2, protocol: VAN_ROSSEM };

    pub fn is_v3(&self) -> bool {
        self.language == Language::PlutusV3
    }

    pub fn semantics(&self) -> BuiltinSemantics {
        BuiltinSemantics::for_language_and_protocol(&self.language, self.protocol)
    }

    /// Protocol 11 gave every builtin to every language, let `case` take constants, and set limits on sizes.
    pub fn has_van_rossem(&self) -> bool {
        self.protocol >= VAN_ROSSEM
    }

    pub fn shows_deposits(&self) -> bool {
        self.is_v3() && self.protocol >= PLOMIN
    }

    /// Plutus Core 1.1.0, which has `constr` and `case`.
    pub fn allows_constructors(&self) -> bool {
        self.is_v3() || self.has_van_rossem()
    }

    pub fn allows_builtin(&self, tag: u8) -> bool {
        let from_protocol = match (&self.language, tag) {
            (_, 0..=50) | (Language::PlutusV2, 51..=53) | (Language::PlutusV3, 51..=74) => 0,
            (Language::PlutusV2, 73..=74) | (Language::PlutusV3, 75..=86) => PLOMIN,
            _ => VAN_ROSSEM,
        };
        self.protocol >= from_protocol
    }
}
