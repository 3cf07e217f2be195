//! What a grammar knows of itself that only errors need.

use alloc::vec::Vec;

use super::{Instruction, Table, Token};

/// The names and the pairs of a grammar. `foretell_core::hints` finds them.
#[derive(Debug)]
pub struct Hints {
    /// The terminals that have `#[called]`, and their names.
    pub tokens: &'static [(u16, &'static str)],
    /// The name of each rule that has `#[called]`, and the terminals that begin it.
    pub names: &'static [(&'static str, &'static [u16])],
    /// A position in the code or an entry, and one of the `names` that can start there. It is sorted.
    pub starts: &'static [[u32; 2]],
    /// An opener and a closer.
    pub pairs: &'static [[u16; 2]],
    /// For each instruction, whether its token opens or closes a pair. Without pairs it is empty.
    pub roles: &'static [u8],
    /// The strings and comments.
    pub enclosures: &'static [Enclosure],
}

/// A pattern that runs from one fixed text to another.
#[derive(Debug)]
pub struct Enclosure {
    /// Its terminal or skip number.
    pub pattern: u16,
    /// What it starts with.
    pub opener: &'static str,
    /// What it ends with.
    pub closer: &'static str,
    /// Whether pairs within it count, so that a closer may come and not be its own.
    pub nests: bool,
}

/// In [`Hints::roles`].
pub(super) const OPENS: u8 = 1;
pub(super) const CLOSES: u8 = 2;

/// In [`Hints::starts`]: from here up, nonterminals that a parse begins with.
pub(super) const FIRST_ENTRY: u32 = 1 << 31;

impl Table {
    /// What a message calls a terminal.
    pub(crate) fn called(&self, terminal: u16) -> &'static str {
        let own = self.hints.tokens.iter().find(|(it, _)| *it == terminal);
        own.map_or(self.name(terminal), |(_, name)| name)
    }

    /// The role of the token that was taken just before a position.
    #[inline]
    pub(super) fn role_before(&self, position: u32) -> u8 {
        self.hints.roles.get((position as usize).wrapping_sub(1)).copied().unwrap_or(0)
    }

    /// Adds the names that can start at a position or an entry, and tells whether those of its caller can too.
    pub(super) fn add_names(&self, place: u32, names: &mut Vec<u32>) -> bool {
        let starts = self.hints.starts;
        for &[at, name] in &starts[starts.partition_point(|it| it[0] < place)..] {
            if at != place {
                break;
            } else if !names.contains(&name) {
                names.push(name);
            }
        }
        !starts.is_empty() && place < FIRST_ENTRY && self.can_end(place)
    }

    /// Whether a production can end from this position without another token.
    fn can_end(&self, position: u32) -> bool {
        let mut open = alloc::vec![position];
        while let Some(position) = open.pop() {
            match self.instruction(position) {
                Instruction::Match(_) => return false,
                Instruction::Call(callee)
                | Instruction::Nest(callee)
                | Instruction::Jump(callee) => {
                    let Some(default) = self.predict(callee, Token::INVALID) else { return false };
                    open.extend([position + 1, default]);
                }
                Instruction::Return => {}
            }
        }
        true
    }
}
