//! `find` and `match`.

use super::found::Found;
use crate::api::matching::Match;
use crate::error::{PatternError, Result};
use crate::host::{Anchored, Args, Pattern, Stack, Workspace, dialect_of, positions, shield};
use crate::kernel::chars;
use crate::pattern::strategy::Route;
use crate::pattern::{self, Alphabet, Captures, Chars, Cursor, Limit, Origin, Verdict};
use crate::span::{Span, start_offset};

/// The offset at which a search from a position starts. It may be past the end.
pub fn offset_of<'a, A: Alphabet>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    subject: Anchored<'a>,
    init: i64,
) -> Result<usize> {
    match A::IS_WIDE {
        true => Ok(positions::char_start(args, stack, subject, init)?.unwrap_or(usize::MAX)),
        false => Ok(start_offset(init, subject.bytes().len())),
    }
}

pub fn find<'a, A: Alphabet>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    find_or_match::<A, true>(args, stack)
}

pub fn r#match<'a, A: Alphabet>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    find_or_match::<A, false>(args, stack)
}

fn find_or_match<'a, A: Alphabet, const FIND: bool>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
) -> Result<usize> {
    let (anchored, source) = (args.anchored(1)?, args.anchored(2)?);
    let (subject, text, init) =
        (anchored.bytes(), source.bytes(), args.optional(3, Args::position)?);
    /// A subject up to this long is quicker to check for ASCII than to count in.
    const LINE: usize = 128;
    let is_narrow = !A::IS_WIDE
        || (FIND || init.is_some())
            && subject.len() <= LINE
            && shield(|| chars::is_ascii(subject))?;
    let mut from = match init {
        None => 0,
        Some(init) if is_narrow => start_offset(init, subject.len()),
        Some(init) => offset_of::<A>(args, stack, anchored, init)?,
    };
    // Where the count of characters before the start is known, no more of them need counting.
    let known = usize::try_from(init.unwrap_or(1)).ok().filter(|_| from <= subject.len());
    let start = known.map(|init| Origin { at: from, count: init.saturating_sub(1) });
    let places = Places { args, subject: anchored, is_narrow, start };
    if dialect_of::<A>().clamps_init {
        from = from.min(subject.len());
    }
    let is_literal = FIND && args.get(4).is_true();
    let pattern = Pattern::<A>::new(args, source, true);
    if from > subject.len() {
        stack.push_nil();
        return Ok(1);
    } else if is_literal || FIND && pattern.find_route() == Some(Route::Substring) {
        /// Less than this is not worth asking for the limit.
        const SHORT: usize = 256;
        let start = match is_literal || subject.len() - from <= SHORT || !args.limit().is_cap {
            true => shield(|| pattern::find_substring::<A>(subject, text, from))?,
            false => find_under_cap::<A>(subject, text, from, args.limit())?,
        };
        let Some(start) = start else {
            stack.push_nil();
            return Ok(1);
        };
        let origin = places.origin_at(stack, start)?;
        return places.push_ends(stack, origin, start + text.len());
    }
    let (steps_left, mut captures) = (&mut pattern::interpreter_budget(text), Captures::default());
    let verdict = pattern.try_match(stack, (subject, from), true, steps_left, &mut captures)?;
    let found = match verdict {
        Verdict::Match(whole) => Some(whole),
        Verdict::NoMatch => None,
        undecided => {
            let captures = &mut captures;
            stack.out_of_line(move |stack| {
                search(args, stack, subject, pattern, undecided, captures)
            })?
        }
    };
    let Some(whole) = found else {
        stack.push_nil();
        return Ok(1);
    };
    let mut origin = match FIND || captures.has_positions() {
        true => places.origin_at(stack, whole.start)?,
        false => Origin::default(),
    };
    let ends = if FIND { places.push_ends(stack, origin, whole.end)? } else { 0 };
    if FIND && captures.count() == 0 {
        return Ok(ends);
    }
    Ok(ends + Found::<A>::new(subject, whole, &captures, &mut origin)?.push_captures(stack)?)
}

/// Turns the offsets of one match into positions.
#[derive(Clone, Copy)]
struct Places<'a> {
    args: Args<'a>,
    subject: Anchored<'a>,
    /// Each character is a byte.
    is_narrow: bool,
    /// Where the search began.
    start: Option<Origin>,
}

impl<'a> Places<'a> {
    #[inline(always)]
    fn origin_at(self, stack: &mut Stack<'a>, at: usize) -> Result<Origin> {
        let bytes = self.subject.bytes();
        match self.start {
            _ if self.is_narrow => Ok(Origin { at, count: at }),
            Some(start) => shield(|| start.moved::<Chars>(bytes, at)),
            None => Ok(Origin {
                at,
                count: positions::chars_before(self.args, stack, self.subject, at)?,
            }),
        }
    }

    /// Pushes the first two results of `find`.
    #[inline(always)]
    fn push_ends(self, stack: &mut Stack, first: Origin, end: usize) -> Result<usize> {
        let bytes = self.subject.bytes();
        stack.push_size(first.count + 1);
        stack.push_size(if self.is_narrow {
            end
        } else {
            shield(|| first.moved::<Chars>(bytes, end).count)?
        });
        Ok(2)
    }
}

#[cold]
fn search<'a, A: Alphabet>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    subject: &[u8],
    pattern: Pattern<'a, A>,
    undecided: Verdict,
    captures: &mut Captures,
) -> Result<Option<Span>> {
    let (compiled, mut search) = pattern.resume(stack, subject, Cursor::at(0), undecided)?;
    Workspace::new(args, stack)
        .run(|workspace| search.next::<A>(compiled, subject, captures, workspace))
}

/// A stranger's pattern may happen to be plain text.
#[cold]
fn find_under_cap<A: Alphabet>(
    subject: &[u8],
    text: &[u8],
    from: usize,
    limit: Limit,
) -> Result<Option<usize>> {
    let reach = from.saturating_add(limit.after_compiling(text)?.horizon() / 2);
    let near =
        shield(|| subject.get(..reach).and_then(|_| subject.get(..A::start_of(subject, reach))))?;
    let near = near.unwrap_or(subject);
    match shield(|| pattern::find_substring::<A>(near, text, from))? {
        None if near.len() < subject.len() => Err(PatternError::WorkLimit.into()),
        found => Ok(found),
    }
}
