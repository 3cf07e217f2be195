//! From longest matches to tokens: skipping, `=>` functions, and names beyond ASCII.

/// One token, by its terminal and its bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// Its place in [`Table::terminals`](super::Table::terminals), or one of the constants.
    pub terminal: u16,
    /// Its first byte.
    pub start: usize,
    /// The byte after its last.
    pub end: usize,
}

impl Token {
    /// The end of the input.
    pub const END: u16 = 0;
    /// Text that no pattern matches.
    pub const INVALID: u16 = u16::MAX;
    /// A token of the user's lexer that the grammar does not declare.
    pub const UNDECLARED: u16 = u16::MAX - 1;
    /// Skipped patterns are numbered from here up.
    pub const FIRST_SKIP: u16 = 1 << 15;
}

/// A function after `=>`: from the match and the text after it to how many more bytes belong.
pub type Hook = fn(&str, &str) -> Option<usize>;

/// The patterns of one grammar.
pub trait Patterns {
    /// The terminal or skip number of the longest match at the start of `text`, which is not empty,
    /// and its length. With no match, [`Token::INVALID`] and how far the attempt got.
    fn longest(&self, text: &str) -> (u16, usize);

    /// The function of a terminal or skip number.
    fn hook(&self, _pattern: u16) -> Option<Hook> {
        None
    }

    /// The built-in `id`, if the grammar uses it.
    fn identifier(&self) -> Option<u16> {
        None
    }

    /// The token at or after `at`. A lexer with a fast path overrides this.
    fn token(&self, source: &str, at: usize) -> Token {
        lex(self, source, at)
    }
}

/// The first token at or after `at`, by the patterns alone.
#[inline]
pub fn lex<P: Patterns + ?Sized>(patterns: &P, source: &str, mut at: usize) -> Token {
    loop {
        let text = &source[at..];
        if text.is_empty() {
            return Token { terminal: Token::END, start: at, end: at };
        }
        let (mut terminal, mut length) = patterns.longest(text);
        if let Some(identifier) = patterns.identifier()
            && may_be_a_longer_name(text, terminal, length)
            && let Some(name) =
                name_length(text).filter(|&name| name > length || terminal == Token::INVALID)
        {
            (terminal, length) = (identifier, name);
        }
        if let Some(hook) = patterns.hook(terminal) {
            let (opener, rest) = text.split_at(length);
            match hook(opener, rest).filter(|&more| rest.is_char_boundary(more)) {
                Some(more) => length += more,
                None => terminal = Token::INVALID,
            }
        }
        if !(Token::FIRST_SKIP..Token::UNDECLARED).contains(&terminal) {
            return Token { terminal, start: at, end: at + length };
        }
        at += length;
    }
}

/// The automaton knows only the ASCII part of `id`, and has already weighed that against the rest.
#[inline]
fn may_be_a_longer_name(text: &str, terminal: u16, length: usize) -> bool {
    terminal == Token::INVALID
        || text
            .as_bytes()
            .get(length)
            .is_some_and(|&next| !next.is_ascii() || next == b'_' || next.is_ascii_alphanumeric())
}

fn name_length(text: &str) -> Option<usize> {
    let rest = text.strip_prefix(|first| first == '_' || unicode_ident::is_xid_start(first))?;
    Some(text.len() - rest.trim_start_matches(unicode_ident::is_xid_continue).len())
}
