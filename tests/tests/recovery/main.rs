//! Tests of `#![recover]`.

mod dense;
mod features;
mod invariants;
mod properties;
mod repairs;
mod words;
mod work;
