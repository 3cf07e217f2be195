//! What factoring may leave unsettled, for a race or for the command to show.

use super::decide::{Branch, Knowledge};
use crate::base::ids::{IdVec, NonterminalId, RuleId, TerminalId};
use crate::base::{CollectVec, TerminalSet};
use crate::model::form::{Form, Item};
use crate::model::written::Lookahead;

/// How the continuations of a state are told apart.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Manner {
    /// By one token, with whatever substitutions that takes.
    Factored,
    /// By a race. Only common prefixes are factored.
    Raced,
    /// By a race that the earliest wins, so a prefix is factored only if that keeps their order.
    RacedInOrder,
}

/// What may become of the choices of one nonterminal.
#[derive(Clone, Default)]
pub(crate) struct Terms {
    /// What the attributes of its rules allow.
    pub lookahead: Option<Lookahead>,
    /// The productions that start with one of these are left to a race. The end of the input stands
    /// for those that can be empty.
    pub raced: TerminalSet,
    /// Whether every production is, whatever it starts with.
    pub is_all_raced: bool,
    /// Whether the earliest rival wins its races.
    pub is_ordered: bool,
    /// Whether a race may lie within a match of it. It may then end in several places, and to factor
    /// it out of two alternatives would put that choice before theirs.
    pub holds_race: bool,
}

pub(crate) type Leeway = IdVec<NonterminalId, Terms>;

/// What the attributes allow, with nothing yet left to a race.
pub(crate) fn allowed(form: &Form) -> Leeway {
    let terms = |id: NonterminalId| {
        let mut lookahead = None;
        for rule in rules_of(form, id) {
            lookahead = lookahead.max(form.plain.rules[rule].lookahead);
        }
        Terms { lookahead, is_ordered: lookahead == Some(Lookahead::Ordered), ..Terms::default() }
    };
    form.nonterminals.ids().map(terms).collect_vec().into()
}

/// The rules whose choices a nonterminal makes: its own, and those of its left-recursive group.
pub(crate) fn rules_of(form: &Form, id: NonterminalId) -> Vec<RuleId> {
    let mut rules = Vec::new();
    for items in &form.nonterminals[id].productions {
        for rule in rules_in(form, items) {
            rules.push(rule);
        }
    }
    rules.push(form.nonterminals[id].rule);
    rules
}

/// The rules that have an alternative among the items.
pub(crate) fn rules_in(form: &Form, items: &[Item]) -> impl Iterator<Item = RuleId> {
    items.iter().filter_map(|item| match *item {
        Item::Reduce(id) => Some(form.plain.alternatives[form.plain.reductions[id].node?].rule),
        _ => None,
    })
}

impl Terms {
    pub fn manner_of_races(&self) -> Manner {
        if self.is_ordered { Manner::RacedInOrder } else { Manner::Raced }
    }
}

impl Knowledge<'_> {
    /// The terminals that a branch can start with, as [`Terms::raced`] names them.
    pub fn openers(&self, branch: &Branch) -> TerminalSet {
        let (first, nullable) = self.first(branch.continuation.to_come());
        let mut first = self.form.with_twins(&first);
        if nullable {
            first.insert(TerminalId::END);
        }
        first
    }

    /// The openers of each *cluster*: the branches that compete for a token, directly or through others.
    pub fn clusters(&self, branches: &[Branch]) -> Vec<TerminalSet> {
        let (mut clusters, mut seen): (Vec<TerminalSet>, _) = (Vec::new(), TerminalSet::default());
        for branch in branches {
            let mut own = self.openers(branch);
            if seen.meets(&own) {
                clusters.retain(|other| {
                    let is_apart = !other.meets(&own);
                    if !is_apart {
                        own.add(other);
                    }
                    is_apart
                });
            }
            seen.add(&own);
            clusters.push(own);
        }
        clusters
    }

    /// The branches whose cluster has one of the `raced` terminals, and the others.
    pub fn part_by_cluster(
        &self,
        branches: Vec<Branch>,
        raced: &TerminalSet,
    ) -> (Vec<Branch>, Vec<Branch>) {
        let mut all = TerminalSet::default();
        for cluster in self.clusters(&branches).iter().filter(|it| it.meets(raced)) {
            all.add(cluster);
        }
        branches.into_iter().partition(|branch| self.openers(branch).meets(&all))
    }

    /// Whether two branches may share their head although they race in order.
    pub fn may_share_in_order(&self, branch: &Branch, leeway: &Leeway) -> bool {
        // `#[greedy]` comes before the order, and acts only on branches that have come this far together.
        let is_greedy = |item: &Item| matches!(*item, Item::End(it) if !self.form.markers[it].greedy_rules.is_empty());
        match branch.continuation.head() {
            Some(Item::Call(id)) if leeway[id].holds_race => {
                branch.continuation.to_come().iter().any(is_greedy)
            }
            head => head.is_some(),
        }
    }
}
