//! From the bytes of a file to its text.

use std::fmt;
use std::io::Read;
use std::path::Path;

use crate::base::limits;

/// Why a file gave no text.
#[derive(Debug)]
#[non_exhaustive]
pub enum FileError {
    /// It could not be read.
    Io(std::io::Error),
    /// It is longer than this many bytes.
    TooLong(usize),
    /// It is not in an encoding that can be told from its bytes.
    Encoding {
        /// The encoding that it was read as.
        encoding: &'static str,
        /// The line of the first bad byte.
        line: usize,
        /// Its column, in characters.
        column: usize,
    },
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::TooLong(limit) => write!(f, "it is longer than the limit of {limit} bytes"),
            Self::Encoding { encoding, line, column } => {
                write!(
                    f,
                    "it is not valid {encoding} at line {line}, column {column}; save it as UTF-8"
                )
            }
        }
    }
}

impl std::error::Error for FileError {}

/// Reads a grammar file.
///
/// # Errors
/// As [`read_text`], with the limit [`limits::FILE_BYTES`].
pub fn load(path: &Path) -> Result<String, FileError> {
    read_text(&mut std::fs::File::open(path).map_err(FileError::Io)?, limits::FILE_BYTES)
}

/// Reads UTF-8, or UTF-16 or UTF-32 of either byte order, and drops a byte-order mark.
///
/// # Errors
/// If reading fails, passes `limit` bytes, or meets another encoding.
pub fn read_text(reader: &mut dyn Read, limit: usize) -> Result<String, FileError> {
    let mut bytes = Vec::new();
    reader.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(FileError::Io)?;
    if bytes.len() > limit {
        return Err(FileError::TooLong(limit));
    }
    // Without a mark, the zero bytes of two leading Latin-1 characters give UTF-16 away.
    let text = match bytes.as_slice() {
        [0xff, 0xfe, 0, 0, ..] => wide(&bytes, 4, false),
        [0, 0, 0xfe, 0xff, ..] => wide(&bytes, 4, true),
        [0xff, 0xfe, ..] | [1..=0xff, 0, 1..=0xff, 0, ..] => wide(&bytes, 2, false),
        [0xfe, 0xff, ..] | [0, 1..=0xff, 0, 1..=0xff, ..] => wide(&bytes, 2, true),
        _ => String::from_utf8(bytes).map_err(|error| {
            invalid(
                "UTF-8",
                &String::from_utf8_lossy(&error.as_bytes()[..error.utf8_error().valid_up_to()]),
            )
        }),
    }?;
    Ok(text.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(text))
}

fn wide(mut bytes: &[u8], width: usize, big_endian: bool) -> Result<String, FileError> {
    let unit = |bytes: &mut &[u8]| {
        let (unit, rest) = bytes.split_at_checked(width)?;
        *bytes = rest;
        let byte = |index| u32::from(unit[if big_endian { index } else { width - 1 - index }]);
        Some((0..width).fold(0, |value, index| value << 8 | byte(index)))
    };
    let mut text = String::new();
    while !bytes.is_empty() {
        let code = match unit(&mut bytes) {
            Some(high @ 0xd800..0xdc00) if width == 2 => match unit(&mut bytes) {
                Some(low @ 0xdc00..0xe000) => {
                    Some(0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00))
                }
                _ => None,
            },
            other => other,
        };
        match code.and_then(char::from_u32) {
            Some(letter) => text.push(letter),
            None => return Err(invalid(if width == 2 { "UTF-16" } else { "UTF-32" }, &text)),
        }
    }
    Ok(text)
}

fn invalid(encoding: &'static str, before: &str) -> FileError {
    let before = before.trim_start_matches('\u{feff}');
    let (mut line, mut column) = (1, 1);
    for letter in before.chars() {
        (line, column) = if letter == '\n' { (line + 1, 1) } else { (line, column + 1) };
    }
    FileError::Encoding { encoding, line, column }
}
