//! A position in a list of lexemes, and the small readings that every part of the notation shares.

use proc_macro2::{Group, Span, TokenStream, TokenTree};

use super::lexeme::{Kind, Lexeme};
use crate::base::{CollectVec, Location, Sources};
use crate::diagnostic::{Diagnostic, Problem};
use crate::model::written::{Code, TerminalName, Word};

pub(super) type Read<T> = Result<T, Diagnostic>;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub rest: &'a [Lexeme],
    /// The lexeme before `rest`, where an error at the end is shown.
    pub last: Location,
    pub sources: &'a Sources,
}

impl<'a> Cursor<'a> {
    pub fn peek(&self) -> Option<&'a Lexeme> {
        self.rest.first()
    }

    pub fn kind(&self) -> Option<&'a Kind> {
        self.peek().map(|lexeme| &lexeme.kind)
    }

    pub fn here(&self) -> Location {
        self.peek().map_or(self.last, |lexeme| lexeme.at)
    }

    pub fn skip(&mut self, count: usize) {
        let (skipped, rest) = self.rest.split_at(count.min(self.rest.len()));
        self.last = skipped.last().map_or(self.last, |lexeme| lexeme.at);
        self.rest = rest;
    }

    /// This cursor, `count` lexemes on.
    pub fn ahead(mut self, count: usize) -> Self {
        self.skip(count);
        self
    }

    /// Whether these marks come next, touching each other.
    pub fn sees(&self, marks: &str) -> bool {
        marks.char_indices().all(|(index, mark)| {
            self.rest.get(index).is_some_and(|lexeme| {
                lexeme.is(mark)
                    && (index + 1 == marks.len()
                        || matches!(lexeme.kind, Kind::Mark { joint: true, .. }))
            })
        })
    }

    pub fn eat(&mut self, marks: &str) -> bool {
        let seen = self.sees(marks);
        if seen {
            self.skip(marks.len());
        }
        seen
    }

    pub fn expect(&mut self, marks: &str, expected: &'static str) -> Read<()> {
        if self.eat(marks) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    pub fn unexpected(&self, expected: &'static str) -> Diagnostic {
        Problem::Expected { expected, found: self.peek().map(Lexeme::describe) }.at(self.here())
    }

    pub fn finish(&self, expected: &'static str) -> Read<()> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    pub fn name(&mut self, expected: &'static str) -> Read<Word> {
        match self.kind() {
            Some(Kind::Name(text)) => Ok(self.word(text)),
            _ => Err(self.unexpected(expected)),
        }
    }

    pub fn quoted(&mut self, expected: &'static str) -> Read<Word> {
        match self.kind() {
            Some(Kind::Quoted(text)) => Ok(self.word(text)),
            _ => Err(self.unexpected(expected)),
        }
    }

    pub fn terminal(&mut self) -> Read<TerminalName> {
        let quoted = matches!(self.kind(), Some(Kind::Quoted(_)));
        let expected = "a terminal in quotes, or a token's name";
        Ok(TerminalName {
            word: if quoted { self.quoted(expected) } else { self.name(expected) }?,
            quoted,
        })
    }

    fn word(&mut self, text: &str) -> Word {
        self.skip(1);
        Word { text: text.to_owned(), at: self.last }
    }

    /// Steps over one lexeme, or over a bracket and all that it holds.
    pub fn skip_tree(&mut self) {
        let mut depth = 0;
        while let Some(kind) = self.kind() {
            depth += i32::from(matches!(kind, Kind::Open(_)))
                - i32::from(matches!(kind, Kind::Close(_)));
            self.skip(1);
            if depth <= 0 {
                return;
            }
        }
    }

    /// Steps over a bracket, and returns a cursor over what it holds.
    pub fn bracket(&mut self, open: &str, expected: &'static str) -> Read<Self> {
        if !self.sees(open) {
            return Err(self.unexpected(expected));
        }
        let mut inside = self.ahead(1);
        self.skip_tree();
        inside.rest = &inside.rest[..(inside.rest.len() - self.rest.len()).saturating_sub(1)];
        Ok(inside)
    }

    /// Reads a list in parentheses. A comma may end it.
    pub fn list(&mut self, item: &mut dyn FnMut(&mut Self) -> Read<()>) -> Read<()> {
        let mut inside = self.bracket("(", "`(`")?;
        loop {
            item(&mut inside)?;
            if !inside.eat(",") || inside.rest.is_empty() {
                return inside.finish("`,` or `)`");
            }
        }
    }

    /// Takes Rust code, up to the first of `stops` outside brackets.
    pub fn code(&mut self, stops: &[&str], expected: &'static str) -> Read<Code> {
        let start = *self;
        while !self.rest.is_empty() && !stops.iter().any(|stop| self.sees(stop)) {
            self.skip_tree();
        }
        self.code_since(start, expected)
    }

    /// Takes a Rust type, up to a comma, an arrow or the end.
    pub fn ty(&mut self) -> Read<Code> {
        let start = *self;
        let mut angles = 0;
        while let Some(lexeme) = self.peek() {
            if self.sees(";")
                || angles <= 0 && (self.sees(",") || self.sees("=") || self.sees("->"))
            {
                break;
            }
            angles += i32::from(lexeme.is('<')) - i32::from(lexeme.is('>'));
            // syn and rustc recurse on every level of a type.
            if start.rest.len() - self.rest.len() > crate::base::limits::CODE_NESTING {
                return Err(
                    start.unexpected("a shorter Rust type; a type alias can name a long one")
                );
            }
            if !self.eat("->") {
                self.skip_tree();
            }
            // This arrow belongs to a function type, and not to the rule.
            if matches!(lexeme.name(), Some("fn" | "Fn" | "FnMut" | "FnOnce")) && self.sees("(") {
                self.skip_tree();
                self.eat("->");
            }
        }
        let code = self.code_since(start, "a Rust type")?;
        match syn::parse2::<syn::Type>(code.tokens.clone()) {
            Ok(_) => Ok(code),
            Err(_) => Err(Problem::BadRust("type").at(code.at)),
        }
    }

    pub fn code_since(&self, start: Self, expected: &'static str) -> Read<Code> {
        let length = start.rest.len() - self.rest.len();
        if length == 0 {
            return Err(self.unexpected(expected));
        }
        let at = start.here().to(self.last);
        if let Some((file, bytes)) = self.sources.in_file(at) {
            let tokens = file.text[bytes]
                .replace("\r\n", "\n")
                .parse()
                .map_err(|_| Problem::BadRust("code").at(at))?;
            return Ok(Code { tokens: respan(tokens, self.sources.spans(at).0), at });
        }
        let mut trees = Self { rest: &start.rest[..length], ..start };
        let mut tokens = Vec::new();
        while let Some(lexeme) = trees.peek() {
            if let Some(tree) = &lexeme.tree {
                tokens.push(tree.clone());
            }
            trees.skip_tree();
        }
        Ok(Code { tokens: TokenStream::from_iter(tokens), at })
    }
}

/// Rust can point into no other file, so errors in included code are shown at the `include`.
fn respan(tokens: TokenStream, span: Span) -> TokenStream {
    let respan_tree = |mut tree| {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), respan(group.stream(), span)).into();
        }
        tree.set_span(span);
        tree
    };
    TokenStream::from_iter(tokens.into_iter().map(respan_tree).collect_vec())
}

/// The touching marks at the cursor. A `;` touches nothing.
pub(super) fn marks(cursor: Cursor) -> String {
    let mut marks = String::new();
    for lexeme in cursor.rest {
        let Kind::Mark { mark, joint } = lexeme.kind else { break };
        if mark == ';' && !marks.is_empty() {
            break;
        }
        marks.push(mark);
        if !joint || mark == ';' {
            break;
        }
    }
    marks
}
