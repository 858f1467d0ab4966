//! The steps and the C stack that compiling may use.

use super::{Fault, Result};

#[derive(Clone, Copy)]
pub struct Allowance {
    pub spent: u64,
    cap: u64,
    /// Gives the bytes that are left of the C stack.
    stack_room: fn() -> usize,
    /// So many levels are known to fit.
    pub safe_levels: usize,
}

impl Allowance {
    pub fn new(cap: u64, stack_room: fn() -> usize) -> Self {
        const SHALLOW: usize = 12;
        Self { spent: 0, cap, stack_room, safe_levels: SHALLOW }
    }

    pub fn charge(&mut self, steps: usize) -> Result<()> {
        self.spent += steps as u64;
        if self.spent > self.cap { Err(Fault::WorkLimit) } else { Ok(()) }
    }

    /// Asking the system is slow, so only a deep regex does, and only once.
    pub fn need_stack(&mut self, levels: usize) -> Result<()> {
        const BASE_BYTES: usize = 16 << 10;
        const LEVEL_BYTES: usize = 2 << 10;
        if levels > self.safe_levels {
            self.safe_levels = (self.stack_room)().saturating_sub(BASE_BYTES) / LEVEL_BYTES;
        }
        if levels > self.safe_levels { Err(Fault::Stack) } else { Ok(()) }
    }
}
