//! The sizes past which a grammar is refused at once, and the default limits of a parser.

/// Bytes in one grammar file.
pub const FILE_BYTES: usize = 1 << 20;
/// Files that one grammar includes.
pub const FILES: usize = 64;
/// Brackets, arguments and repetition marks nested in a rule.
pub const NESTING: usize = 64;
/// Brackets nested in the Rust code of a grammar file.
pub const CODE_NESTING: usize = 256;
/// Symbols in one alternative.
pub const ALTERNATIVE_LENGTH: usize = 1000;
/// Distinct uses of rules with parameters.
pub const INSTANCES: usize = 2000;
/// Rules, terminals or distinct labels: a tree keeps each in a few bits.
pub const NAMES: usize = 8000;
/// Levels in one `#[precedence]`.
pub const LEVELS: usize = 200;
/// Distinct names, such as `unix` or `feature = "x"`, in `#[cfg]`s. Each nests one more macro call.
pub const SETTINGS: usize = 100;
/// With `#![ast]`, the rules, their uses with arguments and the alternatives of enums, together.
pub const VIEWS: usize = 60_000;
/// Characters and classes in one pattern, once its counted repetitions are written out.
pub const PATTERN_SIZE: usize = 20_000;
/// States that the patterns add to the lexer's automaton.
pub const LEXER_STATES: usize = 20_000;

/// The levels of nesting that a parser admits without `#![max_depth]`.
pub const DEFAULT_DEPTH: usize = 1000;
/// The bytes of stack that a parser may use without `#![max_stack]`. A spawned thread has 2 MiB.
pub const DEFAULT_STACK: usize = 3 << 19;
