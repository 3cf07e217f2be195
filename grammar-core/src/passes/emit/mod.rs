//! Prints the parser as Rust. Nothing is checked here: the grammar is known to be sound.
//!
//! Besides the public items, the module gains one private type, `__Foretell`. All else is an
//! associated item of it or stands in an unnamed `const`, so no name of the user's is shadowed in
//! an action.

mod actions;
mod api;
mod ast;
pub(crate) mod editor;
mod fast_path;
mod functions;
mod inferred;
mod lexer;
mod names;
pub(crate) mod report;
mod scanner;
mod signature;
mod statements;
mod table;
mod template;
mod types;
mod values;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use crate::base::Location;
use crate::base::ids::TerminalId;
use crate::model::ll::tables::Tables;
use crate::model::{ll, plain};
use crate::passes::Analysis;
use crate::passes::lexicon::Lexicon;
use crate::passes::lexicon::fast_path::{End, FastPath};
use crate::passes::lexicon::prospects::Prospects;
use crate::passes::plan::{Grammars, Guidance, Plan};
use names::Names;
use signature::Signature;
use template::template;

/// All that the parts of the emitter share.
struct Emitter<'a> {
    analysis: &'a Analysis,
    lexicon: &'a Lexicon,
    signature: Signature<'a>,
    names: Names,
    grammars: Grammars<'a>,
    plan: Plan,
    /// Present when the functions read the text themselves, and not a stream of whole tokens.
    fast_path: Option<&'a FastPath>,
    prospects: Prospects,
    /// Whether some group has a type that only Rust can tell.
    infers: bool,
}

pub(crate) fn parser(
    analysis: &Analysis,
    plain: &plain::Grammar,
    lexicon: &Lexicon,
    ll: &ll::Grammar,
) -> TokenStream {
    let is_typed = analysis.written.is_typed();
    let fast_path = lexicon.fast_path.as_ref();
    let tables = Tables::new(ll, plain);
    let guidance = Guidance::new(ll, &tables, lexicon.reads_in_context());
    let way_to_take = |id: TerminalId| {
        let has_payload = |index: usize| analysis.written.tokens[index].ty.is_some();
        match fast_path.map(|path| &path.ends[id]) {
            _ if id == TerminalId::END => None,
            Some(End::Scan(_)) => None,
            Some(End::Length(length)) => Some(*length),
            _ => (!plain.terminals[id].declaration.is_some_and(has_payload)).then_some(0),
        }
    };
    let grammars =
        Grammars { plain, ll, is_typed, guidance: guidance.as_ref(), way_to_take: &way_to_take };
    let emitter = Emitter {
        analysis,
        lexicon,
        signature: Signature::new(analysis),
        names: Names::new(&analysis.written, plain, ll),
        plan: Plan::new(&grammars),
        grammars,
        fast_path,
        prospects: Prospects::new(lexicon, ll, &tables),
        infers: plain.types.iter().any(|ty| matches!(ty, plain::Type::Inferred)),
    };
    let runtime = &emitter.signature.runtime;
    let api = api::items(&emitter.signature, &emitter.names, Some(&emitter));
    let lexer = fast_path.map_or_else(|| emitter.own_lexer(), |fast_path| emitter.lexer(fast_path));
    let (table, functions, actions, inferred) =
        (emitter.table(&tables), emitter.functions(), emitter.actions(), emitter.inferred());
    let values = emitter.values(&tables);
    let views = ast::module(&emitter.signature, plain, &emitter.names);
    template! {
        #api #views

        #[doc(hidden)]
        #[derive(::core::default::Default)]
        struct __Foretell;

        const _: () = {
            use #runtime::__private as __rt;
            #lexer #table #functions #actions #inferred #values
        };
    }
}

/// The public items of a grammar that has errors, so that the code that uses them has none.
pub(crate) fn stand_ins(analysis: &Analysis) -> TokenStream {
    let signature = Signature::new(analysis);
    let mut items = api::items(&signature, &Names::partial(&analysis.written), None);
    if let Some(plain) = &analysis.plain {
        items.extend(ast::module(
            &signature,
            plain,
            &Names::without_functions(&analysis.written, plain),
        ));
    }
    items
}

/// A variable that the user's code cannot see.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// A span that errors are shown at, but that lints and hygiene treat as the macro's.
fn generated_at(analysis: &Analysis, at: Location) -> Span {
    Span::mixed_site().located_at(analysis.sources.spans(at).0)
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// The items with commas between them, in parentheses.
fn tuple(items: &[TokenStream]) -> TokenStream {
    quote!((#(#items),*))
}

/// Unoptimised, inlining only makes frames larger and builds slower.
fn always_inline() -> TokenStream {
    template!(#[cfg_attr(not(debug_assertions), inline(always))])
}

/// Grammar text as a block of documentation, in a fence longer than any run of backticks in it.
fn fenced(text: &str) -> String {
    let fence = "`".repeat(3 + text.chars().filter(|&letter| letter == '`').count());
    format!("{fence}text\n{text}\n{fence}")
}
