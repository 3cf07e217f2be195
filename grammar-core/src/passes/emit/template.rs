//! `template!` is `quote!` for a long piece of code, at less cost to a user's clean build.
//!
//! `quote!` compiles to a call for each token. `template!` compiles to one string, and a call for each
//! *hole*: a `#name`, or a repetition, which it leaves to `quote!`. It reads the string whenever it
//! runs, so what is short, or is printed for every alternative, is better off with `quote!`.

use std::iter::Peekable;

use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenStream, TokenTree, token_stream};
use quote::{ToTokens, TokenStreamExt};

/// Takes what `quote!` takes, except `*` as a separator, and gives what it gives.
macro_rules! template {
    ($($token:tt)*) => {{
        let mut holes = $crate::passes::emit::template::Holes::default();
        $crate::passes::emit::template::find_holes!(holes: $($token)*);
        holes.fill(stringify!($($token)*))
    }};
}

/// Adds each hole among the tokens to `holes`, in order.
macro_rules! find_holes {
    // Three copies, each shifted by one, set every token between its neighbours without recursion.
    ($holes:ident: $($token:tt)*) => {
        $crate::passes::emit::template::find_holes!($holes [@ @ $($token)*] [@ $($token)* @] [$($token)* @ @])
    };
    ($holes:ident [$($before:tt)*] [$($token:tt)*] [$($after:tt)*]) => {{
        $($crate::passes::emit::template::hole!($holes $before $token $after);)*
    }};
}

/// The part of `find_holes!` for the middle one of three tokens.
macro_rules! hole {
    ($holes:ident # $name:ident $after:tt) => { $holes.add(&$name) };
    ($holes:ident # ($($each:tt)*) *) => { $holes.add(&quote::quote!(#($($each)*)*)) };
    ($holes:ident # ($($each:tt)*) $separator:tt) => { $holes.add(&quote::quote!(#($($each)*) $separator *)) };
    ($holes:ident $before:tt ($($inner:tt)*) $after:tt) => { $crate::passes::emit::template::find_holes!($holes: $($inner)*) };
    ($holes:ident $before:tt [$($inner:tt)*] $after:tt) => { $crate::passes::emit::template::find_holes!($holes: $($inner)*) };
    ($holes:ident $before:tt {$($inner:tt)*} $after:tt) => { $crate::passes::emit::template::find_holes!($holes: $($inner)*) };
    ($holes:ident $before:tt $plain:tt $after:tt) => {};
}

pub(super) use {find_holes, hole, template};

/// What goes in the holes of one template, in order.
#[derive(Default)]
pub(super) struct Holes(Vec<TokenStream>);

impl Holes {
    pub(super) fn add(&mut self, value: &dyn ToTokens) {
        let mut tokens = TokenStream::new();
        value.to_tokens(&mut tokens);
        self.0.push(tokens);
    }

    pub(super) fn fill(&mut self, text: &str) -> TokenStream {
        self.0.reverse();
        self.fill_tokens(text.parse().expect("`stringify!` printed it from tokens"))
    }

    fn fill_tokens(&mut self, template: TokenStream) -> TokenStream {
        let (mut filled, mut rest) = (TokenStream::new(), template.into_iter().peekable());
        while let Some(tree) = rest.next() {
            match tree {
                TokenTree::Group(group) => {
                    filled.append(Group::new(group.delimiter(), self.fill_tokens(group.stream())));
                }
                _ if is_mark(&tree, '#') && skip_hole(&mut rest) => {
                    filled.extend(self.0.pop().expect("`find_holes!` saw the same holes"));
                }
                // Joined to the `#`, the `:` of `x:#ty` would join the `::` that starts the type.
                TokenTree::Punct(mark) if rest.peek().is_some_and(|next| is_mark(next, '#')) => {
                    filled.append(Punct::new(mark.as_char(), Spacing::Alone));
                }
                _ => filled.append(tree),
            }
        }
        filled
    }
}

/// After a `#`, passes the rest of a hole. False if the `#` starts an attribute.
fn skip_hole(rest: &mut Peekable<token_stream::IntoIter>) -> bool {
    match rest.peek() {
        Some(TokenTree::Ident(_)) => rest.next().is_some(),
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis => {
            rest.any(|tree| is_mark(&tree, '*'))
        }
        _ => false,
    }
}

fn is_mark(tree: &TokenTree, mark: char) -> bool {
    matches!(tree, TokenTree::Punct(it) if it.as_char() == mark)
}

#[cfg(test)]
mod tests {
    use proc_macro2::TokenStream;
    use quote::quote;

    /// Both macros get the same tokens. `quote!` spaces its marks as Rust reads them, so that is compared.
    macro_rules! assert_alike {
        ($($token:tt)*) => {
            let items = |tokens: TokenStream| {
                let file: syn::File = syn::parse2(tokens).expect("it is Rust");
                quote!(#file).to_string()
            };
            assert_eq!(items(template!($($token)*)), items(quote!($($token)*)));
        };
    }

    #[test]
    fn gives_what_quote_gives() {
        let (name, ty, nothing) = (quote!(f), quote!(::core::primitive::u8), None::<u8>);
        let (names, numbers) = ([quote!(a), quote!(b)], [1_u8, 2]);
        assert_alike! {
            /// A "#name" in a comment or a string is text.
            #[doc = "#name"]
            fn #name<'a>(x:#ty, #(#names: &'a [#ty; 2]),*) -> #ty {
                #(let #names = (#numbers);)*
                #(#numbers)+* * 2 #nothing
            }
            #nothing
        }
    }

    #[test]
    fn leaves_what_fills_a_hole_as_it_is() {
        let code: TokenStream = "m!(#name #(#name)*);".parse().unwrap();
        assert_eq!(template!(#code).to_string(), code.to_string());
    }
}
