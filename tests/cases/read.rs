//! Reads the cases: every `[[case]]` of the TOML files beside this one.
//!
//! A case has a `name` and a `grammar`, whose first rule is `S`, and any of these keys:
//!
//! | key | holds |
//! |---|---|
//! | `groups` | inputs and their trees. A node with several children that are not empty is `[a b c]`. |
//! | `tokens` | inputs and the texts of their tokens, joined by `·` |
//! | `accepts`, `refuses` | inputs that parse, and that don't |
//! | `refused` | the grammar does not compile |
//! | `says`, `never_says` | text that its errors and warnings hold, and don't |

use std::fs;

use toml::{Table, Value};

pub fn cases() -> Vec<Value> {
    let folder = fs::read_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension() == Some("toml".as_ref()) && !path.ends_with("Cargo.toml"));
    paths.sort();
    let read = |path| fs::read_to_string(path).unwrap().parse::<Table>().unwrap();
    paths.iter().flat_map(|path| read(path)["case"].as_array().unwrap().clone()).collect()
}
