//! Finds the functions that a parser which builds a tree calls only on a few lookaheads.
//!
//! A layered grammar has a loop for each level of operators, and after an operand most have nothing to do.
//! Asking the lookahead first saves a call for each of them.

use super::{Exit, Function, Grammars, Statement};
use crate::base::TerminalSet;
use crate::base::ids::NonterminalId;

/// The test is written at every call, so it must be short.
const MOST_TERMINALS: usize = 24;

/// The lookaheads on which a function does anything, if they are few.
pub(super) fn guard(
    id: NonterminalId,
    function: &Function,
    grammars: &Grammars,
) -> Option<TerminalSet> {
    let otherwise = function.body.default.as_ref().filter(|_| !grammars.is_typed)?;
    let is_idle = |statement: &Statement| match statement {
        Statement::Mark(_) => true,
        Statement::Reduce(reduce) => {
            let reduction = &grammars.plain.reductions[reduce.reduction];
            reduction.node.is_none() && reduction.labels.is_empty()
        }
        _ => false,
    };
    let mut terminals = grammars.ll.nonterminals[id].raced();
    terminals.add(&function.body.refused);
    for arm in &function.body.arms {
        terminals.add(&arm.terminals);
    }
    let does_nothing =
        matches!(otherwise.exit, Exit::Return(_)) && otherwise.statements.iter().all(is_idle);
    (does_nothing && (1..=MOST_TERMINALS).contains(&terminals.to_vec().len())).then_some(terminals)
}
