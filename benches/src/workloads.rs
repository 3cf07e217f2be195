//! Who races on what. The first contestant of each list is its baseline.
//!
//! To add a contestant, give it a module in [`crate::contestants`] and a line in each list here.

use crate::contestants::{foretell, *};
use crate::harness::{Contestant, Input, Workload};
use crate::inputs;

/// JSON to a [`crate::json::Value`].
pub fn json_value() -> Vec<Contestant> {
    vec![
        Contestant::new("hand-written", hand_written::json),
        Contestant::new("foretell", foretell::json),
        Contestant::new("winnow", winnow::json),
        #[cfg(feature = "field")]
        Contestant::new("peg", peg::json),
        #[cfg(feature = "field")]
        Contestant::new("chumsky", chumsky::json),
        #[cfg(feature = "field")]
        Contestant::new("lalrpop", lalrpop::json),
        #[cfg(feature = "field")]
        Contestant::new("pest", pest::json),
        Contestant::reference("logos-alone", logos_alone::json),
    ]
}

/// An expression to its value, by the operations of [`crate::arithmetic`].
pub fn arithmetic() -> Vec<Contestant> {
    vec![
        Contestant::new("hand-written", hand_written::arithmetic),
        Contestant::new("foretell", foretell::arithmetic),
        Contestant::new("foretell-prec", foretell::arithmetic_by_precedence),
        Contestant::new("winnow", winnow::arithmetic),
        #[cfg(feature = "field")]
        Contestant::new("peg", peg::arithmetic),
        #[cfg(feature = "field")]
        Contestant::new("chumsky", chumsky::arithmetic),
        #[cfg(feature = "field")]
        Contestant::new("lalrpop", lalrpop::arithmetic),
        #[cfg(feature = "field")]
        Contestant::new("pest", pest::arithmetic),
        Contestant::reference("logos-alone", logos_alone::arithmetic),
    ]
}

/// JSON to a lossless tree, compared by [`crate::digest::of_tokens`].
pub fn json_tree() -> Vec<Contestant> {
    vec![
        #[cfg(feature = "field")]
        Contestant::new("lelwel", lelwel::json_tree),
        Contestant::new("foretell", foretell::json_tree),
    ]
}

/// Lua 5.4 to a lossless tree, compared by [`crate::digest::of_tokens`].
pub fn lua() -> Vec<Contestant> {
    vec![
        #[cfg(feature = "field")]
        Contestant::new("full_moon", full_moon::lua),
        Contestant::new("foretell", foretell::lua),
    ]
}

/// A small SQL, against logos lexing its tokens. The rows do different work, so they only accept it.
fn sql() -> Vec<Contestant> {
    vec![
        Contestant::reference("logos-alone", logos_alone::sql),
        Contestant::reference("foretell", sql::plain),
        Contestant::reference("to-a-tree", sql::tree),
        Contestant::reference("ignore_case", sql::ignore_case),
        Contestant::reference("soft", sql::soft),
        Contestant::reference("split", sql::split),
        Contestant::reference("contextual", sql::contextual),
        Contestant::reference("lookahead", sql::lookahead),
    ]
}

/// One parser at two depths. Each row has its own input, of about as many tokens.
fn depths((_, marks, parse): nesting::Nesting) -> Vec<Contestant> {
    let at = |name, depth| {
        let text = nesting::input(marks, depth);
        Contestant::reference(name, move |_| parse(&text))
    };
    vec![at("depth-10", 10), at("depth-400", 400)]
}

/// Every workload that has inputs, in the order of the table's columns.
pub fn all() -> Result<Vec<Workload>, String> {
    let mut workloads = Vec::new();
    let mut add = |name: String, inputs: Vec<Input>, contestants| {
        if !inputs.is_empty() {
            workloads.push(Workload { name, inputs, contestants });
        }
    };
    let documents = inputs::json()?;
    for input in &documents {
        add(format!("json/{}", input.name), vec![input.clone()], json_value());
    }
    add("arithmetic".into(), vec![inputs::arithmetic()], arithmetic());
    for input in documents {
        add(format!("tree/{}", input.name), vec![input], json_tree());
    }
    add("lua".into(), inputs::lua()?, lua());
    let input = |name: &str, text: String| vec![Input { name: name.into(), text: text.leak() }];
    add("sql".into(), input("the statements", crate::sql::statements(300_000)), sql());
    for case @ (name, marks, _) in nesting::ALL {
        add(format!("nesting/{name}"), input(name, nesting::input(marks, 10)), depths(case));
    }
    Ok(workloads)
}
