//! Measures how often recovery gives one error for each slip in a real file.

use std::ops::Range;

use foretell_oracle::Rng;

use crate::corpus::{self, File, SLIPS, Slip};
use crate::parser::{parse_chunk, recover_chunk};

/// How many broken copies are made of each file, for each kind of slip.
const COPIES: usize = 6;
/// Two slips are far apart if at least so many tokens lie between them.
const FAR: usize = 50;
/// How many slips a file gets when they are dense.
const DENSE: usize = 50;

/// A slip among these tokens that makes the file invalid by itself, if a few tries find one.
fn harmful(
    file: &File,
    tokens: Range<usize>,
    slip: Slip,
    rng: &mut Rng,
) -> Option<(Range<usize>, String)> {
    let mut slips = (0..20).map(|_| file.slip(tokens.start + rng.below(tokens.len()), slip, rng));
    slips.find(|change| parse_chunk(&file.with(std::slice::from_ref(change))).is_err())
}

#[derive(Default)]
struct Tally {
    /// How many copies gave no error, one, two, and more.
    by_errors: [usize; 4],
    /// The tokens passed over in all. Skipping the rest of each file would give few errors too.
    removed: usize,
}

impl Tally {
    fn add(&mut self, text: &str) {
        let (tree, errors) = recover_chunk(text);
        self.removed += tree.tokens().filter(|token| token.is_unexpected()).count();
        assert_eq!(errors.first(), parse_chunk(text).err().as_ref());
        self.by_errors[errors.len().min(3)] += 1;
    }

    /// Prints the tally, and asserts that enough of the invalid copies gave `wanted` errors.
    fn check(&self, title: &str, wanted: usize, least_percent: f64) {
        let [_, one, two, more] = self.by_errors;
        let copies = one + two + more;
        let percent = 100.0 * self.by_errors[wanted] as f64 / copies as f64;
        let removed = self.removed as f64 / copies as f64;
        println!(
            "{title}: {percent:.1}% of {copies} (one error {one}, two {two}, more {more}), \
             {removed:.2} tokens removed on average"
        );
        assert!(percent >= least_percent && removed < 2.0 * wanted as f64, "{title}");
    }
}

#[test]
#[ignore = "needs FORETELL_LUA"]
fn one_slip_gives_one_error() {
    let (files, mut rng) = (corpus::files(), corpus::rng());
    for slip in SLIPS {
        let mut tally = Tally::default();
        for file in files.iter().filter(|file| !file.tokens.is_empty()) {
            let changes = (0..COPIES).map(|_| harmful(file, 0..file.tokens.len(), slip, &mut rng));
            changes.flatten().for_each(|change| tally.add(&file.with(&[change])));
        }
        tally.check(&format!("one token {slip:?}"), 1, 99.3);
    }
}

#[test]
#[ignore = "needs FORETELL_LUA"]
fn two_slips_far_apart_give_two_errors() {
    let (files, mut rng, mut tally) = (corpus::files(), corpus::rng(), Tally::default());
    for file in files.iter().filter(|file| file.tokens.len() > 2 * FAR) {
        let (middle, end) = (file.tokens.len() / 2, file.tokens.len());
        for _ in 0..COPIES * SLIPS.len() {
            let halves = [0..middle - FAR / 2, middle + FAR / 2..end];
            let changes = halves.map(|half| harmful(file, half, *rng.pick(&SLIPS), &mut rng));
            if let [Some(first), Some(second)] = changes {
                tally.add(&file.with(&[first, second]));
            }
        }
    }
    tally.check("two slips", 2, 98.5);
}

/// A slip on every `step`th line that has tokens, in a stretch of the file.
fn dense(file: &File, step: usize, rng: &mut Rng) -> Vec<(Range<usize>, String)> {
    let starts_line = |&token: &usize| {
        token == 0 || file.text[file.tokens[token - 1].end..file.tokens[token].start].contains('\n')
    };
    let starts: Vec<usize> = (0..file.tokens.len()).filter(starts_line).collect();
    let first = rng.below(starts.len().saturating_sub(DENSE * step) + 1);
    let lines = starts[first..].windows(2).step_by(step).take(DENSE);
    lines.filter_map(|line| harmful(file, line[0]..line[1], *rng.pick(&SLIPS), rng)).collect()
}

#[test]
#[ignore = "needs FORETELL_LUA"]
fn dense_slips_give_an_error_each() {
    let (files, mut rng) = (corpus::files(), corpus::rng());
    for (step, least_percent) in [(1, 80.0), (3, 90.0)] {
        let (mut slips, mut reported, mut errors, mut removed) = (0, 0, 0, 0);
        for file in &files {
            let changes = dense(file, step, &mut rng);
            let text = file.with(&changes);
            let (tree, found) = recover_chunk(&text);
            // Where each slip starts in the new text. Its error comes before the next slip ends.
            let mut shift = 0;
            let mut spans = Vec::new();
            for (old, new) in &changes {
                let start = old.start.wrapping_add_signed(shift);
                shift += new.len() as isize - old.len() as isize;
                spans.push(start..start + new.len());
            }
            let mut unclaimed = found.iter().map(|error| error.span().start).peekable();
            for (index, span) in spans.iter().enumerate() {
                while unclaimed.next_if(|&at| at < span.start).is_some() {}
                let limit = spans.get(index + 1).map_or(usize::MAX, |next| next.end);
                reported += usize::from(unclaimed.next_if(|&at| at <= limit).is_some());
            }
            slips += changes.len();
            errors += found.len();
            removed += tree.tokens().filter(|token| token.is_unexpected()).count();
        }
        let each = |count: usize| count as f64 / slips as f64;
        println!(
            "a slip on every {step} lines: {:.1}% of {slips} reported, {:.2} errors and {:.2} \
             tokens removed for each",
            100.0 * each(reported),
            each(errors),
            each(removed)
        );
        assert!(100.0 * each(reported) >= least_percent && each(errors) < 1.3);
    }
}

/// The opener of each closer among the tokens. The `do` of a loop opens, and a `repeat` is closed by `until`.
fn pairs(file: &File) -> Vec<(usize, usize)> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (index, token) in file.tokens.iter().enumerate() {
        match &file.text[token.clone()] {
            "(" | "[" | "{" | "do" | "if" | "function" | "repeat" => open.push(index),
            ")" | "]" | "}" | "end" | "until" => pairs.push((open.pop().unwrap(), index)),
            _ => {}
        }
    }
    pairs
}

#[test]
#[ignore = "needs FORETELL_LUA"]
fn a_removed_closer_is_traced_to_an_open_opener() {
    let (files, mut rng) = (corpus::files(), corpus::rng());
    let mut counts = [[0; 3]; 2];
    for file in &files {
        let pairs = pairs(file);
        for _ in 0..COPIES.min(pairs.len()) {
            let (opener, closer) = *rng.pick(&pairs);
            let gone = file.tokens[closer].clone();
            let text = file.with(&[(gone.clone(), " ".repeat(gone.len()))]);
            let error = parse_chunk(&text).unwrap_err();
            let [cases, named, right] = &mut counts[usize::from(gone.len() > 1)];
            *cases += 1;
            let Some(opened) = error.opened_at() else {
                let closers = ["\")\"", "\"]\"", "\"}\"", "\"end\"", "\"until\""];
                assert!(!error.expected().iter().any(|it| closers.contains(it)), "{error}");
                continue;
            };
            // The closers before the error, without the removed one, must leave it open.
            let mut open = Vec::new();
            for (index, token) in
                file.tokens.iter().enumerate().take_while(|it| it.1.start < error.span().start)
            {
                if pairs.iter().any(|it| it.0 == index) {
                    open.push(token.clone());
                } else if index != closer && pairs.iter().any(|it| it.1 == index) {
                    open.pop();
                }
            }
            assert!(open.contains(&opened), "{error}: {opened:?} is closed in\n{text}");
            *named += 1;
            *right += usize::from(opened == file.tokens[opener]);
        }
    }
    for (kind, [cases, named, right]) in
        ["a bracket", "an `end` or `until`"].into_iter().zip(counts)
    {
        println!("without {kind}: {cases} cases, {named} name an opener, {right} the closer's own");
        assert!(named * 10 > cases * 7);
    }
}
