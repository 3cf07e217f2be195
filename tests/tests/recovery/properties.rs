//! Recovery in random grammars, held against the oracle.

use foretell::{ErrorKind, Tree};
use foretell_cli::table::Numbered;
use foretell_oracle::{Count, Grammar, Oracle, Rng, Shape, mutate};

use crate::invariants::checked;
use crate::words::Parser;

/// The tree as it would print if the missing tokens were there and the unexpected ones were not.
fn mended(tree: &str) -> String {
    let (mut words, mut kept) = (tree.split(' '), String::new());
    while let Some(word) = words.next() {
        match word {
            "(MISSING" => kept += &format!(" {}", words.next().unwrap().replacen(')', "", 1)),
            "(UNEXPECTED" => kept += words.next().unwrap().split_once(')').unwrap().1,
            _ => kept += &format!(" {word}"),
        }
    }
    kept.split_off(1)
}

/// The terminals that the grammar took.
fn sentence(tree: &Tree<Numbered>) -> Vec<&'static str> {
    let taken = tree.tokens().filter(|token| !token.is_unexpected());
    taken.map(|token| token.name().trim_matches('"')).collect()
}

fn check_grammars(shape: Shape, seed: u64) {
    let (mut rng, mut accepted, mut errors) = (Rng::new(seed), 0, 0);
    for _ in 0..2000 {
        let grammar = Grammar::random(&mut rng, shape);
        let text = grammar.to_text();
        let Some(parser) = grammar.is_lr1().then(|| Parser::new(&text)).flatten() else { continue };
        let (oracle, mut terminals) = (Oracle::new(&grammar), grammar.terminals());
        terminals.push("?".into());
        for slips in [0, 1, 1, 1, 2, 2, 3, 5, 10, 40] {
            let mut tokens = oracle.derive(&mut rng, 25).unwrap().tokens;
            (0..slips).for_each(|_| tokens = mutate(&mut rng, &tokens, &terminals));
            let source = tokens.join(" ");
            let (tree, found) = checked(&source, |it| parser.parse(it), |it| parser.recover(it));
            assert_eq!(found.is_empty(), oracle.check(&tokens).is_ok(), "{text}{source}");
            assert!(found.iter().all(|error| error.repair().is_some()), "{text}{source}");
            assert_eq!(tree.root().rule(), Numbered(0), "{text}{source}");

            let sentence = sentence(&tree);
            assert_eq!(oracle.count_trees(&sentence), Count::One, "{text}{source}");
            assert_eq!(oracle.tree(&sentence), Some(mended(&tree.to_string())), "{text}{source}");
            errors += found.len();
        }
        accepted += 1;
        if accepted == 100 {
            break;
        }
    }
    assert!(accepted == 100 && errors > 500, "only {accepted} grammars and {errors} errors");
}

#[test]
fn small_grammars() {
    check_grammars(Shape::Small, 1);
}

#[test]
fn large_grammars() {
    check_grammars(Shape::Large, 2);
}

#[test]
fn grammars_with_ebnf() {
    check_grammars(Shape::Ebnf, 3);
}

#[test]
fn grammars_with_a_low_limit_on_depth() {
    let (mut rng, mut too_deep) = (Rng::new(4), 0);
    for round in 0..600 {
        let grammar = Grammar::random(&mut rng, [Shape::Small, Shape::Ebnf][round % 2]);
        let text = format!("#![max_depth = {}] {}", 1 + round % 3, grammar.to_text());
        let Some(parser) = grammar.is_lr1().then(|| Parser::new(&text)).flatten() else { continue };
        let (oracle, terminals) = (Oracle::new(&grammar), grammar.terminals());
        for slips in 0..6 {
            let mut tokens = oracle.derive(&mut rng, 40).unwrap().tokens;
            (0..slips).for_each(|_| tokens = mutate(&mut rng, &tokens, &terminals));
            let source = tokens.join(" ");
            let (tree, found) = checked(&source, |it| parser.parse(it), |it| parser.recover(it));
            assert_eq!(oracle.check(&sentence(&tree)), Ok(()), "{text}{source}");
            too_deep += found.iter().filter(|error| error.kind() == ErrorKind::TooDeep).count();
        }
    }
    assert!(too_deep > 30, "only {too_deep} errors of depth");
}
