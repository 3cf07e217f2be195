//! Reads a file as text.

use std::path::Path;

/// The text of a UTF-8 file. A byte-order mark stays in it: generated parsers skip one.
///
/// # Errors
///
/// A report that names the file, if it cannot be read or is in another encoding.
pub fn read(path: &Path) -> Result<String, String> {
    let name = path.display();
    let bytes =
        std::fs::read(path).map_err(|error| format!("error: cannot read {name}: {error}"))?;
    let text = decode(bytes)
        .map_err(|why| format!("error: {name} is not UTF-8: {why}; save it as UTF-8"))?;
    Ok(with_line_feeds(text))
}

/// In a file whose lines end in CR alone, the first line comment would swallow all the rest.
fn with_line_feeds(text: String) -> String {
    if text.contains('\n') { text } else { text.replace('\r', "\n") }
}

fn decode(bytes: Vec<u8>) -> Result<String, String> {
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err("it is UTF-32".into()),
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => Err("it is UTF-16".into()),
        // ASCII in a wide encoding with no mark is valid UTF-8, so its zeros must give it away.
        [_, 0, _, 0, ..] | [0, _, 0, _, ..] => Err("it looks like UTF-16 or UTF-32".into()),
        _ => String::from_utf8(bytes).map_err(|error| {
            let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let line = valid.split(|&byte| byte == b'\n').count();
            format!("line {line} has the byte {:#04X}", rest[0])
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn says_why_a_file_is_not_utf8() {
        let why = |bytes: &[u8]| decode(bytes.to_vec()).unwrap_err();
        assert_eq!(why(b"one\ncaf\xe9"), "line 2 has the byte 0xE9");
        assert_eq!(why(b"\xff\xfe[\0]\0"), "it is UTF-16");
        assert_eq!(why(b"\0[\0]"), "it looks like UTF-16 or UTF-32");
        assert_eq!(why(b"\xff\xfe\0\x001\0\0\0"), "it is UTF-32");
    }

    #[test]
    fn keeps_utf8_as_it_is() {
        for text in ["", "\u{feff}café\r\n"] {
            assert_eq!(decode(text.into()).unwrap(), text);
        }
    }

    #[test]
    fn takes_cr_as_a_line_end_only_where_there_is_no_other() {
        assert_eq!(with_line_feeds("# a\rb\r".into()), "# a\nb\n");
        assert_eq!(with_line_feeds("a\rb\r\n".into()), "a\rb\r\n");
    }

    #[test]
    fn names_a_missing_file() {
        let report = read(Path::new("no such file")).unwrap_err();
        assert!(report.starts_with("error: cannot read no such file: "), "{report}");
    }
}
