//! The memoizing backtracker, which takes over when a search turns out hard and keeps it linear.
//!
//! Without back-references, whether the pattern fails from a repeat at some position does not
//! depend on how it got there. So each visit is noted in one bit and never made again. One that
//! did not fail lies inside a match, which the search then leaves behind.

use super::balance::{self, NO_PARTNER};
use super::budget::{Budget, LentBudget, Outcome};
use super::machine::{Backtracker, Frame};
use crate::error::PatternError;
use crate::kernel::Kernel;
use crate::pattern::alphabet::Alphabet;
use crate::pattern::program::{BASE_MEMORY_LIMIT, BalanceOp, Kind, Plan, Program};

pub struct Memo<'a> {
    pub budget: LentBudget<'a>,
    /// Room for every choice, of which `depth` are open.
    frames: &'a mut [[usize; 3]],
    depth: usize,
    max_nesting: usize,
    /// The lowest position that the tables cover, and how many they do.
    base: usize,
    len: usize,
    /// For each repeat, a row of one bit per position.
    visits: &'a mut [u64],
    /// For each `%b` and each opener, the end of its closer, counted from `base`.
    partners: &'a [u32],
}

/// The bytes of each part of the workspace. It starts with a word that marks it as prepared.
/// With no `base` there are no tables, for a search that only needs room for more choices.
fn layout(plan: &Plan, subject: &[u8], base: Option<usize>) -> [u64; 4] {
    let (rows, len) = (u64::from(plan.rows), base.map(|base| (subject.len() - base) as u64));
    let visits = len.map_or(0, |len| rows.saturating_mul((len / 64 + 1) * 8));
    let partners = len.map_or(0, |len| u64::from(plan.balances).saturating_mul(len * 4));
    [8, visits, rows * size_of::<[usize; 3]>() as u64, partners]
}

/// The bytes of the whole workspace.
pub fn size(plan: &Plan, subject: &[u8], base: Option<usize>) -> Outcome<usize> {
    let total = layout(plan, subject, base).into_iter().fold(0, u64::saturating_add);
    let limit = (BASE_MEMORY_LIMIT as u64 + 16 * subject.len() as u64).min(isize::MAX as u64);
    let is_too_long = base.is_some_and(|base| subject.len() - base >= u32::MAX as usize);
    if total > limit || (plan.balances > 0 && is_too_long) {
        return Err(PatternError::MemoryLimit);
    }
    Ok(total as usize)
}

impl<'a> Memo<'a> {
    /// Picks up from what a workspace of the right [`size`] holds.
    pub fn new<A: Alphabet>(
        Program { plan, ops, .. }: Program,
        subject: &[u8],
        base: Option<usize>,
        budget: LentBudget<'a>,
        mut workspace: &'a mut [u8],
    ) -> Self {
        let [prepared, visits, frames, partners] = layout(plan, subject, base)
            .map(|size| workspace.split_off_mut(..size as usize).expect("the sum fits"));
        let partners: &mut [u32] = bytemuck::cast_slice_mut(partners);
        let base = base.unwrap_or(0);
        let len = subject.len() - base;
        if !partners.is_empty() && std::mem::replace(&mut prepared[0], 1) == 0 {
            let balances = ops.iter().filter(|op| op.kind == Kind::BALANCE);
            for (op, table) in balances.zip(partners.chunks_exact_mut(len)) {
                balance::pair_all::<A>(op.view::<BalanceOp>().brackets, &subject[base..], table);
            }
        }
        let (frames, visits) = (bytemuck::cast_slice_mut(frames), bytemuck::cast_slice_mut(visits));
        let max_nesting = plan.max_nesting as usize;
        Self { budget, frames, depth: 0, max_nesting, base, len, visits, partners }
    }

    /// After an error, a visit may have been cut short.
    pub fn forget(&mut self) {
        self.visits.fill(0);
    }

    /// A word that is past the end if there are no tables, and a bit in it.
    fn bit(&self, row: usize, at: usize) -> (usize, u64) {
        let offset = at - self.base;
        (row * (self.len / 64 + 1) + offset / 64, 1 << (offset % 64))
    }
}

impl Budget for Memo<'_> {
    fn start_at(&mut self, start: usize) {
        self.budget.start_at(start);
    }

    fn spend(&mut self, steps: usize) {
        self.budget.spend(steps);
    }

    #[inline(always)]
    fn scanned<K: Kernel>(&mut self, bytes: usize) {
        self.budget.scanned::<K>(bytes);
    }

    fn pay(&mut self, steps: usize, at: usize) -> Outcome<()> {
        self.budget.pay(steps, at)
    }
}

impl Backtracker<usize> for Memo<'_> {
    const MEMOIZES: bool = true;

    fn begin(&mut self) {
        self.depth = 0;
    }

    fn push(&mut self, Frame { mark, lowest, chosen }: Frame<usize>) -> Outcome<()> {
        self.frames[self.depth] = [mark, lowest, chosen];
        self.depth += 1;
        if self.depth < self.max_nesting { Ok(()) } else { Err(PatternError::TooComplex) }
    }

    fn last(&mut self) -> Option<Frame<usize>> {
        let last = self.frames.get(self.depth.wrapping_sub(1));
        last.map(|&[mark, lowest, chosen]| Frame { mark, lowest, chosen })
    }

    fn revise(&mut self, chosen: Option<usize>) {
        match chosen {
            Some(chosen) => self.frames[self.depth - 1][2] = chosen,
            None => self.depth -= 1,
        }
    }

    /// The last match may have ended at this attempt's start. Only one path stays there, so its
    /// visits can be made again.
    fn has_failed(&self, row: usize, at: usize) -> bool {
        let (word, bit) = self.bit(row, at);
        self.visits.get(word).is_some_and(|word| word & bit != 0) && at != self.budget.start
    }

    fn visit(&mut self, row: usize, at: usize) {
        let (word, bit) = self.bit(row, at);
        if let Some(word) = self.visits.get_mut(word) {
            *word |= bit;
        }
    }

    fn partner(&self, table: usize, at: usize) -> Option<Option<usize>> {
        let &end = self.partners.get(table * self.len + at - self.base)?;
        Some((end != NO_PARTNER).then_some(self.base + end as usize))
    }
}
