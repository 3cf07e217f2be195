//! Prints the table that the cold path and recovery run on.

use proc_macro2::{Delimiter, Group, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::quote;

use super::template::template;
use super::{Emitter, number};
use crate::base::CollectVec;
use crate::base::ids::Id;
use crate::base::limits;
use crate::model::ll::tables::{Race, Tables};
use crate::passes::hints::{Enclosure, Hints};

impl Emitter<'_> {
    pub(super) fn table(&self, tables: &Tables) -> TokenStream {
        let written = &self.analysis.written;
        // Only recovery builds trees from the table.
        let nothing = Tables::default();
        let for_trees = if written.options.recover { tables } else { &nothing };
        let has_trees = written.has_trees();
        let hints = hints(&Hints::new(
            written,
            self.grammars.plain,
            self.grammars.ll,
            self.lexicon,
            tables,
        ));
        let terminals = &self.names.in_errors;
        let (rules, labels) = match has_trees {
            true => (
                self.grammars
                    .plain
                    .rules_of_kinds(written.rules.len())
                    .map(|rule| &written.rules[rule].name.text)
                    .collect_vec(),
                &*self.grammars.plain.labels,
            ),
            false => (Vec::new(), &[][..]),
        };
        let (code, build_starts) = (array(&tables.code), array(&for_trees.build_starts));
        let (rows, cells) =
            (arrays(tables.rows.as_flattened(), 2), arrays(tables.cells.as_flattened(), 2));
        let (builds, marks) =
            (arrays(for_trees.builds.as_flattened(), 5), arrays(for_trees.marks.as_flattened(), 3));
        let (cheapest, constants) = (array(&for_trees.cheapest), &self.names.constants);
        let mut numbered = TokenStream::new();
        for (index, constant) in constants.iter().enumerate() {
            let number = number(index);
            numbered.extend(quote!(const #constant: __rt::u16 = #number;));
        }
        let fallbacks: Vec<_> = self.lexicon.fallbacks.iter().map(|fallback| {
            let (terminal, instead) = (&constants[fallback.terminal.index()], &constants[fallback.instead.index()]);
            let rest = match fallback.rest {
                Some((length, id)) => {
                    let rest = &constants[id.index()];
                    template!(__rt::Some((#length, Self::#rest)))
                }
                None => quote!(__rt::None),
            };
            template!(__rt::Fallback { terminal: Self::#terminal, instead: Self::#instead, rest: #rest })
        }).collect_vec();
        let races = tables.races.iter().map(|Race { rule, rivals, readings, follow, .. }| {
            let (rivals, follow) = (array(rivals), Literal::byte_string(follow));
            template!(__rt::Race { rule: #rule, rivals: &#rivals, readings: &[#(#readings),*], follow: #follow })
        });
        let memory = match tables.races.is_empty() && !self.lexicon.is_contextual {
            true => quote!(__rt::None),
            false => template! {
                static MEMORY: __rt::Memory = __rt::Memory::new();
                __rt::Some(&MEMORY)
            },
        };
        let memory = self
            .grammars
            .guidance
            .map(|_| template!(fn memory() -> __rt::Option<&'static __rt::Memory> { #memory }));
        let max_depth = number(written.options.max_depth.unwrap_or(limits::DEFAULT_DEPTH));
        let max_stack = number(written.options.max_stack.unwrap_or(limits::DEFAULT_STACK));
        template! {
            #[allow(non_upper_case_globals, dead_code)]
            impl __Foretell {
                #numbered
                const TABLE: &'static __rt::Table = {
                    static TABLE: __rt::Table = __Foretell::table();
                    &TABLE
                };
                #memory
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
                        races: &[#(#races),*],
                        hints: #hints,
                        max_depth: #max_depth,
                        max_stack: #max_stack,
                    }
                }
            }
        }
    }
}

fn hints(Hints { tokens, names, starts, pairs, roles, enclosures }: &Hints) -> TokenStream {
    let tokens = tokens.iter().map(|(terminal, name)| quote!((#terminal, #name)));
    let names = names.iter().map(|(name, first)| quote!((#name, &[#(#first),*])));
    let pairs = pairs.iter().map(|[opener, closer]| quote!([#opener, #closer]));
    let (starts, roles) = (arrays(starts.as_flattened(), 2), Literal::byte_string(roles));
    let enclosures = enclosures.iter().map(|Enclosure { pattern, ends: [opener, closer], nests }| {
        template!(__rt::Enclosure { pattern: #pattern, opener: #opener, closer: #closer, nests: #nests })
    });
    template! {
        __rt::Hints {
            tokens: &[#(#tokens),*],
            names: &[#(#names),*],
            starts: &#starts,
            pairs: &[#(#pairs),*],
            roles: #roles,
            enclosures: &[#(#enclosures),*],
        }
    }
}

// The trees are made by hand because `quote!` is slow on thousands of numbers in an unoptimised build.
fn bracketed(count: usize, item: &dyn Fn(usize) -> TokenTree) -> TokenTree {
    let mut trees = Vec::new();
    for index in 0..count {
        trees.push(item(index));
        trees.push(TokenTree::Punct(Punct::new(',', Spacing::Alone)));
    }
    TokenTree::Group(Group::new(Delimiter::Bracket, TokenStream::from_iter(trees)))
}

pub(super) fn array(numbers: &[u32]) -> TokenTree {
    bracketed(numbers.len(), &|index| TokenTree::Literal(Literal::u32_unsuffixed(numbers[index])))
}

/// The numbers in rows of this width.
pub(super) fn arrays(numbers: &[u32], width: usize) -> TokenTree {
    bracketed(numbers.len() / width, &|row| array(&numbers[row * width..(row + 1) * width]))
}
