//! The functions that work byte by byte.

use crate::error::{Error, Problem, Result};
use crate::host::{Args, Builder, Stack, dialect};
use crate::kernel::{Sink, bulk};
use crate::span::Span;
use crate::text;

/// The two positions that `sub` takes, given the index of the first.
#[inline(always)]
pub fn sub_positions(args: Args, index: usize) -> Result<(i64, i64)> {
    Ok((args.position(index)?, args.optional(index + 1, Args::position)?.unwrap_or(-1)))
}

/// What they select from a string of that length.
#[inline(always)]
pub fn sub_span(args: Args, index: usize, len: usize) -> Result<Span> {
    sub_positions(args, index).map(|(first, last)| Span::between(first, last, len))
}

#[inline(always)]
pub fn byte<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    let first = args.optional(2, Args::position)?.unwrap_or(1);
    let last = args.optional(3, Args::position)?.unwrap_or(first);
    let bytes = Span::between(first, last, text.len()).of(text);
    match bytes {
        [byte] => stack.push_integer((*byte).into()),
        _ => stack.push_bytes_as_integers(bytes)?,
    }
    Ok(bytes.len())
}

pub fn char_argument(args: Args, index: usize) -> Result<u8> {
    let code = dialect().counts.apply(args.integer(index)?);
    code.try_into().map_err(|_| Error::argument(index, dialect().char_range_error))
}

/// Appends the bytes that the arguments name, from the one at `first` on.
#[inline(always)]
pub fn write_chars(args: Args, first: usize, out: &mut Builder) -> Result<()> {
    out.expect(args.count());
    let (mut chunk, mut index) = ([0; 32], first);
    while index <= args.count() {
        let count = chunk.len().min(args.count() + 1 - index);
        for byte in chunk.iter_mut().take(count) {
            *byte = char_argument(args, index)?;
            index += 1;
        }
        out.extend_prefix(&chunk, count)?;
    }
    Ok(())
}

pub fn char<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    if args.count() == 1 {
        stack.push_string(&[char_argument(args, 1)?]);
    } else {
        args.push_built(stack, |out, _| write_chars(args, 1, out))?;
    }
    Ok(1)
}

#[inline(always)]
pub fn sub<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.anchored(1)?;
    stack.push_part(text, sub_span(args, 2, text.bytes().len())?.of(text.bytes()));
    Ok(1)
}

#[inline(always)]
fn transform<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    kernel: impl FnOnce(&[u8], &mut Sink) + Send,
) -> Result<usize> {
    let text = args.string(1)?;
    args.push_written(
        stack,
        text.len(),
        #[inline(always)]
        |out| kernel(text, out),
    )?;
    Ok(1)
}

pub fn upper<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    transform(args, stack, bulk::upper)
}

pub fn lower<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    transform(args, stack, bulk::lower)
}

pub fn reverse<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    transform(args, stack, bulk::reverse)
}

pub fn rep<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    let count = dialect().counts.apply(args.integer(2)?).max(0) as u64;
    let separator =
        if dialect().rep_has_separator { args.optional(3, Args::string)? } else { None };
    let separator = separator.unwrap_or(b"");
    let total = count.saturating_mul((text.len() + separator.len()) as u64);
    if total > dialect().rep_limit {
        return Err(Error::Message("resulting string too large"));
    }
    match usize::try_from(total).map_err(|_| Error::OUT_OF_MEMORY)?.saturating_sub(separator.len())
    {
        0 => stack.push_string(b""),
        _ if count == 1 => stack.push_value(args.get(1)),
        len => args.push_written(stack, len, |out| text::repeat(text, separator, out))?,
    }
    Ok(1)
}

/// The optional second and third arguments, as a span of something `len` long.
fn range(args: Args, len: usize) -> Result<Span> {
    let first = args.optional(2, Args::whole_number)?.unwrap_or(1);
    Ok(Span::between(first, args.optional(3, Args::whole_number)?.unwrap_or(-1), len))
}

pub fn tobytes<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    let bytes = range(args, text.len())?.of(text);
    stack.push_byte_array(bytes);
    Ok(1)
}

pub fn frombytes<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let table = args.table(1)?;
    let span = range(args, table.raw_len())?;
    // The length is not trusted with an allocation: a table with holes can claim any.
    args.push_built(stack, |out, stack| {
        for index in span.start + 1..=span.end {
            table.push_raw(stack, index);
            let byte = stack.top().whole_number().and_then(|code| code.try_into().ok());
            out.extend(&[byte.ok_or(Error::Argument(1, Problem::NotAByte(index)))?])?;
            stack.pop();
        }
        Ok(())
    })?;
    Ok(1)
}
