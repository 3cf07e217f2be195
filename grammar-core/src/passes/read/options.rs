//! Reads `#![options]` and the `#[attributes]` of a rule.

use super::cursor::{Cursor, Read};
use super::lexeme::{Kind, Lexeme};
use crate::base::{Location, limits, spelling};
use crate::diagnostic::{Diagnostic, Limit, Problem};
use crate::model::written::{
    Attributes, Code, Fixity, Level, Lookahead, Options, TerminalName, Word,
};

/// What may stand in `#![...]`.
pub const OPTIONS: &[&str] = &[
    "recover",
    "ignore_case",
    "soft",
    "split",
    "whitespace",
    "tokens",
    "error",
    "context",
    "crate",
    "max_depth",
    "max_stack",
    "lookahead",
    "ordered",
    "contextual",
    "ast",
    "allow",
];
/// What may stand in `#[...]` above a rule or token.
pub const ATTRIBUTES: &[&str] = &[
    "start",
    "greedy",
    "precedence",
    "lookahead",
    "ordered",
    "called",
    "on_error",
    "verbatim",
    "not_before",
    "cfg",
    "allow",
];
/// The kinds of level in `#[precedence(...)]`.
pub const FIXITIES: &[&str] = &["left", "right", "nonassoc", "prefix", "postfix"];

/// Reads what stands in the brackets of `#![...]`.
pub(super) fn option(mut cursor: Cursor, options: &mut Options) -> Read<()> {
    let name = cursor.name("the name of an option")?;
    let repeated = match name.text.as_str() {
        "recover" => {
            if cursor.sees("(") {
                let mut inside = cursor.bracket("(", "`(`")?;
                if inside.peek().and_then(Lexeme::name) != Some("values") {
                    return Err(inside.unexpected("`values`"));
                }
                options.recover_values = Some(inside.name("`values`")?.at);
                inside.finish("`)`")?;
            }
            std::mem::replace(&mut options.recover, true)
        }
        "lookahead" | "ordered" => {
            let (old, new) = (options.lookahead, Some(lookahead(&name)));
            options.lookahead = old.max(new);
            old == new
        }
        "contextual" => options.contextual.replace(name.at).is_some(),
        "ast" => options.ast.replace(name.at).is_some(),
        "allow" => lints(&mut cursor, &mut options.allowed).map(|()| false)?,
        "ignore_case" => std::mem::replace(&mut options.ignore_case, true),
        "soft" => literals(&mut cursor, &mut options.soft).map(|()| false)?,
        "split" => literals(&mut cursor, &mut options.split).map(|()| false)?,
        "whitespace" => {
            cursor.expect("=", "`=` and a pattern")?;
            options.whitespace.replace(cursor.quoted("a pattern in quotes")?).is_some()
        }
        "tokens" | "error" => {
            let mut inside = cursor.bracket("(", "a type in parentheses")?;
            let slot = if name.text == "tokens" { &mut options.tokens } else { &mut options.error };
            let repeated = slot.replace(inside.ty()?).is_some();
            inside.finish("`)`")?;
            repeated
        }
        "context" => {
            cursor.list(&mut |cursor| {
                let name = cursor.name("a parameter, such as `cx: &mut Interner`")?;
                if options.context.iter().any(|(other, _)| other.text == name.text) {
                    return Err(Problem::Repeated(name.text).at(name.at));
                }
                cursor.expect(":", "`:` and the parameter's type")?;
                options.context.push((name, cursor.ty()?));
                Ok(())
            })?;
            false
        }
        "crate" => {
            cursor.expect("=", "`=` and a path")?;
            let path = cursor.ty()?;
            if syn::parse2::<syn::Path>(path.tokens.clone()).is_err() {
                return Err(Problem::BadRust("path").at(path.at));
            }
            options.runtime.replace(path).is_some()
        }
        "max_depth" => options.max_depth.replace(number(&mut cursor)?).is_some(),
        "max_stack" => options.max_stack.replace(number(&mut cursor)?).is_some(),
        _ if ATTRIBUTES.contains(&name.text.as_str()) => {
            return Err(Problem::AttributeAsOption(name.text).at(name.at));
        }
        _ => return Err(unknown("option", name, OPTIONS)),
    };
    if repeated {
        return Err(Problem::Repeated(name.text).at(name.at));
    }
    cursor.finish("`]`")
}

/// Reads what stands in the brackets of `#[...]`.
pub(super) fn attribute(mut cursor: Cursor, attributes: &mut Attributes) -> Read<()> {
    let name = cursor.name("the name of an attribute")?;
    match name.text.as_str() {
        "start" => attributes.start = Some(name.at),
        "verbatim" => attributes.verbatim = Some(name.at),
        "not_before" => terminals(&mut cursor, &mut attributes.not_before)?,
        "lookahead" | "ordered" => add_lookahead(attributes, Some((lookahead(&name), name.at))),
        "called" => {
            let mut inside =
                cursor.bracket("(", "a name in parentheses, such as `(\"an expression\")`")?;
            if attributes.called.replace(inside.quoted("a name in quotes")?).is_some() {
                return Err(Problem::Repeated(name.text).at(name.at));
            }
            inside.finish("`)`")?;
        }
        "on_error" => {
            let mut inside = cursor.bracket("(", "a value in parentheses")?;
            if attributes.on_error.replace(inside.code(&[], "a value")?).is_some() {
                return Err(Problem::Repeated(name.text).at(name.at));
            }
        }
        "alt" => return Err(misplaced("alt", "before an alternative of a rule", name.at)),
        "allow" => lints(&mut cursor, &mut attributes.allowed)?,
        "greedy" => terminals(&mut cursor, &mut attributes.greedy)?,
        "precedence" => {
            let mut levels = Vec::new();
            cursor.list(&mut |cursor| level(cursor).map(|level| levels.push(level)))?;
            if levels.len() > limits::LEVELS {
                return Err(Problem::Limit(Limit::Levels).at(name.at));
            }
            if attributes.precedence.replace((name.at, levels)).is_some() {
                return Err(Problem::Repeated(name.text).at(name.at));
            }
        }
        _ if OPTIONS.contains(&name.text.as_str()) => {
            return Err(Problem::OptionAsAttribute(name.text).at(name.at));
        }
        _ => return Err(unknown("attribute", name, ATTRIBUTES)),
    }
    cursor.finish("`]`")
}

fn lookahead(name: &Word) -> Lookahead {
    if name.text == "ordered" { Lookahead::Ordered } else { Lookahead::Exact }
}

/// `#[ordered]` includes `#[lookahead]`, so a rule that has both is ordered.
pub(super) fn add_lookahead(attributes: &mut Attributes, new: Option<(Lookahead, Location)>) {
    let kind = |it: Option<(Lookahead, Location)>| Some(it?.0);
    if kind(new) >= kind(attributes.lookahead) {
        attributes.lookahead = new;
    }
}

/// The error for an attribute that stands anywhere but at its `place`.
pub(super) fn misplaced(attribute: &'static str, place: &'static str, at: Location) -> Diagnostic {
    Problem::MisplacedAttribute { attribute, place }.at(at)
}

fn level(cursor: &mut Cursor) -> Read<Level> {
    let name = cursor.name("a level, such as `left(\"+\", \"-\")`")?;
    let fixity = match name.text.as_str() {
        "left" => Fixity::Left,
        "right" => Fixity::Right,
        "nonassoc" => Fixity::Nonassoc,
        "prefix" => Fixity::Prefix,
        "postfix" => Fixity::Postfix,
        _ => return Err(unknown("kind of level", name, FIXITIES)),
    };
    let mut operators = Vec::new();
    terminals(cursor, &mut operators)?;
    Ok(Level { fixity, operators })
}

fn terminals(cursor: &mut Cursor, out: &mut Vec<TerminalName>) -> Read<()> {
    cursor.list(&mut |cursor| cursor.terminal().map(|terminal| out.push(terminal)))
}

fn literals(cursor: &mut Cursor, out: &mut Vec<Word>) -> Read<()> {
    cursor.list(&mut |cursor| cursor.quoted("a terminal in quotes").map(|word| out.push(word)))
}

/// Reads the list of `allow(...)`. A reason is for people, and is not kept.
fn lints(cursor: &mut Cursor, out: &mut Vec<Code>) -> Read<()> {
    const LINT: &str = "the name of a lint";
    cursor.list(&mut |cursor| {
        let start = *cursor;
        if cursor.name(LINT)?.text == "reason" && cursor.eat("=") {
            return cursor.quoted("a reason in quotes").map(drop);
        }
        while cursor.eat("::") {
            cursor.name(LINT)?;
        }
        cursor.code_since(start, LINT).map(|lint| out.push(lint))
    })
}

fn number(cursor: &mut Cursor) -> Read<usize> {
    cursor.expect("=", "`=` and a number")?;
    if let Some(Kind::Number(digits)) = cursor.kind()
        && let Ok(number @ 1..) = digits.replace('_', "").parse::<u32>()
    {
        cursor.skip(1);
        return Ok(number as usize);
    }
    Err(cursor.unexpected("a whole number from 1 to 4294967295"))
}

fn unknown(what: &'static str, name: Word, known: &'static [&'static str]) -> Diagnostic {
    let suggestion = spelling::suggest(&name.text, known);
    Problem::Unknown { what, name: name.text, suggestion, known }.at(name.at)
}
