//! Plans the fast path that stands in front of logos.
//!
//! Most tokens can be told by their first byte. The parser then branches on that byte alone, and
//! measures the token only when it takes it, in an arm that already knows which token it is. A
//! pattern gets such a scanner only if each of its choices is settled by one byte. Wherever a
//! scanner meets anything else it gives up, and logos reads the token from its start.

use super::automaton::Automaton;
pub use super::bytes::Bytes;
use super::bytes::{certain, first_bytes, is_ascii};
use super::regex::{Regex, Test};
use super::short::ShortTokens;
use super::{Lexicon, Pattern};
use crate::base::CollectVec;
use crate::base::ids::{IdVec, TerminalId};
use crate::model::plain;
use crate::model::sets::Symbol;

/// A scanner is inlined where its token is taken, so only a small pattern gets one.
const LARGEST_SCANNER: usize = 40;

/// The fast path of one lexicon.
#[derive(Debug)]
#[non_exhaustive]
pub struct FastPath {
    /// What a token is, by its first byte. The bytes from 128 up go to logos.
    pub first: [First; 128],
    /// How the end of a token is found when the parser takes it.
    pub ends: IdVec<TerminalId, End>,
    /// The terminals that a verbatim token may follow, so that nothing is known of what does.
    pub before_verbatim: Vec<TerminalId>,
    /// What reads on where a first byte tells nothing.
    pub short: Option<ShortTokens>,
}

/// What a first byte tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum First {
    /// Nothing: ask logos.
    Unknown,
    /// It is skipped.
    Blank,
    /// Only this terminal can start here.
    Terminal(TerminalId),
    /// It starts a word, which is of this pattern unless the word scanner lists it.
    Word(usize),
}

/// How the end of a token is found.
#[derive(Clone, Debug)]
pub enum End {
    /// logos has already found it.
    Known,
    /// The token has this many bytes, and they have all been seen.
    Length(usize),
    /// By a scanner.
    Scan(Vec<Scan>),
}

/// One step of a scanner.
#[derive(Clone, Debug)]
pub enum Scan {
    /// Takes one character that starts with one of these bytes, or gives up.
    One(Bytes),
    /// Takes as many of these bytes as there are.
    Run(Bytes),
    /// Follows the branch that the next byte selects. With none, it goes on if `optional` and
    /// otherwise gives up.
    Branch {
        /// The bytes that select each branch, and its steps.
        branches: Vec<(Bytes, Vec<Scan>)>,
        /// Whether no branch at all will do.
        optional: bool,
    },
    /// Again and again, takes a run of `plain` and then a branch, until no branch is selected.
    Loop {
        /// The bytes that are a whole round by themselves.
        plain: Bytes,
        /// The bytes that select each longer round, and its steps.
        branches: Vec<(Bytes, Vec<Scan>)>,
    },
    /// Gives up if the next byte is one of these, since the pattern might take it or refuse it.
    NotNext(Bytes),
}

impl FastPath {
    /// Plans the fast path.
    pub(super) fn new(
        lexicon: &Lexicon,
        grammar: &plain::Grammar,
        all: Option<&Automaton>,
    ) -> Self {
        let mut path = Self {
            first: [First::Unknown; 128],
            ends: grammar.terminals.iter().map(|_| End::Known).collect_vec().into(),
            before_verbatim: before_verbatim(lexicon, grammar),
            short: None,
        };
        if let Some(words) = &lexicon.words {
            for (byte, name) in words.names.iter().enumerate() {
                path.first[byte] = name.map_or(First::Unknown, First::Word);
            }
        }
        let word_bytes = lexicon.words.as_ref().map_or(Bytes::default(), |it| it.first_bytes());
        let starts = Starts::new(lexicon);
        for (index, pattern) in lexicon.patterns.iter().enumerate() {
            let Some(id) = pattern.terminal.filter(|_| pattern.hook.is_none()) else { continue };
            let length = fixed_length(&pattern.regex);
            path.ends[id] = length.map_or(End::Known, End::Length);
            if pattern.is_verbatim || lexicon.is_in_question(index) {
                continue;
            }
            // Where a scanner is refused by one stray character, that must be an error too.
            let is_an_error = |it: &Pattern| {
                it.terminal.is_some_and(|id| grammar.terminals[id].used_at.is_none())
            };
            let (first, own) = (starts.first[index], starts.own(index, &is_an_error));
            // A token that logos or the word scanner has found would be scanned a second time.
            let pays = own.ascii == first.ascii
                || 2 * own.ascii.count_ones() > first.ascii.count_ones()
                    && !first.meets(word_bytes);
            if length == Some(1) && !pattern.regex.looks_ahead() {
                path.tell(own, First::Terminal(id));
            } else if let Some(steps) =
                (own.ascii != 0 && pays).then(|| scanner(pattern, lexicon)).flatten()
            {
                path.ends[id] = End::Scan(steps);
                path.tell(own, First::Terminal(id));
            }
        }
        path.tell(blanks(lexicon), First::Blank);
        let unknown = Bytes::ascii_where(&|byte| path.first[usize::from(byte)] == First::Unknown);
        path.short = all.and_then(|all| ShortTokens::new(&lexicon.patterns, all, unknown));
        path
    }

    fn tell(&mut self, bytes: Bytes, tells: First) {
        for (low, high) in (Bytes { others: false, ..bytes }).ranges() {
            self.first[usize::from(low)..=usize::from(high)].fill(tells);
        }
    }
}

/// The first bytes of the patterns. A verbatim one has none, since it runs only where it can stand.
struct Starts<'a> {
    patterns: &'a [Pattern],
    first: Vec<Bytes>,
    /// The patterns of one character, such as a last `.` that catches all else.
    singles: Vec<usize>,
    /// The bytes that start one of the other patterns, and those that start several.
    longer: [Bytes; 2],
}

impl<'a> Starts<'a> {
    fn new(Lexicon { patterns, .. }: &'a Lexicon) -> Self {
        let first =
            |it: &Pattern| if it.is_verbatim { Bytes::default() } else { first_bytes(&it.regex) };
        let first = patterns.iter().map(first).collect_vec();
        let (mut singles, mut seen, mut shared) = (Vec::new(), Bytes::default(), Bytes::default());
        for (index, pattern) in patterns.iter().enumerate() {
            if matches!(pattern.regex.as_run(), Some((_, false))) {
                singles.push(index);
            } else {
                (shared, seen) = (shared.or(seen.and(first[index])), seen.or(first[index]));
            }
        }
        Self { patterns, first, singles, longer: [seen, shared] }
    }

    /// The first bytes of a pattern at which no other can win, but for one that `is_harmless`.
    fn own(&self, index: usize, is_harmless: &dyn Fn(&Pattern) -> bool) -> Bytes {
        let mut taken = self.longer[usize::from(!self.singles.contains(&index))];
        let wins_ties = self.patterns[index].regex.as_run().is_some();
        for &single in &self.singles {
            if single < index
                || single > index && !wins_ties && !is_harmless(&self.patterns[single])
            {
                taken = taken.or(self.first[single]);
            }
        }
        self.first[index].and(taken.complement())
    }
}

/// The bytes that can be skipped one at a time.
pub(super) fn blanks(lexicon: &Lexicon) -> Bytes {
    let (starts, mut blanks) = (Starts::new(lexicon), Bytes::default());
    let skips = || lexicon.patterns.iter().enumerate().filter(|it| it.1.terminal.is_none());
    for (index, pattern) in skips() {
        if pattern.hook.is_some() || !pattern.not_before.is_empty() {
            continue;
        }
        let Some((_, repeats)) = pattern.regex.as_run() else { continue };
        let (first, own) = (starts.first[index], starts.own(index, &|_| false));
        // A run would swallow the start of another pattern, unless it stops in front of it.
        let stops = lexicon.is_contextual
            && pattern.yields
            && skips().all(|(other, _)| other == index || !starts.first[other].meets(first));
        if !repeats || own == first || stops {
            blanks.ascii |= own.ascii;
        }
    }
    blanks
}

/// The end of the input stands for the start too.
fn before_verbatim(lexicon: &Lexicon, grammar: &plain::Grammar) -> Vec<TerminalId> {
    let verbatim = lexicon
        .patterns
        .iter()
        .filter_map(|it| it.terminal.filter(|_| it.is_verbatim))
        .collect_vec();
    if verbatim.is_empty() {
        return Vec::new();
    }
    let (sets, skeleton, mut before) = (grammar.sets(), grammar.skeleton(), vec![TerminalId::END]);
    for head in skeleton.ids() {
        for body in &skeleton[head] {
            for (place, symbol) in body.iter().enumerate() {
                if let Symbol::Terminal(id) = symbol
                    && !before.contains(id)
                    && let next = sets.select(head, &body[place + 1..])
                    && verbatim.iter().any(|&it| next.contains(it))
                {
                    before.push(*id);
                }
            }
        }
    }
    before
}

/// The length of every match, if the pattern is a plain run of ASCII classes.
fn fixed_length(regex: &Regex) -> Option<usize> {
    match regex {
        Regex::Class(ranges) => is_ascii(ranges).then_some(1),
        Regex::Sequence(parts) => {
            parts.iter().try_fold(0, |sum, part| Some(sum + fixed_length(part)?))
        }
        Regex::Repeat { item, min, max, .. } if *max == Some(*min) => {
            Some(fixed_length(item)? * min)
        }
        Regex::Ahead(..) => Some(0),
        _ => None,
    }
}

/// The classes that its scanner tests.
fn size(regex: &Regex) -> usize {
    match regex {
        Regex::Class(_) | Regex::Ahead(..) => 1,
        Regex::Sequence(parts) | Regex::Choice(parts) => parts.iter().map(size).sum(),
        Regex::Repeat { item, min, max, .. } => size(item) * max.unwrap_or(min + 1),
    }
}

fn scanner(pattern: &Pattern, lexicon: &Lexicon) -> Option<Vec<Scan>> {
    let Pattern { regex, pair, overruns, .. } = pattern;
    if size(regex) > LARGEST_SCANNER || regex.is_lazy() || pair.is_some() || *overruns {
        return None;
    }
    let (parts, mut refused) = match regex {
        Regex::Sequence(parts) => match parts.split_last()? {
            (Regex::Ahead(Test::IsNot, next), before) => (before, first_bytes(next)),
            _ => (&parts[..], Bytes::default()),
        },
        _ => (std::slice::from_ref(regex), Bytes::default()),
    };
    refused.others |= lexicon.identifier == pattern.terminal;
    let mut steps = in_turn(parts, Bytes::default(), &mut refused.others)?;
    if refused != Bytes::default() {
        steps.push(Scan::NotNext(refused));
    }
    Some(steps)
}

/// The steps for `regex` where `follow` can come next, if one byte settles each of its choices.
/// Sets `partial` on meeting a class with only some of the characters beyond ASCII.
fn steps(regex: &Regex, follow: Bytes, partial: &mut bool) -> Option<Vec<Scan>> {
    Some(match regex {
        Regex::Class(ranges) => {
            *partial |= certain(ranges) != first_bytes(regex);
            vec![Scan::One(certain(ranges))]
        }
        Regex::Sequence(parts) => in_turn(parts, follow, partial)?,
        Regex::Choice(_) => {
            vec![Scan::Branch { branches: branches(regex, follow, partial)?, optional: false }]
        }
        Regex::Repeat { item, min, max, .. } => {
            let again = follow.or(first_bytes(item));
            let more = match max.map(|max| max - min) {
                Some(0) => None,
                _ if first_bytes(item).meets(follow) => return None,
                Some(1) => Some(Scan::Branch {
                    branches: branches(item, follow, partial)?,
                    optional: true,
                }),
                Some(_) => return None,
                None => Some(any_number(branches(item, again, partial)?)),
            };
            let mut all = Vec::new();
            for _ in 0..*min {
                all.append(&mut steps(item, again, partial)?);
            }
            if let Some(more) = more {
                all.push(more);
            }
            all
        }
        Regex::Ahead(..) => return None,
    })
}

fn in_turn(parts: &[Regex], mut follow: Bytes, partial: &mut bool) -> Option<Vec<Scan>> {
    let mut all = Vec::new();
    for part in parts.iter().rev() {
        let mut earlier = steps(part, follow, partial)?;
        earlier.append(&mut all);
        all = earlier;
        follow = first_bytes(part).or(if part.is_nullable() { follow } else { Bytes::default() });
    }
    Some(all)
}

fn any_number(rounds: Vec<(Bytes, Vec<Scan>)>) -> Scan {
    let (mut plain, mut longer) = (Bytes::default(), Vec::new());
    for (first, steps) in rounds {
        match steps[..] {
            [Scan::One(bytes)] => plain = plain.or(bytes),
            _ => longer.push((first, steps)),
        }
    }
    if longer.is_empty() { Scan::Run(plain) } else { Scan::Loop { plain, branches: longer } }
}

fn branches(regex: &Regex, follow: Bytes, partial: &mut bool) -> Option<Vec<(Bytes, Vec<Scan>)>> {
    let options = match regex {
        Regex::Choice(options) => options.as_slice(),
        _ => std::slice::from_ref(regex),
    };
    let (mut all, mut seen) = (Vec::new(), Bytes::default());
    for option in options {
        let first = first_bytes(option);
        if option.is_nullable() || first.meets(seen) {
            return None;
        }
        seen = seen.or(first);
        all.push((first, steps(option, follow, partial)?));
    }
    Some(all)
}
