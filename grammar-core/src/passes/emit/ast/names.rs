//! Rust names for views, their variants and their methods.

use proc_macro2::{Ident, Span};

use crate::base::{CollectVec, Numbering};
use crate::passes::emit::names::{identifier, unique, unprimed, usable};

/// The names that are taken in one module or type. The first to ask for a name gets it, and any
/// other gets a number after it.
#[derive(Default)]
pub(super) struct Scope {
    taken: Numbering,
    reserved: &'static [&'static str],
}

impl Scope {
    /// The module `ast`.
    pub fn module() -> Self {
        Self { reserved: &["__path", "__rt", "__Grammar", "__Rule"], ..Self::default() }
    }

    /// The variants and methods of one view.
    pub fn view() -> Self {
        Self { reserved: &["cast", "node"], ..Self::default() }
    }

    pub fn claim(&mut self, wanted: &str) -> Ident {
        let mut name = usable(&unprimed(wanted.trim_start_matches("r#")));
        if self.reserved.contains(&name.as_str()) {
            name.push('_');
        }
        identifier(&unique(name, &mut self.taken), Span::call_site())
    }

    /// Claims each name, those of rank 0 first, then 1, then 2.
    pub fn claim_all(&mut self, wanted: Vec<(u8, String)>) -> Vec<Ident> {
        let mut names = vec![None; wanted.len()];
        for turn in 0..3 {
            for (place, (rank, name)) in wanted.iter().enumerate() {
                if *rank == turn {
                    names[place] = Some(self.claim(name));
                }
            }
        }
        names.iter().map(|name| name.clone().expect("no rank is above 2")).collect_vec()
    }
}

/// `FunctionCall`, `HTTPHeader` and `STRING` as `function_call`, `http_header` and `string`.
pub(super) fn snake_case(name: &str) -> String {
    let (letters, mut snake): (Vec<char>, _) = (name.chars().collect_vec(), String::new());
    for (index, letter) in letters.iter().enumerate() {
        let starts_a_word = |&before: &char| {
            let goes_on = letters.get(index + 1).is_some_and(|it| it.is_lowercase());
            before.is_lowercase() || before.is_numeric() || before.is_uppercase() && goes_on
        };
        if letter.is_uppercase() && letters[..index].last().is_some_and(starts_a_word) {
            snake.push('_');
        }
        snake += &String::from(*letter).to_lowercase();
    }
    snake
}

/// A name with the words of `more` after it: `Comma<Pair<id, num>>` gives `CommaPairIdNum`.
pub(super) fn joined(name: &str, more: &str) -> String {
    let mut joined = name.trim_start_matches("r#").to_owned();
    for word in unprimed(more).split(|it| it == '_' || !unicode_ident::is_xid_continue(it)) {
        let (initial, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
        joined += &initial.to_uppercase();
        joined += rest;
    }
    joined
}
