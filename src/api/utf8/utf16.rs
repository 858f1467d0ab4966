//! `len16` and `offset16`.

use super::standard::len_range;
use crate::error::Result;
use crate::host::{Args, Stack, shield};
use crate::span::from_end;
use crate::utf8::utf16;

pub fn len16<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    let range = len_range(args, text)?;
    stack.push_size(shield(|| utf16::len(text, range))?);
    Ok(1)
}

pub fn offset16<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, n) = (args.string(1)?, args.whole_number(2)?);
    let start = shield(|| {
        // Only a position from the end needs the total.
        let unit = from_end(n, if n < 0 { utf16::count(text) } else { 0 });
        utf16::offset(text, unit.checked_sub(1)?)
    })?;
    match start {
        Some(at) => stack.push_size(at + 1),
        None => stack.push_nil(),
    }
    Ok(1)
}
