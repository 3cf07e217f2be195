//! Writes out for the macro each case whose grammar compiles.

use std::{env, fs, path::Path};

use foretell_core::Analysis;

mod read;

fn main() {
    println!("cargo::rerun-if-changed=.");
    let (mut modules, mut list) = (String::new(), String::new());
    for (index, case) in read::cases().iter().enumerate() {
        let grammar = case["grammar"].as_str().unwrap();
        if Analysis::new(foretell_core::read::text("case", grammar, ".".as_ref())).has_errors() {
            list += "None,\n";
            continue;
        }
        // The macro's warnings are deprecations, and the check reads them from the expansion.
        modules += &format!(
            "#[allow(deprecated)] mod case{index} {{ foretell::grammar! {{\n{grammar}\n}} }}\n"
        );
        list += &format!(
            "Some(|source| Some(serde_json::to_value(case{index}::parse_S(source).ok()?).unwrap())),\n"
        );
    }
    let code = format!("{modules}const PARSERS: &[Option<Parser>] = &[\n{list}];\n");
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("parsers.rs"), code).unwrap();
}
