//! Packs automata into the numbers of the runtime's `Automata`, which says what each field holds.

use super::automaton::{Automaton, State};
use super::bytes::{Bytes, first_bytes};
use super::regex::Regex;
use super::{Lexicon, Pattern, fast_path};
use crate::base::CollectVec;
use crate::base::ids::Id;

/// In place of a state's first letter: its row is a list of letters, each with its next state.
const LISTED: u32 = u32::MAX;
/// A state with more moves than this has a row with a place for each letter.
const MOST_LISTED: usize = 4;

/// The fields of the runtime's `Automata`.
#[derive(Debug, Default)]
#[expect(missing_docs, reason = "the runtime documents them")]
pub struct Tables {
    pub ascii: Vec<u32>,
    pub wide: Vec<[u32; 2]>,
    pub states: Vec<[u32; 6]>,
    pub moves: Vec<u32>,
    pub accepts: Vec<[u32; 4]>,
    pub bytes: Vec<[u32; 3]>,
    pub starters: Vec<u32>,
    pub patterns: Vec<[u32; 3]>,
    pub ranks: Vec<u32>,
    pub pairs: Vec<[String; 2]>,
    pub verbatim: Vec<u32>,
    pub not_before: Vec<[u32; 2]>,
}

impl Tables {
    /// The tables of the patterns that are set aside, and in context of all. If they are too large,
    /// the pattern that has the greatest share in that.
    pub(super) fn new(
        lexicon: &Lexicon,
        is_aside: &dyn Fn(&Pattern) -> bool,
    ) -> Result<Self, usize> {
        let patterns = &lexicon.patterns;
        let (spelled, apart): (Vec<_>, Vec<_>) = (0..patterns.len())
            .filter(|&it| lexicon.is_contextual || is_aside(&patterns[it]))
            .partition(|&it| patterns[it].is_spelled());
        let mut groups = vec![spelled];
        let mut tables = Self::default();
        for (rank, pattern) in patterns.iter().enumerate() {
            let is_identifier =
                pattern.terminal.is_some() && pattern.terminal == lexicon.identifier;
            if apart.contains(&rank) && pattern.pair.is_none() && !is_identifier {
                groups.push(vec![rank]);
            }
            let flags = flags([
                is_aside(pattern) && !pattern.is_verbatim,
                pattern.is_contested(),
                pattern.is_reserved,
                pattern.is_verbatim,
                pattern.terminal.is_none(),
                pattern.yields,
                pattern.pair.is_some(),
                is_identifier,
                is_wide(pattern),
            ]);
            tables.patterns.push([lexicon.number(rank) as u32, flags, tables.pairs.len() as u32]);
            if let Some(pair) = pattern.pair.clone() {
                tables.pairs.push(pair);
            }
            for terminal in &pattern.not_before {
                tables.not_before.push([rank as u32, terminal.0]);
            }
            if let Some(terminal) = pattern.terminal.map(Id::index) {
                tables.ranks.resize(tables.ranks.len().max(terminal + 1), 0);
                tables.ranks[terminal] = rank as u32;
                if pattern.is_verbatim {
                    tables.verbatim.push(terminal as u32);
                }
            }
        }
        let automaton = Automaton::new(patterns, &groups)?;
        for (place, group) in groups[1..].iter().enumerate() {
            tables.patterns[group[0]][2] = number(automaton.starts[place + 1]);
        }
        tables.add_alphabet(&automaton);
        tables.states.push([0; 6]);
        for (index, state) in automaton.states.iter().enumerate() {
            tables.add_state(&automaton, index, state);
        }
        tables.add_first_bytes(lexicon, is_aside, &apart);
        Ok(tables)
    }

    fn add_alphabet(&mut self, Automaton { alphabet, .. }: &Automaton) {
        self.ascii = (0..128).map(|byte| alphabet.letter(byte) as u32).collect_vec();
        for (place, &cut) in alphabet.cuts.iter().enumerate() {
            if cut >= 128 {
                self.wide.push([cut, alphabet.letters[place] as u32]);
            }
        }
    }

    fn add_state(&mut self, automaton: &Automaton, index: usize, state: &State) {
        let (row, accepts) = (self.moves.len(), self.accepts.len());
        let (first, length) = match state.moves[..] {
            [(first, _), .., (last, _)]
                if state.moves.len() > MOST_LISTED.min((last - first) / 2) =>
            {
                self.moves.resize(row + last + 1 - first, 0);
                for &(letter, next) in &state.moves {
                    self.moves[row + letter - first] = number(next);
                }
                (first as u32, last + 1 - first)
            }
            [(letter, next)] => {
                self.moves.push(number(next));
                (letter as u32, 1)
            }
            _ => {
                for &(letter, next) in &state.moves {
                    self.moves.extend_from_slice(&[letter as u32, number(next)]);
                }
                (LISTED, 2 * state.moves.len())
            }
        };
        for accept in &state.accepts {
            let test = accept.test.map(|test| automaton.tests[test]);
            let (kind, start) = test.map_or((0, 0), |(kind, start)| (kind as u32, number(start)));
            self.accepts.push([accept.pattern as u32, kind, start, number(accept.then)]);
        }
        let (length, row, from, to) =
            (length as u32, row as u32, accepts as u32, self.accepts.len() as u32);
        self.states.push([first, length, row, from, to, exits(automaton, index).unwrap_or(0)]);
    }

    fn add_first_bytes(
        &mut self,
        lexicon: &Lexicon,
        is_aside: &dyn Fn(&Pattern) -> bool,
        apart: &[usize],
    ) {
        let first = |pattern: &Pattern| {
            let is_identifier =
                pattern.terminal.is_some() && pattern.terminal == lexicon.identifier;
            first_bytes(&pattern.regex).or(Bytes { ascii: 0, others: is_identifier })
        };
        let firsts = lexicon.patterns.iter().map(first).collect_vec();
        let of = |is_chosen: &dyn Fn(&Pattern) -> bool| {
            let chosen = lexicon.patterns.iter().zip(&firsts);
            let chosen = chosen.filter(|(it, _)| !it.is_verbatim && is_chosen(it));
            chosen.fold(Bytes::default(), |all, (_, first)| all.or(*first))
        };
        let (logos, aside, wide) = (of(&|it| !is_aside(it)), of(is_aside), of(&is_wide));
        let (tokens, blanks) = (of(&|it| it.terminal.is_some()), fast_path::blanks(lexicon));
        let yielding = lexicon.patterns.iter().filter(|it| it.yields && lexicon.is_contextual);
        let white = yielding.fold(Bytes::default(), |all, it| all.or(white_bytes(&it.regex)));
        let may_stop = of(&|it| it.yields && white.meets(tokens));
        for byte in 0..=128 {
            let from = self.starters.len() as u32;
            let starters = apart.iter().filter(|&&rank| firsts[rank].contains(byte));
            for &rank in starters {
                self.starters.push(rank as u32);
            }
            let flags = flags([
                logos.contains(byte),
                aside.contains(byte),
                wide.contains(byte),
                blanks.contains(byte),
                white.contains(byte) && tokens.contains(byte),
                may_stop.contains(byte),
            ]);
            self.bytes.push([flags, from, self.starters.len() as u32]);
        }
    }
}

/// State 0 is the runtime's dead end, so the spelled patterns start at state 1.
fn number(state: usize) -> u32 {
    state as u32 + 1
}

/// The first is the lowest bit.
fn flags<const N: usize>(flags: [bool; N]) -> u32 {
    flags.iter().rfold(0, |bits, &flag| bits << 1 | u32::from(flag))
}

/// Whether it could read far where it cannot stand, only for a shorter match to be the token. A skip
/// that can be barred counts too, so that it is asked about before it runs.
fn is_wide(pattern: &Pattern) -> bool {
    pattern.is_contested() && !pattern.is_literal && pattern.regex.is_unbounded()
        || !pattern.not_before.is_empty()
}

/// The bytes at which white space can give way to a token: those that are a match by themselves, and
/// the blanks within a longer one, such as the `\n` of `\r\n`.
fn white_bytes(regex: &Regex) -> Bytes {
    let ascii = Bytes::ascii_where(&|byte| {
        let has =
            |part: &Regex| matches!(part, Regex::Class(_)) && first_bytes(part).contains(byte);
        regex.matches(&char::from(byte).to_string())
            || byte.is_ascii_whitespace() && regex.any(&has)
    });
    Bytes { others: first_bytes(regex).others, ..ascii }
}

/// The ASCII bytes that leave a state, if they are at most three. A fourth byte follows: 1 if all other
/// characters lead back to the state, and otherwise the high bit, which those have.
fn exits(automaton: &Automaton, index: usize) -> Option<u32> {
    let Automaton { alphabet, states, .. } = automaton;
    let stays = |letter| automaton.next(index, letter) == Some(index);
    // Four bytes rule out nearly every state.
    if !(1..=4).any(|byte| stays(alphabet.letter(byte)))
        || states[index].accepts.iter().any(|it| it.test.is_some())
    {
        return None;
    }
    let stays_beyond_ascii =
        (0..alphabet.size).all(|it| alphabet.byte_states[it] == 0 || stays(it));
    let exits: Vec<u8> =
        (0..128).filter(|&byte| !stays(alphabet.letter(byte.into()))).collect_vec();
    // No text holds the byte 0xff.
    let exit = |place: usize| exits.get(place).copied().unwrap_or(0xff);
    let others = if stays_beyond_ascii { 1 } else { 0x80 };
    (exits.len() <= 3).then(|| u32::from_le_bytes([exit(0), exit(1), exit(2), others]))
}
