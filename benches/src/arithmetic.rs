//! The operations that every arithmetic contestant evaluates with, and generated expressions.
//!
//! Values are wrapping `i64`s. Floats would soon reach infinity or NaN, on which a parser that
//! associates wrongly agrees with one that does not.

use crate::random::Random;

/// The value of a run of ASCII digits, given as a `&str` or as bytes.
#[inline]
pub fn number(digits: impl AsRef<[u8]>) -> i64 {
    let digits = digits.as_ref().iter();
    digits.fold(0, |value, digit| add(multiply(value, 10), i64::from(digit - b'0')))
}

/// `left + right`, wrapping.
#[inline]
pub fn add(left: i64, right: i64) -> i64 {
    left.wrapping_add(right)
}

/// `left - right`, wrapping.
#[inline]
pub fn subtract(left: i64, right: i64) -> i64 {
    left.wrapping_sub(right)
}

/// `left * right`, wrapping.
#[inline]
pub fn multiply(left: i64, right: i64) -> i64 {
    left.wrapping_mul(right)
}

/// `left / right`, or `left` where that has no value.
#[inline]
pub fn divide(left: i64, right: i64) -> i64 {
    left.checked_div(right).unwrap_or(left)
}

/// `-value`, wrapping.
#[inline]
pub fn negate(value: i64) -> i64 {
    value.wrapping_neg()
}

/// One seeded expression of at least `size` bytes.
pub fn generate(size: usize) -> String {
    let mut random = Random::new(2);
    let mut text = String::new();
    write_operand(&mut text, &mut random, 0);
    while text.len() < size {
        write_operation(&mut text, &mut random, 0);
    }
    text + "\n"
}

fn write_operation(text: &mut String, random: &mut Random, depth: usize) {
    *text += random.pick(&[" + ", " - ", " * ", " / "]);
    write_operand(text, random, depth);
}

fn write_operand(text: &mut String, random: &mut Random, depth: usize) {
    if random.below(10) == 0 {
        text.push('-');
    }
    if depth < 8 && random.below(5) == 0 {
        text.push('(');
        write_operand(text, random, depth + 1);
        for _ in 0..=random.below(4) {
            write_operation(text, random, depth + 1);
        }
        text.push(')');
    } else {
        *text += &random.below(1000).to_string();
    }
}
