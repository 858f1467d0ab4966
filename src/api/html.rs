//! `quickstring.html`.

use bstr::ByteSlice;

use super::utf8::rewrite::rewrite;
use crate::error::Result;
use crate::formats::html;
use crate::host::{Args, Function, Stack, function, shield};
use crate::kernel::rewrite::{Pause, ROOM, Rewrite};
use crate::text;

pub const FUNCTIONS: &[Function] =
    &[function!(c"escape", escape), function!(c"unescape", unescape)];

fn escape<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    // Text with nothing to escape is its own result: 1.5x on lines.
    if shield(|| text::find_in(&html::SPECIAL, text, 0))? == text.len() {
        stack.push_value(args.get(1));
        return Ok(1);
    }
    args.push_built(stack, |out, _| {
        out.expect(text::likely_len(text));
        let mut progress = Rewrite::from(0);
        while out.write_at_will(ROOM, |out| html::escape(&mut progress, text, out))? == Pause::Full
        {
        }
        Ok(())
    })?;
    Ok(1)
}

fn unescape<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    // Text with no reference is its own result: 1.6x on lines.
    if text.find_byte(b'&').is_none() {
        stack.push_value(args.get(1));
    } else {
        args.push_built(stack, |out, _| rewrite(out, text.len(), |out| html::unescape(text, out)))?;
    }
    Ok(1)
}
