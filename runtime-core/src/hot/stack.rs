//! Watches how much of the call stack a parse uses.
//!
//! A count of levels cannot prevent an overflow, since a frame's size depends on the user's types
//! and on the build. Addresses can. The stack grows down on every platform that Rust supports.

/// A right-recursive list uses the call stack up to this many bytes, which needs no allocation,
/// and the heap after that.
const SHALLOW: usize = 64 << 10;
/// How far the stack may grow between two close looks.
const STEP: usize = 8 << 10;

pub(crate) struct Stack {
    shallow_floor: usize,
    /// The address that the parse must stay above.
    floor: usize,
    /// Below this address it is time for another close look.
    watermark: usize,
    /// Where the stack stood at the last one, and the most that it has grown between two.
    last_look: usize,
    stride: usize,
}

/// Roughly where the stack stands. Miri gives locals unrelated addresses.
#[inline(always)]
fn position() -> usize {
    let probe = 0_u8;
    if cfg!(miri) { 0 } else { (&raw const probe).addr() }
}

impl Stack {
    #[inline]
    pub fn new(allowed: usize) -> Self {
        let here = position();
        Self {
            shallow_floor: here.saturating_sub(SHALLOW.min(allowed / 4)),
            floor: here.saturating_sub(allowed),
            watermark: here.saturating_sub(STEP.min(allowed)),
            last_look: here,
            stride: 0,
        }
    }

    #[inline]
    pub fn is_shallow(&self) -> bool {
        position() > self.shallow_floor
    }

    /// Whether there is room for one more level of nesting.
    #[inline]
    pub fn has_room(&mut self) -> bool {
        let here = position();
        here >= self.watermark || self.look_closely(here)
    }

    /// With huge values one level can take more than all the margin below the floor, so there must
    /// be room for another as large as the largest so far.
    #[cold]
    #[inline(never)]
    fn look_closely(&mut self, here: usize) -> bool {
        self.stride = self.stride.max(self.last_look.saturating_sub(here));
        (self.last_look, self.watermark) = (here, here.saturating_sub(STEP));
        here.saturating_sub(self.stride) >= self.floor
    }
}
