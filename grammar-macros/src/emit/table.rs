//! Prints the table that the cold path and recovery run on.

use foretell_core::ids::Id;
use foretell_core::limits;
use foretell_core::ll::tables::Tables;
use proc_macro2::{Delimiter, Group, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::quote;

use super::{Emitter, number};

impl Emitter<'_> {
    pub(super) fn table(&self) -> TokenStream {
        let written = &self.analysis.written;
        let mut tables = Tables::new(self.ll, self.plain);
        if !written.options.recover {
            tables.drop_reductions();
        }
        let has_trees = !self.is_typed || written.options.recover;
        let terminals = self.names.terminals.iter().map(|(_, name)| name);
        let rules = written.rules.iter().filter(|_| has_trees).map(|rule| &rule.name.text);
        let labels = self.plain.labels.iter().filter(|_| has_trees);
        let (code, build_starts) = (array(&tables.code), array(&tables.build_starts));
        let (rows, cells, builds, marks) = (
            arrays(&tables.rows),
            arrays(&tables.cells),
            arrays(&tables.builds),
            arrays(&tables.marks),
        );
        let (cheapest, constants) = (array(&tables.cheapest), &self.names.constants);
        let numbers = (0..constants.len()).map(number);
        let fallbacks = self.lexicon.fallbacks.iter().map(|fallback| {
            let [terminal, instead] = [fallback.terminal, fallback.instead].map(|id| &constants[id.index()]);
            let rest = fallback.rest.map(|(length, id)| (length, &constants[id.index()]));
            let rest = rest.map_or_else(|| quote!(__rt::None), |(length, rest)| quote!(__rt::Some((#length, Self::#rest))));
            quote!(__rt::Fallback { terminal: Self::#terminal, instead: Self::#instead, rest: #rest })
        });
        let max_depth = number(written.options.max_depth.unwrap_or(limits::DEFAULT_DEPTH));
        let max_stack = number(written.options.max_stack.unwrap_or(limits::DEFAULT_STACK));
        quote! {
            #[allow(non_upper_case_globals, dead_code)]
            impl __Foretell {
                #(const #constants: __rt::u16 = #numbers;)*
                const TABLE: &'static __rt::Table = {
                    static TABLE: __rt::Table = __Foretell::table();
                    &TABLE
                };
                const fn table() -> __rt::Table {
                    __rt::Table {
                        terminals: &[#(#terminals),*],
                        rules: &[#(#rules),*],
                        labels: &[#(#labels),*],
                        code: &#code,
                        rows: &#rows,
                        cells: &#cells,
                        build_starts: &#build_starts,
                        builds: &#builds,
                        marks: &#marks,
                        cheapest: &#cheapest,
                        fallbacks: &[#(#fallbacks),*],
                        max_depth: #max_depth,
                        max_stack: #max_stack,
                    }
                }
            }
        }
    }
}

// The trees are made by hand because `quote!` is slow on thousands of numbers in an unoptimised build.
fn bracketed(items: &mut dyn Iterator<Item = TokenTree>) -> TokenTree {
    let mut trees = Vec::new();
    for item in items {
        trees.extend([item, Punct::new(',', Spacing::Alone).into()]);
    }
    Group::new(Delimiter::Bracket, trees.into_iter().collect()).into()
}

pub(super) fn array(numbers: &[u32]) -> TokenTree {
    bracketed(&mut numbers.iter().map(|&value| Literal::u32_unsuffixed(value).into()))
}

fn arrays<const N: usize>(rows: &[[u32; N]]) -> TokenTree {
    bracketed(&mut rows.iter().map(|row| array(row)))
}
