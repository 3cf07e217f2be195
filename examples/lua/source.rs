//! Turns the bytes of a Lua file into the text that is parsed, keeping its lines and columns.

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Does what Lua does before it looks at tokens: it passes over a first line that starts with `#`,
/// and takes LF, CR, CR LF and LF CR for one line end each.
///
/// Lua allows any bytes in strings and comments. Each byte that is not UTF-8 becomes one U+FFFD,
/// so that it fills one column, as it does in a legacy code page.
///
/// # Errors
/// A message, if the file is of a kind that would give nothing but errors.
pub fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    match bytes {
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err("the file is UTF-16 or UTF-32, which Lua cannot read: save it as UTF-8");
        }
        [0, ..] | [1..0x80, 0, 1..0x80, 0, ..] => {
            return Err("the file is binary, or UTF-16 or UTF-32: save it as UTF-8");
        }
        [0x1B, b'L', b'u', b'a', ..] => return Err("the file is compiled Lua, not source"),
        _ => {}
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|_| char::REPLACEMENT_CHARACTER));
    }
    let start = if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
    if text[start..].starts_with('#') {
        text.drain(start..text.find('\n').unwrap_or(text.len()));
    }
    Ok(if text.contains('\r') { with_line_feeds(&text) } else { text })
}

fn with_line_feeds(mut text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    while let Some(end) = text.find(['\r', '\n']) {
        let (line, rest) = text.split_at(end);
        result.extend([line, "\n"]);
        let is_pair = rest.starts_with("\r\n") || rest.starts_with("\n\r");
        text = &rest[1 + usize::from(is_pair)..];
    }
    result + text
}
