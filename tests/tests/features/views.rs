//! `#![ast]`.

mod calls {
    foretell::grammar! {
        #![ast]
        #![recover]
        Call = name:id "(" args:Arg ** "," ")" Tail?;
        Arg = #[alt(Number)] value:num | #[alt(Number)] "-" value:num | Call | string;
        Tail = "as" type:id node:id self:id Pair<id> Pair<num>;
        Pair<T> = T ":" T;
    }
}
use calls::{ast, parse_Call, recover_Call};

fn shown(arg: ast::Arg) -> String {
    match arg {
        ast::Arg::Number(it) => format!("number {}", it.value().text()),
        ast::Arg::Call(it) => format!("call {}", it.name().text()),
        ast::Arg::string(it) => format!("string {}", it.text()),
    }
}

#[test]
fn a_view_has_a_method_for_each_kind_of_child() {
    let tree = parse_Call(r#"f(1, - 2, g(), "s")"#).unwrap();
    let call = ast::Call::cast(tree.root()).unwrap();
    assert_eq!((call.name().text(), call.tail(), call.node()), ("f", None, tree.root()));
    assert_eq!(
        call.args().map(shown).collect::<Vec<_>>(),
        ["number 1", "number 2", "call g", r#"string "s""#]
    );
    assert!(
        call.args().all(|arg| arg.node().rule() == calls::Rule::Arg && arg.node().name() == "Arg")
    );
    assert_eq!(ast::Arg::cast(tree.root()), None);
}

#[test]
fn names_that_rust_or_the_view_has_taken_are_changed() {
    let tree = parse_Call("f() as a b c d:e 1:2").unwrap();
    let tail = ast::Call::cast(tree.root()).unwrap().tail().unwrap();
    assert_eq!([tail.r#type(), tail.node_(), tail.self_()].map(|it| it.text()), ["a", "b", "c"]);
    assert_eq!((tail.pair_id().id().count(), tail.pair_num().num().count()), (2, 2));
}

#[test]
fn a_supplied_token_is_missing() {
    let (tree, _) = recover_Call("(1, 2)");
    let call = ast::Call::cast(tree.root()).unwrap();
    assert!(call.name().is_missing() && call.args().count() == 2);
}

#[test]
fn views_allocate_nothing() {
    let tree = parse_Call("f(1, g(2))").unwrap();
    let counted = allocation_counter::measure(|| {
        assert_eq!(ast::Call::cast(tree.root()).unwrap().args().count(), 2);
    });
    assert_eq!(counted.count_total, 0);
}
