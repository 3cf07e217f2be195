//! A lexer with state, which no set of patterns could be: it turns indentation into tokens of no
//! width, and follows strings that hold code that holds strings.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'src> {
    Newline,
    Indent,
    Dedent,
    /// A keyword or a mark.
    Fixed(&'src str),
    Name(&'src str),
    Number(i64),
    /// A stretch of a string, or what one escape stands for.
    Text(&'src str),
}

/// Why some text is no token. A syntax error shows this as `Debug` prints it.
pub struct Invalid(&'static str);

impl std::fmt::Debug for Invalid {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.0)
    }
}

const KEYWORDS: [&str; 6] = ["def", "else", "if", "print", "return", "while"];
const MARKS: [&str; 12] = ["==", "=", "<", "+", "-", "*", "(", ")", ",", ":", "}", "\""];

/// The tokens in the shape that `#![tokens]` asks for, which is that of logos's `spanned()`.
pub fn tokens(source: &str) -> Vec<(Result<Token<'_>, Invalid>, Range<usize>)> {
    let at = source.len() - source.trim_start_matches('\u{feff}').len();
    let mut lexer = Lexer { at, margins: Vec::new(), tokens: Vec::new() };
    for line in source[at..].split_inclusive('\n') {
        let next = lexer.at + line.len();
        lexer.line(line.trim_end());
        lexer.at = next;
    }
    while lexer.margins.pop().is_some() {
        lexer.push(Ok(Token::Dedent), 0);
    }
    lexer.tokens
}

struct Lexer<'src> {
    at: usize,
    /// The indentation of each open block. It is compared as text, so a tab needs no width.
    margins: Vec<&'src str>,
    tokens: Vec<(Result<Token<'src>, Invalid>, Range<usize>)>,
}

impl<'src> Lexer<'src> {
    fn push(&mut self, token: Result<Token<'src>, Invalid>, length: usize) {
        self.tokens.push((token, self.at..self.at + length));
        self.at += length;
    }

    fn line(&mut self, line: &'src str) {
        let mut rest = line.trim_start_matches([' ', '\t']);
        if rest.is_empty() || rest.starts_with('#') {
            return;
        }
        self.indent(&line[..line.len() - rest.len()]);
        // Strings and the code in them alternate, so an odd depth is inside a string.
        let mut depth = 0_usize;
        while !rest.is_empty() {
            let in_string = depth % 2 == 1;
            if !in_string && rest.starts_with('#') {
                break;
            } else if !in_string && rest.starts_with([' ', '\t']) {
                (self.at, rest) = (self.at + 1, &rest[1..]);
                continue;
            }
            let (token, length) = if in_string { string_token(rest) } else { code_token(rest) };
            match token {
                Ok(Token::Fixed("\"")) if in_string => depth -= 1,
                Ok(Token::Fixed("\"" | "${")) => depth += 1,
                Ok(Token::Fixed("}")) => depth = depth.saturating_sub(1),
                _ => {}
            }
            self.push(token, length);
            rest = &rest[length..];
        }
        self.push(Ok(Token::Newline), 0);
    }

    fn indent(&mut self, margin: &'src str) {
        let current = |lexer: &Self| lexer.margins.last().copied().unwrap_or("");
        if margin.len() > current(self).len() && margin.starts_with(current(self)) {
            self.margins.push(margin);
            self.at += margin.len();
            self.push(Ok(Token::Indent), 0);
        } else if margin.is_empty() || self.margins.contains(&margin) {
            self.at += margin.len();
            while current(self) != margin {
                self.margins.pop();
                self.push(Ok(Token::Dedent), 0);
            }
        } else {
            self.push(Err(Invalid("no open block is indented like this")), margin.len());
        }
    }
}

/// A token and its length in bytes.
type Scanned<'src> = (Result<Token<'src>, Invalid>, usize);

fn code_token(rest: &str) -> Scanned<'_> {
    let word = rest.split(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap_or("");
    if word.starts_with(|it: char| it.is_ascii_digit()) {
        (word.parse().map(Token::Number).or(Err(Invalid("not a 64-bit number"))), word.len())
    } else if !word.is_empty() {
        (
            Ok(if KEYWORDS.contains(&word) { Token::Fixed(word) } else { Token::Name(word) }),
            word.len(),
        )
    } else if let Some(mark) = MARKS.into_iter().find(|mark| rest.starts_with(mark)) {
        (Ok(Token::Fixed(mark)), mark.len())
    } else {
        (Err(Invalid("unknown character")), rest.chars().next().map_or(0, char::len_utf8))
    }
}

fn string_token(rest: &str) -> Scanned<'_> {
    match rest.as_bytes() {
        [b'"', ..] => (Ok(Token::Fixed("\"")), 1),
        [b'$', b'{', ..] => (Ok(Token::Fixed("${")), 2),
        [b'$', ..] => (Ok(Token::Text("$")), 1),
        [b'\\', b'n', ..] => (Ok(Token::Text("\n")), 2),
        [b'\\', b'"' | b'$' | b'\\', ..] => (Ok(Token::Text(&rest[1..2])), 2),
        [b'\\', ..] => (Err(Invalid(r#"the escapes are \n, \", \$ and \\"#)), 1),
        _ => {
            let length = rest.find(['"', '$', '\\']).unwrap_or(rest.len());
            (Ok(Token::Text(&rest[..length])), length)
        }
    }
}
