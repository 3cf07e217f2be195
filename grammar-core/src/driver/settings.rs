//! Learns from the compiler what holds for `#[cfg]`, which no macro is told.
//!
//! The macro expands to two calls of itself, of which the compiler keeps one. Each has the same
//! grammar, and one more answer in front:
//!
//! ```text
//! #[cfg(unix)]      grammar! { __foretell_knows (+ "unix") … }
//! #[cfg(not(unix))] grammar! { __foretell_knows (- "unix") … }
//! ```

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::base::CollectVec;
use crate::passes::read::Reading;

/// What earlier calls have found out.
#[derive(Default)]
pub(super) struct Answers {
    pub set: Vec<String>,
    unset: Vec<String>,
}

impl Answers {
    /// Parts the input of the macro into the answers and the grammar.
    pub fn split(input: TokenStream) -> (Self, TokenStream) {
        let (mut answers, mut trees) = (Self::default(), input.clone().into_iter());
        let list = match (trees.next(), trees.next()) {
            (Some(TokenTree::Ident(name)), Some(TokenTree::Group(list)))
                if name == "__foretell_knows" =>
            {
                list.stream()
            }
            _ => return (answers, input),
        };
        let mut holds = false;
        for tree in list {
            match tree {
                TokenTree::Literal(text) => {
                    if let syn::Lit::Str(text) = syn::Lit::new(text) {
                        (if holds { &mut answers.set } else { &mut answers.unset })
                            .push(text.value());
                    }
                }
                sign => holds = sign.to_string() == "+",
            }
        }
        (answers, TokenStream::from_iter(trees.collect_vec()))
    }

    /// The two calls that ask about the next setting, unless all are known.
    pub fn ask(
        &self,
        reading: &Reading,
        grammar: &TokenStream,
        runtime: &TokenStream,
    ) -> Option<TokenStream> {
        let Self { set, unset } = self;
        let is_known = |text: &String| set.contains(text) || unset.contains(text);
        let setting = reading.settings.iter().find(|it| !is_known(&it.text))?;
        let (text, tokens, known) =
            (&setting.text, &setting.tokens, quote!(#(+ #set)* #(- #unset)*));
        Some(quote! {
            #[cfg(#tokens)]
            #runtime::grammar! { __foretell_knows (#known + #text) #grammar }
            #[cfg(not(#tokens))]
            #runtime::grammar! { __foretell_knows (#known - #text) #grammar }
        })
    }
}
