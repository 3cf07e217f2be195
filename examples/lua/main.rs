//! Checks the syntax of Lua 5.4 files, and reports every error in each.
//!
//! ```text
//! cargo run --release --example lua -- [--tree] FILE...
//! ```

mod parser;
mod source;

use std::ffi::OsString;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use foretell::{ParseError, Tree};

const USAGE: &str = "\
usage: lua [--tree] FILE...

Checks the syntax of Lua 5.4 files, and prints each error as FILE:LINE:COLUMN: message.
With --tree it prints each file's tree too. Exits with 1 if a file is invalid or unreadable.";

fn main() -> ExitCode {
    let (mut wants_trees, mut paths) = (false, Vec::new());
    let mut arguments = std::env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some("--tree") => wants_trees = true,
            Some("-h" | "--help") => {
                return ExitCode::from(u8::from(!print(format_args!("{USAGE}"))));
            }
            Some("--") => paths.extend(arguments.by_ref()),
            Some(option) if option.starts_with('-') => {
                complain([format!("unknown option {option}\n\n{USAGE}")]);
                return ExitCode::from(2);
            }
            _ => paths.push(argument),
        }
    }
    if paths.is_empty() {
        complain([USAGE.into()]);
        return ExitCode::from(2);
    }
    let failed = |path: &OsString| !check(&PathBuf::from(path), wants_trees);
    ExitCode::from(u8::from(paths.into_iter().filter(failed).count() > 0))
}

/// Reports on one file, and says whether all went well.
fn check(path: &Path, wants_tree: bool) -> bool {
    let name = path.display();
    let text = std::fs::read(path)
        .map_err(|error| format!("{name}: cannot read the file: {error}"))
        .and_then(|bytes| source::decode(&bytes).map_err(|why| format!("{name}:1:1: {why}")));
    let text = match text {
        Ok(text) => text,
        Err(message) => {
            complain([message]);
            return false;
        }
    };
    let (tree, errors) = parse(&text);
    complain(errors.iter().map(|error| format!("{name}:{error}")));
    (!wants_tree || print(format_args!("{tree:#}"))) && errors.is_empty()
}

/// The generated functions are faster, so recovery runs only where they fail.
fn parse(text: &str) -> (Tree<'_, parser::Rule>, Vec<ParseError>) {
    match parser::parse_chunk(text) {
        Ok(tree) => (tree, Vec::new()),
        Err(_) => parser::recover_chunk(text),
    }
}

/// Prints a line, and says whether it could. A reader that has gone, like `head`, is no failure.
fn print(line: std::fmt::Arguments) -> bool {
    let mut output = BufWriter::new(io::stdout().lock());
    match writeln!(output, "{line}").and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            complain([format!("cannot write the output: {error}")]);
            false
        }
        _ => true,
    }
}

/// Prints to standard error. If that fails there is nowhere left to say so.
fn complain(lines: impl IntoIterator<Item = String>) {
    let mut output = BufWriter::new(io::stderr().lock());
    let _ = lines.into_iter().try_for_each(|line| writeln!(output, "{line}"));
}
