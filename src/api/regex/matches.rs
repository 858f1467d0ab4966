//! The matches of a regex in a subject, one after another.

use super::found::Found;
use crate::api::matching::Matches;
use crate::error::{Result, Stop};
use crate::host::{Args, Stack, Workspace, shield, with_room};
use crate::pattern::Limit;
use crate::regex::{Regex, Search, UNSET};
use crate::span::Span;

/// So many spans fit on the C stack.
pub const FEW_SPANS: usize = 96;

/// Lends room for the spans of a search. Without room for the groups, it does not note them.
#[inline(always)]
pub fn with_spans<'a, R>(
    stack: &mut Stack<'a>,
    regex: Regex,
    wants_groups: bool,
    body: impl FnOnce(&mut [Span], &mut Stack<'a>) -> Result<R>,
) -> Result<R> {
    with_room::<FEW_SPANS, _, _>(stack, (regex.spans(wants_groups), UNSET), body)
}

pub struct RegexMatches<'a, 'm> {
    args: Args<'a>,
    regex: Regex<'a>,
    subject: &'m [u8],
    search: Search,
    spans: &'m mut [Span],
    /// Few searches need one.
    pub workspace: Option<Workspace<'a>>,
}

impl<'a, 'm> RegexMatches<'a, 'm> {
    #[inline(always)]
    pub fn new(
        args: Args<'a>,
        regex: Regex<'a>,
        subject: &'m [u8],
        search: Search,
        spans: &'m mut [Span],
    ) -> Self {
        Self { args, regex, subject, search, spans, workspace: None }
    }

    /// The first match, and what is left of a cap.
    pub fn locate_once(
        &mut self,
        stack: &mut Stack<'a>,
        mut limit: Limit,
    ) -> Result<(Option<Span>, Limit)> {
        let whole = self.locate(stack)?;
        if limit.is_cap {
            limit.steps = self.search.steps_left();
        }
        Ok((whole, limit))
    }

    /// Moves on to the next match, of which no strings are going to be made.
    #[inline(always)]
    fn locate(&mut self, stack: &mut Stack<'a>) -> Result<Option<Span>> {
        let Self { args, regex, subject, search, spans, workspace } = self;
        let mut next = |room: &mut [u8]| search.next(*regex, subject, spans, room);
        if workspace.is_none() {
            match shield(|| next(&mut []))? {
                Ok(found) => return Ok(found),
                Err(Stop::Failed(error)) => return Err(error.into()),
                Err(Stop::Needs(_)) => {}
            }
        }
        stack.out_of_line(|stack| {
            workspace.get_or_insert_with(|| Workspace::new(*args, stack)).run(next)
        })
    }
}

impl<'a> Matches<'a> for RegexMatches<'a, '_> {
    type Match<'m>
        = Found<'m>
    where
        Self: 'm;

    #[inline(always)]
    fn advance(&mut self, stack: &mut Stack<'a>) -> Result<Option<Span>> {
        let whole = self.locate(stack)?;
        if let Some(whole) = whole.filter(|_| self.is_capped()) {
            let steps = self.found(whole)?.copying_steps();
            self.charge(steps)?;
        }
        Ok(whole)
    }

    #[inline(always)]
    fn found(&mut self, whole: Span) -> Result<Found<'_>> {
        Ok(Found::new(self.regex, self.subject, whole, self.spans))
    }

    fn is_capped(&self) -> bool {
        self.search.is_capped()
    }

    fn charge(&mut self, steps: usize) -> Result<()> {
        Ok(self.search.charge(steps)?)
    }
}
