//! Known answers about groups, options and repetitions.

use foretell_oracle::Item::{Group, Optional, Plus, SeparatedPlus, SeparatedStar, Star};
use foretell_oracle::{Count, Grammar, Item, Oracle};

use crate::words;

fn terminal(text: &str) -> Item {
    Item::Terminal(text.to_owned())
}

fn a() -> Box<Item> {
    Box::new(terminal("a"))
}

fn comma() -> Box<Item> {
    Box::new(terminal(","))
}

/// `S = items; A = "a";`
fn grammar(items: Vec<Item>) -> Grammar {
    let mut grammar = Grammar::from_bnf("S -> ε; A -> a;");
    grammar.rules[0].alternatives = vec![items];
    grammar
}

#[test]
fn each_form_has_its_text_and_language() {
    let group = Group(vec![vec![*a()], vec![*comma(), Item::Rule(1)]]);
    for (item, text, sentences) in [
        (group, r#"("a" | "," A)"#, &[",a", "a"][..]),
        (Optional(a()), r#""a"?"#, &["", "a"]),
        (Star(a()), r#""a"*"#, &["", "a", "aa", "aaa"]),
        (Plus(a()), r#""a"+"#, &["a", "aa", "aaa"]),
        (SeparatedStar(a(), comma()), r#""a" ** ",""#, &["", "a", "a,a"]),
        (SeparatedPlus(a(), comma()), r#""a" ++ ",""#, &["a", "a,a"]),
    ] {
        let grammar = grammar(vec![item]);
        assert_eq!(grammar.to_text(), format!("S = {text};\nA = \"a\";\n"));
        let found = Oracle::new(&grammar).sentences(3);
        assert_eq!(Vec::from_iter(found.iter().map(|tokens| tokens.concat())), sentences);
        assert!(grammar.is_ll1() && grammar.is_lr1() && !grammar.has_cycle(), "{text}");
    }
}

#[test]
fn repetitions_make_no_nodes() {
    let list = SeparatedPlus(Box::new(Item::Rule(1)), comma());
    let grammar = grammar(vec![list, Optional(comma())]);
    let tree = Oracle::new(&grammar).tree(&words("a , a ,"));
    assert_eq!(tree.unwrap(), r#"(S (A "a") "," (A "a") ",")"#);
    assert!(grammar.is_lr1() && !grammar.is_ll1());
}

#[test]
fn two_derivations_may_share_a_tree() {
    let hidden = Oracle::new(&grammar(vec![Optional(a()), Optional(a())]));
    assert_eq!(hidden.count_derivations(&["a"]), Count::Many);
    assert_eq!(hidden.tree(&["a"]).unwrap(), r#"(S "a")"#);

    let rule = Optional(Box::new(Item::Rule(1)));
    let visible = Oracle::new(&grammar(vec![Optional(a()), Optional(a()), rule]));
    let mut trees = visible.trees(&["a"]);
    trees.sort();
    assert_eq!(trees, [r#"(S "a")"#, r#"(S (A "a"))"#]);
}

#[test]
fn an_empty_loop_is_a_cycle() {
    let grammar = grammar(vec![Star(Box::new(Star(a())))]);
    assert_eq!(grammar.item_text(&grammar.rules[0].alternatives[0][0]), r#"("a"*)*"#);
    assert!(grammar.has_cycle());
    assert_eq!(Oracle::new(&grammar).count_derivations(&["a"]), Count::Many);
    assert_eq!(Oracle::new(&grammar).count_trees(&["a"]), Count::One);
}
