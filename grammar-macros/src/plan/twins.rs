//! Finds the productions that can share one arm: those that differ only in their first token and
//! in which actions they run.
//!
//! ```text
//! "+" => { take; r = Term; add(l, r) }        "+" | "-" => { op = peek; take; r = Term;
//! "-" => { take; r = Term; sub(l, r) }                       match op { "+" => add(l, r), _ => sub(l, r) } }
//! ```
//!
//! The hard-to-predict branch on the operator then comes long after its token was read, so a wrong
//! guess costs little, and the calls are there once to be inlined.

use std::collections::HashMap;
use std::fmt::Write;

use foretell_core::ll::{Nonterminal, Production, Step};
use foretell_core::plain::Value;

use super::Grammars;

/// The productions in groups, each group in the place of its first member.
pub(super) fn groups<'a>(
    nonterminal: &'a Nonterminal,
    grammars: &Grammars,
) -> Vec<Vec<(usize, &'a Production)>> {
    let mut groups: Vec<Vec<(usize, &Production)>> = Vec::new();
    let mut places = HashMap::new();
    for (index, production) in nonterminal.productions.iter().enumerate() {
        let shape =
            (nonterminal.default != Some(index)).then(|| shape(production, grammars)).flatten();
        let place =
            shape.map_or(groups.len(), |shape| *places.entry(shape).or_insert(groups.len()));
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push((index, production));
    }
    groups
}

/// Equal for two productions that can share an arm.
fn shape(
    production: &Production,
    Grammars { plain, is_typed, way_to_take, .. }: &Grammars,
) -> Option<String> {
    let first = production.steps.iter().position(|step| step.symbol().is_some())?;
    let Step::Match(terminal) = production.steps[first] else { return None };
    let has_call = production.steps.iter().any(|step| matches!(step, Step::Call { .. }));
    let mut shape = way_to_take(terminal)?.to_string();
    for (index, step) in production.steps.iter().enumerate() {
        let _ = match *step {
            _ if index == first => write!(shape, " first"),
            Step::Reduce { reduction, above } => {
                let it = &plain.reductions[reduction];
                let rule = it.node.map(|id| plain.alternatives[id].rule);
                match it.value {
                    _ if !is_typed => write!(shape, " {:?}", (it.arity, above, rule, &it.labels)),
                    // With no call to share, a second `match` would gain nothing.
                    Value::Action(_) if has_call => {
                        write!(shape, " {:?}", (it.arity, above, it.ty))
                    }
                    _ => write!(shape, " {:?}", (it.arity, above, it.ty, &it.value)),
                }
            }
            other => write!(shape, " {other:?}"),
        };
    }
    Some(shape)
}
