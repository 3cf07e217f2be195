//! Makes a value of the repaired input, for `#![recover(values)]`.
//!
//! This keeps a stack of values and walks the table, so nothing recurses. Only the generated code knows
//! the types, so it does each [`Task`]:
//!
//! ```text
//! while let Some(task) = evaluation.next_task() {
//!     let made = match task { Task::Reduce(3) => Ok(Value::V2(action_1(evaluation.take(0)?))), .. };
//!     evaluation.give(made);
//! }
//! ```

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::script::Part;
use crate::ParseError;
use crate::engine::table::NONE;
use crate::engine::walk::{Choice, Walk};
use crate::engine::{Table, Token, Tokens};
use crate::error::cause::Cause;
use crate::error::position::Locator;

/// What a typed grammar adds to its table.
pub struct Recipe {
    /// What the generated code calls each of [`Table::builds`].
    pub reductions: &'static [u32],
    /// The terminals that have many spellings, like names and numbers.
    pub contents: &'static [u16],
}

/// A value that is to be made.
#[derive(Clone, Copy)]
pub enum Task {
    /// That of a token of this terminal.
    Token(u16),
    /// That of this reduction.
    Reduce(u32),
    /// One to stand for the node that this reduction could not make.
    Replace(u32),
}

/// Why there is no value.
#[derive(Clone, Copy)]
pub enum Lack {
    /// It would be text that the input does not hold, like that of a supplied `;`. That matters only to
    /// an action that takes it.
    Text,
    /// A name or the like is missing, or an action could not run. That matters to every node around it.
    Content,
}

/// A token that the grammar takes.
struct Parsed {
    token: Token,
    choice: Choice,
    is_supplied: bool,
    /// How many tokens before it were supplied, and how many up to it follow removed ones.
    edits: [usize; 2],
}

struct Slot<V> {
    value: Result<V, Lack>,
    /// The place of its first token.
    from: usize,
}

/// `V` can hold a value of any of the grammar's types, `P` is the user's token, and `E` an action's error.
pub struct Evaluation<'src, V, P, E> {
    table: &'static Table,
    recipe: &'static Recipe,
    source: &'src str,
    tokens: Vec<Parsed>,
    /// The user's tokens, each with its place in `tokens`.
    payloads: VecDeque<(usize, P)>,
    /// How many tokens have their values.
    taken: usize,
    ending: Option<Choice>,
    walk: Walk,
    /// How many of the walk's reductions are made, and the terminal that comes after them all.
    reduced: usize,
    waiting: Option<u16>,
    has_ended: bool,
    slots: Vec<Slot<V>>,
    /// The slots that the current task's value will take the place of, and what it is.
    operands: Range<usize>,
    task: Option<Task>,
    /// Whether that task makes a node, which something may stand for.
    makes_node: bool,
    errors: Vec<ParseError>,
    failures: Vec<(Range<usize>, E)>,
}

impl<'src, V, P, E> Evaluation<'src, V, P, E> {
    /// Repairs the tokens as the nonterminal `entry`.
    pub fn new(
        (table, entry): (&'static Table, u32),
        recipe: &'static Recipe,
        source: &'src str,
        tokens: impl Tokens<Payload = P>,
    ) -> Self {
        let mut read = VecDeque::new();
        let script = super::repair(table, entry, source, tokens, |stream, token| {
            read.extend(stream.payload().map(|payload| (token.start, payload)));
        });
        let (mut tokens, mut payloads) = (Vec::new(), VecDeque::new());
        let (mut edits, mut removed) = ([0; 2], None::<Range<usize>>);
        for (mut token, part) in script.tokens {
            let is_supplied = matches!(part, Part::Chosen | Part::Forced);
            let is_own = |(start, _): &(usize, P)| *start == token.start;
            if !is_supplied && token.terminal != Token::INVALID && read.front().is_some_and(is_own)
            {
                let payload = read.pop_front().filter(|_| part == Part::Taken);
                payloads.extend(payload.map(|(_, payload)| (tokens.len(), payload)));
            }
            if part == Part::PassedOver {
                removed = Some(removed.map_or(token.start, |it| it.start)..token.end);
                continue;
            }
            if let Some(removed) = removed.take() {
                edits[1] += 1;
                // So the span of a broken node covers the text that is at fault.
                token.start = if is_supplied { removed.start } else { token.start };
            }
            let choice = if part == Part::Forced {
                Choice::Cheapest
            } else {
                Choice::Lookahead(token.terminal)
            };
            tokens.push(Parsed { token, choice, is_supplied, edits });
            edits[0] += usize::from(is_supplied);
        }
        Self {
            table,
            recipe,
            source,
            tokens,
            payloads,
            taken: 0,
            ending: script.ending,
            walk: Walk::new(table, entry, script.winners),
            reduced: 0,
            waiting: None,
            has_ended: false,
            slots: Vec::new(),
            operands: 0..0,
            task: None,
            makes_node: false,
            errors: script.errors,
            failures: Vec::new(),
        }
    }

    /// The next value to make, which [`give`](Self::give) must then be given.
    pub fn next_task(&mut self) -> Option<Task> {
        while self.task.is_none() {
            if let Some(&build) = self.walk.due.get(self.reduced) {
                self.reduced += 1;
                self.begin_reduction(build as usize);
            } else if let Some(terminal) = self.waiting.take() {
                self.begin_token(terminal);
            } else {
                let choice = self.tokens.get(self.taken).map(|it| it.choice).or(self.ending);
                let choice = choice.filter(|_| !self.has_ended)?;
                self.walk.due.clear();
                (self.reduced, self.waiting) = (0, self.walk.advance(choice));
                self.has_ended = self.waiting.is_none();
            }
        }
        self.task
    }

    fn begin_token(&mut self, terminal: u16) {
        self.slots.push(Slot { value: Err(Lack::Text), from: self.taken });
        (self.operands, self.makes_node) = (self.slots.len() - 1..self.slots.len(), false);
        self.task = Some(Task::Token(terminal));
        // An `EOF` is among the tokens only if it was forced.
        let Some(token) = self.tokens.get(self.taken).filter(|it| it.token.terminal == terminal)
        else {
            return;
        };
        self.taken += 1;
        if token.is_supplied && terminal != Token::END {
            let has_content = self.recipe.contents.contains(&terminal);
            self.give(Err(if has_content { Lack::Content } else { Lack::Text }));
        }
    }

    fn begin_reduction(&mut self, build: usize) {
        let [arity, above, rule, ..] = self.table.builds[build];
        let top = self.slots.len() - above as usize;
        (self.operands, self.makes_node) = (top - arity as usize..top, rule != NONE);
        self.task = Some(Task::Reduce(self.recipe.reductions[build]));
        let operands = &self.slots[self.operands.clone()];
        if operands.iter().any(|slot| matches!(slot.value, Err(Lack::Content))) {
            self.give(Err(Lack::Content));
        }
    }

    /// Ends a task.
    pub fn give(&mut self, value: Result<V, Lack>) {
        self.task = match self.task {
            Some(Task::Reduce(it)) if value.is_err() && self.makes_node => Some(Task::Replace(it)),
            _ => None,
        };
        let (slot, first) = (Slot { value, from: self.boundary(0) }, self.operands.start);
        self.slots.drain(self.operands.clone());
        self.slots.insert(first, slot);
        self.operands = first..first + 1;
    }

    /// Takes the value of an operand. For a [`Task::Replace`], the only one is the node that has none.
    ///
    /// # Errors
    /// If it has none.
    pub fn take(&mut self, operand: usize) -> Result<V, Lack> {
        core::mem::replace(&mut self.slots[self.operands.start + operand].value, Err(Lack::Text))
    }

    /// The place of the first token of an operand, or of what follows the last.
    fn boundary(&self, operand: usize) -> usize {
        self.slots.get(self.operands.start + operand).map_or(self.taken, |slot| slot.from)
    }

    /// The bytes of the operands `from..to`, as [`Mark`](crate::hot::Mark)s would give them.
    pub fn span(&self, from: usize, to: usize) -> Range<usize> {
        let (from, to) = (self.boundary(from), self.boundary(to));
        let end = to.checked_sub(1).map_or(0, |last| self.tokens[last].token.end);
        if from < to { self.tokens[from].token.start..end } else { end..end }
    }

    /// The text of all the operands, or of the token.
    ///
    /// # Errors
    /// If a repair lies within it.
    pub fn text(&self) -> Result<&'src str, Lack> {
        let count = self.operands.len();
        let tokens = &self.tokens[self.boundary(0)..self.boundary(count)];
        match tokens.first().zip(tokens.last()) {
            Some((first, last)) if first.edits != last.edits || last.is_supplied => Err(Lack::Text),
            _ => Ok(&self.source[self.span(0, count)]),
        }
    }

    /// Takes the user's token behind the current one.
    pub fn payload(&mut self) -> Option<P> {
        // Those whose values nobody asked for are still there.
        while self.payloads.front().is_some_and(|(place, _)| place + 1 < self.taken) {
            self.payloads.pop_front();
        }
        self.payloads.front().filter(|(place, _)| place + 1 == self.taken)?;
        self.payloads.pop_front().map(|(_, payload)| payload)
    }

    /// The value of an action.
    ///
    /// # Errors
    /// If it has failed, which is noted.
    pub fn check<T>(&mut self, outcome: Result<T, E>) -> Result<T, Lack> {
        outcome.map_err(|cause| {
            self.failures.push((self.span(0, self.operands.len()), cause));
            Lack::Content
        })
    }

    /// The value of the whole input, and every error in order of position.
    pub fn finish(mut self, wrap: fn(E) -> Cause<E>) -> (Option<V>, Vec<ParseError<E>>) {
        let value = self.slots.pop().filter(|_| self.has_ended).and_then(|slot| slot.value.ok());
        let mut errors: Vec<_> = self.errors.into_iter().map(ParseError::cast).collect();
        let locator = &mut Locator::new(self.source);
        for (span, cause) in self.failures {
            errors.push(ParseError::failed_action(span, wrap(cause), locator));
        }
        errors.sort_by_key(|error| error.span().start);
        (value, errors)
    }
}
