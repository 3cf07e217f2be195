//! Turns the declarations and rules of a yacc file into items, in order and with their comments.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use foretell::tree::{Element, Node, Token};

use super::Placed;
use super::reader::{Rule, Terminal};
use super::symbols::{Associativity, Spelling, Symbols, declares_tokens, head_name};
use crate::import::comments::{Comment, Pending};
use crate::import::draft::{self, Alternative, Declaration, Draft, Form, Item, Part, Role, Symbol};
use crate::import::layout;
use crate::import::losses::{Loss, Losses};
use crate::import::source::Source;
use crate::output::Outcome;

/// The precedence of an alternative.
#[derive(Clone, Default)]
pub(super) struct Binding {
    pub level: Option<usize>,
    /// The name of the token that gives it the level.
    pub token: Option<String>,
}

/// The draft, and the binding of each alternative by its number.
pub(super) fn translate(
    source: &Source,
    sections: [Placed; 2],
    symbols: &Symbols,
    comments: Pending,
    losses: &mut Losses,
) -> Outcome<(Draft, Vec<Binding>)> {
    let mut translator = Translator {
        source,
        symbols,
        comments,
        losses,
        base: 0,
        draft: Draft::default(),
        bindings: Vec::new(),
        places: HashMap::new(),
        declared: HashSet::new(),
    };
    translator.draft.header = translator.comments.before(sections[0].node.span().start);
    for Placed { node, base } in sections {
        translator.base = base;
        node.children().try_for_each(|element| translator.element(element))?;
    }
    let rest = translator.comments.before(source.text.len());
    translator.draft.items.push(Item::comments(rest));
    Ok((translator.draft, translator.bindings))
}

struct Translator<'a, 'b> {
    source: &'a Source,
    symbols: &'a Symbols,
    comments: Pending<'b>,
    losses: &'a mut Losses,
    /// Where the current section begins.
    base: usize,
    draft: Draft,
    bindings: Vec<Binding>,
    /// The item of each rule so far.
    places: HashMap<String, usize>,
    /// The tokens that have their item.
    declared: HashSet<Spelling>,
}

impl Translator<'_, '_> {
    fn in_file(&self, span: Range<usize>) -> Range<usize> {
        self.base + span.start..self.base + span.end
    }

    fn lose(&mut self, loss: Loss, span: Range<usize>) {
        self.losses.add(loss, self.source.place(self.base + span.start));
    }

    fn element(&mut self, element: Element<Rule>) -> Outcome {
        let span = self.in_file(element.span());
        match (element.as_node(), element.terminal()) {
            (Some(node), _) if node.rule() == Rule::Definition => self.definition(node)?,
            (Some(node), _) if node.rule() == Rule::Declaration => self.declaration(node),
            (Some(node), _) => node.children().try_for_each(|it| self.element(it))?,
            (_, Some(Terminal::prologue)) => self.code(span.start + 2..span.end - 2),
            (_, Some(Terminal::remainder)) if self.base > 0 => self.code(span.start + 2..span.end),
            _ => {}
        }
        Ok(())
    }

    fn code(&mut self, span: Range<usize>) {
        if !self.source.text[span.clone()].trim().is_empty() {
            self.losses.add(Loss::Code, self.source.place(span.start));
        }
        let mut comments = self.comments.before(span.start);
        comments.append(&mut Comment::block(self.source, span));
        let is_at_the_top = self.draft.items.is_empty();
        if is_at_the_top {
            self.draft.header.append(&mut comments)
        } else {
            self.draft.items.push(Item::comments(comments))
        }
    }

    fn declaration(&mut self, node: Node<Rule>) {
        let span = self.in_file(node.span());
        let tokens: Vec<_> = node.descendants().filter_map(|it| it.as_token()).collect();
        let directive = tokens[0].text();
        let block = tokens.iter().find(|it| it.terminal() == Terminal::code);
        if let Some(block) = block.filter(|_| directive == "%code") {
            let block = self.in_file(block.span());
            return self.code(block.start + 1..block.end - 1);
        }
        let is_level = Associativity::of(directive).is_some();
        let is_new = |it: &&Token<Rule>| Spelling::of(**it).is_some_and(|it| self.is_due(&it));
        let due: Vec<_> = tokens
            .iter()
            .filter(|_| is_level || declares_tokens(directive))
            .filter(is_new)
            .collect();
        // The line stays as a comment unless the items below say all that it does.
        if is_level || due.len() + 1 < tokens.len() || due.is_empty() {
            let mut before = self.comments.before(span.start);
            before.push(Comment::code(&self.source.text[span.clone()]));
            self.comments.before(span.end);
            let after = self.comments.through(span.end);
            self.draft.items.push(Item { after, ..Item::comments(before) });
        }
        let has_type = tokens.iter().any(|it| it.terminal() == Terminal::tag);
        if has_type || !(is_level || declares_tokens(directive) || directive == "%start") {
            self.lose(Loss::Declaration, node.span());
        }
        due.into_iter().for_each(|token| self.token_to_fill_in(*token));
    }

    fn is_due(&self, token: &Spelling) -> bool {
        self.symbols.to_fill_in.contains(token) && !self.declared.contains(token)
    }

    fn token_to_fill_in(&mut self, token: Token<Rule>) {
        let spelling = Spelling::Name(token.text().to_owned());
        let Some(Symbol::Name(name)) =
            self.symbols.get(&spelling).filter(|_| self.is_due(&spelling))
        else {
            return;
        };
        self.declared.insert(spelling);
        self.losses.add(Loss::TokenToFill, &name);
        let span = self.in_file(token.span());
        let matcher = layout::pattern(&token.text().replace('.', r"\.").replace('$', r"\$"));
        self.draft.items.push(Item {
            before: self.comments.before(span.start),
            declaration: Declaration::Token(draft::Token::new(name, Role::Plain, matcher)),
            after: self.comments.through(span.end),
        });
    }

    fn definition(&mut self, node: Node<Rule>) -> Outcome {
        let (mut before, mut alternatives, mut name) = (Vec::new(), Vec::new(), "");
        // Where the mark before the coming alternative ends.
        let mut opener = 0;
        for child in node.children() {
            let span = self.in_file(child.span());
            if let Some(alternative) = child.as_node() {
                alternatives.push(self.alternative(alternative, opener)?);
                continue;
            }
            opener = span.end;
            if child.terminal() == Some(Terminal::head) {
                name = self.symbols.rule(head_name(child.text())).unwrap_or_default();
                before = self.comments.before(span.end);
            }
        }
        if let Some(Declaration::Rule(rule)) =
            self.places.get(name).map(|&it| &mut self.draft.items[it].declaration)
        {
            alternatives[0].before.splice(..0, before);
            rule.alternatives.append(&mut alternatives);
            return Ok(());
        }
        self.places.insert(name.to_owned(), self.draft.items.len());
        let place = self.source.place(self.in_file(node.span()).start);
        let rule = draft::Rule::new(name.to_owned(), place, alternatives);
        self.draft.items.push(Item { before, ..Item::new(Declaration::Rule(rule)) });
        Ok(())
    }

    fn alternative(&mut self, node: Node<Rule>, opener: usize) -> Outcome<Alternative> {
        let children: Vec<_> = node.children().collect();
        let start = children.first().map_or(opener, |it| self.in_file(it.span()).start);
        let mut alternative = Alternative { number: self.bindings.len(), ..Alternative::default() };
        alternative.before = self.comments.before(start);
        let (mut last_terminal, mut chosen) = (Binding::default(), None);
        let symbols_end = children
            .iter()
            .rposition(|it| it.rule() == Some(Rule::Symbol))
            .map_or(0, |last| last + 1);
        for (index, &child) in children.iter().enumerate() {
            let tokens: Vec<_> = child.descendants().filter_map(|it| it.as_token()).collect();
            alternative.after.append(&mut self.comments.before(self.in_file(child.span()).start));
            let loss = match (child.rule(), tokens.first().map_or("", |it| it.text())) {
                (Some(Rule::Symbol), _) => {
                    let symbol = self.symbol(tokens[0])?;
                    if self.symbols.is_terminal(&symbol) {
                        last_terminal = self.binding(tokens[0]);
                    }
                    let label = tokens.get(1).map(|it| {
                        it.text().trim_matches(['[', ']', ' ', '\t']).replace(['.', '-', '$'], "_")
                    });
                    alternative.parts.push(Part { label, ..Part::symbol(symbol) });
                    continue;
                }
                (Some(Rule::Marker), "%empty") => continue,
                (Some(Rule::Marker), "%prec") => {
                    chosen = Some(self.binding(tokens[1]));
                    continue;
                }
                (Some(Rule::Marker), _) => Loss::Declaration,
                (Some(_), _) => Loss::Action,
                (None, _) => Loss::Predicate,
            };
            self.lose(loss, child.span());
            if index < symbols_end {
                alternative.parts.push(Part::new(Form::Note(child.text().to_owned())));
            } else {
                alternative.after.push(Comment::code(child.text()));
            }
        }
        let end = children.last().map_or(opener, |it| self.in_file(it.span()).end);
        alternative.after.append(&mut self.comments.through(end));
        let is_error =
            |it: &&Symbol| it.name() == Some("error") && self.symbols.dead.contains_key("error");
        if alternative.symbols().iter().any(is_error) {
            self.lose(Loss::ErrorAlternative, node.span());
        }
        let default = Some(last_terminal).filter(|_| self.symbols.has_default_precedence);
        self.bindings.push(chosen.or(default).unwrap_or_default());
        Ok(alternative)
    }

    fn symbol(&self, token: Token<Rule>) -> Outcome<Symbol> {
        let fault = match Spelling::of(token).and_then(|it| self.symbols.get(&it)) {
            Some(Symbol::Literal(text)) if text.is_empty() => "a token cannot be empty".to_owned(),
            Some(symbol) => return Ok(symbol),
            None => format!("`{}` is not declared as a token, and has no rule", token.text()),
        };
        Err(self.source.place(self.base + token.span().start).error(fault))
    }

    fn binding(&self, token: Token<Rule>) -> Binding {
        let symbol = Spelling::of(token).and_then(|it| self.symbols.get(&it));
        let level = symbol.and_then(|it| self.symbols.precedence.of.get(&it).copied());
        let token = (token.terminal() == Terminal::name)
            .then(|| token.text().replace(['.', '-', '$'], "_"));
        Binding { level, token }
    }
}
