//! The methods of `ParseError`.

use foretell::{ErrorKind, ParseError};

mod list {
    foretell::grammar! {
        #![max_depth = 8]
        List = "[" (id | List) ** "," "]";
    }
}

mod lines {
    foretell::grammar! {
        #![whitespace = r"[ \r]+"]
        token newline = r"\n";
        Lines = (id "=" id newline)*;
    }
}

fn error(source: &str) -> ParseError {
    list::parse_List(source).unwrap_err()
}

#[test]
fn describes_an_unexpected_token() {
    let error = error("[a,\n ]");
    assert_eq!(error.kind(), ErrorKind::UnexpectedToken);
    assert_eq!((error.span(), error.line_column()), (5..6, (2, 2)));
    assert_eq!(error.expected(), [r#""[""#, "id"]);
    assert_eq!(error.message(), r#"expected "[" or id, found "]""#);
    assert_eq!(error.to_string(), r#"2:2: expected "[" or id, found "]""#);
    assert_eq!(format!("{error:?}"), format!("ParseError(UnexpectedToken at 5..6, {error})"));
    assert!(error.repair().is_none() && error.cause().is_none());
    assert!(error.into_cause().is_none());
}

#[test]
fn describes_the_other_kinds() {
    let summary = |error: ParseError| (error.kind(), error.span(), error.expected().join(" "));
    assert_eq!(summary(error("[a  ")), (ErrorKind::UnexpectedEnd, 4..4, r#""," "]""#.into()));
    assert_eq!(summary(error("[] 🦀")), (ErrorKind::InvalidText, 3..7, "end of input".into()));
    let deep = error(&"[".repeat(100));
    assert_eq!((deep.kind(), deep.expected()), (ErrorKind::TooDeep, &[][..]));
    assert_eq!(deep.message(), "nesting is too deep: the limit is 8 levels");
}

#[test]
fn counts_lines_and_characters() {
    for (source, place) in [
        ("", (1, 1)),
        ("\u{feff}", (1, 1)),
        ("\u{feff}[a b", (1, 4)),
        ("\u{feff}[\n?", (2, 1)),
        ("[\r\n\r\n a b", (3, 4)),
        ("[\r\n", (2, 1)),
        ("[\t名前, é𝒳 ?", (1, 10)),
        (&("\n".repeat(1000) + " ?"), (1001, 2)),
    ] {
        assert_eq!(error(source).line_column(), place, "{source:?}");
    }
}

#[test]
fn crlf_is_one_line_end_even_if_a_token_starts_inside_it() {
    let [lf, crlf] = ["a =\n", "a =\r\n"].map(|source| lines::parse_Lines(source).unwrap_err());
    assert_eq!((lf.line_column(), crlf.line_column()), ((1, 4), (1, 4)));
    assert_eq!(lf.render("a =\n", "f"), crlf.render("a =\r\n", "f"));
}

#[test]
fn quotes_found_text_short_and_escaped() {
    let long = format!(r#"expected "[", found "{}"…"#, "é".repeat(40));
    assert_eq!(error(&"é".repeat(41)).message(), long);
    assert_eq!(error("\u{1b}").message(), r#"expected "[", found invalid text "\u{1b}""#);
}

#[test]
fn errors_are_equal_if_they_say_the_same_of_the_same_place() {
    assert_eq!(error("[a b"), error("[c b]"));
    assert_ne!(error("[a b"), error("[a  b"));
    assert_ne!(error("[a b"), error("[a c"));
}

#[test]
fn outlives_its_source_and_crosses_threads() {
    fn parse() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
        list::parse_List(&String::from("]"))?;
        Ok(())
    }
    let boxed = std::thread::spawn(parse).join().unwrap().unwrap_err();
    assert_eq!(boxed.downcast_ref(), Some(&error("]")));
    assert_eq!(size_of::<Option<ParseError>>(), size_of::<usize>());
}
