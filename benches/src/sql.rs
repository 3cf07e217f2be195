//! Seeded statements of the small SQL.

use crate::random::Random;

const NAMES: &[&str] = &[
    "id",
    "name",
    "users",
    "orders",
    "total",
    "created_at",
    "price",
    "customer_id",
    "t",
    "o",
    "status",
    "items",
    "quantity",
    "selected",
    "order_line",
    "description",
    "a",
    "email",
    "is_active",
    "last_login_time",
];

/// About so many bytes of statements.
pub fn statements(bytes: usize) -> String {
    let (mut writer, mut text) = (Writer(Random::new(3)), String::new());
    while text.len() < bytes {
        text += &(writer.statement() + ";\n");
    }
    text
}

struct Writer(Random);

impl Writer {
    fn name(&mut self) -> String {
        self.0.pick(NAMES).to_owned()
    }

    fn list(&mut self, most: usize, item: fn(&mut Self) -> String) -> String {
        (0..=self.0.below(most)).map(|_| item(self)).collect::<Vec<_>>().join(", ")
    }

    fn maybe(&mut self, words: &str, item: fn(&mut Self) -> String) -> String {
        if self.0.below(2) == 0 { format!(" {words} {}", item(self)) } else { String::new() }
    }

    fn statement(&mut self) -> String {
        let name = self.name();
        match self.0.below(10) {
            0 | 1 => format!(
                "insert into {name} ({}) values ({})",
                self.list(5, Self::name),
                self.list(5, Self::value)
            ),
            2 => {
                let set = |it: &mut Self| format!("{} = {}", it.name(), it.value());
                format!(
                    "update {name} set {}{}",
                    self.list(3, set),
                    self.maybe("where", Self::test)
                )
            }
            3 => format!("delete from {name} where {}", self.test()),
            4 => {
                let column = |it: &mut Self| {
                    it.name()
                        + it.0.pick(&[" int primary key", " text not null", " list<int>", " date"])
                };
                format!("create table {name} ({})", self.list(6, column))
            }
            _ => self.select(),
        }
    }

    fn select(&mut self) -> String {
        let output = |it: &mut Self| it.value() + &it.maybe("as", Self::name);
        let head = format!(
            "select{} {}\nfrom {}",
            self.0.pick(&["", "", " distinct"]),
            self.list(4, output),
            self.name()
        );
        let join = self.0.pick(&["join", "left join", "inner join"]);
        head + &self.maybe(join, |it| format!("{} on {}", it.name(), it.test()))
            + &self.maybe("where", Self::test)
            + &self.maybe("group by", |it| it.list(2, Self::name) + &it.maybe("having", Self::test))
            + &self.maybe("order by", |it| it.name() + it.0.pick(&["", " asc", " desc"]))
            + &self.maybe("limit", |it| it.0.pick(&["10", "100 offset 20"]).to_owned())
    }

    fn test(&mut self) -> String {
        let left = self.value();
        match self.0.below(12) {
            0..=2 => format!(
                "{left} = {} {} {}",
                self.value(),
                self.0.pick(&["and", "or", "and not"]),
                self.test()
            ),
            3 => left + self.0.pick(&[" is null", " is not null"]),
            4 => format!("{left} in ({})", self.list(4, Self::value)),
            5 => format!("{left} between 1 and {}", self.value()),
            _ => format!(
                "{left} {} {}",
                self.0.pick(&["=", "=", "<>", "<", ">", "<=", ">=", "like"]),
                self.value()
            ),
        }
    }

    fn value(&mut self) -> String {
        match self.0.below(32) {
            0..=5 => self.0.below(2000).to_string(),
            6..=8 => format!("'{} {}'", self.name(), self.name()),
            9..=13 => format!("{}.{}", self.name(), self.name()),
            14 | 15 => format!("{}({})", self.0.pick(&["count", "sum", "lower"]), self.value()),
            16..=18 => {
                format!("{} {} {}", self.name(), self.0.pick(&["+", "-", "*", "/"]), self.value())
            }
            19 => format!("case when {} then {} else null end", self.test(), self.value()),
            _ => self.name(),
        }
    }
}
