//! Whether a terminal can stand where a parse does.

use super::memory::{Edge, Note};
use super::{Judge, Place};
use crate::engine::{Instruction, Token};

/// An answer that depends on more frames seldom comes again, and would crowd the others out.
const REMEMBERED: usize = 8;

impl Judge {
    /// Whether a parse at `place`, with this stack, can take the terminal.
    #[inline]
    pub fn can_stand(&mut self, stack: &[u32], place: Place, terminal: u16) -> bool {
        if let Some(memory) = self.memory
            && let Some(known) = memory.recall(self.question(place, terminal), stack, 0)
        {
            return known.note == Note::YES;
        }
        self.find_out(stack, place, terminal)
    }

    /// The starts of the nonterminals are numbered on from the positions.
    #[inline]
    fn question(&self, place: Place, terminal: u16) -> Edge {
        match place {
            Place::At(position) => Edge::Stand(position, terminal),
            Place::Entering(id) => Edge::Stand(self.table.code.len() as u32 + id, terminal),
        }
    }

    #[cold]
    #[inline]
    fn find_out(&mut self, stack: &[u32], place: Place, terminal: u16) -> bool {
        let (can_stand, seen) = self.walk(stack, place, terminal);
        if let (Some(memory), ..=REMEMBERED) = (self.memory, seen) {
            memory.note(self.question(place, terminal), (stack, 0..seen), Note::answer(can_stand));
        }
        can_stand
    }

    /// Walks the table to the terminal. It also tells how many frames it has looked at.
    #[inline]
    fn walk(&mut self, stack: &[u32], place: Place, terminal: u16) -> (bool, usize) {
        let (table, mut below) = (self.table, stack);
        self.trial.clear();
        let mut next = match place {
            Place::At(position) => Some(position),
            Place::Entering(nonterminal) => table.predict(nonterminal, terminal),
        };
        while let Some(position) = next {
            if table.race(position).is_some() {
                return self.racer().can_take(stack, place, terminal);
            }
            next = match table.instruction(position) {
                Instruction::Match(Token::END) if terminal == Token::END => Some(position + 1),
                Instruction::Match(wanted) => {
                    return (wanted == terminal, stack.len() - below.len());
                }
                Instruction::Jump(callee) => table.predict(callee, terminal),
                Instruction::Call(callee) | Instruction::Nest(callee) => {
                    self.trial.push(position + 1);
                    table.predict(callee, terminal)
                }
                Instruction::Return => {
                    match self.trial.pop().or_else(|| Some(below.split_off_last()? / 2)) {
                        None => return (terminal == Token::END, stack.len() + 1),
                        caller => caller,
                    }
                }
            };
        }
        (false, stack.len() - below.len())
    }
}
