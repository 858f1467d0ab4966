//! Lua 5.4's `utf8` library, whose positions are those of bytes.

use crate::error::{Error, Result};
use crate::host::{Args, Kept, Stack, function, positions, shield};
use crate::span::{Span, from_end};
use crate::utf8::{self, continues_at, sequences};

const INVALID: &str = "invalid UTF-8 code";

/// An optional position as a positive one, or 0 if it is before the string.
#[inline(always)]
fn position(args: Args, index: usize, default: i64, len: usize) -> Result<usize> {
    Ok(from_end(args.optional(index, Args::whole_number)?.unwrap_or(default), len))
}

#[inline]
pub fn check(holds: bool, index: usize, problem: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::argument(index, problem)) }
}

pub fn char<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    args.push_built(stack, |out, _| {
        (1..=args.count()).try_for_each(|index| {
            let code = args.whole_number(index)?;
            check((0..=utf8::MAX_CODE.into()).contains(&code), index, "value out of range")?;
            let (bytes, len) = utf8::encode(code as u32);
            out.extend_prefix(&bytes, len)
        })
    })?;
    Ok(1)
}

pub fn codepoint<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    const TOO_LONG: &str = "string slice too long";
    let text = args.string(1)?;
    let first = position(args, 2, 1, text.len())?;
    let (last, lax) = (position(args, 3, first as i64, text.len())?, args.get(4).is_true());
    check(first >= 1, 2, "out of bounds")?;
    check(last <= text.len(), 3, "out of bounds")?;
    let (mut at, mut count) = (first - 1, 0);
    stack.reserve(last.saturating_sub(at), TOO_LONG)?;
    while at < last {
        let (code, next) =
            shield(|| utf8::decode(text, at, lax))?.ok_or(Error::Message(INVALID))?;
        stack.push_integer(code.into());
        (at, count) = (next, count + 1);
    }
    Ok(count)
}

pub fn codes<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    check(!continues_at(args.string(1)?, 0), 1, INVALID)?;
    let (next, place) = match args.get(2).is_true() {
        true => (function!(c"for iterator", next_code::<true>), Kept::LaxCodes),
        false => (function!(c"for iterator", next_code::<false>), Kept::StrictCodes),
    };
    args.push_function(stack, next, place);
    stack.push_value(args.get(1));
    stack.push_integer(0);
    Ok(3)
}

fn next_code<'a, const LAX: bool>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    let mut at = usize::try_from(args.get(2).whole_number().unwrap_or(0)).unwrap_or(usize::MAX);
    while continues_at(text, at) {
        at += 1;
    }
    if at >= text.len() {
        return Ok(0);
    }
    let decoded =
        shield(|| utf8::decode(text, at, LAX))?.filter(|&(_, next)| !continues_at(text, next));
    let (code, _) = decoded.ok_or(Error::Message(INVALID))?;
    stack.push_size(at + 1);
    stack.push_integer(code.into());
    Ok(2)
}

/// The bytes that `len` counts in.
#[inline(always)]
pub fn len_range(args: Args, text: &[u8]) -> Result<Span> {
    let (first, last) = (position(args, 2, 1, text.len())?, position(args, 3, -1, text.len())?);
    check((1..=text.len() + 1).contains(&first), 2, "initial position out of bounds")?;
    check(last <= text.len(), 3, "final position out of bounds")?;
    Ok(Span::new(first - 1, last))
}

pub fn len<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    let (range, lax) = (len_range(args, text)?, args.get(4).is_true());
    match shield(|| utf8::len(text, range, lax))? {
        Ok(len) => stack.push_size(len),
        Err(invalid) => {
            stack.push_nil();
            stack.push_size(invalid + 1);
            return Ok(2);
        }
    }
    Ok(1)
}

pub fn offset<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    match find_offset(args, stack)? {
        Some(at) => stack.push_size(at + 1),
        None => stack.push_nil(),
    }
    Ok(1)
}

/// Where the character starts that the arguments of `offset` ask for.
#[inline(always)]
pub fn find_offset<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<Option<usize>> {
    let (anchored, n) = (args.anchored(1)?, args.whole_number(2)?);
    let text = anchored.bytes();
    let from = position(args, 3, if n >= 0 { 1 } else { text.len() as i64 + 1 }, text.len())?;
    check((1..=text.len() + 1).contains(&from), 3, "position out of bounds")?;
    if n != 0 && continues_at(text, from - 1) {
        return Err(Error::Message("initial position is a continuation byte"));
    }
    let count = usize::try_from(n.unsigned_abs()).unwrap_or(usize::MAX);
    let reached = |(at, lacking)| (lacking == 0).then_some(at);
    Ok(match (n, from - 1) {
        (0, at) => Some(shield(|| sequences::start_of(text, at))?),
        (1.., 0) => positions::sequence_start(args, stack, anchored, count - 1, false)?,
        (1.., at) => reached(shield(|| sequences::skip(text, at, count - 1))?),
        (_, at) if at == text.len() => {
            positions::sequence_start(args, stack, anchored, count, true)?
        }
        (_, at) => reached(shield(|| sequences::skip_back(text, at, count))?),
    })
}
