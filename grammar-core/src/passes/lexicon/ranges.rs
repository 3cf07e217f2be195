//! Character classes, as numbers.

use regex_syntax::hir::Class;

/// Sorted, disjoint, inclusive ranges of characters.
pub(super) type Ranges = Vec<(u32, u32)>;

pub(super) fn ranges(class: &Class) -> Ranges {
    match class {
        Class::Unicode(class) => {
            class.iter().map(|range| (range.start() as u32, range.end() as u32)).collect::<Vec<_>>()
        }
        Class::Bytes(class) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).collect::<Vec<_>>()
        }
    }
}
