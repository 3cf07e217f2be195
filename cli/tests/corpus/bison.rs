//! Runs the tables that `bison --xml` prints, and makes random sentences from its rules.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use foretell_oracle::Rng;

use crate::imported::{group, scratch};

#[derive(Clone, Copy)]
enum Action {
    Go(usize),
    Reduce(usize),
    Accept,
    Refuse,
}

pub struct Bison {
    /// A head and a body. The first is `$accept`'s.
    rules: Vec<(String, Vec<String>)>,
    /// The rules of each head that can be matched without `error`, each with the height of its lowest tree.
    choices: HashMap<String, Vec<(usize, usize)>>,
    states: Vec<HashMap<String, Action>>,
}

impl Bison {
    pub fn new(name: &str, file: &Path) -> Self {
        let (report, code) = (scratch(&format!("{name}.xml")), scratch(&format!("{name}.c")));
        // Bison writes its report even if it then objects to an option that only a build supplies.
        Command::new("bison")
            .arg(format!("--xml={}", report.display()))
            .arg("-o")
            .args([&code, file])
            .output()
            .unwrap();
        let text = std::fs::read_to_string(&report).unwrap();
        std::fs::remove_file(report).unwrap();
        let document = roxmltree::Document::parse(&text).unwrap();
        let all = |tag| document.descendants().filter(move |it| it.has_tag_name(tag));
        let rule = |node: roxmltree::Node| {
            let names =
                node.descendants().filter(|it| it.has_tag_name("lhs") || it.has_tag_name("symbol"));
            let mut names = names.map(|it| it.text().unwrap().to_owned());
            (names.next().unwrap(), names.collect())
        };
        let action = |node: roxmltree::Node| {
            let action = match node.tag_name().name() {
                "transition" => Action::Go(node.attribute("state")?.parse().ok()?),
                "error" => Action::Refuse,
                "reduction" if node.attribute("enabled")? == "true" => {
                    node.attribute("rule")?.parse().map_or(Action::Accept, Action::Reduce)
                }
                _ => return None,
            };
            Some((node.attribute("symbol")?.to_owned(), action))
        };
        let states = all("state").map(|it| it.descendants().filter_map(action).collect()).collect();
        let mut bison =
            Self { rules: all("rule").map(rule).collect(), choices: HashMap::new(), states };
        bison.find_choices();
        bison
    }

    fn find_choices(&mut self) {
        self.choices = self.rules.iter().map(|it| (it.0.clone(), Vec::new())).collect();
        let mut open: Vec<usize> = (0..self.rules.len()).collect();
        for height in 0.. {
            let is_known =
                |it: &String| it != "error" && self.choices.get(it).is_none_or(|it| !it.is_empty());
            let ready: Vec<_> =
                open.extract_if(.., |it| self.rules[*it].1.iter().all(is_known)).collect();
            if ready.is_empty() {
                return;
            }
            for rule in ready {
                self.choices.get_mut(&self.rules[rule].0).unwrap().push((rule, height));
            }
        }
    }

    /// A sentence of the rules, which the tables may refuse. It makes so many free choices, at random places.
    pub fn sentence(&self, rng: &mut Rng, mut choices: usize) -> Vec<&str> {
        let mut symbols = vec![self.rules[0].1[0].as_str()];
        loop {
            let open: Vec<_> =
                (0..symbols.len()).filter(|&it| self.choices.contains_key(symbols[it])).collect();
            if open.is_empty() {
                return symbols;
            }
            let place = *rng.pick(&open);
            let all = &self.choices[symbols[place]];
            let rule = if choices > 0 { rng.pick(all).0 } else { all[0].0 };
            choices = choices.saturating_sub(usize::from(all.len() > 1));
            symbols.splice(place..=place, self.rules[rule].1.iter().map(String::as_str));
        }
    }

    /// The tree of a sentence, unless the tables refuse it.
    pub fn groups(&self, sentence: &[&str]) -> Option<String> {
        let (mut stack, mut next, end) = (vec![(0, String::new())], 0, self.rules[0].1[1].as_str());
        loop {
            let (symbol, state) =
                (sentence.get(next).copied().unwrap_or(end), &self.states[stack.last()?.0]);
            match *state.get(symbol).or(state.get("$default"))? {
                Action::Go(state) => {
                    stack.push((state, if symbol == end { String::new() } else { text(symbol) }));
                    next += 1;
                }
                Action::Reduce(rule) => {
                    let (head, body) = &self.rules[rule];
                    let node = group(stack.drain(stack.len() - body.len()..).map(|it| it.1));
                    let Action::Go(state) = self.states[stack.last()?.0][head] else { return None };
                    stack.push((state, node));
                }
                Action::Accept => {
                    return Some(stack.swap_remove(1).1).filter(|_| next > sentence.len());
                }
                Action::Refuse => return None,
            }
        }
    }
}

/// What is typed for a terminal: its alias, its character or its name.
pub fn text(symbol: &str) -> String {
    match symbol.starts_with(['"', '\'']) {
        true => symbol[1..symbol.len() - 1]
            .replace("\\n", "\n")
            .replace("\\\"", "\"")
            .replace("\\'", "'")
            .replace("\\\\", "\\"),
        false => symbol.to_owned(),
    }
}
