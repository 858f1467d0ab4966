//! Holding on to a table's values, and moving them, whatever their types.

use super::Table;
use crate::error::Result;
use crate::host::lua::sys;
use crate::host::{Args, Kind, Stack, Value};

/// Pushes a new array of the first `count` raw items, which is kept until the call returns.
pub fn keep_copy<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    table: Table<'a>,
    count: usize,
) -> Result<Table<'a>> {
    let copy = args.new_sized_table(stack, count, 0);
    for index in 1..=count {
        table.push_raw(stack, index);
        copy.set_raw(stack, index)?;
    }
    Ok(copy)
}

/// Whether two tables hold the same raw value at an index, which is not `nil`. NaN is NaN.
pub fn hold_the_same<'a>(stack: &mut Stack<'a>, tables: [Table<'a>; 2], index: usize) -> bool {
    stack.need(2);
    let state = stack.state;
    // SAFETY: both slots hold tables, and the two free slots are left free again.
    unsafe {
        tables.iter().for_each(|table| sys::raw_get(state, table.0.index, index));
        let is_nan = |slot| sys::lua_rawequal(state, slot, slot) == 0;
        let are_same = sys::lua_rawequal(state, -1, -2) != 0 || is_nan(-1) && is_nan(-2);
        let is_nil = Value::new(state, -1).kind() == Kind::Nil;
        sys::lua_pop(state, 2);
        are_same && !is_nil
    }
}

/// Replaces the value on top by its field `key`. An `__index` may run, and the host raises if the
/// value has no fields: see [`Args::guard_callbacks`].
pub fn replace_by_field<'a>(stack: &mut Stack<'a>, key: Value<'a>) -> Result<()> {
    stack.push_value(key);
    stack.consume(2)?;
    // SAFETY: the two values on top are ours, and become one.
    stack.push_with(2, |state| unsafe {
        sys::get_table(state, -2);
        sys::lua_replace(state, -2);
    });
    Ok(())
}
