//! Builds a tree by running the table with its reductions.

use alloc::vec::Vec;

use super::table::NONE;
use super::{Instruction, Machine, Table, Token, Tokens};
use crate::ParseError;
use crate::error::position::Locator;
use crate::tree::{Builder, Tag, Tree};

/// Parses tokens as the nonterminal `entry`. The table must have its reductions.
///
/// # Errors
/// The same as those of the generated parser.
pub fn parse<'src, R>(
    table: &'static Table,
    entry: u32,
    source: &'src str,
    mut tokens: impl Tokens,
) -> Result<Tree<'src, R>, ParseError> {
    if !Builder::can_hold(source) {
        return Err(ParseError::too_long());
    }
    let (mut machine, mut taken, mut second_part) =
        (Machine::new(table, entry), Vec::<Token>::new(), None);
    while taken.last().is_none_or(|token| token.terminal != Token::END) {
        let token;
        (token, second_part) = machine.read(second_part.unwrap_or_else(|| tokens.next()));
        if machine.shift(token.terminal).is_err() {
            machine = Machine::new(table, entry);
            taken.iter().for_each(|token| _ = machine.shift(token.terminal));
            return Err(machine.error(token, tokens.detail(), &mut Locator::new(source)));
        }
        taken.push(token);
    }
    let mut assembler = Assembler::new(table, entry);
    taken.into_iter().for_each(|token| assembler.take(token, Tag::Token));
    Ok(assembler.builder.finish(source))
}

/// Runs the table over tokens that are known to parse.
pub(super) struct Assembler {
    table: &'static Table,
    pub builder: Builder,
    /// The nonterminal to expand, before the first token.
    entry: Option<u32>,
    /// Where to go on, innermost last.
    stack: Vec<u32>,
    /// The mark at which each value starts.
    values: Vec<usize>,
}

impl Assembler {
    pub fn new(table: &'static Table, entry: u32) -> Self {
        Self {
            table,
            builder: Builder::new(table),
            entry: Some(entry),
            stack: Vec::new(),
            values: Vec::new(),
        }
    }

    /// Adds one token. [`Token::END`] completes the tree.
    pub fn take(&mut self, token: Token, tag: Tag) {
        let table = self.table;
        self.stack.extend(self.entry.take().and_then(|entry| table.predict(entry, token.terminal)));
        while let Some(position) = self.stack.pop() {
            self.reduce_before(position);
            match table.instruction(position) {
                Instruction::Match(_) => {
                    self.values.push(self.builder.mark());
                    self.builder.token(tag, token.terminal, token.start, token.end);
                    return self.stack.push(position + 1);
                }
                Instruction::Call(callee)
                | Instruction::Nest(callee)
                | Instruction::Jump(callee) => {
                    self.stack.push(position + 1);
                    self.stack.extend(table.predict(callee, token.terminal));
                }
                Instruction::Return => {}
            }
        }
    }

    fn reduce_before(&mut self, position: u32) {
        let Self { table, builder, values, .. } = self;
        let [first, end] = [0, 1].map(|next| table.build_starts[position as usize + next] as usize);
        for &[arity, above, rule, first_mark, end_mark] in &table.builds[first..end] {
            let top = values.len() - above as usize;
            let bottom = top - arity as usize;
            let end = builder.mark();
            let boundary = |value: usize| values.get(value).copied().unwrap_or(end);
            for &[operand, label, skips_literals] in
                &table.marks[first_mark as usize..end_mark as usize]
            {
                let value = bottom + operand as usize;
                builder.label(
                    label as u16,
                    skips_literals != 0,
                    boundary(value),
                    boundary(value + 1),
                );
            }
            let (from, to) = (boundary(bottom), boundary(top));
            if rule != NONE {
                builder.late_node(rule as u16, from, to);
                values[top..].iter_mut().for_each(|mark| *mark += 1);
            }
            values.drain(bottom..top);
            values.insert(bottom, from);
        }
    }
}
