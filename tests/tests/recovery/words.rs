//! Grammars that are read at run time, over inputs whose tokens have spaces between them.

use foretell::engine::{self, Table, Token, Tokens};
use foretell::{ParseError, Tree};
use foretell_cli::table::{Numbered, load};
use foretell_core::ids::{Id, RuleId};
use foretell_core::{Analysis, read};

use crate::invariants::Recovered;

pub struct Parser {
    table: &'static Table,
    entry: u32,
}

impl Parser {
    /// A parser for the first rule, unless the grammar is refused.
    pub fn new(grammar: &str) -> Option<Self> {
        let analysis = Analysis::new(read::text("test.grammar", grammar, ".".as_ref()));
        let entry = analysis.ll.as_ref()?.entries[RuleId::new(0)]?.index() as u32;
        Some(Self { table: load(&analysis)?, entry })
    }

    pub fn parse<'src>(&self, source: &'src str) -> Result<Tree<'src, Numbered>, ParseError> {
        engine::parse(self.table, self.entry, source, self.words(source))
    }

    pub fn recover<'src>(&self, source: &'src str) -> Recovered<'src, Numbered> {
        engine::recover(self.table, self.entry, source, self.words(source))
    }

    pub fn work(&self, source: &str) -> u64 {
        engine::recovery_work(self.table, self.entry, source, self.words(source))
    }

    fn words<'src>(&self, source: &'src str) -> Words<'src> {
        Words { table: self.table, source, at: 0 }
    }
}

struct Words<'src> {
    table: &'static Table,
    source: &'src str,
    at: usize,
}

impl Tokens for Words<'_> {
    type Payload = ();

    fn next(&mut self) -> Token {
        let rest = self.source[self.at..].trim_start();
        let (start, word) = (self.source.len() - rest.len(), rest.split(' ').next().unwrap());
        let known = self.table.terminals.iter().position(|name| name.trim_matches('"') == word);
        let terminal = known.map_or(Token::INVALID, |index| index as u16);
        self.at = start + word.len();
        Token { terminal: if word.is_empty() { Token::END } else { terminal }, start, end: self.at }
    }
}
