//! Pairs the brackets of an input, so that skipping takes a bracketed stretch whole or not at all.

use alloc::vec::Vec;

use crate::engine::{Table, Token};

const PAIRS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

/// For each token, the place of its partner, or its own if it has none. Contextual tokens are not
/// known ahead, so none of them has.
pub(super) struct Brackets(Vec<usize>);

impl Brackets {
    /// A literal is a bracket if it holds one side of a pair and not the other, like `(` or `${`.
    #[inline]
    pub fn new(table: &Table, tokens: &[Token]) -> Self {
        let side = |terminal: u16| {
            let name = Some(table.name(terminal)).filter(|_| table.is_literal(terminal))?;
            PAIRS.iter().enumerate().find_map(|(pair, &(open, close))| {
                (name.contains(open) != name.contains(close)).then(|| (pair, name.contains(open)))
            })
        };
        let sides: Vec<_> = (0..table.terminals.len() as u16).map(side).collect();
        let mut partners: Vec<usize> = (0..tokens.len()).collect();
        let (mut open, mut counts) = (Vec::new(), [0_usize; PAIRS.len()]);
        for (place, token) in tokens.iter().enumerate() {
            match sides.get(usize::from(token.terminal)).copied().flatten() {
                Some((pair, true)) => {
                    open.push((pair, place));
                    counts[pair] += 1;
                }
                Some((pair, false)) if counts[pair] > 0 => {
                    while let Some((inner, opener)) = open.pop() {
                        counts[inner] -= 1;
                        if inner == pair {
                            partners.swap(opener, place);
                            break;
                        }
                    }
                }
                _ => {}
            }
        }
        Self(partners)
    }

    /// The place after the partner of a token that opens a pair.
    #[inline]
    pub fn after(&self, place: usize) -> Option<usize> {
        self.0.get(place).filter(|&&partner| partner > place).map(|partner| partner + 1)
    }

    /// Whether a token closes a pair.
    #[inline]
    pub fn closes(&self, place: usize) -> bool {
        self.0.get(place).is_some_and(|&partner| partner < place)
    }

    /// The token that closes the innermost pair around this one, if it is within so many hops.
    #[inline]
    pub fn enclosing(&self, place: usize, hops: usize) -> Option<usize> {
        let hop = |&place: &usize| {
            self.after(place).or(Some(place + 1)).filter(|&next| next < self.0.len())
        };
        core::iter::successors(Some(place), hop).take(hops).find(|&place| self.closes(place))
    }
}
