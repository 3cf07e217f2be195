//! Builds a tree by running the table with its reductions.

use alloc::vec::Vec;

use super::table::NONE;
use super::walk::{Choice, Walk};
use super::{Course, Instruction, Table, Token, Tokens};
use crate::ParseError;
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
    let (Course { tokens: mut taken, winners, .. }, error) =
        Course::run(table, entry, source, &mut tokens);
    if let Some(error) = error {
        return Err(error);
    }
    let mut assembler = Assembler::new(table, entry, winners);
    taken.pop();
    taken.into_iter().for_each(|token| assembler.take(token, Tag::Token));
    Ok(assembler.finish(Choice::Lookahead(Token::END), source))
}

/// Builds the tree of tokens that are known to parse.
pub(super) struct Assembler {
    table: &'static Table,
    builder: Builder,
    entry: u32,
    walk: Walk,
    /// The mark at which each value starts.
    values: Vec<usize>,
    /// Unexpected tokens wait here until the nodes that end before them are made.
    passed_over: Vec<Token>,
}

impl Assembler {
    /// `winners` are those of a [`Course`] of the same tokens.
    #[inline]
    pub fn new(table: &'static Table, entry: u32, winners: Vec<u32>) -> Self {
        Self {
            table,
            builder: Builder::new(table),
            entry,
            walk: Walk::new(table, entry, winners),
            values: Vec::new(),
            passed_over: Vec::new(),
        }
    }

    /// Adds a token that the grammar takes.
    #[inline]
    pub fn take(&mut self, token: Token, tag: Tag) {
        self.advance(Choice::Lookahead(token.terminal));
        self.add(token, tag);
    }

    /// Adds a missing token that is the next on the cheapest way to the end.
    #[inline]
    pub fn force(&mut self, token: Token) {
        match self.walk.advance(Choice::Cheapest) {
            Some(Token::END) => self.add_end(),
            _ => self.add(token, Tag::Missing),
        }
    }

    /// Adds a token that the grammar does not see.
    #[inline]
    pub fn pass_over(&mut self, token: Token) {
        self.passed_over.push(token);
    }

    /// Completes the tree, which must need no more tokens.
    pub fn finish<R>(mut self, choice: Choice, source: &str) -> Tree<'_, R> {
        self.advance(choice);
        let due = core::mem::take(&mut self.walk.due);
        let root = due.iter().rposition(|&build| self.table.builds[build as usize][2] != NONE);
        let Some(root) = root else { return self.abandon(source) };
        due[..root].iter().for_each(|&build| self.reduce(self.table.builds[build as usize]));
        // The root is made apart, so that it takes in the unexpected tokens at both ends.
        let [arity, above, rule, first_mark, end_mark] = self.table.builds[due[root] as usize];
        self.reduce([arity, above, NONE, first_mark, end_mark]);
        self.wrap(rule, source)
    }

    /// Puts what there is under a node of the start rule, without completing anything.
    pub fn abandon<R>(self, source: &str) -> Tree<'_, R> {
        let rule = start_rule(self.table, self.entry);
        self.wrap(rule, source)
    }

    fn wrap<R>(mut self, rule: u32, source: &str) -> Tree<'_, R> {
        self.add_passed_over();
        self.builder.node(rule as u16, 0);
        self.builder.finish(source)
    }

    /// Goes on to the next token, or to the end.
    #[inline]
    fn advance(&mut self, choice: Choice) {
        while self.walk.advance(choice) == Some(Token::END) {
            self.add_end();
        }
    }

    /// `EOF` is a value, but no token.
    #[inline]
    fn add_end(&mut self) {
        self.reduce_what_is_due();
        self.values.push(self.builder.mark());
    }

    #[inline]
    fn reduce_what_is_due(&mut self) {
        for index in 0..self.walk.due.len() {
            self.reduce(self.table.builds[self.walk.due[index] as usize]);
        }
        self.walk.due.clear();
    }

    #[inline]
    fn add(&mut self, token: Token, tag: Tag) {
        self.reduce_what_is_due();
        self.add_passed_over();
        self.values.push(self.builder.mark());
        self.builder.token(tag, token.terminal, token.start, token.end);
    }

    #[inline]
    fn add_passed_over(&mut self) {
        for token in self.passed_over.drain(..) {
            self.builder.token(Tag::Unexpected, token.terminal, token.start, token.end);
        }
    }

    #[inline]
    fn reduce(&mut self, [arity, above, rule, first_mark, end_mark]: [u32; 5]) {
        let Self { table, builder, values, .. } = self;
        let top = values.len() - above as usize;
        let bottom = top - arity as usize;
        let end = builder.mark();
        let boundary = |value: usize| values.get(value).copied().unwrap_or(end);
        for &[operand, label, skips_literals] in
            &table.marks[first_mark as usize..end_mark as usize]
        {
            let value = bottom + operand as usize;
            builder.label(label as u16, skips_literals != 0, boundary(value), boundary(value + 1));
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

/// The rule that an entry parses. The root is the last node made, so this reads the cheapest match
/// backwards, as far as its first node.
#[inline]
fn start_rule(table: &Table, entry: u32) -> u32 {
    let mut seen = alloc::vec![false; table.rows.len()];
    let (mut positions, mut callee) = (Vec::new(), Some(entry));
    loop {
        if let Some(callee) = callee.take()
            && !core::mem::replace(&mut seen[callee as usize], true)
            && let Some(start) = table.cheapest(callee)
        {
            let end = (start..).find(|&at| table.instruction(at) == Instruction::Return);
            positions.extend(start..=end.unwrap_or(start));
        }
        let Some(position) = positions.pop() else { return 0 };
        let rules = table.builds_before(position).map(|build| table.builds[build as usize][2]);
        if let Some(rule) = rules.rev().find(|&rule| rule != NONE) {
            return rule;
        }
        if let Some(Instruction::Call(it) | Instruction::Nest(it) | Instruction::Jump(it)) =
            position.checked_sub(1).map(|before| table.instruction(before))
        {
            callee = Some(it);
        }
    }
}
