//! Translates a parser rule.

use super::Node;
use super::files::text_of;
use super::index::{Definition, Index, bare_name, is_token_name};
use super::reader::{Rule, Terminal};
use super::tokens::{Tokens, literal_text};
use crate::import::comments::{Comment, Pending};
use crate::import::draft::{
    self, Alternative, Declaration, Form, Item, Names, Part, Repeat, Symbol,
};
use crate::import::losses::{Loss, Losses};
use crate::output::Outcome;

/// A `.` or `~` with more terminals than this becomes a rule.
const WRITTEN_IN_PLACE: usize = 60;

/// The rules that stand for `.` and `~`.
pub(super) struct Wildcards {
    names: Names,
    made: Vec<(Vec<Symbol>, String)>,
    pub new_rules: Vec<Item>,
}

impl Wildcards {
    pub fn new(index: &Index) -> Self {
        let names = Names(index.definitions.iter().map(|it| it.name.to_owned()).collect());
        Self { names, made: Vec::new(), new_rules: Vec::new() }
    }
}

pub(super) fn translate(
    definition: &Definition,
    index: &Index,
    tokens: &Tokens,
    wildcards: &mut Wildcards,
    comments: &mut Pending,
    losses: &mut Losses,
) -> Outcome<draft::Rule> {
    if let Some(command) = definition.all(Rule::Command).next() {
        return Err(definition.place_of(command).error("only a lexer rule can have a command"));
    }
    let alternatives = Translator { definition, index, tokens, wildcards, comments, losses }
        .choice(definition.body())?;
    Ok(draft::Rule::new(definition.name.to_owned(), definition.place(), alternatives))
}

/// How often an element stands, and whether it is lazy.
pub(super) fn suffix(element: Node) -> (Repeat, bool) {
    let text = element.nodes().find(|it| it.rule() == Rule::Suffix).map_or("", |it| it.text());
    let repeat = [Repeat::Optional, Repeat::Any, Repeat::AtLeastOnce]
        .into_iter()
        .find(|it| text.starts_with(it.mark()));
    (repeat.unwrap_or(Repeat::Once), text.len() > 1)
}

pub(super) fn kind_of(action: Node) -> Loss {
    if action.children().count() > 1 { Loss::Predicate } else { Loss::Action }
}

struct Translator<'a, 'b, 'c> {
    definition: &'b Definition<'a>,
    index: &'b Index<'a>,
    tokens: &'b Tokens<'a>,
    wildcards: &'b mut Wildcards,
    comments: &'b mut Pending<'c>,
    losses: &'b mut Losses,
}

impl Translator<'_, '_, '_> {
    fn choice(&mut self, choice: Node) -> Outcome<Vec<Alternative>> {
        let alternatives = choice
            .nodes()
            .enumerate()
            .map(|(number, it)| Ok(Alternative { number, ..self.alternative(it)? }));
        alternatives.collect()
    }

    fn alternative(&mut self, node: Node) -> Outcome<Alternative> {
        let name = node.child("name").map(|it| it.text().to_owned());
        let mut alternative = Alternative {
            name,
            before: self.comments.before(node.span().start),
            ..Alternative::default()
        };
        let last = node
            .nodes()
            .filter(|it| it.rule() == Rule::Element)
            .last()
            .map_or(0, |it| it.span().end);
        for child in node.nodes() {
            alternative.after.append(&mut self.comments.before(child.span().start));
            if child.rule() == Rule::Element {
                alternative.parts.append(&mut self.element(child)?);
            } else if child.rule() == Rule::Action {
                self.losses.add(kind_of(child), self.definition.place_of(child));
                if child.span().start < last {
                    alternative.parts.push(Part::new(Form::Note(child.text().to_owned())));
                } else {
                    alternative.after.push(Comment::code(child.text()));
                }
            }
        }
        if !node.span().is_empty() {
            alternative.after.append(&mut self.comments.through(node.span().end));
        }
        Ok(alternative)
    }

    /// The part, and a note for what it has that is left out.
    fn element(&mut self, element: Node) -> Outcome<Vec<Part>> {
        let Some(atom) = element.nodes().next() else { return Ok(Vec::new()) };
        let (repeat, is_lazy) = suffix(element);
        let label = Some(text_of(element, "label").to_owned()).filter(|it| !it.is_empty());
        let mut part = Part { label, ..self.atom(atom)? };
        // A lazy repetition has no value to bind, but its items have.
        if is_lazy && part.label.is_some() {
            part = Part::new(Form::Group(vec![Alternative::of(vec![part])]));
        }
        let mut parts = vec![Part { repeat, is_lazy, ..part }];
        for child in element.children().chain(atom.children()) {
            let (loss, text) = match (child.rule(), child.terminal()) {
                (Some(Rule::Settings | Rule::Preamble), _) if !child.text().is_empty() => {
                    (Loss::Declaration, child.text())
                }
                (_, Some(Terminal::call)) => {
                    (Loss::Arguments, &child.text()[bare_name(child.text()).len()..])
                }
                _ => continue,
            };
            self.losses.add(loss, self.definition.place_of(element));
            parts.push(Part::new(Form::Note(text.to_owned())));
        }
        Ok(parts)
    }

    fn atom(&mut self, atom: Node) -> Outcome<Part> {
        match (atom.tokens().next().map_or("", |it| it.text()), atom.nodes().last()) {
            ("(", Some(choice)) => Ok(Part::new(Form::Group(self.choice(choice)?))),
            ("~", Some(inner)) => {
                let excluded = self.members(inner)?;
                self.any_but(&excluded, atom)
            }
            (".", _) => self.any_but(&[], atom),
            _ => Ok(Part::one_of(&self.symbols(atom)?)),
        }
    }

    /// What a name or a literal stands for.
    fn symbols(&self, atom: Node) -> Outcome<Vec<Symbol>> {
        let fault = |message: String| self.definition.place_of(atom).error(message);
        let name = bare_name(atom.text());
        match atom.children().map(|it| it.terminal()).collect::<Vec<_>>()[..] {
            [Some(Terminal::text)] => {
                Ok(self.tokens.of_literal(&literal_text(atom.text()).map_err(fault)?))
            }
            [Some(Terminal::id)] if is_token_name(name) => Ok(self.tokens.of_type(name)),
            [Some(Terminal::id | Terminal::call)] => match self.index.get(name) {
                Some(_) => Ok(vec![Symbol::Name(name.to_owned())]),
                None => Err(fault(format!("there is no rule `{name}`"))),
            },
            _ => Err(fault(format!("`{}` cannot stand here in a parser rule", atom.text()))),
        }
    }

    /// The terminals after a `~`.
    fn members(&self, atom: Node) -> Outcome<Vec<Symbol>> {
        let inner: Vec<Node> = atom
            .descendants()
            .filter_map(|it| it.as_node())
            .filter(|it| it.rule() == Rule::Atom)
            .collect();
        let mut members = Vec::new();
        for &atom in if inner.is_empty() { std::slice::from_ref(&atom) } else { &inner } {
            if atom.text().starts_with(char::is_lowercase) {
                return Err(self.definition.place_of(atom).error("`~` takes only tokens"));
            }
            members.append(&mut self.symbols(atom)?);
        }
        Ok(members)
    }

    fn any_but(&mut self, excluded: &[Symbol], atom: Node) -> Outcome<Part> {
        let symbols: Vec<Symbol> =
            self.tokens.all.iter().filter(|it| !excluded.contains(it)).cloned().collect();
        let place = self.definition.place_of(atom);
        if symbols.is_empty() {
            return Err(place.error(format!("`{}` leaves no token to match", atom.text())));
        }
        if symbols.len() <= WRITTEN_IN_PLACE {
            return Ok(Part::one_of(&symbols));
        }
        let wildcards = &mut *self.wildcards;
        if let Some((_, name)) = wildcards.made.iter().find(|(known, _)| *known == symbols) {
            return Ok(Part::symbol(Symbol::Name(name.clone())));
        }
        let name =
            wildcards.names.fresh(if excluded.is_empty() { "any_token" } else { "other_token" });
        self.losses.add(Loss::Wildcard, &name);
        let alternatives =
            symbols.iter().map(|it| Alternative::of(vec![Part::symbol(it.clone())])).collect();
        let rule = Declaration::Rule(draft::Rule::new(name.clone(), place, alternatives));
        let original = atom.text().split_whitespace().collect::<Vec<_>>().join(" ");
        wildcards.new_rules.push(Item {
            before: vec![Comment::remark(&format!("Stands for `{original}`."))],
            ..Item::new(rule)
        });
        wildcards.made.push((symbols, name.clone()));
        Ok(Part::symbol(Symbol::Name(name)))
    }
}
