//! The LL(1) grammar that the rewrites end in. Generated code and the table-driven parser are two
//! readings of it.
//!
//! A production is a list of steps on a stack of values. Its nonterminal's parameters are on the
//! stack when it starts, and its value is in their place when it ends.

mod select;
#[doc(hidden)]
pub mod tables;

pub use select::Overlap;

use crate::base::ids::{IdVec, NonterminalId, ReductionId, RuleId, TerminalId, TypeId};
use crate::base::{CollectVec, TerminalSet};
use crate::model::sets::{Sets, Skeleton, Symbol};

/// A grammar after all rewrites.
#[derive(Debug)]
#[non_exhaustive]
pub struct Grammar {
    /// Its nonterminals, those of one rule together.
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// The nonterminal that parses each rule. One with parameters has none if nothing calls it.
    pub entries: IdVec<RuleId, Option<NonterminalId>>,
    /// The nonterminals of the start rules.
    pub starts: Vec<NonterminalId>,
}

impl Grammar {
    /// The grammar without its terms.
    pub fn skeleton(&self) -> Skeleton {
        let bodies =
            |it: &Nonterminal| it.productions.iter().map(Production::symbols).collect_vec();
        Skeleton::from(self.nonterminals.iter().map(bodies).collect_vec())
    }

    /// Whether any choice looks past its first token.
    pub fn has_races(&self) -> bool {
        self.nonterminals.iter().any(|it| !it.races.is_empty())
    }

    /// Nullable, FIRST and FOLLOW.
    pub fn sets(&self) -> Sets {
        Sets::new(&self.skeleton(), &self.starts)
    }
}

/// One function of the parser.
#[derive(Debug)]
#[non_exhaustive]
pub struct Nonterminal {
    /// A name that no other has: the rule's own, or that with a suffix.
    pub name: String,
    /// The rule that it helps to parse.
    pub rule: RuleId,
    /// Which rewrite made it.
    pub origin: Origin,
    /// The types of the values parsed so far that it takes over.
    pub parameters: Vec<TypeId>,
    /// The type of its value.
    pub ty: TypeId,
    /// Its productions.
    pub productions: Vec<Production>,
    /// The production for every lookahead that selects no other: the only one, or the nullable one.
    pub default: Option<usize>,
    /// The lookaheads that are errors despite `default`: the second `<` of `a < b < c`.
    pub refused: TerminalSet,
    /// Nonterminals that can end in each other share this number, and run as one loop.
    pub cycle: Option<usize>,
    /// The choices among its productions that one token does not settle.
    pub races: Vec<Race>,
}

impl Nonterminal {
    /// The lookaheads on which its productions race.
    pub fn raced(&self) -> TerminalSet {
        let mut all = TerminalSet::default();
        self.races.iter().for_each(|race| _ = all.add(&race.terminals));
        all
    }
}

/// A choice that is made by reading on, under `#[lookahead]` or `#[ordered]`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Race {
    /// The lookaheads that start it.
    pub terminals: TerminalSet,
    /// The places of the productions that take part.
    pub rivals: Vec<usize>,
    /// Whether the first rival wins where several lead to a whole parse. If not, that is an error.
    pub is_ordered: bool,
    /// What each rival stands for in the grammar as written.
    pub readings: Vec<String>,
}

/// Which rewrite made a nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// None: it is this nonterminal of the plain grammar.
    Written(NonterminalId),
    /// An operand of a `#[precedence]` rule.
    Operand,
    /// One operator of this level, counted from the loosest, and its right operand.
    Level(usize),
    /// Any number of operators of this level and above.
    Climb(usize),
    /// What may come after a right-associative or non-associative operator's operand.
    Chain,
    /// All but the empty match of a nonterminal that hid left recursion.
    NonEmpty,
    /// With `corner` parsed, the rest of a left-recursive `goal`. Both are ids from before factoring.
    Corner {
        /// What is being parsed.
        goal: NonterminalId,
        /// What it has turned out to start with.
        corner: NonterminalId,
    },
    /// One recursive alternative, called where its rule had to be substituted.
    Case,
    /// What is left after a common prefix.
    Rest,
}

/// One arm of a function of the parser.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Production {
    /// What it does.
    pub steps: Vec<Step>,
    /// The terminals that it can start with.
    pub first: TerminalSet,
    /// The lookaheads on which it is taken at once, other than by default.
    pub select: TerminalSet,
}

impl Production {
    /// Its symbols.
    pub fn symbols(&self) -> Vec<Symbol> {
        self.steps.iter().filter_map(|step| step.symbol()).collect_vec()
    }

    /// The index and callee of its last symbol, if that is a call.
    pub fn last_call(&self) -> Option<(usize, NonterminalId)> {
        let index = self.steps.iter().rposition(|step| step.symbol().is_some())?;
        match self.steps[index] {
            Step::Call { callee, .. } => Some((index, callee)),
            _ => None,
        }
    }
}

/// One step of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Takes a token and pushes its value.
    Match(TerminalId),
    /// Replaces the callee's parameters with its value.
    Call {
        /// The nonterminal.
        callee: NonterminalId,
        /// Whether it counts towards the limit on depth. Every recursion that is no loop has such a call.
        nests: bool,
    },
    /// Replaces the reduction's operands with its value.
    Reduce {
        /// The reduction.
        reduction: ReductionId,
        /// How many values lie above the operands, because the choice had to wait for them.
        above: usize,
    },
}

impl Step {
    /// The symbol that it matches.
    pub fn symbol(self) -> Option<Symbol> {
        match self {
            Self::Match(id) => Some(Symbol::Terminal(id)),
            Self::Call { callee, .. } => Some(Symbol::Nonterminal(callee)),
            Self::Reduce { .. } => None,
        }
    }
}
