//! Short ways to fill a vector, which cost a user's build little.
//!
//! Every user compiles this crate, unoptimised. There `iter().map(f).collect()` instantiates about
//! eighteen functions of the standard library for each closure, and `flat_map` or `chain` several
//! times that. Each method here is one function with one loop. `clippy.toml` refuses the costly ones.

/// Ends an iterator in one loop.
pub(crate) trait Gather: Iterator + Sized {
    /// As `collect::<Vec<_>>()`.
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut all = Vec::new();
        for item in self {
            all.push(item);
        }
        all
    }

    /// As `map(change).collect()`.
    fn map_vec<T>(self, mut change: impl FnMut(Self::Item) -> T) -> Vec<T> {
        let mut all = Vec::new();
        for item in self {
            all.push(change(item));
        }
        all
    }

    /// As `filter(keep).collect()`.
    fn filter_vec(self, mut keep: impl FnMut(&Self::Item) -> bool) -> Vec<Self::Item> {
        let mut all = Vec::new();
        for item in self {
            if keep(&item) {
                all.push(item);
            }
        }
        all
    }

    /// As `filter_map(change).collect()`.
    fn filter_map_vec<T>(self, mut change: impl FnMut(Self::Item) -> Option<T>) -> Vec<T> {
        let mut all = Vec::new();
        for item in self {
            all.push_some(change(item));
        }
        all
    }

    /// As `filter(counts).count()`.
    fn count_where(self, mut counts: impl FnMut(Self::Item) -> bool) -> usize {
        let mut count = 0;
        for item in self {
            count += usize::from(counts(item));
        }
        count
    }

    /// As `map(size).sum()`, but it stops at `usize::MAX`.
    fn sum_of(self, mut size: impl FnMut(Self::Item) -> usize) -> usize {
        let mut sum = 0_usize;
        for item in self {
            sum = sum.saturating_add(size(item));
        }
        sum
    }

    /// As `map(size).max()`, with 0 for no items.
    fn max_of(self, mut size: impl FnMut(Self::Item) -> usize) -> usize {
        let mut most = 0;
        for item in self {
            most = most.max(size(item));
        }
        most
    }
}

impl<I: Iterator> Gather for I {}

/// Adds what may be there.
pub(crate) trait PushSome<T> {
    /// As `extend(item)`.
    fn push_some(&mut self, item: Option<T>);
}

impl<T> PushSome<T> for Vec<T> {
    fn push_some(&mut self, item: Option<T>) {
        if let Some(item) = item {
            self.push(item);
        }
    }
}
