//! Hands errors, warnings and included files to the compiler.

use std::path::Path;

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::template::template;
use crate::base::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::passes::Analysis;

pub(crate) fn diagnostics(analysis: &Analysis) -> TokenStream {
    let mut all = TokenStream::new();
    for diagnostic in &analysis.diagnostics {
        all.extend(one(diagnostic, analysis));
    }
    all
}

pub(crate) fn one(diagnostic: &Diagnostic, analysis: &Analysis) -> TokenStream {
    let sources = &analysis.sources;
    let mut message = diagnostic.message(sources);
    // The compiler can only point at the `include`.
    if let Some((file, _)) = sources.in_file(diagnostic.at) {
        let (line, column) = sources.line_column(diagnostic.at);
        message.notes.insert(0, format!("at {}:{line}:{column}", file.name));
    }
    let text = message.to_string();
    let (first, last) = sources.spans(diagnostic.at);
    if diagnostic.is_error() {
        // The error covers the whole call, from the span of its first token to that of its last.
        let mut argument = Group::new(Delimiter::Brace, quote!(#text));
        argument.set_span(last);
        return quote_spanned!(first=> ::core::compile_error! #argument);
    }
    // Stable Rust gives a macro no other way to warn.
    let name = Ident::new("grammar_warning", first);
    template! {
        const _: () = {
            #[deprecated(note = #text)]
            #[allow(non_upper_case_globals)]
            const #name: () = ();
            #name
        };
    }
}

/// Makes Cargo rebuild when an included file changes.
pub(crate) fn watch_files(analysis: &Analysis, folder: &Path) -> TokenStream {
    let mut items = TokenStream::new();
    for file in analysis.sources.files() {
        if let Ok(path) = std::path::absolute(folder.join(&file.name))
            && let Some(path) = path.to_str()
        {
            items.extend(quote!(
                const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
            ));
        }
    }
    items
}

/// rustc warns of a crate whose only Greek letters look like Latin ones, as `ε` does, and no
/// attribute below the crate's root allows it. One plainly Greek word settles the matter.
pub(crate) fn admit_epsilon(input: &TokenStream) -> Option<TokenStream> {
    let mut trees = input.clone().into_iter().collect_vec();
    while let Some(tree) = trees.pop() {
        match tree {
            TokenTree::Group(group) => trees.append(&mut group.stream().into_iter().collect_vec()),
            TokenTree::Ident(name) if name == "ε" => {
                let word = Ident::new("λέξη", name.span());
                return Some(template!(
                    const _: &::core::primitive::str = ::core::stringify!(#word);
                ));
            }
            _ => {}
        }
    }
    None
}
