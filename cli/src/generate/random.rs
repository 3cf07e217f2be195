//! Seeded random numbers, the same on every platform.

/// A 64-bit linear congruential generator, of which only the well-mixed upper half is used.
pub(super) struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        // Without this, neighbouring seeds would keep a fixed distance from each other.
        let spread = seed.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Self(spread ^ spread >> 29)
    }

    /// A number in `0..bound`, which must not be empty.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (((self.0 >> 32) * bound as u64) >> 32) as usize
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.below(items.len().max(1)))
    }
}
