//! Going from table to table in one slot.

use super::Table;
use crate::error::{Error, Result};
use crate::host::lua::sys;
use crate::host::{Args, Kind, Stack};

/// A kept slot that always holds a table, but not always the same one.
pub struct TableCursor<'a>(Table<'a>);

impl<'a> TableCursor<'a> {
    pub fn new(args: Args<'a>, stack: &mut Stack<'a>, table: Table<'a>) -> Self {
        stack.push_value(table.value());
        Self(Table(args.keep_last(stack)))
    }

    /// Whichever table is in the slot when the result is used.
    pub fn table(&self) -> Table<'a> {
        self.0
    }

    /// Pops a table, and moves to it.
    pub fn move_to_top(&mut self, stack: &mut Stack<'a>) -> Result<()> {
        if stack.top().kind() != Kind::Table {
            return Err(Error::Internal("no table to move to"));
        }
        stack.consume(1)?;
        // SAFETY: the value is ours, and the slot was kept for this cursor alone. It goes on
        // holding a table, from which no bytes can be borrowed, and no traversal has a `Stack`.
        unsafe { sys::lua_replace(stack.state, self.0.0.index) };
        Ok(())
    }
}
