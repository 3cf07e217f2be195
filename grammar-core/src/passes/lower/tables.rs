//! Interns types, reductions and labels, so that equal ones have equal ids.
//!
//! Factoring leans on this: `xs:A* b | ys:A+ c` can share one list only if both push alike.

use super::Lowering;
use crate::base::ids::{Id, ReductionId, TypeId};
use crate::base::{CollectVec, Numbering};
use crate::model::plain::{Reduction, Type, Value};
use crate::model::sets::Symbol;
use crate::model::written::Code;

#[derive(Default)]
pub(super) struct Tables {
    types: Numbering,
    labels: Numbering,
    identities: Numbering,
    reductions: Numbering,
}

/// A list that no other reduction has.
fn key(reduction: &Reduction) -> Vec<usize> {
    let Reduction { arity, value, ty, node, labels: _ } = reduction;
    let own = [*arity, ty.index(), node.map_or(0, |id| id.index() + 1)];
    [&own[..], &reduction.labels_key(), &value.key()].concat()
}

impl Lowering<'_> {
    /// Fills the places that [`TypeId`] and [`ReductionId`] have constants for.
    pub(super) fn start_tables(&mut self) {
        self.keyed_type("()", Type::Unit);
        self.keyed_type("&'srcstr", Type::Text);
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
            _ => {
                let arguments =
                    arguments.iter().map(|(name, ty)| format!("{name}={}", ty.0)).collect_vec();
                format!("{text} [{}]", arguments.join(" "))
            }
        };
        self.keyed_type(&key, Type::Written(code.clone(), arguments))
    }

    /// Interns a type that is built from others. An inferred one equals no other.
    pub(super) fn ty(&mut self, ty: Type) -> TypeId {
        let key = match &ty {
            Type::Option(item) => format!("#option {}", item.0),
            Type::List(item) => format!("#list {}", item.0),
            Type::Tuple(items) => {
                format!(
                    "#tuple {}",
                    items.iter().map(|it| it.0.to_string()).collect_vec().join(" ")
                )
            }
            _ => self.out.types.len().to_string(),
        };
        self.keyed_type(&key, ty)
    }

    fn keyed_type(&mut self, key: &str, ty: Type) -> TypeId {
        let (number, new) = self.tables.types.add(key);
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
        let (number, new) = self.tables.reductions.add_list(&key(&reduction));
        if new {
            self.out.reductions.push(reduction);
        }
        ReductionId::new(number)
    }

    pub(super) fn label(&mut self, name: &str) -> usize {
        let (number, new) = self.tables.labels.add(name);
        if new {
            self.out.labels.push(name.to_owned());
        }
        number
    }

    pub(super) fn identity(&mut self, key: &str) -> usize {
        self.tables.identities.add(key).0
    }
}
