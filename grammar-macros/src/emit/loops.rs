//! Prints nonterminals that can end in each other as one loop, so that a list is never nesting.
//!
//! | the call is | it becomes |
//! |---|---|
//! | the very last thing | new parameters and another round |
//! | followed by reductions, as in `L -> a L` | the same, with a *frame* of their values pushed on the heap; the frames are folded when the loop ends |
//! | to another function of the cycle | a new *state* of one function that serves them all |
//!
//! While the stack is shallow, a call with a frame is an ordinary call, so a short list allocates nothing.

use foretell_core::ids::{Id, NonterminalId, TypeId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::types::Inferred;
use super::{Emitter, local};
use crate::plan::{Call, Statement, Variable};

pub(super) struct Loop<'a> {
    emitter: &'a Emitter<'a>,
    members: &'a [NonterminalId],
    /// The distinct types of the members' values.
    types: Vec<TypeId>,
    /// The member that is being printed.
    current: NonterminalId,
    /// For each kind of frame, the arm that folds it.
    folds: Vec<TokenStream>,
}

impl<'a> Loop<'a> {
    pub fn new(emitter: &'a Emitter, members: &'a [NonterminalId]) -> Self {
        let mut types = Vec::new();
        for &member in members {
            let ty = emitter.ll.nonterminals[member].ty;
            types.extend((!types.contains(&ty)).then_some(ty));
        }
        Self { emitter, members, types, current: members[0], folds: Vec::new() }
    }

    /// The functions, and the types that they share.
    pub fn emit(mut self) -> (TokenStream, TokenStream) {
        let emitter = self.emitter;
        if let [only] = *self.members {
            let round = emitter.choice(&emitter.plan.function(only).body, Some(&mut self));
            return (emitter.function(only, &self.around(&round)), TokenStream::new());
        }
        let (state, value, common) = (local("state"), local("value"), emitter.common_arguments());
        let name = format_ident!("cycle_{}", emitter.names.functions[self.members[0].index()]);
        let (mut functions, mut arms, mut states) =
            (TokenStream::new(), TokenStream::new(), Vec::new());
        for &member in self.members {
            self.current = member;
            let (names, types) = emitter.parameter_list(member);
            let (start, done) = (self.state(member, &names), self.done(member, &quote!(#value)));
            let pattern =
                self.state(member, &names.iter().map(|name| quote!(mut #name)).collect::<Vec<_>>());
            let round = emitter.choice(&emitter.plan.function(member).body, Some(&mut self));
            arms.extend(quote!(#pattern => { #round }));
            let body = quote!(let #done = Self::#name(#common #start)? else { ::core::unreachable!() }; __rt::Ok(#value));
            functions.extend(emitter.function(member, &body));
            states.push(quote!((#(#types,)*)));
        }
        let (state_type, done_type) = (self.type_name("State"), self.type_name("Done"));
        let values: Vec<_> =
            self.types.iter().map(|&ty| emitter.ty(ty, Inferred::Function)).collect();
        let head = emitter.head(
            &name,
            &quote!(mut #state: #state_type<#(#states),*>),
            &quote!(#done_type<#(#values),*>),
        );
        let body = self.around(&quote!(match #state { #arms }));
        let types = [one_of(&state_type, self.members.len()), one_of(&done_type, self.types.len())];
        (quote!(#functions #head { #body }), quote!(#(#types)*))
    }

    /// The loop around one round, and the fold after it.
    fn around(&self, round: &TokenStream) -> TokenStream {
        let [frames, frame, value] = ["frames", "frame", "value"].map(local);
        if self.folds.is_empty() {
            return quote!(__rt::Ok(loop { #round }));
        }
        let (frame_type, folds) =
            (one_of(&format_ident!("__Frame"), self.folds.len()), &self.folds);
        quote! {
            #frame_type
            let mut #frames = __rt::Vec::new();
            let mut #value = loop { #round };
            while let __rt::Some(#frame) = #frames.pop() {
                #value = match (#frame, #value) { #(#folds)* _ => ::core::unreachable!() };
            }
            __rt::Ok(#value)
        }
    }

    /// Ends the loop with the current member's value.
    pub fn leave(&self, value: &TokenStream) -> TokenStream {
        let done = self.done(self.current, value);
        quote!(break #done)
    }

    pub fn again(&mut self, call: &Call, afterwards: &[Statement], value: Variable) -> TokenStream {
        let emitter = self.emitter;
        let [p, state, frames] = ["p", "state", "frames"].map(local);
        let arguments = emitter.arguments(call);
        let next_round = if self.members.len() > 1 {
            let next = self.state(call.callee, &arguments);
            quote!(#state = #next;)
        } else {
            let pairs = emitter.parameter_list(call.callee).0.into_iter().zip(arguments);
            let (names, values): (Vec<_>, Vec<_>) =
                pairs.filter(|(name, value)| name.to_string() != value.to_string()).unzip();
            if names.is_empty() { quote!() } else { quote!((#(#names,)*) = (#(#values,)*);) }
        };
        let reductions = emitter.statements(afterwards);
        let is_unit = |id: NonterminalId| emitter.ll.nonterminals[id].ty == TypeId::UNIT;
        if reductions.is_empty()
            && (value == call.value || is_unit(self.current) && is_unit(call.callee))
        {
            return next_round;
        }
        let waiting =
            emitter.plan.waiting(call, afterwards, value, emitter.plain, emitter.is_typed);
        let variant = variant(self.folds.len());
        let frame = |part: &dyn Fn(Variable) -> TokenStream| {
            let parts = waiting.iter().map(|&it| part(it));
            quote!(__Frame::#variant((#(#parts,)*)))
        };
        let (frame, pattern) =
            (frame(&|it| emitter.variable(it)), frame(&|it| emitter.binding(it)));
        let given = emitter.binding(call.value);
        let (given, done) =
            (self.done(call.callee, &given), self.done(self.current, &emitter.variable(value)));
        self.folds.push(quote!((#pattern, #given) => { #reductions #done }));
        let call = emitter.call(call);
        quote! {
            if #p.is_shallow() { #call #reductions break #done; }
            #frames.push(#frame);
            #next_round
        }
    }

    fn type_name(&self, kind: &str) -> Ident {
        format_ident!("__{kind}{}", self.members[0].index())
    }

    fn state(&self, member: NonterminalId, arguments: &[TokenStream]) -> TokenStream {
        let (ty, variant) = (
            self.type_name("State"),
            variant(self.members.iter().position(|&it| it == member).unwrap_or(0)),
        );
        quote!(#ty::#variant((#(#arguments,)*)))
    }

    /// A member's value, as the loop gives it.
    fn done(&self, member: NonterminalId, value: &TokenStream) -> TokenStream {
        let place = self.types.iter().position(|&ty| ty == self.emitter.ll.nonterminals[member].ty);
        let (ty, variant) = (self.type_name("Done"), variant(place.unwrap_or(0)));
        if self.members.len() > 1 { quote!(#ty::#variant(#value)) } else { value.clone() }
    }
}

fn variant(index: usize) -> Ident {
    format_ident!("V{index}")
}

/// An enum that is generic in every variant, so that Rust infers what it holds.
fn one_of(name: &Ident, variants: usize) -> TokenStream {
    let variants: Vec<Ident> = (0..variants).map(variant).collect();
    quote!(#[allow(dead_code)] enum #name<#(#variants),*> { #(#variants(#variants)),* })
}
