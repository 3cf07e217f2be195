//! Prints the lexer: a logos automaton for the longest match, and the fast path in front of it.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::types::regroup;
use super::{Emitter, generated_at, local, number, scanner};
use crate::base::ids::Id;
use crate::model::ll::tables::FIRST_SKIP;
use crate::passes::lexicon::fast_path::{End, FastPath, First};

impl Emitter<'_> {
    pub(super) fn lexer(&self, fast_path: &FastPath) -> TokenStream {
        let (automaton, longest) = self.automaton();
        let (text, pattern, source, at) =
            (local("text"), local("pattern"), local("source"), local("at"));
        let hooks: Vec<_> = (0..self.lexicon.patterns.len()).filter_map(|index| {
            let (hook, id) =
                (self.lexicon.patterns[index].hook.as_ref()?, self.pattern_number(index));
            let (code, span) = (&hook.tokens, generated_at(self.analysis, hook.at));
            Some(quote_spanned!(span=> #id => { let hook: __rt::Hook = #code; __rt::Some(hook) }))
        }).collect();
        let identifier = self.lexicon.identifier.map(|id| &self.names.constants[id.index()]);
        let identifier =
            identifier.map_or_else(|| quote!(__rt::None), |id| quote!(__rt::Some(Self::#id)));
        let fast_path = self.fast_path_impl(fast_path);
        quote! {
            #automaton

            impl __rt::Patterns for __Foretell {
                #[inline]
                fn longest(&self, #text: &__rt::str) -> (__rt::u16, __rt::usize) { #longest }
                #[inline]
                fn hook(&self, #pattern: __rt::u16) -> __rt::Option<__rt::Hook> {
                    match #pattern { #(#hooks)* _ => __rt::None }
                }
                #[inline]
                fn identifier(&self) -> __rt::Option<__rt::u16> { #identifier }
                #[inline]
                fn token(&self, #source: &__rt::str, #at: __rt::usize) -> __rt::Token {
                    <Self as __rt::FastPath>::fast_token(#source, #at)
                }
            }

            #fast_path
        }
    }

    fn pattern_number(&self, index: usize) -> proc_macro2::Literal {
        number(self.lexicon.patterns[index].terminal.map_or(FIRST_SKIP + index, Id::index))
    }

    /// Skips are variants like any other, so that logos makes one match and never starts over.
    fn automaton(&self) -> (TokenStream, TokenStream) {
        let (patterns, text, lexer, found) =
            (&self.lexicon.patterns, local("text"), local("lexer"), local("found"));
        if patterns.is_empty() {
            return (
                quote!(),
                quote!((__rt::Token::INVALID, #text.chars().next().map_or(0, |#found| #found.len_utf8()))),
            );
        }
        let variants: Vec<_> = patterns
            .iter()
            .enumerate()
            .map(|(index, pattern)| {
                let name = pattern.terminal.map_or_else(
                    || format_ident!("Skip{index}"),
                    |id| self.names.constants[id.index()].clone(),
                );
                let (source, priority, id) =
                    (&pattern.source, number(patterns.len() - index), self.pattern_number(index));
                quote!(#[regex(#source, priority = #priority, allow_greedy = true)] #name = #id,)
            })
            .collect();
        let runtime = &self.signature.runtime;
        let automaton = quote! {
            #[derive(#runtime::__private::logos::Logos)]
            #[logos(crate = __rt::logos)]
            #[repr(u16)]
            #[allow(non_camel_case_types)]
            enum __Pattern { #(#variants)* }
        };
        let longest = quote! {
            let mut #lexer = __rt::logos::Lexer::<__Pattern>::new(#text);
            match ::core::iter::Iterator::next(&mut #lexer) {
                __rt::Some(__rt::Ok(#found)) => (#found as __rt::u16, #lexer.span().end),
                _ => (__rt::Token::INVALID, #lexer.span().end),
            }
        };
        (automaton, longest)
    }

    pub(super) fn scanner_name(&self, terminal: usize) -> Ident {
        format_ident!("scan_{}", self.names.constants[terminal])
    }

    fn fast_path_impl(&self, fast_path: &FastPath) -> TokenStream {
        let (terminal, bytes, start, first) =
            (local("terminal"), local("bytes"), local("start"), local("first"));
        let entries: Vec<_> = (0..fast_path.first.len())
            .filter_map(|byte| {
                let (tells, byte) = (fast_path.first[byte], number(byte));
                match tells {
                    First::Unknown => None,
                    First::Blank => Some(quote!(#first[#byte] = __rt::BLANK;)),
                    First::Terminal(id) => {
                        let name = &self.names.constants[id.index()];
                        Some(quote!(#first[#byte] = Self::#name;))
                    }
                }
            })
            .collect();
        let (mut scanners, mut ends) = (TokenStream::new(), TokenStream::new());
        for (index, end) in fast_path.ends.iter().enumerate() {
            if let End::Scan(steps) = end {
                let (name, constant) = (self.scanner_name(index), &self.names.constants[index]);
                scanners.extend(scanner::function(&name, steps));
                ends.extend(quote!(Self::#constant => Self::#name(#bytes, #start),));
            }
        }
        quote! {
            impl __rt::FastPath for __Foretell {
                const FIRST: &'static [__rt::u16; 256] = &{
                    #[allow(unused_mut)]
                    let mut #first = [__rt::ASK; 256];
                    #(#entries)*
                    #first
                };
                #[inline]
                #[allow(unused_variables)]
                fn end(#terminal: __rt::u16, #bytes: &[__rt::u8], #start: __rt::usize) -> __rt::Option<__rt::usize> {
                    match #terminal { #ends _ => __rt::Some(#start + 1) }
                }
            }

            #[allow(non_snake_case)]
            impl __Foretell { #scanners }
        }
    }

    /// For `#![tokens]`: the function that gives each of the user's tokens its terminal.
    pub(super) fn own_lexer(&self) -> TokenStream {
        let (generics, ty, token) =
            (&self.signature.generics, &self.signature.token, local("token"));
        let arms: Vec<_> = self
            .lexicon
            .variants
            .iter()
            .map(|(id, pattern)| {
                let (pattern, constant) = (&pattern.tokens, &self.names.constants[id.index()]);
                quote!(#pattern => Self::#constant,)
            })
            .collect();
        quote! {
            impl __Foretell {
                #[inline]
                #[allow(dead_code, clippy::extra_unused_lifetimes, clippy::trivially_copy_pass_by_ref)]
                fn classify<#generics>(#token: &#ty) -> __rt::u16 {
                    match *#token {
                        #(#arms)*
                        #[allow(unreachable_patterns, clippy::match_wildcard_for_single_variants)]
                        _ => __rt::Token::UNDECLARED,
                    }
                }
            }
        }
    }
}

/// The pattern with a variable for its `_`.
pub(super) fn bind_hole(pattern: &TokenStream, name: &Ident) -> TokenStream {
    let bind = |tree: TokenTree| match &tree {
        TokenTree::Group(group) => regroup(group, bind_hole(&group.stream(), name)),
        TokenTree::Ident(hole) if hole == "_" => quote!(#name),
        _ => quote!(#tree),
    };
    let parts: Vec<_> = pattern.clone().into_iter().map(bind).collect();
    quote!(#(#parts)*)
}
