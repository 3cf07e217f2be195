//! `#![crate]`. The crate in `tests/no-std` also uses it, and has nothing by the name `foretell`.

use crate::shown;

mod facade {
    pub use foretell as parsing;
}

mod absolute {
    crate::crate_path::facade::parsing::grammar! {
        #![crate = crate::crate_path::facade::parsing]

        #[precedence(left("-"), right("^"))]
        E: i32 -> l:E - r:E { l - r } | l:E ^ r:E { l.pow(r.try_into()?) } | n:num { n.parse()? };
    }
}

mod relative {
    super::facade::parsing::grammar! {
        #![crate = super::facade::parsing]
        L -> L , id | id;
    }
}

#[test]
fn the_path_can_be_absolute() {
    assert_eq!(shown(absolute::parse_E("9 - 2 ^ 2 - 1")), "4");
}

#[test]
fn the_path_can_be_relative_to_the_macro() {
    assert_eq!(shown(relative::parse_L("a, b")), r#"(L (L "a") "," "b")"#);
}

#[test]
fn the_macro_works_in_a_function_with_a_local_name() {
    use foretell as local;
    local::grammar! {
        #![crate = local]
        L -> L id | id;
    }
    assert_eq!(shown(parse_L("a b")), r#"(L (L "a") "b")"#);
}
