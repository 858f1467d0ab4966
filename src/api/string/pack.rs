//! `pack`, `packsize` and `unpack`.

use bstr::ByteSlice;

use crate::dialect::{Misfit, PackStyle, release};
use crate::error::{Error, Problem, Result};
use crate::formats::pack::{Field, FieldKind, Layout, Reader, Unpacked};
use crate::host::{Args, Builder, Stack, dialect};
use crate::span::{from_end, start_offset};

pub fn pack<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    args.push_built(
        stack,
        #[inline(always)]
        |out, stack| write_packed(args, 1, out, stack),
    )?;
    Ok(1)
}

/// Fills an empty builder by the format at index `first`, from the arguments after it.
#[inline(always)]
pub fn write_packed<'a>(
    args: Args<'a>,
    first: usize,
    out: &mut Builder,
    stack: &mut Stack<'a>,
) -> Result<()> {
    let mut layout = Layout::new(args.string(first)?, first, dialect().pack);
    let mut index = first;
    while let Some(field) = layout.next(out.total_len())? {
        if dialect().pack == PackStyle::Lua55
            && field.size + field.padding > layout.max_size() - out.total_len()
        {
            return Err(Error::argument(index, "result too long"));
        }
        write_zeros(field.padding, out)?;
        index += usize::from(field.kind != FieldKind::Padding);
        write_field(args, index, field, out, stack).map_err(|error| match error {
            // The host has pushed a nil where the first missing argument would be.
            Error::Type(index, expected) if index > args.count() => {
                Error::Argument(index, Problem::Missing(expected))
            }
            error => error,
        })?;
    }
    Ok(())
}

fn write_zeros(count: usize, out: &mut Builder) -> Result<()> {
    if count == 0 { Ok(()) } else { out.write(count, |out| out.fill(0, count)) }
}

#[inline(always)]
fn write_integer(field: Field, value: i64, out: &mut Builder) -> Result<()> {
    match field.size {
        ..=8 => out.extend_prefix(&field.encode_narrow(value as u64), field.size),
        _ => out.extend_prefix(&field.encode_wide(value), field.size),
    }
}

#[inline(always)]
fn write_field<'a>(
    args: Args<'a>,
    index: usize,
    field: Field,
    out: &mut Builder,
    stack: &mut Stack<'a>,
) -> Result<()> {
    let check =
        |holds: bool, problem| if holds { Ok(()) } else { Err(Error::argument(index, problem)) };
    match field.kind {
        FieldKind::Signed | FieldKind::Unsigned => {
            let value = args.whole_number(index)?;
            let problem = if field.kind == FieldKind::Signed {
                "integer overflow"
            } else {
                "unsigned overflow"
            };
            check(field.holds(value), problem)?;
            write_integer(field, value, out)
        }
        FieldKind::Float => {
            let boxed = |error| args.get(index).boxed_integer().map(|n| n as f64).ok_or(error);
            out.extend_prefix(&field.encode_float(args.number(index).or_else(boxed)?), field.size)
        }
        FieldKind::Fixed => {
            let text = args.anchored(index)?;
            let len = text.bytes().len();
            match release().misfit {
                Misfit::Refused => check(len == field.size, "wrong length")?,
                Misfit::PaddedOrRefused => {
                    check(len <= field.size, "string longer than given size")?;
                }
                Misfit::PaddedOrCut => {
                    if let Some(start) = text.bytes().get(..field.size) {
                        return out.extend(start);
                    }
                }
            }
            out.extend_anchored(text, stack)?;
            write_zeros(field.size - len, out)
        }
        FieldKind::Counted => {
            let text = args.anchored(index)?;
            let len = text.bytes().len() as i64;
            check(field.holds(len), "string length does not fit in given size")?;
            write_integer(field, len, out)?;
            out.extend_anchored(text, stack)
        }
        FieldKind::Terminated => {
            let text = args.anchored(index)?;
            check(text.bytes().find_byte(0).is_none(), "string contains zeros")?;
            out.extend_anchored(text, stack)?;
            out.extend(&[0])
        }
        FieldKind::Padding => write_zeros(field.size, out),
    }
}

pub fn packsize<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (mut layout, mut total) = (Layout::new(args.string(1)?, 1, dialect().pack), 0_usize);
    while let Some(field) = layout.next(total)? {
        total = total.saturating_add(field.padding + field.size);
        let is_too_large = total > layout.max_size();
        let is_variable = matches!(field.kind, FieldKind::Counted | FieldKind::Terminated);
        if is_variable && !(is_too_large && dialect().pack == PackStyle::Lua53) {
            return Err(Error::argument(1, "variable-length format"));
        } else if is_too_large {
            return Err(Error::argument(1, "format result too large"));
        }
    }
    stack.push_size(total);
    Ok(1)
}

pub fn unpack<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    const DATA: usize = 2;
    let layout = Layout::new(args.string(1)?, 1, dialect().pack);
    let data = args.string(DATA)?;
    let init = args.optional(3, Args::whole_number)?.unwrap_or(1);
    let start = start_offset(init, data.len());
    let rejects_zero = dialect().pack == PackStyle::Lua53;
    if start > data.len() || (rejects_zero && from_end(init, data.len()) == 0) {
        return Err(Error::argument(3, "initial position out of string"));
    }
    let mut reader = Reader::new(layout, data, start, DATA, dialect());
    let count = push_values(&mut reader, stack)?;
    stack.push_size(reader.offset() + 1);
    Ok(count + 1)
}

/// How many bytes of `data` the format takes. Its errors blame the argument at `index`.
pub fn unpacked_len(format: &[u8], index: usize, data: &[u8]) -> Result<usize> {
    let mut reader = strict_reader(format, index, data);
    while let Some(field) = reader.next_field()? {
        reader.value(field)?;
    }
    Ok(reader.offset())
}

/// Pushes the values that the format at index `format` reads, and returns their number.
pub fn push_unpacked<'a>(
    args: Args<'a>,
    format: usize,
    data: &[u8],
    stack: &mut Stack<'a>,
) -> Result<usize> {
    push_values(&mut strict_reader(args.string(format)?, format, data), stack)
}

/// For data that may go on later, whose end cannot end a `z`.
fn strict_reader<'a>(format: &'a [u8], index: usize, data: &'a [u8]) -> Reader<'a> {
    Reader::new(Layout::new(format, index, dialect().pack), data, 0, index, dialect()).strict()
}

/// Leaves room for one more value.
#[inline(always)]
fn push_values(reader: &mut Reader, stack: &mut Stack) -> Result<usize> {
    let mut count = 0;
    while let Some(field) = reader.next_field()? {
        stack.reserve(2, "too many results")?;
        match reader.value(field)? {
            Unpacked::Integer(value) => stack.push_integer(value),
            Unpacked::Float(value) => stack.push_number(value),
            Unpacked::Text(text) => stack.push_string(text),
            Unpacked::Nothing => continue,
        }
        count += 1;
    }
    Ok(count)
}
