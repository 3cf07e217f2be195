//! Known answers about plain grammars.

use foretell_oracle::{Count, Grammar, Oracle, Rng};

use crate::words;

#[test]
fn grammar_classes() {
    for (text, ll1, lr1) in [
        ("S -> a S b | ε;", true, true),
        ("E -> E + x | x;", false, true),
        ("S -> a b | a c;", false, true),
        // Not SLR(1).
        ("S -> L = R | R; L -> * R | x; R -> L;", false, true),
        ("S -> A a A b | B b B a; A -> ε; B -> ε;", true, true),
        // Not LALR(1).
        ("S -> a X c | a Y d | b X d | b Y c; X -> e; Y -> e;", false, true),
        // Unambiguous, but one token of lookahead is too few.
        ("S -> X c a | Y c b; X -> i; Y -> i;", false, false),
        ("S -> a S a | b S b | ε;", false, false),
        ("S -> A a; A -> a | ε;", false, false),
        // The only conflict is with accepting.
        ("S -> S | a;", false, false),
    ] {
        let grammar = Grammar::from_bnf(text);
        assert_eq!((grammar.is_ll1(), grammar.is_lr1()), (ll1, lr1), "{text}");
    }
}

#[test]
fn lookaheads_beyond_one_machine_word() {
    let many: String = (0..100).map(|n| format!("t{n} | ")).collect();
    for (next, deterministic) in [("t99", false), ("u", true)] {
        let grammar = Grammar::from_bnf(&format!("S -> A {next}; A -> {many} ε;"));
        assert_eq!(grammar.is_ll1(), deterministic);
        assert_eq!(grammar.is_lr1(), deterministic);
    }
}

#[test]
fn sets_of_the_expression_grammar() {
    let grammar = Grammar::from_bnf(
        "E -> T E'; E' -> + T E' | ε; T -> F T'; T' -> * F T' | ε; F -> ( E ) | x;",
    );
    let expected = [
        (false, "( x", ")"),
        (true, "+", ")"),
        (false, "( x", ") +"),
        (true, "*", ") +"),
        (false, "( x", ") * +"),
    ];
    let sets = grammar.sets();
    for (rule, (nullable, first, follow)) in expected.into_iter().enumerate() {
        assert_eq!(sets[rule].nullable, nullable);
        assert_eq!(Vec::from_iter(&sets[rule].first), words(first));
        assert_eq!(Vec::from_iter(&sets[rule].follow), words(follow));
        assert!(sets[rule].end_follows);
    }
    assert!(!Grammar::from_bnf("S -> A b; A -> a;").sets()[1].end_follows);
}

#[test]
fn reduced_and_cyclic() {
    for (text, reduced, cyclic) in [
        ("S -> S a | ε;", true, false),
        ("S -> a; A -> b;", false, false),
        ("S -> a | A; A -> A b;", false, false),
        ("S -> N S N | a; N -> n | ε;", true, true),
        ("S -> S S | a;", true, false),
        ("S -> S S | ε;", true, true),
    ] {
        let grammar = Grammar::from_bnf(text);
        assert_eq!((grammar.is_reduced(), grammar.has_cycle()), (reduced, cyclic), "{text}");
    }
}

#[test]
fn a_dead_end_is_never_expected() {
    let oracle = Oracle::new(&Grammar::from_bnf("S -> a b | a c D; D -> d D;"));
    let rejection = oracle.check(&words("a c d")).unwrap_err();
    assert_eq!(rejection.at, 1);
    assert_eq!(Vec::from_iter(rejection.expected), ["b"]);
}

#[test]
fn an_empty_language_expects_nothing() {
    let oracle = Oracle::new(&Grammar::from_bnf("S -> a S;"));
    let rejection = oracle.check(&["a"]).unwrap_err();
    assert_eq!((rejection.at, rejection.labels().len()), (0, 0));
    assert_eq!(oracle.derive(&mut Rng::new(0), 5), None);
}

#[test]
fn only_a_cycle_that_is_used_makes_many_trees() {
    let oracle = Oracle::new(&Grammar::from_bnf("S -> A | b; A -> A | a;"));
    assert_eq!(oracle.count_trees(&["a"]), Count::Many);
    assert_eq!(oracle.count_trees(&["b"]), Count::One);
    assert_eq!(oracle.count_trees(&["c"]), Count::None);
    assert_eq!(oracle.tree(&["a"]), None);
}

#[test]
fn a_repeated_alternative_makes_one_tree() {
    let oracle = Oracle::new(&Grammar::from_bnf("S -> a | a;"));
    assert_eq!(oracle.count_derivations(&["a"]), Count::Many);
    assert_eq!(oracle.count_trees(&["a"]), Count::One);
}

#[test]
fn any_rule_can_start() {
    let grammar = Grammar::from_bnf("S -> A b; A -> a;");
    let oracle = Oracle::starting_at(&grammar, grammar.rule_index("A").unwrap());
    assert_eq!(oracle.tree(&["a"]).unwrap(), r#"(A "a")"#);
    assert!(oracle.check(&["a", "b"]).unwrap_err().end_allowed);
}

#[test]
fn balanced_brackets_are_counted_by_the_catalan_numbers() {
    let sentences = Oracle::new(&Grammar::from_bnf("S -> S S | ( S ) | ε;")).sentences(10);
    assert_eq!(sentences.len(), 1 + 1 + 2 + 5 + 14 + 42);
}
