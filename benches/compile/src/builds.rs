//! What Foretell adds to a user's debug build, in scratch crates.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use crate::{expansion, lua, root};

const CLEAN_ROUNDS: usize = 3;
const REBUILD_ROUNDS: usize = 7;

pub fn run() {
    let folder = std::env::temp_dir().join(format!("foretell-builds-{}", std::process::id()));
    println!("| debug build | baseline | Foretell | ratio |\n|---|--:|--:|--:|");
    clean(&folder);
    rebuild(&folder);
    println!("\nMinimum of {CLEAN_ROUNDS} interleaved clean builds and {REBUILD_ROUNDS} rebuilds.");
    fs::remove_dir_all(folder).expect("the folder is ours");
}

fn row(name: &str, baseline: Duration, time: Duration) {
    println!(
        "| {name} | {:.2} s | {:.2} s | {:.2} |",
        baseline.as_secs_f64(),
        time.as_secs_f64(),
        time.div_duration_f64(baseline)
    );
}

fn foretell(options: &str) -> String {
    format!("foretell = {{ path = {:?}{options} }}", root().join("runtime"))
}

fn clean(folder: &Path) {
    let empty = "#[proc_macro] pub fn nothing(input: proc_macro::TokenStream) -> proc_macro::TokenStream { input }";
    Crate::new(folder, "empty", "syn = \"3\"\nquote = \"1\"\n[lib]\nproc-macro = true")
        .write("lib.rs", empty);
    let floor = Crate::new(folder, "floor", "logos = \"0.16\"\nempty = { path = \"../empty\" }");
    floor.write("main.rs", "empty::nothing! { fn main() {} }");

    let parser =
        fs::read_to_string(root().join("examples/json/parser.rs")).expect("the example is there");
    let users = [("json", ""), ("bare", ", default-features = false")].map(|(name, options)| {
        let user = Crate::new(folder, name, &foretell(options));
        user.write("lib.rs", &parser);
        user
    });
    let mut best = [Duration::MAX; 3];
    for _ in 0..CLEAN_ROUNDS {
        for (best, user) in best.iter_mut().zip([&floor, &users[0], &users[1]]) {
            user.cargo("fetch");
            user.cargo("clean");
            *best = user.cargo("build").min(*best);
        }
    }
    row("clean, the JSON grammar ÷ an empty macro over logos, syn and quote", best[0], best[1]);
    row("the same, without the `render` feature", best[0], best[2]);
}

fn rebuild(folder: &Path) {
    let [before, grammar, after] = lua();
    let main = "fn main() { println!(\"{}\", parse_chunk(&std::env::args().collect::<String>()).is_ok()); }";
    let users = ["pasted", "expanded"].map(|name| Crate::new(folder, name, &foretell("")));
    let mut best = [Duration::MAX; 2];
    for round in 0..=REBUILD_ROUNDS {
        let changed = grammar
            .replace("\"::\" Name \"::\"", &format!("\"::\" {}\"::\"", "Name ".repeat(round + 2)));
        assert_ne!(changed, grammar);
        let bodies =
            [expansion(&changed).to_string(), format!("foretell::grammar! {{ {changed} }}")];
        for ((best, user), body) in best.iter_mut().zip(&users).zip(bodies) {
            user.write("main.rs", &format!("{before}{body}{after}{main}"));
            let time = user.cargo("build");
            // The first round builds the dependencies.
            *best = if round == 0 { Duration::MAX } else { time.min(*best) };
        }
    }
    row("one rule of Lua changed ÷ the macro's output pasted in", best[0], best[1]);
}

struct Crate(PathBuf);

impl Crate {
    fn new(folder: &Path, name: &str, dependencies: &str) -> Self {
        // Cargo builds a dependency incrementally only if it is given by path, as Foretell is here.
        let manifest = format!(
            "[package]\nname = \"{name}\"\nversion = \"0.0.0\"\nedition = \"2024\"\n[profile.dev.package.\"*\"]\nincremental = false\n[dependencies]\n{dependencies}\n"
        );
        fs::create_dir_all(folder.join(name).join("src")).expect("the folder is ours");
        fs::write(folder.join(name).join("Cargo.toml"), manifest).expect("the folder is ours");
        Self(folder.join(name))
    }

    fn write(&self, file: &str, code: &str) {
        fs::write(self.0.join("src").join(file), code).expect("the folder is ours");
    }

    fn cargo(&self, command: &str) -> Duration {
        let start = Instant::now();
        let mut cargo = Command::new(env!("CARGO"));
        let output = cargo
            .arg(command)
            .current_dir(&self.0)
            .env_remove("CARGO_TARGET_DIR")
            .output()
            .expect("cargo runs");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        start.elapsed()
    }
}
