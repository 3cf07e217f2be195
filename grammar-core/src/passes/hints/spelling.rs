//! What the spelling of a terminal says of its part in a language.

use crate::model::plain::Terminal;
use crate::model::written::{self, Matcher};

/// What a terminal looks like.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Look {
    /// `(`, `${`.
    OpeningBracket,
    ClosingBracket,
    /// `<`, `</`. It may as well be an operator.
    OpeningAngle,
    ClosingAngle,
    /// `"`, `f"`.
    Quote,
    /// `do`, `begin`: where the body of a block starts.
    OpeningWord,
    /// `end`, `fi`.
    ClosingWord,
    Word,
    /// `;`: it may follow a closer, and is none itself.
    Terminator,
    Mark,
    /// A name, a number, or whatever else has many spellings.
    Content,
}

/// What tokens are commonly named whose text only the user's lexer knows.
const NAMED: [(&str, &str); 8] = [
    ("(", "lparen lpar lbrace lbracket lbrack lcurly lsquare"),
    (")", "rparen rpar rbrace rbracket rbrack rcurly rsquare"),
    (";", "semi semicolon newline nl eol terminator"),
    (",", "comma sep separator"),
    ("begin", "indent"),
    ("end", "dedent outdent"),
    ("<", "lt langle"),
    (">", "gt rangle"),
];

/// The text of a terminal in lower case if it always has the same, or else a text that plays its part.
pub(crate) fn spelling(terminal: &Terminal, written: &written::Grammar) -> Option<String> {
    if terminal.is_literal {
        return Some(terminal.text.to_lowercase());
    }
    let token = &written.tokens[terminal.declaration?];
    let name = terminal.text.to_lowercase().replace('_', "");
    let known = NAMED.iter().find(|(_, names)| names.split(' ').any(|it| it == name));
    let known = known.map(|(text, _)| (*text).to_owned());
    match &token.matcher {
        _ if token.ty.is_some() => None,
        Matcher::Pattern { pattern, hook: None } => plain_text(&pattern.text).or(known),
        Matcher::Variant(code) => known.or_else(|| variant_text(name, &code.tokens.to_string())),
        _ => known,
    }
}

/// A text that plays the part of a token of the user's lexer, unless it has many spellings.
fn variant_text(name: String, pattern: &str) -> Option<String> {
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    if has(&["paren", "brace", "brack", "curly", "square"]) {
        return Some(if has(&["close", "right"]) { ")" } else { "(" }.to_owned());
    }
    let mut words = pattern.split([' ', '(', ')', ',', '{', '}']);
    (!words.any(|it| matches!(it, "_" | "..")) && !is_content(&name)).then_some(name)
}

/// A lexer may leave the text of these to the source, and so give their variants no field.
fn is_content(name: &str) -> bool {
    let stems = ["id", "name", "num", "int", "float", "str", "char", "text", "word", "lit"];
    stems.iter().any(|stem| name.starts_with(stem) || name.ends_with(stem))
}

/// The one text that a pattern matches, if it is written out.
fn plain_text(pattern: &str) -> Option<String> {
    let (mut letters, mut text) = (pattern.trim_start_matches("(?i)").chars(), String::new());
    while let Some(letter) = letters.next() {
        text.push(match letter {
            '\\' => letters.next().filter(char::is_ascii_punctuation)?,
            '.' | '*' | '+' | '?' | '(' | '[' | '{' | '|' => return None,
            _ => letter,
        });
    }
    Some(text.to_lowercase())
}

pub(super) fn look(spelling: Option<&str>) -> Look {
    let Some(text) = spelling else { return Look::Content };
    let has = |marks: &str| text.contains(|it| marks.contains(it));
    let is_arrow = ["->", "=>", "<-"].contains(&text) || text.ends_with('=');
    match (has("([{«“"), has(")]}»”")) {
        (true, false) => return Look::OpeningBracket,
        (false, true) => return Look::ClosingBracket,
        (true, true) => return Look::Mark,
        (false, false) => {}
    }
    let word = text.trim_start_matches(|it: char| !it.is_alphabetic());
    match word {
        _ if has("\"'`") => Look::Quote,
        _ if has("<") != has(">") && !is_arrow => match has("<") {
            true => Look::OpeningAngle,
            false => Look::ClosingAngle,
        },
        "" if matches!(text.trim(), ";" | "." | "," | "") => Look::Terminator,
        "" => Look::Mark,
        "do" | "begin" => Look::OpeningWord,
        "fi" | "od" | "done" | "esac" | "until" | "wend" => Look::ClosingWord,
        _ if word.starts_with("end") => Look::ClosingWord,
        _ => Look::Word,
    }
}
