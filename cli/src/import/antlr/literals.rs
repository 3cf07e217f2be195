//! Writes as a token each literal that Foretell would read more freely than ANTLR does.
//!
//! To ANTLR a literal is just its text. To Foretell a space in `"end if"` is any white space, and
//! neither that nor `"#if"` cuts a name in two.

use super::characters::Set;
use super::pattern::Pattern;

/// Whether a literal has a space beside a word, or ends in a word that something else comes before.
pub(super) fn is_read_freely(text: &str) -> bool {
    let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let is_word = |word: &str| word.starts_with(|it: char| it.is_alphabetic() || it == '_');
    let (before, last) = text.split_at(text.trim_end_matches(is_in_word).len());
    // One letter after a mark is an escape.
    let is_escape = last.chars().count() == 1 && !before.contains(char::is_alphabetic);
    text.trim().contains(' ') && text.split(|it| !is_in_word(it)).any(is_word)
        || !before.is_empty() && is_word(last) && !is_escape
}

pub(super) fn pattern(text: &str, ignores_case: bool) -> Pattern {
    let cased = |letter: char| {
        let set = Set::of(&letter.to_string());
        Pattern::Set(if ignores_case { set.in_any_case() } else { set })
    };
    Pattern::sequence(text.chars().map(cased))
}

/// `END_IF` for `end if`.
pub(super) fn name(text: &str) -> String {
    let words = text.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
    let name = words.collect::<Vec<_>>().join("_").to_uppercase();
    if name.starts_with(char::is_alphabetic) && name != "EOF" { name } else { format!("T_{name}") }
}
