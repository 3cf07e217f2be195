//! Nodes that are known only after much that comes behind them has been parsed.

use foretell::tree::Element;

mod hidden {
    foretell::grammar! { #![recover] A = mark:M inner:A last:"x" | "y"; M = n:N; N = ; }
}

mod waiting {
    foretell::grammar! {
        S = head:X items:List "a" | head:Y items:List "b";
        X = "i" "j";
        Y = first:"i" "j";
        List = "(" id* ")";
    }
}

#[test]
fn empty_nodes_before_a_long_list_stand_in_their_places() {
    for rounds in [3, 1000] {
        let source = format!("  y{}", " x".repeat(rounds));
        let tree = hidden::parse_A(&source).unwrap();
        let expected =
            format!("{}(A \"y\"){}", "(A (M (N)) ".repeat(rounds), " \"x\")".repeat(rounds));
        assert_eq!(tree.to_string(), expected);
        assert_eq!(hidden::recover_A(&source).0, tree);

        let mut node = Element::Node(tree.root());
        for round in (1..=rounds).rev() {
            assert_eq!(node.span(), 2..3 + 2 * round);
            assert_eq!(node.child("mark").unwrap().child("n").unwrap().span(), 2..2);
            assert_eq!(node.child("last").unwrap().span(), 2 + 2 * round..3 + 2 * round);
            node = node.child("inner").unwrap();
        }
    }
}

#[test]
fn half_a_million_of_them_parse() {
    let source = format!("y{}", " x".repeat(500_000));
    assert_eq!(hidden::parse_A(&source).unwrap().root().descendants().len(), 4 * 500_000 + 1);
}

#[test]
fn a_node_waits_for_a_token_behind_a_long_list() {
    for items in [2, 1000] {
        let source = format!("i j ({}) b", "n ".repeat(items));
        let tree = waiting::parse_S(&source).unwrap();
        let expected = format!(r#"(S (Y "i" "j") (List "(" {}")") "b")"#, "\"n\" ".repeat(items));
        assert_eq!(tree.to_string(), expected);
        let head = tree.root().child("head").unwrap();
        assert_eq!((head.span(), head.child("first").unwrap().text()), (0..3, "i"));
        assert_eq!(tree.root().child("items").unwrap().span(), 4..source.len() - 2);
    }
}
