//! The lexer of a grammar that is read at run time. It has no logos, so the runtime matches all its
//! patterns from tables, as it does those that a generated parser sets aside.

use std::cell::Cell;
use std::error::Error;

use foretell::engine::{Automata, Hook, Memo, Patterns, Token};
use foretell_core::ids::Id;
use foretell_core::lexicon::Lexicon;

/// The patterns of a lexicon. A match that needs a `=>` function is invalid text.
pub struct Lexer {
    automata: Automata,
    is_contextual: bool,
    /// The number and the index of each pattern that has a function.
    hooked: Vec<(u16, usize)>,
    wanted_hook: Cell<Option<usize>>,
    identifier: Option<u16>,
}

impl Lexer {
    /// Compiles the patterns. Like those of a generated lexer, their tables live for ever.
    ///
    /// # Errors
    /// If they are too many or too large.
    pub fn new(lexicon: &Lexicon) -> Result<Self, Box<dyn Error>> {
        let tables = lexicon.tables_for_all().ok_or("its patterns need too many states")?;
        let pairs = tables.pairs.into_iter().map(|pair| pair.map(|text| &*text.leak()));
        let automata = Automata {
            ascii: tables.ascii.leak(),
            wide: tables.wide.leak(),
            states: tables.states.leak(),
            moves: tables.moves.leak(),
            accepts: tables.accepts.leak(),
            bytes: tables.bytes.leak(),
            starters: tables.starters.leak(),
            patterns: tables.patterns.leak(),
            ranks: tables.ranks.leak(),
            pairs: pairs.collect::<Vec<_>>().leak(),
            verbatim: tables.verbatim.leak(),
            not_before: tables.not_before.leak(),
        };
        let hooked = (0..lexicon.patterns.len()).filter(|&it| lexicon.patterns[it].hook.is_some());
        Ok(Self {
            automata,
            is_contextual: lexicon.is_contextual,
            hooked: hooked.map(|index| (lexicon.number(index) as u16, index)).collect(),
            wanted_hook: Cell::new(None),
            identifier: lexicon.identifier.map(|id| id.index() as u16),
        })
    }

    /// The latest pattern whose function was needed, if any was since the last call.
    pub(crate) fn take_wanted_hook(&self) -> Option<usize> {
        self.wanted_hook.take()
    }
}

impl Patterns for &Lexer {
    fn longest(&self, text: &str) -> (u16, usize) {
        self.longest_at(text, 0, &mut Memo::new())
    }

    fn longest_at(&self, source: &str, at: usize, memo: &mut Memo) -> (u16, usize) {
        self.automata.longest(self, source, at, memo)
    }

    fn hook(&self, pattern: u16) -> Option<Hook> {
        let &(_, index) = self.hooked.iter().find(|(number, _)| *number == pattern)?;
        self.wanted_hook.set(Some(index));
        Some(|_, _| Err(None))
    }

    fn identifier(&self) -> Option<u16> {
        self.identifier
    }

    fn is_contextual(&self) -> bool {
        self.is_contextual
    }

    fn token_where(
        &self,
        source: &str,
        at: usize,
        memo: &mut Memo,
        can_stand: &mut dyn FnMut(u16) -> bool,
    ) -> Token {
        match self.is_contextual {
            true => self.automata.token(self, (source, at), memo, can_stand),
            false => self.token_with(source, at, memo),
        }
    }

    fn longest_skip(&self, source: &str, at: usize, memo: &mut Memo) -> (u16, usize) {
        self.automata.skip(source, at, memo)
    }
}
