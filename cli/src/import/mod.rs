//! Turns a yacc or ANTLR grammar into a grammar file.
//!
//! | pass | gives |
//! |---|---|
//! | [`source`] | the text of a file, whatever its encoding and line ends |
//! | [`yacc`], [`antlr`] | a [`draft`]: the same rules, comments and precedence in Foretell's terms |
//! | [`prune`] | the draft without what no input can match |
//! | [`settle`] | the draft with the attributes that make it compile, and no others |
//! | [`layout`] | its text |

mod antlr;
mod code;
mod comments;
mod draft;
mod labels;
mod layout;
mod losses;
mod prune;
mod settle;
mod source;
mod yacc;

use std::path::Path;

use foretell_core::Analysis;

use crate::arguments::Notation;
use crate::output::Outcome;
use losses::Losses;
use source::Source;

/// A translated grammar.
pub(crate) struct Imported {
    /// The grammar file.
    pub text: String,
    /// What `foretell check` makes of it.
    pub analysis: Analysis,
    /// What was not carried over, a line for each kind.
    pub summary: Vec<String>,
}

/// Translates the grammar in a file. Messages about the result call it `name`.
pub(crate) fn import(
    path: &Path,
    notation: Notation,
    start: Option<&str>,
    name: &str,
) -> Outcome<Imported> {
    let source = Source::open(path)?;
    let mut losses = Losses::default();
    let mut draft = match notation {
        Notation::Yacc => yacc::translate(&source, start, &mut losses)?,
        Notation::Antlr => antlr::translate(source, start, &mut losses)?,
    };
    labels::make_distinct(&mut draft, &mut losses);
    let (text, analysis) = settle::settle(draft, name, &mut losses)?;
    Ok(Imported { text, analysis, summary: losses.summary() })
}
