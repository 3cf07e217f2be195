//! The error of every generated parser.

pub(crate) mod cause;
#[cfg(feature = "miette")]
mod diagnostic;
mod mismatch;
pub(crate) mod position;
#[cfg(feature = "render")]
mod render;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::error::Error;
use core::fmt::{self, Debug, Display};
use core::ops::Range;

use crate::engine::{Table, Token};
use cause::Cause;
use mismatch::Mismatch;
use position::Locator;

/// What a failed action gives, unless the grammar has `#![error(...)]`.
pub type BoxError = Box<dyn Error + Send + Sync>;

/// Text that was found is quoted in a message up to this many characters.
const QUOTED: usize = 40;

/// Why an input was not parsed. `E` is what a failed action gives.
///
/// It displays as `1:5: expected "(" or id, found "*"`.
#[derive(Clone)]
pub struct ParseError<E = BoxError>(Box<Inner<E>>);

#[derive(Clone)]
struct Inner<E> {
    kind: ErrorKind,
    span: Range<usize>,
    line_column: (usize, usize),
    expected: Vec<&'static str>,
    message: String,
    repair: Option<String>,
    cause: Option<Cause<E>>,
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
        self.0.span.clone()
    }

    /// Exactly what could stand there: `"+"` in its quotes, `id` bare, `end of input`. It is empty
    /// unless the error is an unexpected token, an unexpected end or invalid text.
    pub fn expected(&self) -> &[&'static str] {
        &self.0.expected
    }

    /// Where the span starts, from 1 and in characters. LF and CRLF end a line.
    pub fn line_column(&self) -> (usize, usize) {
        self.0.line_column
    }

    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The message without its position or repair: `expected "(" or id, found "*"`.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// For an error from `recover_X`, what was done to go on: ``insert `)` ``.
    pub fn repair(&self) -> Option<&str> {
        self.0.repair.as_deref()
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
        let line_column = locator.line_column(span.start);
        Self(Box::new(Inner {
            kind,
            span,
            line_column,
            expected: Vec::new(),
            message,
            repair: None,
            cause: None,
        }))
    }

    /// The error for a token that cannot stand where the terminals in `expected` can. `detail` is
    /// what the user's own lexer said of invalid text.
    pub(crate) fn unexpected(
        table: &Table,
        token: Token,
        expected: &[u16],
        detail: Option<&str>,
        locator: &mut Locator,
    ) -> Self {
        let text = locator.source().get(token.start..token.end).unwrap_or("");
        let Mismatch { kind, expected, message } =
            Mismatch::new(table, token, text, expected, detail);
        let mut error = Self::new(kind, token.start..token.end, message, locator);
        error.0.expected = expected;
        error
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

    pub(crate) fn with_repair(mut self, repair: String) -> Self {
        self.0.repair = Some(repair);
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

impl<E> Display for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.0.line_column;
        write!(f, "{line}:{column}: {}", self.0.message)?;
        self.0.repair.iter().try_for_each(|repair| write!(f, " ({repair})"))
    }
}

impl<E> Debug for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ParseError({:?} at {:?}, {self})", self.0.kind, self.0.span)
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
        let (ours, theirs) = (&self.0, &other.0);
        (ours.kind, &ours.span, ours.line_column, &ours.message)
            == (theirs.kind, &theirs.span, theirs.line_column, &theirs.message)
    }
}

impl<E> Eq for ParseError<E> {}
