//! The tokens that every grammar has.

/// The tokens that need no declaration. The pattern of `id` covers ASCII; the runtime does the rest.
pub const BUILT_IN: [(&str, &str); 3] = [
    ("id", r"[A-Za-z_][A-Za-z0-9_]*"),
    ("num", r"[0-9]+(\.[0-9]+)?"),
    ("string", r#""([^"\\]|\\(?s:.))*""#),
];
