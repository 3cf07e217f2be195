//! Goes through the files in order, and makes an item or a comment of all that stands in them.

use super::Node;
use super::files::text_of;
use super::index::{Definition, Index, bare_name};
use super::reader::{Rule, Terminal};
use super::rules::{self, Wildcards};
use super::tokens::Tokens;
use crate::import::comments::{Comment, Pending};
use crate::import::draft::{Declaration, Draft, Item};
use crate::import::losses::{Loss, Losses};
use crate::import::source::Source;
use crate::output::Outcome;

/// A lexer rule with more lines than this is not quoted in a comment.
const QUOTED_LINES: usize = 12;

pub(super) fn translate(index: &Index, tokens: &Tokens, losses: &mut Losses) -> Outcome<Draft> {
    let mut draft = Draft { options: tokens.options.clone(), ..Draft::default() };
    let mut wildcards = Wildcards::new(index);
    draft.items.extend(tokens.without_rules.iter().cloned());
    for (number, &(source, tree)) in index.files.iter().enumerate() {
        let mut comments = Pending::new(source, tree.skipped().map(|it| it.span()));
        for node in tree.root().nodes() {
            let mut before = comments.before(node.span().start);
            let definition = index.get(bare_name(text_of(node, "name")));
            let mut items = match definition.filter(|it| std::ptr::eq(it.source, source)) {
                _ if node.rule() == Rule::Heading && number == 0 => {
                    draft.header = before;
                    continue;
                }
                _ if node.rule() != Rule::Definition => {
                    vec![Item::comments(declaration(node, source, losses))]
                }
                None => vec![Item::comments(vec![Comment::remark(&format!(
                    "{} is overridden.",
                    text_of(node, "name")
                ))])],
                Some(definition) if definition.is_lexer_rule() => {
                    lexer_rule(definition, tokens, losses)
                }
                Some(definition) => {
                    let rule = rules::translate(
                        definition,
                        index,
                        tokens,
                        &mut wildcards,
                        &mut comments,
                        losses,
                    )?;
                    vec![Item {
                        before: extras(definition, losses),
                        ..Item::new(Declaration::Rule(rule))
                    }]
                }
            };
            before.append(&mut comments.before(node.span().end));
            items[0].before.splice(..0, before);
            items[0].after.append(&mut comments.through(node.span().end));
            draft.items.append(&mut items);
            draft.items.append(&mut wildcards.new_rules);
        }
        draft.items.push(Item::comments(comments.before(source.text.len())));
    }
    Ok(draft)
}

/// Anything but a rule.
fn declaration(node: Node, source: &Source, losses: &mut Losses) -> Vec<Comment> {
    let place = source.place(node.span().start);
    let is_foreign =
        |setting: Node| !matches!(text_of(setting, "key"), "tokenVocab" | "caseInsensitive");
    match node.rule() {
        Rule::NamedAction => {
            losses.add(Loss::Code, place);
            return Comment::block(source, node.span());
        }
        Rule::Options if !node.nodes().any(is_foreign) => return Vec::new(),
        Rule::Options => losses.add(Loss::Declaration, place),
        _ => {}
    }
    let words: Vec<_> =
        node.descendants().filter_map(|it| it.as_token()).map(|it| it.text()).collect();
    vec![Comment::remark(&words.join(" ").replace(" ;", ";").replace(" ,", ",").replace('\n', " "))]
}

/// What a parser rule has beside its alternatives.
fn extras(definition: &Definition, losses: &mut Losses) -> Vec<Comment> {
    let mut comments = Vec::new();
    for child in definition.node.children() {
        let loss = match (child.rule(), child.terminal()) {
            (Some(Rule::NamedAction | Rule::Handler), _) => Loss::Action,
            (Some(Rule::Options | Rule::Throws), _) => Loss::Declaration,
            (_, Some(Terminal::call | Terminal::clause)) => Loss::Arguments,
            _ => continue,
        };
        losses.add(loss, definition.source.place(child.span().start));
        comments.push(Comment::code(child.text()));
    }
    comments
}

/// At least one item.
fn lexer_rule(definition: &Definition, tokens: &Tokens, losses: &mut Losses) -> Vec<Item> {
    let (name, text) = (definition.name, definition.node.text());
    let mut items = tokens.items.get(name).cloned().unwrap_or_else(|| {
        let words: Vec<_> = text.lines().map(str::trim).collect();
        let comment = match words.join(" ") {
            _ if words.len() > QUOTED_LINES => {
                Comment::remark(&format!("{name} is written out where it is used."))
            }
            line if line.len() < 100 && !line.contains("//") => Comment::remark(&line),
            _ => Comment::code(text),
        };
        vec![Item::comments(vec![comment])]
    });
    for action in definition.all(Rule::Action) {
        losses.add(rules::kind_of(action), definition.place_of(action));
        items[0].after.push(Comment::code(action.text()));
    }
    items
}
