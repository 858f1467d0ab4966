//! The functions that count and cut by character.

use crate::error::Result;
use crate::host::{
    Anchored, Args, Bounds, Iterate, Iteration, Stack, Workspace, positions, shield,
};
use crate::kernel::chars;
use crate::span::Span;
use crate::utf8::lenient::{self, Chars, INVALID, step, step_back};
use crate::utf8::{edit, grapheme};

/// Up to here, a look at the bytes is quicker than counting.
const SHORT: usize = 128;
/// Positions up to this far from an end are stepped to.
const NEAR: i64 = 32;

#[inline(always)]
fn is_short_ascii(text: &[u8]) -> Result<bool> {
    let may_be = text.len() <= SHORT && text.first().is_none_or(u8::is_ascii);
    Ok(may_be && shield(|| chars::is_ascii(text))?)
}

/// The bytes of the characters that `sub` selects.
#[inline(always)]
pub fn between<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    text: Anchored<'a>,
    (first, last): (i64, i64),
) -> Result<Span> {
    let bytes = text.bytes();
    let by_bytes = Span::between(first, last, bytes.len());
    let counted = if first >= 0 && last >= 0 { by_bytes.end } else { bytes.len() };
    // Gain: 1.4 times on a line of ASCII.
    if is_short_ascii(Span::new(0, counted).of(bytes))? {
        return Ok(by_bytes);
    }
    // Gain: 1.1 to 1.3 times on a Russian word or line.
    if (-NEAR..=NEAR).contains(&first) && (-NEAR..=NEAR).contains(&last) {
        return Ok(step_between(bytes, first, last));
    }
    stack.out_of_line(move |stack| {
        let start = positions::char_start(args, stack, text, first)?.unwrap_or(bytes.len());
        // There are no more characters than bytes.
        let end = if last == -1 || last >= bytes.len() as i64 {
            bytes.len()
        } else if first >= 0 && last >= 0 && by_bytes.len() <= SHORT {
            // Gain: 1.4 times on a loop of `sub(s, i, i)`.
            shield(|| lenient::skip(bytes, start, by_bytes.len()).0)?
        } else {
            positions::char_start(args, stack, text, last + 1)?.unwrap_or(bytes.len())
        };
        Ok(Span::new(start, end.max(start)))
    })
}

/// [`between`], for positions near the ends.
#[inline(always)]
fn step_between(text: &[u8], first: i64, last: i64) -> Span {
    let before = (first - 1).max(0);
    let (start, _) = match first {
        ..0 => step_back(text, text.len(), -first as usize),
        _ => step(text, 0, before as usize),
    };
    let (end, _) = match last {
        ..0 => step_back(text, text.len(), (-last - 1) as usize),
        _ => step(text, if first < 0 { 0 } else { start }, (last - before).max(0) as usize),
    };
    Span::new(start, end.max(start))
}

#[inline(always)]
pub fn sub<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.anchored(1)?;
    let ends = (args.position(2)?, args.optional(3, Args::position)?.unwrap_or(-1));
    let part = between(args, stack, text, ends)?;
    stack.push_part(text, part.of(text.bytes()));
    Ok(1)
}

/// What Lua code sees of a character.
pub fn code_point(character: u32) -> i64 {
    if character >= INVALID { 0xfffd } else { character.into() }
}

pub fn byte<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.anchored(1)?;
    let first = args.optional(2, Args::position)?.unwrap_or(1);
    let last = args.optional(3, Args::position)?.unwrap_or(first);
    // Gain: 1.6 times on a line of ASCII.
    if first == last
        && let Some(head @ &[.., byte]) =
            usize::try_from(last).ok().and_then(|n| text.bytes().get(..n))
        && is_short_ascii(head)?
    {
        stack.push_integer(byte.into());
        return Ok(1);
    }
    stack.out_of_line(move |stack| {
        let part = between(args, stack, text, (first, last))?;
        push_code_points(stack, part.of(text.bytes()))
    })
}

fn push_code_points(stack: &mut Stack, part: &[u8]) -> Result<usize> {
    // Gain: 1.8 times on a line of ASCII.
    if part.is_ascii() {
        return stack.push_bytes_as_integers(part).map(|()| part.len());
    }
    let count = shield(|| lenient::count(part))?;
    stack.reserve(count, "string slice too long")?;
    let mut characters = Chars(part);
    while let Some(character) = shield(|| characters.next())? {
        stack.push_integer(code_point(character));
    }
    Ok(count)
}

pub fn reverse<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    args.push_written(stack, text.len(), |out| edit::reverse(text, out))?;
    Ok(1)
}

pub fn trim<'a, const LEFT: bool, const RIGHT: bool>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
) -> Result<usize> {
    let whole = args.anchored(1)?;
    let text = whole.bytes();
    let kept = match args.optional(2, Args::string)? {
        None => shield(|| edit::trim_space(text, LEFT, RIGHT))?,
        Some(chosen) => Workspace::new(args, stack)
            .run(|workspace| edit::trim_chosen(text, chosen, (LEFT, RIGHT), workspace))?,
    };
    stack.push_part(whole, kept.of(text));
    Ok(1)
}

pub fn graphemes<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.anchored(1)?;
    args.push_iterator(stack, Clusters::<false>(Span::new(0, text.bytes().len())), text, None)?;
    Ok(1)
}

/// The clusters of a part of the text, as strings or as their first and last byte.
#[derive(Clone, Copy)]
pub struct Clusters<const AS_POSITIONS: bool>(pub Span);

impl<const AS_POSITIONS: bool> Iterate for Clusters<AS_POSITIONS> {
    fn step<'a>(iteration: &'a Iteration<Self>, stack: &mut Stack<'a>) -> Result<usize> {
        let text = iteration.subject();
        match iteration.advance(stack, |rest, _| Ok(grapheme::take(text, &mut rest.0)))? {
            None => stack.push_nil(),
            Some(cluster) if AS_POSITIONS => {
                stack.push_size(cluster.start + 1);
                stack.push_size(cluster.end);
                return Ok(2);
            }
            Some(cluster) => stack.push_string(cluster.of(text)),
        }
        Ok(1)
    }

    fn step_to_bounds(&mut self, text: &[u8], _: Option<&[u8]>, _: &mut [u8]) -> Option<Bounds> {
        Some(match grapheme::take(text, &mut self.0) {
            None => Bounds::NIL,
            Some(cluster) if AS_POSITIONS => {
                Bounds::NOTHING.with_position(cluster.start).with_position(cluster.end - 1)
            }
            Some(cluster) => Bounds::NOTHING.with_text(cluster),
        })
    }
}
