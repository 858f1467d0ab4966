//! A search through one subject: where it stands, and which matcher it has come to need.

use super::captures::Captures;
use super::memo::Memo;
use super::meter::Meter;
use super::program::{Program, Shape, Skip};
use super::quick::Quick;
use super::skip;
use super::step::Attempt;
use crate::dialect::Dialect;
use crate::error::{PatternError, Stop};
use crate::kernel::{Kernel, dispatch, scan};
use crate::span::{Batch, Span};

/// The steps that a search may take, beyond those its subject earns, before it remembers failures.
const PATIENCE: u64 = 1024;
const NEVER: usize = usize::MAX;

/// The first match from `from` on, with none of the bookkeeping that further ones would need.
/// After [`Stop::Needs`], a [`Search`] has to do the job.
#[inline(always)]
pub fn find_first(
    compiled: &[u8],
    subject: &[u8],
    from: usize,
    work_limit: u64,
    captures: &mut Captures,
) -> Result<Option<Span>, Stop> {
    let program = Program::view(compiled);
    let Program { plan, .. } = program;
    dispatch!(|kernel| {
        let registers = captures.registers(plan).ok_or(Stop::Needs(0))?;
        let meter = &mut meter_for(program, subject, from, work_limit);
        let mut quick = Quick { kernel, program, subject, registers, meter };
        match (Cursor { at: from, last_end: NEVER }).advance(kernel, program, subject, &mut quick) {
            Err(PatternError::WorkLimit) if plan.has_references == 0 => Err(Stop::Needs(0)),
            outcome => Ok(outcome?),
        }
    })
}

#[inline(always)]
fn meter_for(program: Program, subject: &[u8], from: usize, work_limit: u64) -> Meter {
    let steps = if program.plan.has_references != 0 { work_limit } else { PATIENCE };
    Meter::new(steps, subject.len(), from)
}

/// The place between two matches.
#[derive(Clone, Copy)]
struct Cursor {
    at: usize,
    /// No match may end here, which rules out an empty one straight after another.
    last_end: usize,
}

/// Every call must pass the same program and subject, and a workspace that keeps its content or
/// is replaced by a zeroed one. A call that stops can be made again.
#[derive(Clone, Copy)]
pub struct Search {
    cursor: Cursor,
    meter: Meter,
    /// Where the search began to remember failures.
    memo_base: usize,
    empty_match_after_match: bool,
}

impl Search {
    /// `work_limit` is for patterns with back-references.
    #[inline(always)]
    pub fn new(
        program: Program,
        subject: &[u8],
        from: usize,
        work_limit: u64,
        dialect: &Dialect,
    ) -> Self {
        Self {
            cursor: Cursor { at: from, last_end: NEVER },
            meter: meter_for(program, subject, from, work_limit),
            memo_base: NEVER,
            empty_match_after_match: dialect.empty_match_after_match,
        }
    }

    #[inline(always)]
    pub fn next(
        &mut self,
        program: Program,
        subject: &[u8],
        captures: &mut Captures,
        workspace: &mut [u8],
    ) -> Result<Option<Span>, Stop> {
        dispatch!(|kernel| self.next_with(kernel, program, subject, captures, workspace))
    }

    #[inline(always)]
    pub(super) fn next_with<K: Kernel>(
        &mut self,
        kernel: K,
        program: Program,
        subject: &[u8],
        captures: &mut Captures,
        workspace: &mut [u8],
    ) -> Result<Option<Span>, Stop> {
        if self.memo_base == NEVER
            && let Some(registers) = captures.registers(program.plan)
        {
            match self.run_quick(kernel, program, subject, registers) {
                Err(PatternError::WorkLimit) if self.start_remembering(program) => {}
                outcome => return Ok(outcome?),
            }
        }
        self.next_in_workspace(program, subject, captures, workspace)
    }

    /// For patterns with very many repeats, and for searches that remember.
    #[cold]
    fn next_in_workspace(
        &mut self,
        program: Program,
        subject: &[u8],
        captures: &mut Captures,
        workspace: &mut [u8],
    ) -> Result<Option<Span>, Stop> {
        dispatch!(|kernel| {
            if self.memo_base == NEVER {
                let size = program.plan.registers as usize * size_of::<usize>();
                let registers = workspace.get_mut(..size).ok_or(Stop::Needs(size))?;
                let registers = bytemuck::cast_slice_mut(registers);
                let outcome = self.run_quick(kernel, program, subject, registers);
                if outcome != Err(PatternError::WorkLimit) || !self.start_remembering(program) {
                    captures.copy_from(program.plan, registers);
                    return Ok(outcome?);
                }
            }
            // This needs more than the registers did, so it never sees their workspace.
            let mut memo = Memo::new(program, subject, self.memo_base, workspace)?;
            let found = self.cursor.advance(kernel, program, subject, &mut memo)?;
            captures.copy_from(program.plan, memo.registers);
            Ok(self.step_over(found))
        })
    }

    /// Switches to the matcher that remembers, if the pattern allows that.
    pub(super) fn start_remembering(&mut self, program: Program) -> bool {
        let can = program.plan.has_references == 0;
        if can {
            self.memo_base = self.cursor.at;
        }
        can
    }

    #[inline(always)]
    fn run_quick<K: Kernel>(
        &mut self,
        kernel: K,
        program: Program,
        subject: &[u8],
        registers: &mut [usize],
    ) -> Result<Option<Span>, PatternError> {
        let mut quick = Quick { kernel, program, subject, registers, meter: &mut self.meter };
        let found = self.cursor.advance(kernel, program, subject, &mut quick)?;
        Ok(self.step_over(found))
    }

    #[inline(always)]
    fn step_over(&mut self, found: Option<Span>) -> Option<Span> {
        let span = found?;
        if self.empty_match_after_match {
            self.cursor.at = self.cursor.at.saturating_add(span.is_empty().into());
        } else {
            self.cursor.last_end = span.end;
        }
        found
    }
}

impl Cursor {
    #[inline(always)]
    fn advance<K: Kernel>(
        &mut self,
        kernel: K,
        program: Program,
        subject: &[u8],
        matcher: &mut impl Attempt,
    ) -> Result<Option<Span>, PatternError> {
        let anchored = program.plan.skip == Skip::ANCHORED;
        while self.at <= subject.len() {
            if !anchored {
                let Some(candidate) = skip::candidate(kernel, program, subject, self.at) else {
                    break;
                };
                self.at = candidate;
            }
            let start = self.at;
            self.at = match matcher.attempt(start)? {
                Some(end) if end == self.last_end => start + 1,
                Some(end) => {
                    self.at = if anchored { NEVER } else { end };
                    return Ok(Some(Span::new(start, end)));
                }
                None if anchored => break,
                None => skip::after_failure(kernel, program, subject, start),
            };
        }
        self.at = NEVER;
        Ok(None)
    }
}

/// A search for many matches, which finds those of the simplest patterns in batches.
#[derive(Clone, Copy)]
pub struct Matches {
    search: Search,
    batch: Batch,
}

impl Matches {
    #[inline(always)]
    pub fn new(search: Search) -> Self {
        Self { search, batch: Batch::default() }
    }

    /// A match that has been found already. Its only capture is the whole of it.
    #[inline(always)]
    pub fn ready(&mut self) -> Option<Span> {
        self.batch.pop()
    }

    /// Like [`Search::next`].
    #[inline(always)]
    pub fn next(
        &mut self,
        program: Program,
        subject: &[u8],
        captures: &mut Captures,
        workspace: &mut [u8],
    ) -> Result<Option<Span>, Stop> {
        if program.plan.shape == Shape::GENERAL {
            return self.search.next(program, subject, captures, workspace);
        }
        if self.batch.is_empty() && self.search.cursor.at < subject.len() {
            self.refill(program, subject);
        }
        Ok(self.batch.pop())
    }

    fn refill(&mut self, Program { plan, .. }: Program, subject: &[u8]) {
        let (at, batch) = (&mut self.search.cursor.at, &mut self.batch);
        *at = dispatch!(|kernel| match plan.shape {
            Shape::BYTE => scan::batch_bytes(kernel, &plan.first, subject, *at, batch),
            _ => scan::batch_runs(kernel, &plan.first, subject, *at, batch),
        });
    }
}
