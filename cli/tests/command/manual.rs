//! The samples in the manual are what the command prints.

use crate::support::Folder;

const MANUAL: &str = include_str!("../../../docs/command.md");

#[test]
fn the_samples_are_true() {
    check_samples(MANUAL);
    check_samples(include_str!("../../../docs/architecture.md"));
    check_samples(include_str!("../../../docs/importing.md"));
}

fn check_samples(page: &str) {
    let (folder, mut checked) = (Folder::new(), 0);
    let manual = page.replace("\r\n", "\n");
    let blocks = manual.split("```console").skip(1).map(|it| it.split("```").next().unwrap());
    for sample in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
        let (line, shown) = sample.split_once('\n').unwrap_or((sample, ""));
        if let Some(name) = line.strip_prefix("cat ") {
            folder.write(name, shown);
            continue;
        }
        let piped = line.strip_prefix("echo '").and_then(|rest| rest.split_once("' | "));
        let (input, command) = piped.unwrap_or(("", line));
        let run = folder.feed(command.strip_prefix("foretell ").unwrap(), format!("{input}\n"));
        // `check` ends with its verdict, and the others with what went wrong.
        let is_check = command.starts_with("foretell check");
        let printed = if is_check { run.err + &run.out } else { run.out + &run.err };
        assert_eq!(printed.trim_end(), shown.trim_end(), "{line}");
        checked += 1;
    }
    assert_eq!(
        checked,
        manual.lines().filter(|it| it.starts_with("$ ") && it.contains("foretell")).count()
    );
}

#[test]
fn every_flag_is_in_the_manual() {
    for command in [
        "check", "sets", "table", "rewrite", "parse", "trace", "generate", "report", "import",
        "lsp",
    ] {
        let help = Folder::new().run(&format!("{command} -h")).ok();
        let words = help.split(|letter: char| !letter.is_ascii_lowercase() && letter != '-');
        for flag in words.filter(|word| word.starts_with("--")) {
            assert!(MANUAL.contains(flag), "{command} {flag}");
        }
    }
}
