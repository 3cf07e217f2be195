//! Prints one recursive-descent function for each nonterminal.

mod loops;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::types::Inferred;
use super::{Emitter, always_inline, local, number};
use crate::base::ids::{Id, NonterminalId};
use crate::base::{CollectVec, TerminalSet};
use crate::passes::emit::template::template;
use crate::passes::plan::{Again, Arm, Choice, Exit, Variable};
use loops::Loop;

impl Emitter<'_> {
    pub(super) fn functions(&self) -> TokenStream {
        let (mut functions, mut types) = (TokenStream::new(), TokenStream::new());
        let mut cycles = vec![Vec::new(); self.grammars.ll.nonterminals.len()];
        for id in self.grammars.ll.nonterminals.ids() {
            match (&self.plan.functions[id.index()], self.grammars.ll.nonterminals[id].cycle) {
                (None, _) => {}
                (Some(_), Some(cycle)) => cycles[cycle].push(id.index()),
                (Some(function), None) => {
                    functions.extend(self.function(id, &self.choice(&function.body, None)))
                }
            }
        }
        for members in &cycles {
            if members.is_empty() {
                continue;
            }
            let members = members.iter().map(|&member| NonterminalId::new(member)).collect_vec();
            let (own_functions, own_types) = Loop::new(self, &members).emit();
            functions.extend(own_functions);
            types.extend(own_types);
        }
        template! {
            #types
            // No code of the user's stands in these functions.
            #[allow(non_snake_case, unused_mut, unused_variables, unused_assignments, unreachable_code, unreachable_patterns, dead_code)]
            #[allow(irrefutable_let_patterns, clippy::all, clippy::pedantic, clippy::nursery)]
            impl __Foretell { #functions }
        }
    }

    /// The function of a nonterminal, around a body.
    pub(super) fn function(&self, id: NonterminalId, body: &TokenStream) -> TokenStream {
        let (names, mut types) = self.parameter_list(id);
        let level = local("level");
        let level = self.plan.function(id).takes_level.then_some(quote!(#level: __rt::u16));
        let mut result = self.ty(self.grammars.ll.nonterminals[id].ty, Inferred::Function);
        if self.plan.function(id).borrows_list {
            (types[0], result) = (quote!(&mut #result), quote!(()));
        }
        let head = self.head(
            &self.names.functions[id.index()],
            &quote!(#(mut #names: #types,)* #level),
            &result,
        );
        let inline = self.plan.function(id).is_inlined.then(always_inline);
        quote!(#inline #head { #body })
    }

    /// The names and types of the parameters that a function reads.
    pub(super) fn parameter_list(&self, id: NonterminalId) -> (Vec<TokenStream>, Vec<TokenStream>) {
        let ty = |variable: Variable| match self.plan.variables[variable.0].ty {
            Some(ty) => self.ty(ty, Inferred::Function),
            None if self.grammars.is_typed => quote!(__rt::Mark),
            None => quote!(__rt::usize),
        };
        let parameters = self.plan.function(id).parameters.iter();
        let used = parameters.filter_map(|&it| self.plan.is_used(it).then_some(it)).collect_vec();
        (
            used.iter().map(|&it| self.variable(it)).collect_vec(),
            used.iter().map(|&it| ty(it)).collect_vec(),
        )
    }

    pub(super) fn head(
        &self,
        name: &Ident,
        parameters: &TokenStream,
        result: &TokenStream,
    ) -> TokenStream {
        let super::Signature { generics, lifetimes, parameters: context, error, token, .. } =
            &self.signature;
        let (p, actions) = (local("p"), local("actions"));
        let payload = token.as_ref().map(|token| quote!(<Payload = #token>));
        let (input, tokens) = match (self.fast_path, self.grammars.guidance) {
            (Some(_), None) => (quote!(__rt::Lazy<Self>), None),
            (Some(_), Some(_)) => (quote!(__rt::Guided<__rt::Lexed<'src, Self>>), None),
            (None, None) => (quote!(__rt::Eager<__T>), Some(quote!(__T: __rt::Tokens #payload,))),
            (None, Some(_)) => {
                (quote!(__rt::Guided<__T>), Some(quote!(__T: __rt::Reading #payload,)))
            }
        };
        let output = if self.grammars.is_typed {
            quote!(__rt::Values<#error>)
        } else {
            quote!(__rt::Builder)
        };
        let (bound, actions) = match self.infers {
            true => (quote!(__A: __Actions<#lifetimes>,), quote!(#actions: &__A,)),
            false => (quote!(), quote!()),
        };
        quote! {
            fn #name<#generics #tokens #bound>(#p: &mut __rt::Parser<'src, #input, #output>, #actions #context #parameters)
                -> __rt::Result<#result, __rt::Stop>
        }
    }

    /// Within a loop each arm leaves by itself. Otherwise the `match` is the function's value.
    fn choice(&self, choice: &Choice, mut within: Option<&mut Loop>) -> TokenStream {
        let p = local("p");
        let stop = quote!(return __rt::Err(__rt::Stop));
        let mut arms = TokenStream::new();
        if !choice.races.is_empty() {
            for arm in choice.all_arms() {
                let productions = arm.productions.iter().map(|&it| number(it as usize));
                let body = self.arm(arm, within.as_deref_mut());
                arms.extend(quote!(#(#productions)|* => { #body }));
            }
            let production = self.production(choice);
            return quote!(match #production { #arms _ => #stop });
        }
        for arm in &choice.arms {
            if arm.terminals.is_empty() {
                continue;
            }
            let (pattern, body) =
                (self.pattern(&arm.terminals), self.arm(arm, within.as_deref_mut()));
            let guard = arm.level.map(|own| {
                let (level, own) = (local("level"), number(own));
                quote!(if #level <= #own)
            });
            arms.extend(quote!(#pattern #guard => { #body }));
        }
        if !choice.refused.is_empty() {
            let pattern = self.pattern(&choice.refused);
            arms.extend(quote!(#pattern => #stop,));
        }
        let otherwise = choice.default.as_ref().map_or(stop, |arm| self.arm(arm, within));
        if arms.is_empty() {
            otherwise
        } else {
            quote!(match #p.peek() { #arms _ => { #otherwise } })
        }
    }

    /// The production that a choice with races takes. Only a lookahead that starts one goes to the guide.
    fn production(&self, choice: &Choice) -> TokenStream {
        let (p, stop) = (local("p"), quote!(return __rt::Err(__rt::Stop)));
        let mut arms = TokenStream::new();
        let mut add = |terminals: &TerminalSet, production: &TokenStream| {
            if !terminals.is_empty() {
                let pattern = self.pattern(terminals);
                arms.extend(quote!(#pattern => #production,));
            }
        };
        let start = |arm: &Arm| number(arm.productions[0] as usize).into_token_stream();
        for (terminals, race) in &choice.races {
            let race = number(*race);
            add(terminals, &quote!(#p.race(#race)?));
        }
        choice.arms.iter().for_each(|arm| add(&arm.terminals, &start(arm)));
        add(&choice.refused, &stop);
        let otherwise = choice.default.as_deref().map_or(stop, start);
        quote!(match #p.peek() { #arms _ => #otherwise })
    }

    pub(super) fn pattern(&self, terminals: &TerminalSet) -> TokenStream {
        let constants = terminals
            .to_vec()
            .iter()
            .map(|id| self.names.constants[id.index()].clone())
            .collect_vec();
        quote!(#(Self::#constants)|*)
    }

    fn arm(&self, arm: &Arm, within: Option<&mut Loop>) -> TokenStream {
        let statements = self.statements(&arm.statements);
        let exit = match (&arm.exit, within) {
            (Exit::Choose(choice), within) => self.choice(choice, within),
            (Exit::Return(value), Some(within)) => within.leave(&self.variable(*value)),
            (Exit::Again(again), Some(within)) => within.again(again),
            (Exit::Return(value) | Exit::Again(Again { value, .. }), None) => {
                let value = self.variable(*value);
                quote!(__rt::Ok(#value))
            }
        };
        quote!(#statements #exit)
    }
}
