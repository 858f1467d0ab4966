//! `find` and `match`, and what every function with a pattern shares.

use std::marker::PhantomData;

use super::bytes::position;
use crate::error::{PatternError, Result};
use crate::host::{Anchored, Args, Pattern, Stack, Workspace, dialect, shield};
use crate::kernel::chars;
use crate::pattern::{
    self, Alphabet, Capture, Captures, Chars, Cursor, Limit, Origin, Search, Verdict,
};
use crate::span::{Span, start_offset};

/// Compiles a pattern, keeps it for the rest of the call, and starts a search with it.
#[inline(always)]
pub fn start<'a, A: Alphabet>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    (subject, cursor): (&[u8], Cursor),
    pattern: Pattern<'a, A>,
) -> Result<(Anchored<'a>, Search)> {
    // Whether it is cached or not, so that a call has the same outcome every time.
    let limit = args.limit().after_compiling(pattern.source.bytes())?;
    let compiled = args.compiled(stack, pattern)?;
    let bytes = compiled.bytes();
    Ok((compiled, shield(|| Search::new(bytes, subject, cursor, limit, dialect()))?))
}

/// Starts the search that a look left open.
#[inline(always)]
pub fn take_over<'a, A: Alphabet>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    (subject, mut cursor): (&[u8], Cursor),
    pattern: Pattern<'a, A>,
    verdict: Verdict,
) -> Result<(&'a [u8], Search)> {
    if let Verdict::Open(at) | Verdict::Exhausted(at) = verdict {
        cursor.move_to(at);
    }
    let (compiled, mut search) = start(args, stack, (subject, cursor), pattern)?;
    let compiled = compiled.bytes();
    if let Verdict::Exhausted(_) = verdict {
        shield(|| search.exhaust(compiled))?;
    }
    Ok((compiled, search))
}

/// The offset at which a search from a position starts. It may be past the end.
#[inline(always)]
pub fn offset_of<'a, A: Alphabet>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    subject: Anchored<'a>,
    init: i64,
) -> Result<usize> {
    match A::IS_WIDE {
        true => Ok(args.char_start(stack, subject, init)?.unwrap_or(usize::MAX)),
        false => Ok(start_offset(init, subject.bytes().len())),
    }
}

/// One match.
#[derive(Clone, Copy)]
pub struct Found<'m, A> {
    pub subject: &'m [u8],
    pub whole: Span,
    pub captures: &'m Captures,
    /// No later than the match.
    origin: Origin,
    alphabet: PhantomData<A>,
}

impl<'m, A: Alphabet> Found<'m, A> {
    /// A loop passes the same origin each time, so that no character is counted twice.
    #[inline(always)]
    pub fn new(
        subject: &'m [u8],
        whole: Span,
        captures: &'m Captures,
        origin: &mut Origin,
    ) -> Result<Self> {
        if A::IS_WIDE && captures.has_positions() {
            *origin = shield(|| origin.moved::<A>(subject, whole.start))?;
        }
        Ok(Self { subject, whole, captures, origin: *origin, alphabet: PhantomData })
    }

    /// What `()` gives at an offset.
    #[inline(always)]
    pub fn position(self, at: usize) -> Result<usize> {
        shield(|| self.origin.moved::<A>(self.subject, at).count + 1)
    }

    #[inline(always)]
    pub fn push_capture(self, index: usize, stack: &mut Stack) -> Result<()> {
        match self.captures.get(index, self.whole)? {
            Capture::Text(span) => stack.push_string(span.of(self.subject)),
            Capture::Position(at) => stack.push_size(self.position(at)?),
        }
        Ok(())
    }

    /// Pushes the captures, or the whole match if there are none.
    #[inline(always)]
    pub fn push_captures(self, stack: &mut Stack) -> Result<usize> {
        let count = self.captures.count();
        if count == 0 {
            stack.push_string(self.whole.of(self.subject));
            return Ok(1);
        }
        stack.reserve(count, "too many captures")?;
        match self.captures.as_texts() {
            Some(texts) => {
                for &[start, end] in texts {
                    stack.push_string(Span::new(start, end).of(self.subject));
                }
            }
            None => {
                for index in 0..count {
                    self.push_capture(index, stack)?;
                }
            }
        }
        Ok(count)
    }
}

#[inline(always)]
pub fn find<'a, A: Alphabet>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    find_or_match::<A, true>(args, stack)
}

#[inline(always)]
pub fn r#match<'a, A: Alphabet>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    find_or_match::<A, false>(args, stack)
}

#[inline(always)]
fn find_or_match<'a, A: Alphabet, const FIND: bool>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
) -> Result<usize> {
    let (anchored, source) = (args.anchored(1)?, args.anchored(2)?);
    let (subject, text, init) = (anchored.bytes(), source.bytes(), args.optional(3, position)?);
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
    if dialect().clamps_init {
        from = from.min(subject.len());
    }
    let is_literal = FIND && args.get(4).is_true();
    if from > subject.len() {
        stack.push_nil();
        return Ok(1);
    } else if is_literal || FIND && pattern::is_plain(text, dialect()) {
        /// Less than this is not worth asking for the limit.
        const TRIFLE: usize = 256;
        let start = match is_literal || subject.len() - from <= TRIFLE || !args.limit().is_cap {
            true => shield(|| pattern::find_plain::<A>(subject, text, from))?,
            false => find_under_cap::<A>(subject, text, from, args.limit())?,
        };
        let Some(start) = start else {
            stack.push_nil();
            return Ok(1);
        };
        let origin = places.origin_at(stack, start)?;
        return places.push_ends(stack, origin, start + text.len());
    }
    let pattern = Pattern::<A>::new(source, true);
    let (mut fuel, mut captures) = (pattern::reading_allowance(text), Captures::default());
    let verdict = args.look(
        stack,
        pattern,
        (subject, from),
        (&mut fuel, &mut captures),
        |_| true,
        #[inline(always)]
        move |compiled, steps, captures| {
            pattern::look_closer::<A>(compiled, subject, from, steps, captures)
        },
    )?;
    let found = match verdict {
        Verdict::Match(whole) => Some(whole),
        Verdict::NoMatch => None,
        open => {
            let captures = &mut captures;
            stack.out_of_line(move |stack| search(args, stack, subject, pattern, open, captures))?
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
            None => Ok(Origin { at, count: self.args.chars_before(stack, self.subject, at)? }),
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
    open: Verdict,
    captures: &mut Captures,
) -> Result<Option<Span>> {
    let (compiled, mut search) = take_over(args, stack, (subject, Cursor::at(0)), pattern, open)?;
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
    match shield(|| pattern::find_plain::<A>(near, text, from))? {
        None if near.len() < subject.len() => Err(PatternError::WorkLimit.into()),
        found => Ok(found),
    }
}
