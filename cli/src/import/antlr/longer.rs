//! Keeps a token out of the text that ANTLR gives to a longer match in the same mode.
//!
//! Foretell takes the longest match too, but of whole lexemes, and only among those that can stand.

use super::characters::Set;
use super::entries::Entry;
use super::lexer::LexerRule;
use super::pattern::Pattern;
use crate::import::draft::Repeat;

/// The most texts of a rival that is written out, and the most steps to take it out of a pattern.
const TEXTS: usize = 64;
const STEPS: usize = 300;

/// The characters after a keyword that make it the start of a name, in each of its modes.
pub(super) fn going_on(keyword: &Entry, all: &[Entry]) -> Set {
    let mut going_on = Set::empty();
    let is_word = |text: &String| text.ends_with(|it: char| it.is_alphanumeric() || it == '_');
    let Some(text) = keyword.lexeme.pattern.fixed_text().filter(is_word) else { return going_on };
    // Its letters may have several cases, and a name must take the keyword in each.
    let spellings = [text.to_lowercase(), text.to_uppercase(), text];
    let spellings = || spellings.iter().filter(|it| keyword.lexeme.pattern.matches(it));
    let names: Vec<&Entry> = all
        .iter()
        .filter(|it| it.lexeme.pattern.fixed_text().is_none() && !it.lexeme.is_joined)
        .filter(|it| !it.lexeme.pattern.is_lazy())
        .filter(|it| spellings().all(|text| it.lexeme.pattern.can_start_with(text)))
        .collect();
    for next in ('$'..='z').filter(|&it| it.is_alphanumeric() || it == '_' || it == '$') {
        let takes = |name: &Entry| {
            spellings().all(|it| name.lexeme.pattern.matches(&format!("{it}{next}")))
        };
        let is_taken_in =
            |mode| names.iter().any(|it| it.modes().any(|it| it == mode) && takes(it));
        if keyword.modes().all(is_taken_in) {
            going_on.add(&Set::of(&next.to_string()));
        }
    }
    going_on
}

/// The pattern of a lexeme that `more` builds, less what starts with a longer match than that of its
/// first rule. So `<?xml ` starts no processing instruction, though that would be the longer token.
pub(super) fn less_its_rivals(
    mut lexeme: Pattern,
    first: &LexerRule,
    all: &[LexerRule],
) -> Pattern {
    for rival in all.iter().filter(|it| it.mode == first.mode) {
        let Some((word, texts)) = spelled(&rival.pattern) else { continue };
        if texts.iter().any(|it| lexeme.can_start_with(it))
            && !texts.iter().any(|it| first.pattern.can_start_with(it))
            && let Some(rest) = without(&lexeme, &word, &mut { STEPS })
        {
            lexeme = rest;
        }
    }
    lexeme
}

/// The sets of a pattern that is one set after another, and its texts, if they are few.
fn spelled(pattern: &Pattern) -> Option<(Vec<&Set>, Vec<String>)> {
    let Pattern::Sequence(parts) = pattern else { return None };
    let (mut word, mut texts) = (Vec::new(), vec![String::new()]);
    for part in parts {
        let Pattern::Set(set) = part else { return None };
        let longer =
            texts.iter().flat_map(|text| set.letters().map(move |it| format!("{text}{it}")));
        texts = Some(longer.take(TEXTS + 1).collect()).filter(|it: &Vec<_>| it.len() <= TEXTS)?;
        word.push(set);
    }
    Some((word, texts))
}

/// The matches that do not start with the word, in the same order of preference.
fn without(pattern: &Pattern, word: &[&Set], steps: &mut usize) -> Option<Pattern> {
    *steps = steps.checked_sub(1)?;
    let Some((&letter, later)) = word.split_first() else { return Some(Pattern::NOTHING) };
    if !pattern.first().meets(letter) {
        return Some(pattern.clone());
    }
    let (head, rest) = match pattern {
        Pattern::Sequence(parts) => (&parts[0], Pattern::sequence(parts[1..].iter().cloned())),
        _ => (pattern, Pattern::EMPTY),
    };
    let starts = match head {
        Pattern::Set(set) => {
            let others = set.without(letter);
            let same = [Pattern::set(set.without(&others)), without(&rest, later, steps)?];
            let other = [Pattern::set(others), rest];
            return Some(Pattern::choice([other, same].map(Pattern::sequence)));
        }
        Pattern::Repeat { item, repeat, is_lazy } => {
            let again = match repeat {
                Repeat::Optional => Pattern::EMPTY,
                _ => item.clone().repeated(Repeat::Any, *is_lazy),
            };
            let more = Pattern::sequence([item.nonempty(), again]);
            let none = if head.shortest() == 0 { Pattern::EMPTY } else { Pattern::NOTHING };
            if *is_lazy { vec![none, more] } else { vec![more, none] }
        }
        Pattern::Choice(options) => options.clone(),
        _ => return None,
    };
    let option = |start| without(&Pattern::sequence([start, rest.clone()]), word, steps);
    Some(Pattern::choice(starts.into_iter().map(option).collect::<Option<Vec<_>>>()?))
}
