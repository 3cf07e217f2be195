//! Holds the macro and the command against each case.

mod read;

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value as Json;
use toml::Value;

/// Gives the tree, in the shape of the command's JSON.
type Parser = fn(&str) -> Option<Json>;

include!(concat!(env!("OUT_DIR"), "/parsers.rs"));

/// What one way of running a grammar makes of it.
struct Outcome<'a> {
    messages: String,
    compiles: bool,
    parse: &'a dyn Fn(&str) -> Option<Json>,
}

/// Everything in which an outcome differs from its case.
fn faults(case: &Value, Outcome { messages, compiles, parse }: Outcome) -> Vec<String> {
    let list = |key: &str| case.get(key).and_then(Value::as_array).into_iter().flatten();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let mut faults = Vec::new();
    if compiles == case.get("refused").is_some() {
        return vec![format!("the verdict is wrong: {messages}")];
    }
    for (key, is_wanted) in [("says", true), ("never_says", false)] {
        let wrong = list(key).map(text).filter(|words| messages.contains(words) != is_wanted);
        faults.extend(wrong.map(|words| format!("{key} {words:?}: {messages}")));
    }
    for (key, is_wanted) in [("accepts", true), ("refuses", false)] {
        let wrong = list(key).map(text).filter(|input| parse(input).is_some() != is_wanted);
        faults.extend(wrong.map(|input| format!("{key} {input:?}")));
    }
    for (key, show) in [("groups", groups as fn(&Json) -> Option<String>), ("tokens", tokens)] {
        for pair in list(key) {
            let shown = parse(&text(&pair[0])).as_ref().and_then(show);
            if shown != Some(text(&pair[1])) {
                faults.push(format!("{key} {pair:?}: found {shown:?}"));
            }
        }
    }
    faults
}

fn groups(element: &Json) -> Option<String> {
    flatten(element, &|parts| format!("[{}]", parts.join(" ")))
}

fn tokens(element: &Json) -> Option<String> {
    flatten(element, &|parts| parts.join("·"))
}

/// The text of a token, or that of a node's children that have any.
fn flatten(element: &Json, join: &dyn Fn(&[String]) -> String) -> Option<String> {
    let Some(children) = element["children"].as_array() else {
        return element["text"].as_str().map(str::to_owned);
    };
    let mut parts: Vec<_> = children.iter().filter_map(|child| flatten(child, join)).collect();
    if parts.len() > 1 { Some(join(&parts)) } else { parts.pop() }
}

fn check_all(faults_of: impl Fn(usize, &Value, &str) -> Vec<String>) {
    let (cases, mut report) = (read::cases(), String::new());
    assert!(!cases.is_empty());
    for (index, case) in cases.iter().enumerate() {
        for fault in faults_of(index, case, case["grammar"].as_str().unwrap()) {
            report += &format!("{:?}: {fault}\n", case["name"].as_str().unwrap());
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn through_the_macro() {
    check_all(|index, case, grammar| {
        let expansion = foretell_core::expand(grammar.parse().unwrap(), ".".as_ref()).to_string();
        // Messages are string literals there.
        let messages = expansion.replace("\\\"", "\"");
        let compiles = !expansion.contains("compile_error");
        faults(case, Outcome { messages, compiles, parse: &|input| PARSERS[index]?(input) })
    });
}

#[test]
fn through_the_command() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cases");
    fs::create_dir_all(&folder).unwrap();
    let run = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_foretell-for-cases"));
        command.args(arguments).current_dir(&folder).output().unwrap()
    };
    check_all(|_, case, grammar| {
        fs::write(folder.join("case.grammar"), grammar).unwrap();
        let parse = |input: &str| {
            fs::write(folder.join("input"), input).unwrap();
            let output = run(&["parse", "case.grammar", "input", "--json"]);
            let mut value: Json = serde_json::from_slice(&output.stdout).unwrap();
            output.status.success().then(|| value["tree"].take())
        };
        let checked = run(&["check", "case.grammar"]);
        let messages = String::from_utf8(checked.stderr).unwrap();
        faults(case, Outcome { messages, compiles: checked.status.success(), parse: &parse })
    });
}
