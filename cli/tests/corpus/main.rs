//! `foretell import` on real grammars, which are not part of this project. `docs/importing.md` has the
//! command.
//!
//! | variable | holds |
//! |---|---|
//! | `FORETELL_ANTLR` | a folder of ANTLR grammars, with an `index.tsv` |
//! | `FORETELL_YACC` | a folder of Bison grammars |
//! | `FORETELL_ONLY` | names, parted by commas, to run in place of all |

mod antlr;
mod bison;
mod compiled;
mod imported;
mod yacc;
