//! Prints the module `ast`: a `Copy` view for each rule, with a method for each kind of child.

mod names;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use super::names::Names;
use super::signature::Signature;
use super::{fenced, number};
use crate::base::CollectVec;
use crate::base::ids::{Id, RuleId};
use crate::model::plain::Grammar;
use crate::model::sets::Symbol;
use crate::model::written;
use crate::passes::emit::template::template;
use crate::passes::views::{self, Holds, Key, Member, Members, Variant};
use names::{Scope, joined, snake_case};

pub(super) fn module(signature: &Signature, plain: &Grammar, names: &Names) -> TokenStream {
    let (analysis, runtime) = (signature.analysis, &signature.runtime);
    let written = &analysis.written;
    if written.options.ast.is_none() || !written.has_trees() {
        return TokenStream::new();
    }
    let (members, types) = (Members::new(plain), Vec::new());
    let mut printer = Printer { written, plain, names, members, module: Scope::module(), types };
    let all: Vec<RuleId> = plain.rules.ids().collect_vec();
    for &rule in &all {
        let name = printer.module.claim(&printer.name_among(rule, &all));
        printer.types.push(name);
    }
    let mut views = TokenStream::new();
    for &rule in &all {
        views.extend(printer.view(rule));
    }
    let import = import(runtime);
    template! {
        /// Typed views of the grammar's tree.
        #[allow(non_camel_case_types, non_snake_case, dead_code, unreachable_pub)]
        pub mod ast {
            mod __path { #import }
            use __path::__view as __rt;

            #[doc(hidden)]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            pub enum __Grammar {}
            type __Rule = <__Grammar as __rt::Grammar>::Rule;

            #views
        }

        impl #runtime::tree::view::Grammar for ast::__Grammar {
            type Rule = Rule;
        }
    }
}

/// Brings the runtime into `ast::__path`, by a path that was written for two modules further out.
fn import(runtime: &TokenStream) -> TokenStream {
    let (names, outwards) = match runtime.clone().into_iter().next() {
        Some(TokenTree::Punct(_)) => (None, None),
        Some(TokenTree::Ident(name)) if name == "super" => (None, Some(quote!(super::super::))),
        _ => (
            Some(template!(
                #[allow(unused_imports)]
                use super::super::*;
            )),
            None,
        ),
    };
    template!(#names pub(super) use #outwards #runtime::tree::view as __view;)
}

struct Printer<'a> {
    written: &'a written::Grammar,
    plain: &'a Grammar,
    names: &'a Names,
    members: Members<'a>,
    module: Scope,
    /// By rule.
    types: Vec<Ident>,
}

impl Printer<'_> {
    /// A rule's name, with its arguments if one of the `others` is the same rule with other ones.
    fn name_among(&self, id: RuleId, others: &[RuleId]) -> String {
        let rule = &self.plain.rules[id];
        let name = &self.written.rules[rule.written].name.text;
        let is_twin =
            |&other: &RuleId| other != id && self.plain.rules[other].written == rule.written;
        match rule.used_at.is_some() && others.iter().any(is_twin) {
            true => joined(name, &rule.name[name.len()..]),
            false => name.clone(),
        }
    }

    fn view(&mut self, id: RuleId) -> TokenStream {
        let (name, rule) = (self.types[id.index()].clone(), &self.plain.rules[id]);
        let written = &self.written.rules[rule.written];
        let (own, text) = (&written.attributes.docs, fenced(&format!("{written:+#}")));
        let text = format!("\n A match of ``{}``.\n\n{text}", rule.name.replace('`', "'"));
        let docs = quote!(#(#[doc = #own])* #[doc = #text]);
        let all = (0..self.plain.nonterminals[rule.nonterminal].productions.len()).collect_vec();
        match views::variants(self.plain, id) {
            Some(variants) => self.enumeration(id, &variants, &all, docs),
            None => self.structure(&name, id, &all, docs),
        }
    }

    fn structure(
        &mut self,
        name: &Ident,
        rule: RuleId,
        places: &[usize],
        docs: TokenStream,
    ) -> TokenStream {
        let members = self.members.of(self.plain.rules[rule].nonterminal, places);
        let (methods, kind) = (self.methods(&members, Scope::view()), self.kind(rule, places[0]));
        let of = quote!(#kind => Self { node },);
        let body = quote!({ node: __rt::Node<'tree, 'src, __Rule> });
        item(
            name,
            quote!(#docs pub struct #name<'tree, 'src> #body),
            of,
            quote!(self.node),
            methods,
        )
    }

    fn enumeration(
        &mut self,
        rule: RuleId,
        variants: &[Variant],
        all: &[usize],
        docs: TokenStream,
    ) -> TokenStream {
        let (name, head) = (self.types[rule.index()].clone(), self.plain.rules[rule].nonterminal);
        let written = &self.written.rules[self.plain.rules[rule].written];
        let (mut scope, mut labels) = (Scope::view(), Vec::new());
        let (mut structs, mut declared) = (TokenStream::new(), TokenStream::new());
        let (mut of, mut node) = (TokenStream::new(), TokenStream::new());
        for (Variant { holds, productions }, variant) in
            variants.iter().zip(self.variant_names(variants, &mut scope))
        {
            let alternatives = productions.iter().filter_map(|&it| written.alternatives.get(it));
            let lines: Vec<_> = alternatives
                .map(|it| format!("{} {} {it:+};", written.name.text, written.arrow()))
                .collect_vec();
            let (text, kind) = (fenced(&lines.join("\n")), self.kind(rule, productions[0]));
            let docs = quote!(#[doc = #text]);
            match *holds {
                Holds::Alternatives(alternative) => {
                    let inner = self.module.claim(&joined(&name.to_string(), alternative));
                    structs.extend(self.structure(&inner, rule, productions, docs.clone()));
                    declared.extend(quote!(#docs #variant(#inner<'tree, 'src>),));
                    of.extend(quote!(#kind => Self::#variant(#inner { node }),));
                    node.extend(quote!(Self::#variant(view) => view.node,));
                }
                Holds::Symbol(symbol) => {
                    let (ty, absent) = (self.ty(&[symbol]), self.absent(symbol));
                    let child = matches!(symbol, Symbol::Nonterminal(_)).then(|| quote!(.node()));
                    declared.extend(quote!(#docs #variant(#ty),));
                    of.extend(quote!(#kind => Self::#variant(__rt::only(node, #absent)),));
                    node.extend(quote!(Self::#variant(view) => __rt::around(view #child, #kind),));
                    for member in self.members.of(head, productions).iter() {
                        labels.push(member.key);
                    }
                }
            }
        }
        // A variant that is one symbol has no view to hold the method for its label.
        let mut members = self.members.of(head, all);
        members.retain(|it| matches!(it.key, Key::Label(_)) && labels.contains(&it.key));
        let declaration = quote!(#docs pub enum #name<'tree, 'src> { #declared });
        let item = item(
            &name,
            declaration,
            of,
            quote!(match self { #node }),
            self.methods(&members, scope),
        );
        quote!(#item #structs)
    }

    /// The names that the user chose have the first claim.
    fn variant_names(&self, variants: &[Variant], scope: &mut Scope) -> Vec<Ident> {
        let rules = self.rules_among(
            &variants
                .iter()
                .filter_map(|it| match it.holds {
                    Holds::Symbol(symbol) => Some(symbol),
                    Holds::Alternatives(_) => None,
                })
                .collect_vec(),
        );
        let wanted = variants.iter().map(|variant| match variant.holds {
            Holds::Alternatives(name) => (0, name.to_owned()),
            Holds::Symbol(Symbol::Nonterminal(id)) => {
                (1, self.name_among(self.plain.nonterminals[id].rule, &rules))
            }
            Holds::Symbol(Symbol::Terminal(id)) => {
                (2, self.names.terminals[id.index()].to_string())
            }
        });
        scope.claim_all(wanted.collect_vec())
    }

    fn rules_among(&self, symbols: &[Symbol]) -> Vec<RuleId> {
        let rule = |symbol: &Symbol| match *symbol {
            Symbol::Nonterminal(id) => Some(self.plain.nonterminals[id].rule),
            Symbol::Terminal(_) => None,
        };
        symbols.iter().filter_map(rule).collect_vec()
    }

    fn methods(&self, members: &[Member], mut scope: Scope) -> TokenStream {
        let unlabelled = members.iter().filter(|it| matches!(it.key, Key::Symbol(_)));
        let rules = self.rules_among(&unlabelled.map(|it| it.symbols[0]).collect_vec());
        let wanted = members.iter().map(|member| match member.key {
            Key::Label(label) => (0, self.plain.labels[label].clone()),
            Key::Symbol(Symbol::Nonterminal(id)) => {
                (1, snake_case(&self.name_among(self.plain.nonterminals[id].rule, &rules)))
            }
            Key::Symbol(Symbol::Terminal(id)) => (2, snake_case(&self.plain.terminals[id].text)),
        });
        let names = scope.claim_all(wanted.collect_vec());
        let mut methods = TokenStream::new();
        for (place, member) in members.iter().enumerate() {
            methods.extend(self.method(member, &names[place]));
        }
        methods
    }

    fn method(&self, member: &Member, name: &Ident) -> TokenStream {
        let (wanted, what) = match member.key {
            Key::Label(label) => {
                let what = format!("child with the label `{}`", self.plain.labels[label]);
                let label = number(label);
                (quote!(Label(#label)), what)
            }
            Key::Symbol(Symbol::Nonterminal(id)) => {
                let rule = self.plain.rules[self.plain.nonterminals[id].rule].written;
                (quote!(Nodes), format!("`{}` without a label", self.written.rules[rule].name.text))
            }
            Key::Symbol(Symbol::Terminal(id)) => {
                let terminal = number(id.index());
                (
                    quote!(Tokens(#terminal)),
                    format!("`{}` without a label", self.plain.terminals[id].text),
                )
            }
        };
        let (ty, arguments) =
            (self.ty(&member.symbols), quote!(self.node(), __rt::Wanted::#wanted));
        let (docs, result, body) = if member.may_be_several {
            let result = quote!(impl ::core::iter::Iterator<Item = #ty> + ::core::clone::Clone + use<'tree, 'src>);
            (format!("Each {what}, in order."), result, quote!(all(#arguments)))
        } else if member.is_always_there {
            let absent = self.absent(member.symbols[0]);
            (format!("The {what}."), ty, quote!(one(#arguments, #absent)))
        } else {
            let result = quote!(::core::option::Option<#ty>);
            (format!("The {what}, if there is one."), result, quote!(first(#arguments)))
        };
        quote!(#[doc = #docs] #[inline] pub fn #name(self) -> #result { __rt::#body })
    }

    /// The narrowest type that holds any of these.
    fn ty(&self, symbols: &[Symbol]) -> TokenStream {
        let tokens = symbols.iter().filter(|it| matches!(it, Symbol::Terminal(_))).count();
        match *symbols {
            [Symbol::Nonterminal(id)] => {
                let name = &self.types[self.plain.nonterminals[id].rule.index()];
                quote!(#name<'tree, 'src>)
            }
            _ if tokens == symbols.len() => quote!(__rt::Token<'tree, 'src, __Rule>),
            _ if tokens == 0 => quote!(__rt::Node<'tree, 'src, __Rule>),
            _ => quote!(__rt::Element<'tree, 'src, __Rule>),
        }
    }

    /// What stands in for a symbol. Taking the shallowest match ends any walk over stand-ins.
    fn absent(&self, symbol: Symbol) -> TokenStream {
        match symbol {
            Symbol::Terminal(id) => {
                let terminal = number(id.index());
                quote!(__rt::Absent::Token(#terminal))
            }
            Symbol::Nonterminal(id) => {
                let kind = self.kind(self.plain.nonterminals[id].rule, self.members.shallowest(id));
                quote!(__rt::Absent::Node(#kind))
            }
        }
    }

    fn kind(&self, rule: RuleId, place: usize) -> proc_macro2::Literal {
        let productions = &self.plain.nonterminals[self.plain.rules[rule].nonterminal].productions;
        number(productions.get(place).map_or(0, |it| self.plain.kind(it.alternative)))
    }
}

/// A view and what every view has. `of` holds the arms that make it from a `node` of each kind.
fn item(
    name: &Ident,
    declaration: TokenStream,
    of: TokenStream,
    node: TokenStream,
    methods: TokenStream,
) -> TokenStream {
    let element = quote!(__rt::Element<'tree, 'src, __Rule>);
    template! {
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq)]
        #declaration

        impl<'tree, 'src> #name<'tree, 'src> {
            /// This view of a node or element, if that is a match of it.
            #[inline]
            pub fn cast(node: impl ::core::convert::Into<#element>) -> ::core::option::Option<Self> {
                __rt::View::of(::core::convert::Into::into(node))
            }

            /// The node that this is a view of.
            #[inline]
            pub fn node(self) -> __rt::Node<'tree, 'src, __Rule> { #node }

            #methods
        }

        impl<'tree, 'src> __rt::View<'tree, 'src, __Rule> for #name<'tree, 'src> {
            #[inline]
            fn of(element: #element) -> ::core::option::Option<Self> {
                let node = element.as_node()?;
                ::core::option::Option::Some(match __rt::kind(node) { #of _ => return ::core::option::Option::None })
            }
        }
    }
}
