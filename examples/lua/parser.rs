//! The parser of Lua 5.4: the manual's rules, and a lexer that agrees with Lua's own.
//!
//! The patterns for numerals and short strings match wrong ones too, and a function then judges
//! the match. So `3x` or `"\q"` is one piece of invalid text, and what follows it is read as usual.

foretell::grammar! {
    #![recover]
    #![ast]
    #![whitespace = r"[ \t\r\n\x0B\x0C]+"]

    include "../examples/lua/lua.grammar";

    token Name = r"[A-Za-z_][A-Za-z0-9_]*";
    token Numeral = r"(?x) 0 | 0[xX] ([0-9A-Za-z_.] | [pP][+-])*
        | (\.[0-9] | [1-9] | 0[0-9A-WYZa-wyz_.] | 0[eE][+-]) ([0-9A-Za-z_.] | [eE][+-])*" => numeral;
    token LiteralString = r#"(?xs) \[=*\[
        | " ([^"\\\r\n] | \\. | \\\r\n | \\\n\r | \\z[\t-\r\x20]*)* "?
        | ' ([^'\\\r\n] | \\. | \\\r\n | \\\n\r | \\z[\t-\r\x20]*)* '?"# => string;

    skip long_comment = r"--\[=*\[" => long_bracket;
    // Any other comment. The longest match wins, so this must stop short of a long bracket.
    skip comment = r"--([^\[\r\n][^\r\n]*|\[=*([^=\[\r\n][^\r\n]*)?)?";
}

/// Finds the bracket that closes `[[`, `[=[` and so on.
fn long_bracket(opener: &str, rest: &str) -> Option<usize> {
    let closer = format!("]{}]", "=".repeat(opener.matches('=').count()));
    Some(rest.find(&closer)? + closer.len())
}

fn numeral(text: &str, _rest: &str) -> Option<usize> {
    let (text, radix, marks) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16, ['p', 'P']),
        _ => (text, 10, ['e', 'E']),
    };
    let (mantissa, exponent) = text.split_once(marks).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    let are_digits = |text: &str, radix| text.chars().all(|digit| digit.is_digit(radix));
    let has_digits = whole.len() + fraction.len() > 0 && !exponent.is_empty();
    (has_digits
        && are_digits(whole, radix)
        && are_digits(fraction, radix)
        && are_digits(exponent, 10))
    .then_some(0)
}

fn string(text: &str, rest: &str) -> Option<usize> {
    if text.starts_with('[') {
        return long_bracket(text, rest);
    }
    let (quote, mut body) = text.split_at(1);
    while let Some((_, escape)) = body.split_once('\\') {
        body = after_escape(escape)?;
    }
    body.ends_with(quote).then_some(0)
}

/// The text after an escape, given the text after its backslash.
fn after_escape(text: &str) -> Option<&str> {
    let digits = |text: &str, radix, most| {
        text.chars().take(most).take_while(|digit| digit.is_digit(radix)).count()
    };
    match text.bytes().next()? {
        b'a' | b'b' | b'f' | b'n' | b'r' | b't' | b'v' | b'z' => Some(&text[1..]),
        b'\\' | b'"' | b'\'' | b'\r' | b'\n' => Some(&text[1..]),
        b'x' => (digits(&text[1..], 16, 2) == 2).then(|| &text[3..]),
        b'u' => {
            let text = text.strip_prefix("u{")?;
            let (code, rest) = text.split_at(digits(text, 16, usize::MAX));
            // Lua encodes any value below 2³¹, not only those of Unicode.
            i32::from_str_radix(code, 16).ok().and(rest.strip_prefix('}'))
        }
        _ => {
            let (code, rest) = text.split_at(digits(text, 10, 3));
            code.parse::<u8>().is_ok().then_some(rest)
        }
    }
}
