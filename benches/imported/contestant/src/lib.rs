//! Makes a parser into a program that `bench.py` can race. `Antlr.java` takes the same arguments.
//!
//! | arguments | prints |
//! |---|---|
//! | `accepts FOLDER` | the name of each file that the parser accepts |
//! | `time FOLDER SECONDS` | the seconds of the best round over all the files and of the first, and bytes of memory |
//!
//! The memory is the most that the process has grown by, with the trees of all the files held at
//! once. It comes from `/proc`, so this runs on Linux only.

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};
use std::{env, fs};

/// What a contestant's `main` returns.
pub type Outcome = Result<(), Box<dyn Error>>;

/// One way to parse, which gives `None` for a syntax error.
pub type Mode<Tree> = fn(&'static str) -> Option<Tree>;

/// Obeys the command line. `modes` come fastest first, and each file is timed in the first that
/// accepts it.
pub fn run<Tree>(modes: &[Mode<Tree>]) -> Outcome {
    let mode_for = |text| modes.iter().copied().find(|parse| parse(text).is_some());
    let arguments: Vec<String> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["accepts", folder] => {
            for (name, text) in files(folder)? {
                if mode_for(text).is_some() {
                    println!("{name}");
                }
            }
        }
        ["time", folder, seconds] => {
            let files = files(folder)?;
            let before = memory("VmRSS:")?;
            let (mut jobs, start) = (Vec::new(), Instant::now());
            for (name, text) in files {
                jobs.push((mode_for(text).ok_or(format!("{name} is refused"))?, text));
            }
            let (first, start) = (start.elapsed(), Instant::now());
            let mut best = round(&jobs);
            let grown = memory("VmHWM:")? - before;
            while start.elapsed().as_secs_f64() < seconds.parse()? {
                best = best.min(round(&jobs));
            }
            println!("{} {} {grown}", best.as_secs_f64(), first.as_secs_f64());
        }
        _ => return Err("the arguments are `accepts FOLDER` or `time FOLDER SECONDS`".into()),
    }
    Ok(())
}

/// The time to parse every text, without the time to drop the trees.
fn round<Tree>(jobs: &[(Mode<Tree>, &'static str)]) -> Duration {
    let start = Instant::now();
    let trees: Vec<_> = jobs.iter().map(|(parse, text)| parse(black_box(text))).collect();
    let time = start.elapsed();
    assert!(black_box(trees).iter().all(Option::is_some));
    time
}

/// Each file's name and text. The texts live for the whole run, so that trees can borrow from them.
fn files(folder: &str) -> Result<Vec<(String, &'static str)>, Box<dyn Error>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let text: &str = fs::read_to_string(entry.path())?.leak();
        files.push((entry.file_name().display().to_string(), text));
    }
    files.sort_unstable();
    Ok(files)
}

/// A field of the process's status, in bytes.
fn memory(field: &str) -> Result<u64, Box<dyn Error>> {
    let status = fs::read_to_string("/proc/self/status")?;
    let value = status.lines().find_map(|line| line.strip_prefix(field)).ok_or("no such field")?;
    Ok(value.trim_end_matches("kB").trim().parse::<u64>()? * 1024)
}
