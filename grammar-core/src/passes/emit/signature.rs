//! What the options add to every function: lifetimes, context and the error type.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::generated_at;
use super::names::identifier;
use super::template::template;
use super::types::with_source_lifetime;
use crate::base::CollectVec;
use crate::model::written::Code;
use crate::passes::Analysis;

pub(super) struct Signature<'a> {
    pub analysis: &'a Analysis,
    /// The path of the `foretell` crate.
    pub runtime: TokenStream,
    /// `'src` and the lifetimes of the context, each followed by a comma.
    pub lifetimes: TokenStream,
    /// The same, as they are declared.
    pub generics: TokenStream,
    /// The context as parameters, and as arguments, each followed by a comma.
    pub parameters: TokenStream,
    pub arguments: TokenStream,
    /// The context's names and types.
    pub context: Vec<(Ident, &'a TokenStream)>,
    pub error: TokenStream,
    /// The user's own token type.
    pub token: Option<TokenStream>,
}

impl<'a> Signature<'a> {
    pub fn new(analysis: &'a Analysis) -> Self {
        let options = &analysis.written.options;
        let runtime =
            options.runtime.as_ref().map_or_else(|| quote!(::foretell), |path| path.tokens.clone());
        let mut names = Vec::new();
        for (_, ty) in &options.context {
            add_lifetimes(&ty.tokens, &mut names);
        }
        if let Some(ty) = &options.tokens {
            add_lifetimes(&ty.tokens, &mut names);
        }
        if let Some(ty) = &options.error {
            add_lifetimes(&ty.tokens, &mut names);
        }
        let lifetime = |name: &Ident| {
            let mark = proc_macro2::Punct::new('\'', proc_macro2::Spacing::Joint);
            quote!(#mark #name)
        };
        // `&'a Expr<'src>` is a type only if `'src` outlives `'a`, and not every function names it.
        let holds_source = |name: &Ident| {
            let holds = |ty: &Code| {
                let text = ty.tokens.to_string().replace(' ', "");
                text.find(&format!("&'{name}"))
                    .is_some_and(|at| text[at + 2..].find("'src").is_some())
            };
            analysis.written.rules.iter().any(|rule| rule.ty.as_ref().is_some_and(holds))
                || options.context.iter().any(|(_, ty)| holds(ty))
        };
        let others = names.iter().map(lifetime).collect_vec();
        let outlived = names
            .iter()
            .filter_map(|name| holds_source(name).then_some(lifetime(name)))
            .collect_vec();
        let others = quote!(#(#others,)*);
        let bound = (!outlived.is_empty()).then(|| quote!(: #(#outlived)+*));

        let mut signature = Self {
            analysis,
            lifetimes: quote!('src, #others),
            generics: quote!('src #bound, #others),
            parameters: TokenStream::new(),
            arguments: TokenStream::new(),
            context: Vec::new(),
            error: options
                .error
                .as_ref()
                .map_or_else(|| quote!(#runtime::BoxError), |it| with_source_lifetime(&it.tokens)),
            token: options.tokens.as_ref().map(|it| with_source_lifetime(&it.tokens)),
            runtime,
        };
        for (name, ty) in &options.context {
            signature.add_context(identifier(&name.text, analysis.sources.spans(name.at).0), ty);
        }
        signature
    }

    fn add_context(&mut self, name: Ident, Code { tokens: ty, at, .. }: &'a Code) {
        self.parameters.extend(template!(#[allow(unused_variables)] #name: #ty,));
        let is_reference = matches!(ty.clone().into_iter().next(), Some(TokenTree::Punct(mark)) if mark.as_char() == '&');
        let span = generated_at(self.analysis, *at);
        self.arguments.extend(if is_reference {
            quote!(#name,)
        } else {
            quote_spanned!(span=> ::core::clone::Clone::clone(&#name),)
        });
        self.context.push((name, ty));
    }
}

/// Adds the lifetimes that a function must declare beside `'src`.
fn add_lifetimes(tokens: &TokenStream, names: &mut Vec<Ident>) {
    let mut after_quote = false;
    for tree in tokens.clone() {
        match &tree {
            TokenTree::Group(group) => add_lifetimes(&group.stream(), names),
            TokenTree::Ident(name) if name == "src" || name == "static" || name == "_" => {}
            TokenTree::Ident(name) if after_quote && !names.contains(name) => {
                names.push(name.clone())
            }
            _ => {}
        }
        after_quote = matches!(&tree, TokenTree::Punct(mark) if mark.as_char() == '\'');
    }
}
