//! Reading a buffer's content. Making a Lua value may run a finalizer, which may change it.

use super::Buffer;
use crate::error::Result;
use crate::host::lua::sys;
use crate::host::{Builder, Stack};
use crate::span::Span;

impl<'a> Buffer<'a> {
    /// Shows the content to an algorithm. That is `Send`, to keep Lua out.
    #[inline(always)]
    pub fn inspect<R>(self, algorithm: impl FnOnce(&[u8]) -> R + Send) -> R {
        // SAFETY: the algorithm has no handle to Lua, and its result cannot borrow the content.
        algorithm(unsafe { self.content() })
    }

    pub fn copy_to(self, builder: &mut Builder) -> Result<()> {
        self.copy_front(builder, |content| Ok(content.len()))
    }

    /// Copies as many bytes from the front as `measure` finds.
    pub fn copy_front(
        self,
        builder: &mut Builder,
        measure: impl Fn(&[u8]) -> Result<usize> + Send + Copy,
    ) -> Result<()> {
        self.copy_part(builder, move |content| measure(content).map(|len| Span::new(0, len)))
    }

    /// Copies the part of the content that `locate` finds.
    pub fn copy_part(
        self,
        builder: &mut Builder,
        locate: impl Fn(&[u8]) -> Result<Span> + Send + Copy,
    ) -> Result<()> {
        let mut factor = 1_usize;
        loop {
            let (mark, part) = (self.mark(), self.inspect(locate)?);
            if part.len() > builder.spare() {
                builder.reserve(part.len().saturating_mul(factor))?;
                factor = factor.saturating_mul(2);
            }
            if self.still_holds(mark) {
                // SAFETY: with the room in place, nothing calls Lua.
                return builder.extend(part.of(unsafe { self.content() }));
            }
        }
    }

    /// Pushes pieces of the given lengths from the offset `start` on, without taking them, and gives
    /// where they end. It gives `None` if a finalizer disturbed the content: then the pieces are
    /// void.
    ///
    /// Gain over a copy through a builder: 1.4 times on a line, and 1.9 on 32 KB.
    pub fn push_pieces(
        self,
        stack: &mut Stack<'a>,
        start: usize,
        lengths: impl Iterator<Item = usize>,
    ) -> Option<usize> {
        // SAFETY: there are two slots.
        stack.push_with(2, |_| unsafe { self.push_storage() });
        let (mark, front, len) = (self.mark(), self.front(), self.len());
        let mut end = start.min(len);
        for wanted in lengths {
            let count = wanted.min(len - end);
            // SAFETY: these bytes are initialised, and lie in storage that is now on the stack. So
            // a finalizer can at worst write other bytes over them, before they are copied.
            stack.push_with(1, |state| unsafe { sys::push_bytes(state, front.add(end), count) });
            end += count;
        }
        (self.still_holds(mark) && self.front() == front).then_some(end)
    }
}
