//! The lexer of a grammar that is read at run time. It finds longest matches, as logos does for a
//! generated parser; the runtime does the rest for both.

use std::cell::{Cell, RefCell};
use std::error::Error;

use foretell::engine::{Hook, Patterns, Token};
use foretell_core::ids::Id;
use foretell_core::lexicon::Lexicon;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};

/// The patterns of a lexicon. A match that needs a `=>` function is invalid text.
pub struct Lexer {
    automaton: DFA,
    cache: RefCell<Cache>,
    /// The terminal or skip number of each pattern.
    numbers: Vec<u16>,
    /// The number and the index of each pattern that has a function.
    hooked: Vec<(u16, usize)>,
    wanted_hook: Cell<Option<usize>>,
    identifier: Option<u16>,
}

impl Lexer {
    /// Compiles the patterns.
    ///
    /// # Errors
    /// If they are too many or too large for the automaton.
    pub fn new(lexicon: &Lexicon) -> Result<Self, Box<dyn Error>> {
        let sources: Vec<&str> = lexicon.patterns.iter().map(|it| it.source.as_str()).collect();
        let config = DFA::config()
            .match_kind(MatchKind::All)
            .cache_capacity(64 << 20)
            .skip_cache_capacity_check(true);
        let automaton = DFA::builder().configure(config).build_many(&sources)?;
        let (mut numbers, mut hooked) = (Vec::new(), Vec::new());
        for (index, pattern) in lexicon.patterns.iter().enumerate() {
            let skip = usize::from(Token::FIRST_SKIP) + index;
            let number = u16::try_from(pattern.terminal.map_or(skip, Id::index))?;
            numbers.push(number);
            hooked.extend(pattern.hook.as_ref().map(|_| (number, index)));
        }
        Ok(Self {
            cache: RefCell::new(automaton.create_cache()),
            automaton,
            numbers,
            hooked,
            wanted_hook: Cell::new(None),
            identifier: lexicon.identifier.map(|id| id.index() as u16),
        })
    }

    /// The latest pattern whose function was needed, if any was since the last call.
    pub(crate) fn take_wanted_hook(&self) -> Option<usize> {
        self.wanted_hook.take()
    }

    /// The earliest pattern with the longest match and its length, and how many bytes could be
    /// read before no pattern was left.
    fn search(&self, text: &[u8]) -> (Option<(usize, usize)>, usize) {
        // The automaton has no bytes to quit on and may clear its cache as often as it likes.
        const NEVER_FAILS: &str = "the lazy automaton never gives up";
        let (automaton, cache) = (&self.automaton, &mut *self.cache.borrow_mut());
        let anchored = start::Config::new().anchored(Anchored::Yes);
        let mut state = automaton.start_state(cache, &anchored).expect(NEVER_FAILS);
        let mut best = None;
        for at in 0..=text.len() {
            state = match text.get(at) {
                Some(&byte) => automaton.next_state(cache, state, byte).expect(NEVER_FAILS),
                None => automaton.next_eoi_state(cache, state).expect(NEVER_FAILS),
            };
            // A state tells of the matches that ended one byte before it.
            if state.is_match() {
                let patterns = (0..automaton.match_len(cache, state))
                    .map(|index| automaton.match_pattern(cache, state, index).as_usize());
                best = patterns.min().map(|pattern| (pattern, at));
            } else if state.is_dead() {
                return (best, at);
            }
        }
        (best, text.len())
    }
}

impl Patterns for &Lexer {
    fn longest(&self, text: &str) -> (u16, usize) {
        match self.search(text.as_bytes()) {
            (Some((pattern, length)), _) => (self.numbers[pattern], length),
            (None, read) => {
                let end = (read.max(1)..text.len()).find(|&end| text.is_char_boundary(end));
                (Token::INVALID, end.unwrap_or(text.len()))
            }
        }
    }

    fn hook(&self, pattern: u16) -> Option<Hook> {
        let &(_, index) = self.hooked.iter().find(|(number, _)| *number == pattern)?;
        self.wanted_hook.set(Some(index));
        Some(|_, _| None)
    }

    fn identifier(&self) -> Option<u16> {
        self.identifier
    }
}
