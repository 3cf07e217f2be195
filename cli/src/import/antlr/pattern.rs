//! What a lexer rule matches. The constructors keep a pattern in its simplest form.

use std::collections::BTreeSet;

use super::characters::Set;
use crate::import::draft::Repeat;

#[derive(Clone, PartialEq)]
pub(super) enum Pattern {
    Set(Set),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat {
        item: Box<Pattern>,
        repeat: Repeat,
        is_lazy: bool,
    },
    /// The end of the input.
    End,
    /// A use of a rule within itself, until [`super::recursion`] removes it.
    Again(String),
}

impl Pattern {
    /// Matches no text, not even an empty one.
    pub const NOTHING: Self = Self::Choice(Vec::new());
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    pub fn set(set: Set) -> Self {
        if set.is_empty() { Self::NOTHING } else { Self::Set(set) }
    }

    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Vec::new();
        for part in parts {
            match part {
                Self::Sequence(mut inner) => all.append(&mut inner),
                _ if part == Self::NOTHING => return part,
                _ => all.push(part),
            }
        }
        if all.len() == 1 { all.remove(0) } else { Self::Sequence(all) }
    }

    /// The order of the options counts once a pattern is lazy, so only neighbouring sets are merged.
    pub fn choice(options: impl IntoIterator<Item = Self>) -> Self {
        let mut all: Vec<Self> = Vec::new();
        for option in options.into_iter().flat_map(Self::into_options) {
            let is_known = all.contains(&option);
            match (all.last_mut(), &option) {
                (Some(Self::Set(last)), Self::Set(set)) => last.add(set),
                _ if is_known => {}
                _ => all.push(option),
            }
        }
        if all.len() > 1 && all.contains(&Self::EMPTY) {
            all.retain(|option| *option != Self::EMPTY);
            return Self::choice(all).repeated(Repeat::Optional, false);
        }
        if all.len() == 1 { all.remove(0) } else { Self::Choice(all) }
    }

    pub fn repeated(self, repeat: Repeat, is_lazy: bool) -> Self {
        match self {
            _ if repeat == Repeat::Once || self == Self::EMPTY => self,
            _ if self == Self::NOTHING && repeat.may_be_absent() => Self::EMPTY,
            _ if self == Self::NOTHING => self,
            Self::Repeat { item, repeat: inner, is_lazy: false } if !is_lazy => Self::Repeat {
                item,
                repeat: if inner == repeat { repeat } else { Repeat::Any },
                is_lazy,
            },
            _ => Self::Repeat { item: Box::new(self), repeat, is_lazy },
        }
    }

    pub fn into_options(self) -> Vec<Self> {
        match self {
            Self::Choice(options) => options,
            _ => vec![self],
        }
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Sequence(all) | Self::Choice(all) => all,
            Self::Repeat { item, .. } => std::slice::from_ref(item),
            _ => &[],
        }
    }

    /// The same form, with each child changed.
    pub fn map(&self, change: &dyn Fn(&Self) -> Self) -> Self {
        match self {
            Self::Sequence(parts) => Self::sequence(parts.iter().map(change)),
            Self::Choice(options) => Self::choice(options.iter().map(change)),
            Self::Repeat { item, repeat, is_lazy } => change(item).repeated(*repeat, *is_lazy),
            _ => self.clone(),
        }
    }

    pub fn replaced(&self, old: &Self, new: &Self) -> Self {
        if self == old { new.clone() } else { self.map(&|child| child.replaced(old, new)) }
    }

    /// Whether it, or any part of it, passes the test.
    pub fn has(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.has(test))
    }

    pub fn is_lazy(&self) -> bool {
        self.has(&|part| matches!(part, Self::Repeat { is_lazy: true, .. }))
    }

    pub fn size(&self) -> usize {
        1 + self.children().iter().map(Self::size).sum::<usize>()
    }

    /// The length of its shortest match.
    pub fn shortest(&self) -> usize {
        match self {
            Self::Set(_) | Self::End | Self::Again(_) => 1,
            Self::Sequence(parts) => parts.iter().map(Self::shortest).sum(),
            Self::Choice(options) => options.iter().map(Self::shortest).min().unwrap_or(1),
            Self::Repeat { item, repeat, .. } => {
                if repeat.may_be_absent() {
                    0
                } else {
                    item.shortest()
                }
            }
        }
    }

    /// The characters that a match can start with.
    pub fn first(&self) -> Set {
        let mut children = self.children();
        if let Self::Sequence(parts) = self {
            children = &parts
                [..parts.iter().position(|it| it.shortest() > 0).map_or(parts.len(), |at| at + 1)];
        }
        self.gather(children, Self::first)
    }

    /// The characters that a match can hold.
    pub fn alphabet(&self) -> Set {
        self.gather(self.children(), Self::alphabet)
    }

    fn gather(&self, children: &[Self], of: fn(&Self) -> Set) -> Set {
        let mut all = if let Self::Set(set) = self { set.clone() } else { Set::empty() };
        children.iter().for_each(|child| all.add(&of(child)));
        all
    }

    /// The one text that it matches, letter case aside.
    pub fn fixed_text(&self) -> Option<String> {
        match self {
            Self::Set(set) => set.only_letter().or_else(|| set.caseless_letter()).map(String::from),
            Self::Sequence(parts) => parts.iter().map(Self::fixed_text).collect(),
            _ => None,
        }
    }

    /// The text that every match starts with.
    pub fn opener(&self) -> String {
        let letter = |part: &Self| if let Self::Set(set) = part { set.only_letter() } else { None };
        match self {
            Self::Sequence(parts) => parts.iter().map_while(letter).collect(),
            _ => letter(self).into_iter().collect(),
        }
    }

    /// The same pattern, less the empty match.
    pub fn nonempty(&self) -> Self {
        match self {
            _ if self.shortest() > 0 => self.clone(),
            Self::Sequence(parts) => Self::choice((0..parts.len()).map(|first| {
                Self::sequence(
                    [parts[first].nonempty()].into_iter().chain(parts[first + 1..].iter().cloned()),
                )
            })),
            Self::Repeat { item, repeat: Repeat::Optional, .. } => item.nonempty(),
            Self::Repeat { item, is_lazy, .. } => {
                item.nonempty().repeated(Repeat::AtLeastOnce, *is_lazy)
            }
            _ => self.map(&Self::nonempty),
        }
    }

    /// What stands before `last`, in the matches that end with it.
    pub fn before(&self, last: &Self) -> Self {
        let without = |part: &Self| part.replaced(last, &Self::NOTHING);
        match self {
            _ if self == last => Self::EMPTY,
            Self::Sequence(parts) => {
                let tail = parts.iter().rposition(|it| it.shortest() > 0).unwrap_or(0);
                Self::choice((tail..parts.len()).map(|at| {
                    Self::sequence(parts[..at].iter().map(without).chain([parts[at].before(last)]))
                }))
            }
            Self::Choice(options) => Self::choice(options.iter().map(|it| it.before(last))),
            Self::Repeat { item, repeat: Repeat::Optional, .. } => item.before(last),
            Self::Repeat { item, is_lazy, .. } => {
                Self::sequence([without(item).repeated(Repeat::Any, *is_lazy), item.before(last)])
            }
            _ => Self::NOTHING,
        }
    }

    /// Whether it can match the whole text, laziness aside.
    pub fn matches(&self, text: &str) -> bool {
        self.ends((text, false), BTreeSet::from([0])).contains(&text.len())
    }

    /// Whether a match can start with the text.
    pub fn can_start_with(&self, text: &str) -> bool {
        self.ends((text, true), BTreeSet::from([0])).contains(&text.len())
    }

    /// If the text `is_cut`, anything matches past its end.
    fn ends(
        &self,
        input @ (text, is_cut): (&str, bool),
        starts: BTreeSet<usize>,
    ) -> BTreeSet<usize> {
        match self {
            _ if starts.is_empty() => starts,
            Self::Set(set) => {
                let step = |&at: &usize| {
                    text[at..]
                        .chars()
                        .next()
                        .filter(|&it| set.contains(it))
                        .map(|it| at + it.len_utf8())
                        .or((is_cut && at == text.len()).then_some(at))
                };
                starts.iter().filter_map(step).collect()
            }
            Self::Sequence(parts) => {
                parts.iter().fold(starts, |starts, part| part.ends(input, starts))
            }
            Self::Choice(options) => {
                options.iter().flat_map(|it| it.ends(input, starts.clone())).collect()
            }
            Self::Repeat { item, repeat, .. } => {
                let mut all = if repeat.may_be_absent() { starts.clone() } else { BTreeSet::new() };
                let mut fresh = starts;
                while !fresh.is_empty() {
                    fresh = item.ends(input, fresh);
                    fresh.retain(|&end| all.insert(end) && *repeat != Repeat::Optional);
                }
                all
            }
            Self::End | Self::Again(_) => BTreeSet::new(),
        }
    }
}
