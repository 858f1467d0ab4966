//! A throw-away Lua state.

use super::out_of_memory;
use super::sys::{self, State, by_version};

/// Runs a function in a new Lua state, where the program has replaced or hidden nothing. If it
/// fails, that was for want of memory, which is raised in `state`.
///
/// # Safety
/// `state` is running a C function, and has two free slots.
pub unsafe fn run_apart(state: State, body: sys::lua_CFunction) {
    // SAFETY: the new state is ours alone, and every call in it that may raise is protected. It
    // does not get the host's allocator, whose whole heap LuaJIT would free on closing it.
    unsafe {
        let (fresh, mut status) = (sys::luaL_newstate(), sys::LUA_ERRMEM);
        if !fresh.is_null() {
            status = by_version!("lua51" => {
                sys::lua_cpcall(fresh, body, std::ptr::null_mut())
            } else {
                sys::lua_pushcclosure(fresh, body, 0);
                sys::lua_pcall(fresh, 0, 0, 0)
            });
            sys::lua_close(fresh);
        }
        if status != 0 {
            out_of_memory::raise(state);
        }
    }
}
