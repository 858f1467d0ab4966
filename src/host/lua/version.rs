//! Which Lua this is. That is a fact about the process, which links one.

use std::sync::OnceLock;

use super::sys::{self, by_version};
use crate::dialect::{self, Dialect, RELEASE, Release};

/// The version that this module was built for.
pub const BUILT: &Dialect = by_version!("lua51" => { &dialect::LUA51 } else {
    by_version!("lua52" => { &dialect::LUA52 } else {
        by_version!("lua53" => { &dialect::LUA53 } else {
            by_version!("lua54" => { &dialect::LUA54 } else { &dialect::LUA55 })
        })
    })
});

/// These are written once, while [`RELEASE`] is set, and read only after a load has seen it set.
/// They are no atomics, so that the compiler can drop and share the reads.
#[cfg(feature = "lua51")]
static mut DETECTED: Dialect = *BUILT;
#[cfg(feature = "lua53")]
static mut IS_EARLY: bool = false;

/// The host's own `format`.
static FORMAT: OnceLock<sys::lua_CFunction> = OnceLock::new();

#[inline(always)]
pub fn dialect() -> &'static Dialect {
    by_version!("lua51" => {
        let detected = &raw const DETECTED;
        // SAFETY: it is never written again.
        unsafe { &*detected }
    } else {
        by_version!("lua53" => {
            // A choice between two constants leaves whatever they share a constant.
            // SAFETY: it is never written again.
            if unsafe { IS_EARLY } { &dialect::EARLY_LUA53 } else { BUILT }
        } else {
            BUILT
        })
    })
}

/// Records what the first load in the process has found out.
///
/// # Safety
/// `format` is the host's own function of that name.
#[cfg_attr(not(any(feature = "lua51", feature = "lua53")), expect(unused_variables))]
pub unsafe fn settle(dialect: Dialect, release: Release, format: Option<sys::lua_CFunction>) {
    RELEASE.get_or_init(|| {
        // SAFETY: this runs once, and every reader has waited for it.
        #[cfg(feature = "lua51")]
        unsafe {
            DETECTED = dialect;
        }
        // SAFETY: the same.
        #[cfg(feature = "lua53")]
        unsafe {
            IS_EARLY = dialect.empty_match_after_match;
        }
        format.map(|format| FORMAT.set(format));
        release
    });
}

pub(super) fn host_format() -> Option<sys::lua_CFunction> {
    FORMAT.get().copied()
}
