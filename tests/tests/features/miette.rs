//! `ParseError` as a `miette` diagnostic.

use miette::{Diagnostic, GraphicalReportHandler, GraphicalTheme, NarratableReportHandler, Report};

use crate::error_type::real_error::parse_E;

fn labels(error: &dyn Diagnostic) -> Vec<(String, usize, usize)> {
    let labels = error.labels().unwrap().filter(miette::LabeledSpan::primary);
    labels.map(|label| (label.label().unwrap().to_owned(), label.offset(), label.len())).collect()
}

#[test]
fn the_label_covers_the_span() {
    for (source, label, offset, length) in [
        ("1 + / 2", "unexpected token", 4, 1),
        ("1 + ", "the input ends here", 4, 0),
        ("1 é", "invalid text", 2, 2),
        ("1 + 2 / 0", "here", 4, 5),
    ] {
        let error = parse_E(source).unwrap_err();
        assert_eq!(labels(&error), [(label.to_owned(), offset, length)]);
        assert!(error.help().is_none());
    }
}

#[test]
fn a_report_shows_the_line() {
    let source = "1 +\n/ 2";
    let report = Report::new(parse_E(source).unwrap_err()).with_source_code(source);
    let mut text = String::new();
    NarratableReportHandler::new().render_report(&mut text, report.as_ref()).unwrap();
    assert!(text.starts_with(r#"2:1: expected num, found "/""#), "{text}");
    assert!(
        text.contains("snippet line 2: / 2\n    label at line 2, column 1: unexpected token"),
        "{text}"
    );
}

/// As a terminal would get it, without colour.
fn drawn(source: &str) -> String {
    let report = Report::new(parse_E(source).unwrap_err()).with_source_code(source.to_owned());
    let mut text = String::new();
    let handler = GraphicalReportHandler::new_themed(GraphicalTheme::none());
    handler.render_report(&mut text, report.as_ref()).unwrap();
    text
}

#[test]
fn the_end_of_the_input_has_a_mark() {
    for source in ["1 +", "1 + ", "1 +\n", "1 +\r\n\r\n"] {
        let text = drawn(source);
        assert!(text.contains("`-- the input ends here"), "{source:?}: {text}");
    }
}

#[test]
fn a_long_line_is_cut_down() {
    let text = drawn(&format!("{}/ 2", "0 + ".repeat(20_000)));
    assert!(text.len() < 1000 && text.contains("1:80001") && text.contains("+ / 2"), "{text}");
    assert!(text.contains("`-- unexpected token"), "{text}");
}

#[test]
fn no_control_character_reaches_the_terminal() {
    for source in ["1 + \u{1b}[2J", "1 1 \u{1b}[2J\u{7}", "1 1\n\u{9b}2J"] {
        let text = drawn(source);
        assert!(!text.contains(|letter: char| letter.is_control() && letter != '\n'), "{text:?}");
    }
}
