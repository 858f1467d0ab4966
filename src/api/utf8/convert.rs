//! Case, normal forms, accents, escape sequences and validity.

use super::rewrite::rewrite;
use crate::error::{Error, Excerpt, Problem, Result};
use crate::host::{Args, Stack, shield};
use crate::kernel::{bulk, chars};
use crate::span::Span;
use crate::utf8::case::{self, Case};
use crate::utf8::normalize::{Form, NFC, NFD, NFKC, NFKD};
use crate::utf8::{self, ansi, edit, unaccent};

#[inline]
pub fn to_case<'a>(args: Args<'a>, stack: &mut Stack<'a>, case: Case) -> Result<usize> {
    /// Short ASCII needs no builder: 1.3x on a word or a line. Longer text is tested as it goes.
    const SHORT: usize = 8 << 10;
    let text = args.string(1)?;
    if text.len() <= SHORT && shield(|| chars::is_ascii(text))? {
        args.push_written(stack, text.len(), |out| {
            if case.raises_ascii() { bulk::upper(text, out) } else { bulk::lower(text, out) }
        })?;
    } else {
        stack.out_of_line(|stack| push_converted(args, stack, text, case))?;
    }
    Ok(1)
}

#[inline(never)]
fn push_converted<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    text: &[u8],
    case: Case,
) -> Result<()> {
    let whole = Span::new(0, text.len());
    args.push_built(stack, |out, _| {
        rewrite(out, text.len(), |out| case::convert(text, whole, case, out))
    })
}

pub fn title<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    args.push_built(stack, |out, _| rewrite(out, text.len(), |out| case::title_words(text, out)))?;
    Ok(1)
}

pub fn normalize<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    args.string(1)?;
    let form = match args.optional(2, Args::string)? {
        None | Some(b"NFC") => &NFC,
        Some(b"NFD") => &NFD,
        Some(b"NFKC") => &NFKC,
        Some(b"NFKD") => &NFKD,
        Some(other) => return Err(Error::Argument(2, Problem::UnknownOption(Excerpt::new(other)))),
    };
    push_normalized(args, stack, form)?;
    Ok(1)
}

/// Pushes the first argument in a normal form, and tells whether it was in that already.
pub fn push_normalized<'a>(args: Args<'a>, stack: &mut Stack<'a>, form: &Form) -> Result<bool> {
    let text = args.string(1)?;
    let Some(doubt) = shield(|| form.next_doubt(text, 0))? else {
        stack.push_value(args.get(1));
        return Ok(true);
    };
    args.with_builder(stack, |out, stack| {
        rewrite(out, text.len() + text.len() / 4, |out| form.write(text, doubt, out))?;
        if out.bytes() == text {
            stack.push_value(args.get(1));
            return Ok(true);
        }
        out.push_to(stack).map(|()| false)
    })
}

pub fn unaccent<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    args.push_built(stack, |out, _| rewrite(out, text.len(), |out| unaccent::write(text, out)))?;
    Ok(1)
}

pub fn stripansi<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    // Text with no sequence is its own result: 1.7x on lines.
    if shield(|| ansi::find(text, 0))? == text.len() {
        stack.push_value(args.get(1));
    } else {
        args.push_built(stack, |out, _| rewrite(out, text.len(), |out| ansi::strip(text, out)))?;
    }
    Ok(1)
}

pub fn isvalid<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    stack.push_boolean(shield(|| utf8::valid_len(text))? == text.len());
    Ok(1)
}

pub fn clean<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    let replacement = args.optional(2, Args::string)?.unwrap_or("\u{fffd}".as_bytes());
    let is_valid = shield(|| utf8::valid_len(text))? == text.len();
    if is_valid {
        stack.push_value(args.get(1));
    } else {
        args.push_built(stack, |out, _| {
            rewrite(out, text.len() + text.len() / 4, |out| edit::clean(text, replacement, out))
        })?;
    }
    stack.push_boolean(is_valid);
    Ok(2)
}
