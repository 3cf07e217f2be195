//! How patterns get in each other's way, read off the automaton of them all.

use super::Pattern;
use super::automaton::{Automaton, State};
use crate::base::graph::{self, Components};
use crate::base::ids::TerminalId;
use crate::base::{CollectVec, Numbering, TerminalSet};

/// The pairs of states that are searched for one loop, before it is taken to be costly.
const MOST_PAIRS: usize = 2000;

/// By pattern: what could be read in its place where it has the longest match but cannot stand.
pub(super) fn rivals(patterns: &[Pattern], automaton: &Automaton) -> Vec<TerminalSet> {
    let mut rivals = vec![TerminalSet::default(); patterns.len()];
    // A name that matches every spelling of a keyword is as long as the keyword, and so gives way to it.
    let mut covers: Vec<Option<Vec<usize>>> = vec![None; patterns.len()];
    for State { accepts, .. } in automaton.own_states() {
        for keyword in accepts.iter().map(|it| it.pattern) {
            let gives_way = accepts
                .iter()
                .filter(|it| it.is_sure && patterns[it.pattern].gives_way_to(&patterns[keyword]));
            let names = gives_way.map(|it| it.pattern).collect_vec();
            covers[keyword].get_or_insert_with(|| names.clone()).retain(|it| names.contains(it));
        }
    }
    for State { moves, accepts, .. } in automaton.own_states() {
        for (place, rival) in accepts.iter().enumerate() {
            let terminal = patterns[rival.pattern].terminal.unwrap_or(TerminalId::END);
            for better in accepts[..place].iter().filter(|it| it.pattern != rival.pattern) {
                if !patterns[rival.pattern].gives_way_to(&patterns[better.pattern]) {
                    rivals[better.pattern].insert(terminal);
                }
            }
            let mut latest = None;
            for &(letter, next) in moves {
                if latest != Some(next) && !automaton.fails_before(*rival, letter) {
                    latest = Some(next);
                    for &longer in &automaton.states[next].alive {
                        let is_covered =
                            covers[longer].as_ref().is_some_and(|it| it.contains(&rival.pattern));
                        if longer != rival.pattern && !is_covered {
                            rivals[longer].insert(terminal);
                        }
                    }
                }
            }
        }
    }
    rivals
}

/// By pattern: whether it can read the same text in vain again and again.
///
/// That takes a loop that an attempt can be in after it has passed a shorter match, and text that
/// leads a second attempt to the same loop while the first stays in it. `/* … */` beside `/` has
/// both. `'([^']|'')*'` has only the first, since a second string would close the first.
pub(super) fn overrunning(patterns: usize, automaton: &Automaton) -> Vec<bool> {
    let states = automaton.own_states();
    let (mut in_vain, mut sources) =
        (vec![Vec::new(); states.len()], vec![Vec::new(); states.len()]);
    for (from, state) in states.iter().enumerate() {
        for &(_, next) in &state.moves {
            if sources[next].last() != Some(&from) {
                sources[next].push(from);
                if !states[next].accepts.iter().any(|it| it.is_sure) {
                    in_vain[from].push(next);
                }
            }
        }
    }
    let is_past_a_match = graph::reachable_from(&in_vain, &|it| !states[it].accepts.is_empty());
    let components = Components::new(&in_vain);
    let mut overruns = vec![false; patterns];
    for members in &components.members {
        let first = members[0];
        if is_past_a_match[first]
            && components.is_cyclic(&in_vain, first)
            && !states[first].alive.iter().all(|&it| overruns[it])
            && is_entered_again(automaton, members, &components.of, &sources)
        {
            states[first].alive.iter().for_each(|&it| overruns[it] = true);
        }
    }
    overruns
}

fn is_entered_again(
    automaton: &Automaton,
    members: &[usize],
    component: &[usize],
    sources: &[Vec<usize>],
) -> bool {
    let is_member = |state: usize| component[state] == component[members[0]];
    let leads_there = graph::reachable(sources, members.to_vec());
    // The states of both attempts, and whether the second has passed a match.
    let mut open = members.iter().map(|&first| (first, 0, false)).collect_vec();
    let mut seen = Numbering::default();
    while let Some((first, second, has_matched)) = open.pop() {
        let (count, is_new) = seen.add_list(&[first, second, has_matched.into()]);
        if has_matched && is_member(second) || count > MOST_PAIRS {
            return true;
        }
        for &(letter, next) in automaton.states[second].moves.iter().filter(|_| is_new) {
            if leads_there[next]
                && let Some(first) = automaton.next(first, letter).filter(|&it| is_member(it))
            {
                let pair = (first, next, has_matched || !automaton.states[next].accepts.is_empty());
                if open.last() != Some(&pair) {
                    open.push(pair);
                }
            }
        }
    }
    false
}

/// By pattern: for each kind of text that it matches, the patterns that beat it there. There is
/// nothing for a pattern that wins on some text.
pub(super) fn losses(patterns: &[Pattern], automaton: &Automaton) -> Vec<Vec<Vec<usize>>> {
    let (mut losses, mut wins) = (vec![Vec::new(); patterns.len()], vec![false; patterns.len()]);
    for State { accepts, .. } in automaton.own_states() {
        for (place, loser) in accepts.iter().enumerate() {
            let beats = accepts[..place].iter().filter(|it| {
                let is_sure = it.is_sure || patterns[it.pattern].is_reserved;
                it.pattern != loser.pattern
                    && (is_sure || it.test.is_some() && it.test == loser.test)
            });
            let rivals = beats.map(|it| it.pattern).collect_vec();
            wins[loser.pattern] |= rivals.is_empty();
            if wins[loser.pattern] {
                losses[loser.pattern].clear();
            } else if !losses[loser.pattern].contains(&rivals) {
                losses[loser.pattern].push(rivals);
            }
        }
    }
    losses
}
