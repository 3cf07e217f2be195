//! `foretell generate`.

use std::io::{self, IsTerminal};

use crate::arguments::Generate;
use crate::document::{Document, Tolerate};
use crate::generate::Generator;
use crate::output::{Outcome, json, print, visible_except};
use crate::parser::Parser;

pub(super) fn run(arguments: &Generate) -> Outcome {
    let document = Document::open(&arguments.source, Tolerate::Nothing, arguments.json)?;
    let parser = Parser::new(&document)?;
    let mut generator = Generator::new(&parser, arguments.seed, arguments.size as usize)?;
    let (is_terminal, mut outcome) = (io::stdout().is_terminal(), Ok(()));
    print(|out| {
        let sentences = (0..arguments.count)
            .map_while(|_| generator.sentence().map_err(|failure| outcome = Err(failure)).ok());
        if arguments.json {
            write!(out, "[")?;
            for (index, sentence) in sentences.enumerate() {
                write!(out, "{}{}", if index == 0 { "" } else { "," }, json(&sentence.into()))?;
            }
            return writeln!(out, "]");
        }
        for sentence in sentences {
            let line = format!("{sentence}\n");
            if is_terminal {
                write!(out, "{}", visible_except(&line, &['\n', '\t']))?;
            } else if arguments.count == 1 && parser.parse(&line).is_err() {
                // One sentence in a file or a pipe is an input, and this grammar takes no final newline.
                write!(out, "{sentence}")?;
            } else {
                write!(out, "{line}")?;
            }
        }
        Ok(())
    })?;
    outcome
}
