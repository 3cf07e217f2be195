//! An accepted grammar keeps its language and its trees, and most LR(1) grammars are accepted.

use foretell_core::{lower::lower, read};
use foretell_oracle::{Grammar, Rng, Shape};

use crate::harness::{Parser, Share, for_seeds, labelled};

/// The first LR(1) grammar of a seed. The others are mostly refused, and are checked with the explanations.
fn lr1_grammar(rng: &mut Rng, shape: Shape) -> Grammar {
    std::iter::repeat_with(|| Grammar::random(rng, shape)).find(Grammar::is_lr1).unwrap()
}

/// Checks the LR(1) grammars of a shape that compile, and returns their percentage.
fn sweep(shape: Shape, count: usize) -> f64 {
    let (mut compile, mut as_written) = (Share::default(), Share::default());
    for_seeds(count, |rng| {
        let grammar = lr1_grammar(rng, shape);
        let parser = Parser::new(&grammar.to_text());
        compile.count(parser.is_some());
        as_written.count(grammar.is_ll1());
        match parser {
            Some(parser) => parser.assert_agrees(&grammar, rng),
            None => assert!(!grammar.is_ll1(), "LL(1) but refused:\n{}", grammar.to_text()),
        }
    });
    as_written.percent(&format!("{shape:?}, LR(1) grammars that are LL(1) as written"));
    compile.percent(&format!("{shape:?}, LR(1) grammars that compile"))
}

#[test]
fn small_grammars() {
    assert!(sweep(Shape::Small, 2000) >= 95.0);
}

#[test]
fn large_grammars() {
    assert!(sweep(Shape::Large, 300) >= 90.0);
}

#[test]
fn ebnf_grammars() {
    assert!(sweep(Shape::Ebnf, 600) >= 95.0);
}

#[test]
fn unfiltered_grammars() {
    for_seeds(600, |rng| {
        let shape = *rng.pick(&[Shape::Small, Shape::Ebnf, Shape::Large]);
        let grammar = Grammar::random_unfiltered(rng, shape);
        if let Some(parser) = Parser::new(&grammar.to_text()) {
            assert!(!grammar.has_cycle(), "a cycle was accepted:\n{}", parser.text);
            parser.assert_agrees(&grammar, rng);
        }
    });
}

#[test]
fn labels_keep_the_trees_and_types_do_not_change_the_verdict() {
    for_seeds(400, |rng| {
        let shape = *rng.pick(&[Shape::Small, Shape::Ebnf, Shape::Ebnf, Shape::Ebnf]);
        let grammar =
            if rng.chance(80) { lr1_grammar(rng, shape) } else { Grammar::random(rng, shape) };
        let percent = *rng.pick(&[0, 30, 60, 100]);
        let [tree, typed] = labelled(&grammar, rng, percent).map(|text| (Parser::new(&text), text));
        assert_eq!(tree.0.is_some(), typed.0.is_some(), "{}", typed.1);
        for parser in tree.0.iter().chain(&typed.0) {
            parser.assert_agrees(&grammar, rng);
        }
    });
}

#[test]
fn sets_are_the_textbook_ones() {
    for_seeds(600, |rng| {
        let shape = *rng.pick(&[Shape::Small, Shape::Ebnf, Shape::Large]);
        let grammar = Grammar::random_unfiltered(rng, shape);
        let text = grammar.to_text();
        let plain = lower(&read::text("grammar", &text, ".".as_ref()).grammar).0;
        let sets = plain.sets();
        for (rule, expected) in plain.rules.iter().zip(grammar.sets()) {
            let quoted = |text: &String| format!("{text:?}");
            let first: Vec<String> = expected.first.iter().map(quoted).collect();
            let end = expected.end_follows.then(|| "end of input".to_owned());
            let follow: Vec<String> = expected.follow.iter().map(quoted).chain(end).collect();
            let id = rule.nonterminal;
            assert_eq!(
                (sets.nullable[id], plain.names(&sets.first[id]), plain.names(&sets.follow[id])),
                (expected.nullable, first, follow),
                "{} in\n{text}",
                rule.name
            );
        }
    });
}

/// Two tokens tell whether the inner rule has ended, at any depth of brackets.
#[test]
fn a_terminal_may_both_prolong_and_follow_a_rule_that_nests() {
    for text in ["S -> ( S , ) | S , x | x;", "S -> [ S b | x A; A -> b c | ε;"] {
        let grammar = Grammar::from_bnf(text);
        Parser::accepted(&grammar.to_text()).assert_agrees(&grammar, &mut Rng::new(0));
    }
}
