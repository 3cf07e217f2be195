//! Checking that contestants agree, and timing them.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::digest::Digest;
use crate::random::Random;
use crate::table::Column;

/// One text to parse.
#[derive(Clone)]
pub struct Input {
    /// Names the text in messages.
    pub name: String,
    /// Lives for the whole run, so that results can borrow from it without lifetime parameters.
    pub text: &'static str,
}

/// One parser in one workload.
pub struct Contestant {
    /// Its row in the table, and its name for `--only`.
    pub name: &'static str,
    parser: Box<dyn Parser>,
    compared: bool,
}

impl Contestant {
    /// A parser whose results must equal the others'. It returns `None` to reject its input.
    pub fn new<T: Digest>(
        name: &'static str,
        parse: impl Fn(&'static str) -> Option<T> + 'static,
    ) -> Self {
        Self { name, parser: Box::new(parse), compared: true }
    }

    /// A row that does only part of the work: it must accept the input, but is not compared.
    pub fn reference<T: Digest>(
        name: &'static str,
        parse: impl Fn(&'static str) -> Option<T> + 'static,
    ) -> Self {
        Self { compared: false, ..Self::new(name, parse) }
    }
}

/// A parse function with its result type erased.
trait Parser {
    fn digest(&self, text: &'static str) -> Option<u64>;
    fn time(&self, text: &'static str) -> Duration;
}

impl<T: Digest, F: Fn(&'static str) -> Option<T>> Parser for F {
    fn digest(&self, text: &'static str) -> Option<u64> {
        call(self, text).map(|result| result.digest())
    }

    fn time(&self, text: &'static str) -> Duration {
        let start = Instant::now();
        let result = black_box(call(self, black_box(text)));
        let elapsed = start.elapsed();
        drop(result);
        elapsed
    }
}

/// The one call site of each parser, so that the code that is checked is the code that is timed.
#[inline(never)]
fn call<T>(parse: &impl Fn(&'static str) -> T, text: &'static str) -> T {
    parse(text)
}

/// One column of the table: some inputs and the parsers that race over them.
pub struct Workload {
    /// The column's heading.
    pub name: String,
    /// Parsed one after another; their times add up.
    pub inputs: Vec<Input>,
    /// The first is the baseline.
    pub contestants: Vec<Contestant>,
}

impl Workload {
    /// Checks that every contestant accepts every input, with the same result.
    pub fn check(&self) -> Result<(), String> {
        for input in &self.inputs {
            let mut first = None;
            for contestant in &self.contestants {
                let name = contestant.name;
                let Some(digest) = contestant.parser.digest(input.text) else {
                    return Err(format!("{name} rejects {}", input.name));
                };
                if contestant.compared {
                    let (other, expected) = *first.get_or_insert((name, digest));
                    if digest != expected {
                        return Err(format!("{name} and {other} disagree on {}", input.name));
                    }
                }
            }
        }
        Ok(())
    }

    /// Times every contestant once a round, and keeps the minimum of each.
    pub fn measure(self, rounds: usize) -> Column {
        let names = self.contestants.iter().map(|contestant| contestant.name);
        let mut times: Vec<_> = names.map(|name| (name, Duration::MAX)).collect();
        let mut order: Vec<_> = (0..times.len()).collect();
        let mut random = Random::new(0);
        settle_allocator();
        for _ in 0..rounds {
            // A parser inherits the heap and caches of the one before it, so vary which that is.
            random.shuffle(&mut order);
            for &index in &order {
                let parser = &self.contestants[index].parser;
                let time = self.inputs.iter().map(|i| parser.time(i.text)).sum();
                times[index].1 = times[index].1.min(time);
            }
        }
        Column {
            bytes: self.inputs.iter().map(|input| input.text.len()).sum(),
            heading: self.name,
            times,
        }
    }
}

/// Makes the allocator keep freed memory, so that rounds do not pay for fresh pages.
///
/// glibc returns memory to the system past a threshold that follows the largest block freed so far,
/// up to 32 MiB. Left alone, one contestant's times would depend on which others had run.
fn settle_allocator() {
    drop(black_box(Vec::<u8>::with_capacity(31 << 20)));
}

#[cfg(test)]
impl Contestant {
    /// Whether this is a whole parser, not a reference row.
    pub fn is_compared(&self) -> bool {
        self.compared
    }

    /// The digest of its result, or `None` if it rejects the text.
    pub fn digest(&self, text: &'static str) -> Option<u64> {
        self.parser.digest(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(second: Contestant) -> Result<(), String> {
        let workload = Workload {
            name: "test".into(),
            inputs: vec![Input { name: "the input".into(), text: "" }],
            contestants: vec![Contestant::new("a", |_| Some(1_i64)), second],
        };
        workload.check()
    }

    #[test]
    fn different_results_fail_the_check() {
        assert_eq!(check(Contestant::new("b", |_| Some(1_i64))), Ok(()));
        assert_eq!(
            check(Contestant::new("b", |_| Some(2_i64))),
            Err("b and a disagree on the input".into())
        );
    }

    #[test]
    fn a_reference_row_must_only_accept() {
        assert_eq!(check(Contestant::reference("b", |_| Some(2_i64))), Ok(()));
        assert_eq!(
            check(Contestant::reference("b", |_| None::<i64>)),
            Err("b rejects the input".into())
        );
    }
}
