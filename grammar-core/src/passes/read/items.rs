//! Reads one item: an option, a token, a skip, an include or a rule.

use std::cell::RefCell;

use super::body::Body;
use super::boundaries::{self, Heads};
use super::cursor::{Cursor, Read};
use super::lexeme::{Kind, Lexeme};
use super::{Sound, options, slips};
use crate::base::{CollectVec, Location, Numbering};
use crate::diagnostic::{Diagnostic, Problem};
use crate::model::outline::{self, Declaration, Declares};
use crate::model::written::{
    Attributes, Code, Grammar, Matcher, Options, Rule, TerminalName, Token, Word,
};

pub(super) enum Item {
    Nothing,
    Token(Token),
    Rule(Rule),
    Include(Word),
}

/// The mistakes in an item that leave something of it to keep.
#[derive(Default)]
pub(super) struct Mistakes {
    pub problems: Vec<Diagnostic>,
    pub sound: Sound,
}

impl Mistakes {
    /// Files the mistake, if there is one, and what it leaves `sound`.
    pub fn add(&mut self, outcome: Read<()>, sound: Sound) {
        if let Err(problem) = outcome {
            self.problems.push(problem);
            self.sound = self.sound.min(sound);
        }
    }
}

/// Reads the next item, and enters it in the outline. One that `#[cfg]` leaves out is then nothing.
pub(super) fn item(
    cursor: &mut Cursor,
    heads: &Heads,
    grammar: &mut Grammar,
    mistakes: &mut Mistakes,
) -> Read<Item> {
    let mut attributes = Attributes::default();
    let (mut first_attribute, mut is_present, mut begins) = (None, true, cursor.here());
    loop {
        if let Some(Kind::Doc(line)) = cursor.kind() {
            attributes.docs.push(line.clone());
            cursor.skip(1);
        } else if let Some(Kind::Condition(holds)) = cursor.kind() {
            is_present &= holds;
            cursor.skip(1);
        } else if let Some(after) = boundaries::after_visibility(*cursor) {
            let problem = Problem::Visibility.at(cursor.here().to(after.last));
            mistakes.add(Err(problem), Sound::OtherRules);
            *cursor = after;
        } else if boundaries::starts_attribute(*cursor) {
            let at = cursor.here();
            cursor.skip(1);
            let outcome = if cursor.eat("!") {
                let inside = cursor.bracket("[", "`[`")?;
                begins = if first_attribute.is_none() { cursor.here() } else { begins };
                match std::mem::replace(&mut is_present, true) {
                    true => options::option(inside, &mut grammar.options),
                    false => options::option(inside, &mut Options::default()),
                }
            } else {
                first_attribute.get_or_insert(at);
                options::attribute(cursor.bracket("[", "`[`")?, &mut attributes)
            };
            mistakes.add(outcome, Sound::Names);
        } else {
            break;
        }
    }
    let Attributes { start, greedy, precedence, lookahead, on_error, .. } = &attributes;
    let needs_a_rule = start.is_some()
        || !greedy.is_empty()
        || precedence.is_some()
        || lookahead.is_some()
        || on_error.is_some();
    let only_allows = !needs_a_rule && attributes.called.is_none() && attributes.verbatim.is_none();
    let not_before = attributes.not_before.first().map(|it| it.word.at);
    let allowed = attributes.allowed.iter().map(|lint| lint.tokens.to_string()).collect_vec();
    let item = if cursor.rest.is_empty() || cursor.eat(";") {
        Item::Nothing
    } else {
        let (mut text, ending) = boundaries::item(cursor, heads);
        // An item that makes no sense is one mistake, whether or not its `;` is there.
        let item = declaration(&mut text, attributes, heads, mistakes)?;
        mistakes.add(ending, Sound::Names);
        item
    };
    let outcome = match (&item, first_attribute) {
        (Item::Rule(Rule { attributes: Attributes { verbatim: Some(at), .. }, .. }), _) => {
            Err(options::misplaced("verbatim", "above a token", *at))
        }
        (Item::Rule(_), _) | (_, None) => Ok(()),
        (Item::Token(token), _) if token.name.is_some() && !needs_a_rule || only_allows => Ok(()),
        (_, Some(at)) => Err(Problem::AttributeWithoutRule.at(at)),
    };
    mistakes.add(outcome, Sound::Names);
    if let Some(at) = not_before.filter(|_| !matches!(item, Item::Token(Token { name: None, .. })))
    {
        mistakes.add(Err(options::misplaced("not_before", "above a skip", at)), Sound::Names);
    }
    if let Some(declaration) = summary(&item, begins.to(cursor.last), allowed) {
        grammar.outline.push(declaration);
    }
    let has_nothing_left =
        matches!(&item, Item::Rule(rule) if rule.alternatives.is_empty() && rule.unread.is_none());
    Ok(if is_present && !has_nothing_left { item } else { Item::Nothing })
}

fn summary(item: &Item, at: Location, mut allowed: Vec<String>) -> Option<Declaration> {
    let (mut parameters, mut uses, mut operators) = (Vec::new(), Vec::new(), Vec::new());
    let mut add_operators = |names: &[TerminalName]| {
        for name in names.iter().filter(|it| !it.quoted) {
            operators.push(name.word.clone());
        }
    };
    if let Item::Token(token) = item {
        add_operators(&token.not_before);
    }
    let (kind, name) = match item {
        Item::Nothing => return None,
        Item::Include(path) => (Declares::Include, path),
        Item::Token(Token { name: Some(name), .. }) => {
            (if name.quoted { Declares::Literal } else { Declares::Token }, &name.word)
        }
        Item::Token(Token { skip_name: Some(name), .. })
        | Item::Token(Token { matcher: Matcher::Pattern { pattern: name, .. }, .. }) => {
            (Declares::Skip, name)
        }
        Item::Token(_) => return None,
        Item::Rule(rule) => {
            parameters = rule.parameters.clone();
            outline::add_uses(&rule.alternatives, &mut uses);
            outline::add_uses(&rule.left_out, &mut uses);
            for part in rule.unread.as_deref().unwrap_or_default() {
                outline::add_part(part, &mut uses);
            }
            if let Some((_, levels)) = &rule.attributes.precedence {
                for level in levels {
                    add_operators(&level.operators);
                }
            }
            add_operators(&rule.attributes.greedy);
            // A level cannot be left out along with its operator's alternative.
            if !rule.left_out.is_empty() {
                allowed.push("unused_attributes".to_owned());
            }
            (Declares::Rule, &rule.name)
        }
    };
    Some(Declaration { kind, name: name.clone(), at, parameters, uses, operators, allowed })
}

fn declaration(
    cursor: &mut Cursor,
    attributes: Attributes,
    heads: &Heads,
    mistakes: &mut Mistakes,
) -> Read<Item> {
    if cursor.sees("<") {
        return Err(cursor.unexpected("a rule without angle brackets, such as `Name -> a b;`"));
    }
    let name = cursor.name("a rule, such as `Name -> a b;`")?;
    // These three words may name a rule too; a rule's name is followed by a mark.
    let declares = matches!(cursor.kind(), Some(Kind::Name(_) | Kind::Quoted(_)));
    let item = match name.text.as_str() {
        "include" if declares => Item::Include(cursor.quoted("a file's name in quotes")?),
        "skip" | "token" if declares => {
            let declared = if name.text == "token" { Some(cursor.terminal()?) } else { None };
            // With a mistake the token is kept, so that its uses give no more errors.
            let matcher = Matcher::Pattern { pattern: name, hook: None };
            let Attributes { verbatim, not_before, called, .. } = attributes;
            let mut token = Token {
                name: declared,
                ty: None,
                matcher,
                skip_name: None,
                verbatim,
                not_before,
                called,
            };
            let outcome = token_body(&mut token, cursor, mistakes);
            mistakes.add(outcome, Sound::Names);
            return Ok(Item::Token(token));
        }
        _ => return Ok(Item::Rule(rule(Rule::new(name, attributes), cursor, heads, mistakes))),
    };
    mistakes.add(cursor.finish("`;`"), Sound::Nothing);
    Ok(item)
}

fn token_body(token: &mut Token, cursor: &mut Cursor, mistakes: &mut Mistakes) -> Read<()> {
    if token.name.is_some() {
        if cursor.eat(":") {
            token.ty = Some(cursor.ty()?);
        }
        cursor.expect("=", "`=` and what the token matches")?;
        if !matches!(cursor.kind(), Some(Kind::Quoted(_))) && !is_at_nested(*cursor) {
            token.matcher = Matcher::Variant(cursor.code(&[], "a pattern in quotes")?);
            return Ok(());
        }
    } else if matches!(cursor.kind(), Some(Kind::Name(_))) && cursor.ahead(1).sees("=") {
        token.skip_name = Some(cursor.name("a name")?);
        cursor.skip(1);
    }
    token.matcher = if is_at_nested(*cursor) {
        cursor.skip(1);
        let mut pair = cursor.bracket("(", "`(`")?;
        let open = pair.quoted("the text that opens a pair, in quotes")?;
        pair.expect(",", "`,` and the text that closes a pair")?;
        let close = pair.quoted("the text that closes a pair, in quotes")?;
        pair.eat(",");
        pair.finish("`)`")?;
        Matcher::Nested { open, close, hook: hook(cursor)? }
    } else {
        let start = *cursor;
        let pattern = cursor.quoted("a pattern in quotes")?;
        let name = token.name.as_ref().map_or("", |name| &name.word.text);
        mistakes.add(slips::check_pattern(start, &pattern, name), Sound::Names);
        Matcher::Pattern { pattern, hook: hook(cursor)? }
    };
    cursor.finish(if cursor.sees("|") { "`;` (a `|` belongs inside the pattern)" } else { "`;`" })
}

/// With `#![tokens]`, `nested(_)` is a Rust pattern.
fn is_at_nested(cursor: Cursor) -> bool {
    cursor.peek().and_then(Lexeme::name) == Some("nested")
        && cursor.ahead(1).sees("(")
        && !matches!(cursor.ahead(2).kind(), Some(Kind::Name(_)))
}

fn hook(cursor: &mut Cursor) -> Read<Option<Code>> {
    if !cursor.eat("=>") {
        return Ok(None);
    }
    let hook = cursor.code(&[], "a function")?;
    match syn::parse2::<syn::Expr>(hook.tokens.clone()) {
        Ok(_) => Ok(Some(hook)),
        Err(_) => Err(Problem::BadRust("function or closure").at(hook.at)),
    }
}

/// With a mistake the rule is kept, so that neither its uses nor its `parse_` function go missing.
fn rule(mut rule: Rule, cursor: &mut Cursor, heads: &Heads, mistakes: &mut Mistakes) -> Rule {
    let head = head(&mut rule, cursor);
    let (warnings, left_out) = (&RefCell::default(), &RefCell::default());
    let body = Body { heads, rule: &rule.name.text, ebnf: rule.ebnf, depth: 0, warnings, left_out };
    let sound = match head.as_ref().map_err(|it| &it.problem) {
        Ok(()) | Err(Problem::WrongArrow(_) | Problem::BadRust(_) | Problem::TypeNotWrittenOut) => {
            Sound::OtherRules
        }
        // It may be no rule at all, but a declaration gone wrong.
        Err(_) => Sound::Nothing,
    };
    rule.type_is_unread = head.is_err();
    match head.and_then(|()| body.alternatives(&mut cursor.clone())) {
        Ok(alternatives) => {
            (rule.alternatives, rule.left_out) = (alternatives, left_out.take());
            mistakes.problems.append(&mut warnings.borrow_mut());
        }
        Err(problem) => {
            rule.unread = Some(body.salvage(*cursor));
            rule.readable = body.readable(*cursor);
            mistakes.add(Err(problem), sound);
        }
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
    if let Some(arrow) = ["::=", ":=", "=>"].iter().find(|arrow| cursor.sees(arrow)) {
        return Err(Problem::WrongArrow(arrow).at(at.to(cursor.ahead(arrow.len()).last)));
    }
    if cursor.eat(":") {
        let start = *cursor;
        let ty = cursor.ty();
        if !cursor.sees("=") && !cursor.sees("->") {
            return Err(Problem::WrongArrow(":").at(at));
        }
        let ty = ty?;
        check_written_out(&start.rest[..start.rest.len() - cursor.rest.len()])?;
        rule.ty = Some(ty);
    }
    rule.ebnf = cursor.eat("=");
    if rule.ebnf { Ok(()) } else { cursor.expect("->", "`->` or `=` after the rule's name") }
}

/// A rule's type stands in several signatures, where Rust would refuse these once for each.
fn check_written_out(ty: &[Lexeme]) -> Read<()> {
    for (index, lexeme) in ty.iter().enumerate() {
        let is_lifetime = index > 0 && ty[index - 1].is('\'');
        let is_parameter = ty.get(index + 1).is_some_and(|next| next.is(':'));
        if matches!(lexeme.name(), Some("_" | "impl")) && !is_lifetime && !is_parameter {
            return Err(Problem::TypeNotWrittenOut.at(lexeme.at));
        }
    }
    Ok(())
}

/// Adds a rule to the list, or its alternatives to the earlier rule of its name. `index` numbers the names.
pub(super) fn merge(mut rule: Rule, rules: &mut Vec<Rule>, index: &mut Numbering) -> Read<()> {
    let place = index.add(&rule.name.text).0;
    let Some(first) = rules.get_mut(place) else {
        rules.push(rule);
        return Ok(());
    };
    let names = |rule: &Rule| rule.parameters.iter().map(|name| name.text.clone()).collect_vec();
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
        first.unread.get_or_insert_default();
        return Err(Problem::RuleDiffers { rule: rule.name.text, what, first: first.name.at }
            .at(rule.name.at));
    }
    if let Some(mut unread) = rule.unread {
        first.unread.get_or_insert_default().append(&mut unread);
    }
    first.type_is_unread |= rule.type_is_unread;
    first.ty = first.ty.take().or(rule.ty);
    first.ebnf |= rule.ebnf;
    first.alternatives.append(&mut rule.alternatives);
    first.readable.append(&mut rule.readable);
    let (ours, mut theirs) = (&mut first.attributes, rule.attributes);
    ours.docs.append(&mut theirs.docs);
    ours.allowed.append(&mut theirs.allowed);
    ours.greedy.append(&mut theirs.greedy);
    options::add_lookahead(ours, theirs.lookahead);
    ours.called = ours.called.take().or(theirs.called);
    ours.on_error = ours.on_error.take().or(theirs.on_error);
    ours.start = ours.start.or(theirs.start);
    ours.precedence = ours.precedence.take().or(theirs.precedence);
    Ok(())
}
