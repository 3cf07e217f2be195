//! The command line.

use crate::harness::Workload;

/// The text of `--help`.
pub const USAGE: &str = "\
usage: cargo run --release -- [WORKLOAD] [--rounds N] [--only NAME,NAME]

  WORKLOAD          run the workloads whose name contains this text
  --rounds N        keep the minimum of N rounds (default 101)
  --only NAME,NAME  time these contestants alone";

/// What to run, and for how long.
pub struct Options {
    /// Text that a workload's name must contain.
    pub filter: String,
    /// How often each contestant is timed.
    pub rounds: usize,
    /// The contestants to time; all of them when empty.
    only: Vec<String>,
}

impl Options {
    /// Reads the arguments after the program's name. `None` asks for [`USAGE`].
    pub fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Option<Self>, String> {
        let mut options = Self { filter: String::new(), rounds: 101, only: Vec::new() };
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "-h" | "--help" => return Ok(None),
                "--rounds" => {
                    options.rounds = arguments
                        .next()
                        .and_then(|count| count.parse().ok())
                        .filter(|&count| count > 0)
                        .ok_or("--rounds needs a positive number")?;
                }
                "--only" => {
                    let names = arguments.next().ok_or("--only needs a list of names")?;
                    options.only.extend(names.split(',').map(String::from));
                }
                _ if options.filter.is_empty() && !argument.starts_with('-') => {
                    options.filter = argument;
                }
                _ => return Err(format!("unexpected argument `{argument}`\n{USAGE}")),
            }
        }
        Ok(Some(options))
    }

    /// Whether the contestant of this name is to be timed.
    pub fn selects(&self, name: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|chosen| chosen == name)
    }

    /// Refuses a name in `--only` that no workload has, which would otherwise drop a row silently.
    pub fn check_names(&self, workloads: &[Workload]) -> Result<(), String> {
        let contestants = workloads.iter().flat_map(|workload| &workload.contestants);
        let mut known: Vec<_> = contestants.map(|contestant| contestant.name).collect();
        known.sort_unstable();
        known.dedup();
        match self.only.iter().find(|name| !known.contains(&name.as_str())) {
            Some(name) => Err(format!("no contestant `{name}` among {}", known.join(", "))),
            None => Ok(()),
        }
    }
}
