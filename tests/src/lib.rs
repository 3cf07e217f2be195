//! The code in the README and the manual, as doctests.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme: "../../README.md",
    tutorial: "../../docs/tutorial.md",
    language: "../../docs/language.md",
    conflicts: "../../docs/conflicts.md",
    lookahead: "../../docs/lookahead.md",
    recovery: "../../docs/recovery.md",
    importing: "../../docs/importing.md",
    migrating: "../../docs/migrating.md",
}
