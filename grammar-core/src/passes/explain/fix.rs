//! The changes that would let one token make a choice.

use super::decision::{Decision, Kind};
use crate::base::graph::Components;
use crate::base::ids::{AlternativeId, Id, NonterminalId, RuleId, TerminalId};
use crate::base::{CollectVec, TerminalSet};
use crate::diagnostic::Fix;
use crate::model::plain::run_term;
use crate::model::plain::{Grammar, Level, Nonterminal, Production, Reduction, Role, Term, Value};
use crate::model::sets::{self, Symbol};
use crate::model::written::Fixity;
use crate::passes::rewrite::operators::Shape;

type Levels = Vec<(&'static str, Vec<String>)>;

pub(super) fn suggest(plain: &Grammar, decision: &Decision, terminal: TerminalId) -> Option<Fix> {
    let Kind::GoOnOrFinish(_) = decision.kind else { return None };
    let (going, ending) = (decision.options[0].alternative, decision.options[1].alternative);
    // An attribute only picks one reading, which loses sentences unless both read the same one.
    if decision.trees[0].tokens != decision.trees[1].tokens {
        return repetition(plain, decision.rule);
    }
    precedence(plain, decision.rule, going, ending).or_else(|| {
        let rule = &plain.rules[greedy_rule(plain, decision.rule, going)];
        Some(Fix::Greedy {
            rule: plain_name(&rule.name),
            terminal: plain.terminals[terminal].name(),
        })
    })
}

/// For two trees of which one goes on where the other ends: the rule that could take `#[precedence]`,
/// and the one that could take `#[greedy]`.
pub(super) fn rules_to_mark(
    plain: &Grammar,
    decision: &Decision,
) -> (Option<RuleId>, Option<RuleId>) {
    if !matches!(decision.kind, Kind::GoOnOrFinish(_))
        || decision.trees[0].tokens != decision.trees[1].tokens
    {
        return (None, None);
    }
    let (going, ending) = (decision.options[0].alternative, decision.options[1].alternative);
    let body = |alternative: AlternativeId| {
        let own = productions(plain, plain.alternatives[alternative].rule);
        own.iter().find(|it| it.alternative == alternative).map_or(&[][..], |it| &it.body)
    };
    let operand = match (body(going).first(), decision.kind) {
        (Some(symbol @ &Symbol::Nonterminal(id)), Kind::GoOnOrFinish(follows))
            if body(ending).last() == Some(symbol)
                || body(follows.alternative).first() == Some(symbol) =>
        {
            Some(plain.nonterminals[id].rule)
        }
        _ => None,
    };
    (operand, Some(greedy_rule(plain, decision.rule, going)))
}

/// The bodies of the productions of some nonterminals.
pub(super) fn bodies_of<'a>(plain: &'a Grammar, members: &[NonterminalId]) -> Vec<&'a [Symbol]> {
    let mut bodies = Vec::new();
    for &id in members {
        for production in &plain.nonterminals[id].productions {
            bodies.push(production.body.as_slice());
        }
    }
    bodies
}

/// A nonterminal, and those that are a whole alternative of it or of each other.
pub(super) fn members(plain: &Grammar, itself: NonterminalId) -> Vec<NonterminalId> {
    let (mut members, mut next) = (vec![itself], 0);
    while let Some(&id) = members.get(next) {
        for production in &plain.nonterminals[id].productions {
            if let [Symbol::Nonterminal(member)] = *production.body
                && !members.contains(&member)
            {
                members.push(member);
            }
        }
        next += 1;
    }
    members
}

/// A level for each operator of a rule, and of the rules that are an alternative of it.
pub(super) fn levels_around(plain: &Grammar, rule: RuleId) -> Option<Levels> {
    let itself = plain.rules[rule].nonterminal;
    let levels = levels(plain, itself, &bodies_of(plain, &members(plain, itself)));
    (plain.rules[rule].precedence.is_none() && !levels.is_empty()).then_some(levels)
}

/// Does to the grammar what a fix suggests.
pub(super) fn apply(fix: &Fix, plain: &mut Grammar) {
    let (Fix::Greedy { rule: name, .. }
    | Fix::Precedence { rule: name, .. }
    | Fix::Repetition { rule: name, .. }) = fix;
    for id in plain.rules.ids() {
        let rule = &mut plain.rules[id];
        let at = rule.at;
        let find = |name: &String| {
            let index = plain.terminals.iter().position(|it| it.name() == *name)?;
            Some((TerminalId::new(index), at))
        };
        let level = |(kind, operators): &(&str, Vec<String>)| {
            let fixity = match *kind {
                "prefix" => Fixity::Prefix,
                "postfix" => Fixity::Postfix,
                _ => Fixity::Left,
            };
            Level {
                fixity,
                operators: operators.iter().filter_map(find).collect_vec(),
                names: Vec::new(),
            }
        };
        match fix {
            _ if plain_name(&rule.name) != *name => {}
            Fix::Greedy { terminal, .. } => {
                if let Some(found) = find(terminal) {
                    rule.greedy.push(found);
                }
            }
            Fix::Precedence { levels, .. } => {
                rule.precedence = Some((at, levels.iter().map(level).collect_vec()))
            }
            Fix::Repetition { .. } => write_as_repetition(plain, id),
        }
    }
}

/// Moves the alternatives of a right-recursive rule into a loop that makes no nodes.
fn write_as_repetition(plain: &mut Grammar, rule: RuleId) {
    let id = plain.rules[rule].nonterminal;
    let (itself, more) = (Symbol::Nonterminal(id), NonterminalId::new(plain.nonterminals.len()));
    let mut helper = Nonterminal { role: Role::Repeat, ..plain.nonterminals[id].clone() };
    for Production { body, term, .. } in &mut helper.productions {
        if body.last() == Some(&itself) {
            body.pop();
            body.push(Symbol::Nonterminal(more));
        }
        *term = run_term(body.len());
    }
    let (alternative, ty) = (helper.productions[0].alternative, helper.ty);
    let (value, node, labels) = (Value::Nothing, Some(alternative), Vec::new());
    let whole = plain.reductions.push(Reduction { arity: 1, value, ty, node, labels });
    let body = vec![Symbol::Nonterminal(plain.nonterminals.push(helper))];
    let term = vec![Term::Next, Term::Reduce(whole)];
    plain.nonterminals[id].productions = vec![Production { body, term, alternative }];
}

/// `Comma<Expr>` is written as `Comma`.
pub(super) fn plain_name(name: &str) -> String {
    name.split('<').next().unwrap_or(name).to_owned()
}

fn productions(plain: &Grammar, rule: RuleId) -> &[Production] {
    &plain.nonterminals[plain.rules[rule].nonterminal].productions
}

/// A left-recursive rule that goes on may cut short many rules that end in it, and one attribute
/// on it settles them all. Otherwise the rule that would have ended takes the attribute.
fn greedy_rule(plain: &Grammar, ending: RuleId, going: AlternativeId) -> RuleId {
    let rule = plain.alternatives[going].rule;
    let skeleton = plain.skeleton();
    let groups = Components::new(&sets::left_corners(&skeleton, &sets::nullable(&skeleton))).of;
    let first = productions(plain, rule)
        .iter()
        .find(|it| it.alternative == going)
        .and_then(|it| it.body.first());
    match first {
        Some(Symbol::Nonterminal(id))
            if groups[id.index()] == groups[plain.rules[rule].nonterminal.index()] =>
        {
            rule
        }
        _ => ending,
    }
}

fn precedence(
    plain: &Grammar,
    rule: RuleId,
    going: AlternativeId,
    ending: AlternativeId,
) -> Option<Fix> {
    let itself = plain.rules[rule].nonterminal;
    let shape = |alternative| {
        Shape::of(
            &productions(plain, rule).iter().find(|it| it.alternative == alternative)?.body,
            itself,
        )
    };
    if shape(going)? == Shape::Prefix
        || shape(ending)? == Shape::Postfix
        || plain.rules[rule].precedence.is_some()
    {
        return None;
    }
    let bodies = productions(plain, rule).iter().map(|it| it.body.as_slice()).collect_vec();
    let levels = levels(plain, itself, &bodies);
    Some(Fix::Precedence { rule: plain_name(&plain.rules[rule].name), levels })
}

fn levels(plain: &Grammar, operand: NonterminalId, bodies: &[&[Symbol]]) -> Levels {
    let (sets, mut levels) = (plain.sets(), Vec::new());
    for wanted in [Shape::Infix, Shape::Prefix, Shape::Postfix] {
        let mut listed = TerminalSet::default();
        for body in bodies.iter().filter(|body| Shape::of(body, operand) == Some(wanted)) {
            let operators =
                sets.first_of(&body[usize::from(wanted != Shape::Prefix)..]).0.without(&listed);
            if listed.add(&operators) {
                let is_loose = wanted == Shape::Prefix && reaches_far(plain, body);
                let place = if is_loose { 0 } else { levels.len() };
                levels.insert(place, (wanted.level_name(), plain.names(&operators)));
            }
        }
    }
    levels
}

/// `L -> X , L | X` as `X ++ ","`, and any other right recursion as `(…)* (…)`.
fn repetition(plain: &Grammar, rule: RuleId) -> Option<Fix> {
    let itself = Symbol::Nonterminal(plain.rules[rule].nonterminal);
    let (mut rounds, mut ends): (Vec<&[Symbol]>, Vec<&[Symbol]>) = (Vec::new(), Vec::new());
    for production in productions(plain, rule) {
        let (symbols, list) = match production.body.strip_suffix(&[itself]) {
            Some(round) => (round, &mut rounds),
            None => (&*production.body, &mut ends),
        };
        if symbols.contains(&itself) {
            return None;
        }
        list.push(symbols);
    }
    if rounds.is_empty() {
        return None;
    }
    let name = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(id) => plain.terminals[id].name(),
        Symbol::Nonterminal(id) => plain.nonterminals[id].text.clone(),
    };
    let group = |options: &[&[Symbol]]| {
        let texts = options
            .iter()
            .map(|symbols| symbols.iter().map(name).collect_vec().join(" "))
            .collect_vec();
        if matches!(options, [[_]]) { texts[0].clone() } else { format!("({})", texts.join(" | ")) }
    };
    let body = match (rounds.as_slice(), ends.as_slice()) {
        (_, [[]]) => format!("{}*", group(&rounds)),
        _ if rounds == ends => format!("{}+", group(&rounds)),
        ([[item @ .., separator]], [end]) if item == *end => {
            format!("{} ++ {}", group(&ends), name(separator))
        }
        _ => format!("{}* {}", group(&rounds), group(&ends)),
    };
    Some(Fix::Repetition { rule: plain_name(&plain.rules[rule].name), body })
}

/// Whether a prefix form is like a lambda or a `let`, whose last operand takes all that it can. A
/// single mark binds tightly, and so does a cast, which ends in a bracket.
fn reaches_far(plain: &Grammar, body: &[Symbol]) -> bool {
    matches!(*body, [_, .., Symbol::Terminal(last), _] if plain.terminals[last].name() != "\")\"")
}
