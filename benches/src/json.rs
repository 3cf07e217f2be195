//! The value that every JSON contestant builds, and generated documents.

use crate::random::Random;

/// A JSON value that borrows its text, so that the time measured is parsing and not conversion.
#[derive(Clone, Debug, PartialEq, Hash)]
pub enum Value<'src> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number as written.
    Number(&'src str),
    /// A string as written, with its quotes and escapes.
    String(&'src str),
    /// The items of an array.
    Array(Vec<Value<'src>>),
    /// The members of an object in order, each key as written, with its quotes.
    Object(Vec<(&'src str, Value<'src>)>),
}

/// A seeded document of at least `size` bytes that uses every form of token.
pub fn generate(size: usize) -> String {
    let mut random = Random::new(1);
    let mut text = String::from("[");
    while text.len() < size {
        write_value(&mut text, &mut random, 1);
        text += ",\n";
    }
    text + "null]\n"
}

fn write_value(text: &mut String, random: &mut Random, depth: usize) {
    match random.below(if depth < 6 { 10 } else { 7 }) {
        0 => *text += random.pick(&["null", "true", "false"]),
        1..=3 => {
            *text += random.pick(&["", "", "-"]);
            *text += &random.below(100_000).to_string();
            *text += random.pick(&["", "", ".5", ".0078125", "e9", ".25E-3"]);
        }
        4..=6 => write_string(text, random),
        7 => {
            text.push('[');
            for index in 0..random.below(7) {
                *text += if index > 0 { ", " } else { "" };
                write_value(text, random, depth + 1);
            }
            text.push(']');
        }
        _ => {
            text.push('{');
            for index in 0..random.below(7) {
                *text += if index > 0 { ",\n" } else { "\n" };
                *text += &"  ".repeat(depth);
                write_string(text, random);
                *text += ": ";
                write_value(text, random, depth + 1);
            }
            text.push('}');
        }
    }
}

fn write_string(text: &mut String, random: &mut Random) {
    text.push('"');
    for _ in 0..random.below(6) {
        *text += match random.below(10) {
            0 => random.pick(&[r"\n", r#"\""#, r"\\", r"\u00e9", "é", "構文"]),
            _ => random.pick(&["id", "name", "_", " ", "created", "status", "2048"]),
        };
    }
    text.push('"');
}
