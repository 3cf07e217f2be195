//! `#![lookahead]` and `#![ordered]` keep the language, and give the trees that they promise.

use foretell_core::diagnostic::Evidence;
use foretell_oracle::{Count, Grammar, Item, Oracle, Rng, Shape, mutate};

use crate::harness::{Parser, Share, analyse, conflicts, for_seeds, labelled, refusal, words};

const SHAPES: [Shape; 5] = [Shape::Small, Shape::Small, Shape::Ebnf, Shape::Ebnf, Shape::Large];

/// The grammar as a tree grammar or a typed one, with labels here and there.
fn text_of(grammar: &Grammar, rng: &mut Rng) -> String {
    let percent = *rng.pick(&[0, 0, 50, 100]);
    let texts = labelled(grammar, rng, percent);
    rng.pick(&texts).clone()
}

/// Calls `check` on sentences and their mutants, with each rule as the start. What is no sentence
/// must be refused exactly as Earley's parser refuses it.
fn for_sentences(
    (grammar, parser): (&Grammar, &Parser),
    rng: &mut Rng,
    mut check: impl FnMut(usize, &Oracle, &[String]),
) {
    let terminals = grammar.terminals();
    for rule in 0..grammar.rules.len() {
        let oracle = Oracle::starting_at(grammar, rule);
        for size in if rule == 0 { &[1, 2, 3, 4, 5, 7, 9, 12, 16][..] } else { &[3, 8] } {
            let sentence = oracle.derive(rng, *size).unwrap().tokens;
            for tokens in [mutate(rng, &sentence, &terminals), sentence] {
                match oracle.check(&tokens) {
                    Ok(()) => check(rule, &oracle, &tokens),
                    Err(rejection) => assert_eq!(
                        parser.parse(rule, &tokens),
                        Err(refusal(rejection)),
                        "rule {rule} on {tokens:?} in\n{}",
                        parser.text
                    ),
                }
            }
        }
    }
}

fn has_races(parser: &Parser) -> bool {
    parser.analysis.ll.as_ref().unwrap().has_races()
}

#[test]
fn lookahead_compiles_every_lr1_grammar() {
    let mut racing = Share::default();
    for_seeds(1500, |rng| {
        let shape = *rng.pick(&SHAPES);
        let mut grammars = std::iter::repeat_with(|| Grammar::random(rng, shape));
        let grammar = grammars.find(|it| !it.is_ll1() && it.is_lr1()).unwrap();
        let parser = Parser::accepted(&format!("#![lookahead] {}", text_of(&grammar, rng)));
        racing.count(has_races(&parser));
        if has_races(&parser) {
            parser.assert_agrees(&grammar, rng);
        }
    });
    assert!(racing.percent("LR(1) grammars that race") > 1.0);
}

#[test]
fn lookahead_refuses_only_what_is_ambiguous() {
    let mut racing = Share::default();
    for_seeds(200, |rng| {
        let shape = *rng.pick(&SHAPES);
        let mut grammars = std::iter::repeat_with(|| Grammar::random(rng, shape));
        let grammar = grammars.find(|it| !it.is_lr1()).unwrap();
        let text = format!("#![lookahead] {}", text_of(&grammar, rng));
        let Some(parser) = Parser::new(&text) else {
            racing.count(false);
            for conflict in conflicts(&analyse(&text)) {
                assert!(matches!(conflict.evidence, Evidence::TwoTrees(_)), "{text}");
            }
            return;
        };
        racing.count(has_races(&parser));
        for_sentences((&grammar, &parser), rng, |rule, oracle, tokens| {
            let (outcome, tree) = (parser.parse(rule, tokens), oracle.tree(tokens));
            // An ambiguity expects nothing. Two ways to the same tree may count as one or as two.
            let is_right = match &outcome {
                Ok(_) => outcome.clone().ok() == tree,
                Err((_, expected)) => {
                    expected.is_empty() && oracle.count_derivations(tokens) == Count::Many
                }
            };
            assert!(is_right, "{outcome:?} for rule {rule} on {tokens:?} in\n{text}");
        });
    });
    assert!(racing.percent("grammars beyond LR(1) that compile and race") > 2.0);
}

#[test]
fn order_gives_the_first_tree_of_a_backtracking_parser() {
    let mut ambiguous = Share::default();
    for_seeds(500, |rng| {
        let shape = *rng.pick(&SHAPES);
        let mut grammars = std::iter::repeat_with(|| Grammar::random(rng, shape));
        let grammar = grammars.find(|it| !it.is_lr1()).unwrap();
        let parser = Parser::accepted(&format!("#![ordered] {}", text_of(&grammar, rng)));
        for_sentences((&grammar, &parser), rng, |rule, oracle, tokens| {
            let case = || format!("rule {rule} on {tokens:?} in\n{}", parser.text);
            let tree = parser.parse(rule, tokens).unwrap_or_else(|_| panic!("{}", case()));
            // Through indirect left recursion there is no first tree.
            if let Some(first) =
                grammar.first_tree(rule, tokens).ok().or_else(|| Some(Some(oracle.tree(tokens)?)))
            {
                assert_eq!(Some(tree), first, "{}", case());
                ambiguous.count(oracle.count_trees(tokens) == Count::Many);
            }
        });
    });
    assert!(ambiguous.percent("sentences with several trees") > 5.0);
}

#[test]
fn an_attribute_on_some_rules_loses_no_sentence() {
    let mut racing = Share::default();
    for_seeds(200, |rng| {
        let shape = *rng.pick(&SHAPES);
        let mut grammars = std::iter::repeat_with(|| Grammar::random(rng, shape));
        let grammar = grammars.find(|it| !it.is_lr1()).unwrap();
        let marked = |rule| {
            format!("{} {rule}\n", rng.pick(&["", "#[ordered]", "#[ordered]", "#[lookahead]"]))
        };
        let parser = Parser::new(&grammar.to_text().lines().map(marked).collect::<String>());
        racing.count(parser.as_ref().is_some_and(has_races));
        let Some(parser) = parser else { return };
        for_sentences((&grammar, &parser), rng, |rule, oracle, tokens| {
            let (outcome, text) = (parser.parse(rule, tokens), &parser.text);
            match oracle.count_derivations(tokens) {
                Count::One => {
                    assert_eq!(outcome.ok(), oracle.tree(tokens), "{tokens:?} in\n{text}")
                }
                _ => {
                    assert!(outcome.err().is_none_or(|it| it.1.is_empty()), "{tokens:?} in\n{text}")
                }
            }
        });
    });
    assert!(racing.percent("grammars with some rules marked that compile and race") > 10.0);
}

/// A race may split a token. That must cost no sentence, and give only trees of the tokens that it reads.
#[test]
fn a_token_that_races_split_gives_the_first_tree_of_its_parts() {
    let mut joined = Share::default();
    for_seeds(300, |rng| {
        let shape = *rng.pick(&[Shape::Small, Shape::Large]);
        let mut grammars = std::iter::repeat_with(|| Grammar::random(rng, shape));
        let mut grammar = grammars.find(|it| !it.is_lr1() && it.terminals().len() > 1).unwrap();
        let [half, other, ..] = &grammar.terminals()[..] else { return };
        let whole = half.repeat(2);
        let items = grammar.rules.iter_mut().flat_map(|it| it.alternatives.iter_mut().flatten());
        for item in items.filter(|it| matches!(it, Item::Terminal(text) if text == other)) {
            *item = Item::Terminal(whole.clone());
        }
        let text = grammar.to_text();
        let parser = Parser::accepted(&format!("#![ordered] #![split({whole:?})] {text}"));
        let oracle = Oracle::new(&grammar);
        for size in 1..12 {
            let sentence = oracle.derive(rng, size).unwrap().tokens;
            let glued = words(&sentence.join(" ").replace(&format!("{half} {half}"), &whole));
            assert!(parser.parse(0, &sentence).is_ok(), "{sentence:?} in\n{text}");
            if glued.iter().any(|it| it.len() > whole.len()) {
                continue;
            }
            let read = |tree: &foretell::Tree<_>| -> Vec<String> {
                tree.tokens().map(|it| it.text().to_owned()).collect()
            };
            let outcome = parser.with_tree(0, &glued, |tree| (read(tree), tree.to_string()));
            if oracle.check(&glued).is_err() {
                joined.count(outcome.is_ok());
            }
            let Ok((parts, tree)) = outcome else { continue };
            assert!(oracle.check(&parts).is_ok(), "{glued:?} in\n{text}");
            if let Ok(first) = grammar.first_tree(0, &parts) {
                assert_eq!(Some(tree), first, "{glued:?} in\n{text}");
            }
        }
    });
    // In the others it can stand whole outside a race, and fails later.
    assert!(joined.percent("inputs that need a split and get it") > 50.0);
}

/// Every kind of statement starts with a name, and any keyword can be one.
#[test]
fn hundreds_of_keywords_may_be_names() {
    let keywords: Vec<_> = (0..400).map(|index| format!("\"k{index}\"")).collect();
    let statement = |index: usize| {
        let [first, second, third] = [0, 100, 200].map(|offset| &keywords[index + offset]);
        format!("Name? {first} Name ({second} Name ++ \",\")? {third}? Name* \"end{index}\"")
    };
    let statements: Vec<_> = (0..60).map(statement).collect();
    let parser = Parser::accepted(&format!(
        "#![ordered] S = Statement ** \";\"; Statement = {}; Name = \"x\" | {};",
        statements.join(" | "),
        keywords.join(" | ")
    ));
    let tree = parser.parse(0, &words("k3 k3 k103 k203 end3")).unwrap();
    assert_eq!(tree, r#"(S (Statement (Name "k3") "k3" (Name "k103") "k203" "end3"))"#);
}
