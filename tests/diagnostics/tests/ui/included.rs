// Mistakes in an included file name the file, the line and the column. `ui.rs` writes the files.

mod mistakes {
    foretell::grammar! { include "mistakes.grammar"; }
}

mod action {
    foretell::grammar! { include "action.grammar"; }
}

mod bad_code {
    foretell::grammar! { include "bad_code.grammar"; }
}

mod unclosed {
    foretell::grammar! { include "unclosed.grammar"; }
}

mod unbalanced {
    foretell::grammar! { include "unbalanced.grammar"; }
}

mod typographic {
    foretell::grammar! { include "typographic.grammar"; }
}

mod invisible {
    foretell::grammar! { include "invisible.grammar"; }
}

mod itself {
    foretell::grammar! { include "itself.grammar"; }
}

fn main() {
    let _ = mistakes::parse_Term("").unwrap().root();
    let _: usize = unclosed::parse_Quote("").unwrap();
}
