//! What holds of recovery on any input.

use foretell::tree::Language;
use foretell::{ParseError, Tree};

pub type Recovered<'src, R> = (Tree<'src, R>, Vec<ParseError>);

/// Checks a recovery by itself, and against the error of the plain parse.
#[track_caller]
pub fn check<R: Language>((tree, errors): &Recovered<R>, first: Option<&ParseError>) {
    let source = tree.source();
    assert_eq!(errors.first(), first, "{source:?}");
    assert_eq!(errors.first().map(|it| it.expected()), first.map(|it| it.expected()));
    assert!(errors.is_sorted_by_key(|error| error.span().start), "{source:?}");

    let mut pieces: Vec<_> = tree.tokens().map(|token| (token.span(), token.text())).collect();
    pieces.extend(tree.skipped().map(|skipped| (skipped.span(), skipped.text())));
    pieces.sort_by_key(|(span, _)| (span.start, span.end));
    assert_eq!(pieces.iter().map(|(_, text)| *text).collect::<String>(), source);

    let is_repaired = tree.tokens().any(|token| token.is_missing() || token.is_unexpected());
    assert_eq!(is_repaired, errors.iter().any(|error| error.repair().is_some()), "{source:?}");
    assert!(tree.tokens().all(|token| !token.is_missing() || token.text().is_empty()));
    for node in tree.root().descendants().filter_map(|it| it.as_node()).chain([tree.root()]) {
        let mut at = node.span().start;
        for child in node.children() {
            assert!(at <= child.span().start, "{source:?} gave {tree}");
            at = child.span().end;
        }
        assert!(at <= node.span().end, "{source:?} gave {tree}");
    }
}

/// Recovers twice, and checks the result against that of parsing, for a tree grammar.
#[track_caller]
pub fn checked<'src, R: Language>(
    source: &'src str,
    parse: impl Fn(&'src str) -> Result<Tree<'src, R>, ParseError>,
    recover: impl Fn(&'src str) -> Recovered<'src, R>,
) -> Recovered<'src, R> {
    let (parsed, recovered, again) = (parse(source), recover(source), recover(source));
    check(&recovered, parsed.as_ref().err());
    assert_eq!((&recovered, repairs(&recovered)), (&again, repairs(&again)));
    if let Ok(tree) = parsed {
        assert_eq!(recovered.0, tree);
    }
    recovered
}

pub fn repairs<R>((_, errors): &Recovered<R>) -> Vec<String> {
    errors.iter().map(|error| error.repair().unwrap_or("none").into()).collect()
}
