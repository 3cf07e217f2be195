//! `#![context]`.

use std::cell::{Cell, OnceCell};

use crate::own_lexer::lex;

#[derive(Default)]
pub struct Interner<'src>(Vec<&'src str>);

impl<'src> Interner<'src> {
    fn intern(&mut self, name: &'src str) -> usize {
        self.0.iter().position(|known| *known == name).unwrap_or_else(|| {
            self.0.push(name);
            self.0.len() - 1
        })
    }
}

pub enum Expr<'a, 'src> {
    Name(&'src str),
    Apply(&'a Expr<'a, 'src>, &'src str, &'a Expr<'a, 'src>),
}

/// It hands out references that live as long as it does.
#[derive(Default)]
pub struct Arena<'a, 'src> {
    slots: [OnceCell<Expr<'a, 'src>>; 16],
    used: Cell<usize>,
}

impl<'a, 'src> Arena<'a, 'src> {
    fn add(&'a self, expr: Expr<'a, 'src>) -> &'a Expr<'a, 'src> {
        self.slots[self.used.replace(self.used.get() + 1)].get_or_init(|| expr)
    }
}

mod interned {
    use super::Interner;

    foretell::grammar! {
        #![context(names: &mut Interner<'src>, log: &mut Vec<String>)]

        Path: Vec<usize> = path:Path "." last:Name { log.push(format!("{:?}", span!())); path.push(last); path }
                         | first:Name { vec![first] };
        Name: usize = name:id { log.push(name.to_owned()); names.intern(name) };

        #[start]
        Tagged: Vec<usize> = Many<("#" tag:id { names.intern(tag) } | Name)>;
        Many<T>: Vec<T> = items:T* { log.push(items.len().to_string()); items };
    }
}

mod arena {
    use super::{Arena, Expr};

    foretell::grammar! {
        #![context(arena: &'a Arena<'a, 'src>)]

        #[precedence(left("-"), right("^"))]
        E: &'a Expr<'a, 'src> = l:E op:"-" r:E { arena.add(Expr::Apply(l, op, r)) }
                              | l:E op:"^" r:E { arena.add(Expr::Apply(l, op, r)) }
                              | name:id { arena.add(Expr::Name(name)) };
    }
}

mod by_value {
    foretell::grammar! {
        #![context(radix: u32, unit: String, table: &'t [&'t str])]

        Items: Vec<String> = (n:num { format!("{}{unit}", u32::from_str_radix(n, radix)?) })*;
        #[start]
        Entry: &'t str = n:num { table.get(n.parse::<usize>()?).ok_or("no such entry")? };
    }
}

mod callback {
    use crate::own_lexer::{Amount, Token};

    foretell::grammar! {
        #![tokens(Token<'src>)]
        #![context(emit: &mut dyn FnMut(i64))]
        token "+" = Token::Plus;
        token num: Amount = Token::Number(_);

        Sum: () = Sum "+" Term { emit(0) } | Term;
        Term: () = n:num { emit(n.0) };
    }
}

#[test]
fn actions_fill_an_interner_in_order() {
    let (mut names, mut log) = (Interner::default(), Vec::new());
    assert_eq!(interned::parse_Path("a.b.a", &mut names, &mut log).unwrap(), [0, 1, 0]);
    assert_eq!(log, ["a", "b", "0..3", "a", "0..5"]);
    assert_eq!(interned::parse_Name("b", &mut names, &mut log).unwrap(), 1);
    assert_eq!(names.0, ["a", "b"]);
}

#[test]
fn groups_and_rules_with_parameters_see_the_context() {
    let (mut names, mut log) = (Interner::default(), Vec::new());
    assert_eq!(interned::parse_Tagged("#x y #y", &mut names, &mut log).unwrap(), [0, 1, 1]);
    assert_eq!(log, ["y", "3"]);
}

#[test]
fn an_error_runs_no_action_twice() {
    let (mut names, mut log) = (Interner::default(), Vec::new());
    assert_eq!(interned::parse_Path("a.b.1", &mut names, &mut log).unwrap_err().span(), 4..5);
    assert_eq!(log, ["a", "b", "0..3"]);
}

#[test]
fn values_can_live_in_an_arena() {
    fn show(expr: &Expr) -> String {
        match expr {
            Expr::Name(name) => (*name).to_owned(),
            Expr::Apply(left, operator, right) => {
                format!("({}{operator}{})", show(left), show(right))
            }
        }
    }
    let (source, arena) = (String::from("a - b ^ c ^ d - e"), Arena::default());
    assert_eq!(show(arena::parse_E(&source, &arena).unwrap()), "((a-(b^(c^d)))-e)");
    assert_eq!(arena.used.get(), 9);
}

#[test]
fn a_parameter_can_be_a_value() {
    assert_eq!(by_value::parse_Items("10 11", 2, "px".into(), &[]).unwrap(), ["2px", "3px"]);
}

#[test]
fn a_value_that_borrows_the_context_outlives_the_source() {
    let entry = by_value::parse_Entry(&String::from("1"), 10, String::new(), &["no", "yes"]);
    assert_eq!(entry.unwrap(), "yes");
}

#[test]
fn the_context_follows_the_users_own_tokens() {
    let (source, mut code) = ("1 + 2 + 3", Vec::new());
    callback::parse_Sum(source, lex(source), &mut |step| code.push(step)).unwrap();
    assert_eq!(code, [1, 2, 0, 3, 0]);
}
