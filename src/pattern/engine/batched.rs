//! A search for many matches. They come in batches for the simplest patterns.

use super::one_pass::batch_by_tries;
use super::search::Search;
use crate::error::Stop;
use crate::kernel::{BLOCK, chars, dispatch, scan};
use crate::pattern::alphabet::Alphabet;
use crate::pattern::captures::Captures;
use crate::pattern::program::{Engine, Plan, Program};
use crate::span::{Batch, Span};

#[derive(Clone, Copy)]
pub struct BatchedSearch {
    pub search: Search,
    batch: Batch,
}

impl BatchedSearch {
    pub fn new(search: Search) -> Self {
        Self { search, batch: Batch::default() }
    }

    /// A match that has been found already. Only its span is kept.
    pub fn ready(&mut self) -> Option<Span> {
        self.batch.pop()
    }

    /// Like [`Search::next`].
    #[inline(always)]
    pub fn next<A: Alphabet>(
        &mut self,
        compiled: &[u8],
        subject: &[u8],
        captures: &mut Captures,
        workspace: &mut [u8],
    ) -> Result<Option<Span>, Stop> {
        let plan = Program::plan(compiled);
        if !plan.engine.has_batches() || self.search.is_capped() {
            return self.search.next::<A>(compiled, subject, captures, workspace);
        }
        let needs_ascii = A::IS_WIDE && plan.scan_needs_ascii != 0;
        let is_scanned = plan.engine != Engine::EVERY_PLACE;
        if self.batch.is_empty() && is_scanned && self.search.cursor.at < subject.len() {
            self.refill(plan, if needs_ascii { self.ascii_start(plan, subject) } else { subject });
        }
        if self.batch.is_empty() && (needs_ascii || !is_scanned) {
            let Search { cursor, dialect, .. } = &mut self.search;
            batch_by_tries::<A>(compiled, subject, cursor, dialect, &mut self.batch);
        }
        captures.kinds.count = 0;
        Ok(self.batch.pop())
    }

    /// The subject as far as it goes on with ASCII for a while, and cuts no match short.
    #[inline(always)]
    fn ascii_start<'s>(&self, plan: &Plan, subject: &'s [u8]) -> &'s [u8] {
        const REACH: usize = 4 * BLOCK;
        let at = self.search.cursor.at;
        let near = &subject[..subject.len().min(at + REACH)];
        let mut end = at;
        while chars::all_ascii::<{ BLOCK / 2 }>(near, end) {
            end += BLOCK / 2;
        }
        if subject.len() - end < BLOCK / 2 && subject[end..].is_ascii() {
            return subject;
        }
        while plan.engine == Engine::RUN_SCAN && end > at && plan.first.contains(subject[end - 1]) {
            end -= 1;
        }
        &subject[..end]
    }

    fn refill(&mut self, plan: &Plan, subject: &[u8]) {
        let (at, batch) = (&mut self.search.cursor.at, &mut self.batch);
        if *at < subject.len() {
            *at = fill(plan, subject, *at, batch);
        }
    }
}

#[inline(never)]
fn fill(plan: &Plan, subject: &[u8], at: usize, batch: &mut Batch) -> usize {
    dispatch!(|kernel| match plan.engine {
        Engine::BYTE_SCAN => scan::batch_bytes(kernel, &plan.first, subject, at, batch),
        _ => scan::batch_runs(kernel, &plan.first, subject, at, batch),
    })
}
