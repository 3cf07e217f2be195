//! Picks random grammars that compile, and writes each one out for the macro, with and without types.

use std::{env, fs, path::Path};

use foretell_core::ll::{self, Step};
use foretell_core::{Analysis, read};

#[path = "checks/case.rs"]
mod case;
#[path = "checks/overlapping.rs"]
#[expect(dead_code, reason = "only the checks make sentences")]
mod overlapping;
mod views;
use case::Case;
use overlapping::Overlapping;

fn main() {
    println!("cargo::rerun-if-changed=checks/case.rs");
    println!("cargo::rerun-if-changed=checks/overlapping.rs");
    println!("cargo::rerun-if-env-changed=FORETELL_GRAMMARS");
    println!("cargo::rerun-if-env-changed=FORETELL_FIRST_SEED");
    let number = |name, default| env::var(name).map_or(default, |text| text.parse().unwrap());
    let first_seed = number("FORETELL_FIRST_SEED", 0);
    let mut seeds = [first_seed.., first_seed + case::FIRST_RACING_SEED..];
    let (mut modules, mut list) = (String::new(), String::new());
    let count = number("FORETELL_GRAMMARS", 100);
    for index in 0..count {
        // Left to chance, few grammars would need the harder parts of the emitter.
        let kind = index as usize % 4;
        let is_wanted =
            [has_late_reduction, has_folded_loop, |_: &_| true, ll::Grammar::has_races][kind];
        let suits = |case: &Case| {
            compile(&case.tree_text()).is_some_and(|it| is_wanted(&it))
                && compile(&case.typed_text()).is_some()
        };
        let seed = seeds[usize::from(kind == 3)].find(|&seed| suits(&Case::new(seed))).unwrap();
        let case = Case::new(seed);
        modules += &format!(
            "mod tree{seed} {{ foretell::grammar! {{\n{}}} {} }}\n\
             mod typed{seed} {{ use crate::values::*; foretell::grammar! {{\n{}}} }}\n",
            case.tree_text(),
            views::caller(&case.tree_text()),
            case.typed_text(),
        );
        let start = &case.grammar.rules[0].name;
        for rule in [0, case.grammar.rules.len() - 1] {
            let name = &case.grammar.rules[rule].name;
            list += &format!(
                "Generated {{ seed: {seed}, rule: {rule}, typed: typed{seed}::parse_{name}, \
                 recovered: typed{seed}::recover_{start}, \
                 views: |source| tree{seed}::call_views(&tree{seed}::recover_{start}(source).0), \
                 tree: |source| tree{seed}::parse_{name}(source).map(|it| Outline::of(&it)) }},\n"
            );
        }
    }
    let code = format!("{modules}const GENERATED: &[Generated] = &[\n{list}];\n")
        + &with_overlaps(first_seed, count as usize / 3);
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("grammars.rs"), code).unwrap();
}

/// So many parsers with overlapping tokens, and the list of them.
fn with_overlaps(first_seed: u64, count: usize) -> String {
    let cases = (first_seed..).map(|seed| (seed, Overlapping::new(seed)));
    // Few have races, so most of the others are passed over.
    let suits = |seed: u64, ll: ll::Grammar| ll.has_races() || seed.is_multiple_of(4);
    let chosen = cases.filter(|(seed, it)| compile(&it.text).is_some_and(|ll| suits(*seed, ll)));
    let (mut modules, mut list) = (String::new(), String::new());
    for (seed, Overlapping { grammar, text, .. }) in chosen.take(count) {
        let start = &grammar.rules[0].name;
        modules += &format!("mod overlaps{seed} {{ foretell::grammar! {{\n{text}}} }}\n");
        list += &format!(
            "({seed}, |source| overlaps{seed}::parse_{start}(source).map(|it| Outline::of(&it))),\n"
        );
    }
    format!("{modules}const WITH_OVERLAPS: &[(u64, context::Parse)] = &[\n{list}];\n")
}

/// The rewritten grammar, unless there is an error or a warning.
fn compile(text: &str) -> Option<ll::Grammar> {
    let analysis = Analysis::new(read::text("grammar", text, ".".as_ref()));
    analysis.ll.filter(|_| analysis.diagnostics.is_empty())
}

/// Whether some value is made only after later ones have been parsed.
fn has_late_reduction(grammar: &ll::Grammar) -> bool {
    let productions = grammar.nonterminals.iter().flat_map(|it| &it.productions);
    productions.flat_map(|it| &it.steps).any(|step| matches!(step, Step::Reduce { above: 1.., .. }))
}

/// Whether some loop leaves reductions pending, as a right-recursive list does.
fn has_folded_loop(grammar: &ll::Grammar) -> bool {
    grammar.nonterminals.iter().filter(|it| it.cycle.is_some()).any(|nonterminal| {
        nonterminal.productions.iter().any(|production| {
            production.last_call().is_some_and(|(index, callee)| {
                grammar.nonterminals[callee].cycle == nonterminal.cycle
                    && index + 1 < production.steps.len()
            })
        })
    })
}
