//! The command line, and the help that describes it.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

const TOUR: &str = "\
A first grammar, saved as sums.grammar:

  E -> E + T | T;
  T -> T * F | F;
  F -> ( E ) | id;

Then try:

  foretell check sums.grammar                      is it LL(1) once it is rewritten?
  foretell table sums.grammar --as-written         see why it is not LL(1) as it stands
  foretell rewrite sums.grammar --steps            watch the left recursion go
  echo 'a + b' | foretell parse sums.grammar -     the tree, in the shape that you wrote
  echo 'a + b' | foretell trace sums.grammar -     each move of the parser

`->` rules are BNF: marks and undeclared words stand for themselves. `=` rules are EBNF:
List = \"[\" Item ** \",\" \"]\";  The tokens id, num and string are built in, and
token hex = r\"0x[0-9a-f]+\";  declares another. Actions are never run.

Exit status: 0 for success, 1 for a bad grammar or input, 2 for bad usage.";

/// Check an LL(1) grammar, see its sets, table and rewrites, and parse with it, without compiling Rust
#[derive(Parser)]
#[command(name = "foretell", version, after_help = TOUR)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Show the errors and warnings that the macro would give
    ///
    /// In a Rust file every `grammar!` call is checked, unless --rule picks one.
    Check(Check),
    /// Show nullable, FIRST, FOLLOW and SELECT
    ///
    /// A nonterminal is nullable if it can match nothing. FIRST holds the terminals that it can
    /// start with, and FOLLOW those that can come after it. SELECT holds the lookaheads on which a
    /// production is taken. `$` is the end of the input.
    Sets(View),
    /// Show the predictive parsing table, with conflicting cells marked
    ///
    /// Each cell holds the production to take for a nonterminal and a lookahead. A grammar is LL(1)
    /// if no cell holds two. `$` is the end of the input.
    Table(View),
    /// Print the LL(1) grammar as plain `->` rules that can be read back in
    ///
    /// Types, labels and actions are left out. A conflict stays in the rules that have it.
    Rewrite(Rewrite),
    /// Parse an input, and print its tree or its errors
    ///
    /// The tree has the shape of the grammar as written. Parsing stops at the first error, unless
    /// the grammar has #![recover].
    Parse(Parse),
    /// Show the stack, the remaining input and the production at each step of a parse
    ///
    /// The steps are those of the rewritten grammar. The top of the stack is on the left.
    Trace(Trace),
    /// Print random sentences of the grammar
    ///
    /// Each one is parsed before it is printed.
    Generate(Generate),
    /// Write one HTML page with railroad diagrams, sets, table, rewrites and conflicts
    ///
    /// The page has no scripts and needs no network.
    Report(Report),
    /// Turn a yacc, Bison or ANTLR 4 grammar into a grammar file
    ///
    /// Rules keep their names and their shape. What cannot be carried over, such as an action, becomes
    /// a comment, and is summed up on standard error.
    Import(Import),
    /// Run a language server for grammar files, on standard input and output
    ///
    /// An editor starts it. It gives diagnostics with quick fixes, definitions, references, renaming,
    /// an outline, hover and completion.
    Lsp(Lsp),
}

#[derive(Args)]
pub(crate) struct Source {
    /// A .grammar file, a Rust file that holds `grammar!`, or - for standard input
    pub file: PathBuf,
    /// Start from this rule, in the first grammar that has it [default: the first rule]
    #[arg(long, value_name = "NAME")]
    pub rule: Option<String>,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args)]
pub(crate) struct Settings {
    /// Set a name for #[cfg], as in `--cfg unix` or `--cfg feature=fast` [default: none is set]
    #[arg(long, value_name = "NAME[=VALUE]", value_parser = setting)]
    pub cfg: Vec<String>,
}

/// A setting as the reader spells it. A shell strips the quotes that rustc wants, so they are optional.
fn setting(text: &str) -> Result<String, std::convert::Infallible> {
    Ok(match text.split_once('=') {
        Some((name, value)) => format!("{}={:?}", name.trim(), value.trim().trim_matches('"')),
        None => text.trim().to_owned(),
    })
}

#[derive(Args)]
pub(crate) struct Check {
    #[command(flatten)]
    pub source: Source,
    /// List the choices that look past one token, and how far
    #[arg(long)]
    pub lookahead: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(crate) struct View {
    #[command(flatten)]
    pub source: Source,
    /// Show the grammar as you wrote it, before any rewrite
    #[arg(long)]
    pub as_written: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(crate) struct Rewrite {
    #[command(flatten)]
    pub source: Source,
    /// Show each rewrite and its reason, in comments above the result
    #[arg(long)]
    pub steps: bool,
    /// Apply one classic step and nothing else, to compare with a textbook
    #[arg(long, value_name = "STEP")]
    pub only: Option<Classic>,
    /// The order of substitution for `--only left-recursion`; other rules follow as written
    #[arg(long, value_name = "A,B", value_delimiter = ',', requires = "only")]
    pub order: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Classic {
    /// Remove left recursion by ordered substitution
    LeftRecursion,
    /// Factor out common prefixes
    Factor,
    /// Remove ε-productions
    Empty,
}

#[derive(Args)]
pub(crate) struct Parse {
    #[command(flatten)]
    pub source: Source,
    /// The file to parse, or - for standard input
    pub input: PathBuf,
    /// Indent the tree
    #[arg(long, conflicts_with = "json")]
    pub pretty: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(crate) struct Trace {
    #[command(flatten)]
    pub source: Source,
    /// The file to parse, or - for standard input
    pub input: PathBuf,
}

#[derive(Args)]
pub(crate) struct Generate {
    #[command(flatten)]
    pub source: Source,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many sentences to print
    #[arg(long, value_name = "N", default_value_t = 10)]
    pub count: u64,
    /// Past this many tokens a sentence takes the shortest way to its end
    #[arg(long, value_name = "TOKENS", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..=10_000))]
    pub size: u32,
    /// Print a JSON array of strings, which keeps sentences with line breaks apart
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(crate) struct Report {
    #[command(flatten)]
    pub source: Source,
    /// The page to write, or - for standard output
    #[arg(short, long, value_name = "OUT.html")]
    pub output: PathBuf,
}

#[derive(Args)]
pub(crate) struct Import {
    /// A .y, .yy, .ypp or .g4 file; a lexer grammar and imports are found beside it
    pub file: PathBuf,
    /// The notation of the file [default: by its extension]
    #[arg(long, value_name = "NOTATION")]
    pub from: Option<Notation>,
    /// Make this the start rule
    #[arg(long, value_name = "START")]
    pub rule: Option<String>,
    /// The grammar file to write [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Notation {
    /// yacc or Bison
    Yacc,
    /// ANTLR 4
    Antlr,
}

#[derive(Args)]
pub(crate) struct Lsp {
    #[command(flatten)]
    pub settings: Settings,
    /// Some editors pass this, and it is the only transport
    #[arg(long, hide = true)]
    pub stdio: bool,
}
