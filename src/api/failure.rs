//! Bad data, which gives `nil` and a message.

use std::fmt::{Display, Write};

use crate::error::{Error, Result};
use crate::host::{Args, Stack};

#[cold]
pub fn push_failure<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    error: impl Display + Send + Sync,
) -> Result<usize> {
    args.with_builder(stack, |out, stack| {
        out.write(256, |out| write!(out, "{error}"))?
            .map_err(|_| Error::Internal("long message"))?;
        stack.push_nil();
        stack.push_string(out.bytes());
        Ok(2)
    })
}
