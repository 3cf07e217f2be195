//! Finds the alternatives to which a `#[greedy]` leaves nothing to match.
//!
//! In `S -> L a; #[greedy("a")] L -> a L | ε;` every `L` can go on with `a`, so none is ever left for `S`.

use super::examples::as_typed;
use super::shortest::Shortest;
use crate::base::graph::Components;
use crate::base::ids::{Id, IdVec, NonterminalId};
use crate::base::{CollectVec, TerminalSet};
use crate::diagnostic::{Diagnostic, Problem};
use crate::model::form::Form;
use crate::model::plain::{Grammar, Role};
use crate::model::sets::{self, Sets, Symbol};

type ByNonterminal = IdVec<NonterminalId, TerminalSet>;

/// A warning for each such alternative.
pub(crate) fn starved(plain: &Grammar) -> Vec<Diagnostic> {
    let mut all = TerminalSet::default();
    for rule in plain.rules.iter() {
        for &(terminal, _) in &rule.greedy {
            all.insert(terminal);
        }
    }
    if all.is_empty() {
        return Vec::new();
    }
    let sets = plain.sets();
    let prolongs = |id, body: &[Symbol]| longer(plain, &sets, id, body);
    let open = after_every_match(plain, &all, &prolongs);
    let barred = after_every_match(plain, &all, &|id, _| greedy(plain, id).common(&open[id]));
    let groups = Components::new(&sets::left_corners(&plain.skeleton(), &sets.nullable)).of;
    let form = Form::new(plain);
    let shortest = Shortest::new(&form);
    let mut problems = Vec::new();
    for id in plain.nonterminals.ids() {
        for production in &plain.nonterminals[id].productions {
            let body = production.body.as_slice();
            // What takes a terminal after its own left corner is the very thing that goes on with it.
            let is_round = matches!(body.first(), Some(Symbol::Nonterminal(first)) if groups[first.index()] == groups[id.index()]);
            let cannot_go_on = (1 + usize::from(is_round)..body.len()).find_map(|place| {
                let (needed, can_end) = sets.first_of(&body[place..]);
                let is_taken = needed.without(&at_the_end(&barred, &body[..place])).is_empty();
                (is_taken && !can_end).then_some(needed)
            });
            let cannot_end = || {
                let (needed, taken) =
                    (&sets.follow[id], greedy(plain, id).common(&prolongs(id, body)));
                (!needed.is_empty() && needed.without(&taken).is_empty()).then(|| needed.clone())
            };
            if let Some(needed) = cannot_go_on.or_else(cannot_end)
                && let Some((_, tokens)) = shortest.sentence(id, body)
            {
                let words = tokens.iter().map(|&it| as_typed(&plain.terminals[it])).collect_vec();
                let problem = Problem::Starved {
                    alternative: plain.show(production.alternative, None),
                    terminals: plain.names(&needed),
                    input: words.join(" "),
                };
                problems.push(problem.at(plain.alternatives[production.alternative].at));
            }
        }
    }
    problems
}

fn greedy(plain: &Grammar, id: NonterminalId) -> TerminalSet {
    let (nonterminal, mut terminals) = (&plain.nonterminals[id], TerminalSet::default());
    if nonterminal.role == Role::Rule {
        plain.rules[nonterminal.rule].greedy.iter().for_each(|it| terminals.insert(it.0));
    }
    terminals
}

/// The terminals with which another production of the nonterminal goes on from this one.
fn longer(plain: &Grammar, sets: &Sets, id: NonterminalId, body: &[Symbol]) -> TerminalSet {
    let mut terminals = TerminalSet::default();
    for other in &plain.nonterminals[id].productions {
        for start in [body, &[Symbol::Nonterminal(id)]] {
            if let Some(rest) = other.body.strip_prefix(start) {
                terminals.add(&sets.first_of(rest).0);
            }
        }
    }
    terminals
}

fn at_the_end(known: &ByNonterminal, body: &[Symbol]) -> TerminalSet {
    match body.last() {
        Some(&Symbol::Nonterminal(id)) => known[id].clone(),
        _ => TerminalSet::default(),
    }
}

/// The terminals among `all` that every match of a nonterminal has: by its production's `own`, or by
/// what that ends with.
fn after_every_match(
    plain: &Grammar,
    all: &TerminalSet,
    own: &dyn Fn(NonterminalId, &[Symbol]) -> TerminalSet,
) -> ByNonterminal {
    let mut known = ByNonterminal::from(vec![all.clone(); plain.nonterminals.len()]);
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for id in plain.nonterminals.ids() {
            for production in &plain.nonterminals[id].productions {
                if known[id].is_empty() {
                    break;
                }
                let mut has = own(id, &production.body);
                has.add(&at_the_end(&known, &production.body));
                has_changed |= !known[id].without(&has).is_empty();
                known[id] = known[id].common(&has);
            }
        }
    }
    known
}
