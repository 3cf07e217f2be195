//! Takes every reading of the input past one more token, in step.

use alloc::vec::Vec;

use super::paths::{Arc, Kind, NONE, Node, Paths};
use super::stacks::{Caller, Real, Stack, Stacks, Top};
use crate::engine::{Instruction, Race, Table, Token};

/// One reading between two tokens: where it stands in the table, and what it has left to do.
#[derive(Clone, Copy, Debug)]
pub struct Thread {
    pub(super) place: Place,
    pub(super) stack: Stack,
    pub(super) node: Node,
}

impl Thread {
    /// Whether it has come to the bottom of the stack. One that takes a token stands past an instruction.
    #[inline]
    pub(super) fn has_ended(self) -> bool {
        self.place == Place::At(0)
    }
}

/// Where a parse stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    /// Before this instruction.
    At(u32),
    /// Before this nonterminal, as the last thing to do.
    Entering(u32),
}

/// A reading on its way to the token.
#[derive(Clone, Copy)]
struct Move {
    /// A position, or what a prediction has given.
    position: u32,
    stack: Stack,
    arc: Arc,
}

/// A place that a reading has come to at this token.
struct Visit {
    key: u32,
    stack: Stack,
    node: Node,
    /// The visit before it with the same key.
    earlier: u32,
}

/// A call that was made at this token.
struct Call {
    callee: u32,
    entry: Node,
    /// Its end, if it can match nothing here.
    end: Node,
    /// A list in [`Readings::callers`].
    callers: u32,
    /// What it has become, once the token is taken within it.
    closed: Option<Stack>,
}

/// The memory in which threads are stepped.
pub(super) struct Readings {
    pub table: &'static Table,
    pub stacks: Stacks,
    pub paths: Paths,
    /// The steps taken, which is a measure of time and of memory.
    pub work: u64,
    /// The fewest frames of the real stack that a reading of this race has stood on.
    pub lowest: u32,
    /// Whether the terminal may come after the bottom of the stack, as the end of the input may.
    pub is_open_ended: bool,
    /// Counts the tokens tried, so that what is noted for one is not taken for another's.
    step: u64,
    moves: Vec<Move>,
    /// The readings that have taken the token.
    arrivals: Vec<Move>,
    visits: Vec<Visit>,
    /// By key, the latest of the `visits`. By nonterminal, one of the `calls`. Stale ones are never
    /// cleared: they show by pointing at something else.
    visited: Vec<u32>,
    called: Vec<u32>,
    calls: Vec<Call>,
    callers: Vec<(Caller, u32)>,
    unclosed: Vec<u32>,
}

impl Readings {
    #[inline]
    pub fn new(table: &'static Table) -> Self {
        Self {
            table,
            stacks: Stacks::default(),
            paths: Paths::default(),
            work: 0,
            lowest: 0,
            is_open_ended: false,
            step: 0,
            moves: Vec::new(),
            arrivals: Vec::new(),
            visits: Vec::new(),
            visited: alloc::vec![0; table.code.len() + table.races.len()],
            called: alloc::vec![0; table.rows.len()],
            calls: Vec::new(),
            callers: Vec::new(),
            unclosed: Vec::new(),
        }
    }

    /// A thread for each rival of a race, on the whole real stack. The race is the first node.
    #[inline]
    pub fn start(&mut self, frames: &[u32], race: &'static Race, threads: &mut Vec<Thread>) {
        self.stacks.clear();
        self.paths.clear();
        threads.clear();
        let (first, stack) = (self.paths.add(Kind::Race(race)), self.whole(frames));
        for (place, &rival) in race.rivals.iter().enumerate() {
            let node = self.paths.add(Kind::Plain);
            self.paths.link(node, Arc::Rival(first, place as u32));
            threads.push(Thread { place: Place::At(rival), stack, node });
        }
    }

    #[inline]
    pub fn real<'a>(&self, frames: &'a [u32]) -> Real<'a> {
        Real { table: self.table, frames }
    }

    /// The real stack, of which nothing has been looked at yet.
    #[inline]
    pub fn whole(&mut self, frames: &[u32]) -> Stack {
        self.lowest = u32::MAX;
        self.below(self.real(frames), frames.len())
    }

    /// As [`Real::below`], and notes how far down that has looked.
    #[inline]
    fn below(&mut self, real: Real, height: usize) -> Stack {
        let stack = real.below(height);
        if let Stack::Real(height) = stack {
            self.lowest = self.lowest.min(height);
        }
        stack
    }

    /// Whether any of the threads can take the terminal.
    #[inline]
    pub fn accepts(&mut self, frames: &[u32], threads: &[Thread], terminal: u16) -> bool {
        let size = self.paths.size();
        self.launch(threads, terminal);
        while self.arrivals.is_empty()
            && let Some(next) = self.moves.pop()
        {
            self.advance(self.real(frames), next, terminal);
        }
        self.paths.truncate(size);
        !self.arrivals.is_empty()
    }

    /// Replaces the threads with those that have taken the terminal, each once. If there are none it
    /// leaves them, and gives `false`. After [`Token::END`] they are of no further use.
    #[inline]
    pub fn step(&mut self, frames: &[u32], threads: &mut Vec<Thread>, terminal: u16) -> bool {
        self.paths.begin_token();
        self.take(frames, threads, terminal)
    }

    /// The same, for a whole token or a part of one.
    #[inline]
    pub fn take(&mut self, frames: &[u32], threads: &mut Vec<Thread>, terminal: u16) -> bool {
        let real = self.real(frames);
        self.launch(threads, terminal);
        while let Some(next) = self.moves.pop() {
            self.advance(real, next, terminal);
        }
        if self.arrivals.is_empty() {
            return false;
        }
        threads.clear();
        self.visits.clear();
        while let Some(Move { position, stack, arc }) = self.arrivals.pop() {
            let stack = self.close(real, stack);
            if let Some(node) = self.visit(position, stack, arc, Kind::Plain) {
                threads.push(Thread { place: Place::At(position), stack, node });
            }
        }
        true
    }

    /// Replaces the threads with these, which have taken a token, each once.
    #[inline]
    pub fn merge(&mut self, arrived: Vec<Thread>, threads: &mut Vec<Thread>) {
        threads.clear();
        self.visits.clear();
        for Thread { place, stack, node } in arrived {
            if let Place::At(position) = place
                && let Some(node) = self.visit(position, stack, Arc::From(node), Kind::Plain)
            {
                threads.push(Thread { place, stack, node });
            }
        }
    }

    /// Whether the threads are a single reading.
    #[inline]
    pub fn is_one(&self, threads: &[Thread]) -> bool {
        matches!(threads, [only] if self.stacks.is_single(only.stack))
    }

    #[inline]
    fn launch(&mut self, threads: &[Thread], terminal: u16) {
        self.step += 1;
        self.moves.clear();
        self.arrivals.clear();
        self.visits.clear();
        self.calls.clear();
        self.callers.clear();
        for &Thread { place, stack, node } in threads {
            let position = match place {
                Place::At(position) => Some(position),
                Place::Entering(nonterminal) => self.table.predict(nonterminal, terminal),
            };
            self.moves.extend(position.map(|position| Move {
                position,
                stack,
                arc: Arc::From(node),
            }));
        }
    }

    /// Runs a reading for as long as it has one way to go.
    #[inline]
    fn advance(&mut self, real: Real, Move { mut position, mut stack, arc }: Move, terminal: u16) {
        let table = self.table;
        loop {
            self.work += 1;
            if let Some(race) = table.race(position) {
                return self.fork(race, Move { position, stack, arc });
            }
            match table.instruction(position) {
                Instruction::Match(wanted) if wanted != terminal => return,
                Instruction::Match(Token::END) => position += 1,
                Instruction::Match(_) => {
                    return self.arrivals.push(Move { position: position + 1, stack, arc });
                }
                Instruction::Call(callee)
                | Instruction::Nest(callee)
                | Instruction::Jump(callee) => {
                    let Some(start) = table.predict(callee, terminal) else { return };
                    let returns = |at: u32| {
                        table.race(at).is_none() && table.instruction(at) == Instruction::Return
                    };
                    position = match (returns(start), returns(position + 1)) {
                        (true, _) => position + 1,
                        // A last call adds no frame.
                        (_, true) => start,
                        // With no other reading about, there is nobody to share the call with.
                        _ if self.is_alone(stack) => {
                            stack = self.stacks.push(real, position + 1, stack);
                            start
                        }
                        _ => return self.call(callee, start, Move { position, stack, arc }),
                    };
                }
                Instruction::Return => match stack {
                    Stack::Real(0) if terminal == Token::END || self.is_open_ended => {
                        return self.arrivals.push(Move { position: 0, stack, arc });
                    }
                    Stack::Real(0) => return,
                    Stack::Real(height) => {
                        (position, stack) = (
                            real.frames[height as usize - 1] / 2,
                            self.below(real, height as usize - 1),
                        );
                    }
                    Stack::Known(id) => match self.stacks.entries[id as usize].top {
                        Top::One { position: next, below } => (position, stack) = (next, below),
                        Top::Shared(_) => return self.end_shared(id, arc),
                    },
                    Stack::Open(id) => return self.end_open(id, arc),
                },
            }
        }
    }

    #[inline]
    fn is_alone(&self, stack: Stack) -> bool {
        self.moves.is_empty() && self.arrivals.is_empty() && !matches!(stack, Stack::Open(_))
    }

    /// Notes the arc at the node of a place and a stack, and gives that node if it is new.
    #[inline]
    fn visit(&mut self, key: u32, stack: Stack, arc: Arc, kind: Kind) -> Option<Node> {
        let latest = self.visited[key as usize];
        let latest = if self.visits.get(latest as usize).is_some_and(|it| it.key == key) {
            latest
        } else {
            NONE
        };
        let mut list = latest;
        while let Some(visit) = self.visits.get(list as usize) {
            if visit.stack == stack {
                self.paths.link(visit.node, arc);
                return None;
            }
            list = visit.earlier;
            self.work += 1;
        }
        let node = self.paths.add(kind);
        self.paths.link(node, arc);
        self.visited[key as usize] = self.visits.len() as u32;
        self.visits.push(Visit { key, stack, node, earlier: latest });
        Some(node)
    }

    #[inline]
    fn fork(&mut self, race: &'static Race, Move { position, stack, arc }: Move) {
        let key = self.table.code.len() as u32 + Table::race_number(position);
        if let Some(node) = self.visit(key, stack, arc, Kind::Race(race)) {
            for (place, &position) in race.rivals.iter().enumerate() {
                self.moves.push(Move { position, stack, arc: Arc::Rival(node, place as u32) });
            }
        }
    }

    /// All the calls of one nonterminal at one token are one.
    #[inline]
    fn call(&mut self, callee: u32, start: u32, Move { position, stack, arc }: Move) {
        let Some(node) = self.visit(position, stack, arc, Kind::Plain) else { return };
        let mut id = self.called[callee as usize];
        if self.calls.get(id as usize).is_none_or(|call| call.callee != callee) {
            id = self.calls.len() as u32;
            self.called[callee as usize] = id;
            let entry = self.paths.add(Kind::Plain);
            self.calls.push(Call { callee, entry, end: NONE, callers: NONE, closed: None });
            self.moves.push(Move {
                position: start,
                stack: Stack::Open(id),
                arc: Arc::From(entry),
            });
        }
        let call = &mut self.calls[id as usize];
        let caller = Caller { position: position + 1, below: stack, node };
        self.paths.set(node, Kind::Call { entry: call.entry });
        self.paths.link(call.entry, Arc::Into(node));
        self.callers.push((caller, call.callers));
        call.callers = self.callers.len() as u32 - 1;
        if call.end != NONE {
            self.moves.push(back_to(caller, call.end));
        }
    }

    #[inline]
    fn end_open(&mut self, id: u32, arc: Arc) {
        let call = &mut self.calls[id as usize];
        if call.end == NONE {
            call.end = self.paths.add(Kind::Plain);
            let mut list = call.callers;
            while let Some(&(caller, rest)) = self.callers.get(list as usize) {
                self.moves.push(back_to(caller, call.end));
                list = rest;
            }
        }
        self.paths.link(call.end, arc);
    }

    #[inline]
    fn end_shared(&mut self, id: u32, arc: Arc) {
        let entry = &mut self.stacks.entries[id as usize];
        if entry.ended.0 != self.step
            && let Top::Shared(callers) = &entry.top
        {
            entry.ended = (self.step, self.paths.add(Kind::Plain));
            let callers = &self.stacks.callers[callers.start as usize..callers.end as usize];
            self.moves.extend(callers.iter().map(|&caller| back_to(caller, entry.ended.1)));
        }
        self.paths.link(entry.ended.1, arc);
    }

    /// The stack with its open calls closed to further callers. Callers go first, and no call is
    /// among its own, since the grammar has no left recursion.
    #[inline]
    fn close(&mut self, real: Real, stack: Stack) -> Stack {
        let Stack::Open(wanted) = stack else { return stack };
        self.unclosed.push(wanted);
        while let Some(&id) = self.unclosed.last() {
            let (first, waiting) = (self.stacks.callers.len(), self.unclosed.len());
            let Call { mut callers, closed, .. } = self.calls[id as usize];
            if closed.is_some() {
                self.unclosed.pop();
                continue;
            }
            while let Some(&(mut caller, rest)) = self.callers.get(callers as usize) {
                if let Stack::Open(below) = caller.below {
                    match self.calls[below as usize].closed {
                        Some(closed) => caller.below = closed,
                        None => self.unclosed.push(below),
                    }
                }
                self.stacks.callers.push(caller);
                callers = rest;
            }
            if self.unclosed.len() > waiting {
                self.stacks.callers.truncate(first);
                continue;
            }
            let (closed, is_shared) = self.stacks.share(real, first);
            self.calls[id as usize].closed = Some(closed);
            callers = if is_shared { NONE } else { self.calls[id as usize].callers };
            while let Some(&(caller, rest)) = self.callers.get(callers as usize) {
                self.paths.set(caller.node, Kind::Plain);
                callers = rest;
            }
        }
        self.calls[wanted as usize].closed.unwrap_or(stack)
    }
}

#[inline]
fn back_to(Caller { position, below, node }: Caller, end: Node) -> Move {
    Move { position, stack: below, arc: Arc::Back { end, call: node } }
}
