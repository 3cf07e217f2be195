//! Holds the rewrites and the explanations of conflicts against an independent oracle.
//!
//! `FORETELL_SWEEP=10` runs ten times as many seeds, and `0.5` the first half.
//! `--nocapture` prints the measured shares.

mod bounds;
mod causes;
mod codes;
mod expansion;
mod explanations;
mod greedy;
mod harness;
mod help;
mod languages;
mod levels;
mod openers;
mod precedence;
mod races;
mod regular;
mod rust_files;
mod tokens;
