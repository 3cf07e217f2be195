// Grammars past a limit. `ui.rs` writes the files.

mod nesting {
    foretell::grammar! { S = id?????????????????????????????????????????????????????????????????; }
}

mod bytes {
    foretell::grammar! { include "bytes.grammar"; }
}

mod chain {
    foretell::grammar! { include "chain0.grammar"; }
}

mod code {
    foretell::grammar! { include "code.grammar"; }
}

mod symbols {
    foretell::grammar! { include "symbols.grammar"; }
}

mod names {
    foretell::grammar! { include "names.grammar"; }
}

mod levels {
    foretell::grammar! { include "levels.grammar"; }
}

mod rewriting {
    foretell::grammar! { include "rewriting.grammar"; }
}

mod unsettled {
    foretell::grammar! { include "unsettled.grammar"; }
}

fn main() {}
