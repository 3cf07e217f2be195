//! Tests of the expansion itself.
