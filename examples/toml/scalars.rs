//! The values of strings, integers and dates, whose shape the tokens have checked.

use std::num::ParseIntError;

/// What stands between the quotes, without a line end that comes first.
pub fn inside(text: &str, quotes: usize) -> &str {
    let text = &text[quotes..text.len() - quotes];
    text.strip_prefix('\n').or(text.strip_prefix("\r\n")).unwrap_or(text)
}

pub fn unescape(mut rest: &str) -> Result<String, String> {
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        text += before;
        if after.trim_start_matches([' ', '\t']).starts_with(['\r', '\n']) {
            rest = after.trim_start_matches([' ', '\t', '\r', '\n']);
            continue;
        }
        let code = |length: usize| {
            let digits =
                after.get(1..length).filter(|it| it.bytes().all(|it| it.is_ascii_hexdigit()))?;
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, length))
        };
        let escape = match after.chars().next() {
            Some('b') => Some(('\u{8}', 1)),
            Some('t') => Some(('\t', 1)),
            Some('n') => Some(('\n', 1)),
            Some('f') => Some(('\u{c}', 1)),
            Some('r') => Some(('\r', 1)),
            Some(mark @ ('"' | '\\')) => Some((mark, 1)),
            Some('u') => code(5),
            Some('U') => code(9),
            _ => None,
        };
        let (letter, length) = escape.ok_or("this string has a bad escape")?;
        text.push(letter);
        rest = &after[length..];
    }
    Ok(text + rest)
}

pub fn integer(text: &str) -> Result<i64, ParseIntError> {
    let digits = text.replace('_', "");
    match digits.split_at_checked(2) {
        Some(("0x", digits)) => i64::from_str_radix(digits, 16),
        Some(("0o", digits)) => i64::from_str_radix(digits, 8),
        Some(("0b", digits)) => i64::from_str_radix(digits, 2),
        _ => digits.parse(),
    }
}

/// A date, a time or both, as RFC 3339 writes them.
pub fn moment(text: &str) -> Result<String, &'static str> {
    let text = text.to_uppercase().replace(' ', "T");
    let (date, time) = if text.as_bytes()[2] == b':' {
        ("", &*text)
    } else {
        (&text[..10], text.get(11..).unwrap_or(""))
    };
    let numbers = |text: &str, mark| text.split(mark).flat_map(str::parse).collect::<Vec<u32>>();
    if let [year, month, day] = numbers(date, '-')[..] {
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let days = match month {
            2 => 28 + u32::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            1..=12 => 31,
            _ => 0,
        };
        if !(1..=days).contains(&day) {
            return Err("there is no such day");
        }
    }
    let offset = time.split_once(['+', '-']).map_or("", |it| it.1);
    let fits =
        |clock: &str| numbers(clock, ':').iter().zip([23, 59, 60]).all(|(&it, most)| it <= most);
    if fits(time.get(..8).unwrap_or("")) && fits(offset) {
        Ok(text)
    } else {
        Err("there is no such time")
    }
}
