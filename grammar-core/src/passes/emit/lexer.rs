//! Prints the lexer: logos for the longest match, and tables for the patterns that are set aside.

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::table::{array, arrays};
use super::template::template;
use super::types::regroup;
use super::{Emitter, generated_at, local, number};
use crate::base::ids::Id;
use crate::passes::lexicon::Tables;
use crate::passes::lexicon::fast_path::FastPath;

impl Emitter<'_> {
    pub(super) fn lexer(&self, fast_path: &FastPath) -> TokenStream {
        let (automaton, longest) = self.automaton();
        let (text, pattern, source, at, memo) =
            (local("text"), local("pattern"), local("source"), local("at"), local("memo"));
        let mut hooks = TokenStream::new();
        for (index, each) in self.lexicon.patterns.iter().enumerate() {
            let Some(hook) = &each.hook else { continue };
            let (id, code, span) =
                (self.pattern_number(index), &hook.tokens, generated_at(self.analysis, hook.at));
            hooks.extend(quote_spanned!(span=> #id => { let hook: __rt::Hook = |#text, #source| __rt::judge(#code, #text, #source); __rt::Some(hook) }));
        }
        let identifier = self.lexicon.identifier.map(|id| &self.names.constants[id.index()]);
        let identifier =
            identifier.map_or_else(|| quote!(__rt::None), |id| quote!(__rt::Some(Self::#id)));
        let (fast_path, tables) =
            (self.fast_path_impl(fast_path), self.lexicon.tables.as_ref().map(tables));
        let set_aside = tables.as_ref().map(|_| template! {
            #[inline]
            fn longest_at(&self, #source: &__rt::str, #at: __rt::usize, #memo: &mut __rt::Memo) -> (__rt::u16, __rt::usize) {
                Self::automata().longest(self, #source, #at, #memo)
            }
        });
        let in_context = self.lexicon.is_contextual.then(in_context);
        template! {
            #automaton #tables

            impl __rt::Patterns for __Foretell {
                #[inline]
                fn longest(&self, #text: &__rt::str) -> (__rt::u16, __rt::usize) { #longest }
                #[inline]
                fn hook(&self, #pattern: __rt::u16) -> __rt::Option<__rt::Hook> {
                    match #pattern { #hooks _ => __rt::None }
                }
                #[inline]
                fn identifier(&self) -> __rt::Option<__rt::u16> { #identifier }
                #[inline]
                fn token_with(&self, #source: &__rt::str, #at: __rt::usize, #memo: &mut __rt::Memo) -> __rt::Token {
                    <Self as __rt::FastPath>::fast_token(#source, #at, #memo)
                }
                #set_aside #in_context
            }

            #fast_path
        }
    }

    fn pattern_number(&self, index: usize) -> Literal {
        number(self.lexicon.number(index))
    }

    /// Skips are variants like any other, so that logos makes one match and never starts over.
    fn automaton(&self) -> (TokenStream, TokenStream) {
        let (patterns, text, lexer, found) =
            (&self.lexicon.patterns, local("text"), local("lexer"), local("found"));
        let mut variants = TokenStream::new();
        for (index, pattern) in patterns.iter().enumerate() {
            if pattern.is_aside {
                continue;
            }
            let name = match pattern.terminal {
                Some(id) => self.names.constants[id.index()].clone(),
                None => format_ident!("Skip{index}"),
            };
            let (source, priority, id) =
                (&pattern.source, number(patterns.len() - index), self.pattern_number(index));
            variants.extend(
                quote!(#[regex(#source, priority = #priority, allow_greedy = true)] #name = #id,),
            );
        }
        if variants.is_empty() {
            return (
                quote!(),
                template!((__rt::Token::INVALID, #text.chars().next().map_or(0, |#found| #found.len_utf8()))),
            );
        }
        let runtime = &self.signature.runtime;
        let automaton = template! {
            #[derive(#runtime::__private::logos::Logos)]
            #[logos(crate = __rt::logos)]
            #[repr(u16)]
            #[allow(non_camel_case_types, dead_code)]
            enum __Pattern { #variants }
        };
        let longest = template! {
            let mut #lexer = __rt::logos::Lexer::<__Pattern>::new(#text);
            match ::core::iter::Iterator::next(&mut #lexer) {
                __rt::Some(__rt::Ok(#found)) => (#found as __rt::u16, #lexer.span().end),
                _ => (__rt::Token::INVALID, #lexer.span().end),
            }
        };
        (automaton, longest)
    }

    /// If a skip has a name, the method of `Language` that cuts up the text between two tokens.
    pub(super) fn named_skips(&self) -> Option<TokenStream> {
        let mut arms = TokenStream::new();
        for (index, pattern) in self.lexicon.patterns.iter().enumerate() {
            if let Some(name) = &pattern.skip_name {
                let number = self.pattern_number(index);
                arms.extend(template!(#number => ::core::option::Option::Some(#name),));
            }
        }
        let (runtime, source, gap) = (&self.signature.runtime, local("source"), local("gap"));
        let (pattern, end) = (local("pattern"), local("end"));
        (!arms.is_empty()).then(|| template! {
            fn skip(
                #source: &::core::primitive::str,
                #gap: ::core::ops::Range<::core::primitive::usize>,
            ) -> (::core::primitive::usize, ::core::option::Option<&'static ::core::primitive::str>) {
                let (#pattern, #end) = #runtime::__private::Patterns::skip(&__Foretell, #source, #gap.start);
                (#end - #gap.start, match #pattern {
                    #arms
                    _ => ::core::option::Option::None,
                })
            }
        })
    }

    /// For `#![tokens]`: the function that gives each of the user's tokens its terminal.
    pub(super) fn own_lexer(&self) -> TokenStream {
        let (generics, ty, token) =
            (&self.signature.generics, &self.signature.token, local("token"));
        let mut arms = TokenStream::new();
        for (id, pattern) in &self.lexicon.variants {
            let (pattern, constant) = (&pattern.tokens, &self.names.constants[id.index()]);
            arms.extend(quote!(#pattern => Self::#constant,));
        }
        template! {
            impl __Foretell {
                #[inline]
                #[allow(dead_code, clippy::extra_unused_lifetimes, clippy::trivially_copy_pass_by_ref)]
                fn classify<#generics>(#token: &#ty) -> __rt::u16 {
                    match *#token {
                        #arms
                        #[allow(unreachable_patterns, clippy::match_wildcard_for_single_variants)]
                        _ => __rt::Token::UNDECLARED,
                    }
                }
            }
        }
    }
}

fn tables(tables: &Tables) -> TokenStream {
    let Tables {
        ascii,
        wide,
        states,
        moves,
        accepts,
        bytes,
        starters,
        patterns,
        ranks,
        pairs,
        verbatim,
        not_before,
    } = tables;
    let (ascii, moves, starters) = (array(ascii), array(moves), array(starters));
    let (ranks, verbatim) = (array(ranks), array(verbatim));
    let (wide, states) = (arrays(wide.as_flattened(), 2), arrays(states.as_flattened(), 6));
    let (accepts, bytes) = (arrays(accepts.as_flattened(), 4), arrays(bytes.as_flattened(), 3));
    let (patterns, not_before) =
        (arrays(patterns.as_flattened(), 3), arrays(not_before.as_flattened(), 2));
    let pairs = pairs.iter().map(|[open, close]| quote!([#open, #close]));
    template! {
        impl __Foretell {
            #[inline]
            fn automata() -> &'static __rt::Automata {
                static AUTOMATA: __rt::Automata = __rt::Automata {
                    ascii: &#ascii,
                    wide: &#wide,
                    states: &#states,
                    moves: &#moves,
                    accepts: &#accepts,
                    bytes: &#bytes,
                    starters: &#starters,
                    patterns: &#patterns,
                    ranks: &#ranks,
                    pairs: &[#(#pairs),*],
                    verbatim: &#verbatim,
                    not_before: &#not_before,
                };
                &AUTOMATA
            }
        }
    }
}

/// The methods of `Patterns` for `#![contextual]`.
fn in_context() -> TokenStream {
    let (source, bytes, at) = (local("source"), local("bytes"), local("at"));
    let (memo, can_stand) = (local("memo"), local("can_stand"));
    template! {
        #[inline]
        fn is_contextual(&self) -> ::core::primitive::bool { true }
        #[inline]
        fn quick_match(
            &self,
            #bytes: &[__rt::u8],
            #at: __rt::usize,
            #can_stand: &mut dyn ::core::ops::FnMut(__rt::u16) -> ::core::primitive::bool,
        ) -> __rt::Option<(__rt::u16, __rt::usize)> {
            <Self as __rt::FastPath>::fast_match(#bytes, #at, #can_stand)
        }
        fn token_where(
            &self,
            #source: &__rt::str,
            #at: __rt::usize,
            #memo: &mut __rt::Memo,
            #can_stand: &mut dyn ::core::ops::FnMut(__rt::u16) -> ::core::primitive::bool,
        ) -> __rt::Token {
            Self::automata().token(self, (#source, #at), #memo, #can_stand)
        }
        #[inline]
        fn longest_skip(&self, #source: &__rt::str, #at: __rt::usize, #memo: &mut __rt::Memo) -> (__rt::u16, __rt::usize) {
            Self::automata().skip(#source, #at, #memo)
        }
    }
}

/// The pattern with a variable for its `_`.
pub(super) fn bind_hole(pattern: &TokenStream, name: &Ident) -> TokenStream {
    let mut bound = TokenStream::new();
    for tree in pattern.clone() {
        bound.extend(match &tree {
            TokenTree::Group(group) => regroup(group, bind_hole(&group.stream(), name)),
            TokenTree::Ident(hole) if hole == "_" => quote!(#name),
            _ => quote!(#tree),
        });
    }
    bound
}
