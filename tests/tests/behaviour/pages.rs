//! The README and the pages under `docs/`, as they are read in the repository. `.ci/links` checks
//! them as rustdoc shows them.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(ROOT).join(path)).unwrap()
}

/// The text of each page of the manual, by its path from the root.
fn manual() -> BTreeMap<String, String> {
    let entries = fs::read_dir(Path::new(ROOT).join("docs")).unwrap();
    let paths = entries.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    paths.filter(|path| path.ends_with(".md")).map(|path| (path.clone(), read(&path))).collect()
}

/// The lines that are outside blocks of code.
fn prose(page: &str) -> impl Iterator<Item = &str> {
    let mut in_code = false;
    page.lines().filter(move |line| {
        let is_fence = line.trim_start().starts_with("```");
        in_code ^= is_fence;
        !in_code && !is_fence
    })
}

fn links(page: &str) -> Vec<&str> {
    let outside_code = prose(page).flat_map(|line| line.split('`').step_by(2));
    let targets = outside_code.flat_map(|text| text.split("](").skip(1));
    targets.filter_map(|rest| Some(rest.split_once(')')?.0)).collect()
}

/// A heading's anchor is its words in lower case, joined by hyphens.
fn anchors(page: &str) -> Vec<String> {
    let headings = prose(page).filter(|line| line.starts_with('#'));
    let anchor = |heading: &str| {
        let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        title.chars().filter(|&it| it.is_alphanumeric() || it == '-' || it == '_').collect()
    };
    headings.map(anchor).collect()
}

fn leads_somewhere(page: &str, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').map_or((link, None), |(a, b)| (a, Some(b)));
    let page = Path::new(ROOT).join(page);
    let target = if file.is_empty() { page } else { page.with_file_name(file) };
    match anchor {
        Some(anchor) => fs::read_to_string(target)
            .is_ok_and(|text| anchors(&text).iter().any(|known| known == anchor)),
        None => target.exists(),
    }
}

#[test]
fn every_link_leads_somewhere() {
    let mut pages = manual();
    pages.insert("README.md".into(), read("README.md"));
    let mut broken = Vec::new();
    for (path, text) in &pages {
        for link in links(text) {
            if !link.contains("://") && !leads_somewhere(path, link) {
                broken.push(format!("{path}: {link}"));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}

#[test]
fn a_link_to_a_missing_page_or_heading_is_noticed() {
    assert_eq!(links("[`a`](b.md#c) `d[0](e)`\n```\n[f](g)\n```\n[h](#i)"), ["b.md#c", "#i"]);
    assert!(leads_somewhere("README.md", "docs/language.md#your-own-lexer"));
    assert!(!leads_somewhere("README.md", "docs/language.md#my-own-lexer"));
    assert!(!leads_somewhere("README.md", "language.md"));
}

#[test]
fn the_readme_lists_every_page() {
    let readme = read("README.md");
    let unlisted: Vec<_> =
        manual().into_keys().filter(|path| !links(&readme).contains(&path.as_str())).collect();
    assert_eq!(unlisted, [""; 0]);
}

#[test]
fn every_page_with_rust_in_it_is_a_doctest() {
    let doctests = read("tests/src/lib.rs");
    let mut pages = manual();
    pages.retain(|path, text| text.contains("```rust") && !doctests.contains(path));
    assert_eq!(pages.into_keys().collect::<Vec<_>>(), [""; 0], "add these to tests/src/lib.rs");
}

#[test]
fn the_functions_in_the_architecture_are_the_generated_ones() {
    let page = read("docs/architecture.md").replace("\r\n", "\n");
    let block_after = |start: &str| page.split_once(start).unwrap().1.split_once("```").unwrap().0;
    let bare = |code: &str| {
        code.split_whitespace().collect::<String>().replace("__rt::", "").replace(",)", ")")
    };

    let grammar = block_after("$ cat terms.grammar").parse().unwrap();
    let generated = bare(&foretell_core::expand(grammar, ".".as_ref()).to_string());
    let functions: Vec<_> = block_after("fn rule_").split("fn rule_").collect();
    assert_eq!(functions.len(), generated.matches("fnrule_").count());
    for function in functions {
        let (_signature, body) = function.split_once('{').unwrap();
        assert!(generated.contains(&bare(body)), "{function}\nis not in\n{generated}");
    }
}
