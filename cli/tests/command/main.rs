//! Tests of the `foretell` command, most of them through the binary.

mod files;
mod generate;
mod import;
mod lexer;
mod lookahead;
mod manual;
mod parse;
mod report;
mod rewrite;
mod support;
mod views;
