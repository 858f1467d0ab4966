//! Telling the metatable of buffers from any other.
//!
//! Most processes load the library once. Then there is one such metatable, which any running
//! function of ours keeps alive, so its address identifies it. That spares a tenth of a `put`.

use std::ffi::c_int;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::host::lua::sys::{self, State};
use crate::host::lua::upvalues::BUFFER_METATABLE;

const NONE: usize = 0;
const SEVERAL: usize = 1;

static ADDRESS: AtomicUsize = AtomicUsize::new(NONE);

/// Every new metatable is registered before any function has it as an upvalue.
///
/// # Safety
/// The index is valid.
pub unsafe fn register(state: State, index: c_int) {
    // SAFETY: the caller's promise.
    let address = unsafe { sys::lua_topointer(state, index) }.addr();
    if ADDRESS.compare_exchange(NONE, address, Relaxed, Relaxed).is_err() {
        ADDRESS.store(SEVERAL, Relaxed);
    }
}

/// # Safety
/// `state` is running a function that has our upvalues, and a table is on top of its stack.
#[inline]
pub(super) unsafe fn is_on_top(state: State) -> bool {
    // SAFETY: the caller's promise.
    unsafe {
        match ADDRESS.load(Relaxed) {
            SEVERAL => sys::lua_rawequal(state, -1, BUFFER_METATABLE) != 0,
            address => sys::lua_topointer(state, -1).addr() == address,
        }
    }
}
