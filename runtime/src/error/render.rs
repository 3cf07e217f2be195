//! Draws an error under its line.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;

use annotate_snippets::{Level, Renderer, Snippet};

use super::ParseError;
use super::position::{mark_length, visible};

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
    /// A long line is cut down to the part around the error, and control characters are escaped.
    pub fn render(&self, source: &str, path: impl Display) -> String {
        let start = visible(source, self.0.span.start);
        let end = visible(source, self.0.span.end).max(start);
        let before = &source[mark_length(source)..start];
        let before: Vec<char> =
            before.chars().rev().take_while(|&letter| letter != '\n').take(BEFORE + 1).collect();

        let shown = escaped(before.iter().copied().take(BEFORE).rev());
        // The library cuts leading blanks even from under the caret. After a joiner, which it does
        // not print, it leaves them alone.
        let mut line = String::from('\u{200d}');
        line += &if before.len() > BEFORE { format!("...{shown}") } else { less_indented(shown) };
        let from = line.len();
        let (inside, is_cut) = first_of_line(&source[start..end], INSIDE);
        line += &escaped(inside.chars());
        let to = line.len();
        let (after, goes_on) =
            first_of_line(&source[start + inside.len()..], if is_cut { 0 } else { AFTER });
        line += &escaped(after.chars());
        line += if goes_on { "...\n" } else { "\n" };

        let (number, column) = self.0.line_column;
        let repair = self.0.repair.as_ref().map(|repair| escaped(repair.chars()));
        let (path, title) = (escaped_path(&format!("{path}")), escaped(self.0.message.chars()));
        let mut annotation = Level::Error.span(from..to);
        if let Some(repair) = &repair {
            annotation = annotation.label(repair);
        }
        let snippet =
            Snippet::source(&line).origin(&path).line_start(number).annotation(annotation);
        let renderer = Renderer::plain().term_width(usize::MAX / 2);
        let drawing = format!("{}", renderer.render(Level::Error.title(&title).snippet(snippet)));

        // The snippet counts the column in the cut and escaped line, so its second line is put right.
        let mut lines: Vec<String> = drawing.split('\n').map(String::from).collect();
        if let Some((place, _)) = lines.get(1).and_then(|origin| origin.rsplit_once(':')) {
            lines[1] = format!("{place}:{column}");
        }
        // The last line is an empty margin.
        lines.pop();
        lines.join("\n")
    }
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

/// A tab is four cells.
fn escaped(text: impl Iterator<Item = char>) -> String {
    let mut result = String::new();
    for letter in text {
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
    if letter.is_control() || is_hidden(letter) {
        text.extend(letter.escape_default());
    } else {
        text.push(letter);
    }
}

/// Marks that change the direction of text, break its line, or leave nothing for a caret to point at.
fn is_hidden(letter: char) -> bool {
    matches!(
        letter,
        '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}'
    )
}
