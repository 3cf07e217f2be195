//! A grammar, ready to run on the runtime's table-driven parser.

use std::ops::Range;

use foretell::engine::{self, Lexed, Table, Token, Tokens};
use foretell::{ParseError, Tree};
use foretell_core::ids::{Id, NonterminalId, RuleId};
use foretell_core::lexicon::Lexicon;

use crate::document::Document;
use crate::lexer::Lexer;
use crate::output::{Failure, Outcome};
use crate::table::{self, Numbered};

pub(crate) struct Parser<'a> {
    pub document: &'a Document,
    pub lexicon: &'a Lexicon,
    pub lexer: Lexer,
    pub table: &'static Table,
    pub start: NonterminalId,
}

/// A token that only the user's function can finish.
pub(crate) struct NeedsRust {
    /// The bytes that its pattern matches.
    pub span: Range<usize>,
    pub message: String,
}

impl<'a> Parser<'a> {
    pub fn new(document: &'a Document) -> Outcome<Self> {
        let analysis = &document.analysis;
        if let Some(tokens) = &analysis.written.options.tokens {
            return Err(Failure::Bad(format!(
                "this grammar needs Rust code: with `#![tokens({})]` at {} its tokens come from \
                 your own lexer, which the command cannot run",
                document.text(tokens.at),
                document.place(tokens.at)
            )));
        }
        let start = document.rewritten()?.entries[document.start.unwrap_or(RuleId::new(0))];
        let (Some(table), Some(lexicon), Some(start)) =
            (table::load(analysis), &analysis.lexicon, start)
        else {
            return Err(Failure::Bad(format!("{} gives no parser", document.name)));
        };
        let lexer = Lexer::new(lexicon)
            .map_err(|error| Failure::Bad(format!("cannot build the lexer: {error}")))?;
        Ok(Self { document, lexicon, lexer, table, start })
    }

    /// The start symbol, as the runtime numbers it.
    pub fn entry(&self) -> u32 {
        self.start.index() as u32
    }

    pub fn tokens<'src>(&self, source: &'src str) -> Lexed<'src, &Lexer> {
        Lexed::new(&self.lexer, source)
    }

    pub fn parse<'src>(&self, source: &'src str) -> Result<Tree<'src, Numbered>, ParseError> {
        engine::parse(self.table, self.entry(), source, self.tokens(source))
    }

    /// A tree, however bad the input, and every error.
    pub fn recover<'src>(&self, source: &'src str) -> (Tree<'src, Numbered>, Vec<ParseError>) {
        engine::recover(self.table, self.entry(), source, self.tokens(source))
    }

    /// The first token of an input that needs a `=>` function. The parser sees invalid text there.
    pub fn needs_rust(&self, source: &str) -> Option<NeedsRust> {
        self.lexicon.patterns.iter().find(|pattern| pattern.hook.is_some())?;
        self.lexer.take_wanted_hook();
        let mut tokens = self.tokens(source);
        loop {
            let token = tokens.next();
            if let Some(pattern) = self.lexer.take_wanted_hook() {
                let message = self.hook_message(pattern);
                return Some(NeedsRust { span: token.start..token.end, message });
            }
            if token.terminal == Token::END {
                return None;
            }
        }
    }

    /// Says that a pattern has a function.
    pub fn hook_message(&self, pattern: usize) -> String {
        let (document, pattern) = (self.document, &self.lexicon.patterns[pattern]);
        let what = match pattern.terminal {
            Some(id) => format!("the token `{}`", document.plain.terminals[id].name()),
            None => "this skipped text".to_owned(),
        };
        let function = pattern
            .hook
            .as_ref()
            .map(|hook| format!("`{}` at {}", document.text(hook.at), document.place(hook.at)));
        format!(
            "{what} needs Rust code: its end is found by {}, which the command cannot run",
            function.unwrap_or_default()
        )
    }
}
