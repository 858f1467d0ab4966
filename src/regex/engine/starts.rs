//! The backtracker's way through a subject, from one place where a match may begin to the next.

use super::frames::Frames;
use super::machine::Machine;
use super::skip::next_starts;
use super::{Halt, Outcome};
use crate::kernel::Kernel;
use crate::pattern::{Budget, scan_to};
use crate::regex::UNSET;
use crate::regex::program::Op;
use crate::regex::strategy::Misses;
use crate::span::Span;
use crate::utf8::lenient;

/// The places that are still to be tried.
#[derive(Clone, Copy)]
pub struct Starts {
    pub at: usize,
    pub end: usize,
    /// The prefilter need not be asked about the places before this one.
    pub vouched: usize,
}

impl<K: Kernel, F: Frames> Machine<'_, K, F> {
    /// The first match. It moves on through the starts, so after a halt it can be called again.
    #[inline(always)]
    pub fn find(&mut self, starts: &mut Starts, misses: &mut Misses) -> Outcome<Option<Span>> {
        let (prefilter, subject) = (&self.input.program.head.prefilter, self.input.subject);
        let mut last_tried = starts.at;
        while starts.at < starts.end {
            if starts.at >= starts.vouched {
                let next = next_starts(
                    self.kernel,
                    &self.input.program,
                    subject,
                    starts.at,
                    &mut self.budget,
                );
                let Some(next) = next else { break };
                (starts.at, starts.vouched) = (next.start, next.end);
            }
            let end = starts.vouched.min(starts.end);
            let near = &subject[..end.min(subject.len())];
            let at = scan_to(self.kernel, &prefilter.first, near, starts.at, &mut self.budget);
            starts.at = at;
            if at >= end {
                self.pay(1, at)?;
                continue;
            }
            let meter = self.budget.meter();
            if let Some(end) = self.attempt(at)? {
                misses.forgive(end - last_tried);
                return Ok(Some(Span::new(at, end)));
            }
            if std::mem::take(&mut self.has_stale_slots) {
                unset(self.slots);
            }
            starts.at = if at + 1 < starts.end { self.after_failure(at) } else { at + 1 };
            self.pay(1, at)?;
            if misses.count(meter - self.budget.meter(), at - last_tried) {
                return Err(Halt::Misses);
            }
            last_tried = at;
        }
        Ok(None)
    }

    /// A match from later in the same leading run could only leave that where this one has tried to.
    #[inline(always)]
    fn after_failure(&mut self, at: usize) -> usize {
        let program = self.input.program;
        if program.head.lead_run == 0 {
            return at + 1;
        }
        let run = program.op(program.head.lead_run);
        match self.take_most(run, at) {
            (end, count) if count < run.most() => end + 1,
            (end, _) if run.has_guard() => self.start_for_later_exit(run, end),
            _ => at + 1,
        }
    }

    /// The leading run has stopped at its bound, at `exit`. This gives the first start from which it
    /// reaches a later place where the rest may match, so `\w{1,255}` passes a long word as `\w+` does.
    #[inline(never)]
    fn start_for_later_exit(&mut self, run: &Op, mut exit: usize) -> usize {
        while let Some(next) = self.input.one(run, exit) {
            self.budget.spend(1);
            exit = next;
            if self.input.may_start(run.guard, exit) {
                let back = |count| lenient::skip_back(self.input.subject, exit, count).0;
                return if run.is_wide() { back(run.most()) } else { exit - run.most() };
            }
        }
        exit + 1
    }
}

/// Marks each group as having taken no part.
#[inline(never)]
pub fn unset(slots: &mut [usize]) {
    bytemuck::cast_slice_mut(slots).fill(UNSET);
}
