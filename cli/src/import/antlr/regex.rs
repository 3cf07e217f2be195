//! Writes a pattern in the syntax of the `regex` crate.

use std::cmp::Reverse;
use std::fmt::Write as _;

use regex_syntax::hir::ClassUnicode;

use super::characters::Set;
use super::pattern::Pattern;

const END: &str = r"(?![\s\S])";

/// The text of a pattern, less its empty match. It gives nothing if no match is left.
pub(super) fn print(pattern: &Pattern) -> Option<String> {
    let pattern = if pattern.is_lazy() { longer_options_first(pattern) } else { pattern.clone() };
    let open = pattern.replaced(&Pattern::End, &Pattern::NOTHING).nonempty();
    let at_the_end = pattern.before(&Pattern::End).nonempty();
    let has_case = |set: &Set| {
        set.caseless_letter().is_none()
            && set.meets(&Set::range(0x41, char::MAX.into()))
            && *set != Set::any()
            && set.letters().any(char::is_alphabetic)
    };
    let is_set = |test: &dyn Fn(&Set) -> bool| {
        pattern.has(&|part| matches!(part, Pattern::Set(set) if test(set)))
    };
    let printer = Printer {
        ignores_case: is_set(&|set| set.caseless_letter().is_some()) && !is_set(&has_case),
    };
    let mut branches: Vec<String> =
        open.into_options().iter().map(|it| printer.sequence(it)).collect();
    branches.extend(at_the_end.into_options().iter().map(|it| printer.sequence(it) + END));
    let flags = match (printer.ignores_case, is_set(&|set| *set == Set::any())) {
        (true, true) => "(?is)",
        (true, false) => "(?i)",
        (false, true) => "(?s)",
        (false, false) => "",
    };
    (!branches.is_empty()).then(|| flags.to_owned() + &branches.join("|"))
}

/// In a lazy pattern the first option that matches wins, whereas ANTLR goes on with any that has not
/// yet come to a lazy loop. So `""` must not hide `"""…"""`.
fn longer_options_first(pattern: &Pattern) -> Pattern {
    let opening = |option: &Pattern| match option {
        Pattern::Sequence(parts) => {
            parts.iter().take_while(|it| !it.is_lazy()).map(Pattern::shortest).sum()
        }
        _ => option.shortest(),
    };
    match pattern {
        // Within a lazy loop, the order is ANTLR's too.
        Pattern::Repeat { is_lazy: true, .. } => pattern.clone(),
        Pattern::Choice(options) => {
            let mut options: Vec<_> = options.iter().map(longer_options_first).collect();
            let firsts: Vec<Set> = options.iter().map(Pattern::first).collect();
            if firsts
                .iter()
                .enumerate()
                .any(|(at, first)| firsts[..at].iter().any(|it| it.meets(first)))
            {
                options.sort_by_key(|option| Reverse(opening(option)));
            }
            Pattern::choice(options)
        }
        _ => pattern.map(&longer_options_first),
    }
}

struct Printer {
    ignores_case: bool,
}

impl Printer {
    fn sequence(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Sequence(parts) => parts.iter().map(|part| self.sequence(part)).collect(),
            Pattern::Repeat { item, repeat, is_lazy } => {
                format!("{}{}{}", self.atom(item), repeat.mark(), if *is_lazy { "?" } else { "" })
            }
            _ => self.atom(pattern),
        }
    }

    fn atom(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Set(set) => {
                match set.only_letter().or(set.caseless_letter().filter(|_| self.ignores_case)) {
                    Some(letter) => escaped(letter, r"\.+*?()|[]{}^$"),
                    None => class(set),
                }
            }
            Pattern::Choice(options) => {
                format!(
                    "({})",
                    options.iter().map(|it| self.sequence(it)).collect::<Vec<_>>().join("|")
                )
            }
            Pattern::End | Pattern::Again(_) => String::new(),
            _ => format!("({})", self.sequence(pattern)),
        }
    }
}

/// The shorter of the set and its complement.
pub(super) fn class(set: &Set) -> String {
    let (own, others) = (members(set), members(&set.clone().negated()));
    match () {
        () if others.is_empty() => ".".to_owned(),
        () if set.properties.len() == 1
            && own == set.properties[0].0
            && own.starts_with(r"\p")
            && own.matches('\\').count() == 1 =>
        {
            own
        }
        () if others.len() < own.len() => format!("[^{others}]"),
        () => format!("[{own}]"),
    }
}

fn members(set: &Set) -> String {
    let (mut text, mut rest) = (String::new(), set.class.clone());
    for (name, class) in set.properties.iter().map(|it| &**it) {
        let mut outside: ClassUnicode = class.clone();
        outside.difference(&set.class);
        if outside.ranges().is_empty() {
            text.push_str(name);
            rest.difference(class);
        }
    }
    for range in rest.iter() {
        let [first, last] = [range.start(), range.end()].map(|letter| escaped(letter, r"\[]^-&~"));
        let _ = match range.len() {
            1 => write!(text, "{first}"),
            2 => write!(text, "{first}{last}"),
            _ => write!(text, "{first}-{last}"),
        };
    }
    text
}

fn escaped(letter: char, marks: &str) -> String {
    match letter {
        '\n' | '\r' | '\t' => letter.escape_default().to_string(),
        _ if marks.contains(letter) => format!("\\{letter}"),
        ' '..='~' => letter.to_string(),
        ..='\x7f' => format!(r"\x{:02x}", u32::from(letter)),
        _ if letter.is_lowercase() && letter.escape_debug().len() == 1 || letter.is_uppercase() => {
            letter.to_string()
        }
        _ => letter.escape_unicode().to_string(),
    }
}
