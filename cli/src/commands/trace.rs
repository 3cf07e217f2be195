//! `foretell trace`.

use std::collections::{HashMap, VecDeque};
use std::io::{self, Write};

use foretell::engine::trace::{Move, Pending, Trace};
use foretell::engine::{Course, Token, Tokens};
use foretell::{ErrorKind, ParseError};
use foretell_core::ids::{Id, NonterminalId, TerminalId};
use foretell_core::ll::tables::Tables;
use foretell_core::sets::{Sets, Symbol};

use super::parse::Errors;
use crate::arguments;
use crate::listing::Listing;
use crate::output::{Outcome, padding, print, visible, width};
use crate::parser::Parser;

/// The stack and the input are cut to this many columns, so a row does not grow with the input.
const COLUMNS: usize = 40;
/// A token is cut to this many characters.
const TOKEN: usize = 16;
/// The columns are as wide as these first rows need.
const MEASURED: usize = 1000;

pub(super) fn run(arguments: &arguments::Trace) -> Outcome {
    let (document, input) = super::grammar_and_input(&arguments.source, &arguments.input, false)?;
    let parser = Parser::new(&document)?;
    let listing = Listing::rewritten(&document)?.starting_at(document.start);
    let mut rest = parser.tokens(&input.text);
    let (course, error) = Course::run(parser.table, parser.entry(), &input.text, &mut rest);
    let starts = Tables::new(document.rewritten()?, &document.plain).productions;
    let places = starts.iter().flat_map(|starts| starts.iter().copied().zip(0..)).collect();
    let tokens =
        Box::new(course.tokens.into_iter().chain(std::iter::repeat_with(move || rest.next())));
    let rows = Rows {
        sets: listing.sets(),
        listing,
        places,
        source: &input.text,
        trace: Trace::new(parser.table, parser.entry(), course.winners),
        tokens,
        ahead: VecDeque::new(),
        remaining: None,
        error: error.as_ref(),
        is_over: false,
    };
    print(|out| write_rows(out, rows))?;
    error.map_or(Ok(()), |error| Errors::first(&parser, &input, error).show())
}

fn write_rows(out: &mut dyn Write, mut rows: Rows) -> io::Result<()> {
    let mut first = vec![["stack", "input", "step"].map(String::from)];
    first.extend(rows.by_ref().take(MEASURED));
    let columns = [0, 1].map(|column| match first.len() {
        ..=MEASURED => first.iter().map(|row| width(&row[column])).max().unwrap_or(0),
        _ => COLUMNS,
    });
    for [stack, input, step] in first.into_iter().chain(rows) {
        let gaps = [padding(&stack, columns[0]), padding(&input, columns[1])];
        writeln!(out, "{}{stack}  {}{input}  {step}", gaps[0], gaps[1])?;
    }
    Ok(())
}

/// The stack, the remaining input and the move, for each move.
struct Rows<'a> {
    listing: Listing<'a>,
    sets: Sets,
    /// For the position where a production starts, its place among those of its nonterminal.
    places: HashMap<u32, usize>,
    source: &'a str,
    trace: Trace,
    /// The tokens as the parse read them, and then without end as the lexer alone does.
    tokens: Box<dyn Iterator<Item = Token> + 'a>,
    ahead: VecDeque<Token>,
    /// How `ahead` is shown, until a token is taken.
    remaining: Option<String>,
    error: Option<&'a ParseError>,
    is_over: bool,
}

impl Iterator for Rows<'_> {
    type Item = [String; 3];

    fn next(&mut self) -> Option<Self::Item> {
        if self.is_over {
            return None;
        }
        while self.ahead.len() <= COLUMNS / 2 {
            self.ahead.push_back(self.tokens.next()?);
        }
        let stack = cut(self.trace.pending().map(|it| self.listing.symbol(symbol(it))));
        let tokens = self.ahead.iter().take_while(|token| token.terminal != Token::END);
        let texts = tokens.map(|token| short(&self.source[token.start..token.end]));
        let input = self.remaining.get_or_insert_with(|| cut(texts)).clone();
        let step = self.step();
        self.is_over = step.is_none();
        let last = if self.error.is_some() { "error" } else { "accept" };
        Some([stack, input, step.unwrap_or_else(|| last.to_owned())])
    }
}

impl Rows<'_> {
    fn step(&mut self) -> Option<String> {
        let token = *self.ahead.front()?;
        let terminal = TerminalId::new(token.terminal.into());
        let error = self.error.filter(|error| error.span().start == token.start);
        if error.is_some_and(|error| error.kind() == ErrorKind::TooDeep) {
            return None;
        }
        match self.trace.step(token.terminal)? {
            Move::Match => {
                self.ahead.pop_front();
                self.remaining = None;
                Some(format!("match {}", self.listing.terminal(terminal)))
            }
            Move::Predict { nonterminal, production, has_raced } => {
                let head = NonterminalId::new(nonterminal as usize);
                let body = &self.listing.bodies[head][self.places[&production]];
                // The parser fills empty cells with a default. The trace stops at them, as `table` shows them.
                let is_empty = error.is_some() && !self.sets.select(head, body).contains(terminal);
                let remark = if has_raced { "  (looks ahead)" } else { "" };
                (!is_empty).then(|| self.listing.production(head, body) + remark)
            }
        }
    }
}

fn symbol(pending: Pending) -> Symbol {
    match pending {
        Pending::Terminal(id) => Symbol::Terminal(TerminalId::new(id.into())),
        Pending::Nonterminal(id) => Symbol::Nonterminal(NonterminalId::new(id as usize)),
    }
}

/// As many of the words as fit, and `$`.
fn cut(words: impl Iterator<Item = String>) -> String {
    let (mut line, mut columns) = (String::new(), 0);
    for word in words {
        columns += width(&word) + 1;
        if columns + 3 > COLUMNS && !line.is_empty() {
            return line + "… $";
        }
        line += &word;
        line.push(' ');
    }
    line + "$"
}

fn short(text: &str) -> String {
    match text.char_indices().nth(TOKEN) {
        Some((end, _)) => format!("{}…", visible(&text[..end])),
        None if text.trim().is_empty() => format!("{text:?}"),
        None => visible(text).into_owned(),
    }
}
