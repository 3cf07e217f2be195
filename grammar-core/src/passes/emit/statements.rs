//! Prints the statements of an arm.

use proc_macro2::TokenStream;
use quote::quote;

use super::lexer::bind_hole;
use super::types::Inferred;
use super::{Emitter, actions, local, number, tuple};
use crate::base::CollectVec;
use crate::base::ids::{Id, TerminalId, TypeId};
use crate::model::plain::{Type, Value};
use crate::passes::lexicon::fast_path::End;
use crate::passes::plan::{Call, Reduce, Statement, Variable};

impl Emitter<'_> {
    /// The variable, or `()` for one that is never made.
    pub(super) fn variable(&self, variable: Variable) -> TokenStream {
        let definition = self.plan.variables[variable.0];
        if !definition.is_used {
            return quote!(());
        }
        let name = local(&format!(
            "{}{}",
            if definition.ty.is_some() { "value" } else { "mark" },
            definition.number
        ));
        quote!(#name)
    }

    /// The pattern that declares the variable. A list is pushed to in place.
    pub(super) fn binding(&self, variable: Variable) -> TokenStream {
        let name = self.variable(variable);
        match self.plan.variables[variable.0].ty.map(|ty| &self.grammars.plain.types[ty]) {
            _ if !self.plan.is_used(variable) => quote!(_),
            Some(Type::List(_)) => quote!(mut #name),
            _ => name,
        }
    }

    /// Evaluates an expression, and keeps its value if anything reads it.
    pub(super) fn bind(&self, variable: Variable, expression: &TokenStream) -> TokenStream {
        let name = self.binding(variable);
        match self.plan.variables[variable.0].ty {
            Some(TypeId::UNIT) => quote!(#expression;),
            _ => quote!(let #name = #expression;),
        }
    }

    pub(super) fn statements(&self, statements: &[Statement]) -> TokenStream {
        let p = local("p");
        let mut code = TokenStream::new();
        for statement in statements {
            code.extend(match statement {
                Statement::Peek(mark) | Statement::Mark(mark) | Statement::Shift { mark, .. }
                    if !self.plan.is_used(*mark) =>
                {
                    continue;
                }
                Statement::Peek(seen) => self.bind(*seen, &quote!(#p.peek())),
                Statement::Mark(mark) => self.bind(*mark, &quote!(#p.mark())),
                Statement::Shift { mark, from } => {
                    let from = self.variable(*from);
                    self.bind(*mark, &quote!(#from + 1))
                }
                Statement::Take { value, terminal, is_known, then } => {
                    self.take(*value, *terminal, *is_known, *then)
                }
                Statement::Call(call) => self.call(call),
                Statement::Reduce(reduce) if self.grammars.is_typed => self.reduce_to_value(reduce),
                Statement::Reduce(reduce) => self.reduce_to_node(reduce),
            });
        }
        code
    }

    fn take(
        &self,
        value: Variable,
        terminal: TerminalId,
        is_known: bool,
        then: Option<u32>,
    ) -> TokenStream {
        let (p, constant, name) =
            (local("p"), &self.names.constants[terminal.index()], self.variable(value));
        let check = (!is_known).then(|| quote!(#p.expect(Self::#constant)?;));
        if terminal == TerminalId::END {
            let text = self.plan.is_used(value).then(|| quote!(let #name = "";));
            return quote!(#check #text);
        }
        let before = then.map(|place| {
            let row = number(self.prospects.rows.get(place as usize).copied().unwrap_or(0));
            let place = number(place as usize);
            quote!(.before(#place, #row))
        });
        let take = match self.fast_path.map(|path| &path.ends[terminal]) {
            Some(End::Length(length)) => {
                let length = number(*length);
                quote!(#p #before.take_bytes(#length))
            }
            Some(End::Scan(_)) => {
                let scanner = self.scanner_name(terminal.index());
                quote!(#p #before.take_scanned(Self::#scanner)?)
            }
            Some(End::Known) | None => quote!(#p #before.take()),
        };
        if !self.plan.is_used(value) {
            return quote!(#check #take;);
        }
        let declaration = self.grammars.plain.terminals[terminal]
            .declaration
            .map(|index| &self.analysis.written.tokens[index]);
        let variant = self.lexicon.variants.iter().find(|(id, _)| *id == terminal);
        match variant.filter(|_| declaration.is_some_and(|token| token.ty.is_some())) {
            Some((_, pattern)) => {
                let (payload, ty) = (
                    local("payload"),
                    self.ty(self.grammars.plain.terminals[terminal].ty, Inferred::Function),
                );
                let used = self.shown_at(quote!((#payload,).0), pattern.at);
                let pattern = bind_hole(&pattern.tokens, &payload);
                quote! {
                    #check
                    let __rt::Some(#pattern) = #p.payload() else { return __rt::Err(__rt::Stop) };
                    let #name: #ty = #used;
                    #take;
                }
            }
            None => quote!(#check let #name = #take; let #name = #p.text(#name);),
        }
    }

    /// The arguments for those of the callee's parameters that it reads.
    pub(super) fn arguments(&self, call: &Call) -> Vec<TokenStream> {
        let parameters = &self.plan.function(call.callee).parameters;
        let mut used = Vec::new();
        for (index, &parameter) in parameters.iter().enumerate() {
            if self.plan.is_used(parameter) {
                used.push(self.variable(call.arguments[index]));
            }
        }
        used
    }

    /// What every function of the parser is handed.
    pub(super) fn common_arguments(&self) -> TokenStream {
        let (p, context) = (local("p"), &self.signature.arguments);
        let actions = local("actions");
        if self.infers { quote!(#p, #actions, #context) } else { quote!(#p, #context) }
    }

    fn call(&self, call: &Call) -> TokenStream {
        let (p, function, common) =
            (local("p"), &self.names.functions[call.callee.index()], self.common_arguments());
        let (arguments, level) = (self.arguments(call), call.level.map(number));
        let statement = if self.plan.function(call.callee).borrows_list {
            quote!(Self::#function(#common &mut #(#arguments),*)?;)
        } else if self.plan.is_used(call.value) {
            // Unoptimised, `?` keeps several more copies of the value in the frame.
            let name = self.binding(call.value);
            quote!(let __rt::Ok(#name) = Self::#function(#common #(#arguments,)* #level) else { return __rt::Err(__rt::Stop) };)
        } else {
            quote!(let _ = Self::#function(#common #(#arguments,)* #level)?;)
        };
        let statement = match call.then.map(|it| number(it as usize)) {
            Some(place) => quote!(#p.call(#place); #statement #p.back();),
            None => statement,
        };
        let statement = match &self.plan.function(call.callee).guard {
            Some(terminals) => {
                let pattern = self.pattern(terminals);
                quote!(if let #pattern = #p.peek() { #statement })
            }
            None => statement,
        };
        if call.nests { quote!(#p.enter()?; #statement #p.leave();) } else { statement }
    }

    fn reduce_to_value(&self, reduce: &Reduce) -> TokenStream {
        let p = local("p");
        let reduction = &self.grammars.plain.reductions[reduce.reduction];
        let operand = |index: usize| self.variable(reduce.operands[index]);
        let expression = match &reduction.value {
            Value::Action(index) => self.choose_action(*index, reduce),
            _ if !self.plan.is_used(reduce.value) => return TokenStream::new(),
            Value::Nothing => return TokenStream::new(),
            Value::Pass(passed) if passed.len() == 1 => return TokenStream::new(),
            Value::Pass(passed) => tuple(&passed.iter().map(|&index| operand(index)).collect_vec()),
            Value::Text => {
                let span = self.span(reduce, 0, reduction.arity);
                quote!(#p.text(#span))
            }
            Value::Absent => quote!(__rt::None),
            Value::Present => {
                let item = operand(0);
                quote!(__rt::Some(#item))
            }
            Value::NewList => quote!(__rt::Vec::new()),
            Value::Push => {
                let (list, item) = (operand(0), operand(1));
                return quote!(#list.push(#item););
            }
        };
        self.bind(reduce.value, &expression)
    }

    fn span(&self, reduce: &Reduce, from: usize, to: usize) -> TokenStream {
        let (from, to) = (self.variable(reduce.marks[from]), self.variable(reduce.marks[to]));
        quote!(#from.to(#to))
    }

    fn choose_action(&self, index: usize, reduce: &Reduce) -> TokenStream {
        let own = self.run_action(index, reduce);
        let Some((seen, others)) = &reduce.others else { return own };
        let mut arms = TokenStream::new();
        for (terminals, id) in others {
            if let Value::Action(other) = self.grammars.plain.reductions[*id].value {
                let (pattern, action) = (self.pattern(terminals), self.run_action(other, reduce));
                arms.extend(quote!(#pattern => #action,));
            }
        }
        let seen = self.variable(*seen);
        quote!(match #seen { #arms _ => #own })
    }

    fn run_action(&self, index: usize, reduce: &Reduce) -> TokenStream {
        let (p, action, name, end) = (
            local("p"),
            &self.grammars.plain.actions[index],
            actions::name(index),
            reduce.operands.len(),
        );
        let mut arguments = Vec::new();
        for binding in &action.bindings {
            arguments.push(self.variable(reduce.operands[binding.operand]));
            if binding.uses_span {
                arguments.push(self.span(reduce, binding.operand, binding.operand + 1));
            }
        }
        if action.uses_span {
            arguments.push(self.span(reduce, 0, end));
        }
        if action.passes_text() {
            let span = self.span(reduce, 0, end);
            arguments.push(quote!(#p.text(#span)));
        }
        let (actions, context) =
            (local("actions"), action.code.is_some().then_some(&self.signature.arguments));
        let function =
            if self.is_closure(action) { quote!(#actions.#name) } else { quote!(Self::#name) };
        let call = quote!(#function(#context #(#arguments),*));
        let (from, to) = (self.variable(reduce.marks[0]), self.variable(reduce.marks[end]));
        if action.may_fail { quote!(#p.check(#call, #from, #to)?) } else { call }
    }

    fn reduce_to_node(&self, reduce: &Reduce) -> TokenStream {
        let p = local("p");
        let reduction = &self.grammars.plain.reductions[reduce.reduction];
        let mark = |index: usize| self.variable(reduce.marks[index]);
        let mut code = TokenStream::new();
        for label in &reduction.labels {
            let (name, skips, from, to) = (
                number(label.name),
                label.skips_literals,
                mark(label.operand),
                mark(label.operand + 1),
            );
            code.extend(quote!(#p.output.label(#name, #skips, #from, #to);));
        }
        if let Some(alternative) = reduction.node {
            let kind = number(self.grammars.plain.kind(alternative));
            let (from, to) = (mark(0), mark(reduction.arity));
            code.extend(match reduce.is_late {
                true => quote!(#p.output.late_node(#kind, #from, #to);),
                false => quote!(#p.output.node(#kind, #from);),
            });
        }
        code
    }
}
