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

use super::Grammars;
use crate::base::Numbering;
use crate::base::ids::Id;
use crate::model::ll::{Nonterminal, Production, Step};
use crate::model::plain::Value;

/// The places of the productions in groups, each group in the place of its first member.
pub(super) fn groups(nonterminal: &Nonterminal, grammars: &Grammars) -> Vec<Vec<usize>> {
    let (mut groups, mut shapes) = (Vec::new(), Numbering::default());
    let is_rival = |index: usize| nonterminal.races.iter().any(|race| race.rivals.contains(&index));
    for (index, production) in nonterminal.productions.iter().enumerate() {
        let (place, is_new) = shapes.add_list(&match shape(production, grammars) {
            Some(shape) if nonterminal.default != Some(index) && !is_rival(index) => shape,
            // No shape is this short, so it has an arm to itself.
            _ => vec![index],
        });
        if is_new {
            groups.push(Vec::new());
        }
        groups[place].push(index);
    }
    groups
}

/// Equal for two productions that can share an arm. Each step starts with a number for its kind.
fn shape(
    production: &Production,
    Grammars { plain, is_typed, way_to_take, .. }: &Grammars,
) -> Option<Vec<usize>> {
    let first = production.steps.iter().position(|step| step.symbol().is_some())?;
    let Step::Match(terminal) = production.steps[first] else { return None };
    let has_call = production.steps.iter().any(|step| matches!(step, Step::Call { .. }));
    let mut shape = Vec::new();
    for (index, step) in production.steps.iter().enumerate() {
        match *step {
            _ if index == first => shape.extend_from_slice(&[0, way_to_take(terminal)?]),
            Step::Match(terminal) => shape.extend_from_slice(&[1, terminal.index()]),
            Step::Call { callee, nests } => {
                shape.extend_from_slice(&[2, callee.index(), usize::from(nests)])
            }
            Step::Reduce { reduction, above } if *is_typed => {
                let it = &plain.reductions[reduction];
                // With no call to share, a second `match` would gain nothing.
                let may_differ = has_call && matches!(it.value, Value::Action(_));
                shape.extend_from_slice(&[
                    3,
                    it.arity,
                    above,
                    it.ty.index(),
                    usize::from(may_differ),
                ]);
                if !may_differ {
                    shape.append(&mut it.value.key());
                }
            }
            Step::Reduce { reduction, above } => {
                let it = &plain.reductions[reduction];
                let rule = it.node.map_or(0, |id| plain.alternatives[id].rule.index() + 1);
                let kind = it.node.map_or(0, |id| plain.kind(id));
                shape.extend_from_slice(&[3, it.arity, above, rule, kind]);
                shape.append(&mut it.labels_key());
            }
        }
    }
    Some(shape)
}
