//! Finding or generating the texts to parse.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::harness::Input;
use crate::{arithmetic, json};

const GENERATED_SIZE: usize = 2_000_000;

/// The usual JSON benchmark files, from the folder that `FORETELL_BENCH_JSON` names, or one
/// generated document where that folder is absent.
pub fn json() -> Result<Vec<Input>, String> {
    let default = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data/json-bench");
    let folder = env::var_os("FORETELL_BENCH_JSON").map_or_else(default, PathBuf::from);
    if !folder.is_dir() {
        eprintln!("{} is absent: using generated JSON", folder.display());
        return Ok(vec![input("generated", json::generate(GENERATED_SIZE))]);
    }
    let files =
        [("canada", "canada.json"), ("citm", "citm_catalog.json"), ("twitter", "twitter.json")];
    let load = |(name, file)| Ok(input(name, read(&folder.join(file))?));
    files.into_iter().map(load).collect()
}

/// One long generated expression.
pub fn arithmetic() -> Input {
    input("arithmetic", arithmetic::generate(GENERATED_SIZE))
}

/// The sources of Penlight and LuaRocks, where Debian's packages put them.
pub fn lua() -> Result<Vec<Input>, String> {
    let mut inputs = Vec::new();
    for folder in ["/usr/share/lua/5.1/pl", "/usr/share/lua/5.1/luarocks"] {
        if Path::new(folder).is_dir() {
            collect_lua(Path::new(folder), &mut inputs)?;
        } else {
            eprintln!("skipping {folder}: install lua-penlight and luarocks");
        }
    }
    inputs.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(inputs)
}

fn collect_lua(folder: &Path, inputs: &mut Vec<Input>) -> Result<(), String> {
    let unreadable = |error| format!("{}: {error}", folder.display());
    for entry in fs::read_dir(folder).map_err(unreadable)? {
        let path = entry.map_err(unreadable)?.path();
        if path.is_dir() {
            collect_lua(&path, inputs)?;
        } else if path.extension().is_some_and(|extension| extension == "lua") {
            inputs.push(input(&path.to_string_lossy(), read(&path)?));
        }
    }
    Ok(())
}

fn read(path: &Path) -> Result<String, String> {
    fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))
}

fn input(name: &str, text: String) -> Input {
    Input { name: name.into(), text: text.leak() }
}
