//! Plans the parser's functions: from steps on a stack to statements over variables.
//!
//! Each step below has one reason, and [`emit`](crate::emit) only prints the result.
//!
//! | step | reason |
//! |---|---|
//! | [`climbs`]: the climbs of one rule become one function | the code does not grow with the square of the levels |
//! | [`build`]: a nonterminal that only one last call reaches becomes a nested `match` | most recursions then loop within one function |
//! | [`build`]: a last call within a cycle becomes a round of a loop | a list is not nesting |
//! | [`liveness`]: unused values and marks are left out | no text is sliced and no span kept that nobody reads |
//! | [`inlining`]: the small functions that a loop calls are inlined | an item's value is not returned through memory |

mod build;
mod climbs;
mod inlining;
mod liveness;

use foretell_core::ids::{Id, NonterminalId, ReductionId, TerminalId, TypeId};
use foretell_core::{TerminalSet, ll, plain};

/// A value or a mark. Later variables have greater numbers.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Variable(pub usize);

#[derive(Clone, Copy)]
pub(crate) struct Definition {
    /// `None` for a mark: a place in the input, or in the tree that is being built.
    pub ty: Option<TypeId>,
    /// Its number within its function.
    pub number: usize,
    pub is_used: bool,
}

pub(crate) struct Plan {
    /// By nonterminal; those that are written into another have none.
    pub functions: Vec<Option<Function>>,
    pub variables: Vec<Definition>,
}

pub(crate) struct Function {
    pub parameters: Vec<Variable>,
    /// Whether it takes the loosest level of operator that it may match.
    pub takes_level: bool,
    pub is_inlined: bool,
    pub body: Choice,
}

/// A `match` on the lookahead.
pub(crate) struct Choice {
    pub arms: Vec<Arm>,
    pub refused: TerminalSet,
    pub default: Option<Box<Arm>>,
}

pub(crate) struct Arm {
    pub terminals: TerminalSet,
    /// In a function that takes a level, the level of this arm's operators.
    pub level: Option<usize>,
    pub statements: Vec<Statement>,
    pub exit: Exit,
}

pub(crate) enum Statement {
    Mark(Variable),
    /// A mark that a late node has pushed one place on.
    Shift {
        mark: Variable,
        from: Variable,
    },
    /// `is_known` if the `match` has already seen the terminal.
    Take {
        value: Variable,
        terminal: TerminalId,
        is_known: bool,
    },
    Call(Call),
    Reduce(Reduce),
}

pub(crate) struct Call {
    pub value: Variable,
    pub callee: NonterminalId,
    pub level: Option<usize>,
    /// One for each of the callee's parameters, used or not.
    pub arguments: Vec<Variable>,
    pub nests: bool,
}

pub(crate) struct Reduce {
    pub value: Variable,
    pub reduction: ReductionId,
    pub operands: Vec<Variable>,
    /// Before each operand, and after the last.
    pub marks: Vec<Variable>,
    /// Whether other values were parsed after the operands.
    pub is_late: bool,
}

pub(crate) enum Exit {
    Return(Variable),
    Choose(Choice),
    /// Goes round the function's loop. What was to come after the call waits until the loop ends.
    Again {
        call: Call,
        afterwards: Vec<Statement>,
        value: Variable,
    },
}

impl Plan {
    pub fn new(plain: &plain::Grammar, ll: &ll::Grammar, is_typed: bool) -> Self {
        let climbs = climbs::share(ll);
        let mut plan = build::functions(plain, ll, &climbs, is_typed);
        liveness::mark_used(&mut plan, plain, is_typed);
        inlining::choose(&mut plan);
        plan
    }

    pub fn is_used(&self, variable: Variable) -> bool {
        self.variables[variable.0].is_used
    }

    pub fn function(&self, id: NonterminalId) -> &Function {
        self.functions[id.index()].as_ref().expect("every callee is planned")
    }

    /// The variables from before a call that are needed after it.
    pub fn waiting(
        &self,
        call: &Call,
        afterwards: &[Statement],
        value: Variable,
        plain: &plain::Grammar,
        is_typed: bool,
    ) -> Vec<Variable> {
        let mut needs = vec![(None, value)];
        afterwards
            .iter()
            .for_each(|statement| liveness::needs(statement, self, plain, is_typed, &mut needs));
        let mut waiting = Vec::new();
        for (condition, variable) in needs {
            let is_needed = condition.is_none_or(|it| self.is_used(it)) && self.is_used(variable);
            if is_needed && variable.0 < call.value.0 && !waiting.contains(&variable) {
                waiting.push(variable);
            }
        }
        waiting
    }
}
