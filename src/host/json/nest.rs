//! The tables that are open, one inside the other.
//!
//! They lie on Lua's stack, which grows with them. But Lua 5.1 and LuaJIT give a function only 8,000
//! slots, so very deep ones are parked in a table while something inside them is open.

use std::ffi::c_int;

use super::pile::Pile;
use crate::host::lua::sys::{self, State};
use crate::host::{Args, Stack};

/// So many levels need no memory but the C stack.
pub const SHALLOW: usize = 32;
/// The slots that are free above the innermost table: a key, a value, and what that needs.
const HEADROOM: c_int = 10;
/// No table is opened above this index. The default depth fits below it.
const LAST_SLOT: c_int = 2048;

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
pub enum Form {
    /// Outside every table.
    Top,
    Array,
    /// An array that is read through its metamethods.
    Proxy,
    /// The present key lies above the table.
    Object,
    /// An object that is read from `Members`.
    Sorted,
}

#[derive(Clone, Copy)]
pub struct Level {
    pub form: Form,
    /// The absolute index of the table.
    pub table: c_int,
    /// The items so far, and in all.
    pub count: usize,
    pub len: usize,
}

impl Level {
    /// The absolute index of its present value.
    #[inline(always)]
    pub fn value(&self) -> c_int {
        self.table + c_int::from(self.form != Form::Top) + c_int::from(self.form == Form::Object)
    }
}

pub struct Nest {
    state: State,
    /// The levels around the innermost, from the top on.
    outer: Pile<Level, SHALLOW>,
    /// The slot of the table where deep levels wait, and the number of values there.
    parking: c_int,
    parked: usize,
    /// The highest index that is known to fit.
    room: c_int,
}

impl Nest {
    /// Takes two slots for the rest of the call. All above those is the nest's own.
    #[inline(always)]
    pub fn new<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Self {
        let [outer, parking] = stack.keep_slots(args.count());
        stack.need(HEADROOM as usize + 1);
        // SAFETY: the slot is kept for this pile alone.
        let outer = unsafe { Pile::new(args.state, outer) };
        Self { state: args.state, outer, parking, parked: 0, room: parking + HEADROOM + 1 }
    }

    #[inline(always)]
    pub fn top(&self) -> Level {
        Level { form: Form::Top, table: self.parking + 1, count: 0, len: 1 }
    }

    /// The number of open tables.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    /// Leaves `level` for the table that is its present value, and gives that table's new index.
    ///
    /// # Safety
    /// `level` is the innermost, and its value is on top.
    #[inline(always)]
    pub unsafe fn descend(&mut self, level: Level) -> c_int {
        self.outer.push(level);
        let value = level.value();
        // SAFETY: the caller's promise. Growing the stack may raise.
        unsafe {
            if value > LAST_SLOT {
                self.park(level.table, value);
                return level.table;
            } else if value + HEADROOM > self.room {
                sys::check_stack(self.state, 3 * HEADROOM);
                self.room = value + 3 * HEADROOM;
            }
        }
        value
    }

    /// Goes back to the level around the table at `table`, which becomes its present value again.
    ///
    /// # Safety
    /// That is the innermost table, and on top.
    #[inline(always)]
    pub unsafe fn ascend(&mut self, table: c_int) -> Level {
        let level = self.outer.pop().unwrap_or(self.top());
        if level.table == table {
            // SAFETY: the caller's promise. The table took the level's place, so that was parked.
            unsafe { self.unpark(table, level.value()) };
        }
        level
    }

    /// Parks the slots from `first` up to the value on top, which moves down to `first`.
    #[cold]
    unsafe fn park(&mut self, first: c_int, value: c_int) {
        let state = self.state;
        // SAFETY: the caller has those slots, and headroom above them.
        unsafe {
            if sys::lua_type(state, self.parking) != sys::LUA_TTABLE {
                sys::lua_newtable(state);
                sys::lua_replace(state, self.parking);
            }
            for _ in first..value {
                self.parked += 1;
                sys::lua_insert(state, -2);
                sys::raw_set(state, self.parking, self.parked);
            }
        }
    }

    /// Undoes `park`. The top level has no slots, so for that it does nothing.
    #[inline(always)]
    unsafe fn unpark(&mut self, first: c_int, value: c_int) {
        for _ in first..value {
            // SAFETY: the value is on top, with headroom, and these were the last to be parked.
            unsafe {
                sys::raw_get(self.state, self.parking, self.parked);
                sys::lua_insert(self.state, -2);
            }
            self.parked -= 1;
        }
    }
}
