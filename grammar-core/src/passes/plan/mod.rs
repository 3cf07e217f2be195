//! Plans the parser's functions: from steps on a stack to statements over variables.
//!
//! Each step below has one reason, and [`emit`](crate::passes::emit) only prints the result.
//!
//! | step | reason |
//! |---|---|
//! | [`climbs`]: the climbs of one rule become one function | the code does not grow with the square of the levels |
//! | [`build`]: a nonterminal that only one last call reaches becomes a nested `match` | most recursions then loop within one function |
//! | [`build`]: a last call within a cycle becomes a round of a loop | a list is not nesting |
//! | [`twins`]: arms that differ only in their token and actions become one | fewer calls, and a cheaper wrong guess at the operator |
//! | [`lists`]: a list is pushed to in place, and lent to its loop | no `Vec` is moved |
//! | [`liveness`]: unused values and marks are left out | no text is sliced and no span kept that nobody reads |
//! | [`frames`]: a round with nothing after it pushes no frame | a repetition that nobody binds allocates nothing |
//! | [`guidance`]: only a call that can come to a race notes where it returns to | the rest of a grammar pays nothing for its races |
//! | [`inlining`]: the small functions that a loop calls are inlined | an item's value is not returned through memory |
//! | [`guards`]: a function that mostly does nothing is called only if the lookahead is one of its own | an operand does not cost a call for each level of operators |

mod build;
mod climbs;
mod frames;
mod guards;
mod guidance;
mod inlining;
mod lists;
mod liveness;
mod twins;

use crate::base::ids::{Id, NonterminalId, ReductionId, TerminalId, TypeId};
use crate::base::{CollectVec, TerminalSet};
use crate::model::{ll, plain};

pub(crate) use guidance::Guidance;

/// What a plan is made from.
#[derive(Clone, Copy)]
pub(crate) struct Grammars<'a> {
    pub plain: &'a plain::Grammar,
    pub ll: &'a ll::Grammar,
    pub is_typed: bool,
    /// Present if the parser looks ahead or reads tokens in context.
    pub guidance: Option<&'a Guidance<'a>>,
    /// Equal for terminals whose tokens are taken by the same code; `None` for one that has its own.
    pub way_to_take: &'a dyn Fn(TerminalId) -> Option<usize>,
}

/// A value, a mark or a remembered terminal. Later variables have greater numbers.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Variable(pub usize);

#[derive(Clone, Copy)]
pub(crate) struct Definition {
    /// `None` for a terminal, or for a mark: a place in the input or in the tree that is being built.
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
    /// Whether its first parameter is a list that it borrows, and gives nothing in return.
    pub borrows_list: bool,
    pub is_inlined: bool,
    /// The lookaheads on which it need be called, unless that is always.
    pub guard: Option<TerminalSet>,
    pub body: Choice,
}

/// A `match` on the lookahead.
pub(crate) struct Choice {
    /// The lookaheads of each race, and its number. With any, the arms are matched by their productions.
    pub races: Vec<(TerminalSet, usize)>,
    pub arms: Vec<Arm>,
    pub refused: TerminalSet,
    pub default: Option<Box<Arm>>,
}

impl Choice {
    /// The arms, and the default last.
    pub fn all_arms(&self) -> Vec<&Arm> {
        let mut arms = self.arms.iter().collect_vec();
        if let Some(arm) = self.default.as_deref() {
            arms.push(arm);
        }
        arms
    }
}

pub(crate) struct Arm {
    pub terminals: TerminalSet,
    /// In a choice that races, where its productions start in the table.
    pub productions: Vec<u32>,
    /// In a function that takes a level, the level of this arm's operators.
    pub level: Option<usize>,
    pub statements: Vec<Statement>,
    pub exit: Exit,
}

pub(crate) enum Statement {
    /// Remembers which of its terminals a shared arm has met.
    Peek(Variable),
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
        /// The place after it in the table, if the next token depends on that.
        then: Option<u32>,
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
    /// The place after it in the table, if the guide must know.
    pub then: Option<u32>,
}

pub(crate) struct Reduce {
    pub value: Variable,
    pub reduction: ReductionId,
    /// In a shared arm: the remembered terminal, and the actions that run in place of this one.
    pub others: Others,
    pub operands: Vec<Variable>,
    /// Before each operand, and after the last.
    pub marks: Vec<Variable>,
    /// Whether other values were parsed after the operands.
    pub is_late: bool,
}

pub(crate) type Others = Option<(Variable, Vec<(TerminalSet, ReductionId)>)>;

pub(crate) enum Exit {
    Return(Variable),
    Choose(Choice),
    Again(Again),
}

/// Goes round the function's loop. What was to come after the call waits until the loop ends.
pub(crate) struct Again {
    pub call: Call,
    pub afterwards: Vec<Statement>,
    pub value: Variable,
}

impl Plan {
    pub fn new(grammars: &Grammars) -> Self {
        let climbs = climbs::share(grammars);
        let mut plan = build::functions(grammars, &climbs);
        liveness::mark_used(&mut plan, grammars);
        inlining::choose(&mut plan, grammars);
        for (index, function) in plan.functions.iter_mut().enumerate() {
            if let Some(function) = function {
                function.guard = guards::guard(NonterminalId::new(index), function, grammars);
            }
        }
        plan
    }

    pub fn is_used(&self, variable: Variable) -> bool {
        self.variables[variable.0].is_used
    }

    pub fn function(&self, id: NonterminalId) -> &Function {
        self.functions[id.index()].as_ref().expect("every callee is planned")
    }
}
