//! Writes a draft as text.
//!
//! ```text
//! short = a b | c;
//!
//! long
//!     = a b  // a comment
//!     | c
//!       ( d
//!       | e
//!       )* f
//!     ;
//! ```

use std::fmt::Write as _;

use super::comments::{self, Comment};
use super::draft::{
    Alternative, Declaration, Draft, Form, Item, Level, Part, Role, Rule, Symbol, Token,
};
use crate::output::{steers, width};

const COLUMNS: usize = 100;
const INDENT: usize = 4;
/// With more alternatives than this, a rule has a line for each, unless all are single symbols.
const ON_ONE_LINE: usize = 2;

/// The text, and the offset at which each item ends.
pub(super) fn file(draft: &Draft) -> (String, Vec<usize>) {
    let mut page = Page::default();
    page.comments(&draft.header, 0);
    page.gap();
    for option in &draft.options {
        page.line(0, &format!("#![{option}]"));
    }
    let (mut ends, mut wants_gap) = (Vec::new(), true);
    for item in &draft.items {
        let is_rule = item.rule().is_some();
        let is_commented = match item.declaration {
            Declaration::Nothing => item.before.len() > 1,
            _ => !item.before.is_empty(),
        };
        if wants_gap || is_rule || is_commented {
            page.gap();
        }
        page.item(item);
        wants_gap = is_rule;
        ends.push(page.text.len());
    }
    (format!("{}\n", page.text.trim_end()), ends)
}

pub(super) fn rule(rule: &Rule) -> String {
    let mut page = Page::default();
    page.rule(rule);
    page.text
}

/// The parts of an alternative, without the comments around it.
pub(super) fn one_line(alternative: &Alternative) -> String {
    let parts = alternative.parts.iter().map(part);
    opening_words(alternative).into_iter().chain(parts).collect::<Vec<_>>().join(" ")
}

pub(super) fn symbol(symbol: &Symbol) -> String {
    match symbol {
        Symbol::Name(name) => name.clone(),
        Symbol::Literal(text) => quoted(text),
    }
}

/// A Rust string.
pub(super) fn quoted(text: &str) -> String {
    let mut result = String::from('"');
    for letter in text.chars() {
        let is_unseen = steers(letter) || letter != '\'' && letter.escape_debug().len() > 1;
        if is_unseen { result.extend(letter.escape_default()) } else { result.push(letter) }
    }
    result + "\""
}

/// A pattern as a Rust string, raw unless it is a plain word.
pub(super) fn pattern(text: &str) -> String {
    if !text.contains(['\\', '"', '.', '[', '(']) {
        return quoted(text);
    }
    let hashes = (0..).map(|count| "#".repeat(count)).find(|it| !text.contains(&format!("\"{it}")));
    let hashes = hashes.unwrap_or_default();
    format!("r{hashes}\"{text}\"{hashes}")
}

pub(super) fn token(token: &Token) -> String {
    let start = match token.role {
        Role::Plain => "token",
        Role::Verbatim => "#[verbatim] token",
        Role::Skip => "skip",
    };
    let barring: Vec<_> = token.not_before.iter().map(symbol).collect();
    let bar = if barring.is_empty() {
        String::new()
    } else {
        format!("#[not_before({})] ", barring.join(", "))
    };
    format!("{bar}{start} {} = {};", token.name, token.matcher)
}

fn opening_words(alternative: &Alternative) -> Vec<String> {
    let name = alternative.name.iter().map(|name| format!("#[alt({name})]"));
    name.chain(alternative.matter().next().is_none().then(|| "ε".to_owned())).collect()
}

fn part(part: &Part) -> String {
    let form = match &part.form {
        Form::Symbol(it) => symbol(it),
        Form::Group(group) => format!("({})", choice(group)),
        Form::Note(text) => return format!("/* {} */", comments::inline(text)),
    };
    format!("{}{form}{}", label(part), part.repeat.mark())
}

fn choice(alternatives: &[Alternative]) -> String {
    alternatives.iter().map(one_line).collect::<Vec<_>>().join(" | ")
}

/// What stands before a part's form.
fn label(part: &Part) -> String {
    match &part.label {
        Some(label) => format!("{label}:"),
        None if part.is_lazy => "#[lazy] ".to_owned(),
        None => String::new(),
    }
}

fn has_comments(alternatives: &[Alternative]) -> bool {
    let in_group = |part: &Part| matches!(&part.form, Form::Group(group) if has_comments(group));
    let has_any = |it: &Alternative| !it.before.is_empty() || !it.after.is_empty();
    alternatives.iter().any(|it| has_any(it) || it.parts.iter().any(in_group))
}

fn is_list(alternatives: &[Alternative]) -> bool {
    let is_single =
        |it: &Alternative| matches!(&it.parts[..], [part] if part.as_symbol().is_some());
    alternatives.iter().all(|it| is_single(it) && it.name.is_none()) && !has_comments(alternatives)
}

#[derive(Default)]
struct Page {
    text: String,
    /// The columns of the last line.
    column: usize,
}

impl Page {
    fn line(&mut self, indent: usize, text: &str) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        if !text.is_empty() {
            let _ = write!(self.text, "{:indent$}{text}", "");
        }
        self.column = indent + width(text);
    }

    fn gap(&mut self) {
        if self.column > 0 {
            self.line(0, "");
        }
    }

    fn append(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += width(text);
    }

    /// Adds a word to the line, or begins another if it is full.
    fn word(&mut self, indent: usize, text: &str) {
        if self.column > indent && self.column + 1 + width(text) > COLUMNS {
            self.line(indent, text);
        } else {
            self.append(&format!(" {text}"));
        }
    }

    fn comments(&mut self, comments: &[Comment], indent: usize) {
        for comment in comments {
            comment.lines.iter().for_each(|line| self.line(indent, line));
            if comment.stands_apart && indent == 0 {
                self.gap();
            }
        }
    }

    fn comments_after(&mut self, comments: &[Comment], indent: usize) {
        match comments {
            [first, rest @ ..] if first.is_trailing && self.column > 0 => {
                self.append(&format!("  {}", first.lines.join(" ")));
                self.comments(rest, indent);
            }
            _ => self.comments(comments, indent),
        }
    }

    fn item(&mut self, item: &Item) {
        self.comments(&item.before, 0);
        match &item.declaration {
            Declaration::Rule(rule) => self.rule(rule),
            Declaration::Token(it) => self.line(0, &token(it)),
            Declaration::Nothing => {}
        }
        self.comments_after(&item.after, 0);
    }

    fn rule(&mut self, rule: &Rule) {
        if rule.is_ordered {
            self.line(0, "#[ordered]");
        }
        self.levels(&rule.levels);
        if !rule.greedy.is_empty() {
            self.list(0, "#[greedy(", &rule.greedy, ")]");
        }
        let alternatives = &rule.alternatives[..];
        let whole = format!("{} = {};", rule.name, choice(alternatives));
        let is_short = alternatives.len() <= ON_ONE_LINE || is_list(alternatives);
        if is_short && width(&whole) <= COLUMNS && !has_comments(alternatives) {
            return self.line(0, &whole);
        }
        self.line(0, &rule.name);
        self.alternatives(alternatives, INDENT, "=");
        self.line(INDENT, ";");
    }

    fn levels(&mut self, levels: &[Level]) {
        let short = |level: &Level| {
            let members: Vec<String> = level.members.iter().map(symbol).collect();
            format!("{}({})", level.kind, members.join(", "))
        };
        let whole =
            format!("#[precedence({})]", levels.iter().map(short).collect::<Vec<_>>().join(", "));
        if width(&whole) > COLUMNS {
            self.line(0, "#[precedence(");
            for level in levels {
                self.list(INDENT, &format!("{}(", level.kind), &level.members, "),");
            }
            self.line(0, ")]");
        } else if !levels.is_empty() {
            self.line(0, &whole);
        }
    }

    fn list(&mut self, indent: usize, open: &str, symbols: &[Symbol], close: &str) {
        for (index, it) in symbols.iter().enumerate() {
            let word = symbol(it) + if index + 1 == symbols.len() { close } else { "," };
            match index {
                0 => self.line(indent, &format!("{open}{word}")),
                _ => self.word(indent + INDENT, &word),
            }
        }
    }

    /// Each begins a line with `opener` or a bar, unless they are a list of symbols.
    fn alternatives(&mut self, alternatives: &[Alternative], indent: usize, opener: &str) {
        let is_list = is_list(alternatives);
        for (index, alternative) in alternatives.iter().enumerate() {
            if is_list && index > 0 {
                self.word(indent, &format!("| {}", one_line(alternative)));
                continue;
            }
            self.comments(&alternative.before, indent);
            self.line(indent, if index == 0 { opener } else { "|" });
            opening_words(alternative).iter().for_each(|word| self.word(indent + 2, word));
            alternative.parts.iter().for_each(|part| self.part(part, indent + 2));
            self.comments_after(&alternative.after, indent + 2);
        }
    }

    fn part(&mut self, it: &Part, indent: usize) {
        let text = part(it);
        match &it.form {
            Form::Group(group) if has_comments(group) || indent + width(&text) > COLUMNS => {
                if !label(it).is_empty() {
                    self.word(indent, label(it).trim_end());
                }
                self.alternatives(group, indent, "(");
                self.line(indent, &format!("){}", it.repeat.mark()));
            }
            _ => self.word(indent, &text),
        }
    }
}
