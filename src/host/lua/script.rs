//! Lua functions: making one from embedded source, and looking at one.

use std::ffi::CStr;

use super::{Stack, Value, out_of_memory, sys};

/// Pushes the function that the source compiles to.
pub fn push_script(stack: &mut Stack, name: &CStr, source: &'static str) {
    // SAFETY: there is a slot for the function or the message, and two spare. The source is text.
    stack.push_with(1, |state| unsafe {
        let status =
            sys::luaL_loadbuffer(state, source.as_ptr().cast(), source.len(), name.as_ptr());
        if status != 0 {
            out_of_memory::raise_again(state, status);
        }
    });
}

/// Whether an argument is a C function whose first upvalue is a userdata with a metatable, as
/// the iterator of `io.lines` is.
pub fn has_userdata_upvalue<'a>(stack: &mut Stack<'a>, function: Value<'a>) -> bool {
    stack.need(2);
    let state = stack.state;
    // SAFETY: there are two free slots, which are left free. The argument is in its slot.
    unsafe {
        if function.is_missing() || sys::lua_iscfunction(state, function.index) == 0 {
            return false;
        }
        let top = sys::lua_gettop(state);
        let has_one = !sys::lua_getupvalue(state, function.index, 1).is_null()
            && sys::lua_type(state, -1) == sys::LUA_TUSERDATA
            && sys::lua_getmetatable(state, -1) != 0;
        sys::lua_settop(state, top);
        has_one
    }
}
