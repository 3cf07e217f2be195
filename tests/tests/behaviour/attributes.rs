//! Rust's own attributes in a grammar: `cfg` and `allow`. And `pub`, which it has no use for.

use foretell_core::{Analysis, read};

use crate::shown;

/// The messages for a grammar file, with these settings.
fn messages(text: &str, settings: &[&str]) -> Vec<String> {
    let settings: Vec<String> = settings.iter().map(|&it| it.to_owned()).collect();
    let around =
        read::Surroundings { settings: &settings, ..read::Surroundings::new(".".as_ref()) };
    let analysis = Analysis::new(around.file("g", text));
    analysis.diagnostics.iter().map(|it| it.message(&analysis.sources).title).collect()
}

#[test]
#[deny(warnings)]
fn the_compiler_decides_what_cfg_keeps() {
    foretell::grammar! {
        #[cfg(not(test))] #![ignore_case]
        #[cfg(test)] token word = "[a-c]+";
        #[cfg(not(test))] token word = "[x-z]+";
        #[cfg(all(test, target_pointer_width = "16"))] skip "#";
        #[cfg(not(test))] include "no such file";

        #[cfg(any())]
        Gone: NoSuchType = word { no_such_function() };
        #[precedence(left("+"), left("*"))]
        E: usize = l:E "+" r:E { l + r }
            | #[cfg(not(test))] l:E "*" r:E { no_such_function(l, r) }
            | #[cfg(any(unix, not(unix)))] w:word (#[cfg(test)] "!" | #[cfg(not(test))] "?")? { w.len() };
        #[cfg(test)] E: usize -> zero { 0 };
        #[cfg(not(test))] E: usize -> one { 1 };
    }
    assert_eq!(shown(parse_E("ab! + zero + c")), "3");
    for refused in ["x", "a * a", "a?", "one", "ZERO", "a #"] {
        assert!(parse_E(refused).is_err(), "{refused}");
    }
}

#[test]
fn cfg_works_through_a_macro_and_keeps_its_hygiene() {
    macro_rules! counting {
        ($(#[$condition:meta] $word:literal => $label:ident $action:block)*) => {
            foretell::grammar! { S: usize = $(#[$condition] $word $label:id ++ "," $action)|*; }
        };
    }
    counting!(#[cfg(test)] "a" => all { all.len() } #[cfg(not(test))] "b" => none { none });
    assert_eq!((parse_S("a x, y").ok(), parse_S("b x").ok()), (Some(2), None));
}

#[test]
fn what_cfg_leaves_out_never_turns_into_a_word_or_an_empty_alternative() {
    let gone = ["`tail` is used here, but #[cfg] leaves it out"];
    for grammar in [
        "s -> a tail; #[cfg(feature = \"x\")] tail -> b;",
        "s -> a tail; tail -> #[cfg(feature = \"x\")] b;",
        "s -> a tail; #[cfg(feature = \"x\")] token tail = \"b\";",
    ] {
        assert_eq!(messages(grammar, &[]), gone, "{grammar}");
        assert_eq!(messages(grammar, &["feature=\"x\""]), [""; 0], "{grammar}");
    }
    let group = messages("S = id (#[cfg(x)] num);", &[]);
    assert_eq!(group, ["#[cfg] leaves out every alternative of this group"]);
    assert_eq!(messages("S = id #[cfg(x)] num;", &[]), ["`#[cfg]` cannot stand here"]);
    assert_eq!(
        messages("#[cfg(some(x))] S = id;", &[]),
        ["expected `all`, `any` or `not`, found `some`"]
    );
    assert_eq!(messages("S = T\n#[cfg(x)] T = id;", &["x"]), ["missing `;` after this"]);
    let many: String = (0..101).map(|it| format!("#[cfg(c{it})] skip \"#\";")).collect();
    assert!(messages(&(many + "S = id;"), &[])[0].contains("limit of 100 names"));
}

#[test]
#[deny(warnings)]
fn allow_covers_a_rules_actions_and_the_warnings_about_it() {
    foretell::grammar! {
        #[allow(unused_variables, clippy::let_and_return, reason = "both are meant")]
        S: u8 = word:id n:(digits:num { 1 }) { let same = n; same };
        #[allow(dead_code)]
        Spare: u8 = num { 2 };
        #[allow(unused)]
        token spare = "#";
    }
    assert_eq!((parse_S("a 7").unwrap(), parse_Spare("7").unwrap()), (1, 2));
}

#[expect(unused_variables)]
mod allow_stops_at_its_rule {
    foretell::grammar! {
        #[allow(unused_variables)]
        S: u8 = word:id T { 1 };
        T: u8 = digits:num { 2 };
    }
}

#[test]
fn allow_silences_only_the_warnings_that_it_names() {
    let count = |allow: &str| {
        messages(&format!("S = id; {allow} #[greedy(\"x\")] A = id; B = num;"), &[]).len()
    };
    let allows =
        ["", "#[allow(unsafe_code)]", "#[allow(dead_code)]", "#[allow(unused_attributes)]"];
    assert_eq!(allows.map(count), [3, 3, 2, 2]);
    let wider =
        ["#[allow(unused)]", "#[allow(deprecated)]", "#![allow(dead_code)]", "#![allow(warnings)]"];
    assert_eq!(wider.map(count), [1, 1, 1, 0]);
    assert_eq!(messages("#[allow(warnings)] S = S;", &[]).len(), 2);
}

#[test]
fn pub_is_one_error_that_names_its_fix() {
    for grammar in
        ["pub S = T; T = id;", "S -> a; pub(crate) T -> b;", "S = t; pub token t = \"t\";"]
    {
        let messages = messages(grammar, &[]);
        assert!(matches!(&messages[..], [only] if only.contains("has no `pub`")), "{messages:?}");
    }
    assert_eq!(messages("pub -> pub a | b;", &[]), [""; 0]);
}
