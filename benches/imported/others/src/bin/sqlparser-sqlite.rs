//! SQLite to `sqlparser`'s typed tree.

use sqlparser::dialect::SQLiteDialect;
use sqlparser::parser::Parser;

fn main() -> contestant::Outcome {
    contestant::run(&[|text| Parser::parse_sql(&SQLiteDialect {}, text).ok()])
}
