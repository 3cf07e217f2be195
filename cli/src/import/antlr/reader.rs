//! The parser of ANTLR files.

foretell::grammar! { include "src/import/antlr/antlr.grammar"; }
