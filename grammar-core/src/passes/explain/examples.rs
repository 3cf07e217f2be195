//! From one failure of factoring to example sentences, and from their trees to a conflict.

use super::decision::Decision;
use super::search::{Found, WORK_EACH};
use super::shortest::Shortest;
use super::tree::{self, Tree};
use super::{derive, fix, search};
use crate::base::ids::{NonterminalId, RuleId, TerminalId};
use crate::base::{CollectVec, TerminalSet};
use crate::diagnostic::{Conflict, Evidence, Example};
use crate::model::form::symbols;
use crate::model::plain;
use crate::model::sets::Symbol;
use crate::passes::rewrite::factor::Factored;
use crate::passes::rewrite::factor::decide::Ledger;
use crate::passes::rewrite::factor::state::State;

/// The work for all explanations together.
const WORK_IN_ALL: usize = 300_000;
/// A larger grammar has room for more conflicts, so its first alternatives each add this much.
const WORK_PER_ALTERNATIVE: usize = 2000;
/// However many failures wait, a search gets one in this many parts of the work that is left.
const SHARES: usize = 12;

/// A conflict, with its example in the terms of the analysis.
pub(super) struct Cause {
    pub conflict: Conflict,
    /// The lookahead of the example.
    pub terminal: TerminalId,
    /// All the terminals on which it arises.
    pub terminals: TerminalSet,
    pub start: NonterminalId,
    pub tokens: Vec<TerminalId>,
    /// The rule in which the choice falls, and the one that was being factored.
    pub rule: RuleId,
    pub root: RuleId,
    /// The rule of the first choice, which may go on while another rule ends with it.
    pub going: RuleId,
    /// The rule that two operators compete for, if that is the choice.
    pub operand: Option<RuleId>,
    /// The rule on which `#[greedy]` would pick one of the two trees.
    pub greedy: Option<RuleId>,
}

pub(super) struct Explainer<'f, 'a> {
    factored: &'f Factored<'a>,
    shortest: Shortest<'f, 'a>,
    work: usize,
}

impl<'f, 'a> Explainer<'f, 'a> {
    pub fn new(factored: &'f Factored<'a>) -> Self {
        let form = &factored.knowledge.form;
        let work = WORK_IN_ALL + WORK_PER_ALTERNATIVE * form.plain.alternatives.len().min(200);
        Self { factored, shortest: Shortest::new(form), work }
    }

    /// Whether the tokens are known to be no sentence of `start`.
    pub fn refuses(&mut self, start: NonterminalId, tokens: &[TerminalId]) -> bool {
        self.budgeted(|this, ledger| {
            derive::trees(&this.factored.knowledge, start, tokens, ledger).is_empty()
                && ledger.work > 0
        })
    }

    /// Explains one of `waiting` failures.
    pub fn explain(&mut self, failure: usize, waiting: usize) -> Option<Cause> {
        let factored = self.factored;
        let mut path = vec![failure];
        while let Some((parent, _)) = factored.nodes[path[path.len() - 1]].parent {
            path.push(parent);
        }
        path.reverse();
        // A search that finds no ambiguity takes all that it is given, so the others' share is set aside.
        let set_aside = self.work.saturating_sub(2 * self.work / waiting.min(SHARES));
        self.work -= set_aside;
        let Found { ends, forks } = self.search(&path);
        self.work += set_aside;
        let mut cause = self.ambiguity(&path, ends).or_else(|| self.parting(&path, forks))?;
        cause.root = factored.knowledge.form.nonterminals[factored.nodes[failure].root].rule;
        cause.conflict.is_past_the_bound = factored.exhausted.contains(&failure);
        Some(cause)
    }

    /// Searches from the first substitution on a path. The symbols found are counted from its root.
    fn search(&mut self, path: &[usize]) -> Found {
        let nodes = &self.factored.nodes;
        let Some(place) = path.iter().position(|&node| nodes[node].source == Some(node)) else {
            return Found::default();
        };
        let (state, source) = (&nodes[path[place - 1]].state, &nodes[path[place]]);
        let mut found = self.budgeted(|this, ledger| {
            search::two_ends(&this.factored.knowledge, &this.shortest, state, source, ledger)
        });
        let before = self.spell(&path[..place]);
        for symbols in &mut found.ends {
            *symbols = [before.as_slice(), symbols].concat();
        }
        for (symbols, _) in &mut found.forks {
            *symbols = [before.as_slice(), symbols].concat();
        }
        found
    }

    fn budgeted<T>(&mut self, work: impl FnOnce(&Self, &mut Ledger) -> T) -> T {
        // Half is kept back, so that a search leaves some for the sentences that it finds.
        let allowed = WORK_EACH.min(self.work / 2);
        let mut ledger = Ledger { work: allowed, cuts: Vec::new() };
        let result = work(self, &mut ledger);
        self.work -= allowed - ledger.work;
        result
    }

    /// The symbols by which the last node of a path is reached.
    fn spell(&self, path: &[usize]) -> Vec<Symbol> {
        path.iter().filter_map(|&node| Some(self.factored.nodes[node].parent?.1)).collect_vec()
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

    fn ambiguity(&mut self, path: &[usize], mut candidates: Vec<Vec<Symbol>>) -> Option<Cause> {
        let nodes = &self.factored.nodes;
        let last = &nodes[path[path.len() - 1]].state;
        let mut whole = self.spell(path);
        if let Some(shared) = last.ambiguous_continuation(&self.factored.knowledge.form) {
            whole.append(&mut symbols(shared.to_come()));
        }
        candidates.push(whole);
        candidates.iter().find_map(|symbols| match self.trees(path, symbols).as_slice() {
            [one, other, ..] => self.first_cause(one, other),
            _ => None,
        })
    }

    /// Two sentences that begin alike, from two continuations that factoring could not part.
    fn parting(&mut self, path: &[usize], mut forks: Vec<(Vec<Symbol>, State)>) -> Option<Cause> {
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
            for (id, terminals) in &nodes[node].opened {
                if nodes[node].source == Some(node) || recurs(*id) {
                    clash.add(terminals);
                }
            }
        }
        let clash = self.factored.knowledge.form.without_twins(&clash);
        let is_the_clash = |it: &&Decision| clash.is_empty() || clash.contains(it.lookahead());
        let mut reserve = None;
        let state = |place: usize| &nodes[path[place]].state;
        let mut places =
            (from..path.len()).filter(|&place| state(place).continuations.len() > 1).collect_vec();
        places.truncate(TRIES);
        // The first node with just two comes first, and the very first node last.
        let pair = places.iter().find(|&&place| state(place).continuations.len() == 2).copied();
        let (first, later) = places.split_at(places.len().min(1));
        let order = [pair.as_slice(), later, first].concat();
        let mut states = order
            .iter()
            .map(|&place| (self.spell(&path[..=place]), state(place).clone()))
            .collect_vec();
        // A path may grow without end and never fork, as when a rule nests in itself.
        states.append(&mut forks);
        for (before, state) in &states {
            let mut trees: Vec<Tree> = Vec::new();
            for continuation in state.continuations.iter().take(TRIES) {
                let symbols = [before.as_slice(), &symbols(continuation.to_come())].concat();
                let mut own = self.trees(path, &symbols);
                if let [one, other, ..] = own.as_slice() {
                    return self.first_cause(one, other);
                }
                let Some(tree) = own.pop() else { continue };
                for other in &trees {
                    if other.tokens == tree.tokens {
                        continue;
                    }
                    let decisions =
                        Decision::between(self.factored.knowledge.form.plain, other, &tree);
                    if let Some(decision) = decisions.iter().find(is_the_clash) {
                        return Some(self.cause(decision));
                    }
                    reserve = reserve.or_else(|| decisions.first().map(|it| self.cause(it)));
                }
                trees.push(tree);
            }
        }
        reserve
    }

    /// Trees are found in the order of their alternatives, so `#[ordered]` gives the `earlier`.
    fn first_cause(&self, earlier: &Tree, later: &Tree) -> Option<Cause> {
        let decisions = Decision::between(self.factored.knowledge.form.plain, earlier, later);
        let decision = decisions.first()?;
        let mut cause = self.cause(decision);
        cause.conflict.first_in_order = usize::from(std::ptr::eq(decision.trees[1], earlier));
        Some(cause)
    }

    fn cause(&self, decision: &Decision) -> Cause {
        let plain = self.factored.knowledge.form.plain;
        let [first, second] = decision.trees;
        let example = |tree: &Tree| Example {
            start: plain.rules[tree.rule_of(tree.nodes.len() - 1, plain)].name.clone(),
            tokens: tree.tokens.iter().map(|&id| as_typed(&plain.terminals[id])).collect_vec(),
            decision: decision.position,
        };
        let input = example(first);
        let evidence = if first.tokens == second.tokens {
            Evidence::TwoTrees(tree::contrast(plain, &input.tokens, [first, second]))
        } else {
            Evidence::OtherInput(example(second))
        };
        let rule = &plain.rules[decision.rule];
        let terminal = decision.lookahead();
        let (operand, greedy) = fix::rules_to_mark(plain, decision);
        let conflict = Conflict {
            rule: rule.name.clone(),
            used_at: rule.used_at,
            terminals: Vec::new(),
            terminal: plain.terminals[terminal].name(),
            input,
            fix: fix::suggest(plain, decision, terminal),
            choices: decision.choices(plain),
            reason: decision.reason(plain),
            evidence,
            first_in_order: 0,
            lacks_levels: operand
                .and_then(|it| fix::levels_around(plain, it))
                .is_some_and(|levels| levels.iter().any(|it| it.0 == "left")),
            is_past_the_bound: false,
        };
        let start = plain.rules[first.rule_of(first.nodes.len() - 1, plain)].nonterminal;
        let (terminals, tokens) = (TerminalSet::of(terminal), first.tokens.clone());
        let going = plain.alternatives[decision.options[0].alternative].rule;
        let (rule, root) = (decision.rule, decision.rule);
        Cause { conflict, terminal, terminals, start, tokens, rule, root, going, operand, greedy }
    }
}

/// A literal as it is typed and a token by its name, but in quotes if it would not show.
pub(super) fn as_typed(terminal: &plain::Terminal) -> String {
    let is_hidden =
        terminal.text.chars().any(|letter| letter.is_whitespace() || letter.is_control());
    if is_hidden { terminal.name() } else { terminal.text.clone() }
}
