//! `gmatch`.

use std::marker::PhantomData;

use super::bytes::position;
use super::search::{Found, offset_of, start};
use crate::error::{Result, Stop};
use crate::host::{
    Args, Bounds, Form, Iterate, IterateLightly, Iteration, LIGHT_REACH, Pattern, Stack, dialect,
    shield,
};
use crate::pattern::{
    self, Alphabet, Bytes, Capture, Captures, Cursor, Limit, Matches, Origin, Program, Search,
    Verdict,
};
use crate::span::Span;

#[inline(always)]
pub fn gmatch<'a, A: Alphabet>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (subject, pattern) = (args.anchored(1)?, Pattern::<A>::new(args.anchored(2)?, false));
    let init = if dialect().gmatch_has_init { args.optional(3, position)? } else { None };
    let from = init.map_or(Ok(0), |init| offset_of::<A>(args, stack, subject, init))?;
    if args.push_light_iterator::<EachMatch<A>>(stack, (subject, from), pattern)? {
        return Ok(1);
    }
    stack.out_of_line(move |stack| {
        let (compiled, search) = start(args, stack, (subject.bytes(), Cursor::at(from)), pattern)?;
        args.push_iterator(stack, EachMatch::<A>::new(search), subject, Some(compiled))
    })?;
    Ok(1)
}

/// Goes on from a position with a loop that `lua/quickstring/jit/light.lua` began.
pub fn resume<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (subject, pattern) = (args.anchored(1)?, Pattern::<Bytes>::new(args.anchored(2)?, false));
    let cursor = Cursor::at((position(args, 3)? as usize).saturating_sub(1));
    let compiled = args.compiled(stack, pattern)?;
    let (program, bytes) = (compiled.bytes(), subject.bytes());
    let each = shield(|| EachMatch::<Bytes>::grown(program, bytes, cursor))?;
    args.push_iterator(stack, each, subject, Some(compiled))?;
    Ok(1)
}

#[derive(Clone, Copy)]
struct EachMatch<A> {
    matches: Matches,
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

    #[inline(always)]
    fn new(search: Search) -> Self {
        Self { matches: Matches::new(search), origin: Origin::default(), alphabet: PhantomData }
    }
}

impl<A: Alphabet> IterateLightly for EachMatch<A> {
    type Alphabet = A;

    /// The next match, while the loop is still short and easy.
    #[inline(always)]
    fn look(form: Form, subject: &[u8], cursor: &mut Cursor, captures: &mut Captures) -> Verdict {
        while cursor.at <= subject.len() {
            let from = cursor.at;
            let verdict = match form {
                Form::Compiled(_) if cursor.is_amid(subject, LIGHT_REACH) => Verdict::Open(from),
                Form::Compiled(compiled) => {
                    pattern::first_match::<A>(compiled, subject, from, pattern::PATIENCE, captures)
                }
                Form::Text(text)
                    if cursor.is_amid(subject, pattern::reading_allowance(text) as usize / 4) =>
                {
                    Verdict::Open(from)
                }
                Form::Text(text) => {
                    let fuel = &mut pattern::reading_allowance(text);
                    pattern::read_first_match::<A>(
                        (text, false),
                        dialect(),
                        subject,
                        from,
                        fuel,
                        captures,
                    )
                }
            };
            match verdict {
                Verdict::Match(whole) if !cursor.accept::<A>(whole, subject, dialect()) => continue,
                Verdict::Open(at) | Verdict::Exhausted(at) => cursor.move_to(at),
                _ => {}
            }
            return verdict;
        }
        Verdict::NoMatch
    }

    #[inline(always)]
    fn push(subject: &[u8], whole: Span, captures: &Captures, stack: &mut Stack) -> Result<usize> {
        Found::<A>::new(subject, whole, captures, &mut Origin::default())?.push_captures(stack)
    }

    fn grown(compiled: &[u8], subject: &[u8], cursor: Cursor) -> Self {
        Self::new(Search::new(compiled, subject, cursor, Limit::DEFAULT, dialect()))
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
