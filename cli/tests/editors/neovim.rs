//! `foretell lsp` in a real client.

use std::process::Command;

use crate::client::folder;

#[test]
#[ignore = "needs nvim"]
fn neovim_shows_a_conflict_and_applies_its_fix() {
    let files = [
        ("test.lua", include_str!("neovim.lua")),
        ("a.grammar", "S -> \"é😀\" T;\nT -> if T | if T else T | x;\n"),
    ];
    let mut command = Command::new("nvim");
    command.args([
        "--headless",
        "--clean",
        "-n",
        "a.grammar",
        "-c",
        "luafile test.lua",
        "-c",
        "cquit",
    ]);
    let output = command
        .env("FORETELL", env!("CARGO_BIN_EXE_foretell"))
        .current_dir(folder("neovim", &files))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
