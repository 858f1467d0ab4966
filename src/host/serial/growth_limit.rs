//! Stops LuaJIT's own encoder once its output is large.
//!
//! It notices a cycle only 100 tables down, when it has written the cycle's content 100 times, and
//! a search beforehand would take 2 to 7 times as long as the encoding. So while it runs, the
//! state's allocator refuses to grow a block past a limit. Our encoder then takes over.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::ptr;
use std::sync::OnceLock;

use crate::host::lua::sys::{self, State};

const LIMIT: usize = 32 << 20;
/// LuaJIT has this option of `lua_gc`, which Lua 5.1 lacks.
const GC_IS_RUNNING: c_int = 9;

/// The allocator that [`allocate`] stands in for. It gets its own user data, and is never unset,
/// so a finalizer that asks for the state's allocator gets one that works for good.
static ALLOCATOR: OnceLock<sys::lua_Alloc> = OnceLock::new();

thread_local! {
    /// The Lua thread that is encoding, and whether its collector was running when it began.
    static ENCODING: Cell<Option<(State, c_int)>> = const { Cell::new(None) };
}

/// Gives the status of a protected call. In a state with another allocator than the first one met,
/// the call is made as it is.
///
/// # Safety
/// `state` is running, on LuaJIT, and `call` does not raise.
pub(super) unsafe fn with_growth_limit(state: State, call: impl FnOnce() -> c_int) -> c_int {
    let mut data = ptr::null_mut();
    // SAFETY: the stand-in passes the same user data to the same allocator, which is put back.
    unsafe {
        let own = sys::lua_getallocf(state, &mut data);
        if !ptr::fn_addr_eq(own, *ALLOCATOR.get_or_init(|| own)) {
            return call();
        }
        let outer = ENCODING.replace(Some((state, sys::lua_gc(state, GC_IS_RUNNING, 0))));
        sys::lua_setallocf(state, allocate, data);
        let status = call();
        sys::lua_setallocf(state, own, data);
        ENCODING.set(outer);
        status
    }
}

unsafe extern "C" fn allocate(
    data: *mut c_void,
    block: *mut c_void,
    old_size: usize,
    new_size: usize,
) -> *mut c_void {
    // The program's own code is never refused. That is a finalizer, during which LuaJIT stops its
    // collector, or a hook for calls.
    // SAFETY: the thread is inside `with_growth_limit`, and these two calls only read a field.
    let is_encoder = |(state, was_running)| unsafe {
        sys::lua_gc(state, GC_IS_RUNNING, 0) == was_running
            && sys::lua_gethookmask(state) & (sys::LUA_MASKCALL | sys::LUA_MASKRET) == 0
    };
    match ALLOCATOR.get() {
        _ if new_size > LIMIT.max(old_size) && ENCODING.get().is_some_and(is_encoder) => {
            ptr::null_mut()
        }
        // SAFETY: these are the arguments that Lua has for that allocator.
        Some(own) => unsafe { own(data, block, old_size, new_size) },
        None => ptr::null_mut(),
    }
}
