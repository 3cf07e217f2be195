//! Lets Rust infer the type of a group that has actions, as in `op:("+" { Add } | "-" { Sub })`.
//!
//! No function can name such a type, so the actions that give or take one are closures. They are
//! all passed to one call, which infers the types in order, and come back as an `impl __Actions`
//! that has those types as associated types. The closures are zero-sized, so this costs nothing.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::actions::Parameters;
use super::template::template;
use super::types::{Inferred, inferred_name};
use super::{Emitter, actions, local};
use crate::base::CollectVec;
use crate::model::plain::Type;

impl Emitter<'_> {
    /// The names of the types that Rust must infer.
    pub(super) fn inferred_names(&self) -> Vec<Ident> {
        let types = &self.grammars.plain.types;
        let name = |id| matches!(types[id], Type::Inferred).then(|| inferred_name(id));
        types.ids().filter_map(name).collect_vec()
    }

    pub(super) fn inferred(&self) -> TokenStream {
        if !self.infers {
            return TokenStream::new();
        }
        let (generics, lifetimes) = (&self.signature.generics, &self.signature.lifetimes);
        let groups = self.inferred_names();
        let (mut fields, mut types) = (Vec::new(), Vec::new());
        let (mut declarations, mut methods) = (TokenStream::new(), TokenStream::new());
        let (mut bounds, mut closures) = (TokenStream::new(), TokenStream::new());
        for (index, action) in self.grammars.plain.actions.iter().enumerate() {
            if !self.is_closure(action) {
                continue;
            }
            let (name, closure) = (actions::name(index), format_ident!("__Action{index}"));
            let in_trait = self.parameters(action, Inferred::Trait).types;
            let Parameters { patterns, types: in_bound } =
                self.parameters(action, Inferred::Parameter);
            let arguments =
                (0..patterns.len()).map(|place| local(&format!("argument{place}"))).collect_vec();
            let (result, bound_result, body) = (
                self.result(action, Inferred::Trait),
                self.result(action, Inferred::Parameter),
                self.body(action),
            );
            let head = quote!(fn #name(&self, #(#arguments: #in_trait),*) -> #result);
            declarations.extend(quote!(#head;));
            methods.extend(quote!(#[inline] #head { (self.#name)(#(#arguments),*) }));
            bounds.extend(quote!(#closure: ::core::ops::Fn(#(#in_bound),*) -> #bound_result,));
            let allowed = self.allowed(action);
            closures.extend(quote!(#allowed |#(#patterns),*| #body,));
            fields.push(name);
            types.push(closure);
        }
        let all = quote!(#(#groups,)* #(#types,)*);
        let allow = template!(#[allow(clippy::too_many_arguments, clippy::type_complexity, clippy::option_option, clippy::ptr_arg)]);
        template! {
            #allow
            trait __Actions<#generics> { #(type #groups;)* #declarations }

            #allow
            struct __Closures<#all> { #(#fields: #types,)* groups: ::core::marker::PhantomData<fn() -> (#(#groups,)*)> }

            #allow
            impl<#generics #(#groups,)* #bounds> __Actions<#lifetimes> for __Closures<#all> {
                #(type #groups = #groups;)*
                #methods
            }

            #allow
            impl __Foretell {
                fn actions<#generics>() -> impl __Actions<#lifetimes> {
                    Self::infer(#closures)
                }
                fn infer<#generics #(#groups,)* #bounds>(#(#fields: #types),*) -> __Closures<#all> {
                    __Closures { #(#fields,)* groups: ::core::marker::PhantomData }
                }
            }
        }
    }
}
