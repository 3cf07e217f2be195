//! Bounds the work of factoring. Work is counted in items handled, so the outcome is the same on
//! every machine.

use super::Node;
use super::state::State;
use crate::base::ids::Id;
use crate::base::{CollectVec, lists};
use crate::model::form::{Form, Item};

/// The work that may follow from one substitution, beyond [`PER_ITEM`] for the grammar's size.
const PER_SOURCE: usize = 150_000;
/// The work for a whole grammar, beyond [`PER_ITEM`] for its size. Half of it is withdrawn at the
/// first failure, since all that is left to do then is to look for further conflicts.
const IN_ALL: usize = 600_000;
const PER_ITEM: usize = 20;
/// How often one alternative may wait in a continuation, beyond the length of the longest one.
const UNROLLINGS: usize = 4;

/// What may be left to a race is not worth much work, or much code. The nonterminals of a grammar
/// share this much, but a substitution gets at least [`LEAST_BEFORE_A_RACE`].
const BEFORE_RACES: usize = 1_500_000;
const LEAST_BEFORE_A_RACE: usize = 2500;
/// How many substitutions of one such nonterminal may use up their work.
const SOURCES_BEFORE_A_RACE: usize = 3;

/// The work that may follow from one substitution in a nonterminal that may look ahead.
pub(crate) fn before_a_race(form: &Form) -> usize {
    (BEFORE_RACES / form.nonterminals.len().pow(2).div_ceil(20))
        .clamp(LEAST_BEFORE_A_RACE, PER_SOURCE)
}

pub(super) struct Bounds {
    before_a_race: usize,
    /// By nonterminal: the work that it has left, if it may look ahead. It takes none from the others.
    own: Vec<usize>,
    per_source: usize,
    left: usize,
    /// By node: the work that has followed from it as a source.
    spent: Vec<usize>,
    unrollings: usize,
    /// The sources that factoring has given up on.
    abandoned: Vec<usize>,
    has_failed: bool,
}

impl Bounds {
    pub fn new(form: &Form) -> Self {
        // Each item of a production is handled once for each of its symbols.
        let work = |items: &Vec<Item>| items.len() * (items.len() / 8 + 1);
        let sizes: Vec<usize> =
            form.nonterminals.iter().map(|it| it.productions.iter().map(work).sum()).collect_vec();
        let (size, before_a_race) = (sizes.iter().sum::<usize>(), before_a_race(form));
        let longest = form.plain.alternatives.iter().map(|it| it.parts.len()).max().unwrap_or(0);
        Self {
            before_a_race,
            own: sizes
                .iter()
                .map(|size| size * PER_ITEM + before_a_race * SOURCES_BEFORE_A_RACE)
                .collect_vec(),
            per_source: PER_SOURCE + size * PER_ITEM / 4,
            left: IN_ALL + size * PER_ITEM * 4,
            spent: Vec::new(),
            unrollings: UNROLLINGS + longest,
            abandoned: Vec::new(),
            has_failed: false,
        }
    }

    /// The work that a node may cost, or `None` if it would only fail for a cause that is known.
    pub fn allowance(&self, nodes: &[Node], id: usize, may_race: bool) -> Option<usize> {
        if may_race {
            let own = self.own[nodes[id].root.index()];
            let Some(source) = nodes[id].source else { return Some(own) };
            let spent = self.spent.get(source).copied().unwrap_or(0);
            return (spent < usize::MAX).then(|| self.before_a_race.saturating_sub(spent).min(own));
        }
        if self.left == 0 && self.has_failed {
            return None;
        }
        let Some(source) = nodes[id].source else { return Some(self.left) };
        let same_cause = |&other: &usize| {
            let known = &nodes[other].opened;
            let is_known = |(id, terminals): &(_, crate::base::TerminalSet)| {
                known.iter().any(|it| it.0 == *id && terminals.without(&it.1).is_empty())
            };
            other == source || source == id && nodes[source].opened.iter().all(is_known)
        };
        let spent = self.spent.get(source).copied().unwrap_or(0);
        (!self.abandoned.iter().any(same_cause))
            .then(|| self.per_source.saturating_sub(spent).min(self.left))
    }

    pub fn spend(&mut self, node: &Node, work: usize, may_race: bool) {
        let left = if may_race { &mut self.own[node.root.index()] } else { &mut self.left };
        *left = left.saturating_sub(work);
        self.charge_source(node, work);
    }

    fn charge_source(&mut self, node: &Node, work: usize) {
        if let Some(source) = node.source {
            self.spent.resize(self.spent.len().max(source + 1), 0);
            self.spent[source] = self.spent[source].saturating_add(work);
        }
    }

    pub fn spend_round(&mut self, nodes: usize) {
        self.left = self.left.saturating_sub(nodes * 4);
    }

    /// Gives up on a node, and tells whether it is at fault itself. It is not if earlier failures
    /// have used up the work.
    pub fn give_up(&mut self, nodes: &[Node], id: usize, may_race: bool) -> bool {
        if may_race {
            self.charge_source(&nodes[id], usize::MAX);
            return true;
        }
        self.abandoned.extend(nodes[id].source);
        let had_failed = std::mem::replace(&mut self.has_failed, true);
        if !had_failed {
            self.left = self.left.saturating_sub(IN_ALL / 2).max(self.left.min(PER_SOURCE));
        }
        !had_failed || self.left > 0
    }

    /// Whether a recursion has been unrolled further than any alternative could call for.
    pub fn has_run_away(&self, state: &State, form: &Form) -> bool {
        let counted = |item: &Item| match *item {
            Item::Reduce(id) if id.index() > 1 && form.plain.reductions[id].arity > 0 => {
                Some(id.index())
            }
            _ => None,
        };
        state.continuations.iter().any(|it| {
            it.items.len() > self.unrollings * 2 && {
                let mut waiting = it.items.iter().filter_map(counted).collect_vec();
                lists::sort(&mut waiting);
                waiting
                    .windows(self.unrollings + 1)
                    .any(|window| window[0] == window[self.unrollings])
            }
        })
    }
}
