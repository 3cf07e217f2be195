//! The representations of a grammar, as data: [`written`], [`plain`], [`form`] and [`ll`], in the
//! order in which the passes make them. They import only `base`.

pub(crate) mod built_in;
pub(crate) mod form;
pub mod ll;
pub mod outline;
pub mod plain;
mod print;
pub mod sets;
pub mod written;
