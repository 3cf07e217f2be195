//! The grammar of one seed, and its two texts. The build script and the checks both make it.

use foretell_oracle::{Grammar, Item, OperatorTable, Rng, Shape};

pub struct Case {
    pub grammar: Grammar,
    /// What settles the grammar, if it is one of operators.
    pub operators: Option<OperatorTable>,
    /// The grammar-wide attribute, if it may look ahead.
    pub lookahead: Option<&'static str>,
    seed: u64,
}

/// The grammars of the seeds from here up are beyond LR(1).
pub const FIRST_RACING_SEED: u64 = 1 << 32;

impl Case {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::new(seed);
        if seed >= FIRST_RACING_SEED {
            let shape = *rng.pick(&[Shape::Small, Shape::Ebnf]);
            let lookahead = Some(*rng.pick(&["#![lookahead]", "#![ordered]"]));
            let grammar =
                std::iter::repeat_with(|| Grammar::random(rng, shape)).find(|it| !it.is_lr1());
            return Self { grammar: grammar.unwrap(), operators: None, lookahead, seed };
        }
        let operators = rng.chance(8).then(|| OperatorTable::random(rng));
        let grammar = operators.as_ref().map_or_else(
            || {
                let shape = *rng.pick(&[
                    Shape::Small,
                    Shape::Small,
                    Shape::Ebnf,
                    Shape::Ebnf,
                    Shape::Large,
                ]);
                std::iter::repeat_with(|| Grammar::random(rng, shape))
                    .find(Grammar::is_lr1)
                    .unwrap()
            },
            OperatorTable::grammar,
        );
        Self { grammar, operators, lookahead: None, seed }
    }

    pub fn tree_text(&self) -> String {
        "#![ast] #![recover]\n".to_owned()
            + &self.text("", |_, parts| {
                let part = |(label, item): &(Option<String>, &Item)| {
                    format!("{}{} ", prefix(label.as_deref()), self.grammar.item_text(item))
                };
                parts.iter().map(part).collect()
            })
    }

    /// Every action enters its node in a log, with the spans and values of its labelled parts.
    pub fn typed_text(&self) -> String {
        let rules = self.text(": Value", |rule, parts| {
            let (mut text, mut values) = (String::new(), String::new());
            for (label, item) in parts {
                let Some(label) = label else {
                    text += &format!("{} ", self.grammar.item_text(item));
                    continue;
                };
                text += &format!("{label}:{} ", self.bound(item));
                values +=
                    &format!("Part::new({label:?}, span!({label}), {label}, {}), ", is_whole(item));
            }
            format!("{text}{{ log.node({rule}, span!(), vec![{values}]) }} ")
        });
        format!("#![context(log: &mut Log)] #![recover(values)]\n{rules}")
    }

    /// The rules, with labels on the same items each time.
    fn text(
        &self,
        ty: &str,
        write: impl Fn(usize, &[(Option<String>, &Item)]) -> String,
    ) -> String {
        let rng = &mut Rng::new(!self.seed);
        let percent = *rng.pick(&[30, 70, 100]);
        let mut text = self.operators.as_ref().map_or(String::new(), OperatorTable::attribute);
        text += self.lookahead.unwrap_or_default();
        for (index, rule) in self.grammar.rules.iter().enumerate() {
            let mut alternatives = Vec::new();
            for items in &rule.alternatives {
                let label =
                    |(place, item)| (rng.chance(percent).then(|| format!("v{place}")), item);
                alternatives
                    .push(write(index, &items.iter().enumerate().map(label).collect::<Vec<_>>()));
            }
            if !ty.is_empty() && (self.seed as usize + index).is_multiple_of(2) {
                text += "#[on_error(log.node(u16::MAX, span!(), vec![]))] ";
            }
            text += &format!("{}{ty} = {};\n", rule.name, alternatives.join("| "));
        }
        text
    }

    /// An item whose value is taken. Actions give the alternatives of a group one type.
    fn bound(&self, item: &Item) -> String {
        let unbound = |item| self.grammar.item_text(item);
        match item {
            Item::Terminal(_) | Item::Rule(_) => unbound(item),
            Item::Group(alternatives) if alternatives.len() == 1 => {
                let items: Vec<String> = alternatives[0].iter().map(|it| self.bound(it)).collect();
                format!("({})", items.join(" "))
            }
            Item::Group(alternatives) => {
                let alternative = |items: &Vec<Item>| {
                    let (mut text, mut values) = (String::new(), String::new());
                    for (place, item) in items.iter().enumerate() {
                        text += &format!("w{place}:{} ", self.bound(item));
                        values += &format!("w{place}.leaves(), ");
                    }
                    format!("{text}{{ vec![{values}].leaves() }}")
                };
                format!(
                    "({})",
                    alternatives.iter().map(alternative).collect::<Vec<_>>().join(" | ")
                )
            }
            Item::Optional(item) => format!("{}?", self.bound(item)),
            Item::Star(item) => format!("{}*", self.bound(item)),
            Item::Plus(item) => format!("{}+", self.bound(item)),
            Item::SeparatedStar(item, between) => {
                format!("{} ** {}", self.bound(item), unbound(between))
            }
            Item::SeparatedPlus(item, between) => {
                format!("{} ++ {}", self.bound(item), unbound(between))
            }
        }
    }
}

fn prefix(label: Option<&str>) -> String {
    label.map_or(String::new(), |label| format!("{label}:"))
}

/// Whether the item's value keeps every token. Separators are dropped, and so are literals that
/// stand beside other symbols in a group without an action.
fn is_whole(item: &Item) -> bool {
    match item {
        Item::Terminal(_) | Item::Rule(_) => true,
        Item::Group(alternatives) => {
            alternatives.len() > 1 && alternatives.iter().flatten().all(is_whole)
        }
        Item::Optional(item) | Item::Star(item) | Item::Plus(item) => is_whole(item),
        Item::SeparatedStar(..) | Item::SeparatedPlus(..) => false,
    }
}
