//! `ParseError` as a `miette` diagnostic.

use miette::{Diagnostic, NarratableReportHandler, Report};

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
