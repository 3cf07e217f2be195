//! What Foretell adds to a user's clean debug build, in rustc's instructions.
//!
//! The count is the same on a busy machine as on a quiet one. It needs valgrind, and leaves out the
//! linker and the running of build scripts.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use crate::scratch::{Crate, from_git};

/// Set while this program stands in for rustc, to the folder that takes the counts.
const COUNTS: &str = "FORETELL_COUNTS";

/// Billions of instructions, by package.
type Counts = BTreeMap<String, f64>;

/// Prints a row for each package that costs more with Foretell, at this commit, than in the floor.
pub fn run(commit: Option<&str>) {
    // The folder is kept, so that a second run counts only the crates that have changed.
    let folder = env::temp_dir().join("foretell-instructions");
    let pin = commit.map(|it| format!(", rev = {it:?}")).unwrap_or_default();
    let floor = build(&Crate::floor(&folder), &folder);
    let user = build(&Crate::json(&folder, "json", &from_git(&pin)), &folder);

    println!("| package | billions of instructions beyond the floor |\n|---|--:|");
    for (package, count) in &user {
        let more = count - floor.get(package).unwrap_or(&0.0);
        if more >= 0.005 {
            println!("| {package} | {more:.2} |");
        }
    }
    let (floor, user): (f64, f64) = (floor.values().sum(), user.values().sum());
    println!("\nThe floor takes {floor:.1} and the JSON grammar {user:.1}: {:.2}.", user / floor);
}

/// Builds the crate, and adds up the counts of all that went into it, now or in an earlier run.
fn build(user: &Crate, folder: &Path) -> Counts {
    let counts = folder.join("counts");
    fs::create_dir_all(&counts).expect("the folder is ours");
    // Without its lock file, the crate takes the last commit.
    _ = fs::remove_file(user.folder().join("Cargo.lock"));
    // What an earlier run has left there would make the small crates look cheaper than in a clean build.
    _ = fs::remove_dir_all(folder.join("target/debug/incremental"));
    let output = user
        .command("build")
        .arg("--message-format=json")
        .env("CARGO_TARGET_DIR", folder.join("target"))
        // The `rustc` on the path may be rustup's stand-in, which valgrind would not follow.
        .env("RUSTC", Path::new(env!("CARGO")).with_file_name("rustc"))
        .env("RUSTC_WRAPPER", env::current_exe().expect("it is running"))
        .env(COUNTS, &counts)
        .output()
        .expect("cargo runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let artifacts = String::from_utf8_lossy(&output.stdout);

    let mut totals = Counts::new();
    for entry in fs::read_dir(&counts).expect("the folder is ours").flatten() {
        let name = entry.file_name().display().to_string();
        let (package, suffix) = name.split_once('@').expect("`count_rustc` named the file");
        if artifacts.contains(suffix) {
            *totals.entry(package.into()).or_default() += summary(&entry.path()) / 1e9;
        }
    }
    assert!(!totals.is_empty(), "valgrind left no counts in {}", counts.display());
    totals
}

fn summary(file: &Path) -> f64 {
    let text = fs::read_to_string(file).expect("valgrind wrote it");
    let total = text.lines().find_map(|line| line.strip_prefix("summary:"));
    total.and_then(|it| it.trim().parse().ok()).expect("the file ends with its total")
}

/// If Cargo started this program in place of rustc, runs rustc under valgrind.
pub fn count_rustc() -> Option<ExitCode> {
    let counts = PathBuf::from(env::var_os(COUNTS)?);
    let call: Vec<String> = env::args().skip(1).collect();
    // Cargo gives each real compilation a suffix, which its output's name has too.
    let mut command = match call.iter().find_map(|it| it.strip_prefix("extra-filename=")) {
        Some(suffix) => {
            let package = env::var("CARGO_PKG_NAME").expect("cargo sets it");
            let file = counts.join(format!("{package}@{suffix}"));
            let mut valgrind = Command::new("valgrind");
            valgrind.args(["--quiet", "--tool=cachegrind", "--cache-sim=no"]);
            valgrind.arg(format!("--cachegrind-out-file={}", file.display())).arg(&call[0]);
            valgrind
        }
        None => Command::new(&call[0]),
    };
    let status = command.args(&call[1..]).env_remove(COUNTS).status();
    let has_passed = status.expect("valgrind and rustc are installed").success();
    Some(if has_passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
