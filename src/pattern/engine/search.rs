//! A search through one subject: where it stands, and which backtracker it has come to need.

use super::backtrack::{Frames, OnStack};
use super::budget::{Limit, Outcome, SearchBudget};
use super::bytecode::Bytecode;
use super::cursor::Cursor;
use super::machine::{Backtracker, Machine};
use super::memo::{self, Memo};
use super::prefilter;
use super::verdict::Verdict;
use crate::dialect::Dialect;
use crate::error::{PatternError, Stop};
use crate::kernel::{Baseline, Kernel, dispatch};
use crate::pattern::alphabet::Alphabet;
use crate::pattern::captures::Captures;
use crate::pattern::program::{Prefilter, Program};
use crate::span::Span;

/// The first match from `from` on, which is at most the length, as far as that takes no memory.
/// `steps` is a limit that is no cap.
#[inline]
pub fn first_match<A: Alphabet>(
    compiled: &[u8],
    subject: &[u8],
    mut from: usize,
    steps: u64,
    captures: &mut Captures,
) -> Verdict {
    let can_memoize = Program::plan(compiled).has_references == 0;
    let budget =
        &mut SearchBudget::new(Limit { steps, is_cap: false }, can_memoize, subject.len(), from);
    match backtrack::<A>(compiled, subject, &mut from, budget, captures) {
        Ok(found) => found.map_or(Verdict::NoMatch, Verdict::Match),
        Err(PatternError::WorkLimit) => Verdict::Exhausted(from),
        Err(_) => Verdict::Undecided(from),
    }
}

#[inline(always)]
fn backtrack<A: Alphabet>(
    compiled: &[u8],
    subject: &[u8],
    at: &mut usize,
    budget: &mut SearchBudget,
    captures: &mut Captures,
) -> Outcome<Option<Span>> {
    dispatch!(move |kernel| backtrack_with::<A, _>(
        kernel,
        Program::view(compiled),
        subject,
        at,
        budget,
        captures
    ))
}

#[inline(always)]
pub(in crate::pattern) fn backtrack_with<A: Alphabet, K: Kernel>(
    kernel: K,
    program: Program,
    subject: &[u8],
    at: &mut usize,
    budget: &mut SearchBudget,
    captures: &mut Captures,
) -> Outcome<Option<Span>> {
    let backtracker = OnStack { frames: &mut Frames::new(), budget: budget.lend() };
    let mut machine = Machine::<A, _, _>::new(kernel, subject, captures, backtracker);
    let outcome = try_each_place::<_, _, true>(&mut machine, program, at);
    machine.backtracker.budget.give_back();
    outcome
}

/// After an error, `at` is the place to go on from.
#[inline(always)]
fn try_each_place<A: Alphabet, K: Kernel, const HINTS: bool>(
    machine: &mut Machine<A, K, impl Backtracker<usize>>,
    program: Program,
    at: &mut usize,
) -> Outcome<Option<Span>> {
    let (kernel, subject, plan) = (machine.kernel, machine.subject, program.plan);
    machine.captures.kinds = plan.captures;
    let mut start = *at;
    while start + plan.least_len as usize <= subject.len() {
        if plan.prefilter != Prefilter::ANCHORED {
            match prefilter::candidate::<A, _>(
                kernel,
                program,
                subject,
                start,
                &mut machine.backtracker,
            )? {
                Some(candidate) => (start, *at) = (candidate, candidate),
                None => break,
            }
        }
        match machine.attempt(Bytecode::<HINTS>::new(program), start)? {
            Some(end) => return Ok(Some(Span::new(start, end))),
            None if plan.prefilter == Prefilter::ANCHORED => break,
            None => {}
        }
        start = prefilter::after_failure::<A, _>(
            kernel,
            program,
            subject,
            start,
            &mut machine.backtracker,
        )?;
    }
    Ok(None)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    OnStack,
    /// It has had more open choices than the C stack holds.
    Deep,
    /// It memoizes failures from this offset on.
    Memoizing(usize),
    OverLimit,
}

/// Every call must pass the same program and subject, and a workspace that keeps its content or
/// is replaced by a zeroed one. A call that stops can be made again.
#[derive(Clone, Copy)]
pub struct Search {
    pub(in crate::pattern) cursor: Cursor,
    budget: SearchBudget,
    stage: Stage,
    /// Under a cap, the most of the subject that it looks at.
    horizon: Option<usize>,
    pub(in crate::pattern) dialect: &'static Dialect,
}

impl Search {
    #[inline(always)]
    pub fn new(
        compiled: &[u8],
        subject: &[u8],
        cursor: Cursor,
        limit: Limit,
        dialect: &'static Dialect,
    ) -> Self {
        let plan = Program::plan(compiled);
        let (can_memoize, least_len) = (plan.has_references == 0, plan.least_len as usize);
        Self {
            cursor,
            budget: SearchBudget::new(limit, can_memoize, subject.len(), cursor.at),
            stage: Stage::OnStack,
            horizon: limit
                .is_cap
                .then(|| cursor.at.saturating_add(limit.horizon()).saturating_add(least_len)),
            dialect,
        }
    }

    pub fn is_capped(&self) -> bool {
        self.horizon.is_some()
    }

    fn is_on_stack(&self) -> bool {
        self.stage == Stage::OnStack && !self.is_capped()
    }

    /// Under a cap, counts other work that the call does.
    pub fn charge(&mut self, steps: usize) -> Outcome<()> {
        if self.is_capped() { self.budget.charge(steps) } else { Ok(()) }
    }

    /// The first backtracker has used up its budget, here or in [`first_match`].
    pub fn exhaust(&mut self, compiled: &[u8]) {
        self.budget.open_reserve();
        self.stage = match Program::plan(compiled).has_references {
            0 => Stage::Memoizing(self.cursor.at),
            _ => Stage::OverLimit,
        };
    }

    #[inline(always)]
    pub fn next<A: Alphabet>(
        &mut self,
        compiled: &[u8],
        subject: &[u8],
        captures: &mut Captures,
        workspace: &mut [u8],
    ) -> Result<Option<Span>, Stop> {
        while self.cursor.at <= subject.len() {
            let found = if self.is_on_stack() {
                let mut at = self.cursor.at;
                match backtrack::<A>(compiled, subject, &mut at, &mut self.budget, captures) {
                    Ok(found) => found,
                    Err(error) => {
                        self.give_up(compiled, at, error)?;
                        continue;
                    }
                }
            } else {
                self.find_in_any_stage::<A>(compiled, subject, captures, workspace)?
            };
            let Some(found) = found else { break };
            let counts = self.cursor.accept::<A>(found, subject, self.dialect);
            if Program::plan(compiled).prefilter == Prefilter::ANCHORED {
                self.cursor = Cursor::FINISHED;
            }
            if counts {
                return Ok(Some(found));
            }
        }
        self.cursor = Cursor::FINISHED;
        Ok(None)
    }

    /// Moves to the stage that can go on after an error at `at`, if there is one.
    #[cold]
    fn give_up(&mut self, compiled: &[u8], at: usize, error: PatternError) -> Outcome<()> {
        self.cursor.move_to(at);
        match (error, self.stage) {
            (PatternError::WorkLimit, Stage::OnStack | Stage::Deep) => self.exhaust(compiled),
            (PatternError::WorkLimit, _) => self.stage = Stage::OverLimit,
            (PatternError::TooComplex, Stage::OnStack) => self.stage = Stage::Deep,
            _ => return Err(error),
        }
        Ok(())
    }

    /// Any stage, and under any limit.
    #[inline(never)]
    fn find_in_any_stage<A: Alphabet>(
        &mut self,
        compiled: &[u8],
        subject: &[u8],
        captures: &mut Captures,
        workspace: &mut [u8],
    ) -> Result<Option<Span>, Stop> {
        let program = Program::view(compiled);
        let subject = self.horizon.and_then(|horizon| subject.get(..horizon)).unwrap_or(subject);
        loop {
            let (from, mut at) = (self.cursor.at, self.cursor.at);
            let outcome = match self.stage {
                Stage::OverLimit => return Err(PatternError::WorkLimit.into()),
                Stage::OnStack => {
                    backtrack::<A>(compiled, subject, &mut at, &mut self.budget, captures)
                }
                stage => {
                    let base = if let Stage::Memoizing(base) = stage { Some(base) } else { None };
                    let size = memo::size(program.plan, subject, base)?;
                    if workspace.len() < size {
                        self.charge(size / Limit::BYTES_PER_STEP)?;
                        return Err(Stop::Needs(size));
                    }
                    let backtracker =
                        Memo::new::<A>(program, subject, base, self.budget.lend(), workspace);
                    memoized::<A>(program, subject, &mut at, backtracker, captures)
                }
            };
            let passed = match outcome {
                Ok(Some(found)) => captures.copied_len(found).saturating_add(found.end - from),
                Ok(None) if program.plan.prefilter != Prefilter::ANCHORED => subject.len() - from,
                _ => at - from,
            };
            if let Err(error) = self.charge(passed / Limit::BYTES_PER_STEP) {
                self.stage = Stage::OverLimit;
                return Err(error.into());
            }
            match outcome {
                Ok(found) => return Ok(found),
                Err(error) => self.give_up(compiled, at, error)?,
            }
        }
    }
}

/// It takes its runs a character at a time, so the best kernel would gain it little.
fn memoized<A: Alphabet>(
    program: Program,
    subject: &[u8],
    at: &mut usize,
    backtracker: Memo,
    captures: &mut Captures,
) -> Outcome<Option<Span>> {
    let mut machine = Machine::<A, _, _>::new(Baseline, subject, captures, backtracker);
    let outcome = try_each_place::<_, _, false>(&mut machine, program, at);
    machine.backtracker.budget.give_back();
    if outcome.is_err_and(|error| error != PatternError::WorkLimit) {
        machine.backtracker.forget();
    }
    outcome
}
