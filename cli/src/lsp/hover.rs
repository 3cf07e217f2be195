//! What the editor shows for a name: its rule, its sets, and whether it looks ahead.

use foretell_core::outline::Declares;
use foretell_core::written::Rule;
use foretell_core::{BUILT_IN, TerminalSet, lower};
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind};

use super::checks::{Checks, Races};
use super::navigation::Target;

pub(super) fn hover(target: &Target, checks: &Checks) -> Option<Hover> {
    let (grammar, name) = (&target.grammar, &target.word.text);
    let written = &grammar.reading.grammar;
    let declared = written.outline.iter().find(|it| it.is_symbol() && it.name.text == *name);
    let value = if target.is_no_symbol() {
        return None;
    } else if target.is_parameter() {
        format!("A parameter of `{}`.", target.item().name.text)
    } else if let Some(index) = written.rules.iter().position(|it| it.name.text == *name) {
        rule(target, index, checks.races(&target.root))
    } else if let Some(item) = declared {
        let (page, bytes) = grammar.bytes(item.at)?;
        let note =
            if item.kind == Declares::Rule { "\n\n`#[cfg]` leaves this rule out." } else { "" };
        fenced("foretell", &page.lines.text[bytes]) + note
    } else {
        let (_, pattern) =
            BUILT_IN.iter().find(|it| it.0 == name && written.options.tokens.is_none())?;
        let note = if name == "id" { ", and takes the letters of any script" } else { "" };
        fenced("foretell", &format!("token {name} = r#\"{pattern}\"#;"))
            + &format!("\n\nIt is built in{note}.")
    };
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
    Some(Hover { contents, range: grammar.locate(target.word.at).map(|it| it.range) })
}

fn rule(target: &Target, index: usize, races: Option<&Races>) -> String {
    let written = &target.grammar.reading.grammar;
    let rule = &written.rules[index];
    let docs: Vec<_> =
        rule.attributes.docs.iter().map(|it| it.strip_prefix(' ').unwrap_or(it)).collect();
    let text = match rule.unread {
        None => format!("{rule:+#}"),
        Some(_) => format!("{} {} …;", rule.name.text, rule.arrow()),
    };
    let paragraphs = [
        fenced("foretell", &text),
        docs.join("\n"),
        sets(target, index),
        lookahead(target, rule, races),
    ];
    paragraphs.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join("\n\n")
}

/// The sets of the rule as it is written. A rule with parameters has those of all its uses.
fn sets(target: &Target, index: usize) -> String {
    let reading = &target.grammar.reading;
    if reading.grammar.rules.iter().all(|it| !it.parameters.is_empty()) {
        return String::new();
    }
    let (plain, problems) = lower::lower(&reading.grammar);
    let (sets, mut is_nullable) = (plain.sets(), false);
    let (mut first, mut follow) = (TerminalSet::default(), TerminalSet::default());
    for rule in plain.rules.iter().filter(|it| it.written == index) {
        first.add(&sets.first[rule.nonterminal]);
        follow.add(&sets.follow[rule.nonterminal]);
        is_nullable |= sets.nullable[rule.nonterminal];
    }
    let (mut first, follow) = (plain.names(&first), plain.names(&follow));
    first.extend(is_nullable.then(|| "ε".to_owned()));
    let listed =
        |names: Vec<String>| if names.is_empty() { "nothing".to_owned() } else { names.join(", ") };
    let text = fenced("text", &format!("FIRST:  {}\nFOLLOW: {}", listed(first), listed(follow)));
    match reading.diagnostics.iter().chain(&problems).any(|it| it.is_error()) {
        true => text + "\n\nThe grammar has errors, so these sets may be wrong.",
        false => text,
    }
}

fn lookahead(target: &Target, rule: &Rule, races: Option<&Races>) -> String {
    let options = &target.grammar.reading.grammar.options;
    let attribute = rule.attributes.lookahead.map(|it| it.0).or(options.lookahead);
    match (races.and_then(|it| it.get(&rule.name.text)), races, attribute) {
        (Some(terminals), ..) => {
            format!("It looks ahead, on:\n\n{}", fenced("text", &terminals.join(", ")))
        }
        (None, None, Some(attribute)) => {
            format!(
                "It may look ahead, under `{}`. A finished check without errors tells where.",
                attribute.name()
            )
        }
        _ => "It does not look ahead.".to_owned(),
    }
}

/// A block of code, whose fence is longer than any run of backticks in it.
fn fenced(language: &str, text: &str) -> String {
    let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest + 1));
    format!("{fence}{language}\n{text}\n{fence}")
}
