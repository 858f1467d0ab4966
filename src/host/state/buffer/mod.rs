//! The buffer userdata.
//!
//! Its bytes are a second userdata that the first holds on to. So the collector counts them, and
//! there is no finalizer for a buffer to outlive. No borrow of them lasts across a call to Lua.

mod front;
mod header;
pub(in crate::host) mod metatable;

use std::ffi::c_int;
use std::ptr::NonNull;

pub use header::Header;

use crate::error::{Error, Result};
use crate::host::lua::sys;
use crate::host::lua::upvalues::BUFFER_METATABLE;
use crate::host::{Args, Stack, Value, dialect};

/// The key of the storage in a side table, where Lua 5.1 and 5.2 have it in any case.
const STORAGE: usize = 1;
/// The key in a side table of a value that [`Buffer::free`] drops with the storage.
pub(in crate::host) const CACHED: usize = 2;

/// An argument that is a buffer.
#[derive(Clone, Copy)]
pub struct Buffer<'a> {
    header: &'a Header,
    slot: Value<'a>,
}

impl std::ops::Deref for Buffer<'_> {
    type Target = Header;

    fn deref(&self) -> &Header {
        self.header
    }
}

impl<'a> Buffer<'a> {
    /// This may leave a value on the stack, as popping it would cost a call.
    #[inline(always)]
    pub fn argument(args: Args<'a>, stack: &mut Stack<'a>, index: usize) -> Result<Self> {
        let (state, slot) = (args.state, args.get(index));
        stack.need(1);
        // SAFETY: there is a free slot. Only `push_new` gives a userdata this metatable, and the
        // argument keeps its header alive.
        unsafe {
            if !slot.is_missing() && sys::lua_getmetatable(state, slot.index) != 0 {
                stack.depth += 1;
                if metatable::is_on_top(state)
                    && let Some(header) =
                        sys::lua_touserdata(state, slot.index).cast::<Header>().as_ref()
                {
                    return Ok(Self { header, slot });
                }
            }
        }
        Err(Error::Type(index, "buffer"))
    }

    /// Like [`Buffer::argument`], but leaves the stack as it was.
    pub fn try_argument(args: Args<'a>, stack: &mut Stack<'a>, index: usize) -> Option<Self> {
        let depth = stack.depth;
        let buffer = Self::argument(args, stack, index).ok();
        if stack.depth > depth {
            stack.pop();
        }
        buffer
    }

    /// Pushes an empty buffer, which stays on the stack.
    pub fn push_new(args: Args<'a>, stack: &mut Stack<'a>) -> Self {
        // SAFETY: there are two slots, and the one that the buffer ends up in is kept.
        unsafe {
            let header = stack.push_with(2, |state| {
                sys::new_holder(state, Header::new());
                sys::lua_pushvalue(state, BUFFER_METATABLE);
                sys::lua_setmetatable(state, -2);
                &*sys::lua_touserdata(state, -1).cast()
            });
            Self { header, slot: Value::new(args.state, stack.keep(args.count())) }
        }
    }

    /// Like [`Buffer::push_new`], for a buffer that holds other values in a side table.
    ///
    /// # Safety
    /// The absolute index holds a table that Lua code never sees. Only the buffer writes its key 1.
    pub(in crate::host) unsafe fn push_new_with(
        args: Args<'a>,
        stack: &mut Stack<'a>,
        side_table: c_int,
    ) -> Self {
        let buffer = Self::push_new(args, stack);
        buffer.has_side_table.set(true);
        stack.need(1);
        // SAFETY: there is a slot. The new buffer has no storage yet to lose.
        unsafe {
            sys::lua_pushvalue(args.state, side_table);
            sys::lua_setuservalue(args.state, buffer.slot.index);
        }
        buffer
    }

    /// Pushes the side table, if there is one: a user value that holds the storage among others.
    pub(in crate::host) fn push_side_table(self, stack: &mut Stack<'a>) -> bool {
        if self.has_side_table.get() {
            // SAFETY: there is a slot.
            stack.push_with(1, |state| unsafe { sys::lua_getuservalue(state, self.slot.index) });
        }
        self.has_side_table.get()
    }

    /// Makes room for `count` more bytes. A finalizer may change the content on the way, but the
    /// room is there on return.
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
        if self.try_compact(count) {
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
        while bytes.len() > self.capacity() {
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
            for key in [STORAGE, CACHED] {
                sys::lua_pushnil(stack.state);
                self.hold(key);
            }
        }
    }

    /// # Safety
    /// There are two free slots.
    unsafe fn push_storage(self) {
        let Value { state, index, .. } = self.slot;
        // SAFETY: the caller's promise. The user value is the side table, if there is one.
        unsafe {
            if !self.has_side_table.get() {
                return sys::push_held(state, index);
            }
            sys::lua_getuservalue(state, index);
            sys::raw_get(state, -1, STORAGE);
            sys::lua_replace(state, -2);
        }
    }

    /// Pops the storage, or with a side table the value for any key of that. Never allocates.
    ///
    /// # Safety
    /// There is one more free slot, and the header no longer points into what this replaces.
    unsafe fn hold(self, key: usize) {
        let Value { state, index, .. } = self.slot;
        // SAFETY: the caller's promise. The user value is the side table, if there is one.
        unsafe {
            if !self.has_side_table.get() {
                return sys::set_held(state, index);
            }
            sys::lua_getuservalue(state, index);
            sys::lua_insert(state, -2);
            sys::raw_set(state, -2, key);
            sys::lua_pop(state, 1);
        }
    }
}
