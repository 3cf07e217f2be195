//! Listing a language up to a length.

use std::collections::BTreeSet;

use crate::plain::{Plain, Production, Symbol};

/// The strings of terminals found so far, by length and then by nonterminal.
type Table = Vec<Vec<BTreeSet<Vec<usize>>>>;

pub(crate) fn up_to(plain: &Plain, start: usize, max_tokens: usize) -> BTreeSet<Vec<String>> {
    let mut table = Table::new();
    for length in 0..=max_tokens {
        table.push(vec![BTreeSet::new(); plain.nonterminals()]);
        // Shorter strings are final by now, but those of this length can come from each other.
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for Production { head, body } in &plain.productions {
                for string in strings(&table, body, length) {
                    changed |= table[length][*head].insert(string);
                }
            }
        }
    }
    let spell = |string: &Vec<usize>| string.iter().map(|&t| plain.terminals[t].clone()).collect();
    table.iter().flat_map(|row| &row[start]).map(spell).collect()
}

/// The strings of exactly `length` terminals that `symbols` derives by way of the table.
fn strings(table: &Table, symbols: &[Symbol], length: usize) -> BTreeSet<Vec<usize>> {
    let mut found = BTreeSet::new();
    match symbols {
        [] if length == 0 => {
            found.insert(Vec::new());
        }
        [Symbol::Terminal(terminal), rest @ ..] if length > 0 => {
            for tail in strings(table, rest, length - 1) {
                found.insert([&[*terminal], &tail[..]].concat());
            }
        }
        [Symbol::Nonterminal(first), rest @ ..] => {
            for (taken, row) in table[..=length].iter().enumerate() {
                if !row[*first].is_empty() {
                    for tail in strings(table, rest, length - taken) {
                        found.extend(row[*first].iter().map(|lead| [&lead[..], &tail].concat()));
                    }
                }
            }
        }
        _ => {}
    }
    found
}
