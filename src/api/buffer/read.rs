//! The methods that make values of a buffer's content.

use super::{SELF, byte_count};
use crate::api::string::bytes::sub_positions;
use crate::api::string::pack::{push_unpacked, unpacked_len};
use crate::error::{Error, Result};
use crate::host::{Args, Buffer, Kind, Stack, Value, dialect, shield};
use crate::span::{Span, start_offset};
use crate::text;

/// Takes as many bytes off the front as `measure` finds, and gives the count of the results that
/// `push` makes of them. They stay in the buffer until it has, so that an error loses nothing.
pub fn take<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    buffer: Buffer<'a>,
    measure: impl Fn(&[u8]) -> Result<usize> + Send + Copy,
    push: impl Fn(&[u8], &mut Stack<'a>) -> Result<usize>,
) -> Result<usize> {
    let taken = args.with_builder(stack, |copy, stack| {
        buffer.copy_front(copy, measure)?;
        let mark = buffer.mark();
        let count = push(copy.bytes(), stack)?;
        if buffer.still_holds(mark) {
            buffer.skip(copy.bytes().len());
            return Ok(Some(count));
        }
        (0..count).for_each(|_| stack.pop());
        Ok(None)
    })?;
    taken.map_or_else(|| take_first(args, stack, buffer, measure, push), Ok)
}

/// Like [`take`], after a finalizer took bytes in between. It takes them before it makes any
/// value, so the next one cannot disturb it.
#[cold]
fn take_first<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    buffer: Buffer<'a>,
    measure: impl Fn(&[u8]) -> Result<usize> + Send + Copy,
    push: impl Fn(&[u8], &mut Stack<'a>) -> Result<usize>,
) -> Result<usize> {
    args.with_builder(stack, |copy, stack| {
        buffer.copy_front(copy, measure)?;
        buffer.skip(copy.bytes().len());
        push(copy.bytes(), stack)
    })
}

pub fn get<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let buffer = Buffer::argument(args, stack, SELF)?;
    let indexes = SELF + 1..args.count().max(SELF + 1) + 1;
    let counts = indexes.clone().map(|index| args.optional(index, byte_count));
    counts.clone().try_for_each(|count| count.map(drop))?;
    let lengths = counts.map(|count| count.ok().flatten().unwrap_or(usize::MAX));
    stack.reserve(indexes.len() + 2, "too many results")?;
    if let Some(total) = buffer.push_pieces(stack, 0, lengths.clone()) {
        buffer.skip(total);
        return Ok(indexes.len());
    }
    indexes.clone().for_each(|_| stack.pop());
    let total = lengths.clone().fold(0, usize::saturating_add);
    let measure = |content: &[u8]| Ok(content.len().min(total));
    take_first(args, stack, buffer, measure, |mut rest, stack| {
        lengths.clone().for_each(|len| {
            stack.push_string(rest.split_off(..len.min(rest.len())).unwrap_or_default())
        });
        Ok(indexes.len())
    })
}

pub fn unpack<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    const FORMAT: usize = SELF + 1;
    let (buffer, format) = (Buffer::argument(args, stack, SELF)?, args.string(FORMAT)?);
    let measure = |content: &[u8]| unpacked_len(format, FORMAT, content);
    take(args, stack, buffer, measure, |bytes, stack| push_unpacked(args, FORMAT, bytes, stack))
}

pub fn find<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (buffer, needle) = (Buffer::argument(args, stack, SELF)?, args.string(SELF + 1)?);
    let init = args.optional(SELF + 2, Args::position)?.unwrap_or(1);
    let (len, mut from) = (buffer.len(), start_offset(init, buffer.len()));
    if dialect().clamps_init {
        from = from.min(len);
    }
    let search = |content: &[u8]| shield(|| text::find(content, needle, from));
    let Some(start) = (if from <= len { buffer.inspect(search)? } else { None }) else {
        stack.push_nil();
        return Ok(1);
    };
    stack.push_size(start + 1);
    stack.push_size(start + needle.len());
    Ok(2)
}

pub fn sub<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let buffer = Buffer::argument(args, stack, SELF)?;
    let (first, last) = sub_positions(args, SELF + 1)?;
    push_between(args, stack, buffer, first, last)
}

pub fn tostring<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let buffer = Buffer::argument(args, stack, SELF)?;
    push_between(args, stack, buffer, 1, -1)
}

#[inline(always)]
fn push_between<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    buffer: Buffer<'a>,
    first: i64,
    last: i64,
) -> Result<usize> {
    let part = Span::between(first, last, buffer.len());
    if buffer.push_pieces(stack, part.start, [part.len()].into_iter()).is_none() {
        let locate = |content: &[u8]| Ok(Span::between(first, last, content.len()));
        args.push_built(stack, |copy, _| buffer.copy_part(copy, locate))?;
    }
    Ok(1)
}

pub fn concat<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let sides = [1, 2].map(|index| (index, Buffer::try_argument(args, stack, index)));
    let is_text = |value: Value| matches!(value.kind(), Kind::String | Kind::Number);
    let stranger =
        sides.iter().find(|(index, buffer)| buffer.is_none() && !is_text(args.get(*index)));
    if let Some(other) = stranger.map(|&(index, _)| args.get(index)) {
        // Lua asks the left side first, but the right one may know how.
        if stack.push_metafield(other, c"__concat") {
            args.guard_callbacks()?;
            sides.iter().for_each(|&(index, _)| stack.push_value(args.get(index)));
            return stack.call(2).map(|()| 1);
        } else if !is_builtin_buffer(stack, other) {
            return Err(Error::BadConcatenation(other.type_name()));
        }
    }
    args.push_built(stack, |out, stack| {
        sides.iter().try_for_each(|&(index, buffer)| match (buffer, args.get(index)) {
            (Some(buffer), _) => buffer.copy_to(out),
            (None, value) if is_text(value) => out.extend(value.string().unwrap_or_default()),
            (None, value) => {
                let text = args.call_tostring(stack, index)?.then(|| stack.top().string());
                out.extend(text.flatten().ok_or(Error::BadConcatenation(value.type_name()))?)?;
                stack.pop();
                Ok(())
            }
        })
    })?;
    Ok(1)
}

/// One of LuaJIT's `string.buffer`, by what `type` and `getmetatable` say of it.
fn is_builtin_buffer<'a>(stack: &mut Stack<'a>, value: Value<'a>) -> bool {
    value.type_name() == "userdata"
        && stack.push_metafield(value, c"__metatable")
        && stack.top().string() == Some(b"buffer")
}
