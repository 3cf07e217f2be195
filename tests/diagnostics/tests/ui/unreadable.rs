// An included file that is not there.

foretell::grammar! { include "absent.grammar"; }

fn main() {}
