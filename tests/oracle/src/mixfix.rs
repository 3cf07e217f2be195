//! Operators with named levels, optional tails and closers, and a Pratt parser for them.

use crate::rng::Rng;

/// How an operator is written, with `o` for its terminal and `t` for a second one.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    /// `E o E`
    Infix,
    /// `o E`
    Prefix,
    /// `E o`
    Postfix,
    /// `E o E (t E)?`
    InfixWithTail,
    /// `o E | o E t E`
    PrefixWithTail,
    /// `E o E t E`, where `t` is an infix operator too.
    Between,
    /// `o E t E`, likewise.
    Let,
}

impl Form {
    fn is_prefix(self) -> bool {
        matches!(self, Self::Prefix | Self::PrefixWithTail | Self::Let)
    }
}

#[derive(Clone, Debug)]
struct Operator {
    form: Form,
    terminal: String,
    second: String,
    /// The levels that list its terminal and its name. It has at least one.
    by_terminal: Option<usize>,
    by_name: Option<usize>,
}

/// The operators of a rule `E` whose operands are `x` and `( E )`.
#[derive(Clone, Debug)]
pub struct Mixfix {
    /// For each level, loosest first, whether it is `right` and not `left`.
    is_right: Vec<bool>,
    operators: Vec<Operator>,
}

impl Mixfix {
    /// Two to six operators on up to five levels. The first is a plain infix one.
    pub fn random(rng: &mut Rng) -> Self {
        use Form::{Between, Infix, InfixWithTail, Let, Postfix, Prefix, PrefixWithTail};
        let is_right: Vec<_> = (0..rng.between(1, 5)).map(|_| rng.chance(35)).collect();
        let mut operators = Vec::new();
        for index in 0..rng.between(2, 6) {
            let forms =
                [Infix, Infix, Prefix, Postfix, InfixWithTail, PrefixWithTail, Between, Let];
            let form = if index == 0 { Infix } else { *rng.pick(&forms) };
            let second =
                if matches!(form, Between | Let) { "o0".to_owned() } else { format!("t{index}") };
            let by_name = rng.chance(40).then(|| rng.below(is_right.len()));
            let is_listed = by_name.is_none() || !form.is_prefix() && rng.chance(50);
            let by_terminal = is_listed.then(|| rng.below(is_right.len()));
            operators.push(Operator {
                form,
                terminal: format!("o{index}"),
                second,
                by_terminal,
                by_name,
            });
        }
        Self { is_right, operators }
    }

    /// The grammar, with about `percent` of its operators in rules of their own.
    pub fn to_text(&self, rng: &mut Rng, percent: usize) -> String {
        let mut levels = vec![Vec::new(); self.is_right.len()];
        let (mut own, mut others, mut tails) = (String::new(), String::new(), Vec::new());
        for (index, Operator { form, terminal: o, second: t, by_terminal, by_name }) in
            self.operators.iter().enumerate()
        {
            by_terminal.inspect(|&level| levels[level].push(format!("{o:?}")));
            by_name.inspect(|&level| levels[level].push(format!("N{index}")));
            let name = by_name.map_or(String::new(), |_| format!("#[alt(N{index})] "));
            let body = match form {
                Form::Infix => format!("{name}E {o:?} E"),
                Form::Prefix => format!("{name}{o:?} E"),
                Form::Postfix => format!("{name}E {o:?}"),
                Form::InfixWithTail => format!("{name}E {o:?} E ({t:?} E)?"),
                Form::PrefixWithTail => format!("{name}{o:?} E | {name}{o:?} E {t:?} E"),
                Form::Between => format!("{name}E {o:?} E {t:?} E"),
                Form::Let => format!("{name}{o:?} E {t:?} E"),
            };
            if matches!(form, Form::InfixWithTail | Form::PrefixWithTail) {
                tails.push(format!("#[greedy({t:?})] "));
            }
            if rng.chance(percent) {
                own += &format!(" | R{index}");
                others += &format!(
                    "{} R{index} = {body};\n",
                    tails.last().filter(|it| it.contains(t)).map_or("", |it| it)
                );
            } else {
                own += &format!(" | {body}");
            }
        }
        let level = |(entries, &is_right): (&Vec<String>, &bool)| {
            let kind = if is_right { "right" } else { "left" };
            (!entries.is_empty()).then(|| format!("{kind}({})", entries.join(", ")))
        };
        let levels: Vec<_> = levels.iter().zip(&self.is_right).filter_map(level).collect();
        let attributes = format!("{}#[precedence({})]", tails.concat(), levels.join(", "));
        format!("{attributes}\nE = \"x\" | \"(\" E \")\"{own};\n{others}")
    }

    /// A sentence of the grammar without its attributes, with about `size` operators.
    pub fn random_expression(&self, rng: &mut Rng, size: usize) -> Vec<String> {
        if size == 0 {
            return vec!["x".to_owned()];
        }
        let Operator { form, terminal, second, .. } = rng.pick(&self.operators);
        let pattern = match form {
            _ if rng.chance(8) => "(E)",
            Form::Postfix => "Eo",
            Form::Infix => "EoE",
            Form::Prefix => "oE",
            Form::InfixWithTail if rng.chance(50) => "EoE",
            Form::PrefixWithTail if rng.chance(50) => "oE",
            Form::InfixWithTail | Form::Between => "EoEtE",
            Form::PrefixWithTail | Form::Let => "oEtE",
        };
        let (mut tokens, mut left) = (Vec::new(), size - 1);
        for letter in pattern.chars() {
            match letter {
                'E' => {
                    let own = rng.between(0, left);
                    left -= own;
                    tokens.append(&mut self.random_expression(rng, own));
                }
                'o' => tokens.push(terminal.clone()),
                't' => tokens.push(second.clone()),
                _ => tokens.push(letter.to_string()),
            }
        }
        tokens
    }

    /// The tree in Foretell's one-line form, or the index of the offending token.
    pub fn parse(&self, tokens: &[String]) -> Result<String, usize> {
        let mut pratt = Pratt { table: self, tokens, at: 0 };
        let tree = pratt.expression(0, None)?;
        if pratt.at == tokens.len() { Ok(tree) } else { Err(pratt.at) }
    }
}

struct Pratt<'a> {
    table: &'a Mixfix,
    tokens: &'a [String],
    at: usize,
}

impl<'a> Pratt<'a> {
    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.tokens.get(self.at).is_some_and(|it| it == text);
        self.at += usize::from(is_there);
        is_there
    }

    fn next_operator(&self) -> Option<&'a Operator> {
        self.table.operators.iter().find(|it| Some(&it.terminal) == self.tokens.get(self.at))
    }

    /// An expression whose operators are on level `least` or above, and are not `stop`.
    fn expression(&mut self, least: usize, stop: Option<&'a str>) -> Result<String, usize> {
        let mut left = match self.next_operator() {
            Some(prefix) if prefix.form.is_prefix() => format!("(E {})", self.rest(prefix, stop)?),
            _ if self.eat("x") => r#"(E "x")"#.to_owned(),
            _ if self.eat("(") => {
                let inner = self.expression(0, None)?;
                self.eat(")").then(|| format!(r#"(E "(" {inner} ")")"#)).ok_or(self.at)?
            }
            _ => return Err(self.at),
        };
        while let Some(operator) = self.next_operator()
            && !operator.form.is_prefix()
            && operator.by_terminal.or(operator.by_name) >= Some(least)
            && stop != Some(&operator.terminal)
        {
            left = format!("(E {left} {})", self.rest(operator, stop)?);
        }
        Ok(left)
    }

    /// An operator's terminal, and all that comes after it.
    fn rest(&mut self, operator: &'a Operator, stop: Option<&'a str>) -> Result<String, usize> {
        let Operator { form, terminal, second, by_terminal, by_name } = operator;
        let level = by_name.or(*by_terminal).unwrap();
        let least = level + usize::from(!self.table.is_right[level]);
        self.at += 1;
        let first = match form {
            Form::Postfix => return Ok(format!("{terminal:?}")),
            Form::Between | Form::Let => self.expression(0, Some(second))?,
            _ => self.expression(least, stop)?,
        };
        match form {
            Form::Infix | Form::Prefix => Ok(format!("{terminal:?} {first}")),
            _ if self.eat(second) => {
                Ok(format!("{terminal:?} {first} {second:?} {}", self.expression(least, stop)?))
            }
            Form::Between | Form::Let => Err(self.at),
            _ => Ok(format!("{terminal:?} {first}")),
        }
    }
}
