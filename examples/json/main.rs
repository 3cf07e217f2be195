//! Checks JSON files and prints each on one line: `cargo run --example json -- FILE...`.

mod parser;
#[cfg(test)]
mod tests;

use std::fmt::{self, Display};
use std::path::Path;
use std::process::ExitCode;

use foretell_examples::{Failure, is_option};
use parser::{Json, parse_Value};

const USAGE: &str = "usage: json FILE...
Checks that each file is JSON, and prints it on one line.";

fn main() -> ExitCode {
    foretell_examples::main(USAGE, |arguments, out| {
        if arguments.is_empty() || arguments.iter().any(is_option) {
            return Err(Failure::Usage);
        }
        // Every file is checked even if the output is closed, so that the status tells the truth.
        let (mut reports, mut written) = (Vec::new(), Ok(()));
        for path in arguments {
            match compact(Path::new(path)) {
                Ok(line) => written = written.and_then(|()| writeln!(out, "{line}")),
                Err(report) => reports.push(report),
            }
        }
        if reports.is_empty() { Ok(written?) } else { Err(Failure::Input(reports.join("\n\n"))) }
    })
}

/// The file's value without white space, or the report of what is wrong with it.
fn compact(path: &Path) -> Result<String, String> {
    let source = foretell_examples::read(path)?;
    let value = parse_Value(&source).map_err(|error| error.render(&source, path.display()))?;
    Ok(value.to_string())
}

// This recurses, but only as deep as the parser's limit lets a value nest.
impl Display for Json<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |index| if index == 0 { "" } else { "," };
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => value.fmt(f),
            Self::Number(text) | Self::String(text) => f.write_str(text),
            Self::Array(items) => {
                f.write_str("[")?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(index))?;
                }
                f.write_str("]")
            }
            Self::Object(members) => {
                f.write_str("{")?;
                for (index, (key, value)) in members.iter().enumerate() {
                    write!(f, "{}{key}:{value}", comma(index))?;
                }
                f.write_str("}")
            }
        }
    }
}
