//! The parser of yacc files.

foretell::grammar! { include "src/import/yacc/yacc.grammar"; }
