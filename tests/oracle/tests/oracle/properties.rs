//! Algorithms that work in different ways must agree on random grammars.

use foretell_oracle::{Count, Grammar, Oracle, Rng, Shape, mutate};

const SHAPES: [Shape; 3] = [Shape::Small, Shape::Large, Shape::Ebnf];

fn for_each_grammar(mut check: impl FnMut(&mut Rng, &Grammar, &str)) {
    for shape in SHAPES {
        for seed in 0..100 {
            for draw in [Grammar::random, Grammar::random_unfiltered] {
                let mut rng = Rng::new(seed);
                let grammar = draw(&mut rng, shape);
                check(&mut rng, &grammar, &grammar.to_text());
            }
        }
    }
}

#[test]
fn derivations_are_bounded_and_parse_back() {
    for_each_grammar(|rng, grammar, text| {
        let oracle = Oracle::new(grammar);
        let Some(shortest) = oracle.derive(rng, 0) else {
            return assert!(!grammar.is_reduced(), "{text}");
        };
        let is_lr1 = grammar.is_lr1();
        for limit in [3, 6, 12] {
            let derivation = oracle.derive(rng, limit).unwrap();
            assert!(derivation.tokens.len() <= limit.max(shortest.tokens.len()), "{text}");
            let trees = oracle.trees(&derivation.tokens);
            assert!(trees.len() == 2 || trees == [derivation.tree], "{text}");
            let derivations = oracle.count_derivations(&derivation.tokens);
            assert!(derivations >= oracle.count_trees(&derivation.tokens), "{text}");
            assert!(!is_lr1 || derivations == Count::One, "{text}");
        }
    });
}

#[test]
fn expected_sets_lead_to_exactly_the_listed_sentences() {
    for_each_grammar(|_, grammar, text| {
        let oracle = Oracle::new(grammar);
        let mut found = Vec::new();
        let mut prefixes = vec![Vec::new()];
        while let Some(prefix) = prefixes.pop() {
            let probe = [&prefix[..], &["no terminal".to_owned()]].concat();
            let rejection = oracle.check(&probe).unwrap_err();
            assert_eq!(rejection.at, prefix.len(), "{text}");
            assert!(prefix.is_empty() || !rejection.labels().is_empty(), "{text}");
            if prefix.len() < 3 {
                let longer = |next| [&prefix[..], &[next]].concat();
                prefixes.extend(rejection.expected.into_iter().map(longer));
            }
            if rejection.end_allowed {
                found.push(prefix);
            }
        }
        found.sort();
        assert_eq!(found, Vec::from_iter(oracle.sentences(3)), "{text}");
    });
}

#[test]
fn first_sets_are_what_the_parser_expects_first() {
    for_each_grammar(|_, grammar, text| {
        if grammar.is_reduced() {
            for (rule, sets) in grammar.sets().into_iter().enumerate() {
                let rejection = Oracle::starting_at(grammar, rule).check(&["?"]).unwrap_err();
                assert_eq!(sets.first, rejection.expected, "{text}");
                assert_eq!(sets.nullable, rejection.end_allowed, "{text}");
            }
        }
    });
}

#[test]
fn mutants_differ_and_keep_to_the_terminals() {
    for_each_grammar(|rng, grammar, text| {
        let terminals = grammar.terminals();
        if let Some(derivation) = Oracle::new(grammar).derive(rng, 6) {
            let mutant = mutate(rng, &derivation.tokens, &terminals);
            assert_eq!(mutant == derivation.tokens, terminals.is_empty(), "{text}");
            assert!(mutant.iter().all(|token| terminals.contains(token)), "{text}");
        }
    });
}

#[test]
fn printed_bnf_reads_back() {
    for_each_grammar(|_, grammar, text| {
        if !grammar.has_ebnf() {
            assert_eq!(&Grammar::from_bnf(text), grammar);
        }
    });
}

#[test]
fn every_shape_mixes_easy_hard_and_broken_grammars() {
    for shape in SHAPES {
        let rng = &mut Rng::new(0);
        let sound: Vec<_> = (0..300).map(|_| Grammar::random(rng, shape)).collect();
        let ll1 = sound.iter().filter(|grammar| grammar.is_ll1()).count();
        let lr1 = sound.iter().filter(|grammar| grammar.is_lr1()).count();
        assert!(0 < ll1 && ll1 < lr1 && (45..240).contains(&lr1), "{shape:?}: {ll1}, {lr1}");

        let raw: Vec<_> = (0..300).map(|_| Grammar::random_unfiltered(rng, shape)).collect();
        assert!(raw.iter().any(Grammar::has_cycle), "{shape:?}");
        assert!(!raw.iter().all(Grammar::is_reduced), "{shape:?}");
    }
}
