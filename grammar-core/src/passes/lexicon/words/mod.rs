//! Plans the word scanner, which reads keywords and names in front of logos.
//!
//! A *word* is a run of the ASCII bytes that go on a name. The scanner finds its end eight bytes at a
//! time, and one look-up says whether it is anything but a name. The plan is read off the automaton
//! of all the patterns, so it gives the same tokens however they are written. Wherever the automaton
//! could do anything else, the scanner gives up:
//!
//! | at | as in |
//! |---|---|
//! | a first byte that starts endlessly many words of several kinds | `a`, with `[a-f]+` beside `id` |
//! | a byte after the word that a match might take | the `'` of `x'00'`, or anything beyond ASCII |
//! | a word that a longer match starts with | the `is` of `"is not"` |

mod hash;

use super::Pattern;
use super::automaton::Automaton;
use super::bytes::{Bytes, first_bytes};
use super::ranges;
use super::regex::Regex;
use crate::base::CollectVec;
pub(crate) use hash::PerfectHash;

/// The bytes of a word that are looked up. A longer keyword is left to the automata.
const KEY_BYTES: usize = 16;
/// Each range of the bytes of a word costs the scanner a few instructions.
const MOST_RANGES: usize = 6;
/// Marks that seldom touch a name, unless it is the prefix of a string.
const QUOTES: &[u8] = b"\"'`#";

/// A word, and the pattern that it is, unless the scanner gives up on it.
type Listed = (Key, Option<usize>);

#[derive(Debug)]
pub(crate) struct Words {
    /// The bytes that words are made of.
    pub bytes: Bytes,
    /// The bytes after a word at which the scanner gives up.
    pub doubts: Bytes,
    /// Whether words are looked up without regard to letter case.
    pub folds: bool,
    /// By first byte: the pattern of a word that is not listed.
    pub names: Vec<Option<usize>>,
    /// The other words, each with its pattern, or none where the scanner gives up.
    pub listed: Vec<Listed>,
    pub hash: PerfectHash,
}

/// The first bytes of a word, the first in the low bits, and then zeros.
pub(crate) type Key = [u64; 2];

impl Words {
    pub(super) fn new(patterns: &[Pattern], automaton: &Automaton) -> Option<Self> {
        let bytes =
            name_bytes(automaton, "qzqzqzqz").or_else(|| name_bytes(automaton, "QZQZQZQZ"))?;
        let survey = Survey::new(patterns, automaton, bytes);
        let (mut names, mut listed) = (vec![None; 128], Vec::new());
        for (first, spellings) in &survey.steps {
            if let Some((name, mut words)) = survey.starting_with(*first, spellings) {
                spellings.iter().for_each(|&byte| names[usize::from(byte)] = Some(name));
                listed.append(&mut words);
            }
        }
        let hash = PerfectHash::new(&listed.iter().map(|it| it.0).collect_vec())?;
        let Survey { doubts, folds, .. } = survey;
        Some(Self { bytes, doubts: Bytes { others: true, ..doubts }, folds, names, listed, hash })
    }

    /// The bytes at which the scanner runs.
    pub(super) fn first_bytes(&self) -> Bytes {
        Bytes::ascii_where(&|byte| self.names[usize::from(byte)].is_some())
    }
}

/// The bytes that go on a name, found by reading a word that no language has as a keyword.
fn name_bytes(automaton: &Automaton, probe: &str) -> Option<Bytes> {
    let next = |state, byte: u8| automaton.next(state, automaton.alphabet.letter(byte.into()));
    let state = probe.bytes().try_fold(0, next)?;
    // No name really holds DEL, and beside `_` it would keep letter case from being folded.
    let bytes = Bytes::ascii_where(&|byte| byte != 0x7f && next(state, byte) == Some(state));
    let is_usable = bytes.ascii != 0 && !bytes.contains(0) && bytes.ranges().len() <= MOST_RANGES;
    is_usable.then_some(bytes)
}

/// What the automaton does on words.
struct Survey<'a> {
    automaton: &'a Automaton,
    doubts: Bytes,
    folds: bool,
    /// Each byte of a key, and the bytes of a word that it stands for.
    steps: Vec<(u8, Vec<u8>)>,
    /// The letter of each ASCII byte.
    letters: Vec<usize>,
    /// By state: the pattern that wins if the word ends there, before no doubtful byte.
    winners: Vec<Option<usize>>,
    /// By state: whether the same pattern wins however the word goes on.
    is_settled: Vec<bool>,
}

impl<'a> Survey<'a> {
    fn new(patterns: &[Pattern], automaton: &'a Automaton, bytes: Bytes) -> Self {
        let letters = (0..128).map(|byte| automaton.alphabet.letter(byte)).collect_vec();
        let (inside, outside) =
            (by_letter(&letters, bytes), by_letter(&letters, bytes.complement()));
        let next = |state: usize| inside.iter().map(move |it| automaton.next(state, it.0));
        let (mut exits, mut doubts) = (vec![None; automaton.states.len()], 0);
        let quotes = Bytes::ascii_where(&|byte| QUOTES.contains(&byte)).ascii;
        let mut open = next(0).flatten().collect_vec();
        while let Some(state) = open.pop() {
            if exits[state].is_none() {
                let own = exits_of(automaton, state, &outside);
                let from = open.len();
                for target in next(state).flatten() {
                    open.push(target);
                }
                let is_name = open[from..].contains(&state) && open.len() - from == inside.len();
                doubts |= if is_name { own } else { own & quotes };
                exits[state] = Some(own);
            }
        }
        let winner = |(state, exits): (usize, &Option<u128>)| {
            let best = automaton.states[state]
                .accepts
                .first()
                .filter(|_| exits.is_some_and(|it| it & !doubts == 0))?;
            let pattern = &patterns[best.pattern];
            (pattern.is_plain_token() && pattern.is_told_by_its_states()).then_some(best.pattern)
        };
        let winners = exits.iter().enumerate().map(winner).collect_vec();
        let mut is_settled = winners.iter().map(Option::is_some).collect_vec();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for state in (0..winners.len()).rev() {
                let is_alike = |it: usize| is_settled[it] && winners[it] == winners[state];
                if is_settled[state] && !next(state).all(|it| it.is_some_and(is_alike)) {
                    (is_settled[state], has_changed) = (false, true);
                }
            }
        }
        let folds = can_fold(bytes) && should_fold(patterns, bytes);
        let (doubts, steps) = (Bytes { ascii: doubts, others: false }, steps(bytes, folds));
        Self { automaton, doubts, folds, steps, letters, winners, is_settled }
    }

    /// The name that starts with these bytes, and the words that are something else.
    fn starting_with(&self, first: u8, spellings: &[u8]) -> Option<(usize, Vec<Listed>)> {
        let (mut name, mut listed) = (None, Vec::new());
        let mut open = vec![(vec![first], self.after(&[0], spellings)?)];
        let mut budget = 100 + 2 * self.winners.len();
        while let Some((word, states)) = open.pop() {
            budget = budget.checked_sub(1)?;
            let winner = self.winners[states[0]];
            let winner = winner.filter(|_| states.iter().all(|&it| self.winners[it] == winner));
            listed.push((key(&word), winner.filter(|_| word.len() < KEY_BYTES)));
            for (byte, spellings) in self.steps.iter().filter(|_| word.len() < KEY_BYTES) {
                let next = self.after(&states, spellings)?;
                if !next.iter().all(|&it| self.is_settled[it]) {
                    if next == states {
                        return None;
                    }
                    let mut longer = word.clone();
                    longer.push(*byte);
                    open.push((longer, next));
                } else if next
                    .iter()
                    .any(|&it| *name.get_or_insert(self.winners[it]) != self.winners[it])
                {
                    return None;
                }
            }
        }
        let name = name??;
        listed.retain(|word| word.1 != Some(name));
        Some((name, listed))
    }

    /// The states after any of some bytes, unless one of them ends every match.
    fn after(&self, states: &[usize], bytes: &[u8]) -> Option<Vec<usize>> {
        let mut all = Vec::new();
        for &state in states {
            for &byte in bytes {
                let next = self.automaton.next(state, self.letters[usize::from(byte)])?;
                if !all.contains(&next) {
                    all.push(next);
                }
            }
        }
        Some(all)
    }
}

/// The letters of some ASCII bytes, each with those of the bytes that it stands for.
fn by_letter(letters: &[usize], bytes: Bytes) -> Vec<(usize, u128)> {
    let mut all: Vec<(usize, u128)> = Vec::new();
    for (byte, &letter) in letters.iter().enumerate() {
        if !bytes.contains(byte as u8) {
            continue;
        }
        match all.iter_mut().find(|it| it.0 == letter) {
            Some(known) => known.1 |= 1 << byte,
            None => all.push((letter, 1 << byte)),
        }
    }
    all
}

/// The bytes after a word before which the best match in its state might not be the token.
fn exits_of(automaton: &Automaton, state: usize, outside: &[(usize, u128)]) -> u128 {
    let best = automaton.states[state].accepts.first();
    let is_exit = |letter| {
        automaton.next(state, letter).is_some()
            || best.is_some_and(|&best| !automaton.holds_before(best, letter))
    };
    outside.iter().filter(|it| is_exit(it.0)).fold(0, |all, it| all | it.1)
}

/// Case is folded by setting one bit of every byte, which must not make any other two alike.
fn can_fold(bytes: Bytes) -> bool {
    (0..128_u8)
        .filter(|it| it & 0x20 == 0 && !it.is_ascii_alphabetic())
        .all(|it| !bytes.contains(it) || !bytes.contains(it | 0x20))
}

/// Either way, the keywords of the other kind are read slowly. Without folding, so are the names that
/// start like them.
fn should_fold(patterns: &[Pattern], bytes: Bytes) -> bool {
    let has_both = |class: &ranges::Ranges| {
        (65..=90).contains(&class[0].0) && ranges::contains(class, class[0].0 | 0x20)
    };
    let (mut keywords, mut in_any_case) = (0, 0);
    for pattern in
        patterns.iter().filter(|it| it.is_spelled() && first_bytes(&it.regex).meets(bytes))
    {
        keywords += 1;
        in_any_case +=
            usize::from(pattern.regex.any(&|it| matches!(it, Regex::Class(it) if has_both(it))));
    }
    4 * in_any_case > keywords
}

fn steps(bytes: Bytes, folds: bool) -> Vec<(u8, Vec<u8>)> {
    let fold = if folds { 0x20 } else { 0 };
    let mut steps = Vec::new();
    for key in 0..128 {
        let spellings = (0..128).filter(|&it| bytes.contains(it) && it | fold == key).collect_vec();
        if !spellings.is_empty() {
            steps.push((key, spellings));
        }
    }
    steps
}

fn key(word: &[u8]) -> Key {
    let key = word.iter().rfold(0, |key, &byte| key << 8 | u128::from(byte));
    [key as u64, (key >> 64) as u64]
}
