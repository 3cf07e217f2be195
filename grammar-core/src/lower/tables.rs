//! Interns types, reductions and labels, so that equal ones have equal ids.
//!
//! Factoring leans on this: `xs:A* b | ys:A+ c` can share one list only if both push alike.

use std::collections::HashMap;

use super::Lowering;
use crate::ids::{ReductionId, TypeId};
use crate::plain::{Reduction, Type, Value};
use crate::sets::Symbol;
use crate::written::Code;

#[derive(Default)]
pub(super) struct Tables {
    types: HashMap<String, usize>,
    labels: HashMap<String, usize>,
    identities: HashMap<String, usize>,
    reductions: HashMap<Reduction, ReductionId>,
}

/// The key's number, and whether it is new.
fn intern(table: &mut HashMap<String, usize>, key: String) -> (usize, bool) {
    let next = table.len();
    let number = *table.entry(key).or_insert(next);
    (number, number == next)
}

impl Lowering<'_> {
    /// Fills the places that [`TypeId`] and [`ReductionId`] have constants for.
    pub(super) fn start_tables(&mut self) {
        self.keyed_type("()".to_owned(), Type::Unit);
        self.keyed_type("&'srcstr".to_owned(), Type::Text);
        self.reduction(0, Value::Nothing, TypeId::UNIT);
        self.reduction(2, Value::Nothing, TypeId::UNIT);
    }

    pub(super) fn written_type(&mut self, code: &Code, arguments: Vec<(String, TypeId)>) -> TypeId {
        let text = code.tokens.to_string();
        if let Some((_, ty)) = arguments.iter().find(|(name, _)| *name == text) {
            return *ty;
        }
        let key = match text.replace(' ', "") {
            bare if bare == "()" || bare == "&'srcstr" => bare,
            _ => format!("{text} {arguments:?}"),
        };
        self.keyed_type(key, Type::Written(code.clone(), arguments))
    }

    /// Interns a type that is built from others.
    pub(super) fn ty(&mut self, ty: Type) -> TypeId {
        match ty {
            Type::Inferred => self.keyed_type(self.out.types.len().to_string(), ty),
            _ => self.keyed_type(format!("#{ty:?}"), ty),
        }
    }

    fn keyed_type(&mut self, key: String, ty: Type) -> TypeId {
        let (number, new) = intern(&mut self.tables.types, key);
        if new {
            self.out.types.push(ty);
        }
        TypeId(number as u32)
    }

    pub(super) fn type_of(&self, symbol: Symbol) -> TypeId {
        match symbol {
            Symbol::Terminal(id) => self.out.terminals[id].ty,
            Symbol::Nonterminal(id) => self.out.nonterminals[id].ty,
        }
    }

    /// A reduction that makes no node and sets no label.
    pub(super) fn reduction(&mut self, arity: usize, value: Value, ty: TypeId) -> ReductionId {
        self.intern_reduction(Reduction { arity, value, ty, node: None, labels: Vec::new() })
    }

    pub(super) fn intern_reduction(&mut self, reduction: Reduction) -> ReductionId {
        let reductions = &mut self.out.reductions;
        *self
            .tables
            .reductions
            .entry(reduction.clone())
            .or_insert_with(|| reductions.push(reduction))
    }

    pub(super) fn label(&mut self, name: &str) -> usize {
        let (number, new) = intern(&mut self.tables.labels, name.to_owned());
        if new {
            self.out.labels.push(name.to_owned());
        }
        number
    }

    pub(super) fn identity(&mut self, key: String) -> usize {
        intern(&mut self.tables.identities, key).0
    }
}
