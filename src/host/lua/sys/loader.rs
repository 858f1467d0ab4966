//! The system's loader of shared libraries.

use std::ffi::c_void;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Keeps this library loaded until the process ends. While closing a state, Lua 5.1 and LuaJIT
/// unload a module before they run the finalizers of older objects, and those may still call it.
pub fn stay_loaded() {
    static PINNED: AtomicBool = AtomicBool::new(false);
    if !PINNED.load(Relaxed) && pin((&raw const PINNED).cast()) {
        PINNED.store(true, Relaxed);
    }
}

/// Opens the library at this address once more, and never closes it. That fails where the module
/// is part of the program, which needs no pin.
#[cfg(unix)]
fn pin(address: *const c_void) -> bool {
    // SAFETY: `dladdr` takes any address, and on success gives a name that ends in a zero byte.
    unsafe {
        let mut found: libc::Dl_info = std::mem::zeroed();
        libc::dladdr(address, &mut found) != 0
            && !libc::dlopen(found.dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD).is_null()
    }
}

#[cfg(windows)]
fn pin(address: *const c_void) -> bool {
    const PIN: u32 = 1;
    const FROM_ADDRESS: u32 = 4;
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetModuleHandleExW(flags: u32, name: *const c_void, module: &mut *mut c_void) -> i32;
    }
    // SAFETY: with `FROM_ADDRESS`, the name is any address.
    unsafe { GetModuleHandleExW(PIN | FROM_ADDRESS, address, &mut std::ptr::null_mut()) != 0 }
}
