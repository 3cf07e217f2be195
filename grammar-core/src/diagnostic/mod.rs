//! What can be wrong with a grammar, as data. [`Diagnostic::message`] puts it into words.

mod conflict;
mod cure;
mod wording;

pub use conflict::{Choice, Conflict, Evidence, Example, Fix, Move, Reason};
pub use cure::Cure;
pub(crate) use cure::{Detail, Remedy};
pub use wording::Message;

use crate::base::Location;

/// A problem, and where it is.
#[derive(Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What is wrong.
    pub problem: Problem,
    /// Where.
    pub at: Location,
    /// For a conflict, what its help says to write.
    pub cure: Option<Box<Cure>>,
    pub(crate) detail: Detail,
}

/// How many of the diagnostics are errors.
pub(crate) fn count_errors(diagnostics: &[Diagnostic]) -> usize {
    diagnostics.iter().filter(|it| it.is_error()).count()
}

impl Diagnostic {
    /// Whether it stops the grammar from compiling. If not, it is a warning.
    pub fn is_error(&self) -> bool {
        !matches!(
            self.problem,
            Problem::LeadingBar
                | Problem::SpacedRepetition { .. }
                | Problem::Unreachable { .. }
                | Problem::UnusedToken(_)
                | Problem::NoSuchTerminal { .. }
                | Problem::NeedlessGreedy { .. }
                | Problem::Starved { .. }
                | Problem::OperatorTakesAll { .. }
                | Problem::NeedlessLookahead { .. }
                | Problem::BareEof
                | Problem::NeedlessPrecedence(_)
                | Problem::NeedlessOperator(_)
        )
    }

    /// The lints whose `allow` silences it, if it is a warning.
    pub(crate) fn lints(&self) -> &'static [&'static str] {
        match self.problem {
            Problem::Unreachable { .. } | Problem::UnusedToken(_) => {
                &["warnings", "deprecated", "unused", "dead_code"]
            }
            Problem::LeadingBar
            | Problem::SpacedRepetition { .. }
            | Problem::BareEof
            | Problem::OperatorTakesAll { .. }
            | Problem::Starved { .. } => &["warnings", "deprecated"],
            _ => &["warnings", "deprecated", "unused", "unused_attributes"],
        }
    }
}

/// Something that is wrong with a grammar. Names and terminals are held as messages show them.
#[derive(Debug)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's line says what its fields are")]
pub enum Problem {
    /// The grammar is past one of the [limits](crate::limits).
    Limit(Limit),
    /// A literal that is no string, character or number, or has a bad escape.
    BadLiteral,
    /// A string or comment that never ends.
    Unclosed,
    /// A bracket without its partner.
    Unbalanced(char),
    /// An invisible character or a typographic quote.
    StrayCharacter(char),
    /// In a Rust file, text that the compiler would refuse, and what to do about it.
    NotRust(&'static str),
    /// `pub` before a rule or token.
    Visibility,
    /// A use of a rule or token that `#[cfg]` leaves out.
    LeftOut(String),
    /// A group of which `#[cfg]` leaves out every alternative.
    GroupLeftOut,
    /// `#![ast]` in a grammar that builds no tree.
    AstWithoutTree,
    /// The notation wants one thing and has another, or has nothing more.
    Expected { expected: &'static str, found: Option<String> },
    /// What should be a Rust type, path or pattern is not.
    BadRust(&'static str),
    /// `_` or `impl` in a rule's type.
    TypeNotWrittenOut,
    /// An option, attribute or parameter that is given twice.
    Repeated(String),
    /// `#![start]`.
    AttributeAsOption(String),
    /// `#[recover]`.
    OptionAsAttribute(String),
    /// An option, attribute or kind of level that does not exist.
    Unknown {
        what: &'static str,
        name: String,
        suggestion: Option<String>,
        known: &'static [&'static str],
    },
    /// An attribute with no rule below it.
    AttributeWithoutRule,
    /// An attribute that belongs at another place.
    MisplacedAttribute { attribute: &'static str, place: &'static str },
    /// An item that lacks its `;`.
    MissingSemicolon,
    /// A `->` rule in the middle of whose line this rule seems to begin.
    RuleInRule(String),
    /// A grammar with no rule to start from.
    NoRules,
    /// A file that is included again.
    IncludedTwice(String),
    /// A file that gives no text.
    Unreadable { path: String, reason: String },
    /// Another notation's arrow.
    WrongArrow(&'static str),
    /// A repeat of a rule's name with another type, other parameters or a second precedence.
    RuleDiffers { rule: String, what: &'static str, first: Location },
    /// Braces that are not last in their alternative.
    MisplacedBraces,
    /// A mark that means something in a `->` rule.
    NeedsQuotes(String),
    /// An EBNF mark in a `->` rule.
    MeantAsEbnf(String),
    /// An unquoted terminal in a `=` rule.
    MeantAsBnf(String),
    /// Touching marks with a `|` among them that may part two alternatives.
    BarInMarks(String),
    /// `[ ]` in a `=` rule.
    SquareBrackets,

    /// A name that is neither a rule nor a token, and cannot be meant to stand for itself.
    Undeclared { name: String, suggestion: Option<String> },
    /// A word that is these symbols without their spaces.
    RunTogether { word: String, symbols: String },
    /// Another notation's word for the empty alternative.
    MeantAsEmpty(String),
    /// A range of characters in a `->` rule.
    MeantAsRange,
    /// What reads as a label, and is probably a word and the terminal `:`.
    LabelIsAWord(String),
    /// A token whose name is taken.
    DeclaredTwice(String),
    /// `""`.
    EmptyLiteral,
    /// A label that is the name of a rule or token.
    LabelIsDeclared(String),
    /// A label that is the name of a parameter of `#![context]`.
    LabelIsContext(String),
    /// A label that no Rust variable can be called.
    LabelIsReserved(String),
    /// A label that one alternative has twice.
    LabelTwice(String),
    /// `span!(x)` where `x` is no label.
    SpanOfNoLabel(String),
    /// An action in this rule, which has no type.
    ActionWithoutType(String),
    /// A use of a name with the wrong number of arguments.
    Arguments { name: String, expected: usize, found: usize },
    /// A rule with parameters whose uses never stop calling for new ones.
    EndlessExpansion(String),
    /// `#[start]` on a rule with parameters.
    StartWithParameters,

    /// A pattern that cannot be used.
    BadPattern(PatternFault),
    /// A token, or a skip if `None`, that loses every tie to these.
    NeverMatches { token: Option<String>, rivals: Vec<Option<String>> },
    /// The same, where `#![contextual]` would let it win.
    WinsOnlyInContext { token: Option<String>, rivals: Vec<Option<String>> },
    /// The same with `#![contextual]`: wherever it can stand, one of these can too.
    WinsNowhere { token: Option<String>, rivals: Vec<Option<String>> },
    /// `#[verbatim]` without `#![contextual]`.
    VerbatimWithoutContext,
    /// `#[not_before]` without `#![contextual]`.
    NotBeforeWithoutContext,
    /// Something that makes sense only with `#![tokens]`.
    NeedsOwnLexer(&'static str),
    /// Something that makes sense only without `#![tokens]`.
    NotWithOwnLexer(&'static str),
    /// With `#![tokens]`, a literal that has no declaration.
    LiteralNotDeclared(String),
    /// A token with a type whose pattern has not exactly one `_`.
    PayloadPattern,
    /// A soft keyword that no token could match instead.
    SoftWithoutName(String),
    /// A terminal to split that is not made of two others.
    SplitWithoutParts(String),

    /// Rules that need each other, with no way out.
    Unproductive(Vec<String>),
    /// Rules that derive each other and nothing else, by these alternatives.
    Cycle { rules: Vec<String>, steps: Vec<String> },
    /// A repetition of something that can be empty.
    EmptyLoop(String),
    /// An operator that `#[precedence]` does not list, and the kind of level that it needs.
    NoLevel { rule: String, operators: Vec<String>, level: &'static str },
    /// An alternative of a `#[precedence]` rule whose operators are on several levels.
    NoSingleOperator(String),
    /// An operator that is listed twice.
    TwoLevels(String),
    /// An explained conflict.
    Conflict(Box<Conflict>),
    /// A conflict for which no example was found within the bounds.
    Unsettled { rule: String, terminals: Vec<String> },

    /// A warning: a `|` begins a rule's first line of alternatives, and so ends an empty one.
    LeadingBar,
    /// A warning: in a `=` rule, a mark after this item is spaced as an operator would be.
    SpacedRepetition { item: String, mark: char },
    /// A warning: no start rule reaches this rule.
    Unreachable { rule: String, has_parameters: bool },
    /// A warning: no rule uses this token.
    UnusedToken(String),
    /// A warning: an attribute or option names a terminal that no rule uses.
    NoSuchTerminal { attribute: &'static str, terminal: String },
    /// A warning: `#[greedy]` settles nothing for this terminal.
    NeedlessGreedy { rule: String, terminal: String },
    /// A warning: `#[greedy]` takes the terminals that this alternative needs, as in this input.
    Starved { alternative: String, terminals: Vec<String>, input: String },
    /// A warning: an operator takes these terminals even where they are meant for what follows the rule.
    OperatorTakesAll { rule: String, terminals: Vec<String> },
    /// A warning: this rule's `#[lookahead]` or `#[ordered]` settles nothing.
    NeedlessLookahead { rule: String, attribute: &'static str },
    /// A warning: in a `->` rule, `EOF` is a word and not the end of the input.
    BareEof,
    /// A warning: this rule has no operators that compete.
    NeedlessPrecedence(String),
    /// A warning: this terminal is no operator of the kind that it is listed as.
    NeedlessOperator(String),
}

impl Problem {
    pub(crate) fn at(self, at: Location) -> Diagnostic {
        Diagnostic { problem: self, at, cure: None, detail: Detail::Full }
    }
}

/// One of the [limits](crate::limits).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`FILE_BYTES`](crate::limits::FILE_BYTES).
    FileBytes,
    /// [`FILES`](crate::limits::FILES).
    Files,
    /// [`NESTING`](crate::limits::NESTING).
    Nesting,
    /// [`CODE_NESTING`](crate::limits::CODE_NESTING).
    CodeNesting,
    /// [`ALTERNATIVE_LENGTH`](crate::limits::ALTERNATIVE_LENGTH).
    AlternativeLength,
    /// [`NAMES`](crate::limits::NAMES).
    Names,
    /// [`INSTANCES`](crate::limits::INSTANCES).
    Instances,
    /// [`LEVELS`](crate::limits::LEVELS).
    Levels,
    /// [`PATTERN_SIZE`](crate::limits::PATTERN_SIZE).
    PatternSize,
    /// [`LEXER_STATES`](crate::limits::LEXER_STATES).
    LexerStates,
    /// [`SETTINGS`](crate::limits::SETTINGS).
    Settings,
    /// [`VIEWS`](crate::limits::VIEWS).
    Views,
    /// The size of what removing left recursion writes.
    Rewriting,
}

/// What is wrong with a pattern.
#[derive(Debug)]
#[non_exhaustive]
pub enum PatternFault {
    /// It is no regular expression.
    Syntax {
        /// Why not.
        reason: String,
        /// At which of its characters, from 1.
        character: usize,
        /// If it is all marks, the pattern that matches just those.
        escaped: Option<String>,
    },
    /// It is these marks, with a `.` among them that is probably meant as itself.
    BareDot(String),
    /// It can match nothing at all.
    MatchesEmpty,
    /// It has a class with no member.
    EmptyClass,
    /// It has `^` or `$`, or tests the text before it.
    LookAround,
    /// Never reported, since any lazy repetition is allowed.
    Lazy,
    /// More of it comes after a test of what comes next.
    TestNotLast,
    /// Its test of what comes next can match nothing, or any amount of text.
    TestOfAnyLength,
    /// The two texts of `nested` are the same, or one is empty.
    NoPair,
}
