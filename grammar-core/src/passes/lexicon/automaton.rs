//! Deterministic automata of patterns, by the subset construction.
//!
//! One of many patterns together serves to judge them. Those of single patterns become
//! [tables](super::Tables).

use super::Pattern;
use super::alphabet::Alphabet;
use super::nfa::{NO_PATTERN, Nfa, Node};
use super::regex::Test;
use crate::base::{CollectVec, Numbering, limits};

/// The states that logos builds in good time, beyond one for each character of the patterns.
const LOGOS_STATES: usize = 5000;
/// Steps of the subset construction that each allowed state may cost.
const WORK_PER_STATE: usize = 100;

pub(super) struct Automaton {
    pub alphabet: Alphabet,
    /// Those of each group together, the first group's first, and then those of the tests.
    pub states: Vec<State>,
    /// The first state of each group of patterns.
    pub starts: Vec<usize>,
    /// Each test of what comes next, and its first state.
    pub tests: Vec<(Test, usize)>,
    /// Whether logos could build it. It runs on bytes, so more than ASCII costs it more states.
    pub suits_logos: bool,
}

pub(super) struct State {
    /// A letter and the next state, in the order of the letters.
    pub moves: Vec<(usize, usize)>,
    /// The matches that end here, the best first.
    pub accepts: Vec<Accept>,
    /// The patterns that have come this far.
    pub alive: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Accept {
    pub pattern: usize,
    /// Its place in [`Automaton::tests`].
    pub test: Option<usize>,
    /// Whether it is a match whatever else the text holds.
    pub is_sure: bool,
    /// For a lazy pattern by itself, the state without the ways that this match is preferred to.
    pub then: usize,
}

impl Automaton {
    /// One automaton for each group of patterns. If they are too large, the pattern that has the
    /// greatest share in that.
    pub fn new(patterns: &[Pattern], groups: &[Vec<usize>]) -> Result<Self, usize> {
        let mut nfa = Nfa::default();
        let mut entries = Vec::new();
        for group in groups {
            entries
                .push(group.iter().map(|&it| nfa.pattern(&patterns[it].regex, it)).collect_vec());
        }
        let tests = nfa.tests.clone();
        for &(_, next) in &tests {
            entries.push(vec![nfa.pattern(next, NO_PATTERN)]);
        }
        let (alphabet, letters) = Alphabet::new(&nfa.classes);
        let limit = limits::LEXER_STATES + nfa.nodes.len();
        let mut subsets = Subsets {
            is_lazy: patterns.iter().map(|it| it.regex.is_lazy()).collect_vec(),
            is_plain: patterns.iter().map(Pattern::is_told_by_its_states).collect_vec(),
            targets: vec![Vec::new(); alphabet.size],
            nfa,
            letters,
            entries: Numbering::default(),
            entered: Vec::new(),
            numbers: Numbering::default(),
            members: Vec::new(),
        };
        let (mut states, mut starts) = (Vec::new(), Vec::new());
        for entry in &entries {
            starts.push(subsets.number(entry));
            while states.len() < subsets.members.len() {
                if subsets.members.len() > limit || subsets.nfa.work > limit * WORK_PER_STATE {
                    return Err(subsets.culprit(states.len()));
                }
                states.push(subsets.state(states.len(), entry.len() == 1));
            }
        }
        let mut wide = vec![0; states.len()];
        for state in &states {
            for &(letter, next) in &state.moves {
                wide[next] = alphabet.byte_states[letter].div_ceil(2).max(wide[next]);
            }
        }
        let suits_logos =
            states.len() + wide.iter().sum::<usize>() <= LOGOS_STATES + subsets.nfa.nodes.len();
        let own = starts.split_off(groups.len());
        let tests = (0..own.len()).map(|test| (tests[test].0, own[test])).collect_vec();
        Ok(Self { alphabet, states, starts, tests, suits_logos })
    }

    /// The states of the patterns, without those of the tests.
    pub fn own_states(&self) -> &[State] {
        &self.states[..self.tests.first().map_or(self.states.len(), |it| it.1)]
    }

    pub fn next(&self, state: usize, letter: usize) -> Option<usize> {
        let moves = &self.states[state].moves;
        moves.binary_search_by_key(&letter, |it| it.0).ok().map(|place| moves[place].1)
    }

    /// Whether a match surely fails its test before this letter.
    pub fn fails_before(&self, accept: Accept, letter: usize) -> bool {
        match accept.test.map(|test| self.tests[test]) {
            Some((Test::Is, start)) => self.next(start, letter).is_none(),
            Some((Test::IsNot, start)) => {
                self.next(start, letter).is_some_and(|it| !self.states[it].accepts.is_empty())
            }
            _ => false,
        }
    }

    /// Whether a match surely passes its test before this letter, and at the end of the input.
    pub fn holds_before(&self, accept: Accept, letter: usize) -> bool {
        match accept.test.map(|test| self.tests[test]) {
            Some((Test::IsNot, start)) => self.next(start, letter).is_none(),
            _ => accept.is_sure,
        }
    }
}

struct Subsets<'a> {
    nfa: Nfa<'a>,
    /// The letters of each class.
    letters: Vec<Vec<usize>>,
    is_lazy: Vec<bool>,
    is_plain: Vec<bool>,
    /// The lists of nodes that states are entered at, and the state of each.
    entries: Numbering,
    entered: Vec<usize>,
    /// The states, by their nodes.
    numbers: Numbering,
    /// The nodes of each state.
    members: Vec<Vec<usize>>,
    /// Scratch: the nodes that each letter leads to.
    targets: Vec<Vec<usize>>,
}

impl Subsets<'_> {
    fn number(&mut self, entry: &[usize]) -> usize {
        let (key, is_new) = self.entries.add_list(entry);
        if is_new {
            // Many entries differ only in what makes no move, or in what a lazy match has cut off.
            let (mut members, mut finished) = (self.nfa.closure(entry.to_vec()), None);
            members.retain(|&node| {
                let (kind, pattern) = &self.nfa.nodes[node];
                let counts = !matches!(kind, Node::Fork(_)) && finished != Some(*pattern);
                if matches!(kind, Node::Accept(None)) && self.is_lazy.get(*pattern) == Some(&true) {
                    finished = Some(*pattern);
                }
                counts
            });
            let (number, is_new) = self.numbers.add_list(&members);
            if is_new {
                self.members.push(members);
            }
            self.entered.push(number);
        }
        self.entered[key]
    }

    fn state(&mut self, number: usize, is_alone: bool) -> State {
        let mut state = State { moves: Vec::new(), accepts: Vec::new(), alive: Vec::new() };
        let (mut ways, mut finished) = (Vec::new(), None);
        for node in std::mem::take(&mut self.members[number]) {
            let (kind, pattern) = &self.nfa.nodes[node];
            let pattern = *pattern;
            if state.alive.last() != Some(&pattern) {
                state.alive.push(pattern);
            }
            match *kind {
                _ if finished == Some(pattern) => {}
                Node::Class(class, next) => {
                    ways.push(node);
                    for &letter in &self.letters[class] {
                        self.targets[letter].push(next);
                    }
                }
                Node::Accept(test) => {
                    let is_lazy = self.is_lazy.get(pattern) == Some(&true);
                    let is_sure = test.is_none() && self.is_plain.get(pattern) != Some(&false);
                    let cuts_off = is_lazy && test.is_some() && is_alone;
                    let then = if cuts_off { self.number(&ways) } else { number };
                    state.accepts.push(Accept { pattern, test, is_sure, then });
                    finished = Some(pattern).filter(|_| is_lazy && test.is_none());
                }
                Node::Fork(_) => {}
            }
        }
        let mut targets = std::mem::take(&mut self.targets);
        for letter in (0..targets.len()).filter(|&letter| !targets[letter].is_empty()) {
            // Most letters of a name lead the same way, and comparing is cheaper than hashing.
            let next = match state.moves.last() {
                Some(&(before, next)) if targets[before] == targets[letter] => next,
                _ => self.number(&targets[letter]),
            };
            state.moves.push((letter, next));
        }
        for &(letter, _) in &state.moves {
            targets[letter].clear();
        }
        self.targets = targets;
        state
    }

    fn culprit(&self, state: usize) -> usize {
        let mut shares = vec![0_usize; self.is_lazy.len()];
        for &node in &self.members[state] {
            if let Some(share) = shares.get_mut(self.nfa.nodes[node].1) {
                *share += 1;
            }
        }
        let most = shares.iter().copied().max();
        shares.iter().rposition(|&share| Some(share) == most).unwrap_or(0)
    }
}
