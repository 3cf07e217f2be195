//! Finds where each piece of a grammar file ends.
//!
//! The rules are Rust's, so that actions scan too, plus what people type in such a file: `E'`,
//! `'if'` and marks beyond ASCII.

#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub enum Piece {
    Blank,
    Doc,
    Name,
    Number,
    /// A Rust string, raw or not. In a Rust file, any literal with quotes.
    String,
    /// Text in single quotes.
    Quoted,
    /// Any other character.
    Single(char),
    /// A string or comment that never ends.
    Unclosed,
    /// In a Rust file, text that rustc refuses, and what to do about it.
    NotRust(&'static str),
}

/// All the pieces of a text, with their bytes. Any text has them, so this serves an editor.
#[doc(hidden)]
#[inline]
pub fn pieces(text: &str) -> impl Iterator<Item = (Piece, std::ops::Range<usize>)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let (piece, length) = piece(&text[at..])?;
        at += length;
        Some((piece, at - length..at))
    })
}

/// The piece at the start of `text`, and its length. `None` at the end.
pub(super) fn piece(text: &str) -> Option<(Piece, usize)> {
    let first = text.chars().next()?;
    let closed = |piece, length: Option<usize>| {
        length.map_or((Piece::Unclosed, text.len()), |length| (piece, length))
    };
    Some(if first.is_whitespace() || first == '\u{feff}' {
        (Piece::Blank, first.len_utf8())
    } else if text.starts_with("//") {
        let doc = text.starts_with("///") && !text.starts_with("////");
        (if doc { Piece::Doc } else { Piece::Blank }, text.find(['\n', '\r']).unwrap_or(text.len()))
    } else if text.starts_with("/*") {
        closed(Piece::Blank, block_comment(text))
    } else if first == '"' {
        closed(Piece::String, quoted(text, b'"'))
    } else if let Some(hashes) = raw_string_hashes(text) {
        let body = text.find('"').unwrap_or(0) + 1;
        let closer = format!("\"{}", "#".repeat(hashes));
        closed(Piece::String, text[body..].find(&closer).map(|end| body + end + closer.len()))
    } else if first == '\'' {
        single_quoted(text).map_or((Piece::Single(first), 1), |length| (Piece::Quoted, length))
    } else if first.is_ascii_digit() {
        let whole = word(text);
        let fraction = text[whole..]
            .strip_prefix('.')
            .filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        (Piece::Number, whole + fraction.map_or(0, |rest| 1 + word(rest)))
    } else if first == '_' || unicode_ident::is_xid_start(first) {
        let prefix = if text.starts_with("r#") && word(&text[2..]) > 0 { 2 } else { 0 };
        let end = prefix + word(&text[prefix..]);
        let is_byte = &text[..end] == "b"
            && text[end..].starts_with('\'')
            && single_quoted(&text[end..]).is_some();
        let rest = if is_byte { &text[end..] } else { text[end..].trim_start_matches(PRIMES) };
        (Piece::Name, text.len() - rest.len())
    } else {
        (Piece::Single(first), first.len_utf8())
    })
}

/// `E'`, as a keyboard, a word processor and a typesetter spell it.
pub(super) const PRIMES: &[char] = &['\'', '’', '′'];

pub(super) fn word(text: &str) -> usize {
    text.find(|letter| !unicode_ident::is_xid_continue(letter)).unwrap_or(text.len())
}

pub(super) fn raw_string_hashes(text: &str) -> Option<usize> {
    let rest = text.strip_prefix(['b', 'c']).unwrap_or(text).strip_prefix('r')?;
    let after = rest.trim_start_matches('#');
    after.starts_with('"').then_some(rest.len() - after.len())
}

pub(super) fn quoted(text: &str, quote: u8) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 1);
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 2,
            byte if byte == quote => return Some(at + 1),
            // Single quotes hold one word or mark. Past that, the quote was a lifetime's.
            byte if quote == b'\'' && (byte == b'\n' || at > 1 && byte == b' ' || at > 64) => {
                return None;
            }
            _ => at += 1,
        }
    }
}

fn single_quoted(text: &str) -> Option<usize> {
    match word(&text[1..]) {
        0 => quoted(text, b'\''),
        letters => text[1 + letters..].starts_with('\'').then_some(letters + 2),
    }
}

fn block_comment(text: &str) -> Option<usize> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 2, 1);
    while depth > 0 {
        match bytes.get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}
