//! `rewrite` keeps the language, and its output reads back in.

use std::collections::BTreeSet;

use foretell_core::{Analysis, graph, lower, read, sets};
use foretell_oracle::{Grammar, Item, Oracle, Rng, Shape};

use crate::support::{DANGLING, Folder, LUA, OPERATORS, SUMS};

fn rewritten(grammar: &str, options: &str) -> String {
    Folder::with(grammar).run(&format!("rewrite g.grammar {options}")).ok()
}

/// The output, for the oracle, which knows neither comments nor attributes.
fn rules(output: &str) -> Grammar {
    let lines = output.lines().filter(|line| !line.starts_with("//") && !line.starts_with('#'));
    Grammar::from_bnf(&lines.collect::<Vec<_>>().join("\n"))
}

fn language(grammar: &Grammar) -> BTreeSet<Vec<String>> {
    Oracle::new(grammar).sentences(5)
}

fn analysis(text: &str) -> Analysis {
    Analysis::new(read::text("g.grammar", text, ".".as_ref()))
}

/// The grammar that a text reads back in as. This spares the search for examples of conflicts.
fn read_back(text: &str) -> sets::Skeleton {
    let reading = read::text("g.grammar", text, ".".as_ref());
    assert!(reading.diagnostics.is_empty(), "{text}");
    let (plain, problems) = lower::lower(&reading.grammar);
    assert!(problems.is_empty(), "{text}");
    plain.skeleton()
}

fn has_left_recursion(text: &str) -> bool {
    let skeleton = read_back(text);
    let corners = sets::left_corners(&skeleton, &sets::nullable(&skeleton));
    (0..corners.len()).any(|node| !graph::shortest_cycle(&corners, node).is_empty())
}

/// Hidden left recursion, ambiguity and rules that match only nothing, and then random grammars.
/// `FORETELL_GRAMMARS` asks for more of those.
fn grammars() -> Vec<Grammar> {
    let chosen = [
        "S -> A S b | c; A -> a | ε;",
        "S -> A B S x | y | ε; A -> ε; B -> S b | ε;",
        "S -> S S a | ε;",
        "S -> S + S | S * S | ( S ) | a;",
        "S -> a S b S | b S a S | ε;",
        "S -> A A; A -> ε;",
    ];
    let count = std::env::var("FORETELL_GRAMMARS").map_or(30, |count| count.parse().unwrap());
    let mut rng = Rng::new(7);
    let shapes = [Shape::Small, Shape::Small, Shape::Ebnf].into_iter().cycle().take(count);
    let random = shapes.map(|shape| Grammar::random(&mut rng, shape));
    chosen.into_iter().map(Grammar::from_bnf).chain(random).collect()
}

/// Checks that a rewrite keeps each language, and hands over each grammar and its output.
fn for_each_rewritten(options: &str, mut check: impl FnMut(&str, &str)) {
    for grammar in grammars() {
        let text = grammar.to_text();
        let output = rewritten(&text, options);
        assert!(language(&grammar) == language(&rules(&output)), "{text}\n{output}");
        assert_eq!(read_back(&output).len(), rules(&output).rules.len());
        check(&text, &output);
    }
}

#[test]
fn the_whole_rewrite_keeps_the_language_and_compiles_if_the_original_does() {
    let mut compiled = 0;
    for_each_rewritten("--steps", |text, output| {
        if !analysis(text).has_errors() {
            compiled += 1;
            assert!(rules(output).is_ll1(), "{text}\n{output}");
            assert!(analysis(output).diagnostics.is_empty(), "{text}\n{output}");
        }
    });
    assert!(compiled >= 5, "{compiled}");
}

#[test]
fn ordered_substitution_leaves_no_left_recursion() {
    let mut hidden = 0;
    for_each_rewritten("--only left-recursion", |text, output| {
        hidden += usize::from(output.contains("hid some of the left recursion"));
        assert!(!has_left_recursion(output), "{text}\n{output}");
    });
    assert!(hidden >= 3, "{hidden}");
}

#[test]
fn factoring_leaves_no_common_prefix() {
    for_each_rewritten("--only factor", |text, output| {
        for rule in rules(output).rules {
            let firsts: std::collections::HashSet<_> =
                rule.alternatives.iter().map(|it| it.first()).collect();
            assert_eq!(firsts.len(), rule.alternatives.len(), "{text}\n{output}");
        }
    });
}

#[test]
fn only_an_unused_start_rule_stays_empty() {
    for_each_rewritten("--only empty --steps", |text, output| {
        let rules = rules(output).rules;
        let is_used = rules.iter().any(|it| it.alternatives.concat().contains(&Item::Rule(0)));
        let others = &rules[usize::from(!is_used)..];
        assert!(others.iter().all(|it| !it.alternatives.contains(&Vec::new())), "{text}\n{output}");
    });
}

#[test]
fn textbook_cases_come_out_as_in_the_textbook() {
    let indirect = "S -> A a | b; A -> A c | S d | ε;";
    let cases = [
        (
            SUMS,
            "left-recursion",
            "E -> T E_tail; E_tail -> + T E_tail | ε; T -> F T_tail; T_tail -> * F T_tail | ε; F -> ( E ) | id;",
        ),
        (
            indirect,
            "left-recursion",
            "S -> A a | b; A -> b d A_tail | A_tail; A_tail -> c A_tail | a d A_tail | ε;",
        ),
        (
            indirect,
            "left-recursion --order A,S",
            "S -> A_tail a S_tail | b S_tail; S_tail -> d A_tail a S_tail | ε; A -> S d A_tail | A_tail; A_tail -> c A_tail | ε;",
        ),
        (
            "S -> i E t S | i E t S e S | a; E -> b;",
            "factor",
            "S -> i E t S S_rest | a; S_rest -> e S | ε; E -> b;",
        ),
        (
            "S -> A B; A -> a A A | ε; B -> b B B | ε;",
            "empty",
            "S -> A B | A | B | ε; A -> a A A | a A | a; B -> b B B | b B | b;",
        ),
        ("S -> a S b | ε;", "empty", "S_start -> S | ε; S -> a S b | a b;"),
        (
            "E' -> E' a | E_prime_tail; E_prime_tail -> b;",
            "left-recursion",
            "E' -> E_prime_tail E_prime_tail2; E_prime_tail2 -> a E_prime_tail2 | ε; E_prime_tail -> b;",
        ),
    ];
    for (grammar, step, expected) in cases {
        let output = rewritten(grammar, &format!("--only {step}"));
        assert_eq!(output.replace('"', "").trim_end().replace('\n', " "), expected);
    }
}

#[test]
fn growth_and_cycles_are_refused() {
    let names: Vec<String> = (0..30).map(|index| format!("A{index}")).collect();
    let optional: String = names.iter().map(|name| format!("{name} -> x | ε;")).collect();
    let folder = Folder::with(format!("S -> {}; {optional}", names.join(" ")));
    folder
        .run("rewrite g.grammar --only empty")
        .fails(1, "past the limit of 200000 symbols at `S`");

    let doubling: String = (1..30).map(|i| format!("A{i} -> A{0} a | A{0} b;", i - 1)).collect();
    let folder = Folder::with(format!("A0 -> A29 c | d; {doubling}"));
    folder.run("rewrite g.grammar --only left-recursion").fails(1, "try another --order");
    // Without the recursion there is no need to substitute.
    let output = rewritten(&format!("A0 -> A0 c | d; {doubling}"), "--only left-recursion");
    assert!(
        output.contains("To bound the size") && output.contains(r#"A29 -> A28 "a" | A28 "b";"#)
    );

    let folder = Folder::with("S -> A | a; A -> S;");
    folder.run("rewrite g.grammar --only left-recursion").fails(1, "S -> A");
    folder.run("rewrite g.grammar --only factor --order A").fails(2, "only with");
    Folder::with(SUMS).run("rewrite g.grammar --only left-recursion --order X").fails(2, "E, T, F");
}

#[test]
fn declarations_and_awkward_terminals_are_carried_over() {
    let grammar = r####"
        #![ignore_case] #![soft("get")] #![split(">>")] #![whitespace = "[ \t]+"] #![recover]
        token text = r##""#[^"]*#""##;
        skip r"//.*";
        S: u8 = List<Item> "\n" { 1 };
        List<T> = T ++ "|";
        Item = "get" id | text | "ε" | "\"" | "\\" | ";" | "<" Item ">" | ">>";
        #[start] Other -> "Item" S;
        Unused -> keyword;"####;
    let folder = Folder::with(grammar);
    folder.write("out.grammar", folder.run("rewrite g.grammar").ok());
    let check = folder.run("check out.grammar");
    assert!(check.out.contains("ok, 1 warning") && check.err.contains("Unused"), "{check:?}");
    for (input, code) in
        [("GET get|\"#a#\"|ε|\"|\\|<<;>> // c\n", 0), ("get keyword\n", 1), ("ε\r\n", 1)]
    {
        for file in ["g", "out"] {
            assert_eq!(
                folder.feed(&format!("parse {file}.grammar -"), input).code,
                code,
                "{input}"
            );
        }
    }
    assert!(
        folder
            .run("rewrite g.grammar --rule Other")
            .ok()
            .contains("\nOther -> \"Item\" S;\n#[start]\nS ->")
    );

    let own = r#"#![tokens(Lexeme<'src>)] token "+" = Lexeme::Plus; token n: i64 = Lexeme::N(_); E: i64 -> E + n { 0 } | n;"#;
    assert!(analysis(&rewritten(own, "")).diagnostics.is_empty());
}

#[test]
fn settled_overlaps_stay_settled() {
    let associative = OPERATORS.replace("nonassoc", "left");
    for grammar in [&format!("#[greedy(\"else\")] {DANGLING}"), &associative, LUA] {
        let folder = Folder::with(grammar);
        folder.write("out.grammar", folder.run("rewrite g.grammar").ok());
        assert_eq!(folder.run("check out.grammar").ok(), "out.grammar: ok\n");
        for (from, to) in [("g", "out"), ("out", "g")] {
            let sentences = folder.run(&format!("generate {from}.grammar --json --count 3")).json();
            for sentence in sentences.as_array().unwrap() {
                folder.feed(&format!("parse {to}.grammar -"), sentence.as_str().unwrap()).ok();
            }
        }
    }
    assert!(
        rewritten(OPERATORS, "").contains(r#"cannot express nonassoc: the original refuses "<""#)
    );
    assert!(rewritten(DANGLING, "").contains("// Conflict on \"else\".\nS_rest ->"));
}
