//! What the examples share: reading files, writing results and choosing the exit status.

mod file;
pub mod interpreter;

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

pub use file::read;

/// Why an example did not succeed.
#[derive(Debug)]
pub enum Failure {
    /// The arguments make no sense.
    Usage,
    /// The input is at fault. The text is the whole report.
    Input(String),
    /// Standard output cannot be written.
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Runs an example on the command line's arguments and standard output.
///
/// The exit status is 0 for success, 1 for bad input and 2 for bad usage.
pub fn main(
    usage: &str,
    example: impl FnOnce(&[OsString], &mut dyn Write) -> Result<(), Failure>,
) -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let mut out = BufWriter::new(io::stdout());
    let outcome = if arguments.iter().any(|it| it == "--help" || it == "-h") {
        writeln!(out, "{usage}").map_err(Failure::Output)
    } else {
        example(&arguments, &mut out)
    };
    let flushed = out.flush().map_err(Failure::Output);
    let (status, report) = match outcome.and(flushed) {
        Ok(()) => return ExitCode::SUCCESS,
        // A reader such as `head` has seen all that it wants.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Output(error)) => (1, format!("error: cannot write the output: {error}")),
        Err(Failure::Input(report)) => (1, report),
        Err(Failure::Usage) => (2, usage.to_owned()),
    };
    // Unlike `eprintln!`, this does not panic if standard error is closed.
    let _ = writeln!(io::stderr(), "{report}");
    ExitCode::from(status)
}

/// Whether an argument looks like an option. The examples have none but `--help`.
pub fn is_option(argument: &OsString) -> bool {
    argument.as_encoded_bytes().starts_with(b"-")
}
