//! Finds the name that a package's `Cargo.toml` gives to `foretell`.
//!
//! A TOML library would add more to a user's build than this whole pass is worth. Reading by lines
//! finds each usual way to write a renamed dependency, and `#![crate = ...]` serves for any other.

use std::path::Path;

const PACKAGE: &str = "foretell";

/// The crate's name in the package at `folder`, if that is not `foretell`.
pub(super) fn renamed(folder: &Path) -> Option<String> {
    let read = |folder: &Path| std::fs::read_to_string(folder.join("Cargo.toml")).ok();
    let own = read(folder)?;
    if has_dependency(&own, PACKAGE) {
        return None;
    }
    // A workspace may rename it for its members.
    for folder in folder.ancestors() {
        for name in &new_names(&read(folder).unwrap_or_default()) {
            if has_dependency(&own, name) {
                return Some(name.replace('-', "_"));
            }
        }
    }
    None
}

/// Each line that is about a dependency, without its quotes and spaces, and that dependency's key.
fn dependency_lines(manifest: &str) -> Vec<(String, String)> {
    const BLANKS_AND_QUOTES: &[char] = &[' ', '\t', '"', '\''];
    const BRACKETS: &[char] = &['[', ']'];
    let (mut lines, mut table) = (Vec::new(), String::new());
    for line in manifest.lines() {
        let mut line = line.split('#').next().unwrap_or(line).replace(BLANKS_AND_QUOTES, "");
        if line.starts_with('[') {
            table = line.replace(BRACKETS, "");
            line.clear();
        }
        let whole = format!("{table}.{line}");
        if let Some((_, rest)) = whole.split_once("dependencies.") {
            let key = rest.split(['.', '=']).next().unwrap_or(rest);
            lines.push((rest.to_owned(), key.to_owned()));
        }
    }
    lines
}

fn has_dependency(manifest: &str, name: &str) -> bool {
    dependency_lines(manifest).iter().any(|(_, key)| key == name)
}

fn new_names(manifest: &str) -> Vec<String> {
    let (mut names, wanted) = (Vec::new(), format!("package={PACKAGE}"));
    for (line, key) in &dependency_lines(manifest) {
        if line.split(['.', ',', '{', '}']).any(|field| field == wanted) {
            names.push(key.clone());
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::new_names;

    #[test]
    fn each_way_to_rename_a_dependency_is_found() {
        for manifest in [
            "[dependencies]\nft = { package = \"foretell\", version = \"0.1\" }",
            "[dependencies]\r\n\"ft\" = {version='0.1',package='foretell'} # ours\r\n",
            "[dependencies]\nft.version = \"0.1\"\nft.package = \"foretell\"",
            "[dev-dependencies.ft]\nversion = \"0.1\"\npackage = \"foretell\"",
            "[target.'cfg(unix)'.dependencies]\nft = { package = \"foretell\" }",
            "[workspace.dependencies]\nft = { path = \"../a.b\", package = \"foretell\" }",
        ] {
            assert_eq!(new_names(manifest), ["ft"], "{manifest}");
        }
        let others = "[package.metadata]\npackage = \"foretell\"\n\
            [dependencies]\ncore = { package = \"foretell-core\" }\n# ft = { package = \"foretell\" }";
        assert!(new_names(others).is_empty());
    }
}
