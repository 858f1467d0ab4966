//! Trimming, and searching for literal text.

pub mod literals;
pub mod split;

use bstr::ByteSlice;

use crate::api::matching::Splice;
use crate::error::{Error, Result};
use crate::host::{Args, Builder, Stack, shield};
use crate::kernel::ByteSet;
use crate::text;
use crate::text::split::{Separator, Separators};

pub fn trim<'a, const LEFT: bool, const RIGHT: bool>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
) -> Result<usize> {
    let (whole, chosen) = (args.anchored(1)?, args.optional(2, Args::string)?);
    let text = whole.bytes();
    let kept =
        shield(|| text::trim(text, &chosen.map_or(ByteSet::SPACE, ByteSet::of), LEFT, RIGHT))?;
    stack.push_part(whole, kept.of(text));
    Ok(1)
}

pub fn startswith<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    stack.push_boolean(args.string(1)?.starts_with(args.string(2)?));
    Ok(1)
}

pub fn endswith<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    stack.push_boolean(args.string(1)?.ends_with(args.string(2)?));
    Ok(1)
}

fn needle<'a>(args: Args<'a>) -> Result<&'a [u8]> {
    Some(args.string(2)?)
        .filter(|needle| !needle.is_empty())
        .ok_or_else(|| Error::argument(2, "empty string"))
}

/// Where the result may be huge, says its exact length, so that too much fails at once.
fn expect_growth(text: &[u8], old: &[u8], new: &[u8], max: i64, out: &mut Builder) -> Result<()> {
    let growth = new.len().saturating_sub(old.len());
    if growth > 8 && text.len().saturating_mul(growth) > 1 << 24 {
        let count = shield(|| text::count(text, old))?.min(max.try_into().unwrap_or(usize::MAX));
        out.expect(text.len().saturating_add(count.saturating_mul(growth)));
    }
    Ok(())
}

pub fn replace<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (subject, old, new) = (args.anchored(1)?, needle(args)?, args.string(3)?);
    let max = match args.get(4).number() {
        Some(f64::INFINITY) => i64::MAX,
        _ => args.optional(4, Args::whole_number)?.unwrap_or(i64::MAX),
    };
    let (text, mut occurrences, mut count) = (subject.bytes(), Separators::from(0), 0);
    args.with_builder(stack, |out, stack| {
        expect_growth(text, old, new, max, out)?;
        let mut splice = Splice::new(subject, out);
        while count < max
            && let Some(found) = shield(|| occurrences.next(text, Separator::Literal(old)))?
        {
            splice.cut(found)?.extend(new)?;
            count += 1;
        }
        splice.finish(stack)
    })?;
    stack.push_integer(count);
    Ok(2)
}

pub fn count<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, needle) = (args.string(1)?, needle(args)?);
    stack.push_size(shield(|| text::count(text, needle))?);
    Ok(1)
}

pub fn rfind<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, needle) = (args.string(1)?, args.string(2)?);
    let Some(start) = shield(|| text.rfind(needle))? else {
        stack.push_nil();
        return Ok(1);
    };
    stack.push_size(start + 1);
    stack.push_size(start + needle.len());
    Ok(2)
}
