//! `quickstring.url`. This file has the percent-encoding.

mod nested;
mod pairs;
mod parts;
mod query;

use super::options;
use crate::error::Result;
use crate::formats::url::{self, Escapes};
use crate::host::{Args, Builder, Function, Stack, function};

pub const FUNCTIONS: &[Function] = &[
    function!(c"encode", encode),
    function!(c"decode", decode),
    function!(c"encodequery", query::encodequery),
    function!(c"decodequery", query::decodequery),
    function!(c"parse", parts::parse),
    function!(c"build", parts::build),
    function!(c"resolve", parts::resolve),
    function!(c"normalize", parts::normalize),
];

const OPTIONS: usize = 2;

/// Returns `plus`. `decode` takes `keep` too, so that one table serves both ways.
#[inline(always)]
fn read_options<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    mut keep: impl FnMut(&[u8]),
) -> Result<bool> {
    let mut plus = false;
    options::read(args, stack, OPTIONS, |setting| {
        match (setting.name, setting.value.string()) {
            (b"plus", _) => plus = setting.flag()?,
            (b"keep", Some(bytes)) => keep(bytes),
            (b"keep", None) if setting.is_off() => {}
            (b"keep", None) => return Err(setting.invalid("option 'keep' must be a string")),
            _ => return Err(setting.unknown()),
        }
        Ok(())
    })?;
    Ok(plus)
}

#[inline(always)]
fn write_encoded(text: &[u8], escapes: &Escapes, out: &mut Builder) -> Result<()> {
    // Room for the worst case is taken a piece at a time.
    text.chunks(340)
        .try_for_each(|piece| out.write(3 * piece.len(), |out| escapes.encode(piece, out)))
}

fn encode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, mut custom) = (args.string(1)?, None);
    let plus = read_options(args, stack, |bytes| custom.insert(url::PLAIN).keep(bytes))?;
    let escapes = match (&mut custom, plus) {
        (None, false) => &url::PLAIN,
        (None, true) => &url::FORM,
        (Some(custom), false) => custom,
        (Some(custom), true) => custom.use_plus(),
    };
    args.push_built(stack, |out, _| {
        out.expect(text.len() + text.len() / 2);
        write_encoded(text, escapes, out)
    })?;
    Ok(1)
}

fn decode<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (text, plus) = (args.string(1)?, read_options(args, stack, |_| {})?);
    args.push_built(stack, |out, _| {
        out.write(url::decoded_room(text.len()), |out| url::decode(text, text.len(), plus, out))
    })?;
    Ok(1)
}
