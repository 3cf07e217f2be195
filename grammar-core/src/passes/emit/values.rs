//! Prints what `#![recover(values)]` needs: a type for any value, and a function that makes one.
//!
//! The runtime walks the repaired parse and says which value is due. See `foretell::engine::Evaluation`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::lexer::bind_hole;
use super::table::array;
use super::template::template;
use super::types::Inferred;
use super::{Emitter, Signature, actions, local, number, tuple};
use crate::base::CollectVec;
use crate::base::ids::{Id, TerminalId, TypeId};
use crate::model::ll::tables::Tables;
use crate::model::plain::{Action, Reduction, Type, Value};
use crate::passes::hints::spelling::spelling;

fn variant(ty: TypeId) -> Ident {
    format_ident!("Of{}", ty.index())
}

/// The method that gives a value as this type.
pub(super) fn unwrapper(ty: TypeId) -> Ident {
    format_ident!("into_{}", ty.index())
}

/// The value of an operand.
fn operand(place: usize, ty: TypeId) -> TokenStream {
    let (e, unwrap) = (local("e"), unwrapper(ty));
    quote!(#e.take(#place)?.#unwrap()?)
}

impl Emitter<'_> {
    pub(super) fn values(&self, tables: &Tables) -> Option<TokenStream> {
        let (written, plain) = (&self.analysis.written, self.grammars.plain);
        written.options.recover_values.filter(|_| self.grammars.is_typed)?;
        let Signature { generics, lifetimes, parameters, arguments, error, token, .. } =
            &self.signature;
        let (e, task, actions) = (local("e"), local("task"), local("actions"));
        let groups = self.inferred_names();
        let value = template!(__Value<#lifetimes #(__A::#groups,)*>);
        let payload = token.clone().unwrap_or_else(|| quote!(()));
        let evaluation = template!(__rt::Evaluation<'src, #value, #payload, #error>);
        let bound = self.infers.then(|| quote!(__A: __Actions<#lifetimes>));
        let (actions_parameter, actions) =
            self.infers.then(|| (quote!(#actions: &__A,), quote!(#actions,))).unzip();
        let mut contents = Vec::new();
        for id in plain.terminals.ids() {
            if id != TerminalId::END && spelling(&plain.terminals[id], written).is_none() {
                contents.push(id.0);
            }
        }
        let (reductions, contents) = (array(&tables.reductions), array(&contents));
        let (any_value, arms, text) =
            (self.any_value(&groups), self.tasks(), variant(TypeId::TEXT));
        Some(template! {
            #any_value

            #[allow(clippy::too_many_arguments, clippy::too_many_lines, clippy::type_complexity, clippy::unit_arg)]
            impl __Foretell {
                const RECIPE: __rt::Recipe = __rt::Recipe { reductions: &#reductions, contents: &#contents };

                fn evaluate<#generics #bound>(mut #e: #evaluation, #actions_parameter #parameters) -> #evaluation {
                    while let __rt::Some(#task) = #e.next_task() {
                        let #task = Self::make(#task, &mut #e, #actions #arguments);
                        #e.give(#task);
                    }
                    #e
                }

                #[allow(unused_variables, unreachable_code)]
                fn make<#generics #bound>(
                    #task: __rt::Task,
                    #e: &mut #evaluation,
                    #actions_parameter #parameters
                ) -> __rt::Result<#value, __rt::Lack> {
                    __rt::Ok(match #task {
                        #arms
                        __rt::Task::Token(_) => __Value::#text(#e.text()?),
                        __rt::Task::Reduce(_) => __Value::Of0(()),
                        __rt::Task::Replace(_) => #e.take(0)?,
                    })
                }
            }
        })
    }

    /// An enum with a variant for each type.
    fn any_value(&self, groups: &[Ident]) -> TokenStream {
        let Signature { generics, lifetimes, .. } = &self.signature;
        let value = local("value");
        let (mut variants, mut unwrappers, mut types) = (Vec::new(), Vec::new(), Vec::new());
        for id in self.grammars.plain.types.ids() {
            variants.push(variant(id));
            unwrappers.push(unwrapper(id));
            types.push(self.ty(id, Inferred::Parameter));
        }
        let mut names = Vec::new();
        for name in lifetimes.clone() {
            if let proc_macro2::TokenTree::Ident(name) = name {
                let mark = proc_macro2::Punct::new('\'', proc_macro2::Spacing::Joint);
                names.push(quote!(&#mark #name ()));
            }
        }
        template! {
            #[allow(dead_code, clippy::large_enum_variant, clippy::type_complexity, clippy::option_option, clippy::vec_box)]
            enum __Value<#generics #(#groups,)*> { #(#variants(#types),)* Lifetimes(#(#names),*) }

            #[allow(dead_code, clippy::type_complexity, clippy::option_option, clippy::vec_box)]
            impl<#generics #(#groups,)*> __Value<#lifetimes #(#groups,)*> {
                #(fn #unwrappers(self) -> __rt::Result<#types, __rt::Lack> {
                    if let Self::#variants(#value) = self { __rt::Ok(#value) } else { __rt::Err(__rt::Lack::Content) }
                })*
            }
        }
    }

    /// The arms for the tokens that have a payload, the reductions that have a value, and `#[on_error]`.
    fn tasks(&self) -> TokenStream {
        let (plain, e, payload) = (self.grammars.plain, local("e"), local("payload"));
        let mut arms = TokenStream::new();
        for (id, pattern) in &self.lexicon.variants {
            let terminal = &plain.terminals[*id];
            if terminal.declaration.is_some_and(|it| self.analysis.written.tokens[it].ty.is_some())
            {
                let (constant, variant) = (&self.names.constants[id.index()], variant(terminal.ty));
                let pattern = bind_hole(&pattern.tokens, &payload);
                arms.extend(template!(__rt::Task::Token(Self::#constant) => {
                    let __rt::Some(#pattern) = #e.payload() else { return __rt::Err(__rt::Lack::Content) };
                    __Value::#variant(#payload)
                }));
            }
        }
        for (index, reduction) in plain.reductions.iter().enumerate() {
            let (id, variant) = (number(index), variant(reduction.ty));
            if let Some(value) = self.value_of(reduction) {
                arms.extend(quote!(__rt::Task::Reduce(#id) => #value,));
            }
            let rule = reduction.node.map(|it| plain.rules[plain.alternatives[it].rule].written);
            if let Some(code) =
                rule.and_then(|it| self.analysis.written.rules[it].attributes.on_error.as_ref())
            {
                let (span, value) =
                    (actions::span_name(None), actions::with_spans(code.tokens.clone(), &[]));
                arms.extend(template!(__rt::Task::Replace(#id) => { let #span = #e.span(0, 1); __Value::#variant(#value) }));
            }
        }
        arms
    }

    fn value_of(&self, reduction: &Reduction) -> Option<TokenStream> {
        let (plain, e, list) = (self.grammars.plain, local("e"), local("list"));
        let value = match (&reduction.value, &plain.types[reduction.ty]) {
            (Value::Pass(passed), _) if passed.len() == 1 => {
                let only = passed[0];
                return Some(quote!(#e.take(#only)?));
            }
            (Value::Action(index), _) => {
                self.recovered_action(*index, &plain.actions[*index], reduction.arity)
            }
            (Value::Text, _) => quote!(#e.text()?),
            (Value::Pass(passed), Type::Tuple(types)) => {
                let items = passed.iter().zip(types).map(|(&place, &ty)| operand(place, ty));
                tuple(&items.collect_vec())
            }
            (Value::Absent, _) => quote!(__rt::None),
            (Value::Present, &Type::Option(item)) => {
                let item = operand(0, item);
                quote!(__rt::Some(#item))
            }
            (Value::NewList, _) => quote!(__rt::Vec::new()),
            (Value::Push, &Type::List(item)) => {
                let (so_far, item) = (operand(0, reduction.ty), operand(1, item));
                quote!({ let mut #list = #so_far; #list.push(#item); #list })
            }
            _ => return None,
        };
        let variant = variant(reduction.ty);
        Some(quote!(__Value::#variant(#value)))
    }

    fn recovered_action(&self, index: usize, action: &Action, arity: usize) -> TokenStream {
        let (e, name, outcome) = (local("e"), actions::name(index), local("outcome"));
        // What the user's code would have made is missed by every node around it.
        let gravely = action.code.is_some().then(|| quote!(.map_err(|_| __rt::Lack::Content)));
        let mut arguments = Vec::new();
        for binding in &action.bindings {
            let (place, unwrap) = (binding.operand, unwrapper(binding.ty));
            arguments.push(quote!(#e.take(#place)#gravely?.#unwrap()?));
            arguments.extend(binding.uses_span.then(|| quote!(#e.span(#place, #place + 1))));
        }
        arguments.extend(action.uses_span.then(|| quote!(#e.span(0, #arity))));
        arguments.extend(action.passes_text().then(|| quote!(#e.text()?)));
        let (actions, context) =
            (local("actions"), action.code.is_some().then_some(&self.signature.arguments));
        let function =
            if self.is_closure(action) { quote!(#actions.#name) } else { quote!(Self::#name) };
        let call = quote!(#function(#context #(#arguments),*));
        if action.may_fail { quote!({ let #outcome = #call; #e.check(#outcome)? }) } else { call }
    }
}
