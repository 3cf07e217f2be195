//! The patterns of a grammar as tables, for all that logos cannot do.
//!
//! Each pattern has an automaton of its own, so it can run or not as the parser's state demands.
//! Only the *spelled* ones, which match one text in whatever letter case, share theirs.

use super::{Memo, Patterns, Token, name_length, nested};

/// Deterministic automata over one alphabet. `foretell_core::lexicon::Tables` fills them in.
///
/// A pattern's *rank* is its place in the order that ties are won.
#[derive(Debug)]
pub struct Automata {
    /// The letter of each ASCII character.
    pub ascii: &'static [u32],
    /// The other characters, in stretches: the first of each, and its letter.
    pub wide: &'static [[u32; 2]],
    /// For each state: its first letter with a move, how many letters follow in its row, where the
    /// row is in `moves`, a range of `accepts`, and the three ASCII bytes that alone leave it, if so few do.
    /// After them, a byte of 0x80 says that characters beyond ASCII may leave it too. A row of few moves has no first letter, and lists each letter before its state.
    pub states: &'static [[u32; 6]],
    /// The next states. State 0 has no move and accepts nothing.
    pub moves: &'static [u32],
    /// Matches, the best first: the rank, the kind of test of what comes next, that test's first
    /// state, and the state to go on from, which lacks the ways that a lazy match cuts off.
    pub accepts: &'static [[u32; 4]],
    /// For each ASCII byte, and last for all others: its flags, and a range of `starters`.
    pub bytes: &'static [[u32; 3]],
    /// The ranks of the patterns that can start with a byte, but for the spelled ones.
    pub starters: &'static [u32],
    /// By rank: the terminal or skip number, the flags, and the first state or place in `pairs`.
    pub patterns: &'static [[u32; 3]],
    /// The rank of each terminal.
    pub ranks: &'static [u32],
    /// The openers and closers of `nested`.
    pub pairs: &'static [[&'static str; 2]],
    /// The `#[verbatim]` terminals.
    pub verbatim: &'static [u32],
    /// From `#[not_before]`: the rank of a skip, and a terminal that bars it.
    pub not_before: &'static [[u32; 2]],
}

/// The first state of the spelled patterns.
pub(super) const SPELLED: u32 = 1;

/// The flags of a first byte. The verbatim patterns have no part in them.
pub(super) mod byte {
    /// A pattern that logos has can start with it.
    pub const LOGOS: u32 = 1;
    /// One that is set aside can.
    pub const ASIDE: u32 = 2;
    /// A [wide](super::pattern::WIDE) one can.
    pub const WIDE: u32 = 4;
    /// It is white space by itself, and starts nothing else.
    pub const BLANK: u32 = 8;
    /// It can be white space, and can start a token.
    pub const STOPS: u32 = 16;
    /// It can start white space that a token may start in.
    pub const MAY_STOP: u32 = 32;
}

/// The flags of a pattern.
pub(super) mod pattern {
    /// logos does not have it, and it is not verbatim.
    pub const ASIDE: u32 = 1;
    /// Where it cannot stand, another pattern could match.
    pub const CONTESTED: u32 = 2;
    /// It is a keyword, and not soft.
    pub const RESERVED: u32 = 4;
    pub const VERBATIM: u32 = 8;
    pub const SKIP: u32 = 16;
    /// It is white space that a token may start in.
    pub const YIELDS: u32 = 32;
    pub const NESTED: u32 = 64;
    /// It is the built-in `id`.
    pub const IDENTIFIER: u32 = 128;
    /// It runs only where it is allowed: it is contested and can read any amount of text, or is a skip
    /// that can be barred.
    pub const WIDE: u32 = 256;
}

/// A match of one pattern.
#[derive(Clone, Copy, Debug)]
pub(super) struct Match {
    pub rank: u32,
    pub end: usize,
}

impl Match {
    /// The longer one, and on a tie that of the earlier pattern.
    #[inline]
    pub fn or(self, other: Option<Self>) -> Self {
        other.filter(|it| (it.end, self.rank) > (self.end, it.rank)).unwrap_or(self)
    }
}

/// What came of running one pattern.
#[derive(Clone, Copy, Debug)]
pub(super) struct Attempt {
    pub found: Option<Match>,
    /// How far it read.
    pub reach: usize,
}

impl Automata {
    #[inline]
    pub(super) fn is(&self, byte: u8, flags: u32) -> bool {
        self.bytes[usize::from(byte.min(128))][0] & flags != 0
    }

    #[inline]
    pub(super) fn starters(&self, byte: u8) -> &[u32] {
        let [_, from, to] = self.bytes[usize::from(byte.min(128))];
        &self.starters[from as usize..to as usize]
    }

    #[inline]
    pub(super) fn has(&self, rank: u32, flags: u32) -> bool {
        self.patterns[rank as usize][1] & flags != 0
    }

    /// The terminal or skip number of a pattern.
    #[inline]
    pub(super) fn number(&self, rank: u32) -> u16 {
        self.patterns[rank as usize][0] as u16
    }

    #[inline]
    pub(super) fn rank(&self, number: u16) -> u32 {
        match number.checked_sub(Token::FIRST_SKIP) {
            Some(rank) => rank.into(),
            None => self.ranks[usize::from(number)],
        }
    }

    /// For [`Patterns::longest_at`]: the better of what logos finds and what is set aside.
    #[inline]
    pub fn longest<P: Patterns>(
        &self,
        logos: &P,
        source: &str,
        at: usize,
        memo: &mut Memo,
    ) -> (u16, usize) {
        let first = source.as_bytes()[at];
        let plain = match self.is(first, byte::LOGOS) {
            true => logos.longest(&source[at..]),
            false => (Token::INVALID, 0),
        };
        if plain.1 > 0 && !self.is(first, byte::ASIDE) {
            plain
        } else {
            self.improve(plain, source, at, memo)
        }
    }

    #[inline]
    fn improve(
        &self,
        (number, length): (u16, usize),
        source: &str,
        at: usize,
        memo: &mut Memo,
    ) -> (u16, usize) {
        let plain = (number != Token::INVALID).then(|| self.rank(number));
        let plain = plain.map(|rank| Match { rank, end: at + length });
        let aside = self.best(source, at, memo, |rank| self.has(rank, pattern::ASIDE));
        match aside.found.map(|found| found.or(plain)).or(plain) {
            Some(Match { rank, end }) => (self.number(rank), end - at),
            None => {
                let first = source[at..].chars().next().map_or(0, char::len_utf8);
                (Token::INVALID, length.max(aside.reach - at).max(first))
            }
        }
    }

    /// The best match among the spelled patterns and the chosen others, and the furthest reach.
    #[inline]
    pub(super) fn best(
        &self,
        source: &str,
        at: usize,
        memo: &mut Memo,
        is_chosen: impl Fn(u32) -> bool,
    ) -> Attempt {
        let mut best = self.run(SPELLED, source, at, memo);
        for &rank in self.starters(source.as_bytes()[at]).iter().filter(|&&it| is_chosen(it)) {
            let Attempt { found, reach } = self.attempt(rank, source, at, memo);
            best.found = found.map(|found| found.or(best.found)).or(best.found);
            best.reach = best.reach.max(reach);
        }
        best
    }

    /// Runs a pattern that is not spelled.
    #[inline]
    pub(super) fn attempt(&self, rank: u32, source: &str, at: usize, memo: &mut Memo) -> Attempt {
        let [_, flags, start] = self.patterns[rank as usize];
        let (end, reach) = if flags & pattern::IDENTIFIER != 0 {
            (name_length(&source[at..]).map(|length| at + length), at)
        } else if flags & pattern::NESTED != 0 {
            let pair = self.pairs[start as usize];
            if source[at..].starts_with(pair[0]) {
                // No state has so high a number.
                (nested::end(pair, (source, at), !start, memo), source.len())
            } else {
                (None, at)
            }
        } else {
            return self.run(start, source, at, memo);
        };
        Attempt { found: end.map(|end| Match { rank, end }), reach: end.unwrap_or(reach) }
    }
}
