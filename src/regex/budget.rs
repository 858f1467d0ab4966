//! The memory and the steps that one call may use.

use super::{Fault, Result};

pub struct Budget<'b> {
    reserve: &'b dyn Fn(usize) -> bool,
    /// What is left of a cap, if there is one.
    pub steps: Option<u64>,
}

impl<'b> Budget<'b> {
    /// Under a cap, a step takes an automaton over so many bytes.
    const BYTES_PER_STEP: usize = 4;

    /// `reserve` makes sure that so many more bytes can be allocated, or says that they cannot.
    pub fn new(reserve: &'b dyn Fn(usize) -> bool, steps: Option<u64>) -> Self {
        Self { reserve, steps }
    }

    /// For work that has been paid for.
    pub fn without_cap(&self) -> Self {
        Self::new(self.reserve, None)
    }

    /// Announces the most that memory can grow by, until the next announcement.
    #[inline]
    pub(super) fn reserve(&self, bytes: usize) -> Result<()> {
        if (self.reserve)(bytes) { Ok(()) } else { Err(Fault::Memory) }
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
