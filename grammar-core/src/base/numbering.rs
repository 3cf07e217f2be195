//! The one hash table of the macro, since each type of `HashMap` is compiled anew in a user's build.

use std::collections::HashMap;

/// Numbers distinct keys from 0, in the order in which they come.
#[derive(Default)]
pub(crate) struct Numbering(HashMap<Vec<u8>, usize>);

impl Numbering {
    /// The number of a text, and whether it is new.
    pub fn add(&mut self, text: &str) -> (usize, bool) {
        self.add_bytes(text.as_bytes().to_vec())
    }

    /// The number of a list, and whether it is new. One numbering holds keys of one kind only.
    pub fn add_list(&mut self, list: &[usize]) -> (usize, bool) {
        self.add_bytes(bytes(list))
    }

    /// The number of a text, if it has one.
    pub fn get(&self, text: &str) -> Option<usize> {
        self.0.get(text.as_bytes()).copied()
    }

    /// The number of a list, if it has one.
    pub fn get_list(&self, list: &[usize]) -> Option<usize> {
        self.0.get(bytes(list).as_slice()).copied()
    }

    /// Whether a text has a number.
    pub fn has(&self, text: &str) -> bool {
        self.get(text).is_some()
    }

    /// The number of some bytes, and whether they are new.
    pub fn add_bytes(&mut self, key: Vec<u8>) -> (usize, bool) {
        let next = self.0.len();
        let number = *self.0.entry(key).or_insert(next);
        (number, number == next)
    }
}

/// Seven bits to a byte, and the top bit for "more follow". Hashing is slow when unoptimised, so
/// short keys pay.
fn bytes(list: &[usize]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(list.len() * 2);
    for &(mut number) in list {
        while number > 0x7f {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::Numbering;

    #[test]
    fn a_text_keeps_its_first_number() {
        let mut texts = Numbering::default();
        let added = ["b", "", "b", "é"].map(|text| texts.add(text));
        assert_eq!(added, [(0, true), (1, true), (0, false), (2, true)]);
        assert_eq!((texts.get("é"), texts.get("a")), (Some(2), None));
    }

    #[test]
    fn different_lists_never_share_a_number() {
        let edges = [0, 1, 0x7f, 0x80, 0x81, 0xff, 0x100, 0x3fff, 0x4000, usize::MAX];
        let mut all = vec![Vec::new()];
        for first in edges {
            all.push(vec![first]);
            all.extend(edges.map(|second| vec![first, second]));
        }
        let mut lists = Numbering::default();
        for (number, list) in all.iter().enumerate() {
            assert_eq!(lists.add_list(list), (number, true), "{list:?}");
        }
        for (number, list) in all.iter().enumerate() {
            assert_eq!(lists.get_list(list), Some(number), "{list:?}");
        }
    }
}
