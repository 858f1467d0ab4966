//! Whether a table is an array or an object, by its mark and its keys.

use std::ffi::c_int;

use super::marks::{ORDER, TYPE};
use crate::formats::json::write::{Layout, Refusal, Style};
use crate::host::lua::sys::{self, State};
use crate::host::lua::upvalues::ANCHORS;
use crate::host::{Kept, Value, dialect};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    None,
    /// A metatable that says nothing to us. It may be another library's mark.
    Unknown,
    /// The table is dkjson's null.
    Null,
    Array,
    Object,
    /// A table that is not empty goes by its keys.
    ArrayIfEmpty,
    ObjectIfEmpty,
    /// These three are lua-cjson's: `array_mt`, `empty_array_mt`, and any that has `__len`.
    RawLength,
    EmptyArray,
    Proxy,
}

/// A table's mark, and whether it has an order. `array_mark` is the address of our own metatable
/// for arrays once any metatable has been met, and 0 until then.
///
/// # Safety
/// The table is on top, at `table`, with four free slots above it.
#[inline(always)]
pub unsafe fn mark_of(
    state: State,
    table: c_int,
    is_cjson: bool,
    array_mark: &mut usize,
) -> (Mark, bool) {
    // SAFETY: the caller's promise. Everything pushed is dropped again.
    unsafe {
        if sys::lua_getmetatable(state, table) == 0 {
            return (Mark::None, false);
        }
        if *array_mark == 0 {
            sys::raw_get(state, ANCHORS, Kept::JsonArray as usize);
            *array_mark = sys::lua_topointer(state, table + 2).addr();
        }
        let found = match sys::lua_topointer(state, table + 1).addr() == *array_mark {
            true => (if is_cjson { Mark::RawLength } else { Mark::Array }, false),
            false => read_mark(state, table + 1, is_cjson),
        };
        sys::lua_settop(state, table);
        found
    }
}

/// Leaves two more values on the stack.
unsafe fn read_mark(state: State, metatable: c_int, is_cjson: bool) -> (Mark, bool) {
    // SAFETY: the caller has the slots. A string is read before anything else is pushed.
    unsafe {
        let field = |name| sys::push_raw_field(state, metatable, name);
        if is_cjson && field(c"__len") != sys::LUA_TNIL {
            return (Mark::Proxy, false);
        }
        let kind = (field(TYPE) == sys::LUA_TSTRING).then(|| Value::new(state, -1).string());
        let mark = match (kind.flatten(), is_cjson) {
            (Some(b"array"), false) => Mark::Array,
            (Some(b"array"), true) | (Some(b"emptyarray"), false) => Mark::ArrayIfEmpty,
            (Some(b"emptyarray"), true) => Mark::EmptyArray,
            (Some(b"object"), _) => Mark::Object,
            _ => Mark::Unknown,
        };
        (mark, !is_cjson && field(ORDER) == sys::LUA_TTABLE)
    }
}

/// The value of a key that is a positive integer. Most are the `likely` one.
#[inline(always)]
pub fn position(key: Value, likely: u64) -> Option<u64> {
    let whole = if dialect().has_integers {
        // A whole float is an integer once it is a key.
        if key.is_integer() { key.integer()? } else { return None }
    } else {
        let number = if key.tag() == sys::LUA_TNUMBER { key.number()? } else { return None };
        if number == likely as i64 as f64 {
            return Some(likely);
        }
        Some(number as i64).filter(|&whole| whole as f64 == number)?
    };
    (whole > 0).then_some(whole as u64)
}

/// Looks at the rest of a table's keys, after the first `count` have been 1, 2, 3 and so on.
///
/// # Safety
/// The next pair is on top, right above `table`. It is popped.
#[inline(always)]
pub unsafe fn layout_of(
    state: State,
    table: c_int,
    mut count: u64,
    mark: Mark,
    style: &Style,
) -> Result<Layout, Refusal> {
    let mut largest = count;
    // SAFETY: the caller's promise. Nothing here allocates, or converts the key.
    unsafe {
        while let Some(position) = position(Value::new(state, table + 1), count + 1) {
            (count, largest) = (count + 1, largest.max(position));
            sys::lua_settop(state, table + 1);
            if sys::lua_next(state, table) == 0 {
                return style.layout(count, largest, mark == Mark::Array);
            }
        }
        sys::lua_settop(state, table);
    }
    if mark == Mark::Array { Err(Refusal::StrayKey) } else { Ok(Layout::Object) }
}
