//! Generated code is clean under the strictest lints, among items that shadow the prelude.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused, clippy::pedantic)]
#![deny(unused_qualifications, unused_results, unused_lifetimes, elided_lifetimes_in_paths)]

macro_rules! shadow {
    ($($name:ident)*) => { $(#[allow(dead_code, non_camel_case_types)] struct $name;)* };
}

macro_rules! shadow_the_prelude {
    () => {
        shadow!(Result Option Some None Ok Err Vec Box String Token Parser Error ParseError Tree Range);
        shadow!(Default Clone Copy Debug Iterator IntoIterator From Into Fn Sized Logos Lexer usize u16 u8 str);
    };
}

/// A tree grammar.
pub mod tree {
    shadow_the_prelude!();
    foretell::grammar! {
        #![recover]
        token long_word = r"\$[a-z]+";
        skip "//.*";
        /// A block of statements.
        Block = "{" items:Stmt* "}";
        #[greedy("else")]
        Stmt -> if E then Stmt | if E then Stmt else Stmt | Block | long_word = Chain ";";
        Chain -> string , Chain | ε;
        #[precedence(nonassoc("<"), left("+"), prefix("-"), right("^"), postfix("!"))]
        E -> E < E | E + E | - E | E ^ E | E ! | ( E ) | num | id;
    }
}

/// A typed grammar with precedence.
pub mod typed {
    shadow_the_prelude!();
    foretell::grammar! {
        #[precedence(left("+"), prefix("-"), right("^"))]
        E: i64 -> l:E + r:E { l + r } | - e:E { -e } | l:E ^ r:E { l ^ r } | ( E ) | n:num { n.parse()? } | List;
        List: i64 = "[" items:E ** "," "]" last:Pair? { items.iter().sum::<i64>() + last.map_or(0, |it| it.1) };
        Pair: (&'src core::primitive::str, i64) = "@" Text Chain;
        Chain: i64 -> x rest:Chain { rest + 1 } | { 0 };
        Text = id "." id;
    }
}

/// Group actions and a context.
pub mod groups {
    shadow_the_prelude!();
    /// What the actions count.
    #[derive(core::default::Default)]
    pub struct Count(pub i64);
    foretell::grammar! {
        #![context(count: &mut Count, step: i64)]
        #![error(core::num::ParseIntError)]
        Sum: i64 = terms:(sign:("+" { 1 } | "-" { -1 }) n:num { sign * n.parse::<i64>()? })* Words { terms.iter().sum() };
        Words: () = (id { count.0 += step; } | "!" { count.0 })* Last?;
        Last: () = last:"." { count.0 += i64::from(span!(last).is_empty()); } | "?" { unimplemented!() };
    }
}

/// Values that lints dislike in a signature.
pub mod signatures {
    foretell::grammar! {
        Wide: usize = w1:id w2:id w3:id w4:id w5:id w6:id w7:id w8:id boxed:Boxed { [w1, w2, w3, w4, w5, w6, w7, w8].len() + *boxed };
        Boxed: Box<usize> = all:Maybe<Maybe<num> > { Box::new(all.flatten().map_or(0, str::len)) };
        Maybe<T>: Option<T> = "?" T? ".";
    }
}

#[test]
fn the_parsers_work_among_shadowed_names() {
    assert!(tree::parse_Block(r#"{ if 1 < a then $b = "c", ; }"#).is_ok());
    assert_eq!(tree::recover_Block("{ if }").1.len(), 1);
    assert_eq!(typed::parse_E("[1, -2] @ a.b x x + 4").unwrap(), 5);
    let mut count = groups::Count::default();
    assert_eq!(groups::parse_Sum("+ 3 - 1 a ! b .", &mut count, 5).unwrap(), 2);
    assert_eq!(count.0, 10);
    assert_eq!(signatures::parse_Wide("a b c d e f g h ? ? 12 . .").unwrap(), 10);
}

/// Each `expect` fails if its lint no longer reaches the user's code.
mod own_code {
    #[expect(unused_variables)]
    mod unused_label {
        foretell::grammar! { S: u8 = word:id { 1 }; }
    }
    #[expect(unused_variables)]
    mod unused_label_in_a_group {
        foretell::grammar! { S: u8 = (word:id { 1 }); }
    }
    #[expect(unreachable_code)]
    mod unreachable {
        foretell::grammar! { S: u8 = id { return Err("no".into()); 1 }; }
    }
    #[expect(clippy::cast_possible_truncation)]
    mod cast {
        foretell::grammar! { S: u8 = word:id { word.len() as u8 }; }
    }
    #[expect(clippy::len_zero)]
    mod in_a_group_that_may_fail {
        foretell::grammar! { S: bool = (word:id { word.get(1..).ok_or("short")?.len() == 0 }); }
    }
}
