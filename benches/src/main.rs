//! Times parsers against each other in one process and prints a Markdown table of ratios.
//!
//! ```text
//! cargo run --release -- [WORKLOAD] [--rounds N] [--only NAME,NAME]
//! ```

use std::process::ExitCode;

use foretell_benches::options::{self, Options};
use foretell_benches::{table, workloads};

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), String> {
    let Some(options) = Options::parse(std::env::args().skip(1))? else {
        println!("{}", options::USAGE);
        return Ok(());
    };
    if cfg!(debug_assertions) {
        return Err("times from a debug build mean nothing: pass --release".into());
    }

    let mut workloads = workloads::all()?;
    options.check_names(&workloads)?;
    workloads.retain(|workload| workload.name.contains(&options.filter));

    let mut columns = Vec::new();
    for mut workload in workloads {
        // Checked before `--only` applies, so that a lone contestant still answers to the others.
        workload.check()?;
        workload.contestants.retain(|c| options.selects(c.name));
        if !workload.contestants.is_empty() {
            eprintln!("timing {}", workload.name);
            columns.push(workload.measure(options.rounds));
        }
    }
    if columns.is_empty() {
        return Err("no workload matches these arguments".into());
    }
    println!("{}", table::render(&columns));
    println!(
        "Time relative to the baseline, lower is faster. Minimum of {} interleaved rounds.",
        options.rounds
    );
    Ok(())
}
