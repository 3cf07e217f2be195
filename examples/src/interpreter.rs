//! What the examples that run a program share: limits, run-time errors and the command line.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;
use std::process::ExitCode;

use foretell::ParseError;

use crate::{Failure, is_option, read};

/// How many steps a program may take, so that an endless loop ends.
const STEPS: usize = 20_000_000;
/// How deep an interpreter may recurse, and a stack that holds that much in a debug build.
const DEPTH: usize = 20_000;
const STACK_BYTES: usize = DEPTH * (8 << 10);

/// Parses a program and runs it, writing what it prints.
pub type Interpret = fn(source: &str, Budget, out: &mut dyn Write) -> Result<(), Stop>;

/// Why a program did not run to its end.
#[derive(Debug)]
pub enum Stop {
    /// It does not parse.
    Syntax(Vec<ParseError>),
    /// It went wrong at these bytes of its source.
    Fault(Range<usize>, String),
    /// What it prints cannot be written.
    Output(io::Error),
}

impl Stop {
    /// A [`Stop::Fault`].
    pub fn at(span: &Range<usize>, message: impl Into<String>) -> Self {
        Self::Fault(span.clone(), message.into())
    }
}

/// Stops a call of `name` that does not give as many arguments as the function wants.
pub fn check_arguments(
    name: &str,
    wanted: usize,
    given: usize,
    span: &Range<usize>,
) -> Result<(), Stop> {
    if wanted == given {
        return Ok(());
    }
    Err(Stop::at(span, format!("wrong number of arguments: `{name}` takes {wanted}, not {given}")))
}

/// What a program may still use.
pub struct Budget {
    steps: usize,
    depth: usize,
}

impl Budget {
    /// Takes some steps for the code at `span`.
    pub fn spend(&mut self, steps: usize, span: &Range<usize>) -> Result<(), Stop> {
        let left = self.steps.checked_sub(steps);
        self.steps = left.ok_or_else(|| Stop::at(span, "the program takes too many steps"))?;
        Ok(())
    }

    /// Takes a step, and a level of recursion until [`leave`](Self::leave).
    pub fn enter(&mut self, span: &Range<usize>) -> Result<(), Stop> {
        let left = self.depth.checked_sub(1);
        self.depth = left.ok_or_else(|| Stop::at(span, "the program recurses too deeply"))?;
        self.spend(1, span)
    }

    /// Gives a level back.
    pub fn leave(&mut self) {
        self.depth += 1;
    }
}

/// Runs the file that the command line names, or else the sample.
pub fn main(usage: &str, sample: &str, interpret: Interpret) -> ExitCode {
    on_large_stack(|| {
        crate::main(usage, |arguments, out| {
            let (source, path) = match arguments {
                [] => (sample.to_owned(), Path::new("sample")),
                [path] if !is_option(path) => {
                    (read(Path::new(path)).map_err(Failure::Input)?, Path::new(path))
                }
                _ => return Err(Failure::Usage),
            };
            let budget = Budget { steps: STEPS, depth: DEPTH };
            interpret(&source, budget, out).map_err(|stop| match stop {
                Stop::Syntax(errors) => {
                    let reports = errors.iter().map(|error| error.render(&source, path.display()));
                    Failure::Input(reports.collect::<Vec<_>>().join("\n\n"))
                }
                Stop::Fault(span, message) => {
                    let place = place(&source, span.start);
                    Failure::Input(format!("error: {message}\n --> {}:{place}", path.display()))
                }
                Stop::Output(error) => Failure::Output(error),
            })
        })
    })
}

/// For tests: what a program prints within `steps`, and then each error as `LINE:COLUMN: message`.
pub fn transcript(interpret: Interpret, source: &str, steps: usize) -> String {
    on_large_stack(|| {
        let mut out = Vec::new();
        let error = match interpret(source, Budget { steps, depth: DEPTH }, &mut out) {
            Ok(()) => String::new(),
            Err(Stop::Syntax(errors)) => errors
                .iter()
                .map(|it| format!("{}: {}", place(source, it.span().start), it.message()))
                .collect::<Vec<_>>()
                .join("\n"),
            Err(Stop::Fault(span, message)) => format!("{}: {message}", place(source, span.start)),
            Err(Stop::Output(error)) => error.to_string(),
        };
        String::from_utf8_lossy(&out).into_owned() + &error
    })
}

fn place(source: &str, offset: usize) -> String {
    let lines = source[..offset].trim_start_matches('\u{feff}').split('\n');
    let column = lines.clone().next_back().map_or(0, |line| line.chars().count());
    format!("{}:{}", lines.count(), column + 1)
}

fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        thread.expect("a thread can be started").join().expect("the interpreter does not panic")
    })
}
