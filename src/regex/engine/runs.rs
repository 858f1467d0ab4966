//! Runs: repeats of one class, which are scanned by vector and leave at most one frame.
//!
//! The memo marks the places where a run has been left. In a run with no upper bound, a mark also
//! means that all later places of that run have been tried, so a scan ends at the first mark.

use super::Outcome;
use super::frames::{Frame, Frames, Role};
use super::machine::{Machine, Next, go};
use super::memo::BLOCK;
use crate::kernel::scan::{self, Not};
use crate::kernel::{self, Kernel};
use crate::pattern::{Budget, Limit, scan_to};
use crate::regex::program::{Kind, Op, Scope, UNBOUNDED};
use crate::span::Span;
use crate::utf8::lenient;

impl<K: Kernel, F: Frames> Machine<'_, K, F> {
    /// Takes up to `most` members that start before `stop`. Gives their end and their count.
    #[inline(always)]
    fn take(&mut self, op: &Op, mut at: usize, most: usize, stop: usize) -> (usize, usize) {
        self.kernel.out_of_line(
            #[inline(always)]
            move || {
                let (subject, mut count) = (self.input.subject, 0);
                let stop = stop.min(subject.len());
                loop {
                    let near = &subject[..stop.min(at.saturating_add(most - count))];
                    let end = scan_to(self.kernel, Not(&op.set), near, at, &mut self.budget);
                    count += end - at;
                    if !op.is_wide() || near.get(end).is_none_or(u8::is_ascii) {
                        return (end, count);
                    }
                    let wide;
                    (at, wide) = self.input.take_wide(op, end, most - count, stop);
                    self.budget.spend(wide);
                    count += wide;
                    if wide == 0 {
                        return (end, count);
                    }
                }
            },
        )
    }

    /// The same for all that a run may take. Most end within one vector, which is tried here.
    #[inline(always)]
    pub fn take_most(&mut self, op: &Op, at: usize) -> (usize, usize) {
        if K::VECTOR_SETS && !op.is_wide() {
            let members = scan::window(self.kernel, &op.set, self.input.subject, at);
            let len = op.max.min(members.trailing_ones()) as usize;
            if len < kernel::BLOCK {
                self.budget.spend(len / Limit::BYTES_PER_STEP);
                return (at + len, len);
            }
        }
        self.take(op, at, op.most(), usize::MAX)
    }

    /// The first place where a run may be left.
    #[inline(always)]
    fn take_least(&mut self, op: &Op, at: usize) -> Option<usize> {
        let least = op.min as usize;
        let (end, count) = if least == 0 { (at, 0) } else { self.take(op, at, least, usize::MAX) };
        (count == least).then_some(end)
    }

    /// The first and the last place where a run may be left.
    #[inline(always)]
    fn take_all(&mut self, op: &Op, at: usize) -> Option<Span> {
        let (end, count) = self.take_most(op, at);
        match op.min as usize {
            least if count < least => None,
            least if count == end - at || least == 0 => Some(Span::new(at + least, end)),
            least => Some(Span::new(lenient::skip(self.input.subject, at, least).0, end)),
        }
    }

    #[inline(always)]
    pub fn possessive_run(&mut self, index: u32, op: &Op, at: usize) -> Outcome<Next> {
        if self.memoizes() && op.min != op.max {
            return self.run_with_memo(index, op, at);
        }
        let (end, count) = self.take_most(op, at);
        Ok((count >= op.min as usize).then_some((op.next as usize, end)))
    }

    #[inline(always)]
    pub fn greedy_run(&mut self, index: u32, op: &Op, at: usize) -> Outcome<Next> {
        if self.memoizes() {
            return self.run_with_memo(index, op, at);
        }
        let Some(Span { start, end }) = self.take_all(op, at) else { return Ok(None) };
        if !self.input.may_start(op.guard, end) {
            return if end == start { Ok(None) } else { self.give_back(index, start, end) };
        } else if end > start {
            self.frames.push(Frame { role: Role::GIVE_BACK, op: index, at: end, bound: start })?;
        }
        Ok(go(op.next, end))
    }

    /// Leaves a run at the last place from `lowest` on, and before `end`, where the rest may match.
    #[inline(always)]
    pub fn give_back(&mut self, index: u32, lowest: usize, end: usize) -> Outcome<Next> {
        self.kernel.out_of_line(
            #[inline(always)]
            move || self.find_way_back(index, lowest, end),
        )
    }

    #[inline(always)]
    fn find_way_back(&mut self, index: u32, lowest: usize, mut end: usize) -> Outcome<Next> {
        let (op, subject) = (self.input.program.op(index), self.input.subject);
        let guard = self.input.program.set(op.guard);
        while end > lowest {
            if self.memoizes() {
                let row = self.row(index, op, end);
                let Some(untried) = self.memo().visit_last(row, lowest..=end - 1)? else { break };
                self.pay(1 + (end - untried) / BLOCK, untried)?;
                end = untried + 1;
            } else if !guard.contains(subject[end - 1]) {
                let found = scan::find_back(self.kernel, guard, subject, Span::new(lowest, end));
                self.budget.scanned::<K>(end - found);
                end = found.max(lowest + 1);
            }
            end -= 1;
            if self.input.may_start(op.guard, end)
                && (end == lowest || self.input.can_stop_at(op, end))
            {
                if end > lowest || self.memoizes() {
                    self.frames.push(Frame {
                        role: Role::GIVE_BACK,
                        op: index,
                        at: end,
                        bound: lowest,
                    })?;
                }
                return Ok(go(op.next, end));
            }
        }
        Ok(None)
    }

    /// Starts a greedy or a possessive run.
    #[inline(never)]
    fn run_with_memo(&mut self, index: u32, op: &Op, at: usize) -> Outcome<Next> {
        let Some(lowest) = self.take_least(op, at) else { return Ok(None) };
        // From inside a character it takes nothing, and the marks there mean something else.
        if !self.input.can_stop_at(op, lowest) {
            return Ok(go(op.next, lowest));
        }
        let (row, mut end) = (self.row(index, op, at), lowest);
        let frame = |at, bound| Frame { role: Role::GIVE_BACK, op: index, at, bound };
        if op.max != UNBOUNDED {
            end = self.take(op, lowest, op.spare(), usize::MAX).0;
        } else {
            loop {
                let (block, mark) =
                    ((end / BLOCK + 1) * BLOCK, self.memo().next_in_block(row, end));
                end = self.take(op, end, usize::MAX, mark.unwrap_or(block)).0;
                self.pay(1, end)?;
                if mark.is_some() || end < block {
                    break;
                } else if let Some(link) = self.outcome(op, row, block) {
                    self.frames.push(frame(end, lowest))?;
                    return self.follow(link);
                }
            }
        }
        if op.kind == Kind::GREEDY_RUN {
            return self.give_back(index, lowest, end + 1);
        }
        let is_new = self.memo().visit(row, end)?;
        let lowest = if op.max == UNBOUNDED { lowest } else { end };
        self.memo().mark(row, lowest..=end)?;
        if is_new && op.scope != Scope::TOP {
            self.frames.push(frame(end, lowest))?;
        }
        Ok(is_new.then_some((op.next as usize, end)))
    }

    #[inline(always)]
    pub fn lazy_run(&mut self, index: u32, op: &Op, at: usize) -> Outcome<Next> {
        let Some(lowest) = self.take_least(op, at) else { return Ok(None) };
        let bound = match op.max {
            // As for a greedy run.
            _ if !self.input.can_stop_at(op, lowest) => {
                return Ok(go(op.next, lowest));
            }
            UNBOUNDED => lowest,
            _ if !op.is_wide() => lowest + op.spare(),
            _ => self.take(op, lowest, op.spare(), usize::MAX).0,
        };
        self.leave_lazily(Frame { role: Role::TAKE_MORE, op: index, at: lowest, bound }, false)
    }

    #[inline(always)]
    pub fn take_more(&mut self, frame: Frame) -> Outcome<Next> {
        self.kernel.out_of_line(
            #[inline(always)]
            move || self.leave_lazily(frame, true),
        )
    }

    /// Leaves a lazy run at the next place where the rest may match. That may be the frame's own,
    /// unless it has been tried.
    #[inline(always)]
    fn leave_lazily(&mut self, mut frame: Frame, mut is_tried: bool) -> Outcome<Next> {
        let (op, subject) = (self.input.program.op(frame.op), self.input.subject);
        let stops = self.input.program.set(op.other);
        let near =
            if op.max == UNBOUNDED { subject } else { &subject[..frame.bound.min(subject.len())] };
        loop {
            let from = frame.at;
            if std::mem::replace(&mut is_tried, true) {
                let Some(next) = self.input.one(op, from).filter(|_| from < near.len()) else {
                    return Ok(None);
                };
                self.pay(1, next)?;
                frame.at = next;
            }
            if self.memoizes() {
                let (row, block) = (self.row(frame.op, op, from), frame.at / BLOCK * BLOCK);
                if let Some(link) = (block > from).then(|| self.outcome(op, row, block)).flatten() {
                    self.frames.push(frame)?;
                    return self.follow(link);
                }
                match self.memo().visit(row, frame.at)? {
                    false if op.max == UNBOUNDED => return Ok(None),
                    false => continue,
                    true => {}
                }
            } else {
                frame.at = scan_to(self.kernel, stops, near, frame.at, &mut self.budget);
            }
            if self.input.may_start(op.guard, frame.at) {
                self.frames.push(frame)?;
                return Ok(go(op.next, frame.at));
            }
        }
    }
}
