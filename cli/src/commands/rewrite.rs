//! `foretell rewrite`. All that it prints is a grammar file.

use std::io::{self, Write};

use foretell_core::ids::{Id, NonterminalId};
use foretell_core::written::{Code, Matcher, Word};

use crate::arguments::{Classic, Rewrite};
use crate::document::{Document, Tolerate};
use crate::listing::Listing;
use crate::output::{Failure, Outcome, print, steers, visible, visible_except};
use crate::prediction::{Prediction, Status};
use crate::steps::Step;
use crate::{classic, steps};

pub(super) fn run(arguments: &Rewrite) -> Outcome {
    if !arguments.order.is_empty() && arguments.only != Some(Classic::LeftRecursion) {
        return Err(Failure::Usage("--order goes only with --only left-recursion".to_owned()));
    }
    match arguments.only {
        Some(step) => one_step(arguments, step),
        None => all_passes(arguments),
    }
}

fn all_passes(arguments: &Rewrite) -> Outcome {
    let document = Document::open(&arguments.source, Tolerate::Conflicts, false)?;
    let listing = with_start(Listing::rewritten(&document)?, &document);
    let mut above = vec![Vec::new(); listing.bodies.len()];
    for row in Prediction::rewritten(&listing, &document).rows {
        let names = |status| listing.plain.names(&row.terminals(status)).join(", ");
        for (status, _) in row.remarks(&listing) {
            above[row.nonterminal.index()].push(match status {
                Status::Settled => format!("#[greedy({})]", names(status)),
                Status::Refused => format!(
                    "// Plain rules cannot express nonassoc: the original refuses {} here.",
                    names(status)
                ),
                Status::Raced => format!("// Looks ahead on {}.", names(status)),
                _ => format!("// Conflict on {}.", names(status)),
            });
        }
    }
    print(|out| {
        if arguments.steps {
            write_steps(out, &steps::of(&document))?;
        }
        write_grammar(out, &document, &listing, &above)
    })?;
    document.mention_errors();
    Ok(())
}

fn one_step(arguments: &Rewrite, step: Classic) -> Outcome {
    let document = Document::open(&arguments.source, Tolerate::Faults, false)?;
    let listing = with_start(Listing::as_written(&document.plain), &document);
    let mut result = classic::apply(&document, listing, step, &arguments.order)?;
    if document.plain.rules.iter().any(|it| it.precedence.is_some() || !it.greedy.is_empty()) {
        result
            .notes
            .push("#[precedence] and #[greedy] are left out: what they settled is open again.");
    }
    print(|out| {
        if arguments.steps {
            result.steps.retain(|step| !step.changes.is_empty());
            result.steps.splice(..0, steps::lowering(&document));
            write_steps(out, &result.steps)?;
        }
        result.notes.iter().try_for_each(|note| writeln!(out, "// {note}"))?;
        write_grammar(out, &document, &result.listing, &[])
    })
}

/// Makes the rule of `--rule` the first start rule. No rule goes, so the lexer stays the same.
fn with_start<'a>(mut listing: Listing<'a>, document: &Document) -> Listing<'a> {
    if let Some(start) = document.start.and_then(|rule| listing.entry(rule)) {
        listing.starts.retain(|&id| id != start);
        listing.starts.insert(0, start);
        let Listing { shown, nonterminals, .. } = &mut listing;
        shown.sort_by_key(|&id| (Some(nonterminals[id].rule) != document.start, id != start));
    }
    listing
}

fn write_steps(out: &mut dyn Write, steps: &[Step]) -> io::Result<()> {
    if steps.is_empty() {
        return writeln!(out, "// Nothing needs rewriting.\n");
    }
    for (number, Step { title, reason, changes }) in (1..).zip(steps) {
        writeln!(out, "// Step {number}: {title}\n// {reason}")?;
        for change in changes {
            writeln!(out, "//")?;
            for reason in &change.reasons {
                writeln!(out, "//   {}", visible(reason))?;
            }
            for (mark, rules) in [('-', &change.removed), ('+', &change.added)] {
                for line in rules.iter().flat_map(|rule| rule.lines()) {
                    writeln!(out, "//   {mark} {}", visible(line))?;
                }
            }
        }
        writeln!(out)?;
    }
    Ok(())
}

/// `above` holds the lines that go above each nonterminal.
fn write_grammar(
    out: &mut dyn Write,
    document: &Document,
    listing: &Listing,
    above: &[Vec<String>],
) -> io::Result<()> {
    let declarations = declarations(document);
    for line in &declarations {
        writeln!(out, "{}", visible_except(&line.replace("\r\n", "\n"), &['\n', '\t']))?;
    }
    if !declarations.is_empty() {
        writeln!(out)?;
    }
    let is_further_start = |id: NonterminalId| listing.starts[1..].contains(&id);
    for &id in &listing.shown {
        for line in above.get(id.index()).into_iter().flatten() {
            writeln!(out, "{line}")?;
        }
        if is_further_start(id) {
            writeln!(out, "#[start]")?;
        }
        writeln!(out, "{}", listing.rule(id))?;
    }
    Ok(())
}

/// The options that bear on what is parsed, and the tokens.
fn declarations(document: &Document) -> Vec<String> {
    let (written, mut lines) = (&document.analysis.written, Vec::new());
    let options = &written.options;
    lines.extend(options.tokens.as_ref().map(|it| format!("#![tokens({})]", document.text(it.at))));
    // Which rule a race belongs to changes with the rewrites, so the attribute goes on all.
    let lookahead = document.plain.rules.iter().filter_map(|rule| rule.lookahead).max();
    lines.extend(lookahead.map(|it| format!("#![{}]", it.name())));
    lines.extend(options.recover.then(|| "#![recover]".to_owned()));
    lines.extend(options.contextual.map(|_| "#![contextual]".to_owned()));
    lines.extend(options.ignore_case.then(|| "#![ignore_case]".to_owned()));
    lines.extend(options.whitespace.as_ref().map(|it| format!("#![whitespace = {}]", pattern(it))));
    for (name, words) in [("soft", &options.soft), ("split", &options.split)] {
        let words: Vec<String> = words.iter().map(|word| format!("{:?}", word.text)).collect();
        lines.extend((!words.is_empty()).then(|| format!("#![{name}({})]", words.join(", "))));
    }
    for (name, limit) in [("max_depth", options.max_depth), ("max_stack", options.max_stack)] {
        lines.extend(limit.map(|limit| format!("#![{name} = {limit}]")));
    }
    let function = |hook: &Option<Code>| {
        hook.as_ref().map(|it| format!(" => {}", document.text(it.at))).unwrap_or_default()
    };
    for token in &written.tokens {
        lines.extend(token.verbatim.map(|_| "#[verbatim]".to_owned()));
        let barring: Vec<_> = token.not_before.iter().map(ToString::to_string).collect();
        lines.extend(
            (!barring.is_empty()).then(|| format!("#[not_before({})]", barring.join(", "))),
        );
        let matcher = match &token.matcher {
            Matcher::Pattern { pattern: word, hook } => pattern(word) + &function(hook),
            Matcher::Nested { open, close, hook } => {
                format!("nested({:?}, {:?}){}", open.text, close.text, function(hook))
            }
            Matcher::Variant(code) => document.text(code.at).to_owned(),
            _ => continue,
        };
        let ty = token.ty.as_ref().map(|ty| format!(": {}", document.text(ty.at)));
        lines.push(match (&token.name, &token.skip_name) {
            (Some(name), _) => format!("token {name}{} = {matcher};", ty.unwrap_or_default()),
            (None, Some(name)) => format!("skip {} = {matcher};", name.text),
            (None, None) => format!("skip {matcher};"),
        });
    }
    lines
}

/// A pattern as a string literal: a raw one if it can be.
fn pattern(Word { text, .. }: &Word) -> String {
    if text.is_empty() || text.contains(steers) || text.contains("\"#") {
        format!("{text:?}")
    } else if text.contains('"') {
        format!("r#\"{text}\"#")
    } else {
        format!("r\"{text}\"")
    }
}
