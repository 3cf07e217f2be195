//! A grammar of plain productions with names: what every command shows.

use foretell_core::ids::{Id, IdVec, NonterminalId, RuleId, TerminalId};
use foretell_core::plain::{self, Role};
use foretell_core::rewrite::Outline;
use foretell_core::sets::{Sets, Skeleton, Symbol};
use foretell_core::{TerminalSet, graph};

use crate::document::Document;
use crate::output::{Outcome, width};

/// A rule that is wider than this gets a line for each alternative.
const LINE: usize = 92;

#[derive(Clone)]
pub(crate) struct Listing<'a> {
    pub plain: &'a plain::Grammar,
    /// A nonterminal that is not shown has no productions.
    pub bodies: Skeleton,
    pub nonterminals: IdVec<NonterminalId, Named>,
    pub starts: Vec<NonterminalId>,
    /// The nonterminals that are part of the grammar, in order.
    pub shown: Vec<NonterminalId>,
}

#[derive(Clone)]
pub(crate) struct Named {
    pub name: String,
    /// The rule that it is, or helps to parse.
    pub rule: RuleId,
    /// The EBNF part or the use of a rule with parameters that it comes from.
    pub written_as: Option<String>,
    /// The lookaheads that `nonassoc` makes an error.
    pub refused: TerminalSet,
}

impl<'a> Listing<'a> {
    pub fn new(plain: &'a plain::Grammar, outline: Outline) -> Self {
        let named = |(name, rule): &(String, RuleId)| Named {
            name: name.clone(),
            rule: *rule,
            written_as: None,
            refused: TerminalSet::default(),
        };
        let nonterminals: IdVec<_, _> = outline.names.iter().map(named).collect::<Vec<_>>().into();
        let mut shown: Vec<NonterminalId> = nonterminals.ids().collect();
        shown.sort_by_key(|&id| nonterminals[id].rule.index());
        Self { plain, bodies: outline.skeleton, nonterminals, starts: outline.starts, shown }
    }

    /// The user's grammar, with a nonterminal for each EBNF part.
    pub fn as_written(plain: &'a plain::Grammar) -> Self {
        let mut listing = Self::new(plain, Outline::of_plain(plain));
        for id in plain.nonterminals.ids() {
            let (written, named) = (&plain.nonterminals[id], &mut listing.nonterminals[id]);
            if written.role != Role::Rule || written.text != named.name {
                named.written_as = Some(written.text.clone());
            }
        }
        listing
    }

    /// The grammar that the parser runs.
    pub fn rewritten(document: &'a Document) -> Outcome<Self> {
        let grammar = document.rewritten()?;
        let mut listing = Self::new(&document.plain, Outline::of_ll(grammar));
        for id in grammar.nonterminals.ids() {
            listing.nonterminals[id].refused = grammar.nonterminals[id].refused.clone();
        }
        listing.drop_absorbed(document.start);
        Ok(listing)
    }

    /// Drops what the rewrites have left without a use. Rules that never had one stay, since their
    /// literals are keywords to the lexer, and so does the rule `kept`.
    pub fn drop_absorbed(&mut self, kept: Option<RuleId>) {
        let plain = self.plain;
        let was_used = reachable(&plain.skeleton(), &plain.starts());
        let is_root = |&id: &NonterminalId| {
            let rule = self.nonterminals[id].rule;
            self.is_rule(id)
                && (!was_used[plain.rules[rule].nonterminal.index()] || kept == Some(rule))
        };
        let roots: Vec<_> = self.shown.iter().copied().filter(is_root).collect();
        self.keep_reachable(&[&self.starts[..], &roots].concat());
    }

    /// With a rule, only what it reaches, and nothing but the end of the input follows it outside.
    pub fn starting_at(mut self, rule: Option<RuleId>) -> Self {
        if let Some(start) = rule.and_then(|rule| self.entry(rule)) {
            self.starts = vec![start];
            self.keep_reachable(&[start]);
        }
        self
    }

    fn keep_reachable(&mut self, roots: &[NonterminalId]) {
        let is_reached = reachable(&self.bodies, roots);
        self.shown.retain(|id| is_reached[id.index()]);
        for id in self.bodies.ids().filter(|id| !is_reached[id.index()]) {
            self.bodies[id].clear();
        }
    }

    /// The nonterminal that parses a whole rule.
    pub fn entry(&self, rule: RuleId) -> Option<NonterminalId> {
        self.shown
            .iter()
            .copied()
            .find(|&id| self.nonterminals[id].rule == rule && self.is_rule(id))
    }

    fn is_rule(&self, id: NonterminalId) -> bool {
        self.name(id) == self.rule_name(id)
    }

    pub fn sets(&self) -> Sets {
        Sets::new(&self.bodies, &self.starts)
    }

    pub fn name(&self, id: NonterminalId) -> &str {
        &self.nonterminals[id].name
    }

    /// The name of the rule that a nonterminal belongs to.
    pub fn rule_name(&self, id: NonterminalId) -> &'a str {
        &self.plain.rules[self.nonterminals[id].rule].name
    }

    /// A literal in quotes, a token bare, and `$` for the end of the input.
    pub fn terminal(&self, id: TerminalId) -> String {
        if id == TerminalId::END { "$".to_owned() } else { self.plain.terminals[id].name() }
    }

    /// The members of a set, in the order of messages.
    pub fn terminals(&self, set: &TerminalSet) -> Vec<String> {
        let mut names = self.plain.names(set);
        if let Some(end) = names.last_mut().filter(|_| set.contains(TerminalId::END)) {
            *end = self.terminal(TerminalId::END);
        }
        names
    }

    pub fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(TerminalId::END) => "EOF".to_owned(),
            Symbol::Terminal(id) => self.terminal(id),
            Symbol::Nonterminal(id) => self.name(id).to_owned(),
        }
    }

    pub fn symbols(&self, body: &[Symbol]) -> Vec<String> {
        body.iter().map(|&symbol| self.symbol(symbol)).collect()
    }

    pub fn body(&self, body: &[Symbol]) -> String {
        if body.is_empty() { "ε".to_owned() } else { self.symbols(body).join(" ") }
    }

    /// `E -> T E_tail`.
    pub fn production(&self, head: NonterminalId, body: &[Symbol]) -> String {
        format!("{} -> {}", self.name(head), self.body(body))
    }

    /// All the productions of a nonterminal, as a rule that can be read back in.
    pub fn rule(&self, id: NonterminalId) -> String {
        let (name, bodies) = (self.name(id), &self.bodies[id]);
        // Only a `=` rule can name the end of the input.
        let end = Symbol::Terminal(TerminalId::END);
        let arrow = if bodies.iter().any(|body| body.contains(&end)) { "=" } else { "->" };
        let bodies: Vec<String> = bodies.iter().map(|body| self.body(body)).collect();
        let line = format!("{name} {arrow} {};", bodies.join(" | "));
        if width(&line) <= LINE {
            return line;
        }
        let bar = format!("\n{}  | ", " ".repeat(width(name).min(LINE / 3)));
        format!("{name} {arrow} {};", bodies.join(&bar))
    }
}

/// The nonterminals that stand in some bodies.
pub(crate) fn callees(bodies: &[Vec<Symbol>]) -> impl Iterator<Item = NonterminalId> {
    bodies.iter().flatten().filter_map(|symbol| match symbol {
        Symbol::Nonterminal(id) => Some(*id),
        Symbol::Terminal(_) => None,
    })
}

fn reachable(grammar: &Skeleton, roots: &[NonterminalId]) -> Vec<bool> {
    let edges: Vec<Vec<usize>> =
        grammar.iter().map(|bodies| callees(bodies).map(Id::index).collect()).collect();
    graph::reachable(&edges, roots.iter().map(|id| id.index()).collect())
}
