//! The command line: its arguments, its reports and its exit status.

#[path = "lint.rs"]
mod lint;

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::path::Path;

use crate::{parser, source};

const USAGE: &str = "\
usage: lua [--tree] [--lint] FILE...

Checks the syntax of Lua 5.4 files, and prints each error as FILE:LINE:COLUMN: message.
With --tree it prints each file's tree too, and with --lint it reports doubtful code.
Exits with 1 if anything is reported.";

/// Gives the exit status: 0 for success, 1 for bad input and 2 for bad usage.
pub fn run(
    mut arguments: impl Iterator<Item = OsString>,
    output: &mut dyn Write,
    reports: &mut dyn Write,
) -> u8 {
    let mut command =
        Command { output, reports, wants_trees: false, wants_lints: false, status: 0 };
    let mut paths = Vec::new();
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some("--tree") => command.wants_trees = true,
            Some("--lint") => command.wants_lints = true,
            Some("-h" | "--help") => {
                command.print(USAGE);
                return command.status;
            }
            Some("--") => paths.extend(arguments.by_ref()),
            Some(option) if option.starts_with('-') => {
                command.report([format!("unknown option {option}\n\n{USAGE}")]);
                return 2;
            }
            _ => paths.push(argument),
        }
    }
    if paths.is_empty() {
        command.report([USAGE]);
        return 2;
    }
    paths.iter().for_each(|path| command.check(Path::new(path)));
    command.status
}

struct Command<'a> {
    output: &'a mut dyn Write,
    reports: &'a mut dyn Write,
    wants_trees: bool,
    wants_lints: bool,
    status: u8,
}

impl Command<'_> {
    fn check(&mut self, path: &Path) {
        let name = path.display();
        let text = match std::fs::read(path).map(|bytes| source::decode(&bytes)) {
            Ok(Ok(text)) => text,
            Ok(Err(why)) => return self.report([format!("{name}:1:1: {why}")]),
            Err(error) => return self.report([format!("{name}: cannot read the file: {error}")]),
        };
        // The generated functions are faster, so recovery runs only where they fail.
        let tree = parser::parse_chunk(&text).unwrap_or_else(|_| {
            let (tree, errors) = parser::recover_chunk(&text);
            self.report(errors.iter().map(|error| format!("{name}:{error}")));
            tree
        });
        if self.wants_lints {
            let findings = lint::findings(&tree).into_iter();
            self.report(
                findings.map(|((line, column), what)| format!("{name}:{line}:{column}: {what}")),
            );
        }
        if self.wants_trees {
            self.print(format_args!("{tree:#}"));
        }
    }

    fn print(&mut self, line: impl Display) {
        // A reader that has gone, such as `head`, has seen all that it wants.
        if let Err(error) = writeln!(self.output, "{line}").and_then(|()| self.output.flush())
            && error.kind() != ErrorKind::BrokenPipe
        {
            self.report([format!("cannot write the output: {error}")]);
        }
    }

    /// If a report cannot be written, only the exit status is left to tell of it.
    fn report(&mut self, lines: impl IntoIterator<Item = impl Display>) {
        for line in lines {
            self.status = 1;
            let _ = writeln!(self.reports, "{line}");
        }
        let _ = self.reports.flush();
    }
}
