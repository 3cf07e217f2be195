//! The deterministic automaton of all patterns together, used to judge them and never to lex.
//!
//! It runs on classes of characters that no pattern tells apart, so a Unicode class costs no more
//! than an ASCII one.

use super::Pattern;
use super::ranges::Ranges;
use super::regex::Regex;
use crate::base::{Numbering, limits};

/// Steps of the subset construction that each allowed state may cost.
const WORK_PER_STATE: usize = 100;

pub(super) struct Automaton {
    alphabet: Alphabet,
    /// For each state, its moves: a letter of the alphabet and the next state.
    moves: Vec<Vec<(usize, usize)>>,
    /// For each state, the patterns that match there, the winner first.
    accepts: Vec<Vec<usize>>,
}

impl Automaton {
    /// Builds it, or names the pattern that has the greatest share in its being too large.
    pub fn new(patterns: &[Pattern]) -> Result<Self, usize> {
        let mut nfa = Nfa::default();
        let mut starts = Vec::new();
        for (index, pattern) in patterns.iter().enumerate() {
            let accept = nfa.add(Node::Accept, index);
            starts.push(nfa.compile(&pattern.regex, accept, index));
        }
        let (alphabet, letters) = Alphabet::new(&nfa.classes);
        let mut automaton = Self { alphabet, moves: Vec::new(), accepts: Vec::new() };
        let mut walk = Walk { seen: vec![0; nfa.nodes.len()], round: 0, work: 0 };
        let mut states = vec![nfa.closure(starts, &mut walk)];
        // Every state but the first, by the nodes that it is entered at.
        let mut numbers = Numbering::default();
        // logos runs on bytes, so each state that is entered by more than ASCII costs it some more.
        let (mut wide, mut byte_states) = (Vec::new(), 0);
        let limit = limits::LEXER_STATES + nfa.nodes.len();
        while let Some(state) = states.get(automaton.moves.len()).cloned() {
            if states.len() + byte_states > limit || walk.work > limit * WORK_PER_STATE {
                let mut shares = vec![0; patterns.len()];
                for &node in &state {
                    shares[nfa.nodes[node].1] += 1;
                }
                let greatest = shares.iter().copied().max().unwrap_or(0);
                return Err(shares.iter().rposition(|&share| share == greatest).unwrap_or(0));
            }
            let mut targets = vec![Vec::new(); automaton.alphabet.size];
            let mut accepts = Vec::new();
            for node in state {
                match &nfa.nodes[node] {
                    (Node::Class(class, next), _) => {
                        for &letter in &letters[*class] {
                            targets[letter].push(*next);
                        }
                    }
                    (_, pattern) => accepts.push(*pattern),
                }
            }
            let mut moves = Vec::new();
            for (letter, target) in targets.iter().enumerate() {
                if target.is_empty() {
                    continue;
                }
                let (number, is_new) = numbers.add_list(target);
                if is_new {
                    states.push(nfa.closure(target.clone(), &mut walk));
                }
                let next = number + 1;
                moves.push((letter, next));
                wide.resize(states.len(), 0);
                let cost = automaton.alphabet.byte_states[letter].div_ceil(2);
                byte_states += cost.saturating_sub(wide[next]);
                wide[next] = wide[next].max(cost);
            }
            automaton.moves.push(moves);
            automaton.accepts.push(accepts);
        }
        Ok(automaton)
    }

    /// The patterns that match all of `text`, the winner first.
    pub fn matches(&self, text: &str) -> &[usize] {
        let mut state = 0;
        for character in text.chars() {
            let letter = self.alphabet.letters[self.alphabet.interval(character as u32)];
            match self.moves[state].iter().find(|(on, _)| *on == letter) {
                Some(&(_, next)) => state = next,
                None => return &[],
            }
        }
        &self.accepts[state]
    }

    /// For each pattern, some of those that beat it. None is listed for a pattern that ever wins.
    pub fn rivals(&self, patterns: usize) -> Vec<Vec<usize>> {
        let mut rivals = vec![Vec::new(); patterns];
        for accepts in &self.accepts {
            let Some((&winner, losers)) = accepts.split_first() else { continue };
            for &loser in losers {
                if rivals[loser].len() < 8 && !rivals[loser].contains(&winner) {
                    rivals[loser].push(winner);
                }
            }
        }
        for accepts in &self.accepts {
            if let Some(&winner) = accepts.first() {
                rivals[winner].clear();
            }
        }
        rivals
    }
}

/// The characters, cut into intervals; intervals that no class tells apart share a letter.
struct Alphabet {
    cuts: Vec<u32>,
    letters: Vec<usize>,
    size: usize,
    /// For each letter, roughly twice the states that it takes to read its characters as UTF-8.
    byte_states: Vec<usize>,
}

impl Alphabet {
    /// Also returns the letters of each class.
    fn new(classes: &[Ranges]) -> (Self, Vec<Vec<usize>>) {
        let mut cuts = vec![0_usize];
        for ranges in classes {
            for &(start, end) in ranges {
                cuts.extend_from_slice(&[start as usize, end as usize + 1]);
            }
        }
        cuts.sort_unstable();
        cuts.dedup();
        let mut alphabet = Self {
            cuts: cuts.into_iter().map(|cut| cut as u32).collect::<Vec<_>>(),
            letters: Vec::new(),
            size: 0,
            byte_states: Vec::new(),
        };
        let mut memberships = vec![Vec::new(); alphabet.cuts.len()];
        for (class, ranges) in classes.iter().enumerate() {
            for &(start, end) in ranges {
                for membership in
                    &mut memberships[alphabet.interval(start)..alphabet.interval(end) + 1]
                {
                    membership.push(class);
                }
            }
        }
        let mut letters_of = vec![Vec::new(); classes.len()];
        let mut known = Numbering::default();
        for membership in &memberships {
            let (letter, is_new) = known.add_list(membership);
            if is_new {
                for &class in membership {
                    letters_of[class].push(letter);
                }
                alphabet.size += 1;
            }
            alphabet.letters.push(letter);
        }
        alphabet.byte_states = vec![0; alphabet.size];
        for (interval, &letter) in alphabet.letters.iter().enumerate() {
            let end = alphabet.cuts.get(interval + 1).map_or(char::MAX as u32, |&next| next);
            if end > 128 && alphabet.cuts[interval] <= char::MAX as u32 {
                alphabet.byte_states[letter] += if end > 0x10_0000 { 14 } else { 1 };
            }
        }
        (alphabet, letters_of)
    }

    fn interval(&self, character: u32) -> usize {
        self.cuts.partition_point(|&cut| cut <= character) - 1
    }
}

enum Node {
    Class(usize, usize),
    Fork(Vec<usize>),
    Accept,
}

/// Thompson's construction. Each node is kept with the pattern that it belongs to.
#[derive(Default)]
struct Nfa {
    nodes: Vec<(Node, usize)>,
    classes: Vec<Ranges>,
}

struct Walk {
    /// The last round in which each node was visited.
    seen: Vec<usize>,
    round: usize,
    work: usize,
}

impl Nfa {
    fn add(&mut self, node: Node, pattern: usize) -> usize {
        self.nodes.push((node, pattern));
        self.nodes.len() - 1
    }

    /// The node that matches `regex` and goes on to `next`.
    fn compile(&mut self, regex: &Regex, next: usize, pattern: usize) -> usize {
        let node = match regex {
            Regex::Class(ranges) => {
                let known =
                    self.classes.iter().position(|class| class[0] == ranges[0] && class == ranges);
                if known.is_none() {
                    self.classes.push(ranges.clone());
                }
                Node::Class(known.unwrap_or(self.classes.len() - 1), next)
            }
            Regex::Sequence(parts) => {
                let mut next = next;
                for part in parts.iter().rev() {
                    next = self.compile(part, next, pattern);
                }
                return next;
            }
            Regex::Choice(options) => Node::Fork(
                options
                    .iter()
                    .map(|option| self.compile(option, next, pattern))
                    .collect::<Vec<_>>(),
            ),
            Regex::Optional(item) => Node::Fork(vec![self.compile(item, next, pattern), next]),
            Regex::Star(item) => {
                let again = self.add(Node::Fork(Vec::new()), pattern);
                self.nodes[again].0 = Node::Fork(vec![self.compile(item, again, pattern), next]);
                return again;
            }
        };
        self.add(node, pattern)
    }

    /// The nodes other than forks that these lead to, in the order of preference, and so by pattern.
    ///
    /// Sorting them would give fewer states. But logos tells two orders apart, and it is the size
    /// of its automaton that must be bounded.
    fn closure(&self, mut open: Vec<usize>, walk: &mut Walk) -> Vec<usize> {
        open.reverse();
        walk.round += 1;
        let mut found = Vec::new();
        while let Some(node) = open.pop() {
            walk.work += 1;
            if std::mem::replace(&mut walk.seen[node], walk.round) != walk.round {
                match &self.nodes[node].0 {
                    Node::Fork(targets) => {
                        for &target in targets.iter().rev() {
                            open.push(target);
                        }
                    }
                    _ => found.push(node),
                }
            }
        }
        found
    }
}
