//! Explains each place where factoring gave up, in terms of the rules as written.
//!
//! Nothing is read off the rewritten grammar. It only suggests sentences; each is then parsed in
//! every possible way from the start rule, and what the message says comes from those trees. So an
//! example is always a sentence, and "ambiguous" always has two trees behind it.

mod decision;
mod derive;
mod fix;
mod search;
mod shortest;
mod tree;

use crate::diagnostic::{Conflict, Diagnostic, Evidence, Example, Fix, Problem};
use crate::ids::{RuleId, TerminalId};
use crate::rewrite::factor::Factored;
use crate::rewrite::factor::decide::Ledger;
use crate::rewrite::form::symbols;
use crate::sets::Symbol;
use crate::{TerminalSet, plain};
use decision::Decision;
use shortest::Shortest;
use tree::Tree;

/// The work for each step of one explanation, and for all explanations together.
const WORK_EACH: usize = 100_000;
const WORK_IN_ALL: usize = 1_000_000;

/// One error for each independent cause.
pub(crate) fn conflicts(factored: &Factored) -> Vec<Diagnostic> {
    let plain = factored.knowledge.form.plain;
    let (mut conflicts, unexplained) = causes(factored);
    withdraw_useless_fixes(plain, &mut conflicts);
    let mut problems = Vec::new();
    for conflict in conflicts {
        let at = conflict.choices[0].at;
        problems.push(Problem::Conflict(Box::new(conflict)).at(at));
    }
    // What could not be explained is most likely an echo of what could.
    if problems.is_empty() {
        problems.extend(unexplained);
    }
    problems
}

/// Tries the attributes that are about to be suggested, and drops those that leave their conflict.
fn withdraw_useless_fixes(plain: &plain::Grammar, conflicts: &mut [Conflict]) {
    let is_attribute =
        |it: &Conflict| matches!(it.fix, Some(Fix::Greedy { .. } | Fix::Precedence { .. }));
    if !conflicts.iter().any(is_attribute) {
        return;
    }
    let mut cured = plain.clone();
    conflicts.iter().flat_map(|conflict| &conflict.fix).for_each(|fix| fix::apply(fix, &mut cured));
    let mut left = crate::rewrite::factor_strictly(&cured, &mut Vec::new())
        .map(|factored| causes(&factored).0);
    if let Some(left) = &mut left {
        left.retain(|other| {
            !conflicts.iter().any(|known| !is_attribute(known) && known.has_the_cause_of(other))
        });
    }
    for conflict in conflicts.iter_mut().filter(|it| is_attribute(it)) {
        if left.as_ref().is_none_or(|left| {
            left.iter().any(|other| other.terminals.contains(&conflict.terminal))
        }) {
            conflict.fix = None;
        }
    }
}

/// The conflicts, one for each cause, and the first failure that found no example.
fn causes(factored: &Factored) -> (Vec<Conflict>, Option<Diagnostic>) {
    let form = &factored.knowledge.form;
    let mut explainer = Explainer { factored, shortest: Shortest::new(form), work: WORK_IN_ALL };
    let mut found: Vec<(Conflict, TerminalSet)> = Vec::new();
    let mut unexplained = None;
    for &failure in &factored.failures {
        let mut terminals = TerminalSet::default();
        for (_, clash) in
            factored.nodes[failure].source.map_or(&[][..], |source| &factored.nodes[source].opened)
        {
            terminals.add(&form.without_twins(clash));
        }
        let Some((conflict, terminal)) = explainer.explain(failure) else {
            unexplained.get_or_insert_with(|| {
                bare(form.plain, form.nonterminals[factored.nodes[failure].root].rule, &terminals)
            });
            continue;
        };
        // The other terminals of the clash belong to this cause only if its fix covers them too.
        if !terminals.contains(terminal) || matches!(conflict.fix, Some(Fix::Greedy { .. })) {
            terminals = TerminalSet::of(terminal);
        }
        match found.iter_mut().find(|(known, _)| known.has_the_cause_of(&conflict)) {
            Some((known, known_terminals)) => {
                known_terminals.add(&terminals);
                if conflict.is_plainer_than(known) {
                    *known = conflict;
                }
            }
            None => found.push((conflict, terminals)),
        }
    }
    let conflicts = found.into_iter().map(|(conflict, terminals)| Conflict {
        terminals: form.plain.names(&terminals),
        ..conflict
    });
    (conflicts.collect(), unexplained)
}

/// A conflict for which no example could be found within the bounds.
pub(crate) fn bare(plain: &plain::Grammar, rule: RuleId, terminals: &TerminalSet) -> Diagnostic {
    let rule = &plain.rules[rule];
    Problem::Unsettled { rule: rule.name.clone(), terminals: plain.names(terminals) }
        .at(rule.used_at.unwrap_or(rule.at))
}

struct Explainer<'f, 'a> {
    factored: &'f Factored<'a>,
    shortest: Shortest<'f, 'a>,
    work: usize,
}

impl Explainer<'_, '_> {
    fn explain(&mut self, failure: usize) -> Option<(Conflict, TerminalId)> {
        let factored = self.factored;
        let mut path = vec![failure];
        while let Some((parent, _)) = factored.nodes[path[path.len() - 1]].parent {
            path.push(parent);
        }
        path.reverse();
        self.ambiguity(&path).or_else(|| self.parting(&path))
    }

    fn budgeted<T>(&mut self, work: impl FnOnce(&Self, &mut Ledger) -> T) -> T {
        let allowed = WORK_EACH.min(self.work);
        let mut ledger = Ledger { work: allowed, cuts: Vec::new() };
        let result = work(self, &mut ledger);
        self.work -= allowed - ledger.work;
        result
    }

    /// The symbols by which the last node of a path is reached.
    fn spell(&self, path: &[usize]) -> Vec<Symbol> {
        path.iter().filter_map(|&node| Some(self.factored.nodes[node].parent?.1)).collect()
    }

    /// The trees of the shortest whole sentence in which the path's root matches these symbols.
    fn trees(&mut self, path: &[usize], symbols: &[Symbol]) -> Vec<Tree> {
        let Some((start, tokens)) =
            self.shortest.sentence(self.factored.nodes[path[0]].root, symbols)
        else {
            return Vec::new();
        };
        self.budgeted(|this, ledger| {
            derive::trees(&this.factored.knowledge, start, &tokens, ledger)
        })
    }

    fn ambiguity(&mut self, path: &[usize]) -> Option<(Conflict, TerminalId)> {
        let nodes = &self.factored.nodes;
        let mut candidates = Vec::new();
        if let Some(place) = path.iter().position(|&node| nodes[node].source == Some(node)) {
            let (state, source) = (&nodes[path[place - 1]].state, &nodes[path[place]]);
            let ends = self.budgeted(|this, ledger| {
                search::two_ends(&this.factored.knowledge, &this.shortest, state, source, ledger)
            });
            candidates
                .extend(ends.into_iter().map(|end| [self.spell(&path[..place]), end].concat()));
        }
        candidates.push(self.spell(path));
        candidates.into_iter().find_map(|symbols| match self.trees(path, &symbols).as_slice() {
            [one, other, ..] => self.conflict(one, other),
            _ => None,
        })
    }

    /// Two sentences that begin alike, from two continuations that factoring could not part.
    fn parting(&mut self, path: &[usize]) -> Option<(Conflict, TerminalId)> {
        /// How many nodes, and how many continuations of each, are tried.
        const TRIES: usize = 6;
        let nodes = &self.factored.nodes;
        // What is still being substituted at the far end of the path is the cause. What came before it was harmless.
        let recurs = |id| {
            path[path.len() / 2..]
                .iter()
                .any(|&node| nodes[node].opened.iter().any(|(other, _)| *other == id))
        };
        let from = path
            .iter()
            .position(|&node| nodes[node].opened.iter().any(|&(id, _)| recurs(id)))
            .unwrap_or(0);
        let mut clash = TerminalSet::default();
        for &node in path {
            for (_, terminals) in nodes[node]
                .opened
                .iter()
                .filter(|(id, _)| nodes[node].source == Some(node) || recurs(*id))
            {
                clash.add(terminals);
            }
        }
        let is_the_clash =
            |(_, terminal): &(Conflict, TerminalId)| clash.is_empty() || clash.contains(*terminal);
        let count = |&place: &usize| nodes[path[place]].state.continuations.len();
        let places = (from..path.len()).filter(|place| count(place) > 1).take(TRIES);
        for place in places
            .clone()
            .filter(|place| count(place) == 2)
            .take(1)
            .chain(places.clone().skip(1))
            .chain(places.take(1))
        {
            let mut trees: Vec<Tree> = Vec::new();
            for continuation in nodes[path[place]].state.continuations.iter().take(TRIES) {
                let symbols =
                    [self.spell(&path[..=place]), symbols(continuation.to_come())].concat();
                let mut own = self.trees(path, &symbols);
                if let [one, other, ..] = own.as_slice() {
                    return self.conflict(one, other);
                }
                let Some(tree) = own.pop() else { continue };
                if let Some(found) = trees
                    .iter()
                    .filter(|it| it.tokens != tree.tokens)
                    .find_map(|other| self.conflict(other, &tree).filter(is_the_clash))
                {
                    return Some(found);
                }
                trees.push(tree);
            }
        }
        None
    }

    fn conflict(&self, one: &Tree, other: &Tree) -> Option<(Conflict, TerminalId)> {
        let plain = self.factored.knowledge.form.plain;
        let decision = Decision::between(plain, one, other)?;
        let [first, second] = decision.trees;
        let example = |tree: &Tree| Example {
            start: plain.rules[tree.rule_of(tree.nodes.len() - 1, plain)].name.clone(),
            tokens: tree.tokens.iter().map(|&id| as_typed(&plain.terminals[id])).collect(),
            decision: decision.position,
        };
        let input = example(first);
        let evidence = if first.tokens == second.tokens {
            Evidence::TwoTrees(tree::contrast(plain, &input.tokens, [first, second]))
        } else {
            Evidence::OtherInput(example(second))
        };
        let rule = &plain.rules[decision.rule];
        let terminal = first.tokens.get(decision.position).copied().unwrap_or(TerminalId::END);
        let conflict = Conflict {
            rule: rule.name.clone(),
            used_at: rule.used_at,
            terminals: Vec::new(),
            terminal: plain.terminals[terminal].name(),
            input,
            fix: fix::suggest(plain, &decision, terminal),
            choices: decision.choices(plain),
            reason: decision.reason(plain),
            evidence,
        };
        Some((conflict, terminal))
    }
}

/// A literal as it is typed and a token by its name, but in quotes if it would not show.
fn as_typed(terminal: &plain::Terminal) -> String {
    let is_hidden =
        terminal.text.contains(|letter: char| letter.is_whitespace() || letter.is_control());
    if is_hidden { terminal.name() } else { terminal.text.clone() }
}
