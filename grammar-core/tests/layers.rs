//! Imports point down only.

use std::path::{Path, PathBuf};

/// From the bottom up.
const LAYERS: [&str; 16] = [
    "base",
    "model",
    "diagnostic",
    "passes/read",
    "passes/lower",
    "passes/check",
    "passes/lexicon",
    "passes/rewrite",
    "passes/explain",
    "passes/analysis",
    "passes/hints",
    "passes/views",
    "passes/plan",
    "passes/emit",
    "passes",
    "driver",
];

fn rank(path: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| path.to_lowercase().starts_with(layer))
}

/// Each source file, as its path from `src` and its code without comments.
fn sources() -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut open, mut files): (Vec<PathBuf>, _) = (vec![root.clone()], Vec::new());
    while let Some(path) = open.pop() {
        if path.is_dir() {
            open.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        let code: Vec<_> = text.lines().filter(|it| !it.trim_start().starts_with("//")).collect();
        let name = path.strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
        files.push((name, code.join("\n")));
    }
    files
}

/// The paths that follow `prefix`, with `/` for `::` and one level of braces written out.
fn paths_after(prefix: &str, code: &str) -> Vec<String> {
    let mut paths = Vec::new();
    for rest in code.split(prefix).skip(1) {
        let end = rest.find(|it: char| !it.is_alphanumeric() && !"_:".contains(it));
        let (path, rest) = rest.split_at(end.unwrap_or(rest.len()));
        let names = rest.strip_prefix('{').map_or("", |it| it.split('}').next().unwrap());
        let names = names.trim().trim_end_matches(',').split(',');
        paths.extend(names.map(|name| format!("{path}{}", name.trim()).replace("::", "/")));
    }
    paths
}

#[test]
fn no_file_imports_from_a_layer_above_it() {
    for (file, code) in sources().iter().filter(|(file, _)| file != "lib.rs") {
        let own = rank(file).unwrap_or_else(|| panic!("{file} is in no layer"));
        for path in paths_after("crate::", code) {
            assert!(rank(&path).is_some_and(|it| it <= own), "{file} imports {path}");
        }
    }
}

#[test]
fn no_two_files_of_a_folder_import_each_other() {
    let mut imports = Vec::new();
    for (file, code) in sources() {
        let module = file.trim_end_matches(".rs").trim_end_matches("/mod");
        let Some((folder, _)) = module.rsplit_once('/') else { continue };
        for path in paths_after("super::", &code) {
            let sibling = path.split('/').next().unwrap();
            imports.push((module.to_owned(), format!("{folder}/{sibling}")));
        }
    }
    assert!(imports.len() > 50);
    for (from, to) in imports.iter().filter(|(from, to)| from != to) {
        assert!(!imports.contains(&(to.clone(), from.clone())), "{from} and {to}");
    }
}
