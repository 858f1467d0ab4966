//! What the library keeps for each Lua state. Every function has it as its four upvalues.

use std::cell::Cell;
use std::ffi::c_int;

use super::cache::Cache;
use super::sys::{self, lua_upvalueindex};
use super::{Args, Function, Stack};
use crate::error::Error;

/// The userdata that holds the [`Context`].
pub const CONTEXT: c_int = lua_upvalueindex(1);
/// The table that keeps the cache's strings and blocks alive.
pub const ANCHORS: c_int = lua_upvalueindex(2);
/// The metatable of buffers.
pub const BUFFER_METATABLE: c_int = lua_upvalueindex(3);
/// A weak table whose first value is the scratch block, while no call is using it.
pub const SCRATCH: c_int = lua_upvalueindex(4);
pub const UPVALUES: c_int = 4;

/// Zeroed bytes are a valid context, but for `failure`. It owns nothing, so needs no finalizer.
pub struct Context {
    pub cache: Cache,
    pub work_limit: Cell<u64>,
    /// The C stack's address at the outermost and innermost of a chain of callbacks.
    pub callback_marks: Cell<(usize, usize)>,
    /// Carries our own error out of a protected call.
    pub failure: Cell<Option<Error>>,
}

impl<'a> Args<'a> {
    #[inline(always)]
    pub(super) fn context(self) -> &'a Context {
        // SAFETY: the running closure keeps its upvalue alive, and only cells in it change.
        unsafe { &*sys::lua_touserdata(self.state, CONTEXT).cast() }
    }

    /// The steps that a pattern with back-references may take in this Lua state.
    #[inline(always)]
    pub fn work_limit(self) -> &'a Cell<u64> {
        &self.context().work_limit
    }

    pub fn push_function(self, stack: &mut Stack<'a>, function: Function) {
        self.push_closure(stack, function.entry);
    }

    pub(super) fn push_closure(self, stack: &mut Stack<'a>, entry: sys::lua_CFunction) {
        // SAFETY: there are slots for the upvalues, which `Args` proves that we have.
        stack.push_with(UPVALUES as usize, |state| unsafe {
            (1..=UPVALUES).for_each(|index| sys::lua_pushvalue(state, lua_upvalueindex(index)));
            sys::lua_pushcclosure(state, entry, UPVALUES);
        });
    }
}
