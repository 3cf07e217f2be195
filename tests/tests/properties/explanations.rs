//! Whatever the explanation of a conflict claims, the oracle confirms.

use foretell_core::diagnostic::{Conflict, Evidence, Example, Fix, Problem};
use foretell_oracle::{Count, Grammar, Oracle, Rng, Shape};

use crate::harness::{Parser, Share, analyse, conflicts, for_seeds, labelled, messages, scaled};

fn oracle_for(grammar: &Grammar, example: &Example) -> Oracle {
    Oracle::starting_at(grammar, grammar.rule_index(&example.start).unwrap())
}

fn check_claims(grammar: &Grammar, conflict: &Conflict, case: &str) {
    let input = &conflict.input;
    let oracle = oracle_for(grammar, input);
    assert_eq!(input.start, "S", "{case}");
    assert_eq!(oracle.check(&input.tokens), Ok(()), "{case}");
    let lookahead = input.tokens.get(input.decision);
    let terminal = lookahead.map_or("end of input".to_owned(), |text| format!("{text:?}"));
    assert!(terminal == conflict.terminal && conflict.terminals.contains(&terminal), "{case}");
    match &conflict.evidence {
        Evidence::TwoTrees(_) => {
            assert_eq!(oracle.count_derivations(&input.tokens), Count::Many, "{case}");
        }
        Evidence::OtherInput(other) => {
            assert_eq!(oracle_for(grammar, other).check(&other.tokens), Ok(()), "{case}");
            assert_eq!(other.decision, input.decision, "{case}");
            assert_eq!(other.tokens[..=other.decision], input.tokens[..=input.decision], "{case}");
            assert_ne!(other.tokens, input.tokens, "{case}");
        }
        _ => unreachable!(),
    }
    assert!(grammar.rule_index(&conflict.rule).is_some(), "{case}");
    for choice in &conflict.choices {
        let words: Vec<&str> = choice.item.split(' ').filter(|&word| word != "•").collect();
        let rule = &grammar.rules[grammar.rule_index(words[0]).unwrap()];
        let bare = |text: String| text.replace(['(', ')', ' '], "");
        let mut written = rule
            .alternatives
            .iter()
            .map(|items| bare(items.iter().map(|item| grammar.item_text(item)).collect()));
        assert!(written.any(|it| it == bare(words[2..].concat())), "{case}");
    }
}

/// The text of a grammar, one rule to a line, after the user has done what the fix says.
fn with_fix(text: &str, fix: &Fix) -> String {
    let (Fix::Greedy { rule, .. } | Fix::Precedence { rule, .. } | Fix::Repetition { rule, .. }) =
        fix
    else {
        unreachable!()
    };
    let edit = |line: &str| match fix {
        _ if !line.rsplit("] ").next().unwrap().starts_with(rule.as_str()) => format!("{line}\n"),
        Fix::Greedy { terminal, .. } => format!("#[greedy({terminal})] {line}\n"),
        Fix::Precedence { levels, .. } => {
            let levels: Vec<String> =
                levels.iter().map(|(kind, all)| format!("{kind}({})", all.join(", "))).collect();
            format!("#[precedence({})] {line}\n", levels.join(", "))
        }
        Fix::Repetition { body, .. } => {
            format!("{}{rule} = {body};\n", &line[..line.rfind("] ").map_or(0, |end| end + 2)])
        }
        _ => unreachable!(),
    };
    text.lines().map(edit).collect()
}

/// Together the fixes must remove their conflicts, bring no other kind of error, and keep their
/// examples sentences.
fn check_fixes(text: &str, conflicts: &[&Conflict], case: &str) {
    let curable = || conflicts.iter().filter_map(|it| Some((*it, it.fix.as_ref()?)));
    let cured = curable().fold(text.to_owned(), |text, (_, fix)| with_fix(&text, fix));
    if cured == text {
        return;
    }
    let analysis = analyse(&cured);
    let case = format!("{case}\nand after the fixes:\n{cured}{}", messages(&analysis));
    for problem in analysis.diagnostics.iter().filter(|it| it.is_error()).map(|it| &it.problem) {
        let Problem::Conflict(left) = problem else {
            assert!(matches!(problem, Problem::Unsettled { .. }), "{case}");
            continue;
        };
        for (conflict, fix) in curable().filter(|(it, _)| it.terminal == left.terminal) {
            let items = |it: &Conflict| (it.choices[0].item.clone(), it.choices[1].item.clone());
            let is_rewritten = matches!(fix, Fix::Repetition { .. }) && left.rule == conflict.rule;
            assert!(!is_rewritten && items(left) != items(conflict), "{case}");
        }
    }
    if !analysis.has_errors() {
        let parser = Parser::accepted(&cured);
        assert!(curable().all(|(it, _)| parser.parse(0, &it.input.tokens).is_ok()), "{case}");
    }
}

fn is_seen_to_be_ambiguous(grammar: &Grammar, rng: &mut Rng) -> bool {
    let oracle = Oracle::new(grammar);
    (0..60).any(|size| {
        oracle.count_trees(&oracle.derive(rng, size / 4).unwrap().tokens) == Count::Many
    })
}

fn sweep(shape: Shape, count: usize) -> usize {
    let (mut unexplained, mut called_ambiguous) = (Share::default(), Share::default());
    for_seeds(count, |rng| {
        let grammar = Grammar::random(rng, shape);
        let text = match shape {
            Shape::Ebnf if rng.chance(50) => labelled(&grammar, rng, 50)[0].clone(),
            _ => grammar.to_text(),
        };
        let analysis = analyse(&text);
        if !analysis.has_errors() {
            // The tests of languages draw only LR(1) grammars, and some others compile too.
            if !grammar.is_lr1() {
                Parser::accepted(&text).assert_agrees(&grammar, rng);
            }
            return;
        }
        let case = format!("{text}{}", messages(&analysis));
        assert!(!case.contains('_'), "a rewritten nonterminal is named: {case}");
        let is_bare =
            analysis.diagnostics.iter().any(|it| matches!(it.problem, Problem::Unsettled { .. }));
        unexplained.count(is_bare);
        if is_bare {
            return;
        }
        let conflicts = conflicts(&analysis);
        for conflict in &conflicts {
            check_claims(&grammar, conflict, &case);
        }
        check_fixes(&text, &conflicts, &case);
        let is_called = conflicts.iter().any(|it| matches!(it.evidence, Evidence::TwoTrees(_)));
        if is_called || is_seen_to_be_ambiguous(&grammar, rng) {
            called_ambiguous.count(is_called);
        }
    });
    assert!(unexplained.percent(&format!("{shape:?}, refused without an example")) < 0.5);
    assert!(called_ambiguous.percent(&format!("{shape:?}, ambiguous and called so")) > 97.0);
    unexplained.cases
}

#[test]
fn small_grammars() {
    assert!(sweep(Shape::Small, 2000) >= scaled(1000));
}

#[test]
fn large_grammars() {
    assert!(sweep(Shape::Large, 200) >= scaled(50));
}

#[test]
fn ebnf_grammars() {
    assert!(sweep(Shape::Ebnf, 250) >= scaled(100));
}

#[test]
fn levels_that_an_alternative_cannot_take_are_no_fix() {
    let fixes = |text| -> Vec<bool> {
        let is_levels = |it: &&Conflict| matches!(it.fix, Some(Fix::Precedence { .. }));
        conflicts(&analyse(text)).iter().map(is_levels).collect()
    };
    // With an empty operand, an operator that is a rule could also start the whole.
    assert_eq!(fixes(r#"S -> ε | S A S; A -> "d" "e";"#), [false]);
    assert_eq!(fixes(r#"S -> "x" | S A S; A -> "d" "e";"#), [true]);
}
