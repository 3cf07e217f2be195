//! Lowers one part of an alternative to one symbol.

use super::{Site, Use};
use crate::base::CollectVec;
use crate::base::ids::{AlternativeId, NonterminalId, TerminalId, TypeId};
use crate::diagnostic::Problem;
use crate::model::plain::{Nonterminal, Production, Role, Term, Type, Value, run_term};
use crate::model::sets::Symbol;
use crate::model::written::{Alternative, Form, Part};
use crate::passes::lower::{Argument, Lowering, Scope};

/// Arguments are named in messages by at most this many characters.
const ARGUMENT_TEXT: usize = 60;

/// The symbol for a part that is in error.
const STAND_IN: Symbol = Symbol::Terminal(TerminalId::END);

impl Lowering<'_> {
    pub(super) fn part(
        &mut self,
        part: &Part,
        usage: Use,
        site: Site,
        within: AlternativeId,
    ) -> Symbol {
        if part.is_lazy && usage == Use::Bound {
            let place = "before a part whose value nobody takes";
            self.problems
                .push(Problem::MisplacedAttribute { attribute: "lazy", place }.at(part.at));
        }
        let nonterminal = match &part.form {
            Form::Literal(text) => return Symbol::Terminal(self.literal(text, part.at)),
            Form::Mark(text) => {
                self.problems.extend(self.run_together(text).map(|it| it.at(part.at)));
                return Symbol::Terminal(self.literal(text, part.at));
            }
            Form::Bare(name) => return self.name(name, &[], part, site, within),
            Form::Name(name, arguments) => return self.name(name, arguments, part, site, within),
            Form::Group(alternatives) => {
                let group = self.helper(Role::Group, part, site, TypeId::UNIT);
                self.group_body(group, alternatives, usage, site);
                group
            }
            Form::Optional(item) => {
                let item = self.part(item, usage, site, within);
                Builder { lowering: self, part, site, within }.optional(item, usage)
            }
            Form::Repeat { item, separator, at_least_one } => {
                let item = self.part(item, usage, site, within);
                let separator = separator
                    .as_ref()
                    .map(|separator| self.part(separator, Use::Unbound, site, within));
                let mut builder = Builder { lowering: self, part, site, within };
                match usage {
                    Use::Bound => builder.list(item, separator, *at_least_one),
                    Use::Unbound => builder.run(item, separator, *at_least_one),
                }
            }
        };
        Symbol::Nonterminal(nonterminal)
    }

    fn name(
        &mut self,
        name: &str,
        arguments: &[Part],
        part: &Part,
        site: Site,
        within: AlternativeId,
    ) -> Symbol {
        let parameter = site.scope.get(name);
        let rule = if parameter.is_none() { self.names.rules.get(name) } else { None };
        let parameters = rule.map_or(&[][..], |rule| &self.written.rules[rule].parameters);
        if parameters.len() != arguments.len()
            && (rule.is_some() || parameter.is_some() || self.is_token(name))
        {
            let problem = Problem::Arguments {
                name: name.to_owned(),
                expected: parameters.len(),
                found: arguments.len(),
            };
            self.problems.push(problem.at(part.at));
            return STAND_IN;
        }
        let Some(rule) = rule else {
            let bare = matches!(part.form, Form::Bare(_));
            return parameter.map_or_else(
                || Symbol::Terminal(self.terminal(name, bare, part.at)),
                |it| it.symbol,
            );
        };
        let mut scope = Scope { arguments: Vec::new(), depth: site.scope.depth + 1 };
        for (index, parameter) in parameters.iter().enumerate() {
            scope.arguments.push(self.argument(&parameter.text, &arguments[index], site, within));
        }
        self.instance(rule, scope, part.at).map_or(STAND_IN, Symbol::Nonterminal)
    }

    fn argument(
        &mut self,
        parameter: &str,
        part: &Part,
        site: Site,
        within: AlternativeId,
    ) -> Argument {
        let symbol =
            self.part(part, if self.typed { Use::Bound } else { Use::Unbound }, site, within);
        let passed_on = match &part.form {
            Form::Name(name, _) => site.scope.get(name),
            _ => None,
        };
        let (text, identity) = match (passed_on, symbol) {
            (Some(outer), _) => (outer.text.clone(), outer.identity),
            (None, Symbol::Nonterminal(id)) => {
                (self.out.nonterminals[id].text.clone(), self.shape(part, symbol, site))
            }
            (None, Symbol::Terminal(id)) => {
                (self.out.terminals[id].name(), self.shape(part, symbol, site))
            }
        };
        let text = if text.len() > ARGUMENT_TEXT { "…".to_owned() } else { text };
        Argument { parameter: parameter.to_owned(), symbol, text, identity }
    }

    /// A number that two arguments share if they match the same input and give the same value.
    fn shape(&mut self, part: &Part, symbol: Symbol, site: Site) -> usize {
        let key = match (&part.form, symbol) {
            (Form::Group(_) | Form::Optional(_) | Form::Repeat { .. }, _) => {
                spelled_out(part, site.scope)
            }
            (_, Symbol::Terminal(id)) => format!("terminal {}", id.0),
            (_, Symbol::Nonterminal(id)) => format!("nonterminal {}", id.0),
        };
        self.identity(&key)
    }

    fn helper(&mut self, role: Role, part: &Part, site: Site, ty: TypeId) -> NonterminalId {
        let (rule, text, at) = (site.rule, part.to_string(), part.at);
        self.out.nonterminals.push(Nonterminal {
            rule,
            role,
            text,
            at,
            ty,
            productions: Vec::new(),
        })
    }
}

/// The part with its labels and actions, and each parameter replaced by its argument's identity.
fn spelled_out(part: &Part, scope: &Scope) -> String {
    let all =
        |parts: &[Part]| parts.iter().map(|part| spelled_out(part, scope)).collect_vec().join("");
    let form = match &part.form {
        Form::Literal(text) | Form::Mark(text) => format!("{text:?}"),
        Form::Bare(name) => name.clone(),
        Form::Name(name, arguments) => match scope.get(name) {
            Some(argument) => argument.identity.to_string(),
            None => format!("{name}<{}>", all(arguments)),
        },
        Form::Group(alternatives) => {
            let alternative = |it: &Alternative| {
                let action = it.action.as_ref().map_or(String::new(), |it| it.tokens.to_string());
                format!("|{}{action:?}", all(&it.parts))
            };
            alternatives.iter().map(alternative).collect_vec().join("")
        }
        Form::Optional(item) => format!("{}?", spelled_out(item, scope)),
        Form::Repeat { item, separator, at_least_one } => {
            let separator = separator.as_ref().map(|separator| spelled_out(separator, scope));
            format!("{}*{at_least_one}{}", spelled_out(item, scope), separator.unwrap_or_default())
        }
    };
    format!("({}:{form})", part.label.as_ref().map_or("", |label| &label.text))
}

/// Builds the nonterminals of one `?` or repetition.
struct Builder<'a, 'b> {
    lowering: &'a mut Lowering<'b>,
    part: &'a Part,
    site: Site<'a>,
    within: AlternativeId,
}

impl Builder<'_, '_> {
    fn optional(&mut self, item: Symbol, usage: Use) -> NonterminalId {
        if usage == Use::Unbound {
            let optional = self.helper(Role::Optional, TypeId::UNIT);
            self.add_run_or_nothing(optional, vec![item]);
            return optional;
        }
        let ty = self.wrapped(Type::Option, item);
        let optional = self.helper(Role::Optional, ty);
        let (present, absent) =
            (self.reduce(1, Value::Present, ty), self.reduce(0, Value::Absent, ty));
        self.add(optional, vec![item], vec![Term::Next, present]);
        self.add(optional, Vec::new(), vec![absent]);
        optional
    }

    /// A repetition that builds a `Vec`. It is left-recursive, so each item is pushed as it ends.
    fn list(
        &mut self,
        item: Symbol,
        separator: Option<Symbol>,
        at_least_one: bool,
    ) -> NonterminalId {
        let ty = self.wrapped(Type::List, item);
        let list = self.helper(Role::Repeat, ty);
        let (new, push) = (self.reduce(0, Value::NewList, ty), self.reduce(2, Value::Push, ty));
        let itself = Symbol::Nonterminal(list);
        match separator {
            // The separator and the list before it are one operand, so that every list pushes alike.
            Some(separator) => {
                let keep = self.reduce(2, Value::Pass(vec![0]), ty);
                self.add(
                    list,
                    vec![itself, separator, item],
                    vec![Term::Next, Term::Next, keep, Term::Next, push],
                );
            }
            None => self.add(list, vec![itself, item], vec![Term::Next, Term::Next, push]),
        }
        if !at_least_one && separator.is_none() {
            self.add(list, Vec::new(), vec![new]);
            return list;
        }
        self.add(list, vec![item], vec![new, Term::Next, push]);
        if at_least_one {
            return list;
        }
        let optional = self.helper(Role::Optional, ty);
        self.add(optional, vec![itself], vec![Term::Next]);
        self.add(optional, Vec::new(), vec![new]);
        optional
    }

    /// A repetition that builds nothing. It is right-recursive, so that all of it joins one run.
    fn run(
        &mut self,
        item: Symbol,
        separator: Option<Symbol>,
        at_least_one: bool,
    ) -> NonterminalId {
        let more = self.helper(Role::Repeat, TypeId::UNIT);
        self.add_run_or_nothing(
            more,
            [separator.as_slice(), &[item, Symbol::Nonterminal(more)]].concat(),
        );
        if !at_least_one && separator.is_none() {
            return more;
        }
        let whole =
            self.helper(if at_least_one { Role::Repeat } else { Role::Optional }, TypeId::UNIT);
        self.add_run(whole, vec![item, Symbol::Nonterminal(more)]);
        if !at_least_one {
            self.add_run(whole, Vec::new());
        }
        whole
    }

    fn wrapped(&mut self, wrap: fn(TypeId) -> Type, item: Symbol) -> TypeId {
        if self.lowering.typed {
            self.lowering.ty(wrap(self.lowering.type_of(item)))
        } else {
            TypeId::UNIT
        }
    }

    fn helper(&mut self, role: Role, ty: TypeId) -> NonterminalId {
        self.lowering.helper(role, self.part, self.site, ty)
    }

    fn reduce(&mut self, arity: usize, value: Value, ty: TypeId) -> Term {
        Term::Reduce(self.lowering.reduction(arity, value, ty))
    }

    /// `#[ordered]` prefers the earlier of the two.
    fn add_run_or_nothing(&mut self, head: NonterminalId, body: Vec<Symbol>) {
        for body in if self.part.is_lazy { [Vec::new(), body] } else { [body, Vec::new()] } {
            self.add_run(head, body);
        }
    }

    fn add_run(&mut self, head: NonterminalId, body: Vec<Symbol>) {
        let term = run_term(body.len());
        self.add(head, body, term);
    }

    fn add(&mut self, head: NonterminalId, body: Vec<Symbol>, term: Vec<Term>) {
        self.lowering.out.nonterminals[head].productions.push(Production {
            body,
            term,
            alternative: self.within,
        });
    }
}
