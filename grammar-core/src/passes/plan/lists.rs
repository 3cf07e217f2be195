//! Finds the loops that only add to a list, so that the list can be lent to them.
//!
//! Moving a `Vec` just after a push stalls the processor: the wide copy must wait for the narrow
//! write of its length. The optimiser leaves such moves in.

use super::Grammars;
use crate::base::ids::{Id, NonterminalId};
use crate::model::ll::{Origin, Production, Step};
use crate::model::plain::{Reduction, Role, Type, Value};

/// Whether a nonterminal takes a list, pushes to it, and gives it back.
pub(super) fn borrows_list(id: NonterminalId, grammars: &Grammars) -> bool {
    let Grammars { plain, ll, .. } = grammars;
    let nonterminal = &ll.nonterminals[id];
    let Origin::Corner { goal, corner } = nonterminal.origin else { return false };
    let is_repetition =
        plain.nonterminals.get(goal.index()).is_some_and(|it| it.role == Role::Repeat);
    let is_round = |it: &Production| match it.steps[..] {
        [] => true,
        [ref round @ .., Step::Call { callee, .. }] => callee == id && only_pushes(round, grammars),
        _ => false,
    };
    goal == corner
        && is_repetition
        && matches!(plain.types[nonterminal.ty], Type::List(_))
        && nonterminal.productions.iter().all(is_round)
}

/// Whether these steps leave the list at the bottom of the stack. Through left recursion, a round may
/// instead use it up, as part of the first item of a new list.
fn only_pushes(steps: &[Step], Grammars { plain, ll, .. }: &Grammars) -> bool {
    let mut over_it = 0_usize;
    for step in steps {
        let (taken, above, given) = match *step {
            Step::Match(_) => (0, 0, 1),
            Step::Call { callee, .. } => (ll.nonterminals[callee].parameters.len(), 0, 1),
            Step::Reduce { reduction, above } => {
                let Reduction { arity, value, .. } = &plain.reductions[reduction];
                match value {
                    // These leave their first operand where it is.
                    Value::Push => (1, above, 0),
                    Value::Pass(passed) if passed[..] == [0] => (arity - 1, above, 0),
                    _ => (*arity, above, 1),
                }
            }
        };
        if taken + above > over_it {
            return false;
        }
        over_it = over_it - taken + given;
    }
    true
}
