//! Draws an error under its line.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::position::{mark_length, visible};
use super::{Facts, OPENED, Opened, ParseError, is_unprintable};

/// How many characters of a long line are shown before the span, of the span, and after it.
const BEFORE: usize = 60;
const INSIDE: usize = 60;
const AFTER: usize = 30;
/// Indentation of more blanks than the first is cut down to the second.
const DEEP: usize = 26;
const KEPT: usize = 19;

impl<E> ParseError<E> {
    /// The error with its source line and a caret, as rustc draws it. `path` names the source.
    ///
    /// ```text
    /// error: expected "(" or id, found "*"
    ///  --> sum.txt:1:5
    ///   |
    /// 1 | a + * b
    ///   |     ^
    /// ```
    ///
    /// A long line is cut down to the part around the error, and control characters are escaped. An
    /// [opener](Self::opened_at) is marked too, unless its closer or a repair is shown in the same line.
    pub fn render(&self, source: &str, path: impl Display) -> String {
        self.0.facts.render(source, &format!("{path}"))
    }
}

impl Facts {
    fn render(&self, source: &str, path: &str) -> String {
        let (line, (number, column)) = (Line::new(source, &self.span), self.line_column);
        let opened = self.opened.as_ref().filter(|opened| self.needs_mark(opened, &line));
        let (title, path) = (escaped(&self.message), escaped_path(path));
        let colon = if title.is_empty() { "" } else { ": " };
        let digits = number.to_string().len();
        let mut drawing =
            format!("error{colon}{title}\n{:digits$}--> {path}:{number}:{column}", "");
        let mut row = |number: &str, text: &str| {
            let gap = if text.is_empty() { "" } else { " " };
            drawing += &format!("\n{number:>digits$} |{gap}{text}");
        };
        row("", "");

        let beside = opened.and_then(|opened| line.find(source, &opened.span));
        if let (Some(opened), None) = (opened, &beside) {
            let above = Line::new(source, &opened.span);
            row(&opened.line.to_string(), &above.shown());
            row("", &underline(String::new(), &above.cells(&above.marked), '-', OPENED));
            row("", "");
        }

        row(&number.to_string(), &line.shown());
        let (own, repair) = (line.cells(&line.marked), self.repair.as_deref().unwrap_or(""));
        let with_caret = |before: String| underline(before, &own, '^', &escaped(repair));
        match beside.map(|span| line.cells(&span)) {
            None => row("", &with_caret(String::new())),
            Some(opener) if opener.end + OPENED.len() + 2 <= own.start => {
                row("", &with_caret(underline(String::new(), &opener, '-', OPENED)));
            }
            // The opener's label has no room before the caret, so it hangs below.
            Some(opener) => {
                let indent = " ".repeat(opener.start);
                row("", &with_caret(underline(String::new(), &opener, '-', "")));
                row("", &format!("{indent}|"));
                row("", &format!("{indent}{OPENED}"));
            }
        }
        drawing
    }

    /// An opener needs no mark if the caret is on it, or if its line shows the closer or a repair.
    fn needs_mark(&self, opened: &Opened, line: &Line) -> bool {
        let closer = opened.closer.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
        let is_closed = self.repair.is_some()
            || closer.is_some_and(|closer| line.text[line.marked.end..].contains(closer));
        opened.span.end <= self.span.start && !(is_closed && opened.line == self.line_column.0)
    }
}

/// The line of a span, cut and escaped.
struct Line {
    text: String,
    /// What the span has become in the text.
    marked: Range<usize>,
    /// The part of the source that is shown whole before it.
    before: Range<usize>,
}

impl Line {
    fn new(source: &str, span: &Range<usize>) -> Self {
        let start = visible(source, span.start);
        let end = visible(source, span.end).max(start);
        let before = &source[mark_length(source)..start];
        let (before, is_long) = last_of_line(before, BEFORE);
        let (whole, shown) = (before.trim_start().len(), escaped(before));
        let mut text = if is_long { format!("...{shown}") } else { less_indented(shown) };
        let from = text.len();
        let (inside, is_cut) = first_of_line(&source[start..end], INSIDE);
        text += &escaped(inside);
        let to = text.len();
        let (after, goes_on) =
            first_of_line(&source[start + inside.len()..], if is_cut { 0 } else { AFTER });
        text += &escaped(after);
        text += if goes_on { "..." } else { "" };
        Self { text, marked: from..to, before: start - whole..start }
    }

    /// Terminals differ on what a joiner makes one glyph of, so none is shown.
    fn shown(&self) -> String {
        self.text.chars().filter(|&letter| letter != '\u{200d}').collect()
    }

    /// The terminal's cells under a part of the text. There is at least one.
    fn cells(&self, part: &Range<usize>) -> Range<usize> {
        let width = |text: &str| text.chars().filter_map(char::width).sum::<usize>();
        let start = width(&self.text[..part.start]);
        start..start + width(&self.text[part.clone()]).max(1)
    }

    /// What an earlier span has become in the text, if it is shown.
    fn find(&self, source: &str, span: &Range<usize>) -> Option<Range<usize>> {
        let place = |offset: usize| {
            let passed =
                source.get(offset..self.before.end).filter(|_| offset >= self.before.start)?;
            Some(self.marked.start - escaped(passed).len())
        };
        Some(place(span.start)?..place(span.end)?)
    }
}

/// Goes on with a row of ASCII, to put marks in some cells and a label after them.
fn underline(mut row: String, cells: &Range<usize>, mark: char, label: &str) -> String {
    row.truncate(cells.start);
    while row.len() < cells.end {
        row.push(if row.len() < cells.start { ' ' } else { mark });
    }
    if label.is_empty() { row } else { format!("{row} {label}") }
}

fn less_indented(text: String) -> String {
    let depth = text.chars().take_while(|letter| letter.is_whitespace()).count();
    match text.char_indices().nth(depth.saturating_sub(KEPT)) {
        Some((cut, _)) if depth > DEEP => format!("...{}", &text[cut..]),
        _ => text,
    }
}

/// At most `most` characters of the first line, and whether that line has more.
fn first_of_line(text: &str, most: usize) -> (&str, bool) {
    for (count, (at, letter)) in text.char_indices().enumerate() {
        if letter == '\n' || text[at..].starts_with("\r\n") {
            return (&text[..at], false);
        }
        if count == most {
            return (&text[..at], true);
        }
    }
    (text, false)
}

/// The same for the end of the last line.
fn last_of_line(text: &str, most: usize) -> (&str, bool) {
    for (count, (at, letter)) in text.char_indices().rev().enumerate() {
        if letter == '\n' || count == most {
            return (&text[at + letter.len_utf8()..], letter != '\n');
        }
    }
    (text, false)
}

/// A tab is four cells.
fn escaped(text: &str) -> String {
    let mut result = String::new();
    for letter in text.chars() {
        if letter == '\t' {
            result += "    ";
        } else {
            push_escaped(&mut result, letter);
        }
    }
    result
}

/// A tab is shown as `\t`, since blanks would name another file.
fn escaped_path(path: &str) -> String {
    let mut result = String::new();
    for letter in path.chars() {
        push_escaped(&mut result, letter);
    }
    result
}

/// Nothing from the input may steer the terminal or reorder the line.
fn push_escaped(text: &mut String, letter: char) {
    if is_unprintable(letter) {
        text.extend(letter.escape_default());
    } else {
        text.push(letter);
    }
}
