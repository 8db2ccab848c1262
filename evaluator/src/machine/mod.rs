//! The CEK machine of the Plutus Core specification. It keeps its own stack, so no script can overflow wasm's.

mod arrays;
mod builtins;
mod limits;
mod meter;
mod signatures;
mod value;

use uplc::ast::Constant;
use uplc::machine::Trace;
use uplc::machine::cost_model::StepKind;

pub use self::meter::Meter;
use self::value::{Value, Values};
use crate::program::{Program, Term, TermId};
use crate::rules::{Builtin, Rules};
use crate::stop::{Failure, Stop};

/// A trace costs a script next to nothing, however long its text.
const TRACES_KEPT: usize = 50;

enum State {
    Compute(TermId, Values),
    Return(Value),
}

/// What is to be done with the value that is being computed.
enum Frame<'a> {
    Force,
    /// It is a function, and this is its argument.
    ComputeArgument(TermId, Values),
    /// It is a function, and this is its argument's value.
    ApplyTo(Value),
    /// It is the argument of this function.
    PassTo(Value),
    Field {
        tag: u64,
        before: Values,
        after: &'a [TermId],
        scope: Values,
    },
    Scrutinise(&'a [TermId], Values),
}

pub struct Machine<'a> {
    program: &'a Program,
    rules: &'a Rules,
    frames: Vec<Frame<'a>>,
    pub meter: Meter,
    /// The last ones.
    pub traces: Vec<Trace>,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, rules: &'a Rules, meter: Meter) -> Self {
        Self { program, rules, frames: Vec::new(), meter, traces: Vec::new() }
    }

    pub fn run(&mut self) -> Result<(), Stop> {
        if self.program.has_free_variable() {
            return Err(Failure::FreeVariable.into());
        }
        self.meter.step(StepKind::StartUp)?;
        let mut state = State::Compute(self.program.root, Values::default());
        loop {
            state = match state {
                State::Compute(term, scope) => self.compute(term, scope)?,
                State::Return(value) => match self.frames.pop() {
                    Some(frame) => self.resume(frame, value)?,
                    None if !self.rules.is_v3() || matches!(value.constant(), Some(Constant::Unit)) => return Ok(()),
                    None => return Err(Failure::NotUnit.into()),
                },
            };
        }
    }

    fn compute(&mut self, term: TermId, scope: Values) -> Result<State, Stop> {
        let (kind, next) = match &self.program[term] {
            Term::Variable(index) => {
                let position = index.checked_sub(1).and_then(|position| usize::try_from(position).ok());
                let value = position.and_then(|position| scope.newest_first().nth(position));
                (StepKind::Var, State::Return(value.ok_or(Failure::FreeVariable)?.clone()))
            }
            Term::Constant(constant) => (StepKind::Constant, State::Return(Value::Constant(constant.clone()))),
            Term::Array(items) => (StepKind::Constant, State::Return(Value::Array(items.clone()))),
            Term::Delay(body) => (StepKind::Delay, State::Return(Value::Delay(*body, scope))),
            Term::Lambda(body) => (StepKind::Lambda, State::Return(Value::Lambda(*body, scope))),
            &Term::Builtin(builtin) => {
                let (forces_left, arguments_left) = builtin.signature();
                let value = Value::Builtin { builtin, forces_left, arguments_left, arguments: Values::default() };
                (StepKind::Builtin, State::Return(value))
            }
            Term::Force(body) => (StepKind::Force, self.enter(Frame::Force, *body, scope)),
            Term::Apply(function, argument) => {
                (StepKind::Apply, self.enter(Frame::ComputeArgument(*argument, scope.clone()), *function, scope))
            }
            Term::Constr(tag, fields) => (StepKind::Constr, self.next_field(*tag, Values::default(), fields, scope)),
            Term::Case(scrutinee, branches) => {
                (StepKind::Case, self.enter(Frame::Scrutinise(branches, scope.clone()), *scrutinee, scope))
            }
            Term::Error => return Err(Failure::Refused.into()),
        };
        self.meter.step(kind)?;
        Ok(next)
    }

    fn enter(&mut self, frame: Frame<'a>, term: TermId, scope: Values) -> State {
        self.frames.push(frame);
        State::Compute(term, scope)
    }

    fn next_field(&mut self, tag: u64, before: Values, fields: &'a [TermId], scope: Values) -> State {
        match fields.split_first() {
            Some((field, after)) => {
                self.enter(Frame::Field { tag, before, after, scope: scope.clone() }, *field, scope)
            }
            None => State::Return(Value::Constr(tag, before)),
        }
    }

    fn resume(&mut self, frame: Frame<'a>, value: Value) -> Result<State, Stop> {
        match frame {
            Frame::Force => force(value),
            Frame::ComputeArgument(argument, scope) => Ok(self.enter(Frame::PassTo(value), argument, scope)),
            Frame::ApplyTo(argument) => self.apply(value, argument),
            Frame::PassTo(function) => self.apply(function, value),
            Frame::Field { tag, before, after, scope } => Ok(self.next_field(tag, before.with(value), after, scope)),
            Frame::Scrutinise(branches, scope) => {
                let (position, fields) = self.choose_branch(value, branches.len()).ok_or(Failure::NoBranch)?;
                self.frames.extend(fields.newest_first().cloned().map(Frame::ApplyTo));
                Ok(State::Compute(*branches.get(position).ok_or(Failure::NoBranch)?, scope))
            }
        }
    }

    fn apply(&mut self, function: Value, argument: Value) -> Result<State, Stop> {
        Ok(match function {
            Value::Lambda(body, scope) => State::Compute(body, scope.with(argument)),
            Value::Builtin { builtin, forces_left: 0, arguments_left: 1, arguments } => {
                State::Return(self.call(builtin, &arguments.with(argument))?)
            }
            Value::Builtin { builtin, forces_left: 0, arguments_left, arguments } => {
                let (arguments_left, arguments) = (arguments_left - 1, arguments.with(argument));
                State::Return(Value::Builtin { builtin, forces_left: 0, arguments_left, arguments })
            }
            _ => return Err(Failure::Misuse.into()),
        })
    }

    fn call(&mut self, builtin: Builtin, arguments: &Values) -> Result<Value, Stop> {
        let mut arguments: Vec<_> = arguments.newest_first().collect();
        arguments.reverse();
        match builtin {
            Builtin::Library(function) => {
                let result = builtins::call(function, &arguments, self.rules, &mut self.meter, &mut self.traces);
                self.traces.drain(..self.traces.len().saturating_sub(TRACES_KEPT));
                result
            }
            Builtin::Array(function) => arrays::call(function, &arguments, &mut self.meter),
        }
    }

    /// The branch that a `case` takes, and what it passes to it.
    fn choose_branch(&self, scrutinee: Value, branches: usize) -> Option<(usize, Values)> {
        let none = Values::default();
        let constant = match scrutinee {
            Value::Constr(tag, fields) => return Some((tag.try_into().ok()?, fields)),
            Value::Constant(constant) if self.rules.has_van_rossem() => constant,
            _ => return None,
        };
        Some(match (&*constant, branches) {
            (Constant::Unit, 1) => (0, none),
            (Constant::Bool(truth), 1 | 2) => (usize::from(*truth), none),
            (Constant::Integer(position), _) => (position.try_into().ok()?, none),
            (Constant::ProtoPair(.., first, second), 1) => {
                (0, none.with(Value::Constant(first.clone())).with(Value::Constant(second.clone())))
            }
            (Constant::ProtoList(item_type, items), 1 | 2) => match items.split_first() {
                Some((head, tail)) => {
                    let tail = Constant::ProtoList(item_type.clone(), tail.to_vec());
                    (0, none.with(Value::Constant(head.clone())).with(Value::of(tail)))
                }
                None => (1, none),
            },
            _ => return None,
        })
    }
}

fn force(value: Value) -> Result<State, Stop> {
    Ok(match value {
        Value::Delay(body, scope) => State::Compute(body, scope),
        Value::Builtin { builtin, forces_left: forces @ 1.., arguments_left, arguments } => {
            State::Return(Value::Builtin { builtin, forces_left: forces - 1, arguments_left, arguments })
        }
        _ => return Err(Failure::Misuse.into()),
    })
}
