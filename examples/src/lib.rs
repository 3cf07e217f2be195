//! What the examples share: reading files, writing results and choosing the exit status.

mod file;
pub mod interpreter;

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::path::Path;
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

impl Failure {
    /// The exit status and the report, unless nothing is really wrong.
    fn ending(self, usage: &str) -> Option<(u8, String)> {
        match self {
            // A reader such as `head` has seen all that it wants.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => None,
            Self::Output(error) => Some((1, format!("error: cannot write the output: {error}"))),
            Self::Input(report) => Some((1, report)),
            Self::Usage => Some((2, usage.to_owned())),
        }
    }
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
    let Some((status, report)) = outcome.and(flushed).err().and_then(|it| it.ending(usage)) else {
        return ExitCode::SUCCESS;
    };
    // Unlike `eprintln!`, this does not panic if standard error is closed.
    let _ = writeln!(io::stderr(), "{report}");
    ExitCode::from(status)
}

/// The text that the arguments name, and what to call it. It is the sample if there are none, the
/// argument itself if that has white space and names no file, and otherwise that file.
///
/// # Errors
/// If the arguments are anything else, or the file cannot be read.
pub fn file_or_text<'a>(
    arguments: &'a [OsString],
    sample: &str,
) -> Result<(String, &'a Path), Failure> {
    match arguments {
        [] => Ok((sample.to_owned(), Path::new("sample"))),
        [argument] => match (argument.to_str(), Path::new(argument)) {
            (Some(text), path) if text.contains(char::is_whitespace) && !path.exists() => {
                Ok((text.to_owned(), Path::new("statement")))
            }
            _ if is_option(argument) => Err(Failure::Usage),
            (_, path) => Ok((read(path).map_err(Failure::Input)?, path)),
        },
        _ => Err(Failure::Usage),
    }
}

/// Whether an argument looks like an option. The examples have none but `--help`.
pub fn is_option(argument: &OsString) -> bool {
    argument.as_encoded_bytes().starts_with(b"-")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_failure_has_its_exit_status() {
        let status = |failure: Failure| failure.ending("").map(|(status, _)| status);
        assert_eq!(status(Failure::Usage), Some(2));
        assert_eq!(status(Failure::Input(String::new())), Some(1));
        assert_eq!(status(Failure::Output(io::ErrorKind::StorageFull.into())), Some(1));
        assert_eq!(status(Failure::Output(io::ErrorKind::BrokenPipe.into())), None);
    }
}
