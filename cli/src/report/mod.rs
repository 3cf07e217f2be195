//! The report: one HTML page without scripts, whose sections link to each other.

mod diagram;
mod html;
mod tables;

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use foretell_core::ids::{Id, RuleId};
use foretell_core::written::{self, Fixity};

use crate::diagnostics::{DRAWN, draw};
use crate::document::Document;
use crate::listing::{Listing, callees};
use crate::output::{Colour, Outcome, counted};
use crate::prediction::{Prediction, Status, conflict_of};
use crate::steps::{self, Step};
use html::{escape, id, link};

struct Page<'a> {
    document: &'a Document,
    listing: Listing<'a>,
    table: Prediction,
    steps: Vec<Step>,
}

/// What a written rule links to.
#[derive(Clone, Default)]
struct Links {
    /// The written rules that use it.
    users: BTreeSet<usize>,
    /// Its first nonterminal.
    nonterminal: Option<String>,
    /// The anchor of each step that changes it, by the number of the step.
    steps: Vec<(usize, String)>,
}

pub(crate) fn page(document: &Document) -> Outcome<String> {
    let listing = Listing::rewritten(document)?.starting_at(document.start);
    let table = Prediction::rewritten(&listing, document);
    let page = Page { document, listing, table, steps: steps::of(document) };
    let problems = if document.errors() > 0 { "Conflicts" } else { "Warnings" };
    let sections = [
        (problems, page.problems()),
        ("Rules", page.rules()),
        ("Tokens", page.tokens()),
        ("Rewrites", page.rewrites()),
        ("Sets", page.sets()),
        ("Table", page.grid()),
    ];
    let (mut menu, mut main) = (String::new(), String::new());
    for (title, body) in sections.iter().filter(|(_, body)| !body.is_empty()) {
        let anchor = title.to_lowercase();
        menu += &format!(r##"<a href="#{anchor}">{title}</a>"##);
        main += &format!("<section id={anchor}><h2>{title}</h2>\n{body}</section>\n");
    }
    let name = Path::new(&document.name).file_name().unwrap_or_default();
    let name = escape(&name.to_string_lossy());
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n\
         <meta name=viewport content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=Content-Security-Policy content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{name}</title>\n<style>\n{}</style>\n<nav><b>{name}</b>{menu}</nav>\n\
         <main>\n<h1>{name}</h1>\n{}\n{main}</main>\n</html>\n",
        include_str!("style.css"),
        page.summary()
    ))
}

impl Page<'_> {
    fn written_name(&self, rule: RuleId) -> &str {
        &self.document.analysis.written.rules[self.document.plain.rules[rule].written].name.text
    }

    fn summary(&self) -> String {
        let (class, verdict) = match self.document.errors() {
            0 if self.table.count(Status::Raced) > 0 => {
                ("good", "looks ahead in places".to_owned())
            }
            0 if self.steps.is_empty() => ("good", "LL(1) as written".to_owned()),
            0 => ("good", "LL(1) after rewriting".to_owned()),
            conflicts => ("bad", counted(conflicts, "conflict")),
        };
        format!(
            "<p><span class=\"verdict {class}\">{verdict}</span> {} and {}. The parser has {} and {}.</p>",
            counted(self.document.analysis.written.rules.len(), "rule"),
            counted(self.document.plain.terminals.len() - 1, "terminal"),
            counted(self.listing.shown.len(), "nonterminal"),
            counted(self.listing.bodies.iter().map(Vec::len).sum(), "production"),
        )
    }

    fn problems(&self) -> String {
        let (analysis, mut html) = (&self.document.analysis, String::new());
        let conflicted: Vec<_> =
            self.table.rows.iter().map(|row| (row, row.terminals(Status::Conflict))).collect();
        for (index, diagnostic) in analysis.diagnostics.iter().enumerate().take(DRAWN) {
            let drawing = draw(diagnostic, &analysis.sources, Colour(false));
            let (title, rest) = drawing.split_once('\n').unwrap_or((&drawing, ""));
            let mut links = Vec::new();
            if let Some((rule, terminals)) = conflict_of(&diagnostic.problem) {
                links.push(link("rule", without_arguments(rule), &format!("rule {rule}")));
                let rows = conflicted.iter().filter(|(_, cells)| {
                    self.document.plain.names(cells).iter().any(|name| terminals.contains(name))
                });
                let mut rows: Vec<_> = rows.map(|(row, _)| row.nonterminal).collect();
                if rows.iter().any(|&it| self.listing.rule_name(it) == rule) {
                    rows.retain(|&it| self.listing.rule_name(it) == rule);
                }
                let names = rows.iter().take(4).map(|&it| self.listing.name(it));
                links.extend(names.map(|name| link("row", name, &format!("table row {name}"))));
            }
            html += &format!(
                "<article id=problem-{index} class={}><h3>{}</h3><pre>{}</pre><p class=links>{}</p></article>\n",
                if diagnostic.is_error() { "error" } else { "warning" },
                escape(title.split_once(": ").map_or(title, |(_, title)| title)),
                escape(rest),
                links.join(" "),
            );
        }
        if let more @ 1.. = analysis.diagnostics.len().saturating_sub(DRAWN) {
            html += &format!("<p>{more} more are not shown.</p>\n");
        }
        html
    }

    fn links(&self) -> Vec<Links> {
        let plain = &self.document.plain;
        let written = |rule: RuleId| plain.rules[rule].written;
        let mut links = vec![Links::default(); self.document.analysis.written.rules.len()];
        for (user, bodies) in plain.nonterminals.iter().zip(plain.skeleton().iter()) {
            for used in callees(bodies).map(|id| written(plain.nonterminals[id].rule)) {
                links[used].users.extend(Some(written(user.rule)).filter(|&user| user != used));
            }
        }
        for &id in &self.listing.shown {
            let links = &mut links[written(self.listing.nonterminals[id].rule)];
            links.nonterminal.get_or_insert_with(|| self.listing.name(id).to_owned());
        }
        for (number, step) in (1..).zip(&self.steps) {
            for change in &step.changes {
                let steps = &mut links[written(change.rule)].steps;
                if steps.last().is_none_or(|(last, _)| *last != number) {
                    steps.push((number, format!("{number}-{}", change.rule.index())));
                }
            }
        }
        links
    }

    fn rules(&self) -> String {
        let (rules, plain) = (&self.document.analysis.written.rules, &self.document.plain);
        let rule_names: HashSet<&str> = rules.iter().map(|it| it.name.text.as_str()).collect();
        let tokens = plain.terminals.iter().filter(|it| !it.is_literal);
        let token_names: HashSet<&str> = tokens.map(|it| it.text.as_str()).collect();
        let names = diagram::Names {
            is_rule: &|name| rule_names.contains(name),
            is_token: &|name| token_names.contains(name),
        };
        let to_rule = |index: usize| link("rule", &rules[index].name.text, &rules[index].name.text);
        let index: Vec<String> = (0..rules.len()).map(to_rule).collect();
        let mut html = format!("<p class=index>{}</p>\n", index.join(" "));
        for (rule, links) in rules.iter().zip(self.links()) {
            let docs: Vec<&str> = rule.attributes.docs.iter().map(|line| line.trim()).collect();
            let users: Vec<String> = links.users.iter().map(|&user| to_rule(user)).collect();
            html += &format!(
                "<article {}><h3>{}<span class=links>{}</span></h3><p>{}</p>\n\
                 <div class=pair><div class=diagram>{}</div>\n<pre>{}</pre></div><p class=users>{}{}</p></article>\n",
                id("rule", &rule.name.text),
                escape(&rule.name.text),
                self.links_of(&rule.name.text, &links),
                escape(&docs.join("\n")),
                diagram::svg(rule, &names),
                escape(&(attributes(&rule.attributes) + &steps::written_text(rule))),
                if users.is_empty() { "" } else { "Used by " },
                users.join(", "),
            );
        }
        html
    }

    fn links_of(&self, name: &str, links: &Links) -> String {
        let mut all = Vec::new();
        let diagnostics = self.document.analysis.diagnostics.iter().take(DRAWN);
        for (index, diagnostic) in diagnostics.enumerate() {
            if conflict_of(&diagnostic.problem).is_some_and(|it| without_arguments(it.0) == name) {
                all.push(format!(r##"<a class=bad href="#problem-{index}">conflict</a>"##));
            }
        }
        for (number, anchor) in &links.steps {
            all.push(link("step", anchor, &format!("step {number}")));
        }
        if let Some(name) = &links.nonterminal {
            all.extend([link("sets", name, "sets"), link("row", name, "table row")]);
        }
        all.join(" ")
    }

    fn tokens(&self) -> String {
        let (document, mut rows) = (self.document, String::new());
        let Some(lexicon) = &document.analysis.lexicon else { return rows };
        let patterns = lexicon.patterns.iter().map(|it| {
            let hook = it.hook.as_ref().map(|hook| format!(" => {}", document.text(hook.at)));
            (it.terminal, it.written.clone() + &hook.unwrap_or_default())
        });
        let variants = lexicon
            .variants
            .iter()
            .map(|(id, code)| (Some(*id), document.text(code.at).to_owned()));
        for (terminal, matcher) in patterns.chain(variants) {
            let head = match terminal.map(|id| &document.plain.terminals[id]) {
                Some(terminal) if terminal.is_literal => continue,
                Some(it) => {
                    format!("<tr {}><th>{}", id("token", &it.text), html::terminal(&it.text))
                }
                None => "<tr><th>skipped".to_owned(),
            };
            rows += &format!("{head}<td><code>{}</code>\n", escape(&matcher));
        }
        if rows.is_empty() {
            rows
        } else {
            format!("<article><table class=sets>{rows}</table></article>\n")
        }
    }

    fn rewrites(&self) -> String {
        let mut html = String::new();
        for (number, step) in (1..).zip(&self.steps) {
            html += &format!(
                "<h3 class=step>Step {number}: {}</h3><p>{}</p>\n",
                step.title, step.reason
            );
            for change in &step.changes {
                let reasons: String =
                    change.reasons.iter().map(|it| format!("<li>{}", escape(it))).collect();
                let side = |class: &str, rules: &[String]| match rules {
                    [] => String::new(),
                    _ => format!("<pre class={class}>{}</pre>", escape(&rules.join("\n"))),
                };
                html += &format!(
                    "<article id=step-{number}-{}><h3>{}</h3><ul>{reasons}</ul><div class=pair>{}{}</div></article>\n",
                    change.rule.index(),
                    link(
                        "rule",
                        self.written_name(change.rule),
                        &self.document.plain.rules[change.rule].name
                    ),
                    side("before", &change.removed),
                    side("after", &change.added),
                );
            }
        }
        html
    }
}

/// `Comma` for `Comma<Expr>`.
fn without_arguments(rule: &str) -> &str {
    rule.split('<').next().unwrap_or(rule)
}

/// The attributes of a rule, each on a line.
fn attributes(attributes: &written::Attributes) -> String {
    let list = |names: &[written::TerminalName]| {
        names.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
    };
    let mut text = String::from(if attributes.start.is_some() { "#[start]\n" } else { "" });
    if !attributes.greedy.is_empty() {
        text += &format!("#[greedy({})]\n", list(&attributes.greedy));
    }
    if let Some((_, levels)) = &attributes.precedence {
        text += "#[precedence(\n";
        for level in levels {
            let fixity = match level.fixity {
                Fixity::Left => "left",
                Fixity::Right => "right",
                Fixity::Nonassoc => "nonassoc",
                Fixity::Prefix => "prefix",
                Fixity::Postfix => "postfix",
                _ => "level",
            };
            text += &format!("    {fixity}({}),\n", list(&level.operators));
        }
        text += ")]\n";
    }
    text
}
