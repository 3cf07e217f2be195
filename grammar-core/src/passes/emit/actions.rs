//! Prints each action once, as a function. The user's code passes through with its own spans, so
//! the compiler's errors and lints land on it.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::names::identifier;
use super::template::template;
use super::types::{Inferred, regroup};
use super::{Emitter, generated_at, local};
use crate::base::CollectVec;
use crate::base::ids::TypeId;
use crate::model::plain::{Action, Binding, Nonterminal, Role};
use crate::model::written::Code;
use crate::passes::lower::span_call;

/// The parameters of an action.
#[derive(Default)]
pub(super) struct Parameters {
    pub patterns: Vec<TokenStream>,
    pub types: Vec<TokenStream>,
}

impl Parameters {
    fn add(&mut self, pattern: TokenStream, ty: TokenStream) {
        self.patterns.push(pattern);
        self.types.push(ty);
    }
}

pub(super) fn name(index: usize) -> Ident {
    format_ident!("action_{index}")
}

impl Emitter<'_> {
    pub(super) fn actions(&self) -> TokenStream {
        if !self.grammars.is_typed {
            return TokenStream::new();
        }
        let (generics, error) = (&self.signature.generics, &self.signature.error);
        let mut functions = TokenStream::new();
        for (index, action) in self.grammars.plain.actions.iter().enumerate() {
            if self.is_closure(action) {
                continue;
            }
            let (name, result, body) =
                (name(index), self.result(action, Inferred::Parameter), self.body(action));
            // rustc points at the name of a function whose body ends in a `;` too many.
            let name = self
                .shown_at(quote!(#name), self.grammars.plain.alternatives[action.alternative].at);
            let Parameters { patterns, types } = self.parameters(action, Inferred::Parameter);
            let allowed = self.allowed(action);
            functions.extend(
                quote!(#allowed #[inline] fn #name<#generics>(#(#patterns: #types),*) -> #result #body),
            );
        }
        let cause = match &self.analysis.written.options.error {
            Some(code) => quote_spanned! {generated_at(self.analysis, code.at)=>
                #[allow(unused_imports)]
                use __rt::{AsDebug as _, AsDisplay as _, AsError as _};
                (&&&__rt::Probe::<#error>::NEW).wrapper()
            },
            None => quote!(__rt::Cause::boxed),
        };
        let aliases = self.aliases();
        template! {
            #aliases
            // These judge the signatures, which the user did not write.
            #[allow(clippy::too_many_arguments, clippy::boxed_local, clippy::unnecessary_box_returns)]
            #[allow(clippy::type_complexity, clippy::option_option, clippy::vec_box, clippy::ptr_arg)]
            impl __Foretell {
                fn cause<#generics>() -> fn(#error) -> __rt::Cause<#error> { #cause }
                #functions
            }
        }
    }

    /// The user's `allow` for the action's rule, and for the whole grammar.
    pub(super) fn allowed(&self, action: &Action) -> TokenStream {
        let (written, plain) = (&self.analysis.written, self.grammars.plain);
        let rule = &written.rules[plain.rules[plain.alternatives[action.alternative].rule].written];
        let mut attributes = TokenStream::new();
        for lints in [&written.options.allowed, &rule.attributes.allowed] {
            for Code { tokens: lint, .. } in lints {
                attributes.extend(quote!(#[allow(#lint)]));
            }
        }
        attributes
    }

    /// Whether an action has a type that no function could name.
    pub(super) fn is_closure(&self, action: &Action) -> bool {
        self.is_inferred(action.ty)
            || action.bindings.iter().any(|binding| self.is_inferred(binding.ty))
    }

    fn binding_name(&self, binding: &Binding) -> Ident {
        match &binding.label {
            Some(label) => identifier(&label.text, self.analysis.sources.spans(label.at).0),
            None => Ident::new(
                &format!("value{}", binding.operand),
                generated_at(self.analysis, binding.at),
            ),
        }
    }

    /// The context, then each binding and its span, then the whole span or text.
    pub(super) fn parameters(&self, action: &Action, inferred: Inferred) -> Parameters {
        let range = quote!(__rt::Range<__rt::usize>);
        let mut parameters = Parameters::default();
        if action.code.is_some() {
            for (name, ty) in &self.signature.context {
                parameters.add(quote!(#[allow(unused_variables)] #name), quote!(#ty));
            }
        }
        for binding in &action.bindings {
            let name = self.binding_name(binding);
            // A label that is there only for its span, or for a recovered tree, is not unused.
            let has_other_use = binding.uses_span || self.analysis.written.has_trees();
            let unused = has_other_use.then(|| quote!(unused_variables));
            // Lints pass over a pattern that is partly the macro's.
            let pattern = quote_spanned!(name.span()=> mut #name);
            parameters
                .add(quote!(#[allow(unused_mut, #unused)] #pattern), self.ty(binding.ty, inferred));
            if binding.uses_span {
                parameters.add(span_name(Some(binding)).into_token_stream(), range.clone());
            }
        }
        if action.uses_span {
            parameters.add(span_name(None).into_token_stream(), range);
        }
        if action.passes_text() {
            parameters.add(local("text").into_token_stream(), self.ty(TypeId::TEXT, inferred));
        }
        parameters
    }

    pub(super) fn result(&self, action: &Action, inferred: Inferred) -> TokenStream {
        let (ty, error) = (self.declared_type(action, inferred), &self.signature.error);
        if action.may_fail { quote!(__rt::Result<#ty, #error>) } else { ty }
    }

    /// The action's type, shown at what decides it: equal types of other rules share its id.
    fn declared_type(&self, action: &Action, inferred: Inferred) -> TokenStream {
        let ty = self.ty(action.ty, inferred);
        let rule =
            &self.grammars.plain.rules[self.grammars.plain.alternatives[action.alternative].rule];
        let owns = |it: &&Nonterminal| {
            matches!(it.role, Role::Rule | Role::Group)
                && it.productions.iter().any(|it| it.alternative == action.alternative)
        };
        let own = Some(&self.grammars.plain.nonterminals[rule.nonterminal]).filter(owns);
        match (own, &self.analysis.written.rules[rule.written].ty) {
            _ if rule.used_at.is_some() => ty,
            (Some(_), Some(code)) => self.shown_at(ty, code.at),
            _ => match self.grammars.plain.nonterminals.iter().find(owns) {
                Some(group) => self.shown_at(
                    ty,
                    self.grammars.plain.alternatives[group.productions[0].alternative].at,
                ),
                None => ty,
            },
        }
    }

    /// The action as a block.
    pub(super) fn body(&self, action: &Action) -> TokenStream {
        let Some(code) = &action.code else {
            let names =
                action.bindings.iter().map(|binding| self.binding_name(binding)).collect_vec();
            let value = match names.as_slice() {
                [] => local("text").into_token_stream(),
                [only] => quote!(#only),
                _ => quote!((#(#names),*)),
            };
            // Unlike the value alone, `(value,).0` has two ends to stretch over the alternative.
            let at = self.grammars.plain.alternatives[action.alternative].at;
            let value = self.shown_at(quote!((#value,).0), at);
            return quote!({ #value });
        };
        let known = action
            .arguments
            .iter()
            .filter_map(|it| (!self.is_inferred(it.1)).then_some(it.clone()))
            .collect_vec();
        let mut block = self.substitute(&code.tokens, &known, Inferred::Parameter);
        if action.uses_span || action.bindings.iter().any(|binding| binding.uses_span) {
            block = with_spans(block, &action.bindings);
        }
        if !action.may_fail && !action.is_dropped {
            return block;
        }
        let value = local("value");
        let ty = if action.is_dropped || self.is_closure(action) {
            quote!(_)
        } else {
            self.declared_type(action, Inferred::Parameter)
        };
        let (value, kept) = if action.is_dropped {
            (quote!(_), quote!(()))
        } else {
            (quote!(#value), quote!(#value))
        };
        let result = if action.may_fail { quote!(__rt::Ok(#kept)) } else { kept };
        quote!({
            #[allow(clippy::diverging_sub_expression)]
            let #value: #ty = #block;
            #[allow(unreachable_code)]
            return #result;
        })
    }
}

pub(super) fn span_name(binding: Option<&Binding>) -> Ident {
    local(&binding.map_or("span".to_owned(), |binding| format!("span{}", binding.operand)))
}

/// The code with the range for each `span!(...)`.
pub(super) fn with_spans(code: TokenStream, bindings: &[Binding]) -> TokenStream {
    let trees = code.into_iter().collect_vec();
    let (mut result, mut index) = (TokenStream::new(), 0);
    while let Some(tree) = trees.get(index) {
        result.extend(match (tree, span_call(&trees, index)) {
            (_, Some(label)) => {
                let has_label = |binding: &&Binding| binding.label.as_ref().map(|it| &it.text) == label.as_ref();
                let name = span_name(bindings.iter().find(has_label));
                index += 2;
                quote_spanned!(Span::mixed_site().located_at(tree.span())=> ::core::clone::Clone::clone(&#name))
            }
            (TokenTree::Group(group), _) => regroup(group, with_spans(group.stream(), bindings)),
            _ => quote!(#tree),
        });
        index += 1;
    }
    result
}
