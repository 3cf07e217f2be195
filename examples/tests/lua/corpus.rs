//! Real Lua files, and slips of one token in them. The tokeniser here shares nothing with the
//! parser's, and needs to be right only on valid files.

use std::ops::Range;
use std::path::PathBuf;

use foretell_oracle::Rng;

use crate::source;

pub struct File {
    pub path: PathBuf,
    pub text: String,
    pub tokens: Vec<Range<usize>>,
}

/// Every Lua file in `FORETELL_LUA`, which lists files and folders as `PATH` does. Each comes
/// once, however many links lead to it, and the order is fixed.
pub fn files() -> Vec<File> {
    let paths = std::env::var_os("FORETELL_LUA").expect("FORETELL_LUA lists Lua files or folders");
    let (mut pending, mut files) = (Vec::from_iter(std::env::split_paths(&paths)), Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "lua") {
            let text = source::decode(&std::fs::read(&path).unwrap()).unwrap();
            files.push(File { path: path.canonicalize().unwrap(), tokens: tokens(&text), text });
        }
    }
    assert!(!files.is_empty(), "there are no Lua files in FORETELL_LUA");
    files.sort_by(|a, b| a.path.cmp(&b.path));
    files.dedup_by(|a, b| a.path == b.path);
    files
}

pub fn rng() -> Rng {
    Rng::new(std::env::var("FORETELL_SEED").map_or(1, |seed| seed.parse().unwrap()))
}

#[derive(Clone, Copy, Debug)]
pub enum Slip {
    Dropped,
    Doubled,
    /// By a random token of the same file.
    Replaced,
    /// By a random one of all the kinds of token, rare ones as often as common ones.
    ReplacedByAnyKind,
}

pub const SLIPS: [Slip; 4] =
    [Slip::Dropped, Slip::Doubled, Slip::Replaced, Slip::ReplacedByAnyKind];

const KINDS: &str = "and break do else elseif end false for function goto if in local nil not or \
    repeat return then true until while + - * / % ^ # & ~ | << >> // == ~= <= >= < > = ( ) { } [ ] \
    :: ; : , . .. ... name 1 'text'";

impl File {
    /// The bytes of a token and what a slip puts in their place. Spaces keep it from its neighbours.
    pub fn slip(&self, token: usize, slip: Slip, rng: &mut Rng) -> (Range<usize>, String) {
        let span = self.tokens[token].clone();
        let new = match slip {
            Slip::Dropped => String::new(),
            Slip::Doubled => format!("{0} {0}", &self.text[span.clone()]),
            Slip::Replaced => self.text[rng.pick(&self.tokens).clone()].into(),
            Slip::ReplacedByAnyKind => (*rng.pick(&KINDS.split(' ').collect::<Vec<_>>())).into(),
        };
        (span, format!(" {new} "))
    }

    /// The text with these changes, which are in rising order.
    pub fn with(&self, changes: &[(Range<usize>, String)]) -> String {
        let mut text = self.text.clone();
        changes.iter().rev().for_each(|(span, new)| text.replace_range(span.clone(), new));
        text
    }
}

fn tokens(text: &str) -> Vec<Range<usize>> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(start) = text[at..].find(|it: char| !it.is_whitespace() && it != '\u{feff}') {
        let (start, rest) = (at + start, &text[at + start..]);
        if let Some(comment) = rest.strip_prefix("--") {
            let line = comment.find('\n').unwrap_or(comment.len());
            at = start + 2 + long_length(comment).unwrap_or(line);
        } else {
            at = start + long_length(rest).unwrap_or_else(|| short_length(rest.as_bytes()));
            tokens.push(start..at);
        }
    }
    tokens
}

fn long_length(text: &str) -> Option<usize> {
    let level = text.strip_prefix('[')?.find(|it| it != '=')?;
    text[level + 1..].strip_prefix('[')?;
    Some(text.find(&format!("]{}]", &text[1..=level]))? + level + 2)
}

fn short_length(text: &[u8]) -> usize {
    let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    let run = |goes_on: &dyn Fn(usize) -> bool| {
        (1..text.len()).find(|&at| !goes_on(at)).unwrap_or(text.len())
    };
    match *text {
        [quote @ (b'"' | b'\''), ..] => {
            let mut at = 1;
            while text[at] != quote {
                at += if text[at] == b'\\' { 2 } else { 1 };
            }
            at + 1
        }
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            let mark = if matches!(text, [b'0', b'x' | b'X', ..]) { b'p' } else { b'e' };
            let is_sign = |at: usize| b"+-".contains(&text[at]) && text[at - 1] | 32 == mark;
            run(&|at| is_word(text[at]) || text[at] == b'.' || is_sign(at))
        }
        [first, ..] if is_word(first) => run(&|at| is_word(text[at])),
        _ => ["...", "..", "==", "~=", "<=", ">=", "<<", ">>", "//", "::"]
            .iter()
            .find(|mark| text.starts_with(mark.as_bytes()))
            .map_or(1, |mark| mark.len()),
    }
}
