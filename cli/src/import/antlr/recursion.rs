//! Three ways to do without a lexer rule's use of itself.

use super::characters::Set;
use super::literals;
use super::pattern::Pattern;
use crate::import::draft::Repeat;

/// The deepest nesting that is written out.
const DEPTH: usize = 8;
/// A pattern is nested no further once it has this many parts.
const SIZE: usize = 120;

/// A rule that only ends in itself is a loop: `A: 'a' A | 'b'` is `a*b`.
pub(super) fn as_loop(body: &Pattern, again: &Pattern) -> Option<Pattern> {
    fn only_at_the_end(pattern: &Pattern, again: &Pattern) -> bool {
        let is_free = |part: &Pattern| !part.has(&|it| it == again);
        match pattern {
            Pattern::Sequence(parts) => parts.split_last().is_none_or(|(last, rest)| {
                rest.iter().all(is_free) && only_at_the_end(last, again)
            }),
            Pattern::Repeat { repeat: Repeat::Any | Repeat::AtLeastOnce, .. } => is_free(pattern),
            _ => pattern.children().iter().all(|child| only_at_the_end(child, again)),
        }
    }
    let (step, last) = (body.before(again), body.replaced(again, &Pattern::NOTHING));
    if only_at_the_end(body, again) {
        return Some(Pattern::sequence([step.repeated(Repeat::Any, false), last]));
    }
    // `N: D+ ('e' N)*` can split its tail in many ways, which all come to `D+ ('e' D+)*`.
    let Pattern::Sequence(parts) = body else { return None };
    let (Pattern::Repeat { item, repeat: Repeat::Any, is_lazy: false }, head) =
        parts.split_last()?
    else {
        return None;
    };
    let head = Pattern::sequence(head.iter().cloned());
    (only_at_the_end(item, again) && !head.has(&|it| it == again)).then(|| {
        Pattern::sequence([head.clone(), item.replaced(again, &head).repeated(Repeat::Any, false)])
    })
}

/// A rule that is balanced pairs, with any text between.
pub(super) struct Pairs {
    pub opener: String,
    pub closer: String,
    /// Whether an inner opener can also pass as text.
    is_lenient: bool,
}

impl Pairs {
    /// From the opener to the first closer, if that is a match whatever stands between.
    pub fn unbalanced(&self) -> Option<Pattern> {
        let [opener, closer] = [&self.opener, &self.closer].map(|it| literals::pattern(it, false));
        let between = Pattern::Set(Set::any()).repeated(Repeat::Any, true);
        self.is_lenient.then(|| Pattern::sequence([opener, between, closer]))
    }
}

pub(super) fn as_pairs(body: &Pattern, again: &Pattern) -> Option<Pairs> {
    let Pattern::Sequence(parts) = body else { return None };
    let letter =
        |part: &Pattern| if let Pattern::Set(set) = part { set.only_letter() } else { None };
    let opener = body.opener();
    let rest = &parts[opener.chars().count()..];
    let (inside, closer) = rest.split_at(rest.iter().rposition(|part| letter(part).is_none())? + 1);
    let (inside, closer) = (
        Pattern::sequence(inside.iter().cloned()),
        closer.iter().filter_map(letter).collect::<String>(),
    );
    // A string or an escape within could hide a closer.
    let marks = Set::of(&format!("{opener}{closer}"));
    let has_structure = inside.has(&|part| {
        matches!(part, Pattern::Sequence(parts) if parts.first().and_then(letter).is_some_and(|it| !marks.contains(it) && it != '\r'))
            || matches!(part, Pattern::Again(_)) && part != again
    });
    let is_repeated = inside.has(&|part| matches!(part, Pattern::Repeat { item, repeat, .. } if *repeat != Repeat::Optional && item.has(&|it| it == again)));
    let is_any_text = inside.alphabet().negated().letters().nth(8).is_none();
    let is_pair = !opener.is_empty() && !closer.is_empty() && opener != closer;
    let is_lenient = body.matches(&format!("{opener} {opener} {closer}"));
    (is_pair && is_repeated && is_any_text && !has_structure).then_some(Pairs {
        opener,
        closer,
        is_lenient,
    })
}

/// The rule written into itself a few times, and how deep it then nests.
pub(super) fn written_out(body: &Pattern, again: &Pattern) -> (Pattern, usize) {
    let (mut pattern, mut depth) = (body.replaced(again, &Pattern::NOTHING), 1);
    while depth < DEPTH && (depth == 1 || pattern.size() + body.size() < SIZE) {
        (pattern, depth) = (body.replaced(again, &pattern), depth + 1);
    }
    (pattern, depth)
}
