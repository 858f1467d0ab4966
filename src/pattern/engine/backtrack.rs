//! The backtracker that every search starts with. It has no memory but the C stack.

use arrayvec::ArrayVec;

use super::budget::{Budget, Outcome};
use super::machine::{Backtracker, Frame};
use crate::error::PatternError;
use crate::kernel::Kernel;

/// As many open choices as the hosts allow.
pub type Frames<M> = ArrayVec<Frame<M>, 200>;

pub struct OnStack<'f, M, G> {
    pub frames: &'f mut Frames<M>,
    pub budget: G,
}

impl<M, G: Budget> Budget for OnStack<'_, M, G> {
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

impl<M: Copy, G: Budget> Backtracker<M> for OnStack<'_, M, G> {
    fn begin(&mut self) {
        self.frames.clear();
    }

    fn push(&mut self, frame: Frame<M>) -> Outcome<()> {
        self.frames.try_push(frame).map_err(|_| PatternError::TooComplex)
    }

    fn last(&mut self) -> Option<Frame<M>> {
        self.frames.last().copied()
    }

    fn revise(&mut self, chosen: Option<usize>) {
        match (self.frames.last_mut(), chosen) {
            (Some(last), Some(chosen)) => last.chosen = chosen,
            _ => drop(self.frames.pop()),
        }
    }
}
