//! Pushing a string whose length is known before it is written.

use super::builder::INLINE;
use super::{Args, Stack, shield};
use crate::error::Result;
use crate::kernel::{Room, Sink};

/// What a function that calls no Lua code may take of the C stack, as Lua's own buffer does.
const LEAF: usize = 8192;

impl<'a> Args<'a> {
    /// Pushes the string that an algorithm writes, in a [`shield`], into `len` bytes, which it fills.
    /// A long one keeps a slot, so nothing that was pushed before it can be popped.
    #[inline(always)]
    pub fn push_written(
        self,
        stack: &mut Stack<'a>,
        len: usize,
        algorithm: impl FnOnce(&mut Sink) + Send,
    ) -> Result<()> {
        if len > INLINE {
            return self.push_long(stack, len, algorithm);
        }
        push_from::<INLINE>(stack, len, algorithm)
    }

    #[inline(never)]
    fn push_long(
        self,
        stack: &mut Stack<'a>,
        len: usize,
        algorithm: impl FnOnce(&mut Sink) + Send,
    ) -> Result<()> {
        if len <= LEAF {
            return push_from::<LEAF>(stack, len, algorithm);
        }
        #[cfg(feature = "lua55")]
        let Err(algorithm) = super::external::push(stack, len, algorithm)? else { return Ok(()) };
        self.push_built(stack, |builder, _| builder.write(len, algorithm))
    }
}

/// Pushes a string that is written on the C stack.
#[inline(always)]
fn push_from<const ROOM: usize>(
    stack: &mut Stack,
    len: usize,
    algorithm: impl FnOnce(&mut Sink) + Send,
) -> Result<()> {
    let mut room = Room::<ROOM>::new();
    let mut sink = room.sink_of(len);
    shield(
        #[inline(always)]
        || algorithm(&mut sink),
    )?;
    stack.push_string(sink.written());
    Ok(())
}
