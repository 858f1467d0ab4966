//! Counting the steps of a search, to notice one that has stopped being linear.

/// Steps earned by each byte that the search moves on.
const STEPS_PER_BYTE: i64 = 32;

#[derive(Clone, Copy)]
pub struct Meter {
    /// Steps left. Matchers take from it freely, and ask [`Meter::allows`] before they loop.
    pub fuel: i64,
    tank: i64,
    refilled_at: usize,
}

impl Meter {
    /// Allows `steps`, and enough more for one match to walk the subject twice.
    #[inline(always)]
    pub fn new(steps: u64, subject_len: usize, from: usize) -> Self {
        let tank = (steps.min(1 << 61) + 2 * subject_len.saturating_sub(from) as u64) as i64;
        Self { fuel: tank, tank, refilled_at: from }
    }

    /// Whether a search that is now trying at `start` may go on.
    #[inline(always)]
    pub fn allows(&mut self, start: usize) -> bool {
        if self.fuel < 0 {
            // At most a tank at a time, so that a long easy stretch cannot pay for a runaway.
            let earned = ((start - self.refilled_at) as i64).saturating_mul(STEPS_PER_BYTE);
            self.fuel += earned.min(self.tank);
            self.refilled_at = start;
            return self.fuel >= 0;
        }
        true
    }
}
