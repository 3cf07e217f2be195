//! Lexemes without their repeats in other modes, and how those of different modes get in each other's way.

use super::lexer::LexerRule;
use super::modes::Lexeme;

/// Lexemes that match alike and give the same.
pub(super) struct Entry<'a, 'b> {
    pub lexeme: Lexeme<'a, 'b>,
    /// The rules of the others.
    pub copies: Vec<&'b LexerRule<'a>>,
}

pub(super) fn merged<'a, 'b>(lexemes: Vec<Lexeme<'a, 'b>>) -> Vec<Entry<'a, 'b>> {
    let mut entries: Vec<Entry> = Vec::new();
    for lexeme in lexemes {
        match entries
            .iter_mut()
            .find(|it| it.lexeme.token == lexeme.token && it.lexeme.pattern == lexeme.pattern)
        {
            Some(entry) => entry.copies.push(lexeme.rule),
            None => entries.push(Entry { lexeme, copies: Vec::new() }),
        }
    }
    entries
}

impl Entry<'_, '_> {
    pub fn modes(&self) -> impl Iterator<Item = usize> {
        self.copies.iter().chain([&self.lexeme.rule]).map(|rule| rule.mode)
    }

    pub fn shares_a_mode(&self, other: &Self) -> bool {
        self.modes().any(|mode| other.modes().any(|it| it == mode))
    }

    /// Whether it is skipped, and is nothing but white space of any length.
    pub fn is_white_space(&self) -> bool {
        let alphabet = self.lexeme.pattern.alphabet();
        self.lexeme.token.is_none()
            && !alphabet.is_empty()
            && alphabet.letters().all(char::is_whitespace)
    }

    /// Whether the token must be verbatim: its modes skip nothing, and another mode's skip could take its text.
    pub fn is_verbatim(&self, all: &[Self]) -> bool {
        let mut skips = all.iter().filter(|it| it.lexeme.token.is_none());
        !skips.clone().any(|skip| skip.shares_a_mode(self))
            && skips.any(|skip| skip.lexeme.pattern.first().meets(&self.lexeme.pattern.first()))
    }

    /// Whether the token must bar a skip of other modes, whose opener is text to it. If the skip's modes
    /// have a token of its type too, the parser takes both alike and cannot tell the mode.
    pub fn bars(&self, skip: &Self, all: &[Self]) -> bool {
        let (own, theirs) = (&self.lexeme.pattern, &skip.lexeme.pattern);
        own.first().meets(&theirs.first())
            && own.can_start_with(&theirs.opener())
            && !all.iter().any(|it| it.lexeme.token == self.lexeme.token && it.shares_a_mode(skip))
            && !self.is_verbatim(all)
    }

    /// The hidden rules among its own that lead from one live mode to another.
    pub fn hidden_moves(&self) -> impl Iterator<Item = &str> {
        let is_lost = self.lexeme.token.is_none() && !self.lexeme.is_joined;
        let rules = [&self.lexeme.rule].into_iter().chain(&self.copies);
        rules.filter(move |rule| is_lost && !rule.moves.is_empty()).map(|rule| rule.name)
    }
}
