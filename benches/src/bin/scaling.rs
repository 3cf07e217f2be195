//! Measures Foretell against itself: ten times the input, a failing parse, and allocation.
//!
//! ```text
//! cargo run --release --no-default-features --bin scaling
//! ```

use std::hint::black_box;
use std::time::{Duration, Instant};

use foretell_benches::contestants::foretell::{by_precedence, json_tree, json_value, layered, lua};
use foretell_benches::{arithmetic, json};

const ROUNDS: usize = 101;
const SMALL: usize = 1_000_000;
/// Left to itself, glibc reuses blocks of up to 32 MiB and maps larger ones afresh, so only the
/// larger input would pay for new pages. With these set, it keeps them all.
const SAME_FOOTING: [(&str, &str); 2] =
    [("MALLOC_MMAP_MAX_", "0"), ("MALLOC_TRIM_THRESHOLD_", "1000000000000")];

mod left {
    foretell::grammar! { List -> List , id | id; }
}

mod right {
    foretell::grammar! { List: usize -> id , rest:List { rest + 1 } | id { 1 }; }
}

mod recogniser {
    foretell::grammar! {
        Value: () = string | "-"? num (id ("+" | "-")? num?)? | id | "[" Value ** "," "]" | "{" (string ":" Value) ** "," "}";
    }
}

mod comments {
    foretell::grammar! { Signs: () = ("/" | "*")*; skip r"(?s)/\*.*?\*/"; }
}

/// Parses up to ten texts, and tells how long that took without the drops, and whether all passed.
type Timed = fn(&[&str]) -> (Duration, bool);

/// Makes an input of about this many bytes.
type Generate = fn(usize) -> String;

macro_rules! timed {
    ($parse:path) => {
        |texts| {
            let start = Instant::now();
            let results: [_; 10] =
                std::array::from_fn(|index| texts.get(index).map(|text| $parse(black_box(text))));
            let results = black_box(results);
            (start.elapsed(), results.iter().flatten().all(Result::is_ok))
        }
    };
}

fn main() {
    if cfg!(debug_assertions) {
        return eprintln!("times from a debug build mean nothing: pass --release");
    }
    if std::env::var_os(SAME_FOOTING[0].0).is_none() {
        let mut itself =
            std::process::Command::new(std::env::current_exe().expect("it is running"));
        assert!(itself.envs(SAME_FOOTING).status().expect("it can run again").success());
        return;
    }
    let list = |size: usize| "item, ".repeat(size / 6) + "item";
    let lua_text = |size: usize| {
        "local t = f(a.b, {1, x = 'y'}) + 2 * c if t then g() end\n".repeat(size / 57)
    };
    let workloads: [(&str, Timed, Generate); 9] = [
        ("JSON to a value", timed!(json_value::parse_Json), json::generate),
        ("JSON to a tree", timed!(json_tree::parse_Value), json::generate),
        ("JSON, recognised", timed!(recogniser::parse_Value), json::generate),
        ("arithmetic", timed!(layered::parse_Sum), arithmetic::generate),
        ("arithmetic by precedence", timed!(by_precedence::parse_E), arithmetic::generate),
        ("left-recursive list to a tree", timed!(left::parse_List), list),
        ("right-recursive list, counted", timed!(right::parse_List), list),
        ("Lua to a tree", timed!(lua::parse_chunk), lua_text),
        ("`/*` that is never closed", timed!(comments::parse_Signs), |size| "/* ".repeat(size / 3)),
    ];
    println!(
        "| workload | 10× input: time | against ten small ones | 10× input: memory | failing ÷ passing | allocations |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    for (name, parse, generate) in workloads {
        let (small, large) = (generate(SMALL), generate(SMALL * 10));
        let failing = format!("{large} ]");
        // One small parse fits the cache, and a quiet moment of the machine. Ten in a row take
        // about as much memory and as long as the large one.
        let copies = vec![small.clone(); 10];
        let ten: Vec<&str> = copies.iter().map(String::as_str).collect();
        let [small_time, ten_time, large_time, failing_time] = fastest(
            parse,
            [(&[&small], true), (&ten, true), (&[&large], true), (&[&failing], false)],
        );
        let [small_heap, large_heap] =
            [&small, &large].map(|text| allocation_counter::measure(|| _ = parse(&[text])));
        // The generators stop a little past the size that is asked for.
        let per_tenfold =
            |ratio: f64| format!("{:.1}", ratio * 10.0 * small.len() as f64 / large.len() as f64);
        let memory = match small_heap.bytes_max {
            0 => "none".to_owned(),
            bytes => per_tenfold(large_heap.bytes_max as f64 / bytes as f64),
        };
        let (time, failure) = (
            per_tenfold(large_time.div_duration_f64(small_time)),
            failing_time.div_duration_f64(large_time),
        );
        let own = per_tenfold(large_time.div_duration_f64(ten_time / 10));
        println!(
            "| {name} | {time} | {own} | {memory} | {failure:.1} | {} |",
            large_heap.count_total
        );
    }

    let document = json::generate(SMALL * 10);
    let mut tree = None;
    let heap = allocation_counter::measure(|| tree = json_tree::parse_Value(&document).ok());
    let entries = tree.expect("the document is valid").root().descendants().len() + 1;
    println!(
        "\nA tree holds {:.2} bytes for each node and token.",
        heap.bytes_current as f64 / entries as f64
    );
    println!("Inputs of {SMALL} bytes and ten times that. Minimum of {ROUNDS} interleaved rounds.");
}

/// The best time for each list of texts, which must parse or not as it says.
fn fastest<const N: usize>(parse: Timed, lists: [(&[&str], bool); N]) -> [Duration; N] {
    let mut best = [Duration::MAX; N];
    for _ in 0..ROUNDS {
        for (best, (texts, is_valid)) in best.iter_mut().zip(lists) {
            let (time, parsed) = parse(texts);
            assert_eq!(parsed, is_valid, "{:.60}", texts[0]);
            *best = time.min(*best);
        }
    }
    best
}
