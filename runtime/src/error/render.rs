//! Draws an error under its line.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;

use annotate_snippets::{Level, Renderer, Snippet};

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
        let repair = self.repair.as_ref().map(|repair| escaped(repair.chars()));
        let (path, title) = (escaped_path(path), escaped(self.message.chars()));
        let mut annotation = Level::Error.span(line.marked.clone());
        if let Some(repair) = &repair {
            annotation = annotation.label(repair);
        }
        let mut own = Snippet::source(&line.text).line_start(number).annotation(annotation);

        let opened = self.opened.as_ref().filter(|opened| self.needs_mark(opened, &line));
        // A warning is underlined with `-`.
        let mark = |span: Range<usize>| Level::Warning.span(span).label(OPENED);
        let mut above = None;
        if let Some(opened) = opened {
            match line.find(source, &opened.span) {
                Some(span) => own = own.annotation(mark(span)),
                None => above = Some((Line::new(source, &opened.span), opened.line)),
            }
        }
        let message = match &above {
            None => Level::Error.title(&title).snippet(own.origin(&path)),
            Some((line, number)) => {
                let above = Snippet::source(&line.text).line_start(*number).origin(&path);
                let above = above.annotation(mark(line.marked.clone()));
                Level::Error.title(&title).snippet(above).snippet(own)
            }
        };
        let drawing = format!("{}", Renderer::plain().term_width(usize::MAX / 2).render(message));

        // The library counts in the first cut and escaped line, so the place that it gives is put right.
        let mut lines: Vec<String> = drawing.split('\n').map(String::from).collect();
        if let Some((margin, _)) = lines.get(1).and_then(|origin| origin.split_once("--> ")) {
            lines[1] = format!("{margin}--> {path}:{number}:{column}");
        }
        // The last line is an empty margin.
        lines.pop();
        lines.join("\n")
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
        let before: Vec<char> =
            before.chars().rev().take_while(|&letter| letter != '\n').take(BEFORE + 1).collect();

        let shown: String = before.iter().take(BEFORE).rev().collect();
        let (whole, shown) = (shown.trim_start().len(), escaped(shown.chars()));
        // The library cuts leading blanks even from under the caret. After a joiner, which it does
        // not print, it leaves them alone.
        let mut text = String::from('\u{200d}');
        text += &if before.len() > BEFORE { format!("...{shown}") } else { less_indented(shown) };
        let from = text.len();
        let (inside, is_cut) = first_of_line(&source[start..end], INSIDE);
        text += &escaped(inside.chars());
        let to = text.len();
        let (after, goes_on) =
            first_of_line(&source[start + inside.len()..], if is_cut { 0 } else { AFTER });
        text += &escaped(after.chars());
        text += if goes_on { "...\n" } else { "\n" };
        Self { text, marked: from..to, before: start - whole..start }
    }

    /// What an earlier span has become in the text, if it is shown.
    fn find(&self, source: &str, span: &Range<usize>) -> Option<Range<usize>> {
        let place = |offset: usize| {
            let passed =
                source.get(offset..self.before.end).filter(|_| offset >= self.before.start)?;
            Some(self.marked.start - escaped(passed.chars()).len())
        };
        Some(place(span.start)?..place(span.end)?)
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
    if is_unprintable(letter) {
        text.extend(letter.escape_default());
    } else {
        text.push(letter);
    }
}
