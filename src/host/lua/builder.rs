//! Building a string: on the C stack while it is short, then in a scratch userdata.

use std::ffi::c_int;
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::slice;

use super::frame::UNBALANCED;
use super::sys::{self, State};
use super::upvalues::{ANCHORS, Kept, SCRATCH};
use super::{Anchored, Args, Stack, dialect, shield};
use crate::error::{Error, Result};
use crate::kernel::{self, Sink};
use crate::span::Span;

pub(in crate::host) const INLINE: usize = 1024;
/// From this length on, an argument is joined by Lua instead of being copied here first.
const JOINED: usize = 16 << 10;
/// A scratch block up to this size is kept, and serves any call. A larger one only serves a large
/// call, so that small ones do not keep it from the collector.
const MODEST: usize = 2 << 20;
/// Vector stores are faster when they do not cross a cache line.
const ALIGNMENT: usize = 64;

/// What is known of a string's final length.
#[derive(Clone, Copy, Default)]
struct Hint {
    least: usize,
    likely: usize,
}

/// A string under construction.
///
/// It takes the state's scratch block for itself, into a slot of its own. So a callback or
/// finalizer that builds another string gets another block, and an error leaves only garbage.
pub struct Builder<'b> {
    state: State,
    slot: c_int,
    depth: usize,
    /// `capacity` bytes, of which the first `len` are initialised.
    bytes: *mut u8,
    len: usize,
    capacity: usize,
    hint: Hint,
    /// Strings on the stack that come before the bytes, and their length. Only a builder whose
    /// bytes nobody reads can have any.
    pieces: Option<u8>,
    pieces_len: usize,
    inline: PhantomData<&'b mut ()>,
}

impl<'a> Args<'a> {
    #[inline(always)]
    pub fn with_builder<R>(
        self,
        stack: &mut Stack<'a>,
        body: impl FnOnce(&mut Builder, &mut Stack<'a>) -> Result<R>,
    ) -> Result<R> {
        let mut inline = MaybeUninit::<[u8; INLINE]>::uninit();
        stack.push_nil();
        let mut builder = Builder {
            state: self.state,
            slot: stack.keep(self.count()),
            depth: stack.depth,
            bytes: inline.as_mut_ptr().cast(),
            len: 0,
            capacity: INLINE,
            hint: Hint::default(),
            pieces: None,
            pieces_len: 0,
            inline: PhantomData,
        };
        let outcome = body(&mut builder, stack);
        if builder.capacity > INLINE {
            stack.need(1);
            // SAFETY: there is a free slot, and the builder's holds a block that is now unused.
            unsafe {
                sys::lua_pushvalue(self.state, builder.slot);
                sys::raw_set(self.state, SCRATCH, 1);
            }
        }
        outcome
    }

    /// Pushes the string that `body` builds.
    #[inline(always)]
    pub fn push_built(
        self,
        stack: &mut Stack<'a>,
        body: impl FnOnce(&mut Builder, &mut Stack<'a>) -> Result<()>,
    ) -> Result<()> {
        self.with_builder(
            stack,
            #[inline(always)]
            |builder, stack| {
                builder.pieces = Some(0);
                body(builder, stack)?;
                builder.push_to(stack)
            },
        )
    }
}

impl Builder<'_> {
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: they are initialised, and change only through `&mut self`.
        unsafe { slice::from_raw_parts(self.bytes, self.len) }
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        // SAFETY: they are initialised, and only `&mut self` reaches them.
        unsafe { slice::from_raw_parts_mut(self.bytes, self.len) }
    }

    /// Drops the bytes and keeps the room, for use as scratch space.
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Keeps only the first `len` bytes.
    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Pushes the string. Whatever was pushed while it was built must be gone again, or kept.
    #[inline(always)]
    pub fn push_to(&self, stack: &mut Stack) -> Result<()> {
        let pieces = usize::from(self.pieces.unwrap_or(0));
        if cfg!(debug_assertions) && stack.depth != self.depth.max(stack.kept) + pieces {
            return Err(UNBALANCED);
        }
        stack.push_string(self.bytes());
        if pieces > 0 { stack.concatenate(pieces + 1) } else { Ok(()) }
    }

    /// The length of the whole string so far.
    pub fn total_len(&self) -> usize {
        self.pieces_len + self.len
    }

    /// Appends an argument. From 5.3 on, Lua joins strings with one copy where we would need two.
    #[inline(always)]
    pub fn extend_anchored<'a>(&mut self, text: Anchored<'a>, stack: &mut Stack<'a>) -> Result<()> {
        let is_long = dialect().joins_with_one_copy && text.bytes.len() >= JOINED;
        let Some(pieces @ ..200) = self.pieces.filter(|_| is_long) else {
            return self.extend(text.bytes);
        };
        stack.push_string(self.bytes());
        stack.push_value(text.slot);
        (self.pieces, self.pieces_len) = (Some(pieces + 2), self.total_len() + text.bytes.len());
        self.len = 0;
        Ok(())
    }

    /// Says how much room to take at once, should the string outgrow the C stack.
    pub fn expect(&mut self, len: usize) {
        self.hint.least = len;
    }

    /// Says how long the string will probably be. It may be far shorter, so this takes no room.
    pub fn guess(&mut self, len: usize) {
        self.hint.likely = len;
    }

    pub(in crate::host) fn spare(&self) -> usize {
        self.capacity - self.len
    }

    #[inline(always)]
    pub(in crate::host) fn reserve(&mut self, count: usize) -> Result<()> {
        if count > self.spare() {
            // SAFETY: these are the builder's own slot and content.
            (self.bytes, self.capacity) =
                unsafe { move_out(self.state, self.slot, self.bytes(), count, self.hint)? };
        }
        Ok(())
    }

    #[inline(always)]
    pub fn extend(&mut self, bytes: &[u8]) -> Result<()> {
        self.reserve(bytes.len())?;
        // SAFETY: there is room, which no borrowed slice can overlap.
        unsafe { kernel::copy(bytes, self.bytes.add(self.len)) };
        self.len += bytes.len();
        Ok(())
    }

    /// Appends part of a text. A short part is copied with what follows it, which needs no branch.
    #[inline(always)]
    pub fn extend_from(&mut self, text: &[u8], part: Span) -> Result<()> {
        match text.get(part.start..).and_then(<[u8]>::first_chunk) {
            Some(ahead) if part.len() <= 32 => self.extend_prefix::<32>(ahead, part.len()),
            _ => match part.of(text) {
                [] => Ok(()),
                &[byte] => self.extend_prefix(&[byte], 1),
                bytes => self.extend(bytes),
            },
        }
    }

    /// Appends the first `count` of the bytes.
    #[inline(always)]
    pub fn extend_prefix<const N: usize>(&mut self, bytes: &[u8; N], count: usize) -> Result<()> {
        self.reserve(N)?;
        // SAFETY: there is room for them all, and bytes need no alignment.
        unsafe { self.bytes.add(self.len).cast::<[u8; N]>().write(*bytes) };
        self.len += count.min(N);
        Ok(())
    }

    /// The same for several blocks, with one check of the room.
    #[inline(always)]
    pub fn extend_prefixes<const N: usize, const PARTS: usize>(
        &mut self,
        parts: [([u8; N], usize); PARTS],
    ) -> Result<()> {
        self.reserve(N * PARTS)?;
        let (start, mut len) = (self.bytes, self.len);
        for (bytes, count) in parts {
            // SAFETY: there is room for every block whole, and bytes need no alignment.
            unsafe { start.add(len).cast::<[u8; N]>().write(bytes) };
            len += count.min(N);
        }
        self.len = len;
        Ok(())
    }

    /// Like [`Builder::write`], into all the room that there is, and at least `room`.
    #[inline(always)]
    pub fn write_at_will<R>(
        &mut self,
        room: usize,
        algorithm: impl FnOnce(&mut Sink) -> R + Send,
    ) -> Result<R> {
        self.reserve(room)?;
        self.write(self.spare(), algorithm)
    }

    /// Appends what an algorithm writes, in a [`shield`], into exactly `room` bytes of room.
    #[inline(always)]
    pub fn write<R>(
        &mut self,
        room: usize,
        algorithm: impl FnOnce(&mut Sink) -> R + Send,
    ) -> Result<R> {
        self.reserve(room)?;
        // SAFETY: the room is reserved, and only `&mut self` reaches it.
        let room = unsafe { slice::from_raw_parts_mut(self.bytes.add(self.len).cast(), room) };
        let (result, written) = shield(
            #[inline(always)]
            || Sink::lend(room, algorithm),
        )?;
        self.len += written;
        Ok(result)
    }
}

/// Copies the content to a block with room for `count` more, which replaces what `slot` held.
///
/// # Safety
/// `slot` is a builder's, in a function that has the upvalues.
#[inline(never)]
unsafe fn move_out(
    state: State,
    slot: c_int,
    content: *const [u8],
    count: usize,
    hint: Hint,
) -> Result<(*mut u8, usize)> {
    let limit = dialect().max_string;
    let needed = content
        .len()
        .checked_add(count)
        .filter(|&needed| needed <= limit)
        .ok_or(Error::OUT_OF_MEMORY)?;
    // With some to spare, a few bytes after one long piece do not move it all again.
    let grown = match 2 * content.len() {
        doubled if hint.likely >= needed => doubled.min(hint.likely),
        doubled => doubled,
    };
    let wanted = needed.max(grown).max(hint.least).saturating_add(3 * INLINE).min(limit);
    let largest = MODEST.max(wanted.max(hint.likely).saturating_mul(8));
    // SAFETY: the two spare slots are left free again. The weak table holds only nil or a block
    // that nothing is using. The old block stays in `slot` until it has been copied. Aligning
    // leaves `needed` bytes of the new one. `Kept::Scratch` is only an anchor, and is never read.
    unsafe {
        sys::raw_get(state, SCRATCH, 1);
        let (mut bytes, mut capacity) =
            (sys::lua_touserdata(state, -1).cast::<u8>(), sys::lua_rawlen(state, -1));
        if (wanted..=largest).contains(&capacity) {
            sys::lua_pushnil(state);
            sys::raw_set(state, SCRATCH, 1);
        } else {
            sys::lua_pop(state, 1);
            (bytes, capacity) = (sys::new_block(state, wanted).as_ptr().cast(), wanted);
            if capacity <= MODEST {
                sys::lua_pushvalue(state, -1);
                sys::raw_set(state, ANCHORS, Kept::Scratch as usize);
            }
        }
        let skipped = bytes.align_offset(ALIGNMENT).min(capacity - needed);
        (bytes, capacity) = (bytes.add(skipped), capacity - skipped);
        bytes.copy_from_nonoverlapping(content.cast(), content.len());
        sys::lua_replace(state, slot);
        Ok((bytes, capacity))
    }
}
