//! Counting the steps of a search: to notice one that has stopped being linear, and to end one
//! that passes its limit.

use crate::error::PatternError;
use crate::kernel::Kernel;

/// [`PatternError::WorkLimit`] and [`PatternError::TooComplex`] may only mean that this backtracker
/// gives up, and that a more costly one has to go on.
pub type Outcome<T = Option<usize>> = Result<T, PatternError>;

/// What `setlimit` sets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Limit {
    pub steps: u64,
    /// It holds for every pattern and every subject, not only for back-references.
    pub is_cap: bool,
}

impl Limit {
    /// About a second's worth.
    pub const DEFAULT: Self = Self { steps: 250_000_000, is_cap: false };
    /// Under a cap, a step is this many bytes scanned, copied or cleared.
    pub const BYTES_PER_STEP: usize = 8;

    /// What is left of a cap for matching.
    pub fn after_compiling(self, pattern: &[u8]) -> Outcome<Self> {
        const STEPS_PER_PATTERN_BYTE: usize = 3;
        self.after(pattern.len().saturating_mul(STEPS_PER_PATTERN_BYTE))
    }

    /// What is left of a cap after some work.
    #[inline]
    pub fn after(self, steps: usize) -> Outcome<Self> {
        let cost = if self.is_cap { steps as u64 } else { 0 };
        Ok(Self { steps: self.steps.checked_sub(cost).ok_or(PatternError::WorkLimit)?, ..self })
    }

    /// How far a search can see. It cannot afford half of that, so the rest never matters.
    pub fn horizon(self) -> usize {
        let steps = if self.is_cap { self.steps } else { u64::MAX };
        usize::try_from(steps.saturating_mul(2 * Self::BYTES_PER_STEP as u64)).unwrap_or(usize::MAX)
    }
}

/// Where a matcher reports its work. One that cannot take long ignores it.
pub trait Budget {
    /// An attempt begins here.
    fn start_at(&mut self, _start: usize) {}

    fn spend(&mut self, _steps: usize) {}

    #[inline(always)]
    fn scanned<K: Kernel>(&mut self, _bytes: usize) {}

    /// Spends, and asks to go on from `at`. Every loop does this.
    fn pay(&mut self, _steps: usize, _at: usize) -> Outcome<()> {
        Ok(())
    }
}

/// The steps that a search may take, beyond those its subject earns, before it memoizes.
const FREE_STEPS: u64 = 1024;
/// Steps earned by each byte of progress.
const STEPS_PER_BYTE: i64 = 32;
const ENDLESS: u64 = 1 << 61;

#[derive(Clone, Copy)]
pub struct SearchBudget {
    /// Steps left before the next refill.
    steps_left: i64,
    /// A scan costs a step for each `1 << scan_shift` bytes.
    scan_shift: u32,
    refills: Refills,
}

/// Where refills come from. A search earns them in three ways, each of which is linear.
#[derive(Clone, Copy)]
struct Refills {
    /// The most at one time, so that a long easy stretch cannot pay for a runaway.
    most: i64,
    /// What is left of a cap.
    reserve: i64,
    /// The start of the attempt has moved on from here,
    start: usize,
    /// or a repeat has gone further ahead than this,
    ahead: usize,
    /// or further back than this.
    back: usize,
}

impl SearchBudget {
    /// A pattern that cannot memoize has the limit in place of [`FREE_STEPS`].
    #[inline(always)]
    pub fn new(limit: Limit, can_memoize: bool, subject_len: usize, from: usize) -> Self {
        let steps = limit.steps.min(ENDLESS) as i64;
        // Enough more for one match to walk the subject twice.
        let most = if can_memoize { FREE_STEPS as i64 } else { steps }
            + 2 * subject_len.saturating_sub(from) as i64;
        let (most, reserve, scan_shift) = match limit.is_cap {
            false => (most, ENDLESS as i64 * 2, 6),
            true => {
                let most = most.min(if can_memoize { steps / 4 } else { steps });
                (most, steps - most, Limit::BYTES_PER_STEP.ilog2())
            }
        };
        let refills = Refills { most, reserve, start: from, ahead: from, back: subject_len };
        Self { steps_left: most, scan_shift, refills }
    }

    /// Allows all that is left, for a search that now memoizes.
    pub fn open_reserve(&mut self) {
        self.steps_left += std::mem::take(&mut self.refills.reserve);
    }

    /// Counts work outside the matcher against a cap.
    pub fn charge(&mut self, steps: usize) -> Outcome<()> {
        let steps = (steps as u64).min(ENDLESS) as i64;
        let from_reserve = steps.min(self.refills.reserve);
        self.refills.reserve -= from_reserve;
        self.steps_left = (self.steps_left - (steps - from_reserve)).max(-(ENDLESS as i64));
        if self.steps_left + self.refills.reserve < 0 {
            Err(PatternError::WorkLimit)
        } else {
            Ok(())
        }
    }

    /// What is left of a cap.
    pub fn left(&self) -> u64 {
        (self.steps_left + self.refills.reserve).max(0) as u64
    }

    /// Lends the budget to a matcher, which can keep its steps_left in a register.
    pub fn lend(&mut self) -> LentBudget<'_> {
        LentBudget { steps_left: self.steps_left, start: 0, budget: self }
    }
}

impl Refills {
    #[cold]
    fn refill(&mut self, start: usize, at: usize) -> i64 {
        let progress = [
            start.saturating_sub(self.start),
            at.saturating_sub(self.ahead),
            self.back.saturating_sub(at),
        ];
        (self.start, self.ahead, self.back) =
            (self.start.max(start), self.ahead.max(at), self.back.min(at));
        let earned = progress.into_iter().max().unwrap_or(0) as i64;
        let steps = earned.saturating_mul(STEPS_PER_BYTE).min(self.most).min(self.reserve);
        self.reserve -= steps;
        steps
    }
}

pub struct LentBudget<'m> {
    steps_left: i64,
    /// Where the present attempt began.
    pub start: usize,
    budget: &'m mut SearchBudget,
}

impl LentBudget<'_> {
    /// It falls by one with each step, and jumps up at a refill.
    pub fn meter(&self) -> i64 {
        self.steps_left
    }

    pub fn give_back(&mut self) {
        self.budget.steps_left = self.steps_left;
    }
}

impl Budget for LentBudget<'_> {
    fn start_at(&mut self, start: usize) {
        self.start = start;
    }

    fn spend(&mut self, steps: usize) {
        self.steps_left -= steps as i64;
    }

    #[inline(always)]
    fn scanned<K: Kernel>(&mut self, bytes: usize) {
        self.spend(bytes >> if K::VECTOR_SETS { self.budget.scan_shift } else { 2 });
    }

    #[inline(always)]
    fn pay(&mut self, steps: usize, at: usize) -> Outcome<()> {
        self.spend(steps);
        if self.steps_left < 0 {
            self.steps_left += self.budget.refills.refill(self.start, at);
            if self.steps_left < 0 {
                return Err(PatternError::WorkLimit);
            }
        }
        Ok(())
    }
}
