//! The userdata that holds what the library knows of one Lua state.

use std::cell::Cell;

use super::cache::Cache;
use super::positions::Positions;
use crate::host::lua::upvalues::{CONTEXT, Nesting};
use crate::host::lua::{Args, sys};
use crate::pattern::strategy::{Route, Settings};
use crate::pattern::{Admission, Limit};
use crate::regex::strategy::{self as regex_strategy, Forced};

/// Zeroed bytes are a valid context, but for `nesting`. It owns nothing, so needs no finalizer.
#[repr(C)]
pub struct Context {
    /// First, which is where `lua` finds it.
    pub nesting: Nesting,
    pub cache: Cache,
    pub work_limit: Cell<u64>,
    pub is_cap: Cell<bool>,
    /// See [`Settings::is_plain`].
    pub is_plain: Cell<bool>,
    pub last_route: Cell<Route>,
    pub positions: Positions,
    pub admission: Admission,
    pub forced_for_regexes: Cell<Forced>,
    /// The addresses of the metatables of regexes, sets, globs and ignore rules.
    pub regex_metatables: [Cell<usize>; 4],
}

impl Context {
    pub fn settings(&self) -> Settings {
        let limit = Limit { steps: self.work_limit.get(), is_cap: self.is_cap.get() };
        Settings { limit, is_plain: self.is_plain.get() }
    }

    #[inline(always)]
    pub fn regex_settings(&self) -> regex_strategy::Settings {
        regex_strategy::Settings {
            limit: self.settings().limit,
            forced: self.forced_for_regexes.get(),
        }
    }
}

impl<'a> Args<'a> {
    #[inline]
    pub(in crate::host) fn context(self) -> &'a Context {
        // SAFETY: the running closure keeps its upvalue alive, and only cells in it change.
        unsafe { &*sys::lua_touserdata(self.state, CONTEXT).cast() }
    }

    pub fn limit(self) -> Limit {
        self.context().settings().limit
    }

    pub fn force_for_regexes(self, forced: Forced) {
        self.context().forced_for_regexes.set(forced);
    }

    pub fn set_limit(self, limit: Limit) {
        self.context().work_limit.set(limit.steps);
        self.context().is_cap.set(limit.is_cap);
    }
}
