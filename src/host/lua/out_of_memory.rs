//! Raising the host's own error for want of memory, whose status is `LUA_ERRMEM`.
//!
//! Before Lua 5.4, only an allocation that fails can raise it. So one is made to fail.

use std::ffi::c_int;

use super::sys::{self, State, by_version};
use crate::error::Error;

/// # Safety
/// `state` is running a C function, and has two free slots.
#[cold]
pub unsafe fn raise(state: State) -> ! {
    // SAFETY: the caller's promise.
    unsafe {
        by_version!("lua54" | "lua55" => {} else { fail_to_allocate(state) });
        // From 5.4 on, `lua_error` knows this message.
        sys::lua_pushstring(state, c"not enough memory".as_ptr());
        sys::lua_error(state)
    }
}

/// Raises again what a protected call or a load has left on top, with the same status.
///
/// # Safety
/// As for [`raise`].
#[cold]
pub unsafe fn raise_again(state: State, status: c_int) -> ! {
    // SAFETY: the caller's promise.
    unsafe { if status == sys::LUA_ERRMEM { raise(state) } else { sys::lua_error(state) } }
}

/// The error that has the same effect, once it has been returned to the boundary.
pub fn caught(status: c_int) -> Error {
    if status == sys::LUA_ERRMEM { Error::OUT_OF_MEMORY } else { Error::Caught }
}

/// Asks for more than any machine has, but less than Lua would refuse with another error.
#[cfg(any(feature = "lua52", feature = "lua53"))]
unsafe fn fail_to_allocate(state: State) {
    const IMPOSSIBLE: usize = if usize::BITS < 64 { usize::MAX / 8 * 7 } else { usize::MAX / 4 };
    // SAFETY: the caller has a slot.
    unsafe { sys::new_block(state, IMPOSSIBLE) };
}

/// LuaJIT refuses a huge size with another error. So an allocator that refuses once stands in for
/// the state's own, while an empty table gets its first item.
#[cfg(feature = "lua51")]
unsafe fn fail_to_allocate(state: State) {
    use std::ffi::c_void;
    use std::ptr::null_mut;

    type Own = (State, sys::lua_Alloc, *mut c_void);

    unsafe extern "C" fn refuse(
        own: *mut c_void,
        at: *mut c_void,
        old: usize,
        new: usize,
    ) -> *mut c_void {
        // SAFETY: the user data is the `Own` below, whose frame lasts for as long as this is set.
        unsafe {
            let (state, allocate, data) = *own.cast::<Own>();
            sys::lua_setallocf(state, allocate, data);
            if new > old { null_mut() } else { allocate(data, at, old, new) }
        }
    }

    // SAFETY: the caller has two slots. A raw store runs no collector, so no other code meets the
    // stand-in, which is gone again before the error is raised. It removes itself inside
    // `lua_rawseti`, so `lua_lock` must do nothing, as in every stock build, or be recursive.
    unsafe {
        sys::lua_createtable(state, 0, 0);
        sys::lua_pushboolean(state, 1);
        let mut data = null_mut();
        let mut own: Own = (state, sys::lua_getallocf(state, &mut data), data);
        sys::lua_setallocf(state, refuse, (&raw mut own).cast());
        sys::raw_set(state, -2, 1);
        sys::lua_setallocf(state, own.1, own.2);
    }
}
