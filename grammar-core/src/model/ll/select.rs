//! The textbook check that SELECT sets are disjoint. It knows nothing of how the grammar was made,
//! so no fault in a rewrite can give a parser that guesses.

use super::Grammar;
use crate::base::TerminalSet;
use crate::base::ids::{NonterminalId, TerminalId};

/// Lookaheads that select more than one production of a nonterminal.
#[derive(Debug)]
#[non_exhaustive]
pub struct Overlap {
    /// The nonterminal.
    pub nonterminal: NonterminalId,
    /// The terminals that start two productions. Two nullable productions give the end of input.
    pub between_firsts: TerminalSet,
    /// The terminals that start one production and can follow another that is nullable. These are
    /// what `#[greedy]` and `#[precedence]` settle, for the production that starts with them.
    pub with_follow: TerminalSet,
}

impl Grammar {
    /// Every overlap of SELECT sets.
    pub fn overlaps(&self) -> Vec<Overlap> {
        let sets = self.sets();
        let mut overlaps = Vec::new();
        for nonterminal in self.nonterminals.ids() {
            let mut overlap = Overlap {
                nonterminal,
                between_firsts: TerminalSet::default(),
                with_follow: TerminalSet::default(),
            };
            let (mut seen, mut empty) = (TerminalSet::default(), None);
            for production in &self.nonterminals[nonterminal].productions {
                let (first, nullable) = sets.first_of(&production.symbols());
                overlap.between_firsts.add(&first.common(&seen));
                seen.add(&first);
                if nullable && empty.is_none() {
                    empty = Some(first);
                } else if nullable {
                    overlap.between_firsts.insert(TerminalId::END);
                }
            }
            if let Some(own) = empty {
                overlap.with_follow = seen.without(&own).common(&sets.follow[nonterminal]);
            }
            if !overlap.between_firsts.is_empty() || !overlap.with_follow.is_empty() {
                overlaps.push(overlap);
            }
        }
        overlaps
    }
}
