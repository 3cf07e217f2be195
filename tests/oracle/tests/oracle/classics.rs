//! Classic grammars. In `classics.txt` a blank line ends a case, and `=>` separates fields.

use foretell_oracle::{Count, Grammar, Oracle};

use crate::words;

#[test]
fn classic_grammars_give_their_known_answers() {
    for case in include_str!("classics.txt").replace('\r', "").split("\n\n") {
        let rules = case.lines().filter_map(|line| line.strip_prefix("rule:"));
        let grammar = Grammar::from_bnf(&rules.collect::<String>());
        let oracle = Oracle::new(&grammar);
        for line in case.lines() {
            let (kind, rest) = line.split_once(':').unwrap();
            let fields: Vec<_> = rest.split("=>").map(str::trim).collect();
            match (kind, &fields[..]) {
                ("case" | "rule", _) => {}
                ("tree", &[input, tree]) => {
                    assert_eq!(oracle.tree(&words(input)).as_deref(), Some(tree));
                    assert_eq!(oracle.count_derivations(&words(input)), Count::One, "{line}");
                }
                ("error", &[input, at, expected]) => {
                    let rejection = oracle.check(&words(input)).unwrap_err();
                    let expected = expected.split(" or ").map(str::to_owned).collect();
                    assert_eq!(rejection.at.to_string(), at, "{line}");
                    assert_eq!(rejection.labels(), expected, "{line}");
                }
                ("flaw", &["ambiguous", input]) => {
                    assert_eq!(oracle.count_trees(&words(input)), Count::Many, "{case}");
                    assert_eq!(oracle.count_derivations(&words(input)), Count::Many, "{case}");
                    assert!(!grammar.is_lr1(), "{case}");
                }
                ("flaw", ["conflict"]) => assert!(!grammar.is_ll1(), "{case}"),
                ("flaw", ["cycle"]) => assert!(grammar.has_cycle(), "{case}"),
                ("flaw", ["unproductive"]) => assert!(!grammar.is_reduced(), "{case}"),
                _ => panic!("an unreadable line: {line}"),
            }
        }
    }
}
