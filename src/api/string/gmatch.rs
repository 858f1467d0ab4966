//! `gmatch`.

use std::marker::PhantomData;

use super::found::Found;
use super::search::offset_of;
use crate::api::matching::Match;
use crate::error::{Result, Stop};
use crate::host::{Args, Bounds, Iterate, Iteration, Pattern, Stack, dialect};
use crate::pattern::{Alphabet, BatchedSearch, Capture, Captures, Cursor, Origin, Program, Search};
use crate::span::Span;

#[inline]
pub fn gmatch<'a, A: Alphabet>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (subject, pattern) = (args.anchored(1)?, Pattern::<A>::new(args, args.anchored(2)?, false));
    let init = if dialect().gmatch_has_init { args.optional(3, Args::position)? } else { None };
    let from = init.map_or(Ok(0), |init| offset_of::<A>(args, stack, subject, init))?;
    let (compiled, search) = pattern.search(stack, subject.bytes(), Cursor::at(from))?;
    args.push_iterator(stack, EachMatch::<A>::new(search), subject, Some(compiled))?;
    Ok(1)
}

#[derive(Clone, Copy)]
struct EachMatch<A> {
    matches: BatchedSearch,
    origin: Origin,
    alphabet: PhantomData<A>,
}

impl<A: Alphabet> EachMatch<A> {
    /// The next match, and the origin for its positions.
    #[inline(always)]
    fn next(
        &mut self,
        compiled: &[u8],
        subject: &[u8],
        captures: &mut Captures,
        workspace: &mut [u8],
    ) -> Result<Option<(Span, Origin)>, Stop> {
        let Some(whole) = self.matches.next::<A>(compiled, subject, captures, workspace)? else {
            return Ok(None);
        };
        if A::IS_WIDE && captures.has_positions() {
            self.origin = self.origin.moved::<A>(subject, whole.start);
        }
        Ok(Some((whole, if A::IS_WIDE { self.origin } else { Origin::default() })))
    }

    fn new(search: Search) -> Self {
        Self {
            matches: BatchedSearch::new(search),
            origin: Origin::default(),
            alphabet: PhantomData,
        }
    }
}

impl<A: Alphabet> Iterate for EachMatch<A> {
    #[inline(always)]
    fn step<'a>(iteration: &'a Iteration<Self>, stack: &mut Stack<'a>) -> Result<usize> {
        let (subject, compiled) = (iteration.subject(), iteration.other().unwrap_or_default());
        if let Some(whole) = iteration.advance(stack, |each, _| Ok(each.matches.ready()))? {
            stack.push_string(whole.of(subject));
            return Ok(1);
        }
        let mut captures = Captures::default();
        let found = iteration.advance(
            stack,
            #[inline(always)]
            |each, workspace| each.next(compiled, subject, &mut captures, workspace),
        )?;
        let Some((whole, mut origin)) = found else { return Ok(0) };
        Found::<A>::new(subject, whole, &captures, &mut origin)?.push_captures(stack)
    }

    #[inline(always)]
    fn step_to_bounds(
        &mut self,
        subject: &[u8],
        compiled: Option<&[u8]>,
        workspace: &mut [u8],
    ) -> Option<Bounds> {
        if let Some(whole) = self.matches.ready() {
            return Some(Bounds::NOTHING.with_text(whole));
        }
        let (compiled, mut captures) = (compiled?, Captures::default());
        Program::closed_captures(compiled).filter(|&count| count <= Bounds::CAPACITY)?;
        let found = self.next(compiled, subject, &mut captures, workspace).ok()?;
        let Some((whole, origin)) = found else { return Some(Bounds::NOTHING) };
        (0..captures.count().max(1)).try_fold(Bounds::NOTHING, |bounds, index| {
            Some(match captures.get(index, whole).ok()? {
                Capture::Text(span) => bounds.with_text(span),
                Capture::Position(at) => bounds.with_position(origin.moved::<A>(subject, at).count),
            })
        })
    }
}
