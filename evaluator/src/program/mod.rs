//! A script, read from the flat format. Its terms lie in one list, so that no depth of nesting needs a deep stack.

mod constants;

use std::ops::Index;
use std::rc::Rc;

use pallas_codec::flat::de::Decoder;
use pallas_codec::minicbor;
use pallas_primitives::PlutusData;
use uplc::ast::Constant;

use crate::rules::{Builtin, Rules};
use crate::stop::Gap;

const MAX_FIELDS: usize = 1024;

/// Only a `Program` makes one, for a term that it holds.
#[derive(Clone, Copy)]
pub struct TermId(usize);

pub enum Term {
    /// Counts the lambdas outward, from 1.
    Variable(u64),
    Delay(TermId),
    Lambda(TermId),
    Apply(TermId, TermId),
    Constant(Rc<Constant>),
    /// Its items, as a list.
    Array(Rc<Constant>),
    Force(TermId),
    Error,
    Builtin(Builtin),
    Constr(u64, Vec<TermId>),
    Case(TermId, Vec<TermId>),
}

pub struct Program {
    terms: Vec<Term>,
    pub root: TermId,
}

impl Program {
    /// `code` is a CBOR byte string.
    pub fn read(code: &[u8], rules: &Rules) -> Result<Self, Gap> {
        let mut envelope = minicbor::Decoder::new(code);
        let flat = envelope.bytes().map_err(|_| Gap::UnreadableScript)?;
        let mut bits = Decoder::new(flat);
        let has_constructors = match [word(&mut bits)?, word(&mut bits)?, word(&mut bits)?] {
            [1, 0, 0] => false,
            [1, 1, 0] if rules.allows_constructors() => true,
            _ => return Err(Gap::UnavailableVersion),
        };
        let mut reader = Reader { bits, rules, has_constructors, terms: Vec::new() };
        let root = reader.whole_term()?;
        reader.bits.filler()?;
        // Before V3, a node passes over whatever follows the byte string.
        if reader.bits.pos < flat.len() || (rules.is_v3() && envelope.position() < code.len()) {
            return Err(Gap::UnreadableScript);
        }
        Ok(Self { terms: reader.terms, root })
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn apply(&mut self, argument: PlutusData) {
        let argument = add(&mut self.terms, Term::Constant(Constant::Data(argument).into()));
        self.root = add(&mut self.terms, Term::Apply(self.root, argument));
    }

    /// A node checks this before it starts, even in code that is never reached, but not inside a `constr` or a `case`.
    pub fn has_free_variable(&self) -> bool {
        let mut pending = vec![(self.root, 0)];
        while let Some((term, lambdas)) = pending.pop() {
            match self[term] {
                Term::Variable(index) if !(1..=lambdas).contains(&index) => return true,
                Term::Lambda(body) => pending.push((body, lambdas + 1)),
                Term::Delay(body) | Term::Force(body) => pending.push((body, lambdas)),
                Term::Apply(function, argument) => pending.extend([(function, lambdas), (argument, lambdas)]),
                _ => {}
            }
        }
        false
    }
}

impl Index<TermId> for Program {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        self.terms.get(id.0).unwrap_or(&Term::Error)
    }
}

fn add(terms: &mut Vec<Term>, term: Term) -> TermId {
    terms.push(term);
    TermId(terms.len() - 1)
}

/// The decoder's own `word` is a `usize`, which in wasm would lose the upper half.
fn word(bits: &mut Decoder) -> Result<u64, Gap> {
    bits.big_word()?.try_into().map_err(|_| Gap::UnreadableScript)
}

/// A term that waits for its next part.
enum Unfinished {
    Delay,
    Lambda,
    Force,
    Function,
    Argument(TermId),
    Fields(u64, Vec<TermId>),
    Scrutinee,
    Branches(TermId, Vec<TermId>),
}

enum Progress {
    Whole(Term),
    Waiting(Unfinished),
}

struct Reader<'a> {
    bits: Decoder<'a>,
    rules: &'a Rules,
    has_constructors: bool,
    terms: Vec<Term>,
}

impl Reader<'_> {
    fn whole_term(&mut self) -> Result<TermId, Gap> {
        let mut unfinished = Vec::new();
        let mut progress = self.begin()?;
        loop {
            progress = match progress {
                Progress::Waiting(term) => {
                    unfinished.push(term);
                    self.begin()?
                }
                Progress::Whole(term) => {
                    let part = add(&mut self.terms, term);
                    let Some(outer) = unfinished.pop() else { return Ok(part) };
                    self.resume(outer, part)?
                }
            };
        }
    }

    fn begin(&mut self) -> Result<Progress, Gap> {
        use Progress::{Waiting, Whole};
        Ok(match self.bits.bits8(4)? {
            0 => Whole(Term::Variable(word(&mut self.bits)?)),
            1 => Waiting(Unfinished::Delay),
            2 => Waiting(Unfinished::Lambda),
            3 => Waiting(Unfinished::Function),
            4 => Whole(match constants::read(&mut self.bits, self.rules)? {
                constants::Literal::Plain(constant) => Term::Constant(constant),
                constants::Literal::Array(items) => Term::Array(items),
            }),
            5 => Waiting(Unfinished::Force),
            6 => Whole(Term::Error),
            7 => Whole(Term::Builtin(self.builtin()?)),
            8 if self.has_constructors => {
                let tag = word(&mut self.bits)?;
                self.more_fields(tag, Vec::new())?
            }
            9 if self.has_constructors => Waiting(Unfinished::Scrutinee),
            _ => return Err(Gap::UnreadableScript),
        })
    }

    fn resume(&mut self, outer: Unfinished, part: TermId) -> Result<Progress, Gap> {
        use Progress::{Waiting, Whole};
        Ok(match outer {
            Unfinished::Delay => Whole(Term::Delay(part)),
            Unfinished::Lambda => Whole(Term::Lambda(part)),
            Unfinished::Force => Whole(Term::Force(part)),
            Unfinished::Function => Waiting(Unfinished::Argument(part)),
            Unfinished::Argument(function) => Whole(Term::Apply(function, part)),
            Unfinished::Fields(tag, mut fields) => {
                fields.push(part);
                self.more_fields(tag, fields)?
            }
            Unfinished::Scrutinee => self.more_branches(part, Vec::new())?,
            Unfinished::Branches(scrutinee, mut branches) => {
                branches.push(part);
                self.more_branches(scrutinee, branches)?
            }
        })
    }

    fn builtin(&mut self) -> Result<Builtin, Gap> {
        let tag = self.bits.bits8(7)?;
        let builtin = Builtin::from_tag(tag).ok_or(Gap::UnreadableScript)?;
        if self.rules.allows_builtin(tag) { Ok(builtin) } else { Err(Gap::Unavailable(builtin)) }
    }

    fn more_fields(&mut self, tag: u64, fields: Vec<TermId>) -> Result<Progress, Gap> {
        if fields.len() > MAX_FIELDS && self.rules.has_van_rossem() {
            return Err(Gap::Forbidden("a script with a constructor of over 1,024 fields"));
        }
        Ok(match self.bits.bits8(1)? {
            0 => Progress::Whole(Term::Constr(tag, fields)),
            _ => Progress::Waiting(Unfinished::Fields(tag, fields)),
        })
    }

    fn more_branches(&mut self, scrutinee: TermId, branches: Vec<TermId>) -> Result<Progress, Gap> {
        Ok(match self.bits.bits8(1)? {
            0 => Progress::Whole(Term::Case(scrutinee, branches)),
            _ => Progress::Waiting(Unfinished::Branches(scrutinee, branches)),
        })
    }
}
