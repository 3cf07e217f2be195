//! The railroad diagram of a written rule.

use foretell_core::written::{Alternative, Form, Part, Rule};
use railroad::{
    Choice, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};

use crate::output::{visible, width};

/// An alternative wraps at about this many pixels.
const WIDEST: usize = 880;
/// A choice among more single terminals than this is drawn in columns.
const TALLEST: usize = 8;

type Drawing = Box<dyn Node>;

/// Tells a rule's name from a token's.
pub(super) struct Names<'a> {
    pub is_rule: &'a dyn Fn(&str) -> bool,
    pub is_token: &'a dyn Fn(&str) -> bool,
}

/// The diagram as SVG. The `railroad` crate escapes all text and attributes.
pub(super) fn svg(rule: &Rule, names: &Names) -> String {
    let body = Drawer { rule, names }.choice(&rule.alternatives);
    let whole: Vec<Drawing> = vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(whole));
    // Without a width of its own, an SVG is stretched to that of the page.
    // `Node::width` takes exponential time in the depth of nesting, which the geometry does not.
    let pixels = diagram.compute_geometry().width;
    diagram.attr("width".to_owned()).or_insert(pixels.to_string());
    diagram.to_string()
}

struct Drawer<'a> {
    rule: &'a Rule,
    names: &'a Names<'a>,
}

impl Drawer<'_> {
    fn choice(&self, alternatives: &[Alternative]) -> Drawing {
        let mut drawings: Vec<Drawing> =
            alternatives.iter().map(|it| self.sequence(&it.parts)).collect();
        if drawings.len() == 1 {
            return drawings.remove(0);
        }
        let is_short = |it: &Alternative| it.parts.len() == 1 && pixels(&it.parts[0]) < WIDEST / 5;
        if drawings.len() > TALLEST && alternatives.iter().all(is_short) {
            let height = drawings.len().div_ceil(drawings.len().div_ceil(TALLEST).min(4));
            let mut columns = Vec::new();
            while !drawings.is_empty() {
                columns.push(drawings.drain(..height.min(drawings.len())).collect());
            }
            return Box::new(railroad::MultiChoice::new(columns));
        }
        Box::new(Choice::new(drawings))
    }

    fn sequence(&self, parts: &[Part]) -> Drawing {
        let (mut lines, mut filled) = (Vec::<Sequence<Drawing>>::new(), 0);
        for part in parts {
            let pixels = pixels(part);
            match lines.last_mut() {
                Some(line) if filled + pixels <= WIDEST => _ = line.push(self.part(part)),
                _ => {
                    lines.push(Sequence::new(vec![self.part(part)]));
                    filled = 0;
                }
            }
            filled += pixels;
        }
        match lines.len() {
            0 => Box::new(Empty),
            1 => Box::new(lines.remove(0)),
            _ => Box::new(Stack::new(lines)),
        }
    }

    fn part(&self, part: &Part) -> Drawing {
        match &part.form {
            Form::Literal(text) | Form::Mark(text) => literal(text),
            Form::Bare(name) | Form::Name(name, _) => {
                self.name(name, visible(&part.to_string()).into())
            }
            Form::Group(alternatives) => self.choice(alternatives),
            Form::Optional(item) => Box::new(Optional::new(self.part(item))),
            Form::Repeat { item, separator, at_least_one } => {
                let back =
                    separator.as_ref().map_or_else(|| Box::new(Empty) as _, |it| self.part(it));
                let repeat = Repeat::new(self.part(item), back);
                if *at_least_one { Box::new(repeat) } else { Box::new(Optional::new(repeat)) }
            }
            _ => literal(&part.to_string()),
        }
    }

    fn name(&self, name: &str, label: String) -> Drawing {
        if self.rule.parameters.iter().any(|parameter| parameter.text == name) {
            Box::new(NonTerminal::new(label))
        } else if (self.names.is_rule)(name) {
            Box::new(Link::new(NonTerminal::new(label), format!("#rule-{name}")))
        } else if (self.names.is_token)(name) {
            Box::new(Link::new(Terminal::new(label), format!("#token-{name}")))
        } else {
            literal(name)
        }
    }
}

fn literal(text: &str) -> Drawing {
    let is_blank = text.contains(char::is_whitespace);
    Box::new(Terminal::new(if is_blank { format!("{text:?}") } else { visible(text).into() }))
}

/// About how wide a part is drawn.
fn pixels(part: &Part) -> usize {
    const LOOP: usize = 48;
    match &part.form {
        Form::Group(alternatives) => {
            let widths = alternatives.iter().map(|it| it.parts.iter().map(pixels).sum::<usize>());
            widths.max().unwrap_or(0) + if alternatives.len() > 1 { LOOP } else { 0 }
        }
        Form::Optional(item) => pixels(item) + LOOP,
        Form::Repeat { item, .. } => pixels(item) + LOOP * 3 / 2,
        Form::Literal(text) => width(text) * 8 + 30,
        _ => width(&part.to_string()) * 8 + 30,
    }
}
