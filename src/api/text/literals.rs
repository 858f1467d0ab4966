//! Writing a string as a pattern, as hex or as a Lua literal, and reading it back.

use crate::api::quoted::write_quoted;
use crate::error::{Error, Excerpt, Problem, Result};
use crate::formats::literal::{self, Escapes, Literal};
use crate::host::{Args, Stack, dialect, shield};
use crate::kernel::bulk;
use crate::span::start_offset;
use crate::text;

pub fn escape<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    args.push_built(stack, |out, _| {
        out.write(2 * text.len(), |out| text::escape(text, dialect().zero_ends_pattern, out))
    })?;
    Ok(1)
}

pub fn hex<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    args.push_written(stack, 2 * text.len(), |out| bulk::encode_hex(text, out))?;
    Ok(1)
}

pub fn fromhex<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let digits = args.string(1)?;
    if let Err(error) = shield(|| text::check_hex(digits))? {
        return stack.push_failure(error);
    }
    args.push_written(stack, digits.len() / 2, |out| bulk::decode_hex(digits, out))?;
    Ok(1)
}

pub fn quote<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    let level = match args.optional(2, Args::string)? {
        None => None,
        Some(b"long") => shield(|| literal::long_level(text))?,
        Some(other) => return Err(Error::Argument(2, Problem::UnknownOption(Excerpt::new(other)))),
    };
    args.push_built(stack, |out, _| match level {
        Some(level) => {
            out.write(text.len() + 2 * level + 5, |out| literal::write_long(text, level, out))
        }
        None => write_quoted(text, Escapes::Readable, out),
    })?;
    Ok(1)
}

pub fn unquote<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = args.string(1)?;
    let start = start_offset(args.optional(2, Args::whole_number)?.unwrap_or(1), text.len());
    match shield(|| Literal::at(text, start))? {
        Ok(literal) => {
            args.push_written(stack, literal.len, |out| literal.write_value(out))?;
            stack.push_size(literal.end + 1);
            Ok(2)
        }
        Err(error) => stack.push_failure(error),
    }
}
