//! The macro in the real rust-analyzer.

use std::process::Command;

use serde_json::{Value, json};

use crate::client::{Client, folder};

const SOUND: (&str, &str) = (
    "src/lib.rs",
    r#"pub mod broken;
foretell::grammar! {
    Pair = Side "," word;
    Side = word | "(" Side ")";
    token word = "[a-z]+";
}
"#,
);
const BROKEN: (&str, &str) = (
    "src/broken.rs",
    r#"pub struct Point { pub across: u8 }
foretell::grammar! {
    First: u8 = spot:Spot { spot.across };
    Spot: Point = "x" Misspelt { Point { across: 1 } };
}
"#,
);

#[test]
#[ignore = "needs rust-analyzer"]
fn names_and_actions_are_known_inside_the_macro() {
    let runtime = concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime");
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n[dependencies]\nforetell = {{ path = {runtime:?} }}\n"
    );
    let folder = folder("rust-analyzer", &[("Cargo.toml", &manifest), SOUND, BROKEN]);
    let mut client = Client::start(
        &mut Command::new("rust-analyzer"),
        folder,
        &json!({ "checkOnSave": false, "cachePriming": { "enable": false } }),
    );
    client.wait(|it| it["params"]["quiescent"] == true);
    let mut ask = |method, file, needle| -> Value {
        // It cancels a request that a late change of its own overtakes.
        let mut answers = (0..20).map(|_| client.ask_at(method, file, needle));
        answers.find(|it| it["error"]["code"] != -32801).unwrap()
    };
    assert_eq!(
        ask("definition", SOUND, "Side \",")["result"][0]["range"]["start"],
        json!({ "line": 3, "character": 4 })
    );
    assert_eq!(
        ask("definition", SOUND, "word;")["result"][0]["range"]["start"],
        json!({ "line": 4, "character": 10 })
    );
    let hover = ask("hover", SOUND, "Side \",").to_string();
    assert!(hover.contains("Side = word"), "{hover}");
    for needle in ["Side \",", "Side =", "word ="] {
        let renamed = ask("rename", SOUND, needle).to_string();
        assert_eq!(renamed.matches("\"Renamed\"").count(), 3, "{needle}: {renamed}");
    }
    let hover = ask("hover", BROKEN, "spot.").to_string();
    assert!(hover.contains("spot: Point"), "{hover}");
    let completions = ask("completion", BROKEN, "across };").to_string();
    assert!(completions.contains("\"across\""), "{completions}");
}
