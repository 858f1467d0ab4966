//! `width`, `widthindex` and `widthlimit`.

use super::arguments::{byte_range, code_argument, integer_or};
use crate::api::utf8::columns;
use crate::api::utf8::standard::check;
use crate::error::Result;
use crate::host::{Args, Stack, shield};
use crate::span::{Span, start_offset};
use crate::utf8::lenient::{self, Chars};
use crate::utf8::luautf8::Widths;

/// The arguments `ambiwidth` and `default`, from `index` on.
fn widths(args: Args, index: usize) -> Result<Widths> {
    let (ambiguous, unprintable) =
        (columns::ambiguous(args, index)? as i64, integer_or(args, index + 1, 0)?);
    check((0..=u8::MAX.into()).contains(&unprintable), index + 1, "value out of range")?;
    Ok(Widths { ambiguous, unprintable })
}

/// The bytes of the characters that start in the range at `index`.
fn whole_characters(args: Args, index: usize, text: &[u8]) -> Result<Span> {
    let start = start_offset(integer_or(args, index, 1)?, text.len());
    check(start <= text.len(), index, "initial position out of bounds")?;
    let mut part = byte_range(args, index, text)?;
    if part.is_empty() {
        return Ok(Span::new(start, start));
    }
    while !shield(|| lenient::is_boundary(text, part.end))? {
        part.end += 1;
    }
    Ok(part)
}

pub fn width<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let total = if let Some(code) = code_argument(args)? {
        // A code point has no range of bytes, so those arguments may be left out.
        let widths = widths(args, if args.count() > 3 { 4 } else { 2 })?;
        shield(|| widths.of(code))?
    } else {
        let text = args.string(1)?;
        let (part, widths) = (whole_characters(args, 2, text)?.of(text), widths(args, 4)?);
        shield(|| Chars(part).map(|character| widths.of(character)).sum())?
    };
    stack.push_integer(total);
    Ok(1)
}

pub fn widthindex<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, column) = (args.string(1)?, args.integer(2)?);
    let (part, widths) = (whole_characters(args, 3, text)?.of(text), widths(args, 5)?);
    let (index, found) = shield(|| widths.locate(part, column))?;
    stack.push_size(index);
    let Some((column, width)) = found else { return Ok(1) };
    stack.push_integer(column);
    stack.push_integer(width);
    Ok(3)
}

pub fn widthlimit<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, limit) = (args.string(1)?, args.integer(2)?);
    let (part, widths) = (whole_characters(args, 3, text)?, widths(args, 5)?);
    let (bytes_left, room) = shield(|| widths.fit(part.of(text), limit.unsigned_abs(), limit < 0))?;
    stack.push_size(match limit {
        ..0 => (part.start + bytes_left).min(byte_range(args, 3, text)?.end) + 1,
        _ => part.end - bytes_left,
    });
    stack.push_integer((room as i64).wrapping_mul(limit.signum()));
    Ok(2)
}
