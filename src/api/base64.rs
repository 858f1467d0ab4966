//! `quickstring.base64`.

use super::options;
use crate::error::Result;
use crate::formats::base64::{self, Variant};
use crate::host::{Args, Function, Stack, function, shield};

pub const FUNCTIONS: &[Function] = &[function!(c"encode", encode), function!(c"decode", decode)];

/// The variant, and `strict`. Both functions take all three, so that one table serves both.
#[inline(always)]
fn read_options<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<(Variant, bool)> {
    let (mut variant, mut is_strict) = (Variant::STANDARD, false);
    options::read(args, stack, 2, |setting| {
        match setting.name {
            b"url" => variant.is_url = setting.flag()?,
            b"pad" => variant.pads = setting.flag()?,
            b"strict" => is_strict = setting.flag()?,
            _ => return Err(setting.unknown()),
        }
        Ok(())
    })?;
    Ok((variant, is_strict))
}

fn encode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (bytes, (variant, _)) = (args.string(1)?, read_options(args, stack)?);
    args.push_written(stack, variant.encoded_len(bytes.len()), |out| variant.encode(bytes, out))?;
    Ok(1)
}

fn decode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, (variant, is_strict)) = (args.string(1)?, read_options(args, stack)?);
    args.with_builder(stack, |out, stack| {
        let exact = if is_strict { Some(variant) } else { shield(|| Variant::likely(text))? };
        if let Some(exact) = exact
            && out.write(base64::decoded_room(text.len()), |out| exact.decode(text, out))?
        {
            stack.push_string(out.bytes());
            return Ok(1);
        } else if is_strict {
            return stack.push_failure(shield(|| variant.fault(text))?);
        }
        out.clear();
        out.write(base64::standard_room(text.len()), |out| base64::standardise(text, out))?;
        let digits = out.bytes_mut();
        match shield(|| base64::decode_in_place(digits))?.and_then(|len| out.bytes().get(..len)) {
            Some(bytes) => stack.push_string(bytes),
            None => return stack.push_failure(shield(|| base64::lax_fault(text))?),
        }
        Ok(1)
    })
}
