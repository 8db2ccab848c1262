//! What a term evaluates to.

use std::rc::Rc;

use uplc::ast::Constant;

use crate::program::TermId;
use crate::rules::Builtin;

#[derive(Clone)]
pub enum Value {
    Constant(Rc<Constant>),
    /// Its items, as a list.
    Array(Rc<Constant>),
    Delay(TermId, Values),
    Lambda(TermId, Values),
    Builtin {
        builtin: Builtin,
        forces_left: u32,
        arguments_left: usize,
        arguments: Values,
    },
    Constr(u64, Values),
}

impl Value {
    pub fn of(constant: Constant) -> Self {
        Self::Constant(constant.into())
    }

    pub fn constant(&self) -> Option<&Constant> {
        if let Self::Constant(constant) = self { Some(constant) } else { None }
    }

    fn held(&mut self) -> Option<&mut Values> {
        match self {
            Self::Constant(_) | Self::Array(_) => None,
            Self::Delay(_, held) | Self::Lambda(_, held) | Self::Constr(_, held) => Some(held),
            Self::Builtin { arguments, .. } => Some(arguments),
        }
    }
}

/// A list that shares its tail: the variables in scope, a constructor's fields, or a builtin's arguments.
#[derive(Clone, Default)]
pub struct Values(Option<Rc<(Value, Values)>>);

impl Values {
    pub fn with(self, newest: Value) -> Self {
        Self(Some(Rc::new((newest, self))))
    }

    pub fn newest_first(&self) -> impl Iterator<Item = &Value> {
        std::iter::successors(self.0.as_deref(), |(_, older)| older.0.as_deref()).map(|(value, _)| value)
    }
}

/// A script can nest values as deep as its budget lasts, and freeing those by recursion would overflow the stack.
impl Drop for Values {
    fn drop(&mut self) {
        let (mut next, mut later) = (self.0.take(), Vec::new());
        while let Some(link) = next.take().or_else(|| later.pop()) {
            if let Some((mut value, mut older)) = Rc::into_inner(link) {
                later.extend(value.held().and_then(|held| held.0.take()));
                next = older.0.take();
            }
        }
    }
}
