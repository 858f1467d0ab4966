//! Arguments as luautf8 reads them.

use crate::api::utf8::standard::check;
use crate::error::{Error, Result};
use crate::host::{Args, Kind};
use crate::span::Span;
use crate::utf8;

/// The first argument, if it is a number: here that is a code point, not a text.
pub fn code_argument(args: Args) -> Result<Option<u32>> {
    match args.get(1).kind() {
        Kind::Number => {}
        Kind::String => return Ok(None),
        _ => return Err(Error::Type(1, "number/string")),
    }
    let code = args.integer(1)?;
    check((0..=utf8::MAX_CODE.into()).contains(&code), 1, "value out of range")?;
    Ok(Some(code as u32))
}

pub fn integer_or(args: Args, index: usize, default: i64) -> Result<i64> {
    Ok(args.optional(index, Args::integer)?.unwrap_or(default))
}

/// The bytes from the position at `index` to the one after it.
pub fn byte_range(args: Args, index: usize, text: &[u8]) -> Result<Span> {
    Ok(Span::between(integer_or(args, index, 1)?, integer_or(args, index + 1, -1)?, text.len()))
}
