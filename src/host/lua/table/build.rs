//! Filling a new table with strings. It is on top of the stack, which its builder borrows.

use std::ffi::{CStr, c_int};
use std::marker::PhantomData;

use super::Table;
use crate::error::Result;
use crate::host::Stack;
use crate::host::lua::sys::{self, State};

/// An array. Below it is an empty string, as copying that is cheaper than interning it.
pub struct Array<'s> {
    state: State,
    len: usize,
    stack: PhantomData<&'s mut ()>,
}

/// A table on its way into an [`Array`], and just above it.
pub struct Row<'s> {
    state: State,
    array: PhantomData<&'s mut ()>,
}

/// A table in which the values of a repeated key gather in an array.
pub struct Groups<'s> {
    state: State,
    stack: PhantomData<&'s mut ()>,
}

/// The slots that any of the three uses above its table.
const SLOTS: usize = 4;

/// # Safety
/// There is a free slot, and an empty string at that index.
unsafe fn push_text(state: State, bytes: &[u8], empty: c_int) {
    // SAFETY: the caller's promise, and the bytes are borrowed.
    unsafe {
        match bytes {
            [] => sys::lua_pushvalue(state, empty),
            _ => sys::push_bytes(state, bytes.as_ptr(), bytes.len()),
        }
    }
}

impl Stack<'_> {
    pub fn push_table(&mut self, capacity: usize) {
        // SAFETY: there is a free slot.
        self.push_with(1, |state| unsafe { sys::new_table(state, capacity, 0) });
    }

    /// Pops a value into a field of the new table that the caller has pushed below it.
    pub(in crate::host) fn set_field(&mut self, name: &CStr) {
        if self.consume(1).is_ok() {
            // SAFETY: the value is ours, and the caller's table lies below it.
            unsafe { sys::lua_setfield(self.state, -2, name.as_ptr()) };
        }
    }

    /// Gives the new metatable on top the name of its type, and hides it from `getmetatable`.
    pub(in crate::host) fn name_metatable(&mut self, name: &[u8]) {
        for field in [c"__name", c"__metatable"] {
            self.push_string(name);
            self.set_field(field);
        }
    }

    /// Pushes an array of the bytes as integers.
    #[inline(always)]
    pub fn push_byte_array(&mut self, bytes: &[u8]) {
        self.push_table(bytes.len());
        self.need(1);
        for (index, &byte) in bytes.iter().enumerate() {
            // SAFETY: the table is on top with a free slot above it.
            unsafe {
                sys::push_integer(self.state, byte.into());
                sys::raw_set(self.state, -2, index + 1);
            }
        }
    }

    /// Pushes two values, of which the array is the second.
    pub fn push_array(&mut self, capacity: usize) -> Array<'_> {
        self.push_string(b"");
        self.push_table(capacity);
        self.need(SLOTS);
        Array { state: self.state, len: 0, stack: PhantomData }
    }

    pub fn push_groups(&mut self, keys: usize) -> Groups<'_> {
        // SAFETY: there is a free slot.
        self.push_with(1 + SLOTS, |state| unsafe { sys::new_table(state, 0, keys) });
        Groups { state: self.state, stack: PhantomData }
    }
}

impl Array<'_> {
    pub fn count(&self) -> usize {
        self.len
    }

    pub fn append_string(&mut self, bytes: &[u8]) {
        self.len += 1;
        // SAFETY: the table is on top, between the empty string and a free slot.
        unsafe {
            push_text(self.state, bytes, -2);
            sys::raw_set(self.state, -2, self.len);
        }
    }

    /// Appends a table with room for so many items and names, unless `fill` has an objection.
    #[inline(always)]
    pub fn append_row<T>(
        &mut self,
        (items, names): (usize, usize),
        fill: impl FnOnce(&mut Row) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        // SAFETY: there is a free slot.
        unsafe { sys::new_table(self.state, items, names) };
        let outcome = fill(&mut Row { state: self.state, array: PhantomData });
        // SAFETY: each method of the row has left it on top, above the array.
        unsafe {
            if let Ok(None) = outcome {
                self.len += 1;
                sys::raw_set(self.state, -2, self.len);
            } else {
                sys::lua_pop(self.state, 1);
            }
        }
        outcome
    }
}

impl Row<'_> {
    pub fn set_item(&mut self, index: usize, bytes: &[u8]) {
        // SAFETY: the empty string, the array and the row lie below a free slot.
        unsafe {
            push_text(self.state, bytes, -3);
            sys::raw_set(self.state, -2, index);
        }
    }

    /// Sets the key that `names` has at the index, and tells whether it has one.
    #[inline(always)]
    pub fn set_named(&mut self, names: Table, index: usize, bytes: &[u8]) -> bool {
        // SAFETY: as above, with two free slots. `names` is a table at an absolute index.
        unsafe {
            sys::raw_get(self.state, names.0.index, index);
            let is_named = sys::lua_toboolean(self.state, -1) != 0;
            if is_named {
                push_text(self.state, bytes, -4);
                sys::lua_rawset(self.state, -3);
            } else {
                sys::lua_pop(self.state, 1);
            }
            is_named
        }
    }
}

impl Groups<'_> {
    /// Adds a string, or else `true`. It replaces the values of a key that is said not to repeat.
    #[inline(always)]
    pub fn add(&mut self, key: &[u8], value: Option<&[u8]>, may_repeat: bool) {
        let state = self.state;
        // SAFETY: the table is on top with four free slots, which are left free again. The bytes
        // are borrowed.
        unsafe {
            let push_value = || match value {
                Some(value) => sys::push_bytes(state, value.as_ptr(), value.len()),
                None => sys::lua_pushboolean(state, 1),
            };
            sys::push_bytes(state, key.as_ptr(), key.len());
            if may_repeat && push_group(state) {
                push_value();
                sys::raw_set(state, -2, sys::lua_rawlen(state, -2) + 1);
            } else {
                push_value();
            }
            sys::lua_rawset(state, -3);
        }
    }
}

/// Pushes an array of the values that the key has so far, if it has any.
///
/// # Safety
/// The key is on top of a table, with two free slots above it.
unsafe fn push_group(state: State) -> bool {
    // SAFETY: the caller's promise.
    unsafe {
        sys::lua_pushvalue(state, -1);
        let tag = sys::lua_rawget(state, -3);
        if tag == sys::LUA_TNIL {
            sys::lua_pop(state, 1);
        } else if tag != sys::LUA_TTABLE {
            sys::lua_createtable(state, 2, 0);
            sys::lua_insert(state, -2);
            sys::raw_set(state, -2, 1);
        }
        tag != sys::LUA_TNIL
    }
}
