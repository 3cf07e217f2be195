//! From the written grammar to the [plain grammar](crate::plain).
//!
//! After this pass every name is an index, every use of a rule with parameters is a rule of its
//! own, and every EBNF part is a nonterminal:
//!
//! ```text
//! A = xs:X* { act } | "(" Y* ")";      A -> L  | "(" R ")"
//!                                      L -> ε  | L X         builds a Vec
//!                                      R -> ε  | Y R         builds nothing
//! ```

mod action_code;
mod alternatives;
mod names;
mod slips;
mod tables;

use crate::base::ids::{Id, NonterminalId, RuleId, TypeId};
use crate::base::{CollectVec, Location, Numbering, limits};
use crate::diagnostic::{Diagnostic, Limit, Problem};
use crate::model::plain::{self, Level, Nonterminal, Role};
use crate::model::sets::Symbol;
use crate::model::written::{self, TerminalName};
pub(crate) use action_code::span_call;
use names::Names;
use tables::Tables;

/// Lowers a grammar that has a rule without parameters.
///
/// The result is whole even when there are diagnostics: a name in error stands for a terminal, and
/// so do the alternatives that could not be read.
pub fn lower(written: &written::Grammar) -> (plain::Grammar, Vec<Diagnostic>) {
    let mut lowering = Lowering {
        written,
        typed: written.is_typed(),
        out: plain::Grammar::default(),
        names: Names::default(),
        tables: Tables::default(),
        instances: Numbering::default(),
        scopes: Vec::new(),
        problems: Vec::new(),
        expansion_failed: false,
    };
    lowering.start_tables();
    lowering.declare_names();
    for (index, rule) in written.rules.iter().enumerate() {
        if rule.parameters.is_empty() {
            lowering.add_rule(index, Scope::default(), None);
        } else if let Some(at) = rule.attributes.start {
            lowering.problems.push(Problem::StartWithParameters.at(at));
        }
    }
    // Lowering a rule may add more: the uses of rules with parameters in it.
    let mut next = 0;
    while next < lowering.scopes.len() {
        let scope = lowering.scopes[next].clone();
        lowering.rule_body(RuleId::new(next), &scope);
        next += 1;
    }
    for rule in lowering.out.rules.ids() {
        lowering.attributes(rule);
    }
    for rule in &written.rules {
        lowering.check_shorthands(rule);
    }
    lowering.finish()
}

struct Lowering<'a> {
    written: &'a written::Grammar,
    typed: bool,
    out: plain::Grammar,
    names: Names<'a>,
    tables: Tables,
    /// Numbers the rules in `out`, each by its [key](Scope::key).
    instances: Numbering,
    /// The arguments of each rule in `out`.
    scopes: Vec<Scope>,
    problems: Vec<Diagnostic>,
    expansion_failed: bool,
}

/// What the parameters of a rule stand for in one use.
#[derive(Clone, Default)]
struct Scope {
    arguments: Vec<Argument>,
    /// How many uses of rules with parameters lead here.
    depth: usize,
}

#[derive(Clone)]
struct Argument {
    parameter: String,
    symbol: Symbol,
    text: String,
    /// The same for two arguments that were written alike.
    identity: usize,
}

impl Scope {
    fn get(&self, name: &str) -> Option<&Argument> {
        self.arguments.iter().find(|argument| argument.parameter == name)
    }

    /// Equal for two uses of one written rule whose arguments were written alike.
    fn key(&self, rule: usize) -> Vec<usize> {
        let mut key = self.arguments.iter().map(|argument| argument.identity).collect_vec();
        key.push(rule);
        key
    }
}

impl Lowering<'_> {
    fn add_rule(&mut self, index: usize, scope: Scope, used_at: Option<Location>) -> NonterminalId {
        let written = &self.written.rules[index];
        let mut name = written.name.text.clone();
        if used_at.is_some() {
            let texts = scope.arguments.iter().map(|argument| argument.text.clone()).collect_vec();
            name = format!("{name}<{}>", texts.join(", "));
        }
        let ty = match &written.ty {
            Some(code) => self.written_type(code, self.argument_types(&scope)),
            None if self.typed => TypeId::TEXT,
            None => TypeId::UNIT,
        };
        let (rule, at) = (RuleId::new(self.out.rules.len()), written.name.at);
        let nonterminal = Nonterminal {
            rule,
            role: Role::Rule,
            text: name.clone(),
            at,
            ty,
            productions: Vec::new(),
        };
        let nonterminal = self.out.nonterminals.push(nonterminal);
        self.out.rules.push(plain::Rule {
            name,
            written: index,
            at,
            used_at,
            arrow: written.arrow(),
            nonterminal,
            is_start: rule.index() == 0 || written.attributes.start.is_some(),
            greedy: Vec::new(),
            precedence: None,
            lookahead: written
                .attributes
                .lookahead
                .map(|it| it.0)
                .or(self.written.options.lookahead),
            lookahead_at: written.attributes.lookahead.map(|it| it.1),
        });
        self.instances.add_list(&scope.key(index));
        self.scopes.push(scope);
        nonterminal
    }

    /// The nonterminal of a written rule with these arguments, unless expansion has run away.
    fn instance(&mut self, index: usize, scope: Scope, at: Location) -> Option<NonterminalId> {
        if let Some(rule) = self.instances.get_list(&scope.key(index)) {
            return Some(self.out.rules[RuleId::new(rule)].nonterminal);
        }
        let too_deep = scope.depth > limits::NESTING / 2;
        if !too_deep
            && !self.expansion_failed
            && self.out.rules.len() < self.written.rules.len() + limits::INSTANCES
        {
            return Some(self.add_rule(index, scope, Some(at)));
        }
        if !std::mem::replace(&mut self.expansion_failed, true) {
            let endless = Problem::EndlessExpansion(self.written.rules[index].name.text.clone());
            let problem = if too_deep { endless } else { Problem::Limit(Limit::Instances) };
            self.problems.push(problem.at(at));
        }
        None
    }

    fn argument_types(&self, scope: &Scope) -> Vec<(String, TypeId)> {
        scope
            .arguments
            .iter()
            .map(|argument| (argument.parameter.clone(), self.type_of(argument.symbol)))
            .collect_vec()
    }

    /// Resolves the terminals in a rule's attributes. It runs last, when every terminal is known.
    fn attributes(&mut self, rule: RuleId) {
        let attributes = &self.written.rules[self.out.rules[rule].written].attributes;
        self.out.rules[rule].greedy = self.named_terminals(&attributes.greedy, "greedy");
        if let Some((at, written)) = &attributes.precedence {
            let mut levels = Vec::new();
            for level in written {
                let is_name = |it: &TerminalName| {
                    let mut names = self.out.alternatives.iter().filter_map(|it| it.name.as_ref());
                    !it.quoted && names.any(|name| *name == it.word.text)
                };
                let (mut names, mut terminals) = (Vec::new(), Vec::new());
                for operator in &level.operators {
                    match is_name(operator) {
                        true => names.push(operator.word.clone()),
                        false => terminals.push(operator.clone()),
                    }
                }
                levels.push(Level {
                    fixity: level.fixity,
                    operators: self.named_terminals(&terminals, "precedence"),
                    names,
                });
            }
            self.out.rules[rule].precedence = Some((*at, levels));
        }
    }

    fn finish(mut self) -> (plain::Grammar, Vec<Diagnostic>) {
        let most =
            self.written.rules.len().max(self.out.terminals.len()).max(self.out.labels.len());
        if most > limits::NAMES {
            self.problems.push(Problem::Limit(Limit::Names).at(self.written.rules[0].name.at));
        }
        (self.out, self.problems)
    }
}
