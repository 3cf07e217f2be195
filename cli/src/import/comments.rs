//! Comments: those of the original, handed out in order, and those that say what was left out.

use std::collections::VecDeque;
use std::ops::Range;

use super::source::Source;
use crate::output::{counted, visible_except};

/// A comment that is valid in a grammar file.
#[derive(Clone)]
pub(super) struct Comment {
    /// Its lines, with their marks and without the indentation of the first.
    pub lines: Vec<String>,
    /// Whether it goes at the end of the line of what it follows.
    pub is_trailing: bool,
    /// Whether an empty line parts it from what comes next.
    pub stands_apart: bool,
}

impl Comment {
    /// Any text, on lines of its own.
    pub fn remark(text: &str) -> Self {
        let line = |line: &str| format!("// {}", safe(line)).trim_end().to_owned();
        Self { lines: text.lines().map(line).collect(), is_trailing: false, stands_apart: false }
    }

    /// Any text, at the end of a line if it has only one itself.
    pub fn trailing(text: &str) -> Self {
        Self { is_trailing: !text.contains('\n'), ..Self::remark(text) }
    }

    /// A piece of the original that is not carried over, such as an action.
    pub fn code(text: &str) -> Self {
        Self::trailing(&dedented(text).join("\n"))
    }

    /// A long stretch of code, of which only the comments that open it are kept: they may be a licence.
    pub fn block(source: &Source, span: Range<usize>) -> Vec<Self> {
        let (mut comments, mut at) = (Vec::new(), span.start);
        for comment in spans_in(&source.text, span.clone()) {
            if !source.text[at..comment.start].trim().is_empty() {
                break;
            }
            at = comment.end;
            comments.push(Self::written(
                &source.text[comment.clone()],
                source.line_before(comment.start).len(),
            ));
        }
        let code = source.text[at..span.end].trim();
        if !code.is_empty() {
            let start = span.end - source.text[at..span.end].trim_start().len();
            let (lines, line) = (counted(code.lines().count(), "line"), source.place(start).line);
            comments.push(Self::remark(&format!(
                "Left out: {lines} of code, from line {line} of the original."
            )));
        }
        comments
    }

    /// A comment of the original, which began in this column.
    fn written(text: &str, column: usize) -> Self {
        let is_indent = |byte: &u8| matches!(byte, b' ' | b'\t');
        let unindented = |line: &str| {
            safe(line[line.bytes().take(column).take_while(is_indent).count()..].trim_end())
        };
        let mut lines: Vec<String> = text.lines().map(unindented).collect();
        // Here block comments nest, and three slashes document a rule.
        if let Some(rest) = text.strip_prefix("///").filter(|rest| !rest.starts_with('/')) {
            lines = vec![format!("//{}", safe(rest.trim_end()))];
        } else if text.starts_with("/*") && text[2..text.len() - 1].contains("/*") {
            lines = lines.iter().map(|line| format!("// {line}").trim_end().to_owned()).collect();
        }
        Self { lines, is_trailing: false, stands_apart: false }
    }
}

fn safe(text: &str) -> String {
    visible_except(text, &['\t']).into_owned()
}

/// Text that can stand between `/*` and `*/` on one line.
pub(super) fn inline(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().collect();
    safe(&words.join(" ")).replace("*/", "* /").replace("/*", "/ *")
}

/// The lines of some code, without the indentation that all but the first share.
fn dedented(text: &str) -> Vec<String> {
    let mut lines: Vec<String> =
        text.lines().map(|it| it.trim_end().replace('\t', "    ")).collect();
    let indent = |line: &String| line.len() - line.trim_start_matches(' ').len();
    let shared = lines.iter().skip(1).filter(|it| !it.is_empty()).map(indent).min().unwrap_or(0);
    for line in lines.iter_mut().skip(1).filter(|it| !it.is_empty()) {
        line.drain(..shared);
    }
    lines
}

/// The comments of a file that have no place in the result yet.
pub(super) struct Pending<'a> {
    source: &'a Source,
    spans: VecDeque<Range<usize>>,
}

impl<'a> Pending<'a> {
    /// Finds the comments in the given stretches of a file.
    pub fn new(source: &'a Source, stretches: impl Iterator<Item = Range<usize>>) -> Self {
        let mut spans: Vec<_> = stretches.flat_map(|it| spans_in(&source.text, it)).collect();
        spans.sort_by_key(|span| span.start);
        Self { source, spans: spans.into() }
    }

    /// Takes those that begin before `offset`.
    pub fn before(&mut self, offset: usize) -> Vec<Comment> {
        let count = self.spans.partition_point(|span| span.start < offset);
        let spans: Vec<_> = self.spans.drain(..count).collect();
        spans.into_iter().map(|span| self.comment(span)).collect()
    }

    /// Takes those that begin before `end`, and those that follow on its line with no symbol between.
    pub fn through(&mut self, mut end: usize) -> Vec<Comment> {
        while let Some(span) = self.spans.get(self.spans.partition_point(|it| it.start < end))
            && self.source.text[end..span.start].chars().all(|it| " \t;,".contains(it))
        {
            end = span.end;
        }
        let mut comments = self.before(end);
        for comment in &mut comments {
            (comment.is_trailing, comment.stands_apart) = (comment.lines.len() == 1, false);
        }
        comments
    }

    fn comment(&self, span: Range<usize>) -> Comment {
        let text = &self.source.text;
        let gap = text[span.end..].chars().take_while(|it| it.is_whitespace());
        let stands_apart = gap.filter(|&it| it == '\n').count() > 1;
        let column = self.source.line_before(span.start).len();
        Comment { stands_apart, ..Comment::written(&text[span], column) }
    }
}

/// The comments in a stretch of `text` that holds no strings.
pub(super) fn spans_in(text: &str, stretch: Range<usize>) -> Vec<Range<usize>> {
    let (mut spans, mut at) = (Vec::new(), stretch.start);
    while let Some(slash) = text[at..stretch.end].find('/') {
        let start = at + slash;
        let rest = &text[start..stretch.end];
        let length = match rest.get(..2) {
            Some("/*") => rest[2..].find("*/").map(|end| end + 4),
            Some("//") => Some(rest.find('\n').unwrap_or(rest.len())),
            _ => None,
        };
        spans.extend(length.map(|length| start..start + length));
        at = start + length.unwrap_or(1);
    }
    spans
}
