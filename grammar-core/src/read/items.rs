//! Reads one item: an option, a token, a skip, an include or a rule.

use std::collections::HashMap;

use super::body::Body;
use super::boundaries::{self, Heads};
use super::cursor::{Cursor, Read};
use super::lexeme::Kind;
use super::options;
use crate::diagnostic::{Diagnostic, Problem};
use crate::written::{Attributes, Matcher, Options, Rule, Token, Word};

pub(super) enum Item {
    Nothing,
    Token(Token),
    Rule(Rule),
    Include(Word),
}

/// Reads the next item. Mistakes that leave something to keep go to `problems`.
pub(super) fn item(
    cursor: &mut Cursor,
    heads: &Heads,
    options: &mut Options,
    problems: &mut Vec<Diagnostic>,
) -> Read<Item> {
    let mut attributes = Attributes::default();
    let mut first_attribute = None;
    loop {
        if let Some(Kind::Doc(line)) = cursor.kind() {
            attributes.docs.push(line.clone());
            cursor.skip(1);
        } else if boundaries::starts_attribute(*cursor) {
            let at = cursor.here();
            cursor.skip(1);
            let outcome = if cursor.eat("!") {
                options::option(cursor.bracket("[", "`[`")?, options)
            } else {
                first_attribute.get_or_insert(at);
                options::attribute(cursor.bracket("[", "`[`")?, &mut attributes)
            };
            problems.extend(outcome.err());
        } else {
            break;
        }
    }
    let item = if cursor.rest.is_empty() || cursor.eat(";") {
        Item::Nothing
    } else {
        let before = problems.len();
        let mut text = boundaries::item(cursor, heads, problems);
        // An item that makes no sense is one mistake, whether or not its `;` is there.
        declaration(&mut text, attributes, heads, problems)
            .inspect_err(|_| problems.truncate(before))?
    };
    match first_attribute {
        Some(at) if !matches!(item, Item::Rule(_)) => {
            problems.push(Problem::AttributeWithoutRule.at(at))
        }
        _ => {}
    }
    Ok(item)
}

fn declaration(
    cursor: &mut Cursor,
    attributes: Attributes,
    heads: &Heads,
    problems: &mut Vec<Diagnostic>,
) -> Read<Item> {
    let name = cursor.name("a rule, such as `Name -> a b;`")?;
    // These three words may name a rule too; a rule's name is followed by a mark.
    let declares = matches!(cursor.kind(), Some(Kind::Name(_) | Kind::Quoted(_)));
    let item = match name.text.as_str() {
        "include" if declares => Item::Include(cursor.quoted("a file's name in quotes")?),
        "skip" if declares => {
            Item::Token(Token { name: None, ty: None, matcher: pattern(cursor)? })
        }
        "token" if declares => {
            let name = Some(cursor.terminal()?);
            let ty = if cursor.eat(":") { Some(cursor.ty()?) } else { None };
            cursor.expect("=", "`=` and what the token matches")?;
            let matcher = match cursor.kind() {
                Some(Kind::Quoted(_)) => pattern(cursor)?,
                _ => Matcher::Variant(cursor.code(&[], "a pattern in quotes")?),
            };
            Item::Token(Token { name, ty, matcher })
        }
        _ => return Ok(Item::Rule(rule(name, attributes, cursor, heads, problems))),
    };
    problems.extend(cursor.finish("`;`").err());
    Ok(item)
}

fn pattern(cursor: &mut Cursor) -> Read<Matcher> {
    let pattern = cursor.quoted("a pattern in quotes")?;
    let hook = if cursor.eat("=>") { Some(cursor.code(&[], "a function")?) } else { None };
    Ok(Matcher::Pattern { pattern, hook })
}

fn rule(
    name: Word,
    attributes: Attributes,
    cursor: &mut Cursor,
    heads: &Heads,
    problems: &mut Vec<Diagnostic>,
) -> Rule {
    let mut rule = Rule {
        name,
        parameters: Vec::new(),
        ty: None,
        attributes,
        alternatives: Vec::new(),
        ebnf: false,
    };
    let body = head(&mut rule, cursor).and_then(|()| {
        Body { heads, rule: &rule.name.text, ebnf: rule.ebnf, depth: 0 }.alternatives(cursor)
    });
    match body {
        Ok(alternatives) => rule.alternatives = alternatives,
        // The rule is kept, so that neither its uses nor its `parse_` function go missing.
        Err(problem) => problems.push(problem),
    }
    rule
}

fn head(rule: &mut Rule, cursor: &mut Cursor) -> Read<()> {
    if cursor.eat("<") {
        while !cursor.sees(">") || rule.parameters.is_empty() {
            let name = cursor.name("a parameter's name")?;
            if rule.parameters.iter().any(|other| other.text == name.text) {
                return Err(Problem::Repeated(name.text).at(name.at));
            }
            rule.parameters.push(name);
            if !cursor.eat(",") {
                break;
            }
        }
        cursor.expect(">", "`,` or `>`")?;
    }
    let at = cursor.here();
    if let Some(arrow) = ["::=", ":=", "=>"].into_iter().find(|arrow| cursor.sees(arrow)) {
        return Err(Problem::WrongArrow(arrow).at(at.to(cursor.ahead(arrow.len()).last)));
    }
    if cursor.eat(":") {
        let ty = cursor.ty();
        if !cursor.sees("=") && !cursor.sees("->") {
            return Err(Problem::WrongArrow(":").at(at));
        }
        rule.ty = Some(ty?);
    }
    rule.ebnf = cursor.eat("=");
    if rule.ebnf { Ok(()) } else { cursor.expect("->", "`->` or `=` after the rule's name") }
}

/// Where each name's rule stands in the list.
pub(super) type RuleIndex = HashMap<String, usize>;

/// Adds a rule to the list, or its alternatives to the earlier rule of its name.
pub(super) fn merge(mut rule: Rule, rules: &mut Vec<Rule>, index: &mut RuleIndex) -> Read<()> {
    let place = *index.entry(rule.name.text.clone()).or_insert(rules.len());
    let Some(first) = rules.get_mut(place) else {
        rules.push(rule);
        return Ok(());
    };
    let names =
        |rule: &Rule| rule.parameters.iter().map(|name| name.text.clone()).collect::<Vec<_>>();
    let differs = match (&first.ty, &rule.ty) {
        _ if names(first) != names(&rule) => Some("parameters"),
        (Some(ours), Some(theirs)) if ours.tokens.to_string() != theirs.tokens.to_string() => {
            Some("type")
        }
        _ if first.attributes.precedence.is_some() && rule.attributes.precedence.is_some() => {
            Some("precedence")
        }
        _ => None,
    };
    if let Some(what) = differs {
        return Err(Problem::RuleDiffers { rule: rule.name.text, what, first: first.name.at }
            .at(rule.name.at));
    }
    first.ty = first.ty.take().or(rule.ty);
    first.ebnf |= rule.ebnf;
    first.alternatives.append(&mut rule.alternatives);
    let (ours, mut theirs) = (&mut first.attributes, rule.attributes);
    ours.docs.append(&mut theirs.docs);
    ours.greedy.append(&mut theirs.greedy);
    ours.start = ours.start.or(theirs.start);
    ours.precedence = ours.precedence.take().or(theirs.precedence);
    Ok(())
}
