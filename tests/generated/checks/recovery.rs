//! `#![recover(values)]`, held against the plain parser.

use std::collections::HashSet;

use foretell_oracle::mutate;

use crate::values::{Leaf, Log};
use crate::{Check, for_each_parser};

/// Each action that ran, in order, with all that it was shown.
fn transcript(log: &Log) -> Vec<String> {
    let leaf = |leaf: &Leaf| match leaf {
        Leaf::Text(addresses) => format!("{addresses:?}"),
        Leaf::Node(value) => value.0.to_string(),
    };
    let lines = log.0.iter().map(|made| {
        let parts = made
            .parts
            .iter()
            .map(|it| (it.label, &it.span, it.leaves.iter().map(leaf).collect::<Vec<_>>()));
        format!("{} {:?} {:?}", made.rule, made.span, parts.collect::<Vec<_>>())
    });
    lines.collect()
}

/// Tells whether a broken input had a value.
fn check_input(check: &mut Check, words: &[String]) -> bool {
    let input = check.input(words);
    let (source, mut plain_log, mut log) = (&input.source, Log::default(), Log::default());
    let (value, errors) = (check.generated.recovered)(source, &mut log);
    let error = match (check.generated.typed)(source, &mut plain_log) {
        Ok(plain) => {
            assert_eq!((value.map(|it| it.0), errors.len()), (Some(plain.0), 0), "on {source:?}");
            assert_eq!(transcript(&log), transcript(&plain_log), "on {source:?}");
            return false;
        }
        Err(error) => error,
    };
    assert!(errors.iter().any(|it| it.span() == error.span()), "{error} on {source:?}: {errors:?}");
    assert!(errors.is_sorted_by_key(|it| it.span().start));
    let (base, mut shown, mut used) = (source.as_ptr().addr(), HashSet::new(), HashSet::new());
    for leaf in log.0.iter().flat_map(|made| &made.parts).flat_map(|part| &part.leaves) {
        match leaf {
            Leaf::Text(at) if at.is_empty() => {}
            Leaf::Text(at) => {
                let is_token = input.tokens.iter().any(|it| it.start + base == at.start);
                assert!(is_token && shown.insert(at.clone()), "on {source:?}");
            }
            Leaf::Node(value) => assert!(used.insert(value.0), "on {source:?}"),
        }
    }
    value.is_some()
}

#[test]
fn recovery_runs_each_action_once_and_only_on_what_was_written() {
    let mut rescued = 0;
    for_each_parser(|check| {
        let terminals = check.case.grammar.terminals();
        for size in if check.generated.rule == 0 { 1..20 } else { 0..0 } {
            let mut words = check.sentence(size);
            for _ in 0..4 {
                rescued += usize::from(check_input(check, &words));
                words = mutate(&mut check.rng, &words, &terminals);
            }
        }
    });
    assert!(rescued > crate::GENERATED.len(), "{rescued}");
}

#[test]
fn views_never_panic_on_a_recovered_tree() {
    let mut calls = 0;
    for_each_parser(|check| {
        let terminals = check.case.grammar.terminals();
        let mut words = check.sentence(12);
        for _ in 0..12 {
            calls += (check.generated.views)(&check.input(&words).source);
            words = mutate(&mut check.rng, &words, &terminals);
        }
        calls += (check.generated.views)("@") + (check.generated.views)("");
    });
    assert!(calls > 10 * crate::GENERATED.len(), "{calls}");
}
