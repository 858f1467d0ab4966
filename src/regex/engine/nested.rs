//! Look-around and atomic groups: matches that are nested in the match, and never backtracked into.
//!
//! At the top, a state that is visited again has failed, or the search would have ended. In a nested
//! match it may have succeeded. So on success the states on the path lose their marks, but for one
//! in every few, which gets the outcome: where the nested match ends, and what it saves on the way.

use super::Outcome;
use super::frames::{Frame, Frames, Role};
use super::machine::{Machine, Next, go};
use super::memo::{BLOCK, Link, Row};
use crate::kernel::Kernel;
use crate::pattern::Budget;
use crate::regex::program::{Nest, Op, Scope, UNBOUNDED};
use crate::regex::syntax::{MAX_GROUPS, MAX_LEVELS};

/// One in so many splits on a path gets its outcome. Walking the rest again is cheaper than storing it.
const SPLITS_PER_OUTCOME: usize = 8;
const SLOT_WORDS: usize = (2 * MAX_GROUPS + MAX_LEVELS).div_ceil(64);

impl<K: Kernel, F: Frames> Machine<'_, K, F> {
    #[inline(always)]
    pub fn enter(&mut self, index: u32, op: &Op, at: usize) -> Outcome<Next> {
        self.pay(0, at)?;
        self.frames.push(Frame { role: Role::NESTED, op: index, at, bound: 0 })?;
        // Each level would otherwise multiply what the one inside it walks again.
        let row = Row { op: index, tag: 0 };
        if self.memoizes() && op.scope != Scope::TOP && !self.memo().visit(row, at)? {
            return self.repeat_outcome(op, row, at);
        }
        Ok(go(op.other, at))
    }

    /// The innermost nested match has succeeded, and ends at `end`.
    #[inline(never)]
    pub fn leave(&mut self, end: usize) -> Outcome<Next> {
        let frames = self.frames.all();
        let base = frames.iter().rposition(|it| it.role == Role::NESTED).expect("it was entered");
        let Frame { op, at: start, .. } = frames[base];
        self.budget.spend(frames.len() - base);
        if self.memoizes() {
            self.note_success(base, end)?;
        }
        let (op, frames) = (self.input.program.op(op), self.frames.all());
        let (nest, mut kept) = (Nest(op.variant), base);
        if nest.is_negative() {
            for frame in frames[base..].iter().rev().filter(|it| it.role == Role::RESTORE) {
                self.slots[frame.op as usize] = frame.at;
            }
        } else if base == 0 {
            self.has_stale_slots |= frames.iter().any(|it| it.role == Role::RESTORE);
        } else {
            // Its choices go, but an earlier choice must still find the slots as they were.
            for index in base..frames.len() {
                frames[kept] = frames[index];
                kept += usize::from(frames[index].role == Role::RESTORE);
            }
        }
        self.frames.truncate(kept);
        Ok((!nest.is_negative())
            .then_some((op.next as usize, if nest == Nest::ATOMIC { end } else { start })))
    }

    #[inline(always)]
    pub fn step_back(&mut self, op: &Op, at: usize) -> Outcome<Next> {
        match at.checked_sub(op.min as usize) {
            Some(latest) => self.start_behind(op.next, at.saturating_sub(op.max as usize), latest),
            None => Ok(None),
        }
    }

    #[inline(always)]
    pub fn start_behind(&mut self, op: u32, at: usize, latest: usize) -> Outcome<Next> {
        if at < latest {
            self.frames.push(Frame { role: Role::START_LATER, op, at, bound: latest })?;
        }
        Ok(go(op, at))
    }

    /// Does what happened when a state was visited before: fails, or ends a nested match.
    pub fn repeat_outcome(&mut self, op: &Op, row: Row, at: usize) -> Outcome<Next> {
        match self.outcome(op, row, at) {
            Some(link) => self.follow(link),
            None => Ok(None),
        }
    }

    pub fn outcome(&mut self, op: &Op, row: Row, at: usize) -> Option<Link> {
        if op.scope == Scope::TOP { None } else { self.memo().outcome(row, at) }
    }

    pub fn follow(&mut self, mut link: Link) -> Outcome<Next> {
        loop {
            match self.memo().read(link) {
                (end, None) => return self.leave(end),
                (at, Some((slot, next))) => {
                    self.budget.spend(1);
                    self.save(slot, at)?;
                    link = next;
                }
            }
        }
    }

    /// Goes back along the path of a nested match, whose frames are those above `base`.
    fn note_success(&mut self, base: usize, end: usize) -> Outcome<()> {
        let top = self.frames.all().len();
        let mut outcome = Saves { link: None, end, linked_from: top, is_linked: [0; SLOT_WORDS] };
        let mut splits = 0;
        for index in (base + 1..top).rev() {
            let Frame { role, op, at, bound } = self.frames.all()[index];
            if matches!(role, Role::PASSED | Role::PASSED_FIRST_WAY) {
                let row = Row { op, tag: bound as u32 };
                splits += 1;
                if splits % SPLITS_PER_OUTCOME == 0 {
                    let link = self.link(&mut outcome, index)?;
                    self.memo().set_outcome(row, at, link)?;
                } else {
                    self.memo().unmark(row, at..=at);
                }
            } else if matches!(role, Role::GIVE_BACK | Role::TAKE_MORE) {
                let run = self.input.program.op(op);
                let (row, is_bounded) = (self.row(op, run, at), run.max != UNBOUNDED);
                let from = if is_bounded { at } else { bound };
                self.memo().unmark(row, from..=at);
                // A run that is entered again looks for its outcome at the start of each block.
                for block in (from / BLOCK + 1..=at / BLOCK).map(|block| block * BLOCK) {
                    let link = self.link(&mut outcome, index)?;
                    self.memo().set_outcome(row, block, link)?;
                }
            }
        }
        let Frame { op, at, .. } = self.frames.all()[base];
        if self.input.program.op(op).scope == Scope::TOP {
            return Ok(());
        }
        let link = self.link(&mut outcome, base)?;
        self.memo().set_outcome(Row { op, tag: 0 }, at, link)
    }

    /// The outcome from one frame on: each slot that is saved after it, and the end.
    fn link(&mut self, saves: &mut Saves, frame: usize) -> Outcome<Link> {
        let mut link = saves.link.map_or_else(|| self.memo().link_to_end(saves.end), Ok)?;
        for index in frame..std::mem::replace(&mut saves.linked_from, frame) {
            let Frame { role, op: slot, .. } = self.frames.all()[index];
            let (word, bit) = (slot as usize / 64, 1 << (slot % 64));
            if role == Role::RESTORE && saves.is_linked[word] & bit == 0 {
                saves.is_linked[word] |= bit;
                let at = self.slots[slot as usize];
                link = self.memo().link_to_save(slot, at, link)?;
            }
        }
        Ok(*saves.link.insert(link))
    }
}

/// An outcome that is being put together, from the end of a path back.
struct Saves {
    link: Option<Link>,
    end: usize,
    /// It has the saves of the frames from this one on.
    linked_from: usize,
    /// A bit for each slot that it saves.
    is_linked: [u64; SLOT_WORDS],
}
