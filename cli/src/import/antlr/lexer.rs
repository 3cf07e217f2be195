//! Reads each lexer rule as one pattern, and what its commands do.

use super::Node;
use super::characters::{self, Set};
use super::files::{option, text_of};
use super::index::{Definition, Index};
use super::pattern::Pattern;
use super::reader::{Rule, Terminal};
use super::recursion::{self, Pairs};
use super::rules::suffix;
use crate::import::losses::{Loss, Losses};
use crate::output::Outcome;

/// Parts in one pattern, once its fragments are written out.
const SIZE: usize = 50_000;
/// Fragments and groups within each other.
const NESTING: usize = 200;

pub(super) struct LexerRule<'a> {
    pub name: &'a str,
    pub mode: usize,
    pub pattern: Pattern,
    /// If it is just balanced pairs, the pattern has only a few levels.
    pub pairs: Option<Pairs>,
    /// How deep it can nest, if the original had no bound.
    pub depth: Option<usize>,
    pub gives: Gives<'a>,
    pub moves: Vec<Move>,
}

/// What becomes of a match.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gives<'a> {
    /// A token of this type.
    Token(&'a str),
    /// The parser does not see it.
    Hidden,
    /// It is the start of the next match.
    More,
}

#[derive(Clone, Copy)]
pub(super) enum Move {
    Push(usize),
    Set(usize),
    Pop,
}

pub(super) fn translate<'a>(index: &Index<'a>, losses: &mut Losses) -> Outcome<Vec<LexerRule<'a>>> {
    let mut rules = Vec::new();
    for definition in index.definitions.iter().filter(|it| it.is_lexer_rule() && !it.is_fragment())
    {
        let mut expander =
            Expander { index, open: Vec::new(), nesting: 0, size: 0, pairs: None, depth: None };
        let pattern = expander.rule(definition)?;
        let pairs = expander.pairs.filter(|(whole, _)| *whole == pattern).map(|(_, pairs)| pairs);
        let depth = expander.depth.filter(|_| pairs.is_none());
        depth.into_iter().for_each(|_| losses.add(Loss::Depth, definition.name));
        let (gives, moves) = commands(definition, index)?;
        rules.push(LexerRule {
            name: definition.name,
            mode: definition.mode,
            pattern,
            pairs,
            depth,
            gives,
            moves,
        });
    }
    Ok(rules)
}

fn commands<'a>(definition: &Definition<'a>, index: &Index) -> Outcome<(Gives<'a>, Vec<Move>)> {
    let (mut gives, mut is_hidden, mut moves) = (Gives::Token(definition.name), false, Vec::new());
    let own: Vec<Node> = definition
        .body()
        .nodes()
        .flat_map(|it| it.nodes())
        .filter(|it| it.rule() == Rule::Command)
        .collect();
    for command in definition.all(Rule::Command) {
        let (place, value) = (definition.place_of(command), text_of(command, "value"));
        if definition.body().nodes().count() > 1 || own.iter().all(|it| it.span() != command.span())
        {
            return Err(place.error(
                "a command must end the only alternative of its rule; put the rest in a group",
            ));
        }
        let mode = || {
            let numbered = value.parse().ok().filter(|&it: &usize| it < index.modes.len());
            numbered
                .or(index.modes.iter().position(|it| *it == value))
                .ok_or_else(|| place.error(format!("there is no mode `{value}`")))
        };
        // ANTLR finds a command's template by its name with a capital, and so takes that spelling too.
        match (&*text_of(command, "name").to_lowercase(), value) {
            ("skip", "") => gives = Gives::Hidden,
            ("more", "") => gives = Gives::More,
            ("popmode", "") => moves.push(Move::Pop),
            ("pushmode", _) => moves.push(Move::Push(mode()?)),
            ("mode", _) => moves.push(Move::Set(mode()?)),
            ("channel", _) if !value.is_empty() => {
                is_hidden = !matches!(value, "0" | "DEFAULT_TOKEN_CHANNEL")
            }
            ("type", _) if value.starts_with(char::is_alphabetic) => gives = Gives::Token(value),
            _ => {
                return Err(
                    place.error(format!("cannot translate the command `{}`", command.text()))
                );
            }
        }
    }
    Ok((if is_hidden && gives != Gives::More { Gives::Hidden } else { gives }, moves))
}

/// Writes out one lexer rule.
struct Expander<'a, 'b> {
    index: &'b Index<'a>,
    /// The rules that are being written out, outermost first.
    open: Vec<&'b Definition<'a>>,
    nesting: usize,
    size: usize,
    /// The latest rule of balanced pairs, as it was written out.
    pairs: Option<(Pattern, Pairs)>,
    depth: Option<usize>,
}

impl<'a, 'b> Expander<'a, 'b> {
    fn rule(&mut self, definition: &'b Definition<'a>) -> Outcome<Pattern> {
        let again = Pattern::Again(definition.name.to_owned());
        if self.open.iter().any(|it| it.name == definition.name) {
            return Ok(again);
        }
        self.open.push(definition);
        let body = self.choice(definition.body(), definition)?;
        self.open.pop();
        if !body.has(&|part| *part == again) {
            return Ok(body);
        }
        if let Some(pattern) = recursion::as_loop(&body, &again) {
            return Ok(pattern);
        }
        if body.size() * body.size() > 20 * SIZE {
            return Err(definition.place().error(format!(
                "`{}` uses itself, and is too large to write out",
                definition.name
            )));
        }
        let (pattern, depth) = recursion::written_out(&body, &again);
        self.size += pattern.size();
        self.pairs = recursion::as_pairs(&body, &again).map(|pairs| (pattern.clone(), pairs));
        self.depth = Some(self.depth.map_or(depth, |other| other.min(depth)));
        Ok(pattern)
    }

    fn choice(&mut self, choice: Node<'a>, within: &'b Definition<'a>) -> Outcome<Pattern> {
        self.nesting += 1;
        let mut options = Vec::new();
        for alternative in choice.nodes() {
            let mut parts = Vec::new();
            for element in alternative.nodes().filter(|it| it.rule() == Rule::Element) {
                let (repeat, is_lazy) = suffix(element);
                for atom in element.nodes().filter(|it| it.rule() == Rule::Atom) {
                    parts.push(self.atom(atom, within)?.repeated(repeat, is_lazy));
                }
            }
            options.push(Pattern::sequence(parts));
        }
        self.nesting -= 1;
        Ok(Pattern::choice(options))
    }

    fn atom(&mut self, atom: Node<'a>, within: &'b Definition<'a>) -> Outcome<Pattern> {
        let fault = |message: String| within.place_of(atom).error(message);
        self.size += 1;
        if self.size > SIZE || self.nesting > NESTING {
            return Err(fault(format!(
                "`{}` is too large, once its fragments are written out",
                self.open[0].name
            )));
        }
        let own = option(within.node, "caseInsensitive").map(|it| it.text() == "true");
        let ignores_case = own.unwrap_or(self.index.ignores_case);
        let cased = |set: Set| Pattern::set(if ignores_case { set.in_any_case() } else { set });
        let tokens: Vec<_> = atom.children().filter_map(|it| it.as_token()).collect();
        let (text, inner) = (tokens[0].text(), atom.nodes().last());
        match (tokens[0].terminal(), inner) {
            (Terminal::text, _) if tokens.len() > 1 => {
                let ends = [text, tokens[2].text()].map(characters::literal);
                match ends.each_ref().map(|it| it.as_deref()) {
                    [Ok(&[first]), Ok(&[last])] => Ok(cased(Set::range(first, last))),
                    _ => Err(fault("each end of a range must be one character".to_owned())),
                }
            }
            (Terminal::text, _) => {
                let points = characters::literal(text).map_err(fault)?;
                self.size += points.len();
                Ok(Pattern::sequence(points.into_iter().map(|it| cased(Set::range(it, it)))))
            }
            (Terminal::set, _) => {
                characters::bracketed(text, ignores_case).map(Pattern::set).map_err(fault)
            }
            (_, Some(inner)) if text == "~" => match self.atom(inner, within)? {
                Pattern::Set(set) => Ok(Pattern::set(set.negated())),
                other if other == Pattern::NOTHING => Ok(Pattern::Set(Set::any())),
                _ => Err(fault("`~` needs a set of single characters".to_owned())),
            },
            (_, Some(choice)) => self.choice(choice, within),
            _ if text == "." => Ok(Pattern::Set(Set::any())),
            _ if text == "EOF" => Ok(Pattern::End),
            _ => match self.index.get(text).filter(|it| it.is_lexer_rule()) {
                Some(definition) => self.rule(definition),
                None => Err(fault(format!("there is no lexer rule `{text}`"))),
            },
        }
    }
}
