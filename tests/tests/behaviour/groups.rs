//! Actions inside groups, whose types Rust infers.

use foretell::ErrorKind;

#[test]
fn a_group_gives_what_its_actions_give() {
    foretell::grammar! {
        Sum: i32 = first:Number rest:(sign:("+" { 1 } | "-" { -1 }) n:Number { sign * n })* {
            first + rest.iter().sum::<i32>()
        };
        Number: i32 = n:num { n.parse()? };
    }
    assert_eq!(parse_Sum("8 - 3 + 1").unwrap(), 6);
}

#[test]
fn a_group_may_borrow_fail_and_take_spans() {
    #[derive(Debug, PartialEq)]
    enum Item<'a> {
        Word(&'a str, usize),
        Byte(u8),
    }
    foretell::grammar! {
        Items: Vec<Item<'src>> = ("$" w:id { Item::Word(&w[1..], span!(w).start) } | "#" n:num { Item::Byte(n.parse()?) }) ** ",";
    }
    assert_eq!(parse_Items("$ab, #1").unwrap(), [Item::Word("b", 1), Item::Byte(1)]);
    let error = parse_Items("$ab, # 300 ").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::FailedAction, 5..10));
}

#[test]
fn alternatives_with_and_without_actions_mix() {
    foretell::grammar! {
        S: (&'src str, Option<usize>) = (id | s:string { s.trim_matches('"') } | "*") ("," n:num { n.len() })?;
    }
    assert_eq!(parse_S("a").unwrap(), ("a", None));
    assert_eq!(parse_S("\"b\", 12").unwrap(), ("b", Some(2)));
    assert_eq!(parse_S("*").unwrap(), ("*", None));
}

#[test]
fn the_rules_type_reaches_into_a_group_that_it_passes_on() {
    foretell::grammar! {
        Bytes: Vec<u8> = (n:num { n.parse()? })*;
    }
    assert_eq!(parse_Bytes("1 2").unwrap(), [1, 2]);
}

#[test]
fn the_actions_of_a_group_that_nobody_binds_still_run() {
    foretell::grammar! {
        #![context(log: &mut Vec<&'src str>)]
        S: () = (w:id { log.push(w) } | "(" (n:num { log.push(n); n.len() })+ ")" { log.push("()") })* { log.push("S") };
    }
    let mut log = Vec::new();
    parse_S("a (1 2) b", &mut log).unwrap();
    assert_eq!(log, ["a", "1", "2", "()", "b", "S"]);
}

#[test]
fn left_recursion_may_stand_inside_a_group() {
    foretell::grammar! {
        Path: String = head:(p:Path "." { p + "/" } | "~" { "home/".to_owned() })? name:id {
            head.unwrap_or_default() + name
        };
    }
    assert_eq!(parse_Path("~a.b.c").unwrap(), "home/a/b/c");
}

#[test]
fn a_group_may_give_a_function() {
    foretell::grammar! {
        S: i32 = l:One op:("+" { i32::wrapping_add as fn(i32, i32) -> i32 } | "-" { i32::wrapping_sub }) r:One { op(l, r) };
        One: i32 = "1" { 1 };
    }
    assert_eq!((parse_S("1 + 1").unwrap(), parse_S("1 - 1").unwrap()), (2, 0));
}
