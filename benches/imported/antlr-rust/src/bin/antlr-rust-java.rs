//! Java 8 to a tree.

antlr_rust::contestant!("/Java8/java8", Java8Lexer, Java8Parser, compilation_unit);
