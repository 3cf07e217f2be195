//! Reads a grammar that is being typed.
//!
//! A bracket or quote without its partner hides a whole file from the reader. Navigation and
//! completion must go on working, so they read a copy in which the culprit is blanked out.

use std::ops::Range;
use std::path::PathBuf;

use foretell_core::Diagnostic;
use foretell_core::diagnostic::Problem;
use foretell_core::read::{self, Piece};

use super::files::{Files, is_rust};
use super::grammar::{Grammar, Root};

const ATTEMPTS: usize = 8;

/// Whether the mistake keeps its file from being read at all.
pub(super) fn hides_a_file(diagnostic: &Diagnostic) -> bool {
    use Problem as P;
    matches!(
        diagnostic.problem,
        P::Unclosed | P::Unbalanced(_) | P::BadLiteral | P::StrayCharacter(_) | P::NotRust(_)
    )
}

impl Grammar {
    pub fn repaired(root: &Root, files: &Files) -> Option<Self> {
        let (mut grammar, mut blanks) =
            (Self::read(root, files)?, Vec::<(PathBuf, Range<usize>)>::new());
        for _ in 0..ATTEMPTS {
            let culprit = grammar.reading.diagnostics.iter().find(|it| hides_a_file(it));
            let Some((page, bytes)) = culprit.and_then(|it| grammar.bytes(it.at)) else { break };
            // A stray quote turns all the later strings inside out, and is found far from its place.
            let is_first = !is_rust(&page.path) && !blanks.iter().any(|it| it.0 == page.path);
            let open = if is_first { open_strings(&page.lines.text) } else { Vec::new() };
            let culprits = if open.is_empty() { vec![bytes] } else { open };
            blanks.extend(culprits.into_iter().map(|bytes| (page.path.clone(), bytes)));
            grammar = Self::read_with(root, files, &|path, text| {
                blanked(text, blanks.iter().filter(|it| it.0 == path).map(|it| it.1.clone()))
            })?;
        }
        Some(grammar)
    }
}

/// On each line, the quote of a plain string that does not end there.
fn open_strings(text: &str) -> Vec<Range<usize>> {
    let (mut open, mut start) = (Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        if let Some((Piece::Unclosed, bytes)) = read::pieces(line).last()
            && line[bytes.start..].starts_with('"')
        {
            open.push(start + bytes.start..start + bytes.start + 1);
        }
        start += line.len();
    }
    open
}

/// The text with a space for each byte of every character that one of the ranges touches.
fn blanked(text: &str, ranges: impl Iterator<Item = Range<usize>>) -> String {
    let mut bytes = text.as_bytes().to_vec();
    for Range { mut start, mut end } in ranges.filter(|it| it.end <= text.len()) {
        while !text.is_char_boundary(start) {
            start -= 1;
        }
        while !text.is_char_boundary(end) {
            end += 1;
        }
        bytes[start..end].fill(b' ');
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
