//! Operator tables, and a shunting-yard parser for them.

use crate::grammar::{Grammar, Item, Rule};
use crate::oracle::Rejection;
use crate::rng::Rng;

/// The operators of the grammar `E -> E op E | pre E | E post | ( E ) | x`.
///
/// A terminal may be prefix and also infix or postfix. Otherwise it has one level.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OperatorTable {
    /// The levels, loosest first.
    pub levels: Vec<Level>,
}

/// Operators that bind equally tightly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    /// Where they stand, and how they associate.
    pub fixity: Fixity,
    /// Their terminals.
    pub operators: Vec<String>,
}

/// The kind of a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// Infix: `x - x - x` is `(x - x) - x`.
    Left,
    /// Infix: `x ^ x ^ x` is `x ^ (x ^ x)`.
    Right,
    /// Infix: `x < x < x` fails at the second operator.
    Nonassoc,
    /// Before its operand. It may start any operand, even that of a tighter operator.
    Prefix,
    /// After its operand.
    Postfix,
}

impl Fixity {
    fn is_infix(self) -> bool {
        matches!(self, Self::Left | Self::Right | Self::Nonassoc)
    }

    fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Prefix => "prefix",
            Self::Postfix => "postfix",
        }
    }
}

impl OperatorTable {
    /// A table of 1 to 6 levels with one or two operators each. Some prefix operators are also infix.
    pub fn random(rng: &mut Rng) -> Self {
        use Fixity::{Left, Nonassoc, Postfix, Prefix, Right};
        let mut marks = ["+", "-", "*", "/", "%", "^", "<", ">", "=", "&", "!", "~"];
        rng.shuffle(&mut marks);
        let mut levels: Vec<_> = marks
            .chunks(2)
            .take(rng.between(1, 6))
            .map(|pair| Level {
                fixity: *rng.pick(&[Left, Left, Right, Nonassoc, Prefix, Postfix]),
                operators: pair[..rng.between(1, 2)].iter().map(|&mark| mark.to_owned()).collect(),
            })
            .collect();
        let infix = levels.iter().filter(|level| level.fixity.is_infix());
        let mut infix: Vec<_> = infix.flat_map(|level| level.operators.clone()).collect();
        rng.shuffle(&mut infix);
        for level in levels.iter_mut().filter(|level| level.fixity == Prefix) {
            if rng.chance(50)
                && let Some(shared) = infix.pop()
            {
                level.operators[0] = shared;
            }
        }
        Self { levels }
    }

    /// The ambiguous grammar that the table settles.
    pub fn grammar(&self) -> Grammar {
        let terminal = |text: &str| Item::Terminal(text.to_owned());
        let mut alternatives: Vec<_> = self
            .operators()
            .map(|(fixity, operator)| match fixity {
                Fixity::Prefix => vec![terminal(operator), Item::Rule(0)],
                Fixity::Postfix => vec![Item::Rule(0), terminal(operator)],
                _ => vec![Item::Rule(0), terminal(operator), Item::Rule(0)],
            })
            .collect();
        alternatives.push(vec![terminal("("), Item::Rule(0), terminal(")")]);
        alternatives.push(vec![terminal("x")]);
        Grammar { rules: vec![Rule { name: "E".to_owned(), alternatives }] }
    }

    /// The `#[precedence(...)]` attribute alone.
    pub fn attribute(&self) -> String {
        let level_text = |level: &Level| {
            let quoted: Vec<_> = level.operators.iter().map(|text| format!("{text:?}")).collect();
            format!("{}({})", level.fixity.keyword(), quoted.join(", "))
        };
        let levels: Vec<_> = self.levels.iter().map(level_text).collect();
        format!("#[precedence({})]", levels.join(", "))
    }

    /// The attribute and the rule `E`, as Foretell reads them.
    pub fn to_text(&self) -> String {
        format!("{}\n{}", self.attribute(), self.grammar().to_text())
    }

    /// A random expression with `operators` operators (none, if the table is empty). It is a
    /// sentence of [`grammar`](Self::grammar), but may chain operators that do not associate.
    pub fn random_expression(&self, rng: &mut Rng, operators: usize) -> Vec<String> {
        let all: Vec<_> = self.operators().collect();
        let mut tokens = vec!["x".to_owned()];
        if operators > 0 && !all.is_empty() {
            let &(fixity, operator) = rng.pick(&all);
            let (before, after) = match fixity {
                Fixity::Prefix => (None, Some(operators - 1)),
                Fixity::Postfix => (Some(operators - 1), None),
                _ => {
                    let before = rng.below(operators);
                    (Some(before), Some(operators - 1 - before))
                }
            };
            let mut operand = |size: Option<usize>| {
                size.map_or(Vec::new(), |size| self.random_expression(rng, size))
            };
            tokens = [operand(before), vec![operator.to_owned()], operand(after)].concat();
        }
        if rng.chance(10) {
            tokens.insert(0, "(".to_owned());
            tokens.push(")".to_owned());
        }
        tokens
    }

    /// The tree in Foretell's one-line form, or the offending token and what could stand there.
    pub fn parse(&self, tokens: &[impl AsRef<str>]) -> Result<String, Rejection> {
        let mut yard = Yard { table: self, pending: Vec::new(), operand: None };
        for (at, token) in tokens.iter().enumerate() {
            if !yard.feed(token.as_ref()) {
                return Err(self.rejection(&tokens[..at]));
            }
        }
        yard.finish().ok_or_else(|| self.rejection(tokens))
    }

    /// Tries every terminal after `good`. Whatever the yard takes, it can finish.
    fn rejection(&self, good: &[impl AsRef<str>]) -> Rejection {
        let mut yard = Yard { table: self, pending: Vec::new(), operand: None };
        for token in good {
            yard.feed(token.as_ref());
        }
        let terminals = self.grammar().terminals().into_iter();
        Rejection {
            at: good.len(),
            expected: terminals.filter(|terminal| yard.clone().feed(terminal)).collect(),
            end_allowed: yard.finish().is_some(),
        }
    }

    fn operators(&self) -> impl Iterator<Item = (Fixity, &str)> {
        self.levels.iter().flat_map(|level| {
            level.operators.iter().map(|operator| (level.fixity, operator.as_str()))
        })
    }

    fn level_of(&self, token: &str, fits: impl Fn(Fixity) -> bool) -> Option<usize> {
        self.levels.iter().position(|level| {
            fits(level.fixity) && level.operators.iter().any(|operator| operator == token)
        })
    }
}

#[derive(Clone)]
struct Yard<'a> {
    table: &'a OperatorTable,
    pending: Vec<Pending>,
    /// The tree that has just ended, or `None` where an operand must start.
    operand: Option<String>,
}

#[derive(Clone)]
enum Pending {
    Bracket,
    /// An operator that lacks its last operand, with the children that it has so far.
    Operator {
        level: usize,
        children: String,
    },
}

impl Yard<'_> {
    /// Returns whether the token may stand here. After a refusal the yard is of no further use.
    fn feed(&mut self, token: &str) -> bool {
        match self.operand.take() {
            None => self.start_operand(token),
            Some(operand) => self.follow_operand(operand, token),
        }
    }

    fn start_operand(&mut self, token: &str) -> bool {
        if token == "x" {
            self.operand = Some(r#"(E "x")"#.to_owned());
        } else if token == "(" {
            self.pending.push(Pending::Bracket);
        } else if let Some(level) = self.table.level_of(token, |fixity| fixity == Fixity::Prefix) {
            let children = format!("{token:?}");
            self.pending.push(Pending::Operator { level, children });
        } else {
            return false;
        }
        true
    }

    fn follow_operand(&mut self, operand: String, token: &str) -> bool {
        if token == ")" {
            let inner = self.reduce(operand, |_| true);
            self.operand = Some(format!(r#"(E "(" {inner} ")")"#));
            return self.pending.pop().is_some();
        }
        let Some(level) = self.table.level_of(token, |fixity| fixity != Fixity::Prefix) else {
            return false;
        };
        let fixity = self.table.levels[level].fixity;
        let left =
            self.reduce(operand, |top| top > level || (top == level && fixity == Fixity::Left));
        let is_chain = matches!(self.pending.last(), Some(Pending::Operator { level: top, .. }) if *top == level);
        let children = format!("{left} {token:?}");
        match fixity {
            Fixity::Nonassoc if is_chain => return false,
            Fixity::Postfix => self.operand = Some(format!("(E {children})")),
            _ => self.pending.push(Pending::Operator { level, children }),
        }
        true
    }

    /// Closes operators from the top, as far as a bracket or the first level that does not go first.
    fn reduce(&mut self, mut operand: String, goes_first: impl Fn(usize) -> bool) -> String {
        while let Some(Pending::Operator { level, children }) = self.pending.last()
            && goes_first(*level)
        {
            operand = format!("(E {children} {operand})");
            self.pending.pop();
        }
        operand
    }

    fn finish(mut self) -> Option<String> {
        let operand = self.operand.take()?;
        let tree = self.reduce(operand, |_| true);
        self.pending.is_empty().then_some(tree)
    }
}
