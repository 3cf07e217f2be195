//! Prints what only an editor needs. rust-analyzer knows a name in a macro call by what becomes of it,
//! so each rule and token becomes a type, and each use of one a mention of that type.

use proc_macro2::TokenStream;
use quote::quote;

use super::actions::{span_name, with_spans};
use super::fenced;
use super::names::identifier;
use super::signature::Signature;
use super::template::template;
use super::types::with_source_lifetime;
use crate::base::{CollectVec, Numbering};
use crate::model::outline::Declaration;
use crate::model::written::{Alternative, Form, Grammar, Matcher, Part, Rule, Word};
use crate::passes::Analysis;

/// The names of the grammar and, if errors keep the parser from being printed, its actions.
pub(crate) fn aids(analysis: &Analysis) -> TokenStream {
    let unlinted = |items: TokenStream| quote!(#[allow(warnings)] const _: () = { #items };);
    let mut aids = unlinted(names(analysis));
    if analysis.has_errors() {
        let signature = Signature::new(analysis);
        for rule in &analysis.written.rules {
            aids.extend(unlinted(actions(&signature, rule)));
        }
    }
    aids
}

fn names(analysis: &Analysis) -> TokenStream {
    let (written, sources) = (&analysis.written, &analysis.sources);
    let name = |word: &Word| identifier(&word.text, sources.spans(word.at).0);
    let (mut declared, mut types, mut mentions) =
        (Numbering::default(), TokenStream::new(), Vec::new());
    // The names in a file have no place of their own that an editor could see.
    for declaration in
        written.outline.iter().filter(|it| it.is_symbol() && sources.in_file(it.at).is_none())
    {
        let word = name(&declaration.name);
        if declared.add(&declaration.name.text).1 {
            let docs = docs(written, declaration);
            types.extend(quote!(#(#[doc = #docs])* enum #word {}));
        } else {
            mentions.push(word);
        }
    }
    for declaration in written.outline.iter().filter(|it| sources.in_file(it.at).is_none()) {
        for words in [&declaration.uses, &declaration.operators] {
            for word in words {
                if !declaration.has_parameter(&word.text) && declared.has(&word.text) {
                    mentions.push(name(word));
                }
            }
        }
    }
    template!(#types fn __uses() { #(let _: #mentions;)* })
}

fn docs(written: &Grammar, Declaration { name, .. }: &Declaration) -> Vec<String> {
    if let Some(rule) = written.rules.iter().find(|it| it.name.text == name.text) {
        let mut docs = rule.attributes.docs.clone();
        docs.push(String::new());
        docs.push(fenced(&format!("{rule:#}")));
        return docs;
    }
    let token = written
        .tokens
        .iter()
        .find(|it| it.name.as_ref().is_some_and(|it| it.word.text == name.text));
    match token.map(|it| &it.matcher) {
        Some(Matcher::Pattern { pattern, .. }) => {
            vec![fenced(&format!("token {} = {:?};", name.text, pattern.text))]
        }
        _ => Vec::new(),
    }
}

/// A function that holds each action of the rule, with its labels as variables.
fn actions(signature: &Signature, rule: &Rule) -> TokenStream {
    let Signature { analysis, generics, parameters, .. } = signature;
    let type_parameters =
        rule.parameters.iter().map(|it| identifier(&it.text, proc_macro2::Span::call_site()));
    let (mut open, mut blocks): (Vec<&Alternative>, _) =
        (rule.alternatives.iter().collect_vec(), TokenStream::new());
    open.extend(&rule.readable);
    while let Some(alternative) = open.pop() {
        let mut variables = TokenStream::new();
        for part in &alternative.parts {
            if let Form::Group(group) = &innermost(part).form {
                open.extend(group);
            }
            if let Some(label) = &part.label {
                let name = identifier(&label.text, analysis.sources.spans(label.at).0);
                let ty = type_of(part, &analysis.written);
                variables.extend(quote!(let mut #name: #ty = loop {};));
            }
        }
        if let Some(action) = &alternative.action {
            let code = with_spans(action.tokens.clone(), &[]);
            blocks.extend(quote!(let _ = || { #variables #code };));
        }
    }
    let span = span_name(None);
    template! {
        fn __actions<#generics #(#type_parameters),*>(#parameters #span: ::core::ops::Range<usize>) { #blocks }
    }
}

fn innermost(mut part: &Part) -> &Part {
    while let Form::Optional(item) | Form::Repeat { item, .. } = &part.form {
        part = item;
    }
    part
}

/// The type of a part, as far as it can be told from a grammar with errors.
fn type_of(part: &Part, written: &Grammar) -> TokenStream {
    let text = quote!(&'src str);
    match &part.form {
        Form::Literal(_) | Form::Mark(_) => text,
        Form::Name(_, arguments) if !arguments.is_empty() => quote!(_),
        Form::Bare(name) | Form::Name(name, _) => {
            let rule = written.rules.iter().find(|it| it.name.text == *name).map(|it| &it.ty);
            let token = written
                .tokens
                .iter()
                .find(|it| it.name.as_ref().is_some_and(|it| it.word.text == *name));
            rule.or(token.map(|it| &it.ty))
                .and_then(Option::as_ref)
                .map_or(text, |ty| with_source_lifetime(&ty.tokens))
        }
        Form::Group(group) => {
            let Some(Alternative { parts, action: None, .. }) = group.first() else {
                return quote!(_);
            };
            let mut values = parts.iter().filter(|it| !matches!(it.form, Form::Literal(_)));
            match (values.next(), values.next()) {
                (Some(only), None) => type_of(only, written),
                _ => quote!(_),
            }
        }
        Form::Optional(item) => {
            let item = type_of(item, written);
            quote!(::core::option::Option<#item>)
        }
        Form::Repeat { item, .. } => {
            let item = type_of(item, written);
            quote!(Vec<#item>)
        }
    }
}
