//! `report`.

use std::collections::HashSet;

use crate::support::{DANGLING, Folder, LUA, OPERATORS};

fn page(grammar: &str, options: &str) -> String {
    let folder = Folder::with(grammar);
    folder.run(&format!("report g.grammar -o page.html {options}")).ok();
    std::fs::read_to_string(folder.0.join("page.html")).unwrap()
}

/// The values of an attribute, quoted or not.
fn values<'a>(page: &'a str, attribute: &str) -> Vec<&'a str> {
    let after = page.split(attribute).skip(1).map(|rest| rest.trim_start_matches('"'));
    after.map(|rest| rest.split(['"', ' ', '>']).next().unwrap()).collect()
}

#[test]
fn every_link_leads_somewhere_on_the_page() {
    let parameters =
        r#"S = List<id> | List<num> "!"; List<T> = T | T "," List<T> | T "," T; Unused = "u";"#;
    for (grammar, options) in
        [(LUA, ""), (LUA, "--rule args"), (DANGLING, ""), (OPERATORS, ""), (parameters, "")]
    {
        let page = page(grammar, options);
        let (ids, links) = (values(&page, " id="), values(&page, "href="));
        let targets: HashSet<String> = ids.iter().map(|id| format!("#{id}")).collect();
        assert_eq!(targets.len(), ids.len());
        assert!(links.len() > 20 && !page.contains("src=") && !page.contains("url("));
        for link in links {
            assert!(targets.contains(link), "{link}");
        }
    }
}

#[test]
fn a_conflict_is_explained_and_marked() {
    let page = page(DANGLING, "");
    assert!(page.contains("this input has two trees") && page.contains("<td class=conflict>"));
    assert!(page.contains(r##"href="#row-S_rest">table row S_rest"##));
}

#[test]
fn markup_in_a_grammar_stays_text() {
    let page = page(
        r#"/// <script>docs</script>
        S = "</script>" S? "</script>"? | "</svg><script>" | "\"><script a=\"" | "&lt;" t | Of<"<script>">;
        Of<T> = T;
        token t = "<script>+";"#,
        "",
    );
    assert!(!page.contains("<script") && !page.contains("</script"));
    assert_eq!(page.matches("</svg>").count(), 2);
    let diagram = &page[page.find("<svg").unwrap()..page.find("</svg>").unwrap()];
    assert!(diagram.contains("&lt;/script&gt;") && diagram.contains("&amp;lt;"));
}

#[test]
fn the_deepest_nesting_is_drawn() {
    let opening: String = (0..60).map(|level| format!(r#"("a{level}" | "b{level}" "#)).collect();
    let page = page(&format!(r#"S = {opening}"core"{};"#, ")".repeat(60)), "");
    assert!(page[..page.find("</svg>").unwrap()].contains("core</text>"));
}
