//! `foretell lsp`, message by message.

use std::process::Command;

use serde_json::{Value, json};

use crate::client::{Client, folder};

const MAIN: (&str, &str) =
    ("main.grammar", "include \"items.grammar\";\nList = \"😀é\" Item* Missing;\n");
const ITEMS: (&str, &str) = ("items.grammar", "#[start] Item = id | \"(\" Item \")\";\n");

fn start(name: &str) -> Client {
    let mut command = Command::new(env!("CARGO_BIN_EXE_foretell"));
    Client::start(
        command.arg("lsp"),
        folder(name, &[MAIN, ITEMS, ("Cargo.toml", "")]),
        &Value::Null,
    )
}

fn diagnostics(client: &Client, file: &str) -> Value {
    let address = client.address(file);
    client.wait(|it| it["params"]["uri"] == address && it["params"]["diagnostics"][0].is_object())["params"]["diagnostics"].take()
}

#[test]
fn columns_count_as_the_protocol_does() {
    let mut client = start("columns");
    client.open(MAIN.0, MAIN.1);
    assert_eq!(
        diagnostics(&client, MAIN.0)[0]["range"]["start"],
        json!({ "line": 1, "character": 19 })
    );
}

#[test]
fn names_are_followed_across_an_include() {
    let mut client = start("names");
    client.open(MAIN.0, MAIN.1);
    let found = client.ask_at("definition", MAIN, "Item*");
    assert_eq!(found["result"][0]["uri"], client.address(ITEMS.0));
    assert_eq!(client.ask_at("references", MAIN, "Item*")["result"].as_array().unwrap().len(), 3);
    assert_eq!(client.ask_at("rename", MAIN, "Item*").to_string().matches("Renamed").count(), 3);
    assert!(client.ask_at("documentSymbol", MAIN, "").to_string().contains("\"List\""));
    assert!(client.ask_at("completion", MAIN, "Missing").to_string().contains("\"Item\""));
}

#[test]
fn a_conflict_has_its_cure_as_a_quick_fix() {
    let (mut client, text) =
        (start("fix"), "S -> P = id | E;\nP -> ( P ) | id;\nE -> ( E ) | id;\n");
    client.open("fix.grammar", text);
    let range = diagnostics(&client, "fix.grammar")[0]["range"].take();
    let params = json!({ "textDocument": { "uri": client.address("fix.grammar") }, "range": range, "context": { "diagnostics": [] } });
    assert_eq!(
        client.ask("textDocument/codeAction", &params)["result"][0]["title"],
        "Write #[lookahead] above `S`"
    );
}

#[test]
fn no_half_typed_grammar_or_malformed_message_ends_the_session() {
    let (mut client, text) = (
        start("slips"),
        "#![soft(\"é\")] #[precedence(left(\"+\"))] E: u8 = l:E \"+\" L<E> { l } | \"😀\"; /* c */ L<T> = T*;",
    );
    for (end, _) in text.char_indices() {
        let typed = format!("{}§", &text[..end]);
        client.open("typed.grammar", &text[..end]);
        for method in ["hover", "completion", "definition", "documentSymbol"] {
            let answer = client.ask_at(method, ("typed.grammar", &typed), "§");
            assert!(answer["error"].is_null(), "{method} in {typed}: {answer}");
        }
    }
    client.send("{ not json");
    assert_eq!(client.ask("textDocument/hover", &json!(7))["error"]["code"], -32602);
    assert_eq!(client.ask("no/such", &json!({}))["error"]["code"], -32601);
    // A closed pipe ends it with the status that the protocol asks for, and not with that of a panic.
    drop(client.server.stdin.take());
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[test]
fn a_request_is_answered_while_a_check_runs() {
    let rules = (0..300).map(|n| format!("R{n} -> k{n} P = id | k{n} E;\n"));
    let start_rule: Vec<_> = (0..300).map(|n| format!("R{n}")).collect();
    let text = format!(
        "S -> {};\n{}P -> ( P ) | id;\nE -> ( E ) | id;",
        start_rule.join(" | "),
        rules.collect::<String>()
    );
    let mut client = start("slow");
    client.open("slow.grammar", &text);
    assert!(client.ask_at("definition", ("slow.grammar", &text), "R7")["result"].is_array());
    // Had the diagnostics come first, waiting for the answer would have passed over them.
    assert!(diagnostics(&client, "slow.grammar").is_array());
}
