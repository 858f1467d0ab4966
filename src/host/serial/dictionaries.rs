//! The strings and metatables that a buffer's serializer writes as numbers.
//!
//! A buffer keeps them in its side table. Each dictionary there is a copy of the user's array, which
//! also maps its entries to their places.

use std::ffi::{CStr, c_int};
use std::marker::PhantomData;

use crate::error::{Error, Result};
use crate::host::lua::sys::{self, State};
use crate::host::state::buffer::CACHED;
use crate::host::{Args, Buffer, Stack};

const WORDS: usize = CACHED + 1;
const METATABLES: usize = CACHED + 2;

/// The stack slots that keep them until the call returns, or 0 for one that is absent.
#[derive(Clone, Copy, Default)]
pub struct Dictionaries<'a> {
    pub(super) side_table: c_int,
    pub(super) words: c_int,
    pub(super) metatables: c_int,
    call: PhantomData<&'a ()>,
}

impl<'a> Dictionaries<'a> {
    /// Pushes an empty buffer with the `dict` and `metatable` of a table of options.
    pub fn push_buffer(
        args: Args<'a>,
        stack: &mut Stack<'a>,
        options: usize,
    ) -> Result<Buffer<'a>> {
        args.table(options)?;
        stack.push_table(METATABLES);
        let side_table = stack.keep(args.count());
        for (name, kind, key, problem) in [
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
            if !unsafe {
                copy_option(args.state, (options as c_int, name), kind, (side_table, key))
            } {
                return Err(Error::argument(options, problem));
            }
        }
        // SAFETY: the table is new, and this folder only writes its keys from `CACHED` on.
        Ok(unsafe { Buffer::push_new_with(args, stack, side_table) })
    }

    pub fn of(args: Args<'a>, stack: &mut Stack<'a>, buffer: Buffer<'a>) -> Self {
        if !buffer.push_side_table(stack) {
            return Self::default();
        }
        let side_table = stack.keep(args.count());
        let [words, metatables] = [WORDS, METATABLES].map(|key| {
            // SAFETY: there is a slot, and the index holds a table.
            stack.push_with(1, |state| unsafe { sys::raw_get(state, side_table, key) });
            if stack.top().is_true() { stack.keep(args.count()) } else { 0 }
        });
        Self { side_table, words, metatables, call: PhantomData }
    }
}

/// Copies an option to its key in the side table, unless an entry is neither `false` nor of the kind.
///
/// # Safety
/// There are five free slots, and both absolute indexes hold tables.
unsafe fn copy_option(
    state: State,
    (options, name): (c_int, &CStr),
    kind: c_int,
    (side_table, key): (c_int, usize),
) -> bool {
    // SAFETY: the caller's promise. Only a table is read as one, and the stack ends as it began.
    unsafe {
        let given = sys::push_raw_field(state, options, name);
        let (list, copy) = (sys::lua_gettop(state), sys::lua_gettop(state) + 1);
        let mut is_good = sys::lua_toboolean(state, list) == 0;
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
            sys::raw_set(state, side_table, key);
        }
        sys::lua_pop(state, 1);
        is_good
    }
}

/// Where a value stands in a dictionary, counted from 0.
///
/// # Safety
/// There is a free slot. `dictionary` is an absolute index, and the value is a string or a table.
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
