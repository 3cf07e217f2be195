//! `#![contextual]`: the longest match among the terminals that can stand.
//!
//! Most tokens need no question. The ordinary lexer finds them, and its match is right if it can
//! stand, or if no other pattern could have matched in its place. Only otherwise, and at a byte where
//! the ordinary lexer might read far in vain, does a [`Search`] run each pattern that can stand.

use super::automata::{Automata, Match, SPELLED, byte, pattern};
use super::walk::Walk;
use super::{Memo, Patterns, Token, finish, is_skip, longest_match};

impl Automata {
    /// For [`Patterns::token_where`].
    #[inline]
    pub fn token<P: Patterns>(
        &self,
        patterns: &P,
        (source, mut at): (&str, usize),
        memo: &mut Memo,
        can_stand: &mut dyn FnMut(u16) -> bool,
    ) -> Token {
        let is_verbatim = self.verbatim.iter().any(|&terminal| can_stand(terminal as u16));
        let mut search = Search { automata: self, source, memo, can_stand, is_verbatim };
        while let Some(&first) = source.as_bytes().get(at) {
            if self.is(first, byte::BLANK) && !is_verbatim {
                at += 1;
                continue;
            }
            let found = search.ordinary(patterns, at).unwrap_or_else(|| search.run(at));
            let token = finish(patterns, source, at, found, search.memo);
            if !is_skip(token.terminal) {
                return token;
            }
            at = token.end;
        }
        Token { terminal: Token::END, start: at, end: at }
    }

    /// For [`Patterns::longest_skip`].
    #[inline]
    pub fn skip(&self, source: &str, at: usize, memo: &mut Memo) -> (u16, usize) {
        Search { automata: self, source, memo, can_stand: &mut |_| false, is_verbatim: false }
            .run(at)
    }
}

/// The search for one token, through whatever is skipped before it.
struct Search<'a> {
    automata: &'a Automata,
    source: &'a str,
    memo: &'a mut Memo,
    can_stand: &'a mut dyn FnMut(u16) -> bool,
    /// Whether a verbatim token can stand.
    is_verbatim: bool,
}

impl Search<'_> {
    /// The ordinary lexer's match, if that is the right one.
    #[inline]
    fn ordinary<P: Patterns>(&mut self, patterns: &P, at: usize) -> Option<(u16, usize)> {
        let (automata, first) = (self.automata, self.source.as_bytes()[at]);
        if self.is_verbatim || automata.is(first, byte::MAY_STOP) {
            return None;
        }
        if let found @ Some(_) = patterns.quick_match(self.source.as_bytes(), at, self.can_stand) {
            return found;
        }
        let reads_far_in_vain =
            |&rank: &u32| automata.has(rank, pattern::WIDE) && !self.allows(rank);
        if automata.is(first, byte::WIDE) && automata.starters(first).iter().any(reads_far_in_vain)
        {
            return None;
        }
        let found = longest_match(patterns, self.source, at, self.memo);
        let is_contested =
            found.0 < Token::FIRST_SKIP && automata.has(automata.rank(found.0), pattern::CONTESTED);
        (!is_contested || (self.can_stand)(found.0)).then_some(found)
    }

    /// The terminal or skip number and the length of the match at `at`.
    #[inline]
    fn run(&mut self, at: usize) -> (u16, usize) {
        match self.best(at) {
            Some(Match { rank, end }) => (self.automata.number(rank), end - at),
            None => self.misfit(at),
        }
    }

    #[inline]
    fn best(&mut self, at: usize) -> Option<Match> {
        let (automata, first) = (self.automata, self.source.as_bytes()[at]);
        let mut best = self.best_but_blanks(at);
        let is_token = best.is_some_and(|it| !automata.has(it.rank, pattern::SKIP));
        if self.is_verbatim || is_token && automata.is(first, byte::STOPS) {
            return best;
        }
        for &rank in automata.starters(first) {
            if automata.has(rank, pattern::YIELDS) {
                best = self.blanks(rank, at).map(|found| found.or(best)).or(best);
            }
        }
        best
    }

    /// The best match that can stand, but for white space that a token may start in.
    #[inline]
    fn best_but_blanks(&mut self, at: usize) -> Option<Match> {
        let automata = self.automata;
        let (mut best, keyword_end) = self.spelled(at);
        for &rank in automata.starters(self.source.as_bytes()[at]) {
            if !automata.has(rank, pattern::YIELDS)
                && self.allows(rank)
                && let Some(found) = automata.attempt(rank, self.source, at, self.memo).found
                && !(found.end <= keyword_end && self.is_reserved(found, at))
            {
                best = Some(found.or(best));
            }
        }
        best
    }

    /// The best spelled match that can stand, and where the longest reserved word ends.
    #[inline]
    fn spelled(&mut self, mut at: usize) -> (Option<Match>, usize) {
        let (automata, source) = (self.automata, self.source);
        let (mut state, mut best, mut keyword_end) = (SPELLED, None, 0);
        while state != 0 && at < source.len() {
            (state, at) = automata.step(state, source, at);
            for accept in automata.accepts(state) {
                let rank = accept[0];
                if !automata.holds(accept, source, at) {
                    continue;
                }
                if automata.has(rank, pattern::RESERVED) {
                    keyword_end = at;
                } else if keyword_end == at && self.gives_way_to_keywords(rank) {
                    continue;
                }
                if self.allows(rank) {
                    best = Some(Match { rank, end: at });
                    break;
                }
            }
        }
        (best, keyword_end)
    }

    #[inline]
    fn allows(&mut self, rank: u32) -> bool {
        if self.automata.has(rank, pattern::SKIP) {
            let bars =
                |&[skip, terminal]: &[u32; 2]| skip == rank && (self.can_stand)(terminal as u16);
            return !self.is_verbatim && !self.automata.not_before.iter().any(bars);
        }
        (self.is_verbatim || !self.automata.has(rank, pattern::VERBATIM))
            && (self.can_stand)(self.automata.number(rank))
    }

    #[inline]
    fn gives_way_to_keywords(&self, rank: u32) -> bool {
        !self.automata.has(rank, pattern::SKIP | pattern::VERBATIM)
    }

    /// Whether the text of a match is a word that is reserved against its pattern.
    #[inline]
    fn is_reserved(&self, found: Match, at: usize) -> bool {
        let automata = self.automata;
        let mut walk = Walk::new(SPELLED, at);
        automata.advance(&mut walk, self.source, found.end);
        self.gives_way_to_keywords(found.rank)
            && walk.found.is_some_and(|word| {
                word.end == found.end && automata.has(word.rank, pattern::RESERVED)
            })
    }

    /// The white space from `at`, up to the first token that can stand in it.
    #[inline]
    fn blanks(&mut self, rank: u32, at: usize) -> Option<Match> {
        let (automata, source) = (self.automata, self.source);
        let mut walk = Walk::new(automata.patterns[rank as usize][2], at);
        // `#![whitespace]` may match comments too, and nothing stops in the middle of one.
        let mut is_in_comment = false;
        while walk.state != 0 && walk.at < source.len() {
            let from = walk.at;
            if from > at
                && !is_in_comment
                && automata.is(source.as_bytes()[from], byte::STOPS)
                && self
                    .best_but_blanks(from)
                    .is_some_and(|it| !automata.has(it.rank, pattern::SKIP))
            {
                return Some(Match { rank, end: from });
            }
            automata.advance(&mut walk, source, from + 1);
            is_in_comment = (is_in_comment || !source[from..].starts_with(char::is_whitespace))
                && walk.found.is_none_or(|found| found.end < walk.at);
        }
        walk.found
    }

    /// What the ordinary lexer finds where nothing fits.
    #[cold]
    #[inline]
    fn misfit(&mut self, at: usize) -> (u16, usize) {
        let (automata, source) = (self.automata, self.source);
        // A verbatim token would match most things, and so make a poor name for any of them.
        let attempt =
            automata.best(source, at, self.memo, |rank| !automata.has(rank, pattern::VERBATIM));
        match attempt.found {
            Some(Match { rank, end })
                if !automata.has(rank, pattern::SKIP) && !self.allows(rank) =>
            {
                (automata.number(rank), end - at)
            }
            Some(Match { end, .. }) => (Token::INVALID, end - at),
            None => {
                let first = source[at..].chars().next().map_or(0, char::len_utf8);
                (Token::INVALID, first.max(attempt.reach - at))
            }
        }
    }
}
