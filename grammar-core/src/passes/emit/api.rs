//! The public items: `parse_X`, `recover_X`, `Rule` and `Terminal`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::names::Names;
use super::signature::Signature;
use super::template::template;
use super::types::with_source_lifetime;
use super::{Emitter, fenced, local, number};
use super::{report, values};
use crate::base::ids::{Id, NonterminalId, RuleId};
use crate::base::{CollectVec, lists};
use crate::model::sets::Sets;
use crate::model::written;

/// How many terminals of a FIRST set the documentation lists.
const LISTED: usize = 30;

/// Without an emitter the grammar has errors, and the functions get no bodies.
pub(super) fn items(
    signature: &Signature,
    names: &Names,
    emitter: Option<&Emitter>,
) -> TokenStream {
    let written = &signature.analysis.written;
    let sets = emitter.map(|emitter| emitter.grammars.plain.sets());
    let mut items = TokenStream::new();
    let whole_rules = (0..written.rules.len())
        .filter(|&it| written.rules[it].parameters.is_empty())
        .collect_vec();
    for (index, &place) in whole_rules.iter().enumerate() {
        let (rule, stem) = (&written.rules[place], &names.stems[place]);
        let entry = match (emitter, &sets) {
            (Some(emitter), Some(sets)) => Some(Entry { emitter, sets, rule: RuleId::new(index) }),
            _ => None,
        };
        let function = Function { signature, rule, stem, entry };
        items.extend(function.parse());
        if written.options.recover && (index == 0 || rule.attributes.start.is_some()) {
            let gives_values = written.options.recover_values.is_some();
            items.extend(if gives_values { function.recover_values() } else { function.recover() });
        }
    }
    if !written.rules.is_empty() && written.has_trees() {
        items.extend(enums(signature, names, emitter.and_then(Emitter::named_skips)));
    }
    items
}

struct Function<'a> {
    signature: &'a Signature<'a>,
    rule: &'a written::Rule,
    stem: &'a str,
    entry: Option<Entry<'a>>,
}

struct Entry<'a> {
    emitter: &'a Emitter<'a>,
    sets: &'a Sets,
    rule: RuleId,
}

impl Function<'_> {
    fn parse(&self) -> TokenStream {
        let ((value, error), context) = (self.value_and_error(), &self.signature.parameters);
        let (head, input) = (self.head("parse", &self.docs()), self.parameters(context));
        let body =
            self.entry.as_ref().map_or_else(|| quote!(::core::unimplemented!()), Entry::parse);
        template!(#head #input -> ::core::result::Result<#value, #error> { #body })
    }

    fn value_and_error(&self) -> (TokenStream, TokenStream) {
        let Signature { analysis, runtime, error, .. } = self.signature;
        let value = match &self.rule.ty {
            Some(ty) => with_source_lifetime(&ty.tokens),
            None if self.type_is_unknown() => self.unknown_type(),
            None if analysis.written.is_typed() => quote!(&'src ::core::primitive::str),
            None => quote!(#runtime::Tree<'src, Rule>),
        };
        let error = (analysis.written.is_typed() && analysis.written.options.error.is_some())
            .then(|| quote!(<#error>));
        (value, quote!(#runtime::ParseError #error))
    }

    /// A type that could not be read may be the only one, which makes the grammar a typed one.
    fn type_is_unknown(&self) -> bool {
        let written = &self.signature.analysis.written;
        self.rule.type_is_unread
            || !written.is_typed() && written.rules.iter().any(|rule| rule.type_is_unread)
    }

    /// A type with an error in it fits every use, and rustc shows a repeated error only once.
    fn unknown_type(&self) -> TokenStream {
        let analysis = self.signature.analysis;
        let error = analysis.diagnostics.iter().find(|it| it.is_error());
        let error = error.map(|error| report::one(error, analysis));
        quote!([(); #error])
    }

    fn recover(&self) -> TokenStream {
        let runtime = &self.signature.runtime;
        let docs = format!(
            "Parses any input as `{}`, going on after errors. Gives a lossless tree and every error, and runs no actions.",
            self.rule.name.text
        );
        let (head, input) = (self.head("recover", &[docs]), self.parameters(&TokenStream::new()));
        let body =
            self.entry.as_ref().map_or_else(|| quote!(::core::unimplemented!()), Entry::recover);
        template!(#[must_use] #head #input -> (#runtime::Tree<'src, Rule>, #runtime::__private::Vec<#runtime::ParseError>) { #body })
    }

    fn recover_values(&self) -> TokenStream {
        let (Signature { runtime, parameters, .. }, (value, error)) =
            (self.signature, self.value_and_error());
        let docs = format!(
            "Parses any input as `{}`, going on after errors. Gives the value of the repaired input, unless a broken part has no `#[on_error]` around it, and every error.",
            self.rule.name.text
        );
        let (head, input) = (self.head("recover", &[docs]), self.parameters(parameters));
        let body = self
            .entry
            .as_ref()
            .map_or_else(|| quote!(::core::unimplemented!()), Entry::recover_values);
        template!(#[must_use] #head #input -> (::core::option::Option<#value>, #runtime::__private::Vec<#error>) { #body })
    }

    fn head(&self, verb: &str, docs: &[String]) -> TokenStream {
        let span = Span::call_site()
            .located_at(self.signature.analysis.sources.spans(self.rule.name.at).0);
        let name = Ident::new(&format!("{verb}_{}", self.stem), span);
        template! {
            #(#[doc = #docs])*
            #[allow(non_snake_case, dead_code, private_interfaces, unreachable_pub)]
            pub fn #name
        }
    }

    /// The generics and, in parentheses, the input and the `context`.
    fn parameters(&self, context: &TokenStream) -> TokenStream {
        let (generics, source, tokens) =
            (&self.signature.generics, local("source"), local("tokens"));
        // With `impl IntoIterator`, a token type that lacks its lifetime would give two errors.
        let own_lexer = self.signature.token.as_ref().map(|token| {
            let item = template!((::core::result::Result<#token, __LexError>, ::core::ops::Range<::core::primitive::usize>));
            (template!(__Tokens: ::core::iter::IntoIterator<Item = #item>, __LexError: ::core::fmt::Debug), quote!(#tokens: __Tokens,))
        });
        let (bounds, tokens) = own_lexer.unzip();
        template!(<#generics #bounds>(#source: &'src ::core::primitive::str, #tokens #context))
    }

    /// The user's doc comment, then the rule and its FIRST set.
    fn docs(&self) -> Vec<String> {
        let mut text = format!("{:#}", self.rule);
        if let Some(Entry { emitter, sets, rule }) = &self.entry {
            let nonterminal = emitter.grammars.plain.rules[*rule].nonterminal;
            let first = sets.first[nonterminal].to_vec();
            let listed = &first[..first.len().min(LISTED)];
            let mut names =
                listed.iter().map(|id| emitter.names.in_errors[id.index()].clone()).collect_vec();
            lists::sort(&mut names);
            if first.len() > LISTED {
                names.push(format!("and {} more", first.len() - LISTED));
            }
            if sets.nullable[nonterminal] {
                names.push("ε".to_owned());
            }
            text += &format!("\n\nFIRST: {}", names.join(", "));
        }
        let mut docs = self.rule.attributes.docs.clone();
        if !docs.is_empty() {
            docs.push(String::new());
        }
        let own = format!(
            "Parses the whole input as `{}`.\n\n{}\n\n# Errors\n\nAt the first token that cannot continue it.",
            self.rule.name.text,
            fenced(&text)
        );
        docs.push(own.split('\n').map(|line| format!(" {line}")).collect_vec().join("\n"));
        docs
    }
}

impl Entry<'_> {
    fn nonterminal(&self) -> NonterminalId {
        self.emitter.grammars.ll.entries[self.rule]
            .expect("every rule without parameters is an entry")
    }

    /// The stream of whole tokens.
    fn tokens(&self) -> TokenStream {
        let (runtime, source, tokens) =
            (&self.emitter.signature.runtime, local("source"), local("tokens"));
        match self.emitter.signature.token {
            Some(_) => {
                template!(#runtime::__private::Own::new(#source, ::core::iter::IntoIterator::into_iter(#tokens), __Foretell::classify))
            }
            None => template!(#runtime::__private::Lexed::new(__Foretell, #source)),
        }
    }

    fn parse(&self) -> TokenStream {
        let Emitter { signature: Signature { runtime, arguments, .. }, names, .. } = self.emitter;
        let (source, parser) = (local("source"), local("parser"));
        let (entry, function) =
            (number(self.nonterminal().index()), &names.functions[self.nonterminal().index()]);
        let tokens = self.tokens();
        let input = match (self.emitter.fast_path, self.emitter.grammars.guidance) {
            (Some(_), None) => quote!(#runtime::__private::Lazy::NEW),
            (None, None) => template!(#runtime::__private::Eager::new(__Foretell::TABLE, #tokens)),
            (_, Some(_)) => {
                let tokens = match self.emitter.signature.token {
                    Some(_) => template!(#runtime::__private::Logged::new(#tokens)),
                    None => tokens,
                };
                template!(#runtime::__private::Guided::new(__Foretell::TABLE, __Foretell::memory(), #entry, #tokens))
            }
        };
        let actions = self.emitter.infers.then(|| quote!(&__Foretell::actions(),));
        let rule = template!(|#parser| __Foretell::#function(#parser, #actions #arguments));
        if self.emitter.grammars.is_typed {
            template!(#runtime::__private::Parser::value((__Foretell::TABLE, #entry), #source, #input, __Foretell::cause(), #rule))
        } else {
            template!(#runtime::__private::Parser::tree((__Foretell::TABLE, #entry), #source, #input, #rule))
        }
    }

    fn recover(&self) -> TokenStream {
        let (runtime, source) = (&self.emitter.signature.runtime, local("source"));
        let (entry, tokens) = (number(self.nonterminal().index()), self.tokens());
        template!(#runtime::engine::recover(__Foretell::TABLE, #entry, #source, #tokens))
    }

    fn recover_values(&self) -> TokenStream {
        let Emitter { signature: Signature { runtime, arguments, .. }, grammars, .. } =
            self.emitter;
        let (source, value, errors) = (local("source"), local("value"), local("errors"));
        if !grammars.is_typed {
            let recover = self.recover();
            return template!(let (#value, #errors) = #recover; (::core::option::Option::Some(#value), #errors));
        }
        let (entry, tokens) = (number(self.nonterminal().index()), self.tokens());
        let ty = grammars.plain.nonterminals[grammars.plain.rules[self.rule].nonterminal].ty;
        let (actions, unwrap) =
            (self.emitter.infers.then(|| quote!(&__Foretell::actions(),)), values::unwrapper(ty));
        template! {
            let #value = #runtime::__private::Evaluation::new((__Foretell::TABLE, #entry), &__Foretell::RECIPE, #source, #tokens);
            let (#value, #errors) = __Foretell::evaluate(#value, #actions #arguments).finish(__Foretell::cause());
            (#value.and_then(|#value| #value.#unwrap().ok()), #errors)
        }
    }
}

fn enums(signature: &Signature, names: &Names, named_skips: Option<TokenStream>) -> TokenStream {
    let (runtime, written) = (&signature.runtime, &signature.analysis.written);
    let (rules, terminals) = (&names.rules, &names.terminals[1..]);
    let rule_docs =
        written.rules.iter().map(|rule| format!("A match of `{}`.", rule.name.text)).collect_vec();
    let terminal_docs = names.in_errors[1..]
        .iter()
        .map(|name| format!("`` {} ``", name.replace("``", "` `")))
        .collect_vec();
    let kinds = match &signature.analysis.plain {
        Some(plain) => plain.rules_of_kinds(rules.len()).map(|rule| &rules[rule]).collect_vec(),
        None => rules.iter().collect_vec(),
    };
    let index = local("index");
    let terminal = template!(TERMINALS.get(::core::primitive::usize::from(#index) - 1).copied());
    let (invalid, terminal) = match names.invalid() {
        invalid if written.options.recover => (
            quote!(#[doc = "Text that is no token of the grammar. Only recovery puts it in a tree."] #invalid,),
            quote!(#terminal.unwrap_or(Terminal::#invalid)),
        ),
        _ => (quote!(), quote!(#terminal.expect("a tree holds only its own grammar's tokens"))),
    };
    let attributes = template! {
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord)]
        #[allow(non_camel_case_types, dead_code, unreachable_pub)]
    };
    template! {
        /// The rules of the grammar.
        #attributes
        pub enum Rule { #(#[doc = #rule_docs] #rules,)* }

        /// The kinds of token in the grammar.
        #attributes
        pub enum Terminal { #(#[doc = #terminal_docs] #terminals,)* #invalid }

        impl #runtime::tree::Language for Rule {
            type Terminal = Terminal;
            fn rule(#index: ::core::primitive::u16) -> Self {
                const RULES: &[Rule] = &[#(Rule::#kinds),*];
                RULES[::core::primitive::usize::from(#index)]
            }
            fn terminal(#index: ::core::primitive::u16) -> Terminal {
                const TERMINALS: &[Terminal] = &[#(Terminal::#terminals),*];
                #terminal
            }
            #named_skips
        }
    }
}
