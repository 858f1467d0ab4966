//! The memory, the stack and the steps that one call may use.

use super::{Fault, Result};

pub struct Budget<'b> {
    reserve: &'b dyn Fn(usize) -> bool,
    stack_room: fn() -> usize,
    /// What is left of a cap, if there is one.
    pub steps: Option<u64>,
}

impl<'b> Budget<'b> {
    /// Under a cap, a step takes an automaton over so many bytes.
    const BYTES_PER_STEP: usize = 4;

    /// `reserve` makes sure that so many more bytes can be allocated, or says that they cannot.
    /// `stack_room` gives the bytes that are left of the C stack.
    pub fn new(
        reserve: &'b dyn Fn(usize) -> bool,
        stack_room: fn() -> usize,
        steps: Option<u64>,
    ) -> Self {
        Self { reserve, stack_room, steps }
    }

    /// For work that has been paid for.
    pub fn without_cap(&self) -> Self {
        Self { steps: None, ..*self }
    }

    /// Announces the most that memory can grow by, until the next announcement.
    #[inline]
    pub(super) fn reserve(&self, bytes: usize) -> Result<()> {
        if (self.reserve)(bytes) { Ok(()) } else { Err(Fault::Memory) }
    }

    /// Makes sure of the stack to compile so many levels. A level has been seen to take 1.1 KB, and
    /// the rest 40 KB.
    pub(super) fn need_stack(&self, depth: usize) -> Result<()> {
        let bytes = (48 << 10) + 1536 * depth;
        if (self.stack_room)() >= bytes { Ok(()) } else { Err(Fault::Stack) }
    }

    #[inline]
    pub fn charge(&mut self, steps: usize) -> Result<()> {
        if let Some(left) = &mut self.steps {
            *left = left.checked_sub(steps as u64).ok_or(Fault::WorkLimit)?;
        }
        Ok(())
    }

    /// More bytes than the steps that are left could pay for.
    #[inline]
    pub(super) fn reach(&self) -> usize {
        let steps = self.steps.and_then(|steps| steps.try_into().ok()).unwrap_or(usize::MAX);
        steps.saturating_add(1).saturating_mul(Self::BYTES_PER_STEP)
    }

    /// Charges for some bytes, at each of which up to `threads` places in a regex are tried.
    #[inline]
    pub(super) fn charge_scan(&mut self, bytes: usize, threads: usize) -> Result<()> {
        self.charge(bytes.saturating_mul(threads).div_ceil(Self::BYTES_PER_STEP))
    }
}
