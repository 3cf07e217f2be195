//! How results and failures leave the process.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;

use serde_json::Value;
use unicode_width::UnicodeWidthStr;

/// Why a command did not succeed.
pub(crate) enum Failure {
    /// The grammar or the input is bad, and the output already says how.
    Shown,
    /// The grammar or the input is bad.
    Bad(String),
    /// The arguments are wrong, or name a file that cannot be opened.
    Usage(String),
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn report(self) -> ExitCode {
        if let Self::Bad(message) | Self::Usage(message) = &self {
            let error = Colour::of(&io::stderr()).red("error");
            remark(&format!("{error}: {}", visible(message)));
        }
        ExitCode::from(if matches!(self, Self::Usage(_)) { 2 } else { 1 })
    }
}

/// Writes to standard output. A reader that has gone away only ends the writing.
pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Usage(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

pub(crate) fn print_json(value: &Value) -> Outcome {
    print(|out| writeln!(out, "{}", json(value)))
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn remark(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Whether a stream gets colour.
#[derive(Clone, Copy)]
pub(crate) struct Colour(pub bool);

impl Colour {
    pub fn of(stream: &impl IsTerminal) -> Self {
        let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|value| value == "dumb");
        Self(stream.is_terminal() && !is_refused)
    }

    pub fn red(self, text: &str) -> String {
        if self.0 { format!("\x1b[1;91m{text}\x1b[0m") } else { text.to_owned() }
    }
}

/// Whether a character could steer a terminal, or reorder or break the line that it is in.
pub(crate) fn steers(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with every character that [`steers`] escaped.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    visible_except(text, &[])
}

pub(crate) fn visible_except<'a>(text: &'a str, kept: &[char]) -> Cow<'a, str> {
    if !text.contains(steers) {
        return Cow::Borrowed(text);
    }
    let mut result = String::new();
    for letter in text.chars() {
        if steers(letter) && !kept.contains(&letter) {
            result.extend(letter.escape_default());
        } else {
            result.push(letter);
        }
    }
    Cow::Owned(result)
}

/// JSON on one line. The format itself demands escapes only below U+0020.
pub(crate) fn json(value: &Value) -> String {
    let text = value.to_string();
    if !text.contains(steers) {
        return text;
    }
    let mut result = String::new();
    for letter in text.chars() {
        if steers(letter) {
            let _ = write!(result, "\\u{:04x}", letter as u32);
        } else {
            result.push(letter);
        }
    }
    result
}

/// The columns that a text fills on a terminal.
pub(crate) fn width(text: &str) -> usize {
    text.width()
}

/// The spaces that bring a text to this many columns.
pub(crate) fn padding(text: &str, columns: usize) -> String {
    " ".repeat(columns.saturating_sub(width(text)))
}

/// `1 error`, `2 errors`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The items with commas, and past a few of them only their number.
pub(crate) fn some_of(items: &[impl AsRef<str>]) -> String {
    const LISTED: usize = 12;
    let listed = items.iter().take(LISTED).map(AsRef::as_ref).collect::<Vec<_>>().join(", ");
    match items.len().saturating_sub(LISTED) {
        0 => listed,
        more => format!("{listed} and {more} more"),
    }
}
