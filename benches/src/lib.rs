//! The parsers, inputs and harness that the benchmarks share.

pub mod arithmetic;
pub mod contestants;
pub mod digest;
pub mod harness;
pub mod inputs;
pub mod json;
pub mod options;
mod random;
mod sql;
pub mod table;
pub mod workloads;
