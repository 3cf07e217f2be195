//! Finds the loops that only add to a list, so that the list can be lent to them.
//!
//! Moving a `Vec` just after a push stalls the processor: the wide copy must wait for the narrow
//! write of its length. The optimiser leaves such moves in.

use super::Grammars;
use crate::base::ids::{Id, NonterminalId};
use crate::model::ll::{Origin, Production};
use crate::model::plain::{Role, Type};

/// Whether a nonterminal takes a list, pushes to it, and gives it back.
pub(super) fn borrows_list(id: NonterminalId, Grammars { plain, ll, .. }: &Grammars) -> bool {
    let nonterminal = &ll.nonterminals[id];
    let Origin::Corner { goal, corner } = nonterminal.origin else { return false };
    let is_repetition =
        plain.nonterminals.get(goal.index()).is_some_and(|it| it.role == Role::Repeat);
    let is_round =
        |it: &Production| it.steps.is_empty() || it.last_call() == Some((it.steps.len() - 1, id));
    goal == corner
        && is_repetition
        && matches!(plain.types[nonterminal.ty], Type::List(_))
        && nonterminal.productions.iter().all(is_round)
}
