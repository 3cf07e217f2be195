//! Finds the patterns that run from one fixed text to another, as strings and comments do.

use super::Lexicon;
use super::ranges;
use super::regex::Regex;
use crate::base::{CollectVec, lists};

/// What `foretell::engine::Enclosure` holds.
#[derive(Debug)]
#[non_exhaustive]
pub struct Enclosure {
    /// Its terminal or skip number.
    pub pattern: u16,
    /// What it starts and ends with.
    pub ends: [String; 2],
    /// Whether pairs within it count.
    pub nests: bool,
}

impl Lexicon {
    /// The strings and comments, the longest opener first.
    pub(crate) fn enclosures(&self) -> Vec<Enclosure> {
        let mut all = Vec::new();
        for (index, pattern) in self.patterns.iter().enumerate() {
            let forms = match (&pattern.pair, &pattern.regex) {
                _ if pattern.is_literal => continue,
                (Some(pair), _) => vec![pair.clone()],
                (None, Regex::Choice(options)) => options.iter().filter_map(ends).collect_vec(),
                (None, regex) => ends(regex).into_iter().collect_vec(),
            };
            let (number, nests) = (self.number(index) as u16, pattern.pair.is_some());
            for ends in forms {
                all.push(Enclosure { pattern: number, ends, nests });
            }
        }
        lists::sort_by_key(&mut all, |it| std::cmp::Reverse(it.ends[0].len()));
        all
    }
}

fn ends(regex: &Regex) -> Option<[String; 2]> {
    let (mut opener, mut closer) = (Vec::new(), Vec::new());
    fixed_text(regex, false, &mut opener);
    fixed_text(regex, true, &mut closer);
    // The `L` of a long number and the line end of a comment close nothing.
    let is_mark = |letter: &char| !letter.is_alphanumeric() && !letter.is_whitespace();
    (regex.is_unbounded() && opener.iter().any(is_mark) && closer.first().is_some_and(is_mark))
        .then(|| {
            closer.reverse();
            [opener.iter().collect(), closer.iter().collect()]
        })
}

/// Adds the characters that every match has at one end, and tells whether they are all of it.
fn fixed_text(regex: &Regex, from_the_end: bool, text: &mut Vec<char>) -> bool {
    match regex {
        Regex::Class(class) => {
            let Some(letter) = ranges::only(class) else { return false };
            text.push(letter);
            true
        }
        Regex::Sequence(parts) if from_the_end => {
            parts.iter().rev().all(|it| fixed_text(it, true, text))
        }
        Regex::Sequence(parts) => parts.iter().all(|it| fixed_text(it, false, text)),
        Regex::Repeat { item, min, max, .. } => {
            (0..*min).all(|_| fixed_text(item, from_the_end, text)) && *max == Some(*min)
        }
        Regex::Ahead(..) => true,
        Regex::Choice(_) => false,
    }
}
