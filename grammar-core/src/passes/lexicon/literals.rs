//! What a literal matches beyond its exact text: other letter cases, and white space between its
//! words. And what it does not: the start of a longer name.

use super::Pattern;
use super::ranges::{self, Ranges};
use super::regex::{Regex, Test};
use crate::base::CollectVec;
use crate::base::spelling::cases;

/// The marks that languages allow within names.
const MARKS_IN_NAMES: &str = "-$'";
const BLANKS: &str = " \t\r\n\u{b}\u{c}\u{85}\u{a0}\u{2028}\u{2029}\u{3000}";

/// What the rest of a grammar means for its literals.
pub(super) struct Literals<'a> {
    ignores_case: bool,
    is_contextual: bool,
    has_identifier: bool,
    /// The tokens that could match a word as a name.
    names: Vec<&'a Regex>,
    /// The white space that is skipped.
    blanks: Ranges,
    /// The characters beyond ASCII that go on a name.
    letters: std::cell::OnceCell<Ranges>,
}

/// Whether a literal looks like a name.
pub(super) fn is_keyword(text: &str) -> bool {
    text.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first))
        && text.chars().all(unicode_ident::is_xid_continue)
}

impl<'a> Literals<'a> {
    /// `others` are all the patterns but the literals, and `texts` are those.
    pub fn new(
        others: &'a [Pattern],
        texts: &[&str],
        (ignores_case, is_contextual, has_identifier): (bool, bool, bool),
    ) -> Self {
        let is_name = |it: &&Pattern| {
            it.terminal.is_some() && !it.is_verbatim && it.pair.is_none() && it.regex.is_unbounded()
        };
        let is_skipped = |blank: &char| {
            let text = blank.to_string();
            let takes = |it: &&Pattern| it.regex.matches(&text);
            // In context, white space that is also a token is skipped wherever that cannot stand.
            match is_contextual {
                true => others.iter().filter(takes).any(|it| it.terminal.is_none()),
                false => {
                    !texts.contains(&text.as_str())
                        && others.iter().find(takes).is_some_and(|it| it.terminal.is_none())
                }
            }
        };
        let needs_blanks =
            is_contextual || texts.iter().any(|text| last_word(text).is_some() || has_spaces(text));
        Self {
            ignores_case,
            is_contextual,
            has_identifier,
            names: others.iter().filter(is_name).map(|it| &it.regex).collect_vec(),
            blanks: ranges::of(
                &BLANKS.chars().filter(|it| needs_blanks && is_skipped(it)).collect_vec(),
            ),
            letters: std::cell::OnceCell::new(),
        }
    }

    pub fn regex(&self, text: &str) -> Regex {
        let stretches = has_spaces(text) && !self.blanks.is_empty() && self.has_names(text);
        let part = |letter| match letter {
            ' ' if stretches => {
                Regex::at_least(1, ranges::union([&self.blanks[..], &[(32, 32)]].concat()))
            }
            _ if self.ignores_case => Regex::Class(ranges::of(&cases(letter))),
            _ => Regex::Class(ranges::of(&[letter])),
        };
        let mut parts = text.chars().map(part).collect_vec();
        let refused = match last_word(text) {
            _ if is_keyword(text) && self.is_contextual => self.after_keyword(text),
            Some(word) if !self.blanks.is_empty() => self.going_on(word),
            _ => Ranges::new(),
        };
        if !refused.is_empty() {
            parts.push(Regex::Ahead(Test::IsNot, Box::new(Regex::Class(refused))));
        }
        Regex::Sequence(parts)
    }

    fn has_names(&self, text: &str) -> bool {
        let is_name = |word: &str| is_keyword(word) && !self.names_of(word).is_empty();
        self.has_identifier || any_word(text, &is_name) || is_name("name") || is_name("NAME")
    }

    /// The tokens that match a word, in some letter case that its literal allows.
    fn names_of(&self, word: &str) -> Vec<(&Regex, String)> {
        let mut spellings = vec![word.to_owned()];
        if self.ignores_case {
            spellings.push(word.to_lowercase());
            spellings.push(word.to_uppercase());
        }
        let spelling = |name: &Regex| spellings.iter().find(|it| name.matches(it)).cloned();
        self.names.iter().filter_map(|&name| Some((name, spelling(name)?))).collect_vec()
    }

    /// The characters that would make a word the start of a longer name.
    fn going_on(&self, word: &str) -> Ranges {
        if self.has_identifier {
            return [&ranges::class("[0-9A-Za-z_]")[..], self.letters()].concat();
        }
        let names = self.names_of(word);
        let takes = |next: char| {
            move |(name, word): &(&Regex, String)| name.matches(&format!("{word}{next}"))
        };
        // A mark counts only if no token that matches the word stops at it.
        let goes_on = |&next: &char| match MARKS_IN_NAMES.contains(next) {
            true => !names.is_empty() && names.iter().all(takes(next)),
            false => unicode_ident::is_xid_continue(next) && names.iter().any(takes(next)),
        };
        let mut class = ranges::of(&('!'..='z').filter(goes_on).collect_vec());
        if goes_on(&'é') || word.chars().any(|it| !it.is_ascii() && goes_on(&it)) {
            class.extend(self.letters());
        }
        class
    }

    /// In context a keyword stops at no letter, unless the grammar has no notion of a word at all.
    fn after_keyword(&self, word: &str) -> Ranges {
        let class = self.going_on(word);
        if self.has_identifier || class.is_empty() && self.blanks.is_empty() {
            return class;
        }
        ranges::union([&class[..], &[(65, 90), (97, 122)], self.letters()].concat())
    }

    fn letters(&self) -> &[(u32, u32)] {
        self.letters.get_or_init(|| ranges::class(r"[\p{XID_Continue}&&[^\x00-\x7f]]"))
    }
}

/// Whether a literal has a word in it, and single spaces between its parts.
fn has_spaces(text: &str) -> bool {
    text.contains(' ')
        && text.split(' ').all(|part| !part.is_empty() && !part.contains(char::is_whitespace))
        && any_word(text, &is_keyword)
}

/// Whether one of the runs of letters and digits in a text passes a test.
fn any_word(text: &str, passes: &dyn Fn(&str) -> bool) -> bool {
    text.split(|it| !unicode_ident::is_xid_continue(it)).any(passes)
}

/// The word that ends a literal of several words, or of a mark and a word. One letter after a mark,
/// as in `\u` or `%d`, is an escape and no word.
fn last_word(text: &str) -> Option<&str> {
    let (before, word) = text.split_at(text.trim_end_matches(unicode_ident::is_xid_continue).len());
    let is_escape = word.chars().count() == 1
        && !before.ends_with(' ')
        && !before.contains(unicode_ident::is_xid_start);
    (!before.is_empty() && is_keyword(word) && !is_escape).then_some(word)
}
