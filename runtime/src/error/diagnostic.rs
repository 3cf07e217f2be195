//! `ParseError` as a `miette` diagnostic. Attach the source with `Report::with_source_code`.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt::Display;

use miette::{Diagnostic, LabeledSpan};

use super::{ErrorKind, ParseError};

impl<E> Diagnostic for ParseError<E> {
    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.repair()?))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = match self.kind() {
            ErrorKind::UnexpectedToken => "unexpected token",
            ErrorKind::UnexpectedEnd => "the input ends here",
            ErrorKind::InvalidText => "invalid text",
            ErrorKind::TooDeep => "nested too deep",
            _ => "here",
        };
        Some(Box::new(core::iter::once(LabeledSpan::new_primary_with_span(
            Some(String::from(label)),
            self.span(),
        ))))
    }
}
