//! What is known about a conflict.

use crate::base::Location;

/// A choice that one token of lookahead cannot make. It names only what the user wrote.
#[derive(Debug)]
#[non_exhaustive]
pub struct Conflict {
    /// The rule in which the choice falls.
    pub rule: String,
    /// If that rule has parameters, where it is used.
    pub used_at: Option<Location>,
    /// The terminals on which the parser cannot choose.
    pub terminals: Vec<String>,
    /// The one of them that the example has at the decision.
    pub terminal: String,
    /// A sentence that takes the first choice.
    pub input: Example,
    /// What the parser could do.
    pub choices: [Choice; 2],
    /// Why the second choice is open, where that is not plain to see.
    pub reason: Option<Reason>,
    /// What shows that both choices are needed.
    pub evidence: Evidence,
    /// A change that would let one token choose, if there is one. A [`Fix::Greedy`] may lose sentences,
    /// so advice to a user should come from [`Diagnostic::cure`](super::Diagnostic::cure).
    pub fix: Option<Fix>,
    /// Of two trees, the one that `#[ordered]` gives.
    pub(crate) first_in_order: usize,
    /// Whether it is about an operand, in a rule that has infix operators and no levels.
    pub(crate) lacks_levels: bool,
    /// Whether factoring stopped for lack of work, and not because it saw no end.
    pub(crate) is_past_the_bound: bool,
}

/// A whole sentence, with the point of decision.
#[derive(Debug)]
#[non_exhaustive]
pub struct Example {
    /// The rule that it is a sentence of: a start rule, unless none reaches the conflict.
    pub start: String,
    /// Literals as they are typed, tokens by name.
    pub tokens: Vec<String>,
    /// How many tokens come before the decision.
    pub decision: usize,
}

/// One thing that the parser could do.
#[derive(Debug)]
#[non_exhaustive]
pub struct Choice {
    /// What it would do with the alternative.
    pub action: Move,
    /// The alternative as written, with `•` at the decision.
    pub item: String,
    /// Where the alternative stands.
    pub at: Location,
}

/// What a choice does with its alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Move {
    /// Takes the token as part of it.
    GoOn,
    /// Ends it, and leaves the token to what follows.
    Finish,
    /// Follows it and not the other.
    Take,
}

/// Why a choice is open.
#[derive(Debug)]
#[non_exhaustive]
pub enum Reason {
    /// The terminal can follow the rule, in this alternative.
    Follows(String),
    /// Both alternatives can match nothing.
    BothEmpty,
}

/// What shows that both choices are needed.
#[derive(Debug)]
#[non_exhaustive]
pub enum Evidence {
    /// The input has two trees, drawn with brackets round what differs.
    TwoTrees([String; 2]),
    /// This input begins alike and takes the second choice.
    OtherInput(Example),
}

/// A change that lets one token make a choice.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fix {
    /// Put `#[greedy(terminal)]` on the rule.
    Greedy {
        /// The rule.
        rule: String,
        /// The terminal.
        terminal: String,
    },
    /// Put `#[precedence]` on the rule.
    Precedence {
        /// The rule.
        rule: String,
        /// A kind of level and its operators, for each of the rule's operator alternatives.
        levels: Vec<(&'static str, Vec<String>)>,
    },
    /// Write the right-recursive rule as a repetition.
    Repetition {
        /// The rule.
        rule: String,
        /// Its new body.
        body: String,
    },
}

impl Conflict {
    /// Whether one change to the grammar would cure both.
    pub(crate) fn has_the_cause_of(&self, other: &Self) -> bool {
        self.fix.is_some() && self.fix == other.fix || self.has_the_choices_of(other)
    }

    /// Whether both lie between the same two alternatives.
    pub(crate) fn has_the_choices_of(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.choices, &other.choices);
        ours[0].at == theirs[0].at && ours[1].at == theirs[1].at
            || ours[0].at == theirs[1].at && ours[1].at == theirs[0].at
    }

    /// Whether it makes the better message of two with one cause.
    pub(crate) fn is_plainer_than(&self, other: &Self) -> bool {
        let rank = |it: &Self| {
            (
                matches!(it.evidence, Evidence::OtherInput(_)),
                it.fix.is_none(),
                it.input.tokens.len(),
            )
        };
        rank(self) < rank(other)
    }
}
