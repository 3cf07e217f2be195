//! Rules with parameters.

use crate::shown;

mod typed {
    /// It is not `Clone`.
    #[derive(Debug, PartialEq)]
    pub struct Number(pub i64);

    #[derive(Debug, PartialEq)]
    pub enum Nest<T> {
        Leaf(T),
        Branch(Vec<Nest<T>>),
    }

    foretell::grammar! {
        Matrix: Vec<Vec<Number>> = List<List<N>>;
        #[start] Names: Vec<&'src str> = List<id>;
        #[start] Map: Vec<(&'src str, Number)> = Separated<Pair<id, N>, ";">;
        #[start] Signs: Vec<&'src str> = List<"+">;
        #[start] Groups: Vec<i64> = List<("-" n:N { -n.0 } | n:N { n.0 })>;
        #[start] Options: Vec<Option<Number>> = Separated<N?, ",">;
        #[start] Nested: Nest<Number> = Tree<N>;
        #[start] Sum: Number = Fold<Fold<N, Times>, Minus>;

        N: Number = n:num { Number(n.parse()?) };
        Times: fn(i64, i64) -> i64 = "*" { i64::wrapping_mul };
        Minus: fn(i64, i64) -> i64 = "-" { i64::wrapping_sub };

        List<T>: Vec<T> = "[" Comma<T> "]";
        Comma<T>: Vec<T> = T ** ",";
        Separated<T, S>: Vec<T> = T ++ S;
        Pair<K, V>: (K, V) = K "=" V;
        Tree<T>: Nest<T> = leaf:T { Nest::Leaf(leaf) } | items:List<Tree<T>> { Nest::Branch(items) };
        Fold<T, Op>: Number = l:Fold<T, Op> op:Op r:T { Number(op(l.0, r.0)) } | T;
    }
}

mod blackboard {
    foretell::grammar! {
        S -> let List<id> = List<Paren<num>>;
        List<X> -> List<X> , X | X;
        Paren<X> -> ( X );
    }
}

mod operators {
    foretell::grammar! {
        S = Ops<num> ";" Ops<id>;

        #[precedence(left("+"), right("^"))]
        Ops<Atom> = Ops<Atom> "+" Ops<Atom> | Ops<Atom> "^" Ops<Atom> | Atom;
    }
}

mod shared_prefix {
    foretell::grammar! {
        S: usize = names:Comma<id> "=" { names.len() } | names:Comma<id> ":" { 10 * names.len() };
        Comma<T>: Vec<T> = T ++ ",";
    }
}

use typed::{Nest, Number};

#[test]
fn uses_nest_and_take_the_types_of_their_arguments() {
    let matrix = typed::parse_Matrix("[[1, 2], []]").unwrap();
    assert_eq!(matrix, [vec![Number(1), Number(2)], vec![]]);
    assert_eq!(typed::parse_Names("[a, b]").unwrap(), ["a", "b"]);
    assert_eq!(typed::parse_Map("a = 1; b = 2").unwrap(), [("a", Number(1)), ("b", Number(2))]);
}

#[test]
fn an_argument_can_be_a_literal_a_group_or_a_repetition() {
    assert_eq!(typed::parse_Signs("[+, +]").unwrap(), ["+", "+"]);
    assert_eq!(typed::parse_Groups("[-1, 2]").unwrap(), [-1, 2]);
    assert_eq!(typed::parse_Options(",1,").unwrap(), [None, Some(Number(1)), None]);
}

#[test]
fn a_rule_with_parameters_can_recurse() {
    let nest = Nest::Branch(vec![Nest::Leaf(Number(1)), Nest::Branch(vec![])]);
    assert_eq!(typed::parse_Nested("[1, []]").unwrap(), nest);
    assert_eq!(typed::parse_Sum("20 - 2 * 3 - 4").unwrap(), Number(10));
    assert!(typed::parse_Nested(&"[".repeat(100_000)).unwrap_err().message().contains("too deep"));
}

#[test]
fn a_use_is_a_node_of_the_rule_as_written() {
    let tree = blackboard::parse_S("let a, b = (1)").unwrap();
    let expected = r#"(S "let" (List (List "a") "," "b") "=" (List (Paren "(" "1" ")")))"#;
    assert_eq!(tree.to_string(), expected);
    assert!(tree.root().nodes().all(|node| node.rule() == blackboard::Rule::List));
}

#[test]
fn each_use_has_the_precedence_and_only_its_own_argument() {
    let expected = r#"(S (Ops (Ops (Ops "1") "^" (Ops "2")) "+" (Ops "3")) ";" (Ops (Ops "a") "^" (Ops (Ops "b") "^" (Ops "c"))))"#;
    assert_eq!(shown(operators::parse_S("1 ^ 2 + 3; a ^ b ^ c")), expected);
    assert_eq!(shown(operators::parse_S("1 + a")), r#"1:5: expected num, found "a""#);
    assert_eq!(shown(operators::parse_S("1; a + 1")), r#"1:8: expected id, found "1""#);
}

#[test]
fn equal_uses_are_factored() {
    assert_eq!(shown(shared_prefix::parse_S("a, b =")), "2");
    assert_eq!(shown(shared_prefix::parse_S("a, b :")), "20");
}
