//! SQLite to a tree.

antlr_rust::contestant!("/SQLite/sq_lite", SqLiteLexer, SqLiteParser, parse);
