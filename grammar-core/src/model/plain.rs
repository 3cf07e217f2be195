//! The plain grammar: indices only, with no EBNF, no parameters and no unresolved name.
//!
//! Each production carries a *term*, which says how its value is made. A term is postfix:
//!
//! ```text
//! E -> E "+" T        body: E "+" T      term: next next next reduce(add)
//! S = "a" B*          body: "a" B*       term: open next join next join reduce(S)
//! ```
//!
//! Symbols that nobody binds are joined into one valueless *run*. Joining is associative, which is
//! why an unbound repetition never causes a conflict of its own.

use crate::base::ids::{
    AlternativeId, IdVec, NonterminalId, ReductionId, RuleId, TerminalId, TypeId,
};
use crate::base::{CollectVec, Location, TerminalSet, lists};
use crate::model::sets::{Sets, Skeleton, Symbol};
use crate::model::written::{Code, Fixity, Lookahead, Word};

/// A grammar after lowering.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Grammar {
    /// The terminals; the first is the end of the input.
    pub terminals: IdVec<TerminalId, Terminal>,
    /// The rules without parameters, in order, and then each distinct use of the others.
    pub rules: IdVec<RuleId, Rule>,
    /// The written alternatives of rules and groups.
    pub alternatives: IdVec<AlternativeId, Alternative>,
    /// One for each rule and for each EBNF part.
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// What the terms refer to.
    pub reductions: IdVec<ReductionId, Reduction>,
    /// The actions, in an order where a group's comes before that of the alternative around it.
    pub actions: Vec<Action>,
    /// The types of values.
    #[doc(hidden)]
    pub types: IdVec<TypeId, Type>,
    /// The distinct labels.
    pub labels: Vec<String>,
    /// With `#![ast]`, the kind of node that each alternative of a rule makes.
    pub(crate) kinds: Vec<usize>,
    /// The written rule of each kind of node that comes after the rules' own.
    pub(crate) further_kinds: Vec<usize>,
}

impl Grammar {
    /// The grammar without its terms.
    pub fn skeleton(&self) -> Skeleton {
        let bodies =
            |it: &Nonterminal| it.productions.iter().map(|it| it.body.clone()).collect_vec();
        Skeleton::from(self.nonterminals.iter().map(bodies).collect_vec())
    }

    /// What a tree stores for a node of this alternative: as a rule, the place of its written rule.
    pub(crate) fn kind(&self, alternative: AlternativeId) -> usize {
        let written = self.rules[self.alternatives[alternative].rule].written;
        self.kinds.get(alternative.0 as usize).copied().unwrap_or(written)
    }

    /// The written rule of each kind of node, given how many written rules there are.
    #[doc(hidden)]
    pub fn rules_of_kinds(&self, rules: usize) -> impl Iterator<Item = usize> {
        (0..rules).chain(self.further_kinds.iter().copied())
    }

    /// The nonterminals of the start rules.
    pub fn starts(&self) -> Vec<NonterminalId> {
        self.rules.iter().filter_map(|rule| rule.is_start.then_some(rule.nonterminal)).collect_vec()
    }

    /// The nonterminals of the rules without parameters.
    pub(crate) fn whole_rules(&self) -> Vec<NonterminalId> {
        self.rules
            .iter()
            .filter_map(|rule| rule.used_at.is_none().then_some(rule.nonterminal))
            .collect_vec()
    }

    /// Nullable, FIRST and FOLLOW of the grammar as written.
    pub fn sets(&self) -> Sets {
        Sets::new(&self.skeleton(), &self.starts())
    }

    /// An alternative as written, `Rule -> a B`, with `•` before the part at `dot`.
    pub fn show(&self, alternative: AlternativeId, dot: Option<usize>) -> String {
        let Alternative { rule, parts, .. } = &self.alternatives[alternative];
        let mut parts = parts.clone();
        match dot {
            Some(dot) => parts.insert(dot.min(parts.len()), "•".to_owned()),
            None if parts.is_empty() => parts.push("ε".to_owned()),
            None => {}
        }
        format!("{} {} {}", self.rules[*rule].name, self.rules[*rule].arrow, parts.join(" "))
    }

    /// The names of the terminals in a set, in the order that messages list them.
    pub fn names(&self, set: &TerminalSet) -> Vec<String> {
        let name = |&id: &TerminalId| self.terminals[id].name();
        let (members, end) = (set.to_vec(), usize::from(set.contains(TerminalId::END)));
        let mut names = members[end..].iter().map(name).collect_vec();
        lists::sort(&mut names);
        if end == 1 {
            names.push(name(&TerminalId::END));
        }
        names
    }
}

/// A kind of token.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Terminal {
    /// A literal's text, or a token's name.
    pub text: String,
    /// Whether it stands for its own text.
    pub is_literal: bool,
    /// The type of its value.
    pub ty: TypeId,
    /// Its place among the written tokens, unless it is undeclared or built in.
    pub declaration: Option<usize>,
    /// Where a rule first uses it.
    pub used_at: Option<Location>,
}

impl Terminal {
    /// What messages call it: a literal in quotes, a token bare.
    pub fn name(&self) -> String {
        if self.is_literal { format!("{:?}", self.text) } else { self.text.clone() }
    }
}

/// A written rule, or one use of a rule with parameters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// `Expr`, or `Comma<Expr>`.
    pub name: String,
    /// Its place among the written rules.
    pub written: usize,
    /// Where its name is declared.
    pub at: Location,
    /// For a rule with parameters, where it is first used with these arguments.
    pub used_at: Option<Location>,
    /// `->` or `=`.
    pub arrow: &'static str,
    /// Its nonterminal.
    pub nonterminal: NonterminalId,
    /// Whether it is the first rule or marked `#[start]`.
    pub is_start: bool,
    /// The terminals of `#[greedy]`.
    pub greedy: Vec<(TerminalId, Location)>,
    /// Where `#[precedence]` stands, and its levels, loosest first.
    pub precedence: Option<(Location, Vec<Level>)>,
    /// What its choices may do beyond one token, by its own attribute or else by the grammar's.
    pub lookahead: Option<Lookahead>,
    /// Where its own attribute for that stands.
    pub lookahead_at: Option<Location>,
}

/// One level of precedence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Level {
    /// How its operators bind.
    pub fixity: Fixity,
    /// Its operators.
    pub operators: Vec<(TerminalId, Location)>,
    /// The names of alternatives that it lists.
    pub names: Vec<Word>,
}

/// A written alternative.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Alternative {
    /// The rule that it stands in.
    pub rule: RuleId,
    /// The name in `#[alt(...)]`.
    pub name: Option<String>,
    /// Each of its parts as written, without labels.
    pub parts: Vec<String>,
    /// Where it stands.
    pub at: Location,
}

/// A rule, or an EBNF part of one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Nonterminal {
    /// The rule that it is, or stands in.
    pub rule: RuleId,
    /// What it was written as.
    pub role: Role,
    /// The rule's name, or the part as written.
    pub text: String,
    /// Where that stands.
    pub at: Location,
    /// The type of its value.
    pub ty: TypeId,
    /// Its productions.
    pub productions: Vec<Production>,
}

/// What a nonterminal was written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A rule. Each production mirrors an alternative, part for part.
    Rule,
    /// `( a | b )`. Each production mirrors an alternative, part for part.
    Group,
    /// `X?`, or the outside of `X ** s`.
    Optional,
    /// The loop of a repetition, or its first item and the loop.
    Repeat,
}

/// One way to match a nonterminal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Production {
    /// Its symbols.
    pub body: Vec<Symbol>,
    /// How its value is made.
    pub term: Vec<Term>,
    /// The written alternative that it mirrors or stands in.
    pub alternative: AlternativeId,
}

/// One step of a postfix term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Term {
    /// The value of the next symbol of the body.
    Next,
    /// Replaces the latest values with one.
    Reduce(ReductionId),
}

/// The term that joins this many symbols into a run.
pub(crate) fn run_term(symbols: usize) -> Vec<Term> {
    let mut term = vec![Term::Reduce(ReductionId::OPEN)];
    for _ in 0..symbols {
        term.extend_from_slice(&[Term::Next, Term::Reduce(ReductionId::JOIN)]);
    }
    term
}

/// A way to turn `arity` neighbouring values into one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Reduction {
    /// How many values it takes.
    pub arity: usize,
    /// The value that it gives in a typed grammar.
    #[doc(hidden)]
    pub value: Value,
    /// The type of that value.
    pub ty: TypeId,
    /// The rule's alternative that it completes, if it makes a node of the tree.
    pub node: Option<AlternativeId>,
    /// The operands that are labelled.
    pub labels: Vec<Label>,
}

impl Reduction {
    /// Whether nobody can tell that it ran, if its value is dropped.
    pub fn is_pure(&self) -> bool {
        self.node.is_none() && self.labels.is_empty() && !matches!(self.value, Value::Action(_))
    }

    /// A list that is equal for two reductions with the same labels.
    pub(crate) fn labels_key(&self) -> Vec<usize> {
        let mut key = vec![self.labels.len()];
        for &Label { operand, name, skips_literals } in &self.labels {
            key.extend_from_slice(&[operand, name, usize::from(skips_literals)]);
        }
        key
    }
}

impl ReductionId {
    /// Begins a run.
    pub const OPEN: Self = Self(0);
    /// Extends a run over the value after it, which is dropped.
    pub const JOIN: Self = Self(1);
}

/// A label on one operand of a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Label {
    /// Which operand.
    pub operand: usize,
    /// Its place in [`Grammar::labels`].
    pub name: usize,
    /// Whether it passes over literal tokens, such as the commas of `items:Value ** ","`.
    pub skips_literals: bool,
}

/// The value of a reduction.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub enum Value {
    /// None at all.
    Nothing,
    /// The text that it matched.
    Text,
    /// One of the operands, or a tuple of several.
    Pass(Vec<usize>),
    /// The result of this one of [`Grammar::actions`].
    Action(usize),
    /// `None`.
    Absent,
    /// `Some` of the operand.
    Present,
    /// An empty `Vec`.
    NewList,
    /// The first operand with the last pushed on.
    Push,
}

impl Value {
    /// A list that no other value has.
    pub fn key(&self) -> Vec<usize> {
        let (kind, operands): (_, &[usize]) = match self {
            Self::Nothing => (0, &[]),
            Self::Text => (1, &[]),
            Self::Pass(operands) => (2, operands),
            Self::Action(action) => (3, std::slice::from_ref(action)),
            Self::Absent => (4, &[]),
            Self::Present => (5, &[]),
            Self::NewList => (6, &[]),
            Self::Push => (7, &[]),
        };
        [&[kind, operands.len()], operands].concat()
    }
}

/// A piece of Rust that makes a value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Action {
    /// Its alternative.
    pub alternative: AlternativeId,
    /// The user's block. Without one, the bindings are passed on, or the text if there are none:
    /// that is an action only so that Rust checks the type in one place.
    pub code: Option<Code>,
    /// The values that it takes.
    pub bindings: Vec<Binding>,
    /// The type of its value.
    pub ty: TypeId,
    /// Whether it stands in a group that nobody binds, so that a value of any type is dropped.
    pub is_dropped: bool,
    /// Whether it uses `span!()`.
    pub uses_span: bool,
    /// Whether it may end the parse.
    pub may_fail: bool,
    /// The types that its rule's parameters stand for.
    pub arguments: Vec<(String, TypeId)>,
}

impl Action {
    /// Whether it only passes on the text that its alternative matched.
    pub fn passes_text(&self) -> bool {
        self.code.is_none() && self.bindings.is_empty()
    }
}

/// A value that an action takes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Binding {
    /// Which operand of the reduction.
    pub operand: usize,
    /// Its label, in an action that the user wrote.
    pub label: Option<Word>,
    /// Where its symbol stands.
    pub at: Location,
    /// Its type.
    pub ty: TypeId,
    /// Whether the action uses `span!(label)`.
    pub uses_span: bool,
}

/// The type of a value.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub enum Type {
    /// `()`. In a tree grammar every value has it.
    Unit,
    /// `&'src str`.
    Text,
    /// The user's type, and what the parameters in it stand for.
    Written(Code, Vec<(String, TypeId)>),
    /// `Option<T>`.
    Option(TypeId),
    /// `Vec<T>`.
    List(TypeId),
    /// `(A, B)`.
    Tuple(Vec<TypeId>),
    /// That of a group with actions, which only Rust can tell.
    Inferred,
}

impl TypeId {
    /// `()`.
    pub const UNIT: Self = Self(0);
    /// `&'src str`.
    pub const TEXT: Self = Self(1);
}
