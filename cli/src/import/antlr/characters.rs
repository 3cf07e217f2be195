//! Sets of characters, and ANTLR's notation for them and for literals.

use std::rc::Rc;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

#[derive(Clone)]
pub(super) struct Set {
    pub class: ClassUnicode,
    /// The Unicode properties that went into it, which print far shorter than their ranges.
    pub properties: Vec<Rc<(String, ClassUnicode)>>,
}

impl PartialEq for Set {
    fn eq(&self, other: &Self) -> bool {
        self.class == other.class
    }
}

impl Set {
    pub fn empty() -> Self {
        Self { class: ClassUnicode::empty(), properties: Vec::new() }
    }

    pub fn any() -> Self {
        Self::empty().negated()
    }

    /// Surrogates are left out: ANTLR reads code points, and never meets one.
    pub fn range(first: u32, last: u32) -> Self {
        let first = char::from_u32(first).or((first < 0xe000).then_some('\u{e000}'));
        let last =
            char::from_u32(last).unwrap_or(if last < 0xe000 { '\u{d7ff}' } else { char::MAX });
        let range =
            first.filter(|&first| first <= last).map(|first| ClassUnicodeRange::new(first, last));
        Self { class: ClassUnicode::new(range), ..Self::empty() }
    }

    pub fn of(letters: &str) -> Self {
        Self {
            class: ClassUnicode::new(letters.chars().map(|it| ClassUnicodeRange::new(it, it))),
            ..Self::empty()
        }
    }

    pub fn negated(mut self) -> Self {
        self.class.negate();
        self
    }

    pub fn without(&self, other: &Self) -> Self {
        let mut rest = self.clone();
        rest.class.difference(&other.class);
        rest
    }

    pub fn add(&mut self, other: &Self) {
        self.class.union(&other.class);
        for property in &other.properties {
            if self.properties.iter().all(|known| known.0 != property.0) {
                self.properties.push(Rc::clone(property));
            }
        }
    }

    /// With the other case of each letter. Unlike Unicode's folding, this keeps ASCII to itself.
    pub fn in_any_case(mut self) -> Self {
        let mut folded = self.class.clone();
        folded.case_fold_simple();
        if self.class.is_ascii() {
            folded.intersect(&Self::range(0, 0x7f).class);
        }
        self.class = folded;
        self
    }

    pub fn is_empty(&self) -> bool {
        self.class.ranges().is_empty()
    }

    pub fn letters(&self) -> impl Iterator<Item = char> {
        self.class.iter().flat_map(|range| range.start()..=range.end())
    }

    pub fn only_letter(&self) -> Option<char> {
        self.letters().next().filter(|_| self.letters().nth(1).is_none())
    }

    /// The small letter, if the set is one letter in its cases.
    pub fn caseless_letter(&self) -> Option<char> {
        let letter = self.letters().take(4).find(|it| it.is_lowercase())?;
        (self.only_letter().is_none() && *self == Self::of(&letter.to_string()).in_any_case())
            .then_some(letter)
    }

    pub fn contains(&self, letter: char) -> bool {
        self.class.iter().any(|range| (range.start()..=range.end()).contains(&letter))
    }

    pub fn meets(&self, other: &Self) -> bool {
        let mut common = self.class.clone();
        common.intersect(&other.class);
        !common.ranges().is_empty()
    }
}

/// The code points of `'…'`.
pub(super) fn literal(text: &str) -> Result<Vec<u32>, String> {
    let (mut rest, mut points) = (&text[1..text.len() - 1], Vec::new());
    while !rest.is_empty() {
        points.push(point(&mut rest)?);
    }
    Ok(points)
}

/// The characters of `[…]`.
pub(super) fn bracketed(text: &str, ignores_case: bool) -> Result<Set, String> {
    let (mut rest, mut listed, mut set) = (&text[1..text.len() - 1], Vec::new(), Set::empty());
    while !rest.is_empty() {
        if let Some(after) = rest.strip_prefix("\\p{").or_else(|| rest.strip_prefix("\\P{")) {
            let (name, after) = after.split_once('}').ok_or("a Unicode property lacks its `}`")?;
            set.add(&property(name, rest.starts_with("\\P"))?);
            rest = after;
            continue;
        }
        let first = point(&mut rest)?;
        let mut last = first;
        if let Some(after) =
            rest.strip_prefix('-').filter(|it| !it.is_empty() && !it.starts_with("\\p"))
        {
            rest = after;
            last = point(&mut rest)?;
        }
        listed.extend(Set::range(first, last).class.iter());
    }
    let listed = Set { class: ClassUnicode::new(listed), ..Set::empty() };
    set.add(&if ignores_case { listed.in_any_case() } else { listed });
    Ok(set)
}

/// Takes one character or escape off a text that is not empty.
fn point(text: &mut &str) -> Result<u32, String> {
    let mut letters = text.chars();
    let letter = match (letters.next(), letters.clone().next()) {
        (Some('\\'), Some('u')) => {
            let rest = &text[2..];
            let parts =
                rest.strip_prefix('{').map_or(rest.split_at_checked(4), |it| it.split_once('}'));
            let coded = parts
                .and_then(|(digits, after)| Some((u32::from_str_radix(digits, 16).ok()?, after)));
            let (point, after) =
                coded.filter(|it| it.0 <= char::MAX.into()).ok_or("a `\\u` escape is not valid")?;
            *text = after;
            return Ok(point);
        }
        (Some('\\'), Some(_)) => match letters.next() {
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('b') => '\x08',
            Some('f') => '\x0c',
            Some(letter) if letter.is_alphanumeric() => {
                return Err(format!("`\\{letter}` is not an escape"));
            }
            mark => mark.unwrap_or('\\'),
        },
        (letter, _) => letter.unwrap_or_default(),
    };
    *text = letters.as_str();
    Ok(letter.into())
}

fn property(name: &str, is_negated: bool) -> Result<Set, String> {
    let key: String =
        name.chars().filter(|it| !" _-".contains(*it)).collect::<String>().to_lowercase();
    // ICU has these names beside Unicode's own.
    let members = match key.as_str() {
        "cs" | "surrogate" => String::new(),
        "alnum" => r"\p{Alphabetic}\p{Nd}".to_owned(),
        "blank" => r"\p{Zs}\t".to_owned(),
        "xdigit" => r"\p{Hex_Digit}\p{Nd}".to_owned(),
        "graph" => r"[^\p{White_Space}\p{Cc}\p{Cn}]".to_owned(),
        "print" => r"[^\p{Zl}\p{Zp}\p{Cc}\p{Cn}]".to_owned(),
        "inbasiclatin" | "inascii" => r"\x00-\x7f".to_owned(),
        "inlatin1supplement" => r"\x80-\xff".to_owned(),
        "emojipresentation=emojidefault" => r"\p{Emoji_Presentation}".to_owned(),
        "emojipresentation=textdefault" => r"[\p{Emoji}--\p{Emoji_Presentation}]".to_owned(),
        "emojipresentation=text" => r"\P{Emoji}".to_owned(),
        _ => format!(r"\p{{{name}}}"),
    };
    if members.is_empty() {
        return Ok(if is_negated { Set::any() } else { Set::empty() });
    }
    let text = if is_negated { format!("[^{members}]") } else { members };
    let class = match regex_syntax::parse(&format!("[{text}]")).map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => class,
        Ok(HirKind::Literal(letter)) => Set::of(&String::from_utf8_lossy(&letter.0)).class,
        _ => {
            return Err(format!(
                "the Unicode property `{name}` is not known here; write out its ranges"
            ));
        }
    };
    Ok(Set { class: class.clone(), properties: vec![Rc::new((text, class))] })
}
