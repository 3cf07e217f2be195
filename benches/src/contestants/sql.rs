//! One small SQL, recognised with each option in turn, and to a tree.

/// A module for the grammar with some options. It has a type, so it builds nothing.
macro_rules! recogniser {
    ($name:ident, $docs:literal, $($options:tt)*) => {
        mod $name {
            ::foretell::grammar! {
                Script: () = (Statement ";")*;
                include "src/contestants/sql.grammar";
                $($options)*
            }
        }

        #[doc = $docs]
        pub fn $name(source: &str) -> Option<usize> {
            $name::parse_Script(source).ok().map(|()| 0)
        }
    };
}

recogniser!(plain, "With no option.", Set = id "=" Expr;);
recogniser!(ignore_case, "With keywords in any letter case.", #![ignore_case] Set = id "=" Expr;);
recogniser!(soft, "With four soft keywords.", #![soft("key", "offset", "left", "values")] Set = id "=" Expr;);
recogniser!(split, "With a token to split.", #![split(">>")] Set = id "=" Expr;);
recogniser!(contextual, "With tokens in context.", #![contextual] Set = id "=" Expr;);
recogniser!(
    lookahead,
    "With one choice that looks ahead, at each assignment of an `update`.",
    #[lookahead] Set = Target "=" Expr | Test "is" "null";
    Target = id | "(" Target ")";
    Test = id | num | "(" Test ")";
);

pub mod tree {
    ::foretell::grammar! {
        Script = (Statement ";")*;
        include "src/contestants/sql.grammar";
        Set = id "=" Expr;
    }
}

/// To a lossless tree.
pub fn tree(source: &str) -> Option<::foretell::Tree<'_, tree::Rule>> {
    tree::parse_Script(source).ok()
}
