//! Finds the end of embedded code, for the `=>` functions of the readers.
//!
//! The code may be C, C++, Java or any other target's. Brackets count unless they stand in a
//! string, a character or a comment.

/// The bytes of `rest` up to and including the `}` that closes an open `{`.
pub(super) fn braces(_opener: &str, rest: &str) -> Option<usize> {
    balanced(rest, "{", "}")
}

/// The same for `[`.
pub(super) fn brackets(_opener: &str, rest: &str) -> Option<usize> {
    balanced(rest, "[", "]")
}

/// The same for `%{`, which does not nest.
pub(super) fn prologue(_opener: &str, rest: &str) -> Option<usize> {
    balanced(rest, "%}", "%}")
}

/// The same for the `<` of a type, which may hold `->`.
pub(super) fn angles(_opener: &str, rest: &str) -> Option<usize> {
    let mut depth = 1;
    for (at, byte) in rest.bytes().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if !rest[..at].ends_with('-') => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            return Some(at + 1);
        }
    }
    None
}

/// All that is left of the file.
pub(super) fn everything(_opener: &str, rest: &str) -> Option<usize> {
    Some(rest.len())
}

fn balanced(text: &str, open: &str, close: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 1_usize);
    loop {
        let rest = &text[at..];
        if rest.starts_with(close) {
            depth -= 1;
            if depth == 0 {
                return Some(at + close.len());
            }
        } else if rest.starts_with(open) {
            depth += 1;
        }
        at += piece(&text[..at], rest)?;
    }
}

/// The length of the comment, string, escape or single character at the start of `text`.
fn piece(before: &str, text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    match first {
        '/' if text.starts_with("/*") => Some(text[2..].find("*/")? + 4),
        '/' if text.starts_with("//") => text.find('\n'),
        '"' if before.ends_with('R') => raw_string(text).or_else(|| quoted(text)).or(Some(1)),
        // A quote that its line does not close is an apostrophe, a lifetime or part of `1'000`.
        '\'' if is_in_number(before) => Some(1),
        '"' | '\'' => quoted(text).or(Some(1)),
        '\\' => Some(1 + text[1..].chars().next()?.len_utf8()),
        _ => Some(first.len_utf8()),
    }
}

fn is_in_number(before: &str) -> bool {
    let word = before.rsplit(|letter: char| !letter.is_ascii_alphanumeric()).next();
    word.is_some_and(|word| word.starts_with(|letter: char| letter.is_ascii_digit()))
}

fn quoted(text: &str) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 1);
    loop {
        match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// C++'s `R"tag( … )tag"`, from its quote.
fn raw_string(text: &str) -> Option<usize> {
    let tag = &text[1..text.bytes().take(18).position(|byte| byte == b'(')?];
    let closer = format!("){tag}\"");
    let is_tag = !tag.contains([' ', '"', '\\', ')', '\n']);
    is_tag.then(|| text.find(&closer).map_or(text.len(), |at| at + closer.len()))
}
