//! What the command prints, and its exit status.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use crate::command;

/// Writes a file for one test, and gives its path.
fn file(name: &str, bytes: &[u8]) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.lua"));
    std::fs::write(&path, bytes).unwrap();
    path.to_str().unwrap().into()
}

fn run(arguments: &[&str]) -> (u8, String, String) {
    let (mut output, mut reports) = (Vec::new(), Vec::new());
    let status = command::run(arguments.iter().map(Into::into), &mut output, &mut reports);
    (status, String::from_utf8(output).unwrap(), String::from_utf8(reports).unwrap())
}

/// The position and the repair of each error in a file.
fn errors(name: &str, bytes: &[u8]) -> Vec<String> {
    let path = file(name, bytes);
    let (status, output, reports) = run(&[&path]);
    assert_eq!((status, output.as_str()), (1, ""));
    let summary = |line: &str| {
        let (position, rest) = line.strip_prefix(&format!("{path}:"))?.split_once(": expected ")?;
        Some(format!("{position} {}", rest.rsplit_once(" (")?.1.strip_suffix(')')?))
    };
    reports.lines().map(|line| summary(line).expect(line)).collect()
}

#[test]
fn a_valid_file_prints_nothing_but_the_tree_it_is_asked_for() {
    let path = file("valid", b"break");
    assert_eq!(run(&[&path]), (0, String::new(), String::new()));
    let tree = "(chunk\n  (block\n    (stat \"break\")))\n";
    assert_eq!(run(&[&path, "--tree"]), (0, tree.into(), String::new()));
}

#[test]
fn every_error_is_printed_with_its_repair() {
    let text = b"local x = f(a, b\nlocal y = = 2\nx == 2 then y = 3x end\nwhile x do g(h(1\n";
    assert_eq!(
        errors("several", text),
        [
            "2:1 insert `)`",
            "2:11 remove `=`",
            "3:3 insert `if` at 3:1",
            "3:17 replace `3x` with Name",
            "5:1 insert `)` `)` `end`"
        ]
    );
}

#[test]
fn one_wrong_token_is_one_error() {
    // Two marks that are left out would do as well: `return 1, nil end`.
    assert_eq!(
        errors("alone", b"do\n  return 1\nnil\n\nreturn 2\n"),
        ["3:1 replace `nil` with `end`"]
    );
    // Any of twenty operators fits in place of the `=`, for a few tokens.
    let crowded = errors("crowded", b"if x = f(1)\nlocal y = g(2, 3)\nreturn y\n");
    assert_eq!(crowded, ["1:6 remove `if` at 1:1"]);
}

#[test]
fn positions_hold_in_any_encoding_and_with_any_line_ends() {
    assert_eq!(errors("utf8", "x = 'é€' @".as_bytes()), ["1:10 remove `@`"]);
    assert_eq!(errors("latin1", b"x = '\xe9\xa0' @"), ["1:10 remove `@`"]);
    assert_eq!(errors("mark", b"\xef\xbb\xbfx = 1 @"), ["1:7 remove `@`"]);
    assert_eq!(errors("ends", b"#!lua\r\n;\r;\n\r;\n\n @"), ["6:2 remove `@`"]);
}

#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_others() {
    let wide = file("utf16", b"\xff\xfex\0");
    let (status, output, reports) = run(&["--tree", "--", "-absent", &wide, &file("empty", b"")]);
    assert_eq!((status, output.as_str()), (1, "(chunk\n  (block))\n"));
    assert!(reports.starts_with("-absent: cannot read the file: "), "{reports}");
    assert!(reports.contains(&format!("\n{wide}:1:1: the file is UTF-16")), "{reports}");
}

#[test]
fn bad_usage_has_a_status_of_its_own() {
    for arguments in [&[][..], &["--tre", "a.lua"]] {
        let (status, _, reports) = run(arguments);
        assert!(status == 2 && reports.contains("usage: lua"), "{reports}");
    }
}

#[test]
fn a_closed_pipe_is_no_failure_but_a_full_disk_is() {
    struct Failing(ErrorKind);
    impl Write for Failing {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(self.0.into())
        }
        fn flush(&mut self) -> io::Result<()> {
            Err(self.0.into())
        }
    }
    let status = |text: &[u8], kind| {
        let arguments = ["--tree".into(), file("piped", text).into()];
        command::run(arguments.into_iter(), &mut Failing(kind), &mut Failing(kind))
    };
    assert_eq!(status(b"x = 1", ErrorKind::BrokenPipe), 0);
    assert_eq!(status(b"x = =", ErrorKind::BrokenPipe), 1);
    assert_eq!(status(b"x = 1", ErrorKind::StorageFull), 1);
}
