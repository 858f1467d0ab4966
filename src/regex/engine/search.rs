//! A search: the matches of a regex in a subject, one after another.
//!
//! It is plain data, and all else that it keeps is in a workspace. When it needs a larger one it
//! stops, and goes on from the same place when it is called again.

use super::dfa::{Dfa, Verdict};
use super::frames::{Frames, Lent, OnStack};
use super::machine::Machine;
use super::memo::{Entry, Memo, Row};
use super::room::{Keep, Layout, Room};
use super::starts::{Starts, unset};
use super::step::Input;
use super::{Halt, Outcome, lockstep};
use crate::dialect::LUA54;
use crate::error::{PatternError, Stop};
use crate::kernel::{Kernel, dispatch};
use crate::pattern::{Bytes, Cursor, Limit, SearchBudget};
use crate::regex::Regex;
use crate::regex::program::{Kind, Program, Scope, traits};
use crate::regex::strategy::{Circumstances, Settings, Strategy};
use crate::regex::words::{self, Automaton};
use crate::span::Span;
use crate::utf8::lenient;

#[derive(Clone, Copy)]
pub struct Search {
    cursor: Cursor,
    /// Where `\G` matches.
    origin: usize,
    /// No match is wanted that starts here or later.
    starts_end: usize,
    /// Under a cap, the steps cannot reach this far, so the subject is cut here.
    horizon: usize,
    is_capped: bool,
    budget: SearchBudget,
    strategy: Strategy,
    /// See [`Starts::vouched`].
    vouched: usize,
    /// The DFA has left the places before this one to the backtracker.
    filtered_to: usize,
    /// The size of the DFA that this search has in the workspace. Its states never go stale.
    dfa_size: usize,
    /// The memo in the workspace is this search's own, and its marks still hold.
    keeps_memo: bool,
    /// Where the search stood when the memo was last emptied.
    memo_from: usize,
}

impl Search {
    /// `from` may be past the end.
    #[inline(always)]
    pub fn new(regex: Regex, subject: &[u8], from: usize, settings: Settings) -> Self {
        let (strategy, limit) = (Strategy::new(regex, settings), settings.limit);
        let mut budget = SearchBudget::new(limit, strategy.may_memoize(), subject.len(), from);
        if strategy.is_linear() {
            budget.open_reserve();
        }
        Self {
            cursor: Cursor::at(from),
            origin: from,
            starts_end: usize::MAX,
            horizon: subject.len().min(from.saturating_add(limit.horizon())),
            is_capped: limit.is_cap,
            budget,
            strategy,
            vouched: if regex.has(traits::ANCHORED) { usize::MAX } else { 0 },
            filtered_to: 0,
            dfa_size: 0,
            keeps_memo: false,
            memo_from: from,
        }
    }

    /// Only for matches that start before some place.
    pub fn before(self, starts_end: usize) -> Self {
        Self { starts_end, ..self }
    }

    pub fn is_capped(&self) -> bool {
        self.is_capped
    }

    /// What is left of a cap.
    pub fn steps_left(&self) -> u64 {
        self.budget.left()
    }

    /// Counts work against the cap, if there is one.
    #[inline(always)]
    pub fn charge(&mut self, steps: usize) -> Result<(), PatternError> {
        if self.is_capped { self.budget.charge(steps) } else { Ok(()) }
    }

    /// Finds the next match. `spans` are the regex's own, and then its groups' if those are wanted.
    /// Each call of one search must be given as many.
    pub fn next(
        &mut self,
        regex: Regex,
        subject: &[u8],
        spans: &mut [Span],
        workspace: &mut [u8],
    ) -> Result<Option<Span>, Stop> {
        let subject = &subject[..self.horizon];
        loop {
            let found = match self.cursor.at {
                at if at > subject.len() => None,
                at if regex.has(traits::WORDS) => {
                    let (found, read_to) =
                        Automaton::new(regex.bytes, regex.head.words).find(subject, at);
                    self.charge((read_to - at) / words::BYTES_PER_STEP)?;
                    found
                }
                _ => self.find(regex, subject, spans, workspace)?,
            };
            self.charge(0)?;
            let Some(found) = found else {
                self.cursor = Cursor::FINISHED;
                return Ok(None);
            };
            let counts = self.cursor.accept::<Bytes>(found, subject, &LUA54);
            let may_split = found.is_empty() && regex.has(traits::UNICODE);
            if counts && (!may_split || lenient::is_boundary(subject, found.end)) {
                self.origin = found.end;
                return Ok(Some(found));
            }
        }
    }

    /// The first match from the cursor on.
    #[inline(always)]
    fn find(
        &mut self,
        regex: Regex,
        subject: &[u8],
        spans: &mut [Span],
        workspace: &mut [u8],
    ) -> Result<Option<Span>, Stop> {
        let end = self.starts_end.min(regex.last_start(self.origin, subject.len()) + 1);
        let mut starts = Starts { at: self.cursor.at, end, vouched: self.vouched };
        loop {
            let slots = bytemuck::cast_slice_mut(spans);
            if !slots.is_empty() {
                unset(slots);
            }
            let Strategy { frames, threads, dfa_credit, .. } = self.strategy;
            let outcome = if frames == 0 && threads == 0 && dfa_credit < 0 {
                self.backtrack_on_stack(regex, subject, &mut starts, slots)
            } else {
                let input = self.input(regex, subject);
                let room = self.prepare(input, slots.len(), workspace)?;
                self.find_in_workspace(&input, &mut starts, slots, room)
            };
            self.vouched = starts.vouched;
            match outcome {
                Ok(found) => return Ok(found),
                Err(halt) => self.change_strategy(halt, regex, subject, starts.at, workspace)?,
            }
        }
    }

    #[inline(always)]
    fn input<'i>(&self, regex: Regex<'i>, subject: &'i [u8]) -> Input<'i> {
        Input { program: Program::of(regex), subject, origin: self.origin }
    }

    #[inline(always)]
    fn backtrack_on_stack(
        &mut self,
        regex: Regex,
        subject: &[u8],
        starts: &mut Starts,
        slots: &mut [usize],
    ) -> Outcome<Option<Span>> {
        dispatch!(move |kernel| {
            let (input, mut frames) = (self.input(regex, subject), OnStack::new());
            self.backtrack(kernel, &input, starts, slots, &mut frames, None)
        })
    }

    #[inline(always)]
    fn backtrack<K: Kernel>(
        &mut self,
        kernel: K,
        input: &Input,
        starts: &mut Starts,
        slots: &mut [usize],
        frames: impl Frames,
        memo: Option<Memo>,
    ) -> Outcome<Option<Span>> {
        let mut machine =
            Machine { memo, ..Machine::new(kernel, *input, slots, frames, self.budget.lend()) };
        let outcome = machine.find(starts, &mut self.strategy.misses);
        machine.budget.give_back();
        outcome
    }

    #[inline(never)]
    fn find_in_workspace(
        &mut self,
        input: &Input,
        starts: &mut Starts,
        slots: &mut [usize],
        room: Room,
    ) -> Outcome<Option<Span>> {
        while starts.at < starts.end {
            if self.strategy.dfa_credit >= 0 && starts.at >= self.filtered_to {
                let credit = &mut self.strategy.dfa_credit;
                let mut dfa = Dfa::new(input.program, room.dfa);
                let candidates = match dfa.scan(input.subject, starts.at, credit) {
                    Verdict::NoMatch => break,
                    Verdict::Candidates(candidates) => candidates,
                    Verdict::GaveUp(candidates) => {
                        *credit = -1;
                        candidates
                    }
                };
                (starts.at, self.filtered_to) = (candidates.start, candidates.end);
                starts.vouched = starts.vouched.max(candidates.end);
            }
            // `lockstep` tries all starts in one pass, so is not given them a stretch at a time.
            let is_filtered = self.strategy.dfa_credit >= 0 && self.strategy.threads == 0;
            let end = if is_filtered { starts.end.min(self.filtered_to) } else { starts.end };
            let mut near = Starts { end, ..*starts };
            let outcome = self.find_near(input, &mut near, slots, room.memo, room.rest);
            *starts = Starts { end: starts.end, ..near };
            if outcome != Ok(None) {
                return outcome;
            }
            starts.at = starts.at.max(end);
        }
        Ok(None)
    }

    fn find_near(
        &mut self,
        input: &Input,
        starts: &mut Starts,
        slots: &mut [usize],
        memo: &mut [Entry],
        rest: &mut [u8],
    ) -> Outcome<Option<Span>> {
        if self.strategy.threads > 0 {
            let (room, mut budget) = (bytemuck::cast_slice_mut(rest), self.budget.lend());
            let (places, threads) = (Span::new(starts.at, starts.end), self.strategy.threads);
            let outcome = lockstep::find(*input, places, slots, (room, threads), &mut budget);
            budget.give_back();
            if let Ok(Some(_)) = outcome {
                self.keeps_memo &= !self.strategy.leave_lockstep();
            }
            return outcome;
        } else if self.strategy.frames == 0 {
            let Program { head, bytes, .. } = input.program;
            return self.backtrack_on_stack(Regex { head, bytes }, input.subject, starts, slots);
        }
        let frames = Lent { room: bytemuck::cast_slice_mut(rest), len: 0 };
        let found = dispatch!(|kernel| {
            self.backtrack(kernel, input, starts, slots, frames, Memo::new(memo))
        })?;
        if let (Some(found), Some(memo)) = (found, Memo::new(memo)) {
            self.keep_memo_past(found, input.program, memo);
        }
        Ok(found)
    }

    /// The next search keeps what has failed, so that a loop over matches is linear too. But the
    /// states at the end of a match may be on its path.
    fn keep_memo_past(&mut self, found: Span, program: Program, mut memo: Memo) {
        if program.head.traits & traits::NESTED_ORIGIN != 0 {
            self.strategy.start_memo();
            self.keeps_memo = false;
            return;
        }
        for (op, it) in (0..).zip(program.ops) {
            if it.scope == Scope::TOP && (it.kind == Kind::SPLIT || it.is_run()) {
                memo.unmark(Row { op, tag: 0 }, found.end..=found.end);
            }
        }
        // A cap that this passes is noticed before the match is given.
        let _ = self.charge(program.ops.len() / 4);
    }

    #[inline(never)]
    fn prepare<'w>(
        &mut self,
        input: Input,
        slots: usize,
        workspace: &'w mut [u8],
    ) -> Result<Room<'w>, Stop> {
        let layout = Layout::new(&self.strategy, input.program, slots);
        layout.check(workspace, input.subject.len())?;
        let keep = Keep { dfa: self.dfa_size == layout.dfa, memo: self.keeps_memo };
        (self.dfa_size, self.keeps_memo) = (layout.dfa, true);
        let room = layout.divide(workspace, keep);
        if !keep.memo {
            self.memo_from = self.cursor.at;
            self.charge(layout.memo / (8 * Limit::BYTES_PER_STEP))?;
        }
        Ok(room)
    }

    /// `at` is the start of the try that halted, or of the next.
    #[cold]
    fn change_strategy(
        &mut self,
        halt: Halt,
        regex: Regex,
        subject: &[u8],
        at: usize,
        workspace: &mut [u8],
    ) -> Result<(), PatternError> {
        self.cursor.move_to(at);
        let layout = |strategy: &Strategy| Layout::new(strategy, Program::of(regex), 0);
        let before = layout(&self.strategy);
        let is_memo_stale = halt == Halt::Memo
            && at > self.memo_from
            && Memo::new(before.divide(workspace, Keep { dfa: true, memo: true }).memo)
                .is_some_and(|it| it.is_mostly_before(at));
        let (bytes_left, backtracking_bytes) =
            (subject.len().saturating_sub(at), before.memo + before.rest);
        let now = Circumstances { bytes_left, backtracking_bytes, is_memo_stale };
        let can_go_on = self.strategy.after(halt, regex, now);
        // The marks of a try that was cut short are not all failures.
        self.keeps_memo &= halt == Halt::Misses && layout(&self.strategy) == before;
        if self.strategy.is_linear() {
            self.budget.open_reserve();
        }
        if can_go_on { self.charge(0) } else { Err(PatternError::WorkLimit) }
    }
}
