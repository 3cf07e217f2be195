//! Prints nonterminals that can end in each other as one loop, so that a list is never nesting.
//!
//! | the call is | it becomes |
//! |---|---|
//! | the very last thing | new parameters and another round |
//! | followed by reductions, as in `L -> a L` | the same, with a *frame* of their values pushed on the heap; the frames are folded when the loop ends |
//! | to another function of the cycle | a new *state* of one function that serves them all |
//!
//! Until the stack is *deep*, a call with a frame is an ordinary call, so a short list allocates
//! nothing. The outermost round is never deep, so where it is inlined the frames vanish.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::base::CollectVec;
use crate::base::ids::{Id, NonterminalId, TypeId};
use crate::passes::emit::template::template;
use crate::passes::emit::types::Inferred;
use crate::passes::emit::{Emitter, always_inline, local};
use crate::passes::plan::{Again, Variable};

/// The loop of a cycle of at most this many is inlined into each member.
const FEW: usize = 2;

pub(super) struct Loop<'a> {
    emitter: &'a Emitter<'a>,
    members: &'a [NonterminalId],
    /// Whether it is a function of its own, with a state. If not, it is its one member's body.
    has_state: bool,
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
            let ty = emitter.grammars.ll.nonterminals[member].ty;
            if !types.contains(&ty) {
                types.push(ty);
            }
        }
        let first = &emitter.plan.function(members[0]).body;
        let has_state = members.len() > 1 || emitter.plan.has_frames(first, &emitter.grammars);
        Self { emitter, members, has_state, types, current: members[0], folds: Vec::new() }
    }

    /// The functions, and the types that they share.
    pub fn emit(mut self) -> (TokenStream, TokenStream) {
        let emitter = self.emitter;
        if !self.has_state {
            let round = emitter.choice(&emitter.plan.function(self.current).body, Some(&mut self));
            return (
                emitter.function(self.current, &quote!(__rt::Ok(loop { #round }))),
                TokenStream::new(),
            );
        }
        let (p, state, value, is_deep) =
            (local("p"), local("state"), local("value"), local("is_deep"));
        let (name, common) = (self.function_name("loop"), emitter.common_arguments());
        let (mut functions, mut arms, mut states) =
            (TokenStream::new(), TokenStream::new(), Vec::new());
        for &member in self.members {
            self.current = member;
            let (names, types) = emitter.parameter_list(member);
            let pattern =
                self.state(member, &names.iter().map(|name| quote!(mut #name)).collect_vec());
            let round = emitter.choice(&emitter.plan.function(member).body, Some(&mut self));
            arms.extend(quote!(#pattern => { #round }));
            let (start, done) = (self.state(member, &names), self.done(member, &quote!(#value)));
            let run = template!(let __rt::Ok(#done) = Self::#name(#common #start, false) else { return __rt::Err(__rt::Stop) };);
            functions.extend(emitter.function(member, &quote!(#run __rt::Ok(#value))));
            states.push(quote!((#(#types,)*)));
        }
        let (state_type, done_type) = (self.type_name("State"), self.type_name("Done"));
        let values = self.types.iter().map(|&ty| emitter.ty(ty, Inferred::Function)).collect_vec();
        let (parameter, result) =
            (quote!(mut #state: #state_type<#(#states),*>), quote!(#done_type<#(#values),*>));
        let head =
            emitter.head(&name, &quote!(#parameter, #is_deep: ::core::primitive::bool), &result);
        let (inline, body) = (
            (self.members.len() <= FEW).then(always_inline),
            self.around(&quote!(match #state { #arms })),
        );
        functions.extend(quote!(#inline #head { #body }));
        if !self.folds.is_empty() {
            let head = emitter.head(&self.function_name("again"), &parameter, &result);
            functions.extend(template!(#[inline(never)] #head { let #is_deep = !#p.is_shallow(); Self::#name(#common #state, #is_deep) }));
        }
        let (states, values) =
            (one_of(&state_type, self.members.len()), one_of(&done_type, self.types.len()));
        (functions, quote!(#states #values))
    }

    /// The loop around one round, and the fold after it.
    fn around(&self, round: &TokenStream) -> TokenStream {
        let (frames, frame, value) = (local("frames"), local("frame"), local("value"));
        if self.folds.is_empty() {
            return quote!(__rt::Ok(loop { #round }));
        }
        let (frame_type, folds) =
            (one_of(&format_ident!("__Frame"), self.folds.len()), &self.folds);
        template! {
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
        if self.emitter.plan.function(self.current).borrows_list {
            return quote!(break);
        }
        let done = self.done(self.current, value);
        quote!(break #done)
    }

    pub fn again(&mut self, again: &Again) -> TokenStream {
        let (emitter, call) = (self.emitter, &again.call);
        let (state, frames, is_deep) = (local("state"), local("frames"), local("is_deep"));
        let arguments = emitter.arguments(call);
        if !self.has_state {
            let (mut names, mut values) = (Vec::new(), Vec::new());
            for (index, name) in emitter.parameter_list(call.callee).0.iter().enumerate() {
                if name.to_string() != arguments[index].to_string() {
                    names.push(name.clone());
                    values.push(arguments[index].clone());
                }
            }
            return if names.is_empty() {
                quote!()
            } else {
                quote!((#(#names,)*) = (#(#values,)*);)
            };
        }
        let next = self.state(call.callee, &arguments);
        let Some(waiting) = emitter.plan.frame(again, &emitter.grammars) else {
            return quote!(#state = #next;);
        };
        let variant = variant(self.folds.len());
        let frame = |part: &dyn Fn(Variable) -> TokenStream| {
            let parts = waiting.iter().map(|&it| part(it)).collect_vec();
            quote!(__Frame::#variant((#(#parts,)*)))
        };
        let (frame, pattern) =
            (frame(&|it| emitter.variable(it)), frame(&|it| emitter.binding(it)));
        let given = self.done(call.callee, &emitter.binding(call.value));
        let (reductions, done) = (
            emitter.statements(&again.afterwards),
            self.done(self.current, &emitter.variable(again.value)),
        );
        self.folds.push(quote!((#pattern, #given) => { #reductions #done }));
        let (function, common) = (self.function_name("again"), emitter.common_arguments());
        template! {
            if !#is_deep {
                let __rt::Ok(#given) = Self::#function(#common #next) else { return __rt::Err(__rt::Stop) };
                #reductions
                break #done;
            }
            #frames.push(#frame);
            #state = #next;
        }
    }

    fn function_name(&self, kind: &str) -> Ident {
        format_ident!("{kind}_{}", self.emitter.names.functions[self.members[0].index()])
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
        let place = self
            .types
            .iter()
            .position(|&ty| ty == self.emitter.grammars.ll.nonterminals[member].ty);
        let (ty, variant) = (self.type_name("Done"), variant(place.unwrap_or(0)));
        if self.has_state { quote!(#ty::#variant(#value)) } else { value.clone() }
    }
}

fn variant(index: usize) -> Ident {
    format_ident!("V{index}")
}

/// An enum that is generic in every variant, so that Rust infers what it holds.
fn one_of(name: &Ident, variants: usize) -> TokenStream {
    let variants = (0..variants).map(variant).collect_vec();
    template!(#[allow(dead_code)] enum #name<#(#variants),*> { #(#variants(#variants)),* })
}
