//! The error of every generated parser.

pub(crate) mod cause;
#[cfg(feature = "miette")]
mod diagnostic;
#[cfg(feature = "miette")]
mod excerpt;
mod mismatch;
pub(crate) mod position;
#[cfg(feature = "render")]
mod render;
pub(crate) mod unclosed;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::error::Error;
use core::fmt::{self, Debug, Display};
use core::ops::Range;

use crate::engine::{Complaint, Outlook, Table, Token};
use cause::Cause;
use mismatch::Mismatch;
use position::Locator;

/// What a failed action gives, unless the grammar has `#![error(...)]`.
pub type BoxError = Box<dyn Error + Send + Sync>;

/// Text that was found is quoted in a message up to this many characters.
const QUOTED: usize = 40;

/// The label of an opener.
#[cfg(any(feature = "render", feature = "miette"))]
const OPENED: &str = "opened here";

/// Why an input was not parsed. `E` is what a failed action gives.
///
/// It displays as `1:5: expected "(" or id, found "*"`.
#[derive(Clone)]
pub struct ParseError<E = BoxError>(Box<Inner<E>>);

#[derive(Clone)]
struct Inner<E> {
    facts: Facts,
    cause: Option<Cause<E>>,
}

/// All of an error that is not generic.
#[derive(Clone)]
struct Facts {
    kind: ErrorKind,
    span: Range<usize>,
    line_column: (usize, usize),
    expected: Vec<&'static str>,
    message: String,
    repair: Option<String>,
    opened: Option<Opened>,
    #[cfg(feature = "miette")]
    picture: diagnostic::Picture,
}

#[derive(Clone)]
#[cfg_attr(not(feature = "render"), expect(dead_code))]
struct Opened {
    span: Range<usize>,
    line: usize,
    /// The name of the terminal that would close it.
    closer: &'static str,
}

impl Facts {
    fn new(span: Range<usize>, mismatch: Mismatch, locator: &mut Locator) -> Self {
        let Mismatch { kind, expected, message, opened } = mismatch;
        let opened = opened.map(|(span, closer)| {
            let line = locator.line_column(span.start).0;
            Opened { span, line, closer }
        });
        Self {
            kind,
            line_column: locator.line_column(span.start),
            #[cfg(feature = "miette")]
            picture: {
                let opener = opened.as_ref().map(|it| it.span.clone());
                diagnostic::Picture::new(kind, span.clone(), opener, locator)
            },
            span,
            expected,
            message,
            repair: None,
            opened,
        }
    }
}

/// The kinds of [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token cannot continue the input.
    UnexpectedToken,
    /// The input ends too soon.
    UnexpectedEnd,
    /// Some text is no token.
    InvalidText,
    /// The input nests past `#![max_depth]` or `#![max_stack]`.
    TooDeep,
    /// An action ended the parse with `?`.
    FailedAction,
    /// The input is 4 GiB or more, which no tree can hold.
    TooLong,
    /// Under `#[lookahead]`, the input has two trees. The span is where they differ.
    Ambiguous,
    /// Looking ahead would take more than its budget, because the grammar is highly ambiguous there.
    TooManyReadings,
}

impl<E> ParseError<E> {
    /// The bytes of the first token that cannot continue a sentence; `len..len` at the end of the
    /// input. For a failed action, those of its alternative.
    pub fn span(&self) -> Range<usize> {
        self.0.facts.span.clone()
    }

    /// Exactly what could stand there: `"+"` in its quotes, `id` bare, `end of input`. It is empty
    /// unless the error is an unexpected token, an unexpected end or invalid text.
    pub fn expected(&self) -> &[&'static str] {
        &self.0.facts.expected
    }

    /// Where the span starts, from 1 and in characters. LF and CRLF end a line.
    pub fn line_column(&self) -> (usize, usize) {
        self.0.facts.line_column
    }

    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.facts.kind
    }

    /// The message without its position or repair: `expected "(" or id, found "*"`.
    pub fn message(&self) -> &str {
        &self.0.facts.message
    }

    /// For an error from `recover_X`, what was done to go on: ``insert `)` ``.
    pub fn repair(&self) -> Option<&str> {
        self.0.facts.repair.as_deref()
    }

    /// The bytes of the innermost opener whose closer is expected: a `(`, or the `do` of `do … end`.
    /// For a string or comment that is never closed, those of its opener.
    pub fn opened_at(&self) -> Option<Range<usize>> {
        self.0.facts.opened.as_ref().map(|opened| opened.span.clone())
    }

    /// What the failed action gave.
    pub fn cause(&self) -> Option<&E> {
        self.0.cause.as_ref().map(|cause| &cause.value)
    }

    /// Takes what the failed action gave.
    pub fn into_cause(self) -> Option<E> {
        self.0.cause.map(|cause| cause.value)
    }

    pub(crate) fn new(
        kind: ErrorKind,
        span: Range<usize>,
        message: String,
        locator: &mut Locator,
    ) -> Self {
        let mismatch = Mismatch { kind, expected: Vec::new(), message, opened: None };
        Self(Box::new(Inner { facts: Facts::new(span, mismatch, locator), cause: None }))
    }

    /// The error for a token that cannot stand. `complaint` is what the lexer said of invalid text.
    pub(crate) fn unexpected(
        table: &Table,
        token: Token,
        outlook: &Outlook,
        complaint: Option<&Complaint>,
        locator: &mut Locator,
    ) -> Self {
        let mismatch = Mismatch::new(table, locator.source(), token, outlook, complaint);
        let facts = Facts::new(token.start..token.end, mismatch, locator);
        Self(Box::new(Inner { facts, cause: None }))
    }

    pub(crate) fn too_deep(table: &Table, token: Token, locator: &mut Locator) -> Self {
        let message =
            alloc::format!("nesting is too deep: the limit is {} levels", table.max_depth);
        Self::new(ErrorKind::TooDeep, token.start..token.end, message, locator)
    }

    #[inline]
    pub(crate) fn ambiguous(
        span: Range<usize>,
        [one, other]: [&str; 2],
        locator: &mut Locator,
    ) -> Self {
        let message = alloc::format!("this is ambiguous: it reads both as {one} and as {other}");
        Self::new(ErrorKind::Ambiguous, span, message, locator)
    }

    #[inline]
    pub(crate) fn too_many_readings(rule: &str, token: Token, locator: &mut Locator) -> Self {
        let message =
            alloc::format!("`{rule}` can be read in too many ways from here to choose among them");
        Self::new(ErrorKind::TooManyReadings, token.start..token.end, message, locator)
    }

    pub(crate) fn too_long() -> Self {
        Self::new(
            ErrorKind::TooLong,
            0..0,
            "the input is too long: a tree holds less than 4 GiB".into(),
            &mut Locator::new(""),
        )
    }

    pub(crate) fn failed_action(
        span: Range<usize>,
        cause: Cause<E>,
        locator: &mut Locator,
    ) -> Self {
        let mut error =
            Self::new(ErrorKind::FailedAction, span, (cause.describe)(&cause.value), locator);
        error.0.cause = Some(cause);
        error
    }

    /// The same error without its cause, and so for any type of cause.
    pub(crate) fn cast<Other>(self) -> ParseError<Other> {
        ParseError(Box::new(Inner { facts: self.0.facts, cause: None }))
    }

    pub(crate) fn with_repair(mut self, repair: String) -> Self {
        self.0.facts.repair = Some(repair);
        self
    }
}

/// The text in quotes, escaped, and cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(QUOTED) {
        Some((end, _)) => alloc::format!("{:?}…", &text[..end]),
        None => alloc::format!("{text:?}"),
    }
}

/// Whether a character could steer a terminal, change the direction of text, break its line, or leave
/// nothing for a caret to point at.
#[cfg(any(feature = "render", feature = "miette"))]
fn is_unprintable(letter: char) -> bool {
    letter.is_control()
        || matches!(
            letter,
            '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}'
        )
}

impl<E> Display for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.0.facts.line_column;
        write!(f, "{line}:{column}: {}", self.0.facts.message)?;
        self.0.facts.repair.iter().try_for_each(|repair| write!(f, " ({repair})"))
    }
}

impl<E> Debug for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ParseError({:?} at {:?}, {self})", self.0.facts.kind, self.0.facts.span)
    }
}

impl<E> Error for ParseError<E> {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.cause.as_ref().and_then(|cause| (cause.as_error)(&cause.value))
    }
}

/// Two errors are equal if they say the same about the same place. The repair is not compared.
impl<E> PartialEq for ParseError<E> {
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.0.facts, &other.0.facts);
        (ours.kind, &ours.span, ours.line_column, &ours.message)
            == (theirs.kind, &theirs.span, theirs.line_column, &theirs.message)
    }
}

impl<E> Eq for ParseError<E> {}
