//! The storage of the buffer userdata.
//!
//! Its bytes are a second userdata that the first holds on to. So the collector counts them, and
//! there is no finalizer for a buffer to outlive. No borrow of them lasts across a call to Lua.

mod builtin;
mod decode;
mod dictionaries;
mod encode;
mod front;
mod walk;

use std::cell::Cell;
use std::ptr::NonNull;
use std::slice;

pub use builtin::Job;
pub use dictionaries::Dictionaries;
use dictionaries::{BUILTIN_BUFFER, STORAGE};

use crate::error::{Error, Result};
use crate::host::lua::sys;
use crate::host::lua::upvalues::BUFFER_METATABLE;
use crate::host::{Args, Stack, Value, dialect, shield};
use crate::kernel::{self, Sink};

/// The content is `bytes[start..end]`, and `end <= capacity`.
pub struct Header {
    bytes: Cell<NonNull<u8>>,
    capacity: Cell<usize>,
    start: Cell<usize>,
    end: Cell<usize>,
    /// Changes whenever bytes leave the front.
    epoch: Cell<usize>,
    /// See `dictionaries.rs`.
    has_annex: Cell<bool>,
}

/// These never call Lua.
impl Header {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.end.get() - self.start.get()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    fn spare(&self) -> usize {
        self.capacity.get() - self.end.get()
    }

    #[inline(always)]
    fn at(&self, offset: &Cell<usize>) -> *mut u8 {
        self.bytes.get().as_ptr().wrapping_add(offset.get())
    }

    /// Appends, if there is room.
    #[inline(always)]
    pub fn try_append(&self, bytes: &[u8]) -> bool {
        let fits = bytes.len() <= self.spare();
        if fits {
            let (target, end) = (self.at(&self.end), self.end.get());
            // SAFETY: there is room, and no borrowed slice covers a buffer's spare bytes.
            unsafe { kernel::copy(bytes, target) };
            self.end.set(end + bytes.len());
        }
        fits
    }

    /// Appends what an algorithm writes in a [`shield`], if there is `room` for it.
    #[inline(always)]
    pub fn try_write(&self, room: usize, algorithm: impl FnOnce(&mut Sink) + Send) -> Result<bool> {
        if room > self.spare() {
            return Ok(false);
        }
        // SAFETY: there is room, which nothing else can reach during the shield.
        let room = unsafe { slice::from_raw_parts_mut(self.at(&self.end).cast(), room) };
        let ((), written) = shield(
            #[inline(always)]
            || Sink::lend(room, algorithm),
        )?;
        self.end.set(self.end.get() + written);
        Ok(true)
    }

    /// Drops bytes from the front.
    #[inline(always)]
    pub fn skip(&self, count: usize) {
        self.epoch.set(self.epoch.get().wrapping_add(1));
        if count < self.len() {
            self.start.set(self.start.get() + count);
        } else {
            self.start.set(0);
            self.end.set(0);
        }
    }

    #[inline(always)]
    pub fn truncate(&self, len: usize) {
        self.end.set(self.start.get() + len.min(self.len()));
    }

    #[inline(always)]
    pub fn mark(&self) -> Mark {
        Mark { len: self.len(), epoch: self.epoch.get() }
    }

    /// Whether the content has only been appended to since the mark.
    #[inline(always)]
    pub fn still_holds(&self, mark: Mark) -> bool {
        self.epoch.get() == mark.epoch && self.len() >= mark.len
    }

    /// Takes out what was appended since the mark, unless bytes have left the front.
    pub fn roll_back(&self, mark: Mark) {
        if self.still_holds(mark) {
            self.truncate(mark.len);
        }
    }
}

/// A buffer's content at some moment.
#[derive(Clone, Copy)]
pub struct Mark {
    len: usize,
    epoch: usize,
}

/// An argument that is a buffer.
#[derive(Clone, Copy)]
pub struct Buffer<'a> {
    header: &'a Header,
    slot: Value<'a>,
}

impl std::ops::Deref for Buffer<'_> {
    type Target = Header;

    #[inline(always)]
    fn deref(&self) -> &Header {
        self.header
    }
}

impl<'a> Args<'a> {
    /// This may leave a value on the stack, as popping it would cost a call.
    #[inline(always)]
    pub fn buffer(self, stack: &mut Stack<'a>, index: usize) -> Result<Buffer<'a>> {
        let slot = self.get(index);
        stack.need(1);
        // SAFETY: there is a free slot. Only `push_buffer` gives a userdata this metatable, and
        // the argument keeps its header alive.
        unsafe {
            if !slot.is_missing() && sys::lua_getmetatable(self.state, slot.index) != 0 {
                stack.depth += 1;
                if sys::lua_rawequal(self.state, -1, BUFFER_METATABLE) != 0
                    && let Some(header) =
                        sys::lua_touserdata(self.state, slot.index).cast::<Header>().as_ref()
                {
                    return Ok(Buffer { header, slot });
                }
            }
        }
        Err(Error::Type(index, "buffer"))
    }

    /// Like [`Args::buffer`], but leaves the stack as it was.
    pub fn get_buffer(self, stack: &mut Stack<'a>, index: usize) -> Option<Buffer<'a>> {
        let depth = stack.depth;
        let buffer = self.buffer(stack, index).ok();
        if stack.depth > depth {
            stack.pop();
        }
        buffer
    }

    /// Pushes an empty buffer, which stays on the stack.
    pub fn push_buffer(self, stack: &mut Stack<'a>) -> Buffer<'a> {
        let [capacity, start, end, epoch] = [0; 4].map(Cell::new);
        let (bytes, has_annex) = (Cell::new(NonNull::dangling()), Cell::new(false));
        let header = Header { bytes, capacity, start, end, epoch, has_annex };
        // SAFETY: there are two slots, and the one that the buffer ends up in is kept.
        unsafe {
            let header = stack.push_with(2, |state| {
                sys::new_holder(state, header);
                sys::lua_pushvalue(state, BUFFER_METATABLE);
                sys::lua_setmetatable(state, -2);
                &*sys::lua_touserdata(state, -1).cast()
            });
            Buffer { header, slot: Value::new(self.state, stack.keep(self.count())) }
        }
    }
}

impl<'a> Buffer<'a> {
    /// Makes room for `count` more bytes. A finalizer may change the content on the way, but the
    /// room is there on return.
    #[inline(always)]
    pub fn reserve(self, count: usize) -> Result<()> {
        if count <= self.spare() {
            return Ok(());
        }
        self.grow(|| count)
    }

    /// Asks for twice as much on each round, to get ahead of a finalizer that keeps appending.
    #[cold]
    fn grow(self, count: impl Fn() -> usize) -> Result<()> {
        let mut factor = 1;
        while count() > self.spare() {
            self.make_room(count().saturating_mul(factor))?;
            factor = factor.saturating_mul(2);
        }
        Ok(())
    }

    fn make_room(self, count: usize) -> Result<()> {
        const SMALLEST: usize = 128;
        let (len, limit) = (self.len(), dialect().max_string);
        let needed =
            len.checked_add(count).filter(|&needed| needed <= limit).ok_or(Error::OUT_OF_MEMORY)?;
        // Sliding down is paid for by the bytes that have been read, so a queue stays linear.
        if needed <= self.capacity.get() && len <= self.start.get() {
            // SAFETY: the same storage stays in place, and holds the content.
            unsafe { self.move_to(self.bytes.get(), self.capacity.get()) };
            return Ok(());
        }
        let capacity = needed.max(2 * len).max(SMALLEST).min(limit);
        // SAFETY: the two spare slots are left free again. The content is measured after the last
        // chance for a finalizer to run, and moves before its old storage is let go.
        unsafe {
            let storage = sys::new_block(self.slot.state, capacity);
            if self.len() <= capacity {
                self.move_to(storage.cast(), capacity);
                self.hold(STORAGE);
            } else {
                sys::lua_pop(self.slot.state, 1);
            }
        }
        Ok(())
    }

    /// # Safety
    /// `bytes` has `capacity` bytes, enough for the content, and the buffer will keep them alive.
    unsafe fn move_to(self, bytes: NonNull<u8>, capacity: usize) {
        // SAFETY: the caller's promise.
        unsafe { bytes.as_ptr().copy_from(self.at(&self.start), self.len()) };
        self.end.set(self.len());
        self.start.set(0);
        self.bytes.set(bytes);
        self.capacity.set(capacity);
    }

    #[inline(always)]
    pub fn append(self, bytes: &[u8]) -> Result<()> {
        while !self.try_append(bytes) {
            self.reserve(bytes.len())?;
        }
        Ok(())
    }

    /// Appends the content of a buffer, which may be this one.
    pub fn append_buffer(self, other: Self) -> Result<()> {
        self.grow(|| other.len())?;
        // SAFETY: with the room in place, nothing calls Lua.
        self.append(unsafe { other.content() })
    }

    /// Replaces the content, or fails and leaves it.
    pub fn set(self, bytes: &[u8]) -> Result<()> {
        while bytes.len() > self.capacity.get() {
            self.make_room(bytes.len().saturating_sub(self.len()))?;
        }
        self.skip(usize::MAX);
        self.append(bytes)
    }

    /// Empties it, and leaves its storage to the collector.
    pub fn free(self, stack: &mut Stack<'a>) {
        stack.need(2);
        self.skip(usize::MAX);
        // SAFETY: there are two slots. With no content, no storage is needed.
        unsafe {
            self.move_to(NonNull::dangling(), 0);
            for place in [STORAGE, BUILTIN_BUFFER] {
                sys::lua_pushnil(stack.state);
                self.hold(place);
            }
        }
    }

    /// # Safety
    /// There are two free slots.
    #[inline(always)]
    unsafe fn push_storage(self) {
        let Value { state, index, .. } = self.slot;
        // SAFETY: the caller's promise. The user value is the annex, if there is one.
        unsafe {
            if !self.has_annex.get() {
                return sys::push_held(state, index);
            }
            sys::lua_getuservalue(state, index);
            sys::raw_get(state, -1, STORAGE);
            sys::lua_replace(state, -2);
        }
    }

    /// Pops the storage, or with an annex the value for any place in that. Never allocates.
    ///
    /// # Safety
    /// There is one more free slot, and the header no longer points into what this replaces.
    unsafe fn hold(self, place: usize) {
        let Value { state, index, .. } = self.slot;
        // SAFETY: the caller's promise. The user value is the annex, if there is one.
        unsafe {
            if !self.has_annex.get() {
                return sys::set_held(state, index);
            }
            sys::lua_getuservalue(state, index);
            sys::lua_insert(state, -2);
            sys::raw_set(state, -2, place);
            sys::lua_pop(state, 1);
        }
    }
}
