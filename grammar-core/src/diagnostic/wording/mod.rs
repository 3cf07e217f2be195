//! The words of every diagnostic.

mod conflict;

use std::fmt;

use super::{Diagnostic, Limit, PatternFault, Problem};
use crate::base::{CollectVec, Location, Sources, limits};
use crate::model::built_in::BUILT_IN;

/// A diagnostic in words.
#[derive(Debug)]
#[non_exhaustive]
pub struct Message {
    /// The first line.
    pub title: String,
    /// What to say at each place. The diagnostic's own place is shown whether or not it is listed.
    pub labels: Vec<(Location, String)>,
    /// The lines of explanation.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
}

impl fmt::Display for Message {
    /// The title, the notes and the help, without the labels.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.title)?;
        for note in &self.notes {
            write!(f, "\n{note}")?;
        }
        match &self.help {
            Some(help) => write!(f, "\nhelp: {help}"),
            None => Ok(()),
        }
    }
}

impl Diagnostic {
    /// Puts the diagnostic into words.
    pub fn message(&self, sources: &Sources) -> Message {
        let (title, help) = match &self.problem {
            Problem::Conflict(conflict) => {
                return conflict::with_cure(conflict::message(conflict, sources), self);
            }
            problem => words(problem),
        };
        let mut message = Message {
            title,
            labels: Vec::new(),
            notes: Vec::new(),
            help: (!help.is_empty()).then_some(help),
        };
        match &self.problem {
            Problem::Cycle { steps, .. } => {
                message.notes = steps.iter().map(|step| format!("  {step}")).collect_vec()
            }
            Problem::RuleDiffers { first, .. } => {
                message
                    .notes
                    .push(format!("the rule is first written at {}", position(*first, sources)));
                message.labels.push((*first, "first written here".to_owned()));
            }
            Problem::Unsettled { .. } => {
                message
                    .notes
                    .push(format!("{}, and no short example was found", conflict::PAST_THE_BOUND));
                return conflict::with_cure(message, self);
            }
            Problem::Starved { input, .. } => {
                message.notes.push(format!("it is meant for input such as: {input}"))
            }
            _ => {}
        }
        message
    }
}

/// `line 3, column 7`, or `lua.grammar:3:7`.
fn position(at: Location, sources: &Sources) -> String {
    let (line, column) = sources.line_column(at);
    match sources.in_file(at) {
        Some((file, _)) => format!("{}:{line}:{column}", file.name),
        None => format!("line {line}, column {column}"),
    }
}

/// `a`, `a or b`, `a, b or c`.
fn list(items: &[String], conjunction: &str) -> String {
    match items {
        [rest @ .., last] if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => items.join(""),
    }
}

fn ticked(names: &[String]) -> Vec<String> {
    names.iter().map(|name| format!("`{name}`")).collect_vec()
}

/// A title and a help, each a format string with its arguments.
macro_rules! say {
    ($title:literal $(, $argument:expr)*) => {
        said(format_args!($title $(, $argument)*), format_args!(""))
    };
    ($title:literal $(, $argument:expr)*; $($help:tt)+) => {
        said(format_args!($title $(, $argument)*), format_args!($($help)+))
    };
}

fn said(title: fmt::Arguments, help: fmt::Arguments) -> (String, String) {
    (fmt::format(title), fmt::format(help))
}

/// The title and the help, which may be empty.
#[rustfmt::skip] // It reads as a table, with a line for each problem.
fn words(problem: &Problem) -> (String, String) {
    use Problem as P;
    match problem {
        P::Limit(limit) => too_large(*limit),
        P::BadLiteral => say!("this literal cannot be a terminal"; "write a string as Rust does: \"text\", or r\"text\" to keep backslashes"),
        P::Unclosed => say!("this string or comment is never closed"),
        P::Unbalanced(bracket) => say!("this `{bracket}` has no partner"; "a bracket that stands alone needs quotes: \"{bracket}\""),
        P::StrayCharacter(quote @ ('“' | '”' | '„' | '‘' | '’')) => say!("`{quote}` is a typographic quote"; "write terminals in straight quotes: \"text\""),
        P::StrayCharacter(letter) => say!("the character U+{:04X} cannot stand in a grammar", *letter as u32; "delete it, or put it in quotes as an escape"),
        P::NotRust(help) => say!("Rust does not allow this in a macro call"; "{help}"),
        P::Visibility => say!("a grammar has no `pub`: each rule's `parse_` function is public already"; "remove it, and write #[start] above each further rule that you parse from; to hide the functions, put the grammar in a private module"),
        P::LeftOut(name) => say!("`{name}` is used here, but #[cfg] leaves it out"; "put the same #[cfg] before this alternative, or above its rule"),
        P::GroupLeftOut => say!("#[cfg] leaves out every alternative of this group"; "put the #[cfg] before the alternative that holds the group, or add an empty alternative"),
        P::AstWithoutTree => say!("#![ast] gives views of a tree, and this grammar builds none"; "remove the rules' types and actions, or add a plain #![recover], which gives a tree beside the values"),
        P::Expected { expected, found: Some(found) } => say!("expected {expected}, found {found}"),
        P::Expected { expected, found: None } => say!("expected {expected} after this"),
        P::BadRust("code") => say!("this is not valid Rust code"; "look for a bracket or a quote without its partner"),
        P::BadRust(what) => say!("this is not a valid Rust {what}"),
        P::TypeNotWrittenOut => say!("a rule's type must be written out, without `_` or `impl`"; "the text of a token is `&'src str`, and a closure can be a `Box<dyn Fn(…)>`"),
        P::Repeated(name) => say!("`{name}` is given twice"),
        P::AttributeAsOption(name) => say!("`{name}` belongs to one rule"; "write #[{name}…], without the `!`, above that rule"),
        P::OptionAsAttribute(name) => say!("`{name}` is an option of the whole grammar"; "write #![{name}…], with a `!`"),
        P::Unknown { what, name, suggestion: Some(known), .. } => say!("unknown {what} `{name}`"; "did you mean `{known}`?"),
        P::Unknown { what, name, known, .. } => say!("unknown {what} `{name}`"; "there are: {}", known.iter().map(|&name| name.to_owned()).collect_vec().join(", ")),
        P::MisplacedAttribute { attribute, place } => say!("`#[{attribute}]` cannot stand here"; "it goes {place}"),
        P::AttributeWithoutRule => say!("this attribute has no rule below it"),
        P::MissingSemicolon => say!("missing `;` after this"; "every rule and declaration ends with `;`"),
        P::RuleInRule(name) => say!("missing `;` after this: a rule `{name}` seems to begin here"; "end each rule with `;`, or quote the arrow after `{name}` if it is a terminal"),
        P::NoRules => say!("the grammar has no rule to start from"; "write one, such as `List -> id | List , id;`"),
        P::IncludedTwice(path) => say!("{path:?} is included twice"),
        P::Unreadable { path, reason } => say!("cannot read {path:?}: {reason}"; "the path starts from the folder of Cargo.toml"),
        P::WrongArrow(":") => say!("expected a type and then `->` or `=` after this `:`"; "a rule is `Name -> a b;` or `Name = \"a\" \"b\";`, and with a type, `Name: Type = …;`"),
        P::WrongArrow(arrow) => say!("a rule is not written with `{arrow}`"; "write `->` for BNF, or `=` for EBNF"),
        P::RuleDiffers { rule, what: "precedence", .. } => say!("`{rule}` has a second #[precedence]"; "put all its levels in one"),
        P::RuleDiffers { rule, what, .. } => say!("`{rule}` is written again, and differs in its {what}"; "repeating a name adds alternatives to one rule"),
        P::MisplacedBraces => say!("braces hold an action, which must come last in its alternative"; "for the terminals write \"{{\" and \"}}\"; for a repetition write `(…)*` in a `=` rule"),
        P::NeedsQuotes(mark) if mark.len() > 1 && mark.starts_with(':') => say!("`{mark}` could be one terminal, or a label's `:` and `{}`", &mark[1..]; "write {mark:?} for the terminal, or put a space after the `:`"),
        P::NeedsQuotes(mark) if mark == ";" => say!("this `;` would end the rule, which seems to go on"; "write \";\" for the terminal, or remove it"),
        P::NeedsQuotes(mark) if mark == "'" => say!("`'` needs quotes to be a terminal"; "write \"'\"; a word is quoted as \"word\""),
        P::NeedsQuotes(mark) => say!("`{mark}` needs quotes to be a terminal"; "write {mark:?}"),
        P::MeantAsEbnf(mark) => say!("this `{mark}` looks like EBNF, but in a `->` rule marks stand for themselves"; "write `=` for EBNF, or quote the mark: {mark:?}"),
        P::MeantAsBnf(mark) => say!("`{mark}` needs quotes in a `=` rule"; "write {mark:?}, or write the rule with `->`, where marks stand for themselves"),
        P::BarInMarks(marks) => say!("`{marks}` could be one terminal, or have a `|` between alternatives"; "put spaces round the `|`, or write {marks:?} for the terminal"),
        P::SquareBrackets => say!("square brackets mean nothing in a `=` rule"; "write `(…)?` for something optional, or \"[\" and \"]\" for the terminals"),

        P::Undeclared { name, suggestion: Some(known) } => say!("there is no rule or token named `{name}`"; "did you mean `{known}`? For the word itself, write {name:?}"),
        P::Undeclared { name, .. } => say!("there is no rule or token named `{name}`"; "declare it, or write {name:?} for the word itself"),
        P::RunTogether { word, symbols } => say!("there is no rule or token named `{word}`"; "put spaces between symbols: `{symbols}`. For the word itself, write {word:?}"),
        P::MeantAsEmpty(word) => say!("`{word}` would stand for itself, and not for an empty alternative"; "write an empty alternative as nothing, or as ε. For the word itself, write {word:?}"),
        P::MeantAsRange => say!("this looks like a range of characters, but in a `->` rule marks stand for themselves"; "declare a token, as in `token digit = r\"[0-9]\";`, or quote the mark"),
        P::LabelIsAWord(name) => say!("`{name} :` would be a label, and not two terminals"; "write `{name} \":\"` for the terminals, or `{name}:` for the label"),
        P::DeclaredTwice(name) => say!("`{name}` is already the name of a rule or token"; "to give a token several forms, join its patterns with `|`"),
        P::EmptyLiteral => say!("a terminal cannot be empty"; "write an empty alternative as nothing, or as ε"),
        P::LabelIsDeclared(name) => say!("`{name}` names a rule or token, so it cannot be a label"; "write \":\" for the terminal, or choose another label"),
        P::LabelIsContext(name) => say!("`{name}` is a parameter of #![context(…)], so it cannot be a label"; "choose another label"),
        P::LabelIsReserved(name) => say!("`{name}` cannot be a label, since no Rust variable can have that name"),
        P::LabelTwice(name) => say!("the label `{name}` is used twice in this alternative"; "give each symbol a label of its own"),
        P::SpanOfNoLabel(name) => say!("this action uses `span!({name})`, but its alternative has no label `{name}`"; "write `{name}:` before a symbol"),
        P::ActionWithoutType(rule) => say!("`{rule}` has an action but no type"; "write `{rule}: Type` before the arrow; for the terminals, write \"{{\" and \"}}\""),
        P::Arguments { name, expected: 0, .. } => say!("`{name}` takes no arguments"; "for the terminal, write \"<\""),
        P::Arguments { name, expected, found } => say!("`{name}` takes {expected} argument{}, and is given {found}", if *expected == 1 { "" } else { "s" }),
        P::EndlessExpansion(rule) => say!("`{rule}` expands without end: each use calls for another, with new arguments"; "pass the parameters on unchanged where the rule uses itself (uses may be {} deep)", limits::NESTING / 2),
        P::StartWithParameters => say!("a rule with parameters cannot be a start rule"; "write a rule that uses it, and mark that one"),

        P::BadPattern(fault) => bad_pattern(fault),
        P::NeverMatches { token, rivals } => say!("{}", never_matches(token, rivals); "{TIES}"),
        P::WinsOnlyInContext { token, rivals } => say!("{}", never_matches(token, rivals); "write #![contextual], so that only the terminals that can stand at a place are matched there, and #[verbatim] above any token for free text, such as the inside of a string, or it loses to keywords and to what is skipped. Without the option, {TIES}"),
        P::WinsNowhere { token, rivals } => say!("{}, wherever it can stand", never_matches(token, rivals); "{TIES}; a keyword is reserved even where it cannot stand, unless it is in #![soft(…)]"),
        P::NotBeforeWithoutContext => say!("`#[not_before]` needs #![contextual]"; "write #![contextual] at the top of the grammar, so that the lexer knows what can stand"),
        P::VerbatimWithoutContext => say!("`#[verbatim]` needs #![contextual]"; "write #![contextual] at the top of the grammar, so that the token is matched only where it can stand"),
        P::NeedsOwnLexer(what) => say!("{what} needs #![tokens(…)]"; "without a lexer of your own, write `token name = r\"pattern\";` and use literals as they are"),
        P::NotWithOwnLexer(what) => say!("{what} cannot be used with #![tokens(…)]"; "your lexer decides what the tokens are; declare each as `token \"+\" = MyToken::Plus;`"),
        P::LiteralNotDeclared(name) if BUILT_IN.iter().any(|(it, _)| it == name) => say!("with #![tokens(…)], no token is built in, so `{name}` must be declared"; "write `token {name} = MyToken::Variant;`, or declare {name:?} for the word itself"),
        P::LiteralNotDeclared(text) => say!("with #![tokens(…)], {text:?} must be declared"; "write `token {text:?} = MyToken::Variant;`"),
        P::PayloadPattern => say!("a token with a type needs exactly one `_` in its pattern, where the value is"; "write `token num: i64 = MyToken::Num(_);`"),
        P::SoftWithoutName(word) => say!("{word:?} cannot be soft: no token would match it as a name"; "use `id`, or a token of your own that matches the word, in some rule (with #![tokens(…)], a token `id` without a type)"),
        P::SplitWithoutParts(word) => say!("{word:?} cannot be split: it is not made of two terminals that the rules use"),

        P::Unproductive(rules) if rules.len() == 1 => say!("`{}` has no base case, so it is unproductive: it matches no input", rules[0]; "add an alternative that does not use `{}`", rules[0]),
        P::Unproductive(rules) => say!("{} have no base case, so they are unproductive: each needs another of them", list(&ticked(rules), "and"); "add an alternative that uses none of them"),
        P::Cycle { rules, .. } => say!("`{}` can derive itself without taking any input, through the cycle {} -> {}", rules[0], rules.join(" -> "), rules[0]; "a cycle gives its inputs endlessly many trees; remove one of these alternatives, or make it take a token"),
        P::EmptyLoop(part) => say!("`{part}` repeats something that can be empty, so it could loop for ever"; "make each round take at least one token"),
        P::NoLevel { rule, operators, level } => say!("the operator {} has no level in the #[precedence] of `{rule}`", list(operators, "or"); "add a level such as {level}({}); the loosest level comes first", operators.join(", ")),
        P::NoSingleOperator(alternative) => say!("`{alternative}` has no operator of one level"; "write one alternative for each level, with its operator as a terminal or a rule of single terminals, and no optional part before it"),
        P::TwoLevels(operator) => say!("{operator} is listed twice in #[precedence]"; "a terminal can have one level as an infix, one as a prefix and one as a postfix operator"),
        P::Conflict(conflict) => conflict::title(&conflict.rule, &conflict.terminals),
        P::Unsettled { rule, terminals } => conflict::title(rule, terminals),

        P::LeadingBar => say!("this `|` has an empty alternative before it, so the rule can match nothing"; "remove the `|`, or write ε before it if that is meant"),
        P::SpacedRepetition { item, mark } => say!("this `{mark}` is spaced like an operator, but in a `=` rule it is EBNF and applies to `{item}`"; "write \"{mark}\" for the terminal, or `{item}{mark}` if that is meant"),
        P::Unreachable { rule, has_parameters: true } => say!("no start rule reaches `{rule}`"; "use it or remove it"),
        P::Unreachable { rule, .. } => say!("no start rule reaches `{rule}`"; "use it, remove it, or write #[start] above it"),
        P::UnusedToken(token) => say!("no rule uses the token `{token}`"; "use it, remove it, or declare it with `skip` to have it ignored"),
        P::NoSuchTerminal { attribute, terminal } => say!("`{attribute}` names {terminal}, which no rule uses"; "correct it or remove it"),
        P::NeedlessGreedy { rule, terminal } => say!("#[greedy({terminal})] settles nothing: `{rule}` never has to choose between ending and going on with {terminal}"; "remove it"),
        P::OperatorTakesAll { rule, terminals } => say!("after an operand, {} always starts this operator, though it can also follow a whole `{rule}`", list(terminals, "or"); "valid input may be refused; write #[lookahead] above `{rule}`, so that the parser reads on until it can tell"),
        P::Starved { alternative, terminals, .. } => say!("`{alternative}` can never match: #[greedy] always takes the {} that it needs", list(terminals, "or"); "write #[lookahead] or #[ordered] in place of that #[greedy]; they lose no sentence"),
        P::NeedlessLookahead { rule, attribute } => say!("`#[{attribute}]` settles nothing: one token settles every choice in `{rule}`"; "remove it"),
        P::BareEof => say!("in a `->` rule, `EOF` stands for the word \"EOF\""; "for the end of the input, write the rule with `=`; for the word, put it in quotes"),
        P::NeedlessPrecedence(rule) => say!("#[precedence] settles nothing: `{rule}` has no operators that compete"; "it applies to alternatives such as `{rule} + {rule}`, in the rule or in one that it starts or ends with"),
        P::NeedlessOperator(operator) => say!("this level of {operator} settles nothing: no alternative has it as that kind of operator"; "remove it"),
    }
}

const TIES: &str = "on a tie a literal beats a pattern, an earlier pattern beats a later one, and the built-in tokens come last";

fn never_matches(token: &Option<String>, rivals: &[Option<String>]) -> String {
    let name = |token: &Option<String>| {
        token.as_ref().map_or("a `skip`".to_owned(), |name| format!("`{name}`"))
    };
    let rivals = list(&rivals.iter().map(name).collect_vec(), "or");
    let this =
        token.as_ref().map_or("this `skip`".to_owned(), |name| format!("the token `{name}`"));
    format!("{this} can never match: all that it matches is taken by {rivals}")
}

fn too_large(limit: Limit) -> (String, String) {
    match limit {
        Limit::FileBytes => {
            say!("the grammar is longer than the limit of {} bytes", limits::FILE_BYTES)
        }
        Limit::Files => say!("the grammar includes more than the limit of {} files", limits::FILES),
        Limit::Nesting => {
            say!("this is nested deeper than the limit of {} levels", limits::NESTING; "move the inner part to a rule of its own")
        }
        Limit::CodeNesting => say!(
            "this Rust code is nested deeper than the limit of {} levels",
            limits::CODE_NESTING
        ),
        Limit::AlternativeLength => say!(
            "this alternative has more than the limit of {} symbols",
            limits::ALTERNATIVE_LENGTH
        ),
        Limit::Names => say!(
            "the grammar has more than the limit of {} rules, terminals or labels",
            limits::NAMES
        ),
        Limit::Instances => {
            say!("the rules with parameters have more than the limit of {} distinct uses", limits::INSTANCES; "write the most used ones out, or pass the parameters on unchanged where a rule uses itself")
        }
        Limit::Levels => say!("#[precedence] has more than the limit of {} levels", limits::LEVELS),
        Limit::Settings => {
            say!("the #[cfg]s ask about more than the limit of {} names", limits::SETTINGS)
        }
        Limit::Views => say!("#![ast] would need more than the limit of {} views", limits::VIEWS),
        Limit::PatternSize => {
            say!("this pattern is too large once its counted repetitions are written out"; "repeat with `+` and check the length in an action; `\\w` and `\\d` are large Unicode classes, unlike [0-9]")
        }
        Limit::LexerStates => {
            say!("this pattern makes the lexer too large: more than {} states", limits::LEXER_STATES; "avoid a counted repetition after a repetition that matches the same characters")
        }
        Limit::Rewriting => {
            say!("this rule's left recursion is too large to rewrite"; "let fewer rules start with each other")
        }
    }
}

fn bad_pattern(fault: &PatternFault) -> (String, String) {
    match fault {
        PatternFault::Syntax { reason, character, escaped } => {
            let help = escaped.as_ref().map(|escaped| format!("a token is declared with a regular expression; for just these marks write r\"{escaped}\""));
            (format!("bad pattern: {reason}, at character {character}"), help.unwrap_or_default())
        }
        PatternFault::BareDot(marks) => {
            say!("in a pattern `.` matches any character, and not just a dot"; "write r\"{}\" for these marks, or r\"{}\" for any character", marks.replace('.', "\\."), marks.replace('.', "[^\\n]"))
        }
        PatternFault::MatchesEmpty => {
            say!("bad pattern: it can match empty text"; "a token needs at least one character; write `+` for `*`, and make the token optional in the rules")
        }
        PatternFault::EmptyClass => {
            say!("bad pattern: it has a class that no character belongs to")
        }
        PatternFault::LookAround => {
            say!("bad pattern: the lexer has no `^`, `$`, `\\B` or look-behind"; "for the start of a line, match the `\\n` before it; for its end, finish with `(?![^\\n])`, and for the end of the input with `(?![\\s\\S])`")
        }
        PatternFault::Lazy => say!("bad pattern: this lazy repetition cannot be matched"),
        PatternFault::TestNotLast => {
            say!("bad pattern: `(?=…)`, `(?!…)` and `\\b` can only end a pattern or a branch of it, one at a time"; "a token starts where the one before it ends, so it needs no `\\b` in front; to stop at some text, use a lazy repetition, as in `.+?(?=end)`")
        }
        PatternFault::TestOfAnyLength => {
            say!("bad pattern: what `(?=…)` or `(?!…)` looks for must have at least one character, and no `*` or `+`"; "test for a class or plain text, or look further with a function after `=>`")
        }
        PatternFault::NoPair => {
            say!("`nested` needs two different texts, and neither can be empty"; "text between two like marks cannot nest; match it with a lazy pattern, such as r\"(?s)'.*?'\"")
        }
    }
}
