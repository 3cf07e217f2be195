//! Printing a grammar in Foretell's notation.

use crate::grammar::{Grammar, Item};

impl Grammar {
    /// The grammar as Foretell reads it, one rule to a line and with every terminal quoted:
    /// `=` rules if there is any EBNF, and otherwise `->` rules.
    pub fn to_text(&self) -> String {
        let arrow = if self.has_ebnf() { "=" } else { "->" };
        self.rules
            .iter()
            .map(|rule| {
                let body = self.alternatives_text(&rule.alternatives);
                format!("{} {arrow} {body};\n", rule.name)
            })
            .collect()
    }

    /// One item as [`to_text`](Self::to_text) prints it, for printers that add labels and actions.
    pub fn item_text(&self, item: &Item) -> String {
        match item {
            Item::Terminal(text) => format!("{text:?}"),
            Item::Rule(rule) => self.rules[*rule].name.clone(),
            Item::Group(alternatives) => format!("({})", self.alternatives_text(alternatives)),
            Item::Optional(item) => format!("{}?", self.operand_text(item)),
            Item::Star(item) => format!("{}*", self.operand_text(item)),
            Item::Plus(item) => format!("{}+", self.operand_text(item)),
            Item::SeparatedStar(item, separator) => {
                format!("{} ** {}", self.operand_text(item), self.operand_text(separator))
            }
            Item::SeparatedPlus(item, separator) => {
                format!("{} ++ {}", self.operand_text(item), self.operand_text(separator))
            }
        }
    }

    /// Brackets keep two marks in a row from being read as one, such as `**`.
    fn operand_text(&self, item: &Item) -> String {
        match item {
            Item::Terminal(_) | Item::Rule(_) | Item::Group(_) => self.item_text(item),
            _ => format!("({})", self.item_text(item)),
        }
    }

    fn alternatives_text(&self, alternatives: &[Vec<Item>]) -> String {
        let texts: Vec<_> = alternatives.iter().map(|items| self.sequence_text(items)).collect();
        texts.join(" | ")
    }

    fn sequence_text(&self, items: &[Item]) -> String {
        if items.is_empty() {
            return "ε".to_owned();
        }
        let texts: Vec<_> = items.iter().map(|item| self.item_text(item)).collect();
        texts.join(" ")
    }
}
