//! Lowers the alternatives of a rule or group, and decides what value each one gives. A part
//! may be a group, so this and [`parts`] are one recursive job.

mod parts;

use super::action_code::Uses;
use super::{Lowering, Scope};
use crate::base::CollectVec;
use crate::base::ids::{AlternativeId, NonterminalId, ReductionId, RuleId, TypeId};
use crate::diagnostic::Problem;
use crate::model::plain::{
    self, Action, Binding, Label, Production, Reduction, Role, Term, Type, Value, run_term,
};
use crate::model::sets::Symbol;
use crate::model::written::{Alternative, Code, Form, Part, Word};

/// The rule that is being lowered, and its arguments.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub rule: RuleId,
    pub scope: &'a Scope,
}

/// Whether anything takes the value of a part.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    Bound,
    Unbound,
}

/// What an alternative without an action gives.
#[derive(Clone, Copy, PartialEq)]
enum Yield {
    Nothing,
    Text,
    /// The values of its symbols that are not literals.
    Symbols,
}

/// An alternative whose symbols are lowered, and whose reduction is not yet chosen.
struct Draft<'a> {
    written: &'a Alternative,
    production: Production,
    arity: usize,
    bindings: Vec<Binding>,
    labels: Vec<Label>,
}

impl Lowering<'_> {
    pub(super) fn rule_body(&mut self, rule: RuleId, scope: &Scope) {
        let written = &self.written.rules[self.out.rules[rule].written];
        let head = self.out.rules[rule].nonterminal;
        let site = Site { rule, scope };
        let gives = match written.ty {
            _ if self.out.nonterminals[head].ty == TypeId::UNIT => Yield::Nothing,
            Some(_) => Yield::Symbols,
            None => Yield::Text,
        };
        if let Some(action) = written
            .alternatives
            .iter()
            .find_map(|it| it.action.as_ref())
            .filter(|_| written.ty.is_none() && !written.type_is_unread)
        {
            self.problems.push(Problem::ActionWithoutType(written.name.text.clone()).at(action.at));
        }
        for alternative in &written.alternatives {
            let draft = self.draft(alternative, gives, site);
            self.complete(head, draft, gives, site);
        }
        if written.unread.is_some() {
            let (name, at) = (&written.name.text, written.name.at);
            let empty = Alternative { name: None, parts: Vec::new(), action: None, at };
            let mut draft = self.draft(&empty, Yield::Nothing, site);
            draft.production.body.push(Symbol::Terminal(self.unread_terminal(name, at)));
            draft.production.term.push(Term::Next);
            draft.arity = 1;
            self.out.alternatives[draft.production.alternative].parts.push("…".to_owned());
            self.complete(head, draft, Yield::Nothing, site);
        }
    }

    pub(super) fn group_body(
        &mut self,
        head: NonterminalId,
        alternatives: &[Alternative],
        usage: Use,
        site: Site,
    ) {
        let action = alternatives.iter().find_map(|alternative| alternative.action.as_ref());
        if let Some(action) = action.filter(|_| !self.typed) {
            self.problems.push(
                Problem::ActionWithoutType(self.out.rules[site.rule].name.clone()).at(action.at),
            );
        }
        let gives = if usage == Use::Bound { Yield::Symbols } else { Yield::Nothing };
        let drafts = alternatives
            .iter()
            .map(|alternative| self.draft(alternative, gives, site))
            .collect_vec();
        self.out.nonterminals[head].ty = match action {
            _ if !self.typed || usage == Use::Unbound => TypeId::UNIT,
            Some(_) => self.ty(Type::Inferred),
            None => self.passed_type(&drafts[0].bindings),
        };
        for draft in drafts {
            self.complete(head, draft, gives, site);
        }
    }

    fn draft<'a>(&mut self, written: &'a Alternative, gives: Yield, site: Site) -> Draft<'a> {
        let parts = written.parts.iter().map(Part::to_string).collect_vec();
        let alternative = self.out.alternatives.push(plain::Alternative {
            rule: site.rule,
            name: written.name.as_ref().map(|name| name.text.clone()),
            parts,
            at: written.at,
        });
        let production = Production { body: Vec::new(), term: Vec::new(), alternative };
        let mut draft =
            Draft { written, production, arity: 0, bindings: Vec::new(), labels: Vec::new() };
        let passed = self.passed_parts(written, gives, site);
        let is_bound = |index: usize| passed[index] || label_of(&written.parts[index]).is_some();
        let mut index = 0;
        while index < written.parts.len() {
            let part = &written.parts[index];
            if is_bound(index) {
                self.bound_part(&mut draft, part, passed[index], site);
                index += 1;
                continue;
            }
            let mut end = index;
            while end < written.parts.len() && !is_bound(end) {
                end += 1;
            }
            self.unbound_parts(&mut draft, &written.parts[index..end], site);
            index = end;
        }
        draft
    }

    /// Which parts an alternative without an action passes on.
    fn passed_parts(&self, written: &Alternative, gives: Yield, site: Site) -> Vec<bool> {
        if gives != Yield::Symbols || written.action.is_some() {
            return vec![false; written.parts.len()];
        }
        let passed = written.parts.iter().map(|part| !self.is_literal(part, site)).collect_vec();
        if passed.contains(&true) {
            return passed;
        }
        // `Paren<T>: T = "(" T ")"` gives its `T` even when that is a literal.
        let is_parameter = |part: &Part| matches!(&part.form, Form::Bare(name) | Form::Name(name, _) if site.scope.get(name).is_some());
        let is_alone = written.parts.iter().filter(|&it| is_parameter(it)).count() == 1;
        written.parts.iter().map(|part| is_alone && is_parameter(part)).collect_vec()
    }

    fn is_literal(&self, part: &Part, site: Site) -> bool {
        match &part.form {
            Form::Literal(_) | Form::Mark(_) => true,
            Form::Bare(name) | Form::Name(name, _) => match site.scope.get(name) {
                Some(argument) => {
                    matches!(argument.symbol, Symbol::Terminal(id) if self.out.terminals[id].is_literal)
                }
                None => !self.names.rules.has(name) && !self.is_token(name),
            },
            _ => false,
        }
    }

    /// Whether a label on this part has anything but literals to name.
    fn names_more_than_literals(&self, part: &Part, site: Site) -> bool {
        match &part.form {
            Form::Optional(item) | Form::Repeat { item, .. } => {
                self.names_more_than_literals(item, site)
            }
            Form::Group(alternatives) => alternatives
                .iter()
                .all(|it| it.parts.iter().any(|part| self.names_more_than_literals(part, site))),
            _ => !self.is_literal(part, site),
        }
    }

    fn bound_part(&mut self, draft: &mut Draft, part: &Part, passed: bool, site: Site) {
        let symbol = self.part(part, Use::Bound, site, draft.production.alternative);
        let (operand, label) = (draft.arity, label_of(part));
        if let Some(label) = label {
            self.check_label(label);
            let name = self.label(&label.text);
            if draft.labels.iter().any(|other| other.name == name) {
                self.problems.push(Problem::LabelTwice(label.text.clone()).at(label.at));
            }
            draft.labels.push(Label {
                operand,
                name,
                skips_literals: self.names_more_than_literals(part, site),
            });
        }
        if passed || draft.written.action.is_some() {
            let (label, ty) = (label.filter(|_| !passed).cloned(), self.type_of(symbol));
            draft.bindings.push(Binding { operand, label, at: part.at, ty, uses_span: false });
        }
        draft.production.body.push(symbol);
        draft.production.term.push(Term::Next);
        draft.arity += 1;
    }

    /// Lowers neighbouring parts that nobody binds. If their number of tokens varies, they are one run.
    fn unbound_parts(&mut self, draft: &mut Draft, parts: &[Part], site: Site) {
        let is_run = parts.iter().any(|part| {
            matches!(part.form, Form::Group(_) | Form::Optional(_) | Form::Repeat { .. })
        });
        let Production { body, term, alternative } = &mut draft.production;
        if is_run {
            term.push(Term::Reduce(ReductionId::OPEN));
        }
        for part in parts {
            body.push(self.part(part, Use::Unbound, site, *alternative));
            term.push(Term::Next);
            if is_run {
                term.push(Term::Reduce(ReductionId::JOIN));
            }
        }
        draft.arity += if is_run { 1 } else { parts.len() };
    }

    fn passed_type(&mut self, bindings: &[Binding]) -> TypeId {
        match bindings {
            [] => TypeId::TEXT,
            [only] => only.ty,
            _ => self.ty(Type::Tuple(bindings.iter().map(|binding| binding.ty).collect_vec())),
        }
    }

    fn complete(&mut self, head: NonterminalId, draft: Draft, gives: Yield, site: Site) {
        let Draft { written, mut production, arity, bindings, labels } = draft;
        let ty = self.out.nonterminals[head].ty;
        let node =
            (self.out.nonterminals[head].role == Role::Rule).then_some(production.alternative);
        let value = match (&written.action, gives) {
            (Some(code), _) => self.action(production.alternative, Some(code), bindings, ty, site),
            (None, Yield::Nothing) => Value::Nothing,
            (None, Yield::Text) => Value::Text,
            (None, Yield::Symbols) if self.typed && self.passed_type(&bindings) != ty => {
                self.action(production.alternative, None, bindings, ty, site)
            }
            (None, Yield::Symbols) if bindings.is_empty() => Value::Text,
            (None, Yield::Symbols) => {
                Value::Pass(bindings.iter().map(|binding| binding.operand).collect_vec())
            }
        };
        if let (Value::Action(action), None, Yield::Nothing) = (&value, node, gives) {
            self.out.actions[*action].is_dropped = true;
        }
        if node.is_none() && labels.is_empty() && value == Value::Nothing {
            production.term = run_term(production.body.len());
        } else {
            production.term.push(Term::Reduce(self.intern_reduction(Reduction {
                arity,
                value,
                ty,
                node,
                labels,
            })));
        }
        self.out.nonterminals[head].productions.push(production);
    }

    fn action(
        &mut self,
        alternative: AlternativeId,
        code: Option<&Code>,
        mut bindings: Vec<Binding>,
        ty: TypeId,
        site: Site,
    ) -> Value {
        let uses = code.map(|code| Uses::of(&code.tokens)).unwrap_or_default();
        for name in &uses.label_spans {
            match bindings
                .iter_mut()
                .find(|it| it.label.as_ref().is_some_and(|label| label.text == *name))
            {
                Some(binding) => binding.uses_span = true,
                None => self
                    .problems
                    .extend(code.map(|code| Problem::SpanOfNoLabel(name.clone()).at(code.at))),
            }
        }
        self.out.actions.push(Action {
            alternative,
            code: code.cloned(),
            bindings,
            ty,
            is_dropped: false,
            uses_span: uses.span,
            may_fail: uses.may_fail,
            arguments: self.argument_types(site.scope),
        });
        Value::Action(self.out.actions.len() - 1)
    }
}

fn label_of(part: &Part) -> Option<&Word> {
    part.label.as_ref().filter(|label| label.text != "_")
}
