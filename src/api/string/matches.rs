//! The matches of a Lua pattern in a subject, one after another.

use super::found::Found;
use crate::api::matching::Matches;
use crate::error::Result;
use crate::host::{Args, Pattern, Stack, Workspace, dialect_of, shield};
use crate::pattern::{self, Alphabet, BatchedSearch, Captures, Cursor, Origin, Verdict};
use crate::span::Span;

/// They come with no search for as long as `strategy` allows.
pub struct PatternMatches<'a, A> {
    args: Args<'a>,
    pattern: Pattern<'a, A>,
    subject: &'a [u8],
    captures: Captures,
    origin: Origin,
    /// These two serve until there is a search.
    cursor: Cursor,
    steps_left: isize,
    search: Option<Searching<'a>>,
}

struct Searching<'a> {
    compiled: &'a [u8],
    batched: BatchedSearch,
    workspace: Workspace<'a>,
}

impl<'a, A: Alphabet> PatternMatches<'a, A> {
    pub fn new(args: Args<'a>, pattern: Pattern<'a, A>, subject: &'a [u8]) -> Self {
        let (captures, origin, cursor) = (Captures::default(), Origin::default(), Cursor::at(0));
        let steps_left = pattern::interpreter_budget(pattern.text());
        Self { args, pattern, subject, captures, origin, cursor, steps_left, search: None }
    }

    fn start_search(&mut self, stack: &mut Stack<'a>, undecided: Verdict) -> Result<()> {
        let (compiled, search) =
            self.pattern.resume(stack, self.subject, self.cursor, undecided)?;
        let (batched, workspace) = (BatchedSearch::new(search), Workspace::new(self.args, stack));
        self.search = Some(Searching { compiled, batched, workspace });
        Ok(())
    }
}

impl<'a, A: Alphabet> Matches<'a> for PatternMatches<'a, A> {
    type Match<'m>
        = Found<'m, A>
    where
        Self: 'm;

    #[inline(always)]
    fn advance(&mut self, stack: &mut Stack<'a>) -> Result<Option<Span>> {
        let (subject, pattern) = (self.subject, self.pattern);
        loop {
            let Self { captures, cursor, steps_left, .. } = self;
            if let Some(Searching { compiled, batched, workspace }) = &mut self.search {
                return match batched.ready() {
                    None => workspace.run(
                        #[inline(always)]
                        |workspace| batched.next::<A>(compiled, subject, captures, workspace),
                    ),
                    ready => Ok(ready),
                };
            } else if cursor.at > subject.len() {
                return Ok(None);
            }
            let (at, is_first) = (cursor.at, cursor.at == 0);
            match pattern.try_match(stack, (subject, at), is_first, steps_left, captures)? {
                Verdict::NoMatch => return Ok(None),
                Verdict::Match(whole) => {
                    let counts = shield(|| cursor.accept::<A>(whole, subject, dialect_of::<A>()))?;
                    if pattern.is_anchored() {
                        *cursor = Cursor::FINISHED;
                    }
                    if counts {
                        return Ok(Some(whole));
                    }
                }
                undecided => stack.out_of_line(|stack| self.start_search(stack, undecided))?,
            }
        }
    }

    #[inline]
    fn found(&mut self, whole: Span) -> Result<Found<'_, A>> {
        Found::new(self.subject, whole, &self.captures, &mut self.origin)
    }

    fn is_capped(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.batched.search.is_capped())
    }

    fn charge(&mut self, steps: usize) -> Result<()> {
        Ok(self.search.as_mut().map_or(Ok(()), |search| search.batched.search.charge(steps))?)
    }
}
