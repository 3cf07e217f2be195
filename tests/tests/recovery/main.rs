//! Tests of `#![recover]`.

mod features;
mod invariants;
mod properties;
mod repairs;
mod words;
mod work;
