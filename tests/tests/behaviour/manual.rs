//! The messages in `docs/conflicts.md` are the real ones. `TRYBUILD=overwrite` renews them.

use foretell_core::{Analysis, read};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/conflicts.md");

fn errors(call: &str) -> String {
    let grammar =
        call.trim_end().strip_prefix("foretell::grammar! {").unwrap().strip_suffix('}').unwrap();
    let analysis = Analysis::new(read::tokens(grammar.parse().unwrap(), ".".as_ref()));
    assert!(analysis.has_errors(), "this is not refused: {call}");
    let messages = analysis.diagnostics.iter().map(|it| it.message(&analysis.sources).to_string());
    messages.map(|message| format!("error: {}\n", message.replace('\n', "\n       "))).collect()
}

#[test]
fn each_refused_grammar_is_followed_by_its_message() {
    let page = std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    let mut pieces: Vec<String> = page.split("```").map(str::to_owned).collect();
    let mut refused = 0;
    for place in 0..pieces.len() {
        if let Some(call) = pieces[place].strip_prefix("rust,compile_fail\n") {
            pieces[place + 2] = format!("text\n{}", errors(call));
            refused += 1;
        }
    }
    assert!(refused > 0);
    if std::env::var_os("TRYBUILD").is_some_and(|mode| mode == "overwrite") {
        return std::fs::write(PAGE, pieces.join("```")).unwrap();
    }
    for (shown, real) in page.split("```").zip(&pieces) {
        assert!(shown == real, "the page shows:\n{shown}\nbut the message is:\n{real}");
    }
}
