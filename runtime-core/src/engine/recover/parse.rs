//! A parse between two tokens, in a form that is cheap to copy and to compare.
//!
//! Without races it is one stack. With them it is every reading so far: a race would look at tokens that
//! a repair may yet change, so none is run until the repairs are known.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use super::list::List;
use crate::engine::machine::{Point, Stack};
use crate::engine::outlook::{Landing, Openers, Outlook};
use crate::engine::{Halt, Instruction, Prefix, Table, Thread, Token};

/// How many readings are compared for the shortest way to the end, and over how many tokens.
const PILOTS: usize = 8;
const SIGHT: usize = 16;

#[derive(Clone)]
pub(super) enum Parse {
    One(Point, List<Frame>),
    Many(Rc<Readings>),
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    frame: u32,
    /// How many frames this and those below it are, and a hash of them.
    height: u32,
    hash: u64,
}

pub(super) struct Readings {
    threads: Vec<Thread>,
    hash: u64,
    /// The reading whose way to the end is being followed.
    pilot: Option<Thread>,
}

impl Parse {
    #[inline]
    fn many(threads: Vec<Thread>, pilot: Option<Thread>) -> Self {
        Self::Many(Rc::new(Readings { hash: Prefix::hash(&threads), threads, pilot }))
    }

    /// Equal for equal parses.
    #[inline]
    pub fn hash(&self) -> u64 {
        match self {
            Self::One(point, stack) => hash(stack, point.next),
            Self::Many(readings) => readings.hash,
        }
    }

    /// How many calls are open, if that is one number.
    #[inline]
    pub fn height(&self) -> usize {
        match self {
            Self::One(_, stack) => stack.top().map_or(0, |top| top.height as usize),
            Self::Many(_) => 0,
        }
    }

    /// How many of them nest, if that is one number.
    #[inline]
    pub fn depth(&self) -> usize {
        match self {
            Self::One(point, _) => point.depth,
            Self::Many(_) => 0,
        }
    }
}

#[inline]
fn hash(stack: &List<Frame>, top: u32) -> u64 {
    let below = stack.top().map_or(1, |top| top.hash);
    (below.rotate_left(29) ^ u64::from(top)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// A stack whose every use is a step.
struct Counted<'a> {
    stack: &'a mut List<Frame>,
    stepper: &'a Stepper,
}

impl Stack for Counted<'_> {
    #[inline]
    fn push(&mut self, frame: u32) {
        self.stepper.count();
        let height = self.stack.top().map_or(1, |top| top.height.saturating_add(1));
        self.stack.push(Frame { frame, height, hash: hash(self.stack, frame) });
    }

    #[inline]
    fn pop(&mut self) -> Option<u32> {
        self.stepper.count();
        self.stack.pop().map(|top| top.frame)
    }
}

/// What the cheapest way to the end holds next.
pub(super) enum Forced {
    /// It may be an `EOF`.
    Terminal(u16),
    End,
    /// There is no way, or none within the steps allowed.
    Stuck,
}

/// Takes parses past terminals, and counts its steps.
pub(super) struct Stepper {
    table: &'static Table,
    /// Present if the grammar has races.
    prefix: Option<RefCell<Prefix>>,
    steps: Cell<u64>,
}

impl Stepper {
    #[inline]
    pub fn new(table: &'static Table) -> Self {
        let prefix = (!table.races.is_empty()).then(|| RefCell::new(Prefix::new(table)));
        Self { table, prefix, steps: Cell::new(0) }
    }

    #[inline]
    pub fn start(&self, entry: u32) -> Parse {
        match self.prefix {
            None => Parse::One(Point::new(entry), List::EMPTY),
            Some(_) => Parse::many(Prefix::start(entry), None),
        }
    }

    /// The steps taken so far.
    #[inline]
    pub fn work(&self) -> u64 {
        self.steps.get() + self.prefix.as_ref().map_or(0, |prefix| prefix.borrow().work())
    }

    #[inline]
    fn count(&self) {
        self.steps.set(self.steps.get() + 1);
    }

    #[inline]
    fn prefix(&self) -> core::cell::RefMut<'_, Prefix> {
        self.prefix.as_ref().expect("only races give a parse many readings").borrow_mut()
    }

    /// The parse after exactly this terminal.
    #[inline]
    pub fn shift(&self, parse: Parse, terminal: u16) -> Result<Parse, Halt> {
        self.count();
        match parse {
            Parse::One(point, mut stack) => {
                let counted = &mut Counted { stack: &mut stack, stepper: self };
                Ok(Parse::One(point.shift(self.table, counted, terminal)?, stack))
            }
            Parse::Many(readings) => {
                let mut threads = readings.threads.clone();
                let is_taken = self.prefix().read(&mut threads, terminal);
                is_taken.then(|| Parse::many(threads, None)).ok_or(Halt::Unexpected)
            }
        }
    }

    /// Whether the terminal can stand, the limit on depth aside.
    #[inline]
    pub fn accepts(&self, parse: &Parse, terminal: u16) -> bool {
        match parse {
            Parse::One(point, stack) => self.shift(self.unlimited(*point, stack), terminal).is_ok(),
            Parse::Many(readings) => self.prefix().accepts(&readings.threads, terminal),
        }
    }

    #[inline]
    fn unlimited(&self, point: Point, stack: &List<Frame>) -> Parse {
        let depth = point.depth + self.table.max_depth.saturating_add(1).min(usize::MAX / 2);
        Parse::One(Point { depth, ..point }, stack.clone())
    }

    /// Where a parse has taken its last token.
    #[inline]
    pub fn landing(&self, parse: &Parse) -> Landing {
        match parse {
            Parse::One(point, _) => point.landing(self.table, parse.height()),
            Parse::Many(readings) => self.prefix().landing(&readings.threads),
        }
    }

    /// All that can come next.
    #[inline]
    pub fn outlook(&self, parse: &Parse, openers: &Openers) -> Outlook {
        match parse {
            Parse::One(point, stack) => {
                let mut frames = Counted { stack: &mut stack.clone(), stepper: self };
                let names = point.names(self.table, &mut || frames.pop());
                Outlook::new(self.table, names, openers, &mut |terminal| {
                    Some(self.landing(&self.shift(self.unlimited(*point, stack), terminal).ok()?))
                })
            }
            Parse::Many(readings) => self.prefix().outlook(&readings.threads, openers),
        }
    }

    /// Goes past the next terminal of the cheapest way to the end, in at most so many steps. That way
    /// can be exponentially long in the size of the grammar.
    #[inline]
    pub fn force(&self, parse: &mut Parse, steps: u64) -> Forced {
        let readings = match parse {
            Parse::One(point, stack) => {
                return self.force_one(point, Counted { stack, stepper: self }, steps);
            }
            Parse::Many(readings) => readings.clone(),
        };
        // The races will be run on the terminals alone, so each must be one that the table takes.
        let follow = |mut pilot: Thread| {
            let (mut prefix, mut threads) = (self.prefix(), readings.threads.clone());
            let terminal = prefix.force(&mut pilot, steps).filter(|&it| it != Token::END)?;
            prefix
                .step(&mut threads, terminal)
                .then(|| (terminal, Parse::many(threads, Some(pilot))))
        };
        let anew = || self.pilots(&readings.threads).into_iter().find_map(follow);
        let Some((terminal, next)) = readings.pilot.and_then(follow).or_else(anew) else {
            return Forced::Stuck;
        };
        *parse = next;
        Forced::Terminal(terminal)
    }

    /// Some of the readings, those that end soonest first.
    #[inline]
    fn pilots(&self, threads: &[Thread]) -> Vec<Thread> {
        let mut pilots: Vec<_> = threads.iter().copied().take(PILOTS).collect();
        pilots.sort_by_cached_key(|pilot| {
            let (mut prefix, mut pilot) = (self.prefix(), *pilot);
            (0..SIGHT).take_while(|_| prefix.force(&mut pilot, 64) != Some(Token::END)).count()
        });
        pilots
    }

    #[inline]
    fn force_one(&self, point: &mut Point, mut stack: Counted, steps: u64) -> Forced {
        let deadline = self.work().saturating_add(steps);
        while self.work() < deadline {
            self.count();
            let instruction = point.instruction.unpack();
            let position = match instruction {
                Instruction::Match(_) => Some(point.next),
                Instruction::Jump(callee) => self.table.cheapest(callee),
                Instruction::Call(callee) | Instruction::Nest(callee) => {
                    let nests = matches!(instruction, Instruction::Nest(_));
                    stack.push(point.next * 2 + u32::from(nests));
                    point.depth += usize::from(nests);
                    self.table.cheapest(callee)
                }
                Instruction::Return => {
                    let Some(frame) = stack.pop() else { return Forced::End };
                    point.depth -= frame as usize % 2;
                    Some(frame / 2)
                }
            };
            let Some(position) = position else { break };
            point.go_to(self.table, position);
            if let Instruction::Match(terminal) = instruction {
                return Forced::Terminal(terminal);
            }
        }
        Forced::Stuck
    }
}
