//! Prints the types of values.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::template::template;
use super::{Emitter, tuple};
use crate::base::ids::{Id, TypeId};
use crate::base::{CollectVec, Location};
use crate::model::plain::Type;

/// How a type that only Rust can tell is reached from where it is named.
#[derive(Clone, Copy)]
pub(super) enum Inferred {
    /// Through the parameter `__A` of a parser function.
    Function,
    /// From within the trait.
    Trait,
    /// As a type parameter.
    Parameter,
}

pub(super) fn inferred_name(id: TypeId) -> Ident {
    format_ident!("__Group{}", id.index())
}

fn alias_name(id: TypeId) -> Ident {
    format_ident!("__Type{}", id.index())
}

impl Emitter<'_> {
    /// Names each of the user's types once, so that a mistake in one gives one error.
    pub(super) fn aliases(&self) -> TokenStream {
        let lifetimes = &self.signature.lifetimes;
        let mut aliases = TokenStream::new();
        for id in self.grammars.plain.types.ids() {
            if let Type::Written(code, arguments) = &self.grammars.plain.types[id]
                && arguments.is_empty()
            {
                let (name, ty) = (alias_name(id), with_source_lifetime(&code.tokens));
                aliases.extend(template!(#[allow(dead_code)] type #name<#lifetimes> = #ty;));
            }
        }
        aliases
    }

    /// The generated code, placed so that an error in it underlines the whole of `at`. Spans cannot
    /// be joined on stable Rust, but rustc joins those of the first and the last token.
    pub(super) fn shown_at(&self, code: TokenStream, at: Location) -> TokenStream {
        let (first, last) = self.analysis.sources.spans(at);
        let mut place = first;
        TokenStream::from_iter(
            code.into_iter()
                .map(|mut tree| {
                    tree.set_span(tree.span().located_at(place));
                    place = last;
                    tree
                })
                .collect_vec(),
        )
    }

    pub(super) fn ty(&self, id: TypeId, inferred: Inferred) -> TokenStream {
        let ty = |id: &TypeId| self.ty(*id, inferred);
        match &self.grammars.plain.types[id] {
            Type::Unit => quote!(()),
            Type::Text => quote!(&'src __rt::str),
            Type::Written(code, arguments) if arguments.is_empty() => {
                let (name, lifetimes) = (alias_name(id), &self.signature.lifetimes);
                self.shown_at(quote!(#name<#lifetimes>), code.at)
            }
            Type::Written(code, arguments) => {
                self.substitute(&with_source_lifetime(&code.tokens), arguments, inferred)
            }
            Type::Option(item) => {
                let item = ty(item);
                quote!(__rt::Option<#item>)
            }
            Type::List(item) => {
                let item = ty(item);
                quote!(__rt::Vec<#item>)
            }
            Type::Tuple(items) => tuple(&items.iter().map(ty).collect_vec()),
            Type::Inferred => {
                let name = inferred_name(id);
                match inferred {
                    Inferred::Function => quote!(__A::#name),
                    Inferred::Trait => quote!(Self::#name),
                    Inferred::Parameter => quote!(#name),
                }
            }
        }
    }

    pub(super) fn is_inferred(&self, id: TypeId) -> bool {
        self.infers
            && match &self.grammars.plain.types[id] {
                Type::Unit | Type::Text => false,
                Type::Written(_, arguments) => {
                    arguments.iter().any(|(_, id)| self.is_inferred(*id))
                }
                Type::Option(item) | Type::List(item) => self.is_inferred(*item),
                Type::Tuple(items) => items.iter().any(|id| self.is_inferred(*id)),
                Type::Inferred => true,
            }
    }

    /// The code with each of a rule's parameters replaced by its argument's type.
    pub(super) fn substitute(
        &self,
        code: &TokenStream,
        arguments: &[(String, TypeId)],
        inferred: Inferred,
    ) -> TokenStream {
        if arguments.is_empty() {
            return code.clone();
        }
        let trees = code.clone().into_iter().collect_vec();
        let is_path_mark = |index: usize| {
            is_mark(trees.get(index), ':') && is_mark(trees.get(index.wrapping_add(1)), ':')
        };
        let mut result = TokenStream::new();
        for (index, tree) in trees.iter().enumerate() {
            let is_member = is_path_mark(index.wrapping_sub(2))
                || ['.', '\''].iter().any(|&mark| is_mark(trees.get(index.wrapping_sub(1)), mark));
            let argument = arguments.iter().find(|(name, _)| {
                !is_member && matches!(tree, TokenTree::Ident(word) if word == name)
            });
            result.extend(match (tree, argument.map(|(_, id)| self.ty(*id, inferred))) {
                (_, Some(ty)) if is_path_mark(index + 1) => quote!(<#ty>),
                (_, Some(ty)) => ty,
                (TokenTree::Group(group), _) => {
                    regroup(group, self.substitute(&group.stream(), arguments, inferred))
                }
                _ => quote!(#tree),
            });
        }
        result
    }
}

pub(super) fn is_mark(tree: Option<&TokenTree>, wanted: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(mark)) if mark.as_char() == wanted)
}

/// The group with other contents.
pub(super) fn regroup(group: &Group, contents: TokenStream) -> TokenStream {
    let mut result = Group::new(group.delimiter(), contents);
    result.set_span(group.span());
    quote!(#result)
}

/// The type with `'src` for each lifetime that it leaves out: `&str` can only mean the input's.
pub(super) fn with_source_lifetime(ty: &TokenStream) -> TokenStream {
    let trees = ty.clone().into_iter().collect_vec();
    let mut result = TokenStream::new();
    for (index, tree) in trees.iter().enumerate() {
        let before = trees.get(index.wrapping_sub(1));
        match tree {
            // The lifetimes in a function type are its own.
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::Parenthesis
                    && matches!(before, Some(TokenTree::Ident(word)) if word != "mut" && !is_mark(trees.get(index.wrapping_sub(2)), '\'')) =>
            {
                let rest = &trees[index..];
                result.extend(quote!(#(#rest)*));
                break;
            }
            TokenTree::Group(group) => {
                result.extend(regroup(group, with_source_lifetime(&group.stream())))
            }
            TokenTree::Ident(name) if name == "_" && is_mark(before, '\'') => {
                result.extend(quote_spanned!(name.span()=> src))
            }
            _ if is_mark(Some(tree), '&') && !is_mark(trees.get(index + 1), '\'') => {
                result.extend(quote_spanned!(tree.span()=> &'src))
            }
            _ => result.extend(quote!(#tree)),
        }
    }
    result
}
