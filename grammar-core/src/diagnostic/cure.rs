//! The attribute that settles a conflict.

use crate::base::CollectVec;

/// An attribute to write. The cures of all a grammar's conflicts have been tried together: with them
/// it compiles, and none makes it refuse a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cure {
    /// The rule to write it above, without arguments, or `None` for the top of the grammar.
    pub rule: Option<String>,
    pub(crate) remedy: Remedy,
}

/// What a cure does, the most wanted first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Remedy {
    /// A kind of level and its operators, for each level.
    Precedence(Vec<(&'static str, Vec<String>)>),
    Greedy(Vec<String>),
    Lookahead,
    Ordered,
}

impl Cure {
    /// The attribute as it is written, such as `#[greedy("else")]` or `#![ordered]`.
    pub fn attribute(&self) -> String {
        let inner = match &self.remedy {
            Remedy::Precedence(levels) => {
                let level = |(kind, operators): &(&str, Vec<String>)| {
                    format!("{kind}({})", operators.join(", "))
                };
                format!("precedence({})", levels.iter().map(level).collect_vec().join(", "))
            }
            Remedy::Greedy(terminals) => format!("greedy({})", terminals.join(", ")),
            Remedy::Lookahead => "lookahead".to_owned(),
            Remedy::Ordered => "ordered".to_owned(),
        };
        format!("#{}[{inner}]", if self.rule.is_none() { "!" } else { "" })
    }
}

/// How much a conflict's message says, when it is one of many.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Detail {
    Full,
    /// In full, and it speaks of so many others, and of whether one of them all is an ambiguity.
    Leading {
        others: usize,
        needs_order: bool,
    },
    OneLine,
}
