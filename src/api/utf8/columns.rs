//! Measuring, cutting and padding by columns.

use super::rewrite::rewrite;
use super::standard::check;
use crate::api::options::{self, Setting};
use crate::error::{Error, Result};
use crate::host::{Args, Kind, Stack, shield};
use crate::kernel::Sink;
use crate::utf8::ansi;
use crate::utf8::elide::{self, Place};
use crate::utf8::width::Terminal;

/// The optional width of ambiguous characters.
#[inline]
pub fn ambiguous(args: Args, index: usize) -> Result<usize> {
    let columns = args.optional(index, Args::whole_number)?.unwrap_or(1);
    check(matches!(columns, 1 | 2), index, "1 or 2 expected")?;
    Ok(columns as usize)
}

/// A number of columns. A negative one is 0, as a count is for `rep`.
#[inline]
pub fn columns(args: Args, index: usize) -> Result<usize> {
    Ok(args.whole_number(index)?.max(0).try_into().unwrap_or(usize::MAX))
}

/// Applies the option `ambiguous` or `ansi`, and refuses any other.
#[inline]
pub fn set_terminal(terminal: &mut Terminal, setting: Setting) -> Result<()> {
    match setting.name {
        b"ansi" => terminal.ansi = setting.flag()?,
        b"ambiguous" => match setting.value.whole_number() {
            Some(columns @ (1 | 2)) => terminal.ambiguous = columns as usize,
            None if setting.is_off() => {}
            _ => return Err(setting.invalid("option 'ambiguous' must be 1 or 2")),
        },
        _ => return Err(setting.unknown()),
    }
    Ok(())
}

#[inline]
fn read_terminal<'a>(args: Args<'a>, stack: &mut Stack<'a>, index: usize) -> Result<Terminal> {
    let mut terminal = Terminal::USUAL;
    options::read(args, stack, index, |setting| set_terminal(&mut terminal, setting))?;
    Ok(terminal)
}

pub fn width<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    let terminal = match args.get(2).kind() {
        Kind::Table => read_terminal(args, stack, 2)?,
        _ => Terminal { ambiguous: ambiguous(args, 2)?, ..Terminal::USUAL },
    };
    stack.push_size(shield(|| terminal.width(text))?);
    Ok(1)
}

/// Reads the option `side`. `None` is the right side.
fn place_of_gap(setting: Setting) -> Result<Option<Place>> {
    let sides = [("left", Some(Place::Start)), ("middle", Some(Place::Middle)), ("right", None)];
    Ok(setting.choice(&sides, r#"option 'side' must be "left", "middle" or "right""#)?.flatten())
}

/// The ellipsis and its width. One that cannot fit is left out.
#[inline(always)]
fn fitting(ellipsis: Option<&[u8]>, terminal: Terminal, columns: usize) -> (&[u8], usize) {
    let measured = ellipsis.map(|ellipsis| (ellipsis, terminal.width(ellipsis)));
    measured.filter(|&(_, its)| its <= columns).unwrap_or((b"", 0))
}

pub fn truncate<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, columns) = (args.string(1)?, columns(args, 2)?);
    let ellipsis = args.optional(3, Args::string)?;
    let (mut terminal, mut place) = (Terminal::USUAL, None);
    options::read(args, stack, 4, |setting| match setting.name {
        b"side" => place_of_gap(setting).map(|chosen| place = chosen),
        _ => set_terminal(&mut terminal, setting),
    })?;
    if let Some(place) = place {
        return stack.out_of_line(move |stack| {
            let (gap, ellipsis) = shield(|| {
                let (ellipsis, reserved) = fitting(ellipsis, terminal, columns);
                (elide::find_gap(terminal, text, place, columns, reserved), ellipsis)
            })?;
            match gap {
                None => stack.push_value(args.get(1)),
                Some(gap) => args.push_built(stack, |out, _| {
                    rewrite(out, text.len() - gap.len() + ellipsis.len(), |out| {
                        elide::write(terminal, text, gap, ellipsis, out)
                    })
                })?,
            }
            Ok(1)
        });
    }
    let (end, ellipsis) = shield(|| {
        let (ellipsis, reserved) = fitting(ellipsis, terminal, columns);
        (terminal.cut(text, columns, reserved), ellipsis)
    })?;
    match end.and_then(|end| text.split_at_checked(end)) {
        None => stack.push_value(args.get(1)),
        Some((prefix, rest)) if terminal.ansi => args.push_built(stack, |out, _| {
            rewrite(out, prefix.len() + ellipsis.len(), |out| {
                out.put(prefix);
                out.put(ellipsis);
                ansi::keep_sequences(rest, out);
            })
        })?,
        Some((prefix, _)) if ellipsis.is_empty() => stack.push_string(prefix),
        Some((prefix, _)) => args.push_written(stack, prefix.len() + ellipsis.len(), |out| {
            out.extend(prefix);
            out.extend(ellipsis);
        })?,
    }
    Ok(1)
}

/// `on_left` says how much of the padding goes before the text.
pub fn pad<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    on_left: fn(usize) -> usize,
) -> Result<usize> {
    let (text, columns) = (args.string(1)?, columns(args, 2)?);
    let (fill, terminal) = (args.optional(3, Args::string)?, read_terminal(args, stack, 4)?);
    let is_one_column = shield(|| fill.is_none_or(|fill| terminal.width(fill) == 1))?;
    check(is_one_column, 3, "fill must be one column wide")?;
    let (fill, padding) =
        (fill.unwrap_or(b" "), columns.saturating_sub(shield(|| terminal.width(text))?));
    if padding == 0 {
        stack.push_value(args.get(1));
        return Ok(1);
    }
    let len = padding.checked_mul(fill.len()).and_then(|len| len.checked_add(text.len()));
    let repeat = |count: usize, out: &mut Sink| match fill {
        &[byte] => out.fill(byte, count),
        _ => (0..count).for_each(|_| out.extend(fill)),
    };
    let left = on_left(padding);
    args.push_written(stack, len.ok_or(Error::OUT_OF_MEMORY)?, |out| {
        repeat(left, out);
        out.extend(text);
        repeat(padding - left, out);
    })?;
    Ok(1)
}
