//! A file to import, as text with LF line ends, and places in it.

use std::fmt;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use foretell::ParseError;
use foretell_core::read::{self, FileError};

use crate::document::is_standard;
use crate::output::{Failure, Outcome};

/// Bytes in a file to import.
const BYTES: usize = 4 << 20;

pub(super) struct Source {
    pub name: Rc<str>,
    pub text: String,
    /// Where the files that this one names are looked for.
    pub folder: PathBuf,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn open(path: &Path) -> Outcome<Self> {
        let name = if is_standard(path) { "<stdin>".into() } else { path.display().to_string() };
        let bytes =
            bytes(path).map_err(|error| Failure::Usage(format!("cannot read {name}: {error}")))?;
        let text = match read::read_text(&mut bytes.as_slice(), BYTES) {
            Ok(text) => text,
            Err(FileError::Encoding { encoding: "UTF-8", .. }) => with_latin_1(&bytes),
            Err(error) => return Err(Failure::Bad(format!("cannot read {name}: {error}"))),
        };
        // DOS editors end a file with Ctrl-Z.
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let ends = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(ends).collect();
        let folder = path.parent().map(Path::to_owned).unwrap_or_default();
        Ok(Self { name: name.into(), text, folder, line_starts })
    }

    pub fn place(&self, offset: usize) -> Place {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        Place { file: Rc::clone(&self.name), line }
    }

    /// The text of a line, up to `offset`.
    pub fn line_before(&self, offset: usize) -> &str {
        &self.text[self.line_starts[self.place(offset).line - 1]..offset]
    }

    /// The failure for an error of a reader that began at `base`.
    pub fn syntax_error(&self, error: &ParseError, base: usize, notation: &str) -> Failure {
        let offset = base + error.span().start;
        let (place, column) = (self.place(offset), self.line_before(offset).chars().count() + 1);
        Failure::Bad(format!(
            "{place}:{column}: cannot read this as {notation}: {}",
            error.message()
        ))
    }
}

fn bytes(path: &Path) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> = if is_standard(path) {
        Box::new(io::stdin())
    } else {
        Box::new(std::fs::File::open(path)?)
    };
    let mut bytes = Vec::new();
    reader.take(BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Old grammars have Latin-1 names in their comments, at times beside UTF-8 ones.
fn with_latin_1(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text
}

/// A line of a file to import.
#[derive(Clone)]
pub(super) struct Place {
    pub file: Rc<str>,
    pub line: usize,
}

impl Place {
    pub fn error(&self, message: impl fmt::Display) -> Failure {
        Failure::Bad(format!("{self}: {message}"))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}
