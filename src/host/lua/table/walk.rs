//! Reading tables inside tables.

use std::ffi::c_int;

use super::Table;
use crate::error::Result;
use crate::host::lua::sys;
use crate::host::{Args, Kind, Stack, Value};

/// Lends each value in a slot of its own. A visitor gets no [`Stack`], so it cannot pop one.
pub struct Walk<'s, 'a> {
    stack: &'s mut Stack<'a>,
    arguments: usize,
}

impl<'a> Args<'a> {
    pub fn walk<'s>(self, stack: &'s mut Stack<'a>) -> Walk<'s, 'a> {
        Walk { stack, arguments: self.count() }
    }
}

impl<'v> Value<'v> {
    /// The table that this is, if it is an argument, is kept, or comes from a [`Walk`].
    pub fn table(self) -> Option<Table<'v>> {
        (self.index > 0 && self.kind() == Kind::Table).then_some(Table(self))
    }
}

impl Walk<'_, '_> {
    fn top_index(&self) -> c_int {
        (self.arguments + self.stack.depth) as c_int
    }

    /// Visits the value that was just pushed, and pops it.
    #[inline(always)]
    fn lend<R>(&mut self, visit: impl FnOnce(&mut Self, Value) -> R) -> R {
        // SAFETY: the index is absolute, and a walk pops only what it has pushed since.
        let value = unsafe { Value::new(self.stack.state, self.top_index()) };
        let result = visit(self, value);
        self.stack.pop();
        result
    }

    /// Visits the raw `table[index]`.
    #[inline(always)]
    pub fn item<R>(
        &mut self,
        table: Table,
        index: usize,
        visit: impl FnOnce(&mut Self, Value) -> R,
    ) -> R {
        // SAFETY: there is a free slot, and the table has an absolute index.
        self.stack.push_with(1, |state| unsafe { sys::raw_get(state, table.0.index, index) });
        self.lend(visit)
    }

    /// Visits `table[names[index]]`. An `__index` may run: see [`Args::guard_callbacks`].
    #[inline(always)]
    pub fn named<R>(
        &mut self,
        table: Table,
        (names, index): (Table, usize),
        visit: impl FnOnce(&mut Self, Value) -> R,
    ) -> R {
        // SAFETY: there is a free slot, where the name becomes the value. The indices are absolute.
        self.stack.push_with(1, |state| unsafe {
            sys::raw_get(state, names.0.index, index);
            sys::get_table(state, table.0.index);
        });
        self.lend(visit)
    }

    /// An array's length, and one more if items follow a hole there, so that the hole gets visited
    /// wherever the host's `#` stops. For speed, this sees only what `next` gives from there on.
    #[inline(always)]
    pub fn extent(&mut self, table: Table) -> usize {
        let (state, len) = (self.stack.state, table.raw_len());
        self.stack.need(2);
        // SAFETY: there are two slots, which are left free again. A length is 0 or a key.
        unsafe {
            if len == 0 {
                sys::lua_pushnil(state)
            } else {
                sys::push_integer(state, len as i64)
            }
            while sys::lua_next(state, table.0.index) != 0 {
                sys::lua_pop(state, 1);
                let key = Value::new(state, -1);
                if key.kind() == Kind::Number && key.number() > Some(len as f64) {
                    sys::lua_pop(state, 1);
                    return len.saturating_add(1);
                }
            }
        }
        len
    }

    /// Visits each key and value.
    pub fn pairs(
        &mut self,
        table: Table,
        mut visit: impl FnMut(&mut Self, Value, Value) -> Result<()>,
    ) -> Result<()> {
        self.stack.need(2);
        self.stack.push_nil();
        let (state, key) = (self.stack.state, self.top_index());
        // SAFETY: the last key is on top, with a free slot above it.
        while unsafe { sys::lua_next(state, table.0.index) } != 0 {
            self.stack.depth += 1;
            // SAFETY: the key keeps its slot during the visit.
            let outcome =
                self.lend(|walk, value| visit(walk, unsafe { Value::new(state, key) }, value));
            if outcome.is_err() {
                self.stack.pop();
                return outcome;
            }
        }
        self.stack.consume(1)
    }
}
