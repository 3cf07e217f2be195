//! Decides what matches each pattern: logos, or the runtime's tables.
//!
//! | set aside for the tables | because |
//! |---|---|
//! | a lazy repetition, a test of what comes next, `nested` | logos cannot match it |
//! | a verbatim token | it must not run where it cannot stand |
//! | a pattern that can read far in vain again and again | the tables remember that, and stay linear |
//! | many keywords, or a name of large Unicode classes | the word scanner reads nearly all of them, and logos would take long to build |
//! | large classes, and then all else | logos could not build an automaton so large |

use super::automaton::Automaton;
use super::bytes::first_bytes;
use super::regex::Regex;
use super::words::Words;
use super::{Lexicon, Pattern, Tables, gather, overlaps};
use crate::base::CollectVec;
use crate::base::ids::TerminalId;

/// With fewer keywords, logos builds sooner than the tables do.
const MANY_KEYWORDS: usize = 32;
/// The ranges of a class that adds seconds to each build of logos's automaton.
const LARGE_CLASS: usize = 100;
/// logos recurses over a pattern, and takes long over one of more parts.
const LARGE_PATTERN: usize = 2000;

/// The automata of many patterns at once, each if it is small enough to judge them by.
pub(super) struct Together {
    /// That of all but the verbatim ones.
    pub ordinary: Option<Automaton>,
    /// That of all, if some are verbatim.
    pub with_verbatim: Option<Option<Automaton>>,
}

/// Fails with the pattern that is too large even by itself.
pub(super) fn assign(lexicon: &mut Lexicon) -> Result<Together, usize> {
    // In context, it matters what else could match a name beyond ASCII.
    let identifier = lexicon.patterns.iter().position(|it| {
        lexicon.is_contextual && it.terminal.is_some() && it.terminal == lexicon.identifier
    });
    let ascii_part = identifier.map(|index| {
        let whole = gather::own(r"[_\p{XID_Start}]\p{XID_Continue}*", None, None).regex;
        (index, std::mem::replace(&mut lexicon.patterns[index].regex, whole))
    });
    let ordinary = together(&lexicon.patterns, &|it| !it.is_verbatim);
    let has_verbatim = lexicon.patterns.iter().any(|it| it.is_verbatim);
    let with_verbatim = has_verbatim.then(|| together(&lexicon.patterns, &|_| true));
    if let Some((index, regex)) = ascii_part {
        lexicon.patterns[index].regex = regex;
    }
    match &ordinary {
        Some(ordinary) => {
            note_overlaps(lexicon, ordinary);
            lexicon.words = Words::new(&lexicon.patterns, ordinary);
            set_aside(lexicon, ordinary.suits_logos);
        }
        None => {
            for pattern in &mut lexicon.patterns {
                (pattern.is_aside, pattern.overruns) = (true, true);
                if lexicon.is_contextual && pattern.terminal.is_some() {
                    pattern.rivals.insert(TerminalId::END);
                }
            }
        }
    }
    if lexicon.is_contextual || lexicon.patterns.iter().any(|it| it.is_aside) {
        lexicon.tables = Some(Tables::new(lexicon, &|it| it.is_aside)?);
    }
    Ok(Together { ordinary, with_verbatim })
}

fn together(patterns: &[Pattern], is_chosen: &dyn Fn(&Pattern) -> bool) -> Option<Automaton> {
    let chosen = (0..patterns.len()).filter(|&it| is_chosen(&patterns[it])).collect_vec();
    Automaton::new(patterns, &[chosen]).ok()
}

fn note_overlaps(lexicon: &mut Lexicon, ordinary: &Automaton) {
    let patterns = &mut lexicon.patterns;
    let overruns = overlaps::overrunning(patterns.len(), ordinary);
    let mut rivals = lexicon.is_contextual.then(|| overlaps::rivals(patterns, ordinary));
    for (index, pattern) in patterns.iter_mut().enumerate() {
        pattern.overruns = overruns[index];
        if let (Some(rivals), Some(_)) = (&mut rivals, pattern.terminal) {
            pattern.rivals = std::mem::take(&mut rivals[index]);
        }
    }
}

fn set_aside(lexicon: &mut Lexicon, all_suit_logos: bool) {
    let Lexicon { patterns, words, .. } = lexicon;
    let is_a_word = |pattern: &Pattern| {
        let first = first_bytes(&pattern.regex).ascii;
        first != 0 && words.as_ref().is_some_and(|words| first & !words.first_bytes().ascii == 0)
    };
    let is_keyword = |it: &Pattern| it.is_spelled() && is_a_word(it);
    let is_large = |it: &Pattern| {
        it.regex.any(&|part| matches!(part, Regex::Class(it) if it.len() > LARGE_CLASS))
    };
    let has_many_keywords = patterns.iter().filter(|it| is_keyword(it)).count() >= MANY_KEYWORDS;
    for it in patterns.iter_mut() {
        it.is_aside = it.regex.is_lazy()
            || it.regex.looks_ahead()
            || it.pair.is_some()
            || it.is_verbatim
            || it.regex.size() > LARGE_PATTERN
            || it.overruns
            || has_many_keywords && is_keyword(it)
            || is_large(it) && is_a_word(it);
    }
    let next_to_go: [&dyn Fn(&Pattern) -> bool; 2] = [&is_large, &|_| true];
    for goes in next_to_go {
        if all_suit_logos || together(patterns, &|it| !it.is_aside).is_some_and(|it| it.suits_logos)
        {
            return;
        }
        patterns.iter_mut().for_each(|it| it.is_aside |= goes(it));
    }
}
