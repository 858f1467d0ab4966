//! Hands each fuzzer input to a Lua function in `checks/`.

use std::ffi::{CStr, c_char};

// Links `luaopen_quickstring_core`, which only the C side names.
use quickstring as _;

unsafe extern "C" {
    fn run_check(name: *const c_char, input: *const u8, length: usize);
}

/// Runs `checks/NAME.lua` on `input`, and aborts if it raises an error.
pub fn check(name: &CStr, input: &[u8]) {
    // SAFETY: `run_check` only reads the C string and the slice, and keeps neither. Its Lua state
    // is the calling thread's own.
    unsafe { run_check(name.as_ptr(), input.as_ptr(), input.len()) }
}
