//! Says in Foretell's terms how Bison settles each conflict.
//!
//! | the conflict is between | it becomes |
//! |---|---|
//! | the last operand of one operator, and another operator | levels of `#[precedence]` |
//! | the end of a rule and more of it, and Bison shifts | `#[greedy]`, if that loses no sentence |
//! | any other two alternatives | their order, which `#[ordered]` follows |

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use foretell_core::ids::{Id, TerminalId};

use super::forks::{Frame, Stack};
use super::items::Binding;
use super::lalr::{self, State};
use super::levels::{self, Operators};
use super::numbered::{Grammar, Item};
use super::symbols::{Associativity, Precedence};
use crate::import::draft::{Draft, Rule};
use crate::import::losses::{Loss, Losses};
use crate::output::Outcome;

/// `usual_start` is the original's start rule, which need not be the draft's first.
pub(super) fn settle(
    draft: &mut Draft,
    usual_start: &str,
    precedence: &Precedence,
    bindings: &[Binding],
    losses: &mut Losses,
) -> Outcome {
    let grammar = Grammar::new(draft);
    let mut starts = vec![0];
    starts.extend(draft.rules().position(|rule| rule.name == usual_start).filter(|&it| it > 0));
    let Some(states) = lalr::automaton(&grammar, &starts) else {
        let failure =
            |rule: &Rule| rule.place.error("the grammar's LALR(1) automaton is too large to build");
        return draft.rules().next().map_or(Ok(()), |rule| Err(failure(rule)));
    };
    let mut judge =
        Judge { grammar: &grammar, precedence, bindings, findings: Findings::default() };
    (0..states.len()).for_each(|state| judge.state(state, &states));
    let Findings { operators, greed, mut orders, reduced, doubts } = judge.findings;

    levels::add(draft, &grammar, &operators, precedence);
    let mut rules: Vec<&mut Rule> = draft.rules_mut().collect();
    let mut spare = Vec::new();
    for (&(rule, terminal), pairs) in &greed {
        let symbol = &grammar.symbols[terminal];
        if loses_nothing(&grammar, rule, terminal, &reduced) {
            rules[rule].greedy.push(symbol.clone());
            spare.extend(pairs.is_empty().then(|| (rules[rule].name.clone(), symbol.clone())));
        } else {
            orders.entry(rule).or_default().extend(pairs);
        }
    }
    for (&rule, pairs) in &orders {
        if reorder(rules[rule], pairs) {
            losses.add(Loss::Reordered, &rules[rule].name);
        }
    }
    doubts.iter().for_each(|&rule| losses.add(Loss::Conflict, &rules[rule].name));
    draft.spare_greed = spare;
    Ok(())
}

/// The places of two alternatives of a rule, of which the first is to win.
type Pairs = BTreeSet<(usize, usize)>;

#[derive(Default)]
struct Findings {
    /// By the rule of the operands.
    operators: BTreeMap<usize, Operators>,
    /// The rules that go on with a terminal, and the order that would do in place of greed.
    greed: BTreeMap<(usize, usize), Pairs>,
    orders: BTreeMap<usize, Pairs>,
    /// The rules and terminals for which a shift loses.
    reduced: BTreeSet<(usize, usize)>,
    /// The rules with a verdict that nothing here can express.
    doubts: BTreeSet<usize>,
}

struct Judge<'a> {
    grammar: &'a Grammar,
    precedence: &'a Precedence,
    bindings: &'a [Binding],
    findings: Findings,
}

impl Judge<'_> {
    fn state(&mut self, number: usize, states: &[State]) {
        let (grammar, state) = (self.grammar, &states[number]);
        let stack = std::cell::LazyCell::new(|| Stack::leading_to(number, states, grammar));
        for (index, (production, lookaheads)) in state.reductions.iter().enumerate() {
            for terminal in lookaheads.common(&state.shifts).to_vec().into_iter().map(Id::index) {
                if !self.is_shifted(*production, terminal) {
                    self.findings.reduced.insert((grammar.productions[*production].rule, terminal));
                }
                if !self.among_operators(state, *production, terminal) {
                    self.shift_or_reduce(&stack, *production, terminal);
                }
            }
            for (other, theirs) in &state.reductions[index + 1..] {
                let mut pair = [*production, *other];
                pair.sort_by_key(|&it| grammar.productions[it].number);
                // Precedence can strike out one reduction and keep the other, which no order can say.
                let is_split = |it: &TerminalId| {
                    self.is_shifted(pair[0], it.index()) && !self.is_shifted(pair[1], it.index())
                };
                if lookaheads.common(theirs).common(&state.shifts).to_vec().iter().any(is_split) {
                    self.findings.doubts.insert(grammar.productions[pair[1]].rule);
                }
                let is_open = |it: &TerminalId| {
                    !state.shifts.contains(*it)
                        || pair.iter().all(|&side| !self.is_shifted(side, it.index()))
                };
                let open: Vec<_> =
                    lookaheads.common(theirs).to_vec().into_iter().filter(is_open).collect();
                for terminal in open {
                    let [winner, loser] =
                        pair.map(|it| stack.around_reduction(it, terminal.index()));
                    self.prefer(stack.fork(&winner, &loser), pair[0]);
                }
            }
        }
    }

    fn binding(&self, production: usize) -> &Binding {
        &self.bindings[self.grammar.productions[production].number]
    }

    /// Bison's verdict between a reduction and a shift.
    fn is_shifted(&self, production: usize, terminal: usize) -> bool {
        let theirs = self.precedence.of.get(&self.grammar.symbols[terminal]);
        let (Some(ours), Some(&theirs)) = (self.binding(production).level, theirs) else {
            return true;
        };
        match theirs.cmp(&ours) {
            Ordering::Equal => {
                matches!(self.precedence.levels[ours], Associativity::Right | Associativity::None)
            }
            order => order == Ordering::Greater,
        }
    }

    /// Files the conflict if an operand has just ended, and the terminal is an operator that could take it.
    fn among_operators(&mut self, state: &State, reduced: usize, terminal: usize) -> bool {
        let grammar = self.grammar;
        let of = |item: &Item| &grammar.productions[item.production];
        let Some(operand) =
            state.kernel.first().and_then(|it| Some(of(it).body[it.dot.checked_sub(1)?]))
        else {
            return false;
        };
        if !grammar.is_rule(operand) {
            return false;
        }
        let (starts, ends) = (grammar.left_corners(operand), grammar.right_corners(operand));
        let is_entered = |it: &&Item| {
            it.dot == 1 && starts[of(it).rule] && grammar.can_open(grammar.rest(**it), terminal)
        };
        // An empty production is what ends an operator with an optional tail.
        let is_ended = |it: &&Item| {
            let is_tail = grammar.productions[reduced].body.is_empty()
                && grammar.is_nullable(grammar.rest(**it));
            it.dot > 1
                && ends[of(it).rule]
                && (it.production == reduced || is_tail && !grammar.rest(**it).is_empty())
        };
        let entered: Vec<_> = state.kernel.iter().filter(is_entered).collect();
        let ended: Vec<_> = state.kernel.iter().filter(is_ended).collect();
        if entered.is_empty() || ended.is_empty() {
            return false;
        }
        let binding = self.binding(reduced).clone();
        let operators = self.findings.operators.entry(operand).or_default();
        operators
            .entries
            .entry(terminal)
            .or_default()
            .extend(entered.iter().map(|it| it.production));
        operators.ended.extend(ended.iter().map(|it| (it.production, binding.clone())));
        true
    }

    fn shift_or_reduce(&mut self, stack: &Stack, production: usize, terminal: usize) {
        let (ending, going_on) =
            (stack.around_reduction(production, terminal), stack.around_shift(terminal));
        let fork = stack.fork(&ending, &going_on);
        if !self.is_shifted(production, terminal) {
            return self.prefer(fork, production);
        }
        match fork {
            // A left-recursive rule goes on, as a repetition does.
            Some((ending, going_on)) if ending.item.production == going_on.item.production => {
                let rule = self
                    .grammar
                    .rest(going_on.item)
                    .first()
                    .filter(|&&it| self.grammar.is_rule(it));
                rule.into_iter()
                    .for_each(|&rule| _ = self.findings.greed.entry((rule, terminal)).or_default());
            }
            Some((ending, going_on)) if ending.ends => {
                let [short, long] =
                    [ending, going_on].map(|it| &self.grammar.productions[it.item.production]);
                // Where the rule ends in itself, the inner use goes on if the outer one does not.
                let is_nested = short.body.last().is_some_and(|&last| {
                    self.grammar.is_rule(last) && self.grammar.right_corners(last)[short.rule]
                });
                // That needs the terminal to be left over, which it is not if an operator can take it.
                let loops = uses_before(self.grammar, short.rule, terminal).0;
                let pair = if is_nested && !loops {
                    (short.alternative, long.alternative)
                } else {
                    (long.alternative, short.alternative)
                };
                self.findings.greed.entry((short.rule, terminal)).or_default().insert(pair);
            }
            _ => self.prefer(fork.map(|(ending, going_on)| (going_on, ending)), production),
        }
    }

    /// Puts the first side of a fork before the second.
    fn prefer(&mut self, fork: Option<(Frame, Frame)>, reduced: usize) {
        let productions = &self.grammar.productions;
        let sides =
            fork.map(|(winner, loser)| [winner, loser].map(|it| &productions[it.item.production]));
        match sides {
            Some([winner, loser])
                if winner.alternative != loser.alternative
                    && (winner.body.first() == Some(&winner.rule))
                        == (loser.body.first() == Some(&loser.rule)) =>
            {
                self.findings
                    .orders
                    .entry(winner.rule)
                    .or_default()
                    .insert((winner.alternative, loser.alternative));
            }
            _ => _ = self.findings.doubts.insert(productions[reduced].rule),
        }
    }
}

/// Whether Bison too goes on with the terminal wherever the rule could.
fn loses_nothing(
    grammar: &Grammar,
    rule: usize,
    terminal: usize,
    reduced: &BTreeSet<(usize, usize)>,
) -> bool {
    let ends = grammar.right_corners(rule);
    if reduced.iter().any(|&(other, lookahead)| lookahead == terminal && ends[other]) {
        return false;
    }
    // After a whole `L`, Bison shifts the `x` of `L = L x` and that of `S = L x y` at once.
    let (loops, leaves) = uses_before(grammar, rule, terminal);
    !(loops && leaves)
}

/// Whether the terminal can come after the rule in its own left recursion, and whether it can elsewhere.
fn uses_before(grammar: &Grammar, rule: usize, terminal: usize) -> (bool, bool) {
    let starts = grammar.left_corners(rule);
    let (mut loops, mut leaves) = (false, false);
    for production in &grammar.productions {
        for (place, _) in production.body.iter().enumerate().filter(|&(_, &symbol)| symbol == rule)
        {
            if grammar.can_open(&production.body[place + 1..], terminal) {
                *(if place == 0 && starts[production.rule] { &mut loops } else { &mut leaves }) =
                    true;
            }
        }
    }
    (loops, leaves)
}

/// Moves each winner in front of its losers, as far as the pairs agree. Tells whether any moved.
fn reorder(rule: &mut Rule, pairs: &Pairs) -> bool {
    fn place(alternative: usize, pairs: &Pairs, is_seen: &mut [bool], order: &mut Vec<usize>) {
        if !std::mem::replace(&mut is_seen[alternative], true) {
            let winners = pairs.iter().filter(|&&(winner, loser)| {
                loser == alternative && !pairs.contains(&(loser, winner))
            });
            winners.for_each(|&(winner, _)| place(winner, pairs, is_seen, order));
            order.push(alternative);
        }
    }
    let (mut is_seen, mut order) = (vec![false; rule.alternatives.len()], Vec::new());
    (0..is_seen.len()).for_each(|alternative| place(alternative, pairs, &mut is_seen, &mut order));
    rule.alternatives =
        order.iter().map(|&it| std::mem::take(&mut rule.alternatives[it])).collect();
    !order.is_sorted()
}
