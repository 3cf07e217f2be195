//! Prints the scanner of one token of the fast path.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::local;
use super::template::template;
use crate::base::CollectVec;
use crate::passes::lexicon::fast_path::{Bytes, Scan};

/// Each range costs a few instructions for each word, so a class of more is tested byte by byte.
const MOST_RANGES: usize = 4;

pub(super) fn function(name: &Ident, scan: &[Scan]) -> TokenStream {
    let (bytes, at, body) = (local("bytes"), local("at"), steps(scan));
    let inline = super::always_inline();
    template! {
        #inline
        fn #name(#bytes: &[__rt::u8], mut #at: __rt::usize) -> __rt::Option<__rt::usize> {
            #body
            __rt::Some(#at)
        }
    }
}

fn steps(scan: &[Scan]) -> TokenStream {
    let mut steps = TokenStream::new();
    for each in scan {
        steps.extend(step(each));
    }
    steps
}

fn step(scan: &Scan) -> TokenStream {
    let (bytes, at) = (local("bytes"), local("at"));
    match scan {
        Scan::One(class) => {
            let pattern = pattern(*class);
            let next = if class.others {
                template!(__rt::scan::character(#bytes, #at))
            } else {
                quote!(#at + 1)
            };
            template!(#at = if ::core::matches!(#bytes.get(#at), #pattern) { #next } else { return __rt::None };)
        }
        Scan::Run(class) => run(*class),
        Scan::Branch { branches, optional } => {
            choose(branches, &if *optional { quote!({}) } else { quote!(return __rt::None) })
        }
        Scan::Loop { plain, branches } => {
            let (run, choose) = (run(*plain), choose(branches, &quote!(break)));
            quote!(loop { #run #choose })
        }
        Scan::NotNext(class) => {
            let pattern = pattern(*class);
            template!(if ::core::matches!(#bytes.get(#at), #pattern) {
                return __rt::None;
            })
        }
    }
}

fn choose(branches: &[(Bytes, Vec<Scan>)], otherwise: &TokenStream) -> TokenStream {
    let (bytes, at) = (local("bytes"), local("at"));
    let mut arms = TokenStream::new();
    for (first, scan) in branches {
        let (pattern, body) = (pattern(*first), steps(scan));
        arms.extend(quote!(#pattern => { #body }));
    }
    template!(match #bytes.get(#at) { #arms _ => #otherwise })
}

fn run(class: Bytes) -> TokenStream {
    let (bytes, at) = (local("bytes"), local("at"));
    let (function, ranges) = if class.others {
        (quote!(until), class.complement().ranges())
    } else {
        (quote!(within), class.ranges())
    };
    if class == Bytes::default() {
        return TokenStream::new();
    }
    if ranges.len() > MOST_RANGES {
        let pattern = pattern(class);
        return template!(while ::core::matches!(#bytes.get(#at), #pattern) { #at += 1; });
    }
    let ranges: Vec<_> = ranges
        .iter()
        .map(|&(low, high)| {
            let (low, high) = (Literal::byte_character(low), Literal::byte_character(high));
            quote!((#low, #high))
        })
        .collect_vec();
    template!(#at = __rt::scan::#function(#bytes, #at, [#(#ranges),*]);)
}

/// A pattern for `Option<&u8>`. A class with no certain member matches nothing.
fn pattern(class: Bytes) -> TokenStream {
    let ranges: Vec<_> = class
        .ranges()
        .iter()
        .map(|&(low, high)| {
            let (from, to) = (Literal::byte_character(low), Literal::byte_character(high));
            if low == high { quote!(#from) } else { quote!(#from..=#to) }
        })
        .collect_vec();
    if class == Bytes::default() { quote!(_ if false) } else { template!(__rt::Some(#(#ranges)|*)) }
}
