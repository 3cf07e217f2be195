//! Finds the tokens that can never win, with and without `#![contextual]`.

use super::Pattern;
use super::automaton::Automaton;
use super::overlaps;
use crate::base::ids::{Id, NonterminalId, TerminalId};
use crate::base::{CollectVec, TerminalSet};
use crate::diagnostic::{Diagnostic, Problem};
use crate::model::sets::{self, Sets, Skeleton, Symbol};
use crate::model::{ll, plain};

/// The rivals that a message names.
const NAMED: usize = 8;
/// The symbols that are visited in all. Past that, a token is taken to win somewhere.
const WORK: usize = 3_000_000;

/// The written patterns that lose every tie.
pub(super) fn shadowed(
    (patterns, automaton): (&[Pattern], &Automaton),
    (grammar, rewritten): (&plain::Grammar, Option<&ll::Grammar>),
    is_contextual: bool,
) -> Vec<Diagnostic> {
    let name = |index: usize| patterns[index].terminal.map(|id| grammar.terminals[id].name());
    let (mut problems, mut places) = (Vec::new(), None);
    for (index, losses) in overlaps::losses(patterns, automaton).iter().enumerate() {
        let pattern = &patterns[index];
        let mut winners = Vec::new();
        for rivals in losses {
            if winners.len() < NAMED && !winners.contains(&rivals[0]) {
                winners.push(rivals[0]);
            }
        }
        let (token, rivals) = (name(index), winners.into_iter().map(name).collect_vec());
        // Text that two patterns both skip is skipped all the same.
        let is_harmless =
            rivals.is_empty() || token.is_none() && rivals.iter().all(Option::is_none);
        let Some(at) = pattern.at.filter(|_| !is_harmless) else { continue };
        let places = places.get_or_insert_with(|| Places::new(grammar, rewritten));
        let wins_in_context = losses.iter().any(|rivals| {
            let rivals = rivals.iter().map(|&rival| &patterns[rival]);
            let always_wins = |rival: &Pattern| match rival.terminal {
                Some(_) => pattern.gives_way_to(rival),
                None => {
                    let gives_way = |id| rival.yields || rival.not_before.contains(&id);
                    !pattern.is_verbatim && !pattern.terminal.is_some_and(gives_way)
                }
            };
            let mut terminals = TerminalSet::default();
            for rival in rivals.clone() {
                if let Some(terminal) = rival.terminal {
                    terminals.insert(terminal);
                }
            }
            !rivals.clone().any(always_wins) && places.has_one(pattern.terminal, &terminals)
        });
        let stands_nowhere =
            |places: &mut Places| !places.has_one(pattern.terminal, &TerminalSet::default());
        problems.push(match (is_contextual, wins_in_context) {
            (true, true) => continue,
            // It gets the warning for an unused token or an unreachable rule.
            (true, false) if stands_nowhere(places) => continue,
            (true, false) => Problem::WinsNowhere { token, rivals }.at(at),
            (false, true) => Problem::WinsOnlyInContext { token, rivals }.at(at),
            (false, false) => Problem::NeverMatches { token, rivals }.at(at),
        });
    }
    problems
}

/// The places between two tokens that a parse can come to.
///
/// In the rewritten grammar the tokens so far settle the parser's stack, so the answers are exact.
/// In a race, and in a grammar that has a conflict, each stack counts as a place of its own.
struct Places {
    grammar: Skeleton,
    starts: Vec<NonterminalId>,
    sets: Sets,
    is_reached: Vec<bool>,
    work: usize,
}

/// What may have been on offer since the last token, where no rival has been: a set of these.
const NOTHING_YET: u8 = 1;
const THE_TERMINAL: u8 = 2;

impl Places {
    fn new(plain: &plain::Grammar, rewritten: Option<&ll::Grammar>) -> Self {
        let (grammar, starts) = match rewritten {
            Some(ll) => (ll.skeleton(), ll.starts.clone()),
            None => (plain.skeleton(), plain.starts()),
        };
        let calls = sets::graph_of(&grammar, &|body| body);
        let roots = starts.iter().map(|it| it.index()).collect_vec();
        let is_reached = crate::base::graph::reachable(&calls, roots);
        Self { sets: Sets::new(&grammar, &starts), grammar, starts, is_reached, work: 0 }
    }

    /// Whether there is a place where the terminal can stand and no rival can. A skip, which has no
    /// terminal, can stand anywhere.
    fn has_one(&mut self, terminal: Option<TerminalId>, rivals: &TerminalSet) -> bool {
        let mut search = Search {
            places: self,
            terminal,
            rivals,
            ends: vec![0; self.grammar.len()],
            work: self.work,
        };
        let found = search.run();
        self.work = search.work;
        found
    }
}

struct Search<'a> {
    places: &'a Places,
    terminal: Option<TerminalId>,
    rivals: &'a TerminalSet,
    /// For each nonterminal, what may be on offer when it ends, having taken a token.
    ends: Vec<u8>,
    work: usize,
}

impl Search<'_> {
    fn run(&mut self) -> bool {
        let Places { grammar, starts, is_reached, .. } = self.places;
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for head in grammar.ids().rev().filter(|it| is_reached[it.index()]) {
                for body in &grammar[head] {
                    let Some(offers) = self.through(0, body) else { return true };
                    has_changed |= offers & !self.ends[head.index()] != 0;
                    self.ends[head.index()] |= offers;
                }
            }
        }
        starts.iter().any(|&start| {
            let whole = [Symbol::Nonterminal(start), Symbol::Terminal(TerminalId::END)];
            self.through(self.after_a_token(), &whole).is_none()
        })
    }

    fn after_a_token(&self) -> u8 {
        if self.terminal.is_some() { NOTHING_YET } else { THE_TERMINAL }
    }

    /// What may be on offer after the symbols, or nothing if the place is found among them.
    fn through(&mut self, mut offers: u8, symbols: &[Symbol]) -> Option<u8> {
        let Sets { first, nullable, .. } = &self.places.sets;
        self.work += symbols.len() + 1;
        for &symbol in symbols {
            let (has_rival, has_terminal, is_nullable, ends) = match symbol {
                Symbol::Terminal(id) => (
                    self.rivals.contains(id),
                    self.terminal == Some(id),
                    false,
                    self.after_a_token(),
                ),
                Symbol::Nonterminal(id) => (
                    offers != 0 && first[id].meets(self.rivals),
                    self.terminal.is_some_and(|it| first[id].contains(it)),
                    nullable[id],
                    self.ends[id.index()],
                ),
            };
            if has_rival {
                offers = 0;
            } else if has_terminal && offers != 0 {
                offers = THE_TERMINAL;
            }
            if !is_nullable && offers & THE_TERMINAL != 0 {
                return None;
            }
            offers = ends | if is_nullable { offers } else { 0 };
        }
        (self.work < WORK).then_some(offers)
    }
}
