//! Holds the parser against Lua's own compiler.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::corpus::{self, SLIPS};
use crate::{cases, parser, source};

/// How many broken copies of each file are compared.
const COPIES: usize = 24;

/// Parts of the compiler's messages for what no grammar describes.
const NOT_SYNTAX: [&str; 8] = [
    "no visible label",
    "break outside",
    "already defined",
    "jumps into the scope",
    "outside a vararg function",
    "unknown attribute",
    "attempt to assign to const",
    "multiple to-be-closed",
];

#[derive(Debug, PartialEq)]
enum Verdict {
    Valid,
    /// With the line on which the offending token ends.
    Invalid(usize),
}

/// `None` if the compiler stopped at an error that is not one of syntax.
fn theirs(bytes: &[u8]) -> Option<Verdict> {
    let mut luac = Command::new("luac5.4");
    let luac = luac.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut child = luac.spawn().expect("luac5.4 is installed");
    // The compiler stops reading at its first error.
    let _ = child.stdin.take().unwrap().write_all(bytes);
    let output = child.wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    if output.status.success() {
        return Some(Verdict::Valid);
    }
    let line = message.split(':').nth(2).and_then(|line| line.parse().ok()).expect(&message);
    (!NOT_SYNTAX.iter().any(|part| message.contains(part))).then_some(Verdict::Invalid(line))
}

fn ours(bytes: &[u8]) -> Verdict {
    let text = source::decode(bytes).unwrap();
    match parser::parse_chunk(&text) {
        Ok(_) => Verdict::Valid,
        Err(error) => Verdict::Invalid(1 + text[..error.span().end].matches('\n').count()),
    }
}

#[test]
#[ignore = "needs luac5.4"]
fn the_cases_are_judged_as_luac_does() {
    for case in cases::VALID {
        assert_eq!(theirs(case), Some(Verdict::Valid), "{}", case.escape_ascii());
    }
    for case in cases::INVALID {
        assert!(matches!(theirs(case), Some(Verdict::Invalid(_))), "{}", case.escape_ascii());
    }
}

#[test]
#[ignore = "needs luac5.4"]
fn random_numerals_strings_and_comments_are_judged_as_luac_does() {
    let families: [(&str, &[&str], &str); 4] = [
        ("x = ", &["0", "1", "0x", ".", "e", "E", "p", "+", "-", "f", "_", "X"], ""),
        ("x = '", &["\\", "\\", "z", "x", "u{", "}", "25", "6", "f", "\n", "\r", " ", "'"], "'"),
        ("x = [", &["[", "]", "=", "]]", "\n"], "]"),
        ("--", &["[", "[", "]", "=", "]]", "-", "\n", "\r", "@"], ""),
    ];
    let (mut rng, mut counts) = (corpus::rng(), [0; 2]);
    for (start, parts, end) in families.iter().cycle().take(2000) {
        let middle: String = (0..rng.between(1, 6)).map(|_| *rng.pick(parts)).collect();
        let text = [start, middle.as_str(), end].concat();
        let is_valid = theirs(text.as_bytes()) == Some(Verdict::Valid);
        assert_eq!(ours(text.as_bytes()) == Verdict::Valid, is_valid, "{text:?}");
        counts[usize::from(is_valid)] += 1;
    }
    println!("random tokens: {} invalid and {} valid, all as luac says", counts[0], counts[1]);
}

#[test]
#[ignore = "needs luac5.4 and FORETELL_LUA"]
fn real_files_and_broken_copies_are_judged_as_luac_does() {
    let (files, mut rng) = (corpus::files(), corpus::rng());
    let (mut valid, mut invalid, mut left_out) = (0, 0, 0);
    for file in &files {
        let bytes = std::fs::read(&file.path).unwrap();
        assert_eq!(Some(ours(&bytes)), theirs(&bytes), "{}", file.path.display());
        for &slip in SLIPS.iter().cycle().take(if file.tokens.is_empty() { 0 } else { COPIES }) {
            let change = [file.slip(rng.below(file.tokens.len()), slip, &mut rng)];
            let text = file.with(&change);
            let Some(verdict) = theirs(text.as_bytes()) else {
                left_out += 1;
                continue;
            };
            assert_eq!(ours(text.as_bytes()), verdict, "{} with {change:?}", file.path.display());
            *(if verdict == Verdict::Valid { &mut valid } else { &mut invalid }) += 1;
        }
    }
    println!(
        "{} files and their copies agree with luac: {invalid} invalid on the same line, {valid} \
         valid, {left_out} left out for errors that are not of syntax",
        files.len()
    );
}
