//! The parts of the `foretell` command. They are public for its tests, and may change in any release.

#[doc(hidden)]
pub mod table;
