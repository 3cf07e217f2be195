//! What a failed action gives, with and without `#![error]`.

use std::error::Error;
use std::fmt;
use std::num::ParseIntError;

use foretell::ErrorKind;

#[derive(Clone, Debug, PartialEq)]
pub enum MathError {
    Digits(ParseIntError),
    ByZero,
}

impl From<ParseIntError> for MathError {
    fn from(error: ParseIntError) -> Self {
        Self::Digits(error)
    }
}

impl fmt::Display for MathError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Digits(_) => f.write_str("bad digits"),
            Self::ByZero => f.write_str("division by zero"),
        }
    }
}

impl Error for MathError {}

pub mod real_error {
    use super::MathError;

    foretell::grammar! {
        #![error(MathError)]

        #[precedence(left("+"), left("/"))]
        E: u8 -> l:E + r:E { l + r } | l:E / r:E { l.checked_div(r).ok_or(MathError::ByZero)? }
               | n:num { n.parse()? };
    }
}

mod display_only {
    pub struct Twice<'src>(pub &'src str);

    impl std::fmt::Display for Twice<'_> {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            write!(f, "{} stands twice", self.0)
        }
    }

    foretell::grammar! {
        #![error(Twice<'src>)]

        Set: Vec<&'src str> = set:Set name:id {
            if set.contains(&name) { Err(Twice(name))?; }
            set.push(name);
            set
        } | { Vec::new() };
    }
}

mod debug_only {
    #[derive(Debug, PartialEq)]
    pub struct TooLong(pub usize);

    foretell::grammar! {
        #![error(TooLong)]

        Letters: usize = all:(name:id { if name.len() > 1 { Err(TooLong(name.len()))?; } })* { all.len() };
    }
}

mod boxed {
    foretell::grammar! {
        List: Vec<u8> = (n:num { n.parse::<u8>()? } | "none" { Err("none is not a number")? }) ** ",";
    }
}

#[test]
fn an_error_type_is_kept_and_is_the_source() {
    let error = real_error::parse_E("1 + 8 / 2 / 0 + 3").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::FailedAction, 4..13));
    assert_eq!(error.to_string(), "1:5: division by zero");
    assert_eq!(error.source().unwrap().downcast_ref(), Some(&MathError::ByZero));
    assert_eq!(error.clone().into_cause(), Some(MathError::ByZero));
    assert!(error.expected().is_empty());
}

#[test]
fn the_question_mark_converts() {
    let error = real_error::parse_E("1 + 256").unwrap_err();
    assert_eq!(error.cause(), Some(&MathError::Digits("256".parse::<u8>().unwrap_err())));
}

#[test]
fn a_syntax_error_has_no_cause() {
    let error = real_error::parse_E("1 +").unwrap_err();
    assert!(error.cause().is_none() && error.source().is_none());
}

#[test]
fn a_type_that_only_displays_may_borrow_the_input() {
    let source = String::from("a b a c");
    let error = display_only::parse_Set(&source).unwrap_err();
    assert_eq!((error.message(), error.span()), ("a stands twice", 0..5));
    assert!(error.source().is_none());
    assert_eq!(error.into_cause().unwrap().0, "a");
}

#[test]
fn a_type_with_only_debug_is_shown_by_it() {
    assert_eq!(debug_only::parse_Letters("a b").unwrap(), 2);
    let error = debug_only::parse_Letters("a bcd").unwrap_err();
    assert_eq!(error.to_string(), "1:3: TooLong(3)");
    assert_eq!(error.cause(), Some(&debug_only::TooLong(3)));
}

#[test]
fn by_default_any_error_or_text_is_boxed() {
    let error = boxed::parse_List("1, 300").unwrap_err();
    assert_eq!(error.span(), 3..6);
    assert!(error.source().unwrap().is::<ParseIntError>());
    assert!(error.into_cause().unwrap().is::<ParseIntError>());
    assert_eq!(boxed::parse_List("none").unwrap_err().to_string(), "1:1: none is not a number");
}
