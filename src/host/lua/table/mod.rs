//! Tables that stay in their slots. `build` fills new ones fast, and `walk` reads nested ones.

mod build;
mod cursor;
pub mod items;
mod walk;

use std::ffi::CStr;

pub use build::{Array, Groups, Row};
pub use cursor::TableCursor;
pub use walk::Walk;

use super::sys;
use super::{Args, Kind, Stack, Value};
use crate::error::{Error, Result};

/// A table at an absolute index.
#[derive(Clone, Copy)]
pub struct Table<'a>(Value<'a>);

impl<'a> Args<'a> {
    pub fn table(self, index: usize) -> Result<Table<'a>> {
        let value = self.get(index);
        if value.kind() == Kind::Table {
            Ok(Table(value))
        } else {
            Err(Error::Type(index, "table"))
        }
    }

    /// Pushes an empty table. It and all below it are kept until the call returns.
    pub fn new_table(self, stack: &mut Stack<'a>) -> Table<'a> {
        self.new_sized_table(stack, 0, 0)
    }

    /// The same, with room for so many items and other keys.
    #[inline]
    pub fn new_sized_table(self, stack: &mut Stack<'a>, items: usize, keys: usize) -> Table<'a> {
        // SAFETY: there is a free slot.
        stack.push_with(1, |state| unsafe { sys::new_table(state, items, keys) });
        Table(self.keep_last(stack))
    }

    /// Keeps the value on top likewise. If that is kept already, it gives a missing one.
    pub fn keep_last(self, stack: &mut Stack<'a>) -> Value<'a> {
        let index = if stack.depth > stack.kept { stack.keep(self.count()) } else { 0 };
        // SAFETY: a kept slot is never popped, and only the code that kept it may replace it.
        unsafe { Value::new(self.state, index) }
    }

    /// Pushes a raw field of an argument, and keeps it likewise. None if the argument is no table,
    /// or the field is `nil`.
    pub fn keep_field(self, stack: &mut Stack<'a>, index: usize, name: &CStr) -> Option<Value<'a>> {
        let Table(table) = self.table(index).ok()?;
        // SAFETY: there is a free slot, which is then kept. An argument's index is absolute.
        unsafe {
            let tag = stack.push_with(1, |state| sys::push_raw_field(state, table.index, name));
            let value = Value::new(self.state, stack.keep(self.count()));
            (tag != sys::LUA_TNIL).then_some(value)
        }
    }
}

impl<'a> Table<'a> {
    pub fn value(self) -> Value<'a> {
        self.0
    }

    pub fn raw_len(self) -> usize {
        // SAFETY: the slot holds a table.
        unsafe { sys::lua_rawlen(self.0.state, self.0.index) }
    }

    /// Whether reading it can run no Lua code.
    #[inline(always)]
    pub fn is_plain(self, stack: &mut Stack<'a>) -> bool {
        stack.need(1);
        // SAFETY: there is a slot for the metatable, which is popped again.
        unsafe {
            let has_metatable = sys::lua_getmetatable(stack.state, self.0.index) != 0;
            if has_metatable {
                sys::lua_pop(stack.state, 1);
            }
            !has_metatable
        }
    }

    pub fn push_raw(self, stack: &mut Stack<'a>, index: usize) {
        // SAFETY: the slot holds a table, and there is room for the value.
        stack.push_with(1, |state| unsafe { sys::raw_get(state, self.0.index, index) });
    }

    /// Pops a value into the table.
    pub fn set_raw(self, stack: &mut Stack<'a>, index: usize) -> Result<()> {
        stack.consume(1)?;
        // SAFETY: the slot holds a table, and the value is ours.
        unsafe { sys::raw_set(stack.state, self.0.index, index) };
        Ok(())
    }

    /// Pops a value, and the key below it, into the table.
    pub fn set_raw_pair(self, stack: &mut Stack<'a>) -> Result<()> {
        stack.consume(2)?;
        // SAFETY: the slot holds a table, and both values are ours.
        unsafe { sys::lua_rawset(stack.state, self.0.index) };
        Ok(())
    }

    /// Adds a key to a table that serves as a set, and tells whether it was new.
    pub fn insert(self, stack: &mut Stack<'a>, key: &[u8]) -> bool {
        stack.need(2);
        let state = stack.state;
        // SAFETY: the slot holds a table, and the two free slots are left free again.
        unsafe {
            sys::push_bytes(state, key.as_ptr(), key.len());
            sys::lua_pushvalue(state, -1);
            let is_new = sys::lua_rawget(state, self.0.index) == sys::LUA_TNIL;
            sys::lua_pop(state, 1);
            sys::lua_pushboolean(state, 1);
            sys::lua_rawset(state, self.0.index);
            is_new
        }
    }

    /// Visits each key and value.
    pub fn for_each(
        self,
        stack: &mut Stack<'a>,
        mut visit: impl FnMut(Value, Value) -> Result<()>,
    ) -> Result<()> {
        stack.need(2);
        let state = stack.state;
        // SAFETY: there are two slots, which stay as they are during `visit`, as it has no
        // `Stack`. Both are gone again on each way out.
        unsafe {
            sys::lua_pushnil(state);
            while sys::lua_next(state, self.0.index) != 0 {
                let outcome = visit(Value::new(state, -2), Value::new(state, -1));
                sys::lua_pop(state, if outcome.is_ok() { 1 } else { 2 });
                outcome?;
            }
        }
        Ok(())
    }
}

impl<'a> Stack<'a> {
    /// Replaces the key on top by `table[key]`. An `__index` may run: see
    /// [`Args::guard_callbacks`].
    #[inline(always)]
    pub fn look_up(&mut self, table: Table<'a>) -> Result<()> {
        self.consume(1)?;
        // SAFETY: the key is ours, and the table has an absolute index.
        self.push_with(1, |state| unsafe { sys::get_table(state, table.0.index) });
        Ok(())
    }
}
