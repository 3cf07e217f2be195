//! What Foretell adds to a user's debug build, in scratch crates.

use std::fs;
use std::path::Path;
use std::time::Duration;

use crate::scratch::{Crate, by_path, from_git};
use crate::{expansion, lua};

/// One clean build can be a quarter off on a shared machine, so a few rounds tell nothing.
pub const CLEAN_ROUNDS: usize = 24;
const REBUILD_ROUNDS: usize = 7;

pub fn run(clean_rounds: usize) {
    assert!(clean_rounds > 1, "a standard error needs two rounds");
    let folder = std::env::temp_dir().join(format!("foretell-builds-{}", std::process::id()));
    println!("| debug build | baseline | Foretell | ratio of means | of minima |");
    println!("|---|--:|--:|--:|--:|");
    clean(&folder, clean_rounds);
    rebuild(&folder);
    println!("\n{clean_rounds} interleaved clean builds and {REBUILD_ROUNDS} rebuilds.");
    println!("After ± stand two standard errors.");
    fs::remove_dir_all(folder).expect("the folder is ours");
}

fn row(name: &str, baseline: &[Duration], times: &[Duration]) {
    let least = |all: &[Duration]| all.iter().min().expect("there was a round").as_secs_f64();
    println!(
        "| {name} | {:.2} s | {:.2} s | {:.2} ± {:.2} | {:.2} |",
        mean(baseline),
        mean(times),
        mean(times) / mean(baseline),
        2.0 * standard_error(baseline, times),
        least(times) / least(baseline)
    );
}

fn mean(all: &[Duration]) -> f64 {
    all.iter().sum::<Duration>().as_secs_f64() / all.len() as f64
}

/// That of the ratio of means. Builds are paired by round, so that slow drift does not count.
fn standard_error(baseline: &[Duration], times: &[Duration]) -> f64 {
    let (ratio, rounds) = (mean(times) / mean(baseline), times.len() as f64);
    let miss =
        |(base, time): (&Duration, &Duration)| time.as_secs_f64() - ratio * base.as_secs_f64();
    let squares: f64 = baseline.iter().zip(times).map(|pair| miss(pair).powi(2)).sum();
    (squares / (rounds - 1.0) / rounds).sqrt() / mean(baseline)
}

fn clean(folder: &Path, rounds: usize) {
    let crates = [
        Crate::floor(folder),
        Crate::json(folder, "json", &from_git("")),
        Crate::json(folder, "path", &by_path()),
    ];
    let mut times = [const { Vec::new() }; 3];
    for round in 0..rounds {
        // Each crate takes each place in turn.
        for index in (round..round + crates.len()).map(|place| place % crates.len()) {
            crates[index].cargo("fetch");
            crates[index].cargo("clean");
            times[index].push(crates[index].cargo("build"));
        }
    }
    let [floor, json, path] = &times;
    row("clean, the JSON grammar ÷ an empty macro over logos, syn and quote", floor, json);
    row("the same, with Foretell given by path and so built incrementally", floor, path);
}

fn rebuild(folder: &Path) {
    let [before, grammar, after] = lua();
    let main = "fn main() { println!(\"{}\", parse_chunk(&std::env::args().collect::<String>()).is_ok()); }";
    let users = ["pasted", "expanded"].map(|name| Crate::new(folder, name, &by_path()));
    let mut times = [Vec::new(), Vec::new()];
    for round in 0..=REBUILD_ROUNDS {
        let changed = grammar
            .replace("\"::\" Name \"::\"", &format!("\"::\" {}\"::\"", "Name ".repeat(round + 2)));
        assert_ne!(changed, grammar);
        let bodies =
            [expansion(&changed).to_string(), format!("foretell::grammar! {{ {changed} }}")];
        for ((times, user), body) in times.iter_mut().zip(&users).zip(bodies) {
            user.write("main.rs", &format!("{before}{body}{after}{main}"));
            times.push(user.cargo("build"));
        }
    }
    // The first round builds the dependencies.
    row("one rule of Lua changed ÷ the macro's output pasted in", &times[0][1..], &times[1][1..]);
}
