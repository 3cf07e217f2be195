//! Prints the fast path that stands in front of logos: what first bytes tell, the word scanner, and
//! the automaton for short tokens.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::table::array;
use super::template::template;
use super::{Emitter, always_inline, local, number, scanner};
use crate::base::CollectVec;
use crate::base::ids::Id;
use crate::passes::lexicon::fast_path::{Bytes, End, FastPath, First};
use crate::passes::lexicon::short::ShortTokens;
use crate::passes::lexicon::words::Words;

/// The runtime's `ASK` and `IN_QUESTION`.
const ASK: u32 = 0xfffe;
const IN_QUESTION: u32 = 0x4000;

impl Emitter<'_> {
    pub(super) fn scanner_name(&self, terminal: usize) -> Ident {
        format_ident!("scan_{}", self.names.constants[terminal])
    }

    pub(super) fn fast_path_impl(&self, fast_path: &FastPath) -> TokenStream {
        let (terminal, bytes, start, first) =
            (local("terminal"), local("bytes"), local("start"), local("first"));
        let mut entries = TokenStream::new();
        for (byte, tells) in fast_path.first.iter().enumerate() {
            let tells = match *tells {
                First::Unknown => continue,
                First::Blank => quote!(__rt::BLANK),
                First::Terminal(id) => {
                    let name = &self.names.constants[id.index()];
                    quote!(Self::#name)
                }
                First::Word(name) => {
                    let name = number(self.told_number(name) as usize);
                    quote!(__rt::WORD | #name)
                }
            };
            let byte = number(byte);
            entries.extend(quote!(#first[#byte] = #tells;));
        }
        let (mut scanners, mut ends) = (TokenStream::new(), TokenStream::new());
        for (index, end) in fast_path.ends.iter().enumerate() {
            if let End::Scan(steps) = end {
                let (name, constant) = (self.scanner_name(index), &self.names.constants[index]);
                scanners.extend(scanner::function(&name, steps));
                ends.extend(template!(Self::#constant => Self::#name(#bytes, #start),));
            }
        }
        let has_words = fast_path.first.iter().any(|it| matches!(it, First::Word(_)));
        let words = self.lexicon.words.as_ref().filter(|_| has_words).map(|it| self.words(it));
        let short = fast_path.short.as_ref().map(|it| self.short_tokens(it));
        let in_context = self.lexicon.reads_in_context().then(|| {
            let prospects = Literal::byte_string(&self.prospects.bytes);
            template! {
                const IN_CONTEXT: ::core::primitive::bool = true;
                const PROSPECTS: &'static [__rt::u8] = #prospects;
            }
        });
        let before = fast_path.before_verbatim.iter().map(|id| &self.names.constants[id.index()]);
        let before_verbatim = (!fast_path.before_verbatim.is_empty()).then(|| {
            template! {
                #[inline]
                fn may_precede_verbatim(#terminal: __rt::u16) -> ::core::primitive::bool {
                    ::core::matches!(#terminal, #(Self::#before)|*)
                }
            }
        });
        template! {
            impl __rt::FastPath for __Foretell {
                const FIRST: &'static [__rt::u16; 256] = &{
                    #[allow(unused_mut)]
                    let mut #first = [__rt::ASK; 256];
                    #entries
                    #first
                };
                #[inline]
                #[allow(unused_variables)]
                fn end(#terminal: __rt::u16, #bytes: &[__rt::u8], #start: __rt::usize) -> __rt::Option<__rt::usize> {
                    match #terminal { #ends _ => __rt::Some(#start + 1) }
                }
                #words #short #in_context #before_verbatim
            }

            #[allow(non_snake_case)]
            impl __Foretell { #scanners }
        }
    }

    fn short_tokens(&self, ShortTokens { rows, patterns, rivals }: &ShortTokens) -> TokenStream {
        let rows = rows.iter().map(|row| Literal::byte_string(row));
        let number = |pattern: &Option<usize>| pattern.map_or(ASK, |it| self.told_number(it));
        let terminals = array(&patterns.iter().map(number).collect_vec());
        let plain = |it: &Option<usize>| it.map_or(ASK, |it| self.lexicon.number(it) as u32);
        let rivals = if self.lexicon.is_contextual { &rivals[..] } else { &[] };
        let rivals = rivals.iter().map(|all| array(&all.iter().map(plain).collect_vec()));
        template! {
            const SHORT: __rt::Option<__rt::ShortTokens> =
                __rt::Some(__rt::ShortTokens { rows: &[#(*#rows),*], terminals: &#terminals, rivals: &[#(&#rivals),*] });
        }
    }

    /// What the fast path calls a pattern.
    fn told_number(&self, pattern: usize) -> u32 {
        let flag = if self.lexicon.is_in_question(pattern) { IN_QUESTION } else { 0 };
        self.lexicon.number(pattern) as u32 | flag
    }

    fn words(
        &self,
        Words { bytes: class, doubts, folds, listed, hash, .. }: &Words,
    ) -> TokenStream {
        let (mut keys, mut terminals) = (vec![[0; 2]; 1 << hash.bits], vec![ASK; 1 << hash.bits]);
        for &(key, pattern) in listed {
            let slot = hash.slot(key);
            (keys[slot], terminals[slot]) = (key, pattern.map_or(ASK, |it| self.told_number(it)));
        }
        let keys = keys.iter().map(|&[low, high]| {
            let (low, high) = (Literal::u64_unsuffixed(low), Literal::u64_unsuffixed(high));
            quote!([#low, #high])
        });
        let (terminals, moves) = (array(&terminals), array(&hash.moves));
        // One range and a bit of case do for the letters what would otherwise take two.
        let letters = Bytes::ascii_where(&|byte| byte.is_ascii_alphabetic()).ascii;
        let has_letters = class.ascii & letters == letters;
        let rest = Bytes {
            ascii: if has_letters { class.ascii & !letters } else { class.ascii },
            ..*class
        };
        let ranges = rest.ranges().into_iter().map(|(low, high)| quote!((#low, #high)));
        let ([first, second], doubts) = (hash.multipliers, doubts.ascii);
        let (bytes, start, name, inline) =
            (local("bytes"), local("start"), local("name"), always_inline());
        template! {
            const HAS_WORDS: ::core::primitive::bool = true;
            #inline
            fn word(#bytes: &[__rt::u8], #start: __rt::usize, #name: __rt::u16) -> (__rt::u16, __rt::usize) {
                const WORDS: __rt::Words = __rt::Words {
                    ranges: &[#(#ranges),*],
                    has_letters: #has_letters,
                    doubts: &__rt::Words::doubts(#doubts),
                    folds: #folds,
                    multipliers: [#first, #second],
                    moves: &#moves,
                    keys: &[#(#keys),*],
                    terminals: &#terminals,
                };
                WORDS.scan(#bytes, #start, #name)
            }
        }
    }
}
