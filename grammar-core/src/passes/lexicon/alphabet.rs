//! The characters, in as few *letters* as the patterns tell apart. An automaton runs on those, so a
//! Unicode class costs it no more than an ASCII one.

use super::ranges::Ranges;
use crate::base::{Numbering, lists};

pub(super) struct Alphabet {
    /// The first character of each interval.
    pub cuts: Vec<u32>,
    /// The letter of each interval.
    pub letters: Vec<usize>,
    pub size: usize,
    /// For each letter, roughly twice the states that it takes to read its characters as UTF-8.
    /// It is 0 for a letter that is all ASCII.
    pub byte_states: Vec<usize>,
}

impl Alphabet {
    /// Also returns the letters of each class.
    pub fn new(classes: &[&Ranges]) -> (Self, Vec<Vec<usize>>) {
        let mut cuts = vec![0, 128];
        for &class in classes {
            for &(start, end) in class {
                cuts.push(start);
                if end < char::MAX as u32 {
                    cuts.push(end + 1);
                }
            }
        }
        lists::sort(&mut cuts);
        cuts.dedup();

        let mut alphabet = Self { cuts, letters: Vec::new(), size: 0, byte_states: Vec::new() };
        let mut memberships = vec![Vec::new(); alphabet.cuts.len()];
        for (class, ranges) in classes.iter().enumerate() {
            for &(start, end) in *ranges {
                for membership in
                    &mut memberships[alphabet.interval(start)..=alphabet.interval(end)]
                {
                    membership.push(class);
                }
            }
        }
        let mut letters_of = vec![Vec::new(); classes.len()];
        let mut known = Numbering::default();
        for membership in &memberships {
            let (letter, is_new) = known.add_list(membership);
            if is_new {
                for &class in membership {
                    letters_of[class].push(letter);
                }
                alphabet.size += 1;
            }
            alphabet.letters.push(letter);
        }
        alphabet.byte_states = vec![0; alphabet.size];
        for (interval, &letter) in alphabet.letters.iter().enumerate() {
            let end = alphabet.cuts.get(interval + 1).map_or(char::MAX as u32, |&next| next);
            if end > 128 {
                alphabet.byte_states[letter] += if end > 0x10_0000 { 14 } else { 1 };
            }
        }
        (alphabet, letters_of)
    }

    pub fn letter(&self, character: u32) -> usize {
        self.letters[self.interval(character)]
    }

    fn interval(&self, character: u32) -> usize {
        self.cuts.partition_point(|&cut| cut <= character) - 1
    }
}
