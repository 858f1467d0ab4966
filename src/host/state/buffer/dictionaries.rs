//! The strings and metatables that a buffer's serializer writes as numbers.
//!
//! A buffer that has them holds an annex in place of its storage: a table with the slots below.
//! Each dictionary there is a copy of the user's array, which also maps its entries to their places.

use std::ffi::{CStr, c_int};
use std::marker::PhantomData;

use super::Buffer;
use crate::error::{Error, Result};
use crate::host::lua::sys::{self, State};
use crate::host::{Args, Stack};

/// Where Lua 5.1 and 5.2 have it in any case.
pub(super) const STORAGE: usize = 1;
const WORDS: usize = 2;
const METATABLES: usize = 3;
/// See `builtin.rs`.
pub(super) const BUILTIN_BUFFER: usize = 4;

/// The stack slots that keep them until the call returns, or 0 for one that is absent.
#[derive(Clone, Copy, Default)]
pub struct Dictionaries<'a> {
    pub(super) annex: c_int,
    pub(super) words: c_int,
    pub(super) metatables: c_int,
    call: PhantomData<&'a ()>,
}

impl<'a> Args<'a> {
    /// Pushes an empty buffer with the `dict` and `metatable` of a table of options.
    pub fn push_buffer_with(self, stack: &mut Stack<'a>, options: usize) -> Result<Buffer<'a>> {
        self.table(options)?;
        stack.push_table(BUILTIN_BUFFER);
        let annex = stack.keep(self.count());
        for (name, kind, place, problem) in [
            (c"dict", sys::LUA_TSTRING, WORDS, "option 'dict' must be an array of strings"),
            (
                c"metatable",
                sys::LUA_TTABLE,
                METATABLES,
                "option 'metatable' must be an array of tables",
            ),
        ] {
            stack.need(5);
            // SAFETY: there are five slots, and both indexes hold tables.
            if !unsafe { copy_option(self.state, (options as c_int, name), kind, (annex, place)) } {
                return Err(Error::argument(options, problem));
            }
        }
        let buffer = self.push_buffer(stack);
        buffer.has_annex.set(true);
        stack.need(1);
        // SAFETY: there is a slot. The new buffer has no storage yet to lose.
        unsafe {
            sys::lua_pushvalue(self.state, annex);
            sys::lua_setuservalue(self.state, buffer.slot.index);
        }
        Ok(buffer)
    }

    #[inline(always)]
    pub fn dictionaries(self, stack: &mut Stack<'a>, buffer: Buffer<'a>) -> Dictionaries<'a> {
        if !buffer.has_annex.get() {
            return Dictionaries::default();
        }
        // SAFETY: there is a slot for each value, and the user value is the annex.
        unsafe {
            stack.push_with(1, |state| sys::lua_getuservalue(state, buffer.slot.index));
            let annex = stack.keep(self.count());
            let [words, metatables] = [WORDS, METATABLES].map(|place| {
                stack.push_with(1, |state| sys::raw_get(state, annex, place));
                if stack.top().is_true() { stack.keep(self.count()) } else { 0 }
            });
            Dictionaries { annex, words, metatables, call: PhantomData }
        }
    }
}

/// Copies an option to its place in the annex, unless an entry is neither `false` nor of the kind.
///
/// # Safety
/// There are five free slots, and both absolute indexes hold tables.
unsafe fn copy_option(
    state: State,
    (options, name): (c_int, &CStr),
    kind: c_int,
    (annex, place): (c_int, usize),
) -> bool {
    // SAFETY: the caller's promise. Only a table is read as one, and the stack ends as it began.
    unsafe {
        sys::lua_pushstring(state, name.as_ptr());
        let given = sys::lua_rawget(state, options);
        let (list, copy) = (sys::lua_gettop(state), sys::lua_gettop(state) + 1);
        let mut is_good = given == sys::LUA_TNIL;
        if given == sys::LUA_TTABLE {
            // Unlike `#`, a count of the keys shows every hole.
            let mut len = 0;
            sys::lua_pushnil(state);
            while sys::lua_next(state, list) != 0 {
                sys::lua_pop(state, 1);
                len += usize::from(sys::lua_type(state, -1) == sys::LUA_TNUMBER);
            }
            sys::lua_createtable(state, 0, 0);
            is_good = (1..=len).all(|index| {
                sys::raw_get(state, list, index);
                let found = sys::lua_type(state, -1);
                sys::lua_pushvalue(state, -1);
                sys::raw_set(state, copy, index);
                // Of two equal entries, the first counts.
                if found == kind && place_of(state, copy, -1).is_none() {
                    sys::push_integer(state, index as i64);
                    sys::lua_rawset(state, copy);
                    return true;
                }
                let is_false = found == sys::LUA_TBOOLEAN && sys::lua_toboolean(state, -1) == 0;
                sys::lua_pop(state, 1);
                found == kind || is_false
            });
            sys::raw_set(state, annex, place);
        }
        sys::lua_pop(state, 1);
        is_good
    }
}

/// Where a value stands in a dictionary, counted from 0.
///
/// # Safety
/// There is a free slot. `dictionary` is an absolute index, and the value is a string or a table.
#[inline(always)]
pub(super) unsafe fn place_of(state: State, dictionary: c_int, value: c_int) -> Option<u32> {
    // SAFETY: the caller's promise.
    let place = unsafe {
        sys::lua_pushvalue(state, value);
        let is_listed = sys::lua_rawget(state, dictionary) == sys::LUA_TNUMBER;
        let place = if is_listed { sys::to_integer(state, -1) } else { None };
        sys::lua_pop(state, 1);
        place
    };
    u32::try_from(place? - 1).ok()
}
