//! The values and metatables that stand for what Lua's own types cannot tell apart.

use std::ffi::CStr;
use std::ptr;

use crate::host::lua::sys::{self, State};
use crate::host::lua::upvalues::ANCHORS;
use crate::host::{Args, Kept, Kind, Stack};

pub const TYPE: &CStr = c"__jsontype";
pub const ORDER: &CStr = c"__jsonorder";

/// The address of the light userdata `empty_array`. It is low, as some LuaJITs take no high one.
pub const EMPTY_ARRAY: usize = 1;

/// Pushes the metatables of arrays and objects, then `null` and `empty_array`.
pub fn push_marks<'a>(args: Args<'a>, stack: &mut Stack<'a>) {
    for (place, kind) in [(Kept::JsonArray, c"array"), (Kept::JsonObject, c"object")] {
        args.push_kept(stack, place);
        if stack.top().kind() == Kind::Nil {
            stack.pop();
            // SAFETY: there are two slots.
            stack.push_with(2, |state| unsafe { push_new_mark(state, kind) });
            args.keep_top(stack, place);
        }
    }
    for address in [0, EMPTY_ARRAY] {
        let pointer = ptr::without_provenance_mut(address);
        // SAFETY: there is a free slot.
        stack.push_with(1, |state| unsafe { sys::lua_pushlightuserdata(state, pointer) });
    }
}

/// # Safety
/// There are two free slots.
pub unsafe fn push_new_mark(state: State, kind: &CStr) {
    // SAFETY: the caller's promise.
    unsafe {
        sys::lua_createtable(state, 0, 2);
        sys::lua_pushstring(state, kind.as_ptr());
        sys::lua_setfield(state, -2, TYPE.as_ptr());
    }
}

/// Gives the table on top one of the two metatables.
///
/// # Safety
/// The running function has the upvalues, and there is a free slot.
#[inline(always)]
pub unsafe fn mark_top(state: State, place: Kept) {
    // SAFETY: the caller's promise. The place holds a table or nil.
    unsafe {
        sys::raw_get(state, ANCHORS, place as usize);
        sys::lua_setmetatable(state, -2);
    }
}
