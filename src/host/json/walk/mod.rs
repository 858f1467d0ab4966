//! Lua values to JSON. This file goes through the items of tables, and `open` starts each table.
//!
//! A table may change meanwhile: a finalizer can run whenever the text or the nest grows, and
//! `vim.empty_dict` when other libraries' marks are looked for. The text stays well formed, as it
//! only holds what `lua_next` and `lua_rawgeti` really gave, and `lua_next` raises for a key that
//! is gone.

mod explain;
mod open;

use std::ffi::c_int;

use super::ancestors::Ancestors;
use super::members::{self, Members};
use super::nest::{Form, Level, Nest};
use super::output::{Output, Problem};
use super::scalars::{self, Scalars};
use crate::error::Result;
use crate::formats::json::write::Style;
use crate::host::lua::sys::{self, State};
use crate::host::{Args, Builder, Stack, Value};

/// Writes an argument into an empty builder.
#[inline(always)]
pub fn write<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    value: Value<'a>,
    null: Option<Value<'a>>,
    style: &Style,
    text: &mut Builder,
) -> Result<()> {
    let (scalars, out) = (&mut Scalars::new(args, null), &mut Output::new(text, style));
    stack.need(scalars::SLOTS);
    // SAFETY: there are the slots, and a value that lives for `'a` has an absolute index.
    match unsafe { scalars.write(value.index, value.tag(), out) } {
        Some(false) => {}
        Some(true) => write_table(args, stack, value, scalars, out)?,
        None => return Err(explain::without_path(stack, out)),
    }
    out.finish();
    Ok(())
}

#[inline(never)]
fn write_table<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    table: Value<'a>,
    scalars: &mut Scalars<'a>,
    out: &mut Output,
) -> Result<()> {
    let (state, [a, b, c, d]) = (args.state, stack.keep_slots(args.count()));
    // SAFETY: each part has slots of its own, and the nest is new. The table has an absolute index.
    unsafe {
        let (ancestors, members) =
            (&mut Ancestors::new(state, [a, b]), &mut Members::new(state, [c, d]));
        let nest = &mut Nest::new(args, stack);
        let level = nest.top();
        let mut walk = Walk {
            args,
            state,
            level,
            first_key: None,
            array_mark: 0,
            nest,
            ancestors,
            members,
            scalars,
            out,
        };
        sys::lua_pushvalue(state, table.index);
        match walk.run() {
            Some(()) => Ok(()),
            None => Err(explain::with_path(stack, walk.level, walk.nest, walk.members, walk.out)),
        }
    }
}

/// Every method is inlined, and lends out only the parts, so that `level` can stay in registers.
struct Walk<'w, 'a, 'o, 'b> {
    args: Args<'a>,
    state: State,
    /// The innermost.
    level: Level,
    /// The type of the key of a new object's first pair, which `open` has left on top.
    first_key: Option<c_int>,
    /// See `shape::mark_of`.
    array_mark: usize,
    nest: &'w mut Nest,
    ancestors: &'w mut Ancestors,
    members: &'w mut Members<'a>,
    scalars: &'w mut Scalars<'a>,
    out: &'w mut Output<'o, 'b>,
}

/// The unsafe methods need the stack to hold what `level` says, with the nest's headroom above it.
impl Walk<'_, '_, '_, '_> {
    /// Writes and pops the table on top.
    #[inline(always)]
    unsafe fn run(&mut self) -> Option<()> {
        let mut has_table = true;
        // SAFETY: a table that is found is the level's present value, and on top. A level that
        // has ended has left its table on top.
        unsafe {
            loop {
                if has_table {
                    self.open()?;
                }
                let bracket;
                (has_table, bracket) = match self.level.form {
                    Form::Top => return Some(()),
                    Form::Array | Form::Proxy => (self.items()?, b']'),
                    Form::Object => (self.pairs()?, b'}'),
                    Form::Sorted => (self.members()?, b'}'),
                };
                if !has_table {
                    self.out.close(bracket, self.nest.depth())?;
                    self.ancestors.pop();
                    self.level = self.nest.ascend(self.level.table);
                    sys::lua_pop(self.state, 1);
                }
            }
        }
    }

    /// Writes and pops the value on top, or tells that it is a table.
    #[inline(always)]
    unsafe fn item(&mut self, index: c_int, tag: c_int) -> Option<bool> {
        // SAFETY: the value is on top, at that index.
        unsafe {
            let is_table = self.scalars.write(index, tag, self.out)?;
            if !is_table {
                sys::lua_settop(self.state, index - 1);
            }
            Some(is_table)
        }
    }

    /// Writes an array's next items, and tells whether it has stopped at a table.
    #[inline(always)]
    unsafe fn items(&mut self) -> Option<bool> {
        let (state, Level { form, table, len, .. }) = (self.state, self.level);
        while self.level.count < len {
            self.level.count += 1;
            // SAFETY: the table is on top, and each item is popped again.
            unsafe {
                let tag = if form == Form::Proxy {
                    sys::push_integer(state, self.level.count as i64);
                    sys::get_table(state, table);
                    sys::lua_type(state, table + 1)
                } else {
                    sys::raw_get_typed(state, table, self.level.count)
                };
                if !self.out.skips(tag) {
                    self.out.new_line(self.nest.depth())?;
                }
                if self.item(table + 1, tag)? {
                    return Some(true);
                }
            }
        }
        Some(false)
    }

    /// The same for an object.
    #[inline(always)]
    unsafe fn pairs(&mut self) -> Option<bool> {
        let (state, table) = (self.state, self.level.table);
        let (key, value, mut first_key) = (table + 1, table + 2, self.first_key.take());
        // SAFETY: the last key is on top between rounds. Only a string is read as one.
        unsafe {
            while let Some(key_tag) = first_key.take().or_else(|| next_pair(state, table)) {
                let tag = sys::lua_type(state, value);
                if self.out.skips(tag) {
                    // It gets no key.
                } else if key_tag == sys::LUA_TSTRING {
                    self.out.key(Value::new(state, key).string()?, self.nest.depth())?;
                } else {
                    write_other_key(state, table, self.nest.depth(), self.out)?;
                }
                if self.item(value, tag)? {
                    return Some(true);
                }
            }
        }
        Some(false)
    }

    /// The same for a sorted object.
    #[inline(always)]
    unsafe fn members(&mut self) -> Option<bool> {
        let value = self.level.table + 1;
        while self.level.count < self.level.len {
            self.level.count += 1;
            let member = self.members.present(&self.level)?;
            self.out.key(member.name, self.nest.depth())?;
            // SAFETY: the table is on top, and each value is popped again.
            unsafe {
                if self.item(value, self.members.push_value(member))? {
                    return Some(true);
                }
            }
        }
        self.members.remove(&self.level);
        Some(false)
    }
}

/// `lua_next`, which also gives the type of the new key.
///
/// # Safety
/// The last key is on top, right above `table`, and there is a free slot.
#[inline(always)]
unsafe fn next_pair(state: State, table: c_int) -> Option<c_int> {
    // SAFETY: the caller's promise.
    unsafe { (sys::lua_next(state, table) != 0).then(|| sys::lua_type(state, table + 1)) }
}

/// Writes a key that is no string.
///
/// # Safety
/// It lies right above `table`, and there are two free slots.
#[inline(never)]
unsafe fn write_other_key(
    state: State,
    table: c_int,
    depth: usize,
    out: &mut Output,
) -> Option<()> {
    // SAFETY: the caller's promise. The name stays in its slot until it has been written.
    unsafe {
        if let Err(refusal) = members::push_name(state, table, table + 1, out.style) {
            return out.fail(Problem::InKey(refusal));
        }
        out.key(Value::new(state, -1).string()?, depth)?;
        sys::lua_pop(state, 1);
    }
    Some(())
}
