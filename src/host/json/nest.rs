//! The tables that are open, one inside the other.
//!
//! The outer ones lie on Lua's stack. Deeper ones wait in a table while something inside them is
//! open, as Lua 5.1 gives a function only 8,000 slots.

use std::ffi::c_int;

use arrayvec::ArrayVec;

use crate::host::lua::sys::{self, State};
use crate::host::{Args, Stack};

/// The levels that stay on the stack.
pub const SHALLOW: usize = 32;
/// The slots that are free above the innermost table: its own, a value, and what that needs.
const HEADROOM: c_int = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Outside every table.
    Top,
    Array,
    /// An array that is read through its metamethods.
    Proxy,
    /// The present key lies above the table.
    Object,
    /// What `members::push_sorted` leaves lies above the table.
    Sorted,
}

impl Form {
    const ALL: [Self; 5] = [Self::Top, Self::Array, Self::Proxy, Self::Object, Self::Sorted];

    /// The slots that a level takes.
    #[inline(always)]
    fn slots(self) -> c_int {
        match self {
            Self::Top => 0,
            Self::Array | Self::Proxy => 1,
            Self::Object => 2,
            Self::Sorted => 3,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Level {
    pub form: Form,
    /// The absolute index of the table.
    pub table: c_int,
    /// The items so far, and in all.
    pub count: usize,
    pub len: usize,
    /// Of the table, where cycles matter.
    pub address: usize,
}

impl Level {
    /// The absolute index of its present value.
    #[inline(always)]
    pub fn value(&self) -> c_int {
        self.table + self.form.slots()
    }
}

pub struct Nest {
    state: State,
    pub depth: usize,
    outer: ArrayVec<Level, SHALLOW>,
    /// The slot of the table where deep levels wait, each under the keys from `PARKED * depth` on.
    /// It also has each of their tables as a key, for whether that is still open.
    parking: c_int,
    /// The highest index that is known to fit.
    room: c_int,
}

/// A level's slots, and three numbers.
const PARKED: usize = 6;

impl Nest {
    /// Takes a slot for the rest of the call. All above that is the nest's own.
    #[inline(always)]
    pub fn new<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Self {
        stack.push_nil();
        let parking = stack.keep(args.count());
        stack.need(HEADROOM as usize + 1);
        let room = parking + HEADROOM + 1;
        Self { state: args.state, depth: 0, outer: ArrayVec::new(), parking, room }
    }

    #[inline(always)]
    pub fn top(&self) -> Level {
        Level { form: Form::Top, table: self.parking + 1, count: 0, len: 1, address: 0 }
    }

    /// Leaves `level` for the table that is its present value, and gives that table's new index.
    ///
    /// # Safety
    /// `level` is the innermost, and its value is on top.
    #[inline(always)]
    pub unsafe fn descend(&mut self, level: Level) -> c_int {
        self.depth += 1;
        // SAFETY: the caller's promise. Growing the stack may raise.
        unsafe {
            if self.outer.try_push(level).is_err() {
                self.park(level);
                return level.table;
            } else if level.value() + HEADROOM > self.room {
                sys::check_stack(self.state, 3 * HEADROOM);
                self.room = level.value() + 3 * HEADROOM;
            }
        }
        level.value()
    }

    /// Goes back to the level around the table at `table`, which becomes its present value again.
    ///
    /// # Safety
    /// That is the innermost table, and on top.
    #[inline(always)]
    pub unsafe fn ascend(&mut self, table: c_int) -> Level {
        let level = match self.depth > SHALLOW {
            // SAFETY: the caller's promise.
            true => unsafe { self.unpark(table) },
            false => self.outer.pop().unwrap_or(self.top()),
        };
        self.depth -= 1;
        level
    }

    /// Whether a table is that of one of the levels around the innermost.
    ///
    /// # Safety
    /// The table is on top, with a free slot above it.
    #[inline(always)]
    pub unsafe fn is_open(&self, address: usize) -> bool {
        // SAFETY: the caller's promise. At this depth there is a parking table.
        let is_parked = || unsafe {
            sys::lua_pushvalue(self.state, -1);
            sys::lua_rawget(self.state, self.parking);
            let is_parked = sys::lua_toboolean(self.state, -1) != 0;
            sys::lua_pop(self.state, 1);
            is_parked
        };
        self.outer.iter().any(|level| level.address == address)
            || self.depth > SHALLOW && is_parked()
    }

    fn first_key(&self) -> usize {
        (self.depth - SHALLOW - 1) * PARKED + 1
    }

    #[cold]
    unsafe fn park(&mut self, level: Level) {
        let (state, slots) = (self.state, level.form.slots());
        // SAFETY: the level's slots lie below the value on top, and the headroom above it.
        unsafe {
            if sys::lua_type(state, self.parking) != sys::LUA_TTABLE {
                sys::lua_newtable(state);
                sys::lua_replace(state, self.parking);
            }
            self.set_open(level.table, true);
            let numbers = [level.form as usize, level.count, level.len];
            for (key, number) in (self.first_key()..).zip(numbers) {
                sys::push_integer(state, number as i64);
                sys::raw_set(state, self.parking, key);
            }
            for (key, slot) in (self.first_key() + numbers.len()..).zip(0..slots) {
                sys::lua_pushvalue(state, level.table + slot);
                sys::raw_set(state, self.parking, key);
            }
            sys::lua_replace(state, level.table);
            sys::lua_settop(state, level.table);
        }
    }

    #[cold]
    unsafe fn unpark(&mut self, table: c_int) -> Level {
        let (state, first) = (self.state, self.first_key());
        // SAFETY: this puts back what `park` took, below the table on top.
        unsafe {
            let [form, count, len] = [0, 1, 2].map(|offset| {
                sys::raw_get(state, self.parking, first + offset);
                let number = sys::to_integer(state, -1).unwrap_or(0);
                sys::lua_pop(state, 1);
                number as usize
            });
            let form = Form::ALL.get(form).copied().unwrap_or(Form::Top);
            for slot in 0..form.slots() as usize {
                sys::raw_get(state, self.parking, first + 3 + slot);
                sys::lua_insert(state, -2);
            }
            self.set_open(table, false);
            Level { form, table, count, len, address: sys::lua_topointer(state, table).addr() }
        }
    }

    unsafe fn set_open(&self, table: c_int, is_open: bool) {
        // SAFETY: the caller has two free slots, a table at that index, and a parking table.
        unsafe {
            sys::lua_pushvalue(self.state, table);
            sys::lua_pushboolean(self.state, is_open.into());
            sys::lua_rawset(self.state, self.parking);
        }
    }
}
