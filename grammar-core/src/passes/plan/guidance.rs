//! Says what the functions must tell the runtime's guide, in a grammar that asks it questions.
//!
//! The guide keeps the table-driven parser's stack of return points, so that it can run a race or
//! say exactly which terminals can stand. A call is noted only if a question can arise within it.

use crate::base::ids::{Id, NonterminalId};
use crate::base::{CollectVec, TerminalSet, graph};
use crate::model::ll::tables::Tables;
use crate::model::ll::{self, Step};
use crate::model::sets::Symbol;

pub(crate) struct Guidance<'a> {
    tables: &'a Tables,
    /// Whether a token depends on what can stand.
    reads_in_context: bool,
    /// By nonterminal: whether the guide may be asked before it ends.
    asks: Vec<bool>,
}

impl<'a> Guidance<'a> {
    /// There is none for a grammar that asks nothing.
    pub fn new(ll: &ll::Grammar, tables: &'a Tables, reads_in_context: bool) -> Option<Self> {
        if !reads_in_context && !ll.has_races() {
            return None;
        }
        let mut callers = vec![Vec::new(); ll.nonterminals.len()];
        for (caller, nonterminal) in ll.nonterminals.iter().enumerate() {
            for symbol in nonterminal.productions.iter().flat_map(ll::Production::symbols) {
                if let Symbol::Nonterminal(callee) = symbol {
                    callers[callee.index()].push(caller);
                }
            }
        }
        let asks_itself = |id: usize| {
            reads_in_context || !ll.nonterminals[NonterminalId::new(id)].races.is_empty()
        };
        Some(Self { tables, reads_in_context, asks: graph::reachable_from(&callers, &asks_itself) })
    }

    /// Where a production starts in the table.
    pub fn start(&self, id: NonterminalId, production: usize) -> u32 {
        self.tables.productions[id.index()][production]
    }

    /// The lookaheads of each of a nonterminal's races, and its place in the table.
    pub fn races(
        &self,
        id: NonterminalId,
        nonterminal: &ll::Nonterminal,
    ) -> Vec<(TerminalSet, usize)> {
        let first = self.tables.races.partition_point(|it| it.owner < id.index());
        let races = &nonterminal.races;
        (0..races.len()).map(|race| (races[race].terminals.clone(), first + race)).collect_vec()
    }

    /// For each step of a production that starts at `start`, the place after it, if the guide needs that.
    pub fn places(&self, production: &ll::Production, start: u32) -> Vec<Option<u32>> {
        let (mut after, last_call) = (start, production.last_call());
        let place = |(index, step): (usize, &Step)| {
            after += u32::from(step.symbol().is_some());
            let is_needed = match *step {
                Step::Match(_) => self.reads_in_context,
                Step::Call { callee, .. } => {
                    self.asks[callee.index()] && last_call != Some((index, callee))
                }
                Step::Reduce { .. } => false,
            };
            is_needed.then_some(after)
        };
        production.steps.iter().enumerate().map(place).collect_vec()
    }
}
