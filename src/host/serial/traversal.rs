//! What encoding and decoding share: a traversal of nested tables, which lie on the Lua stack.
//!
//! A traversal counts its slots itself, and leaves the [`Stack`] to hear only of the outcome.

use std::ffi::c_int;

use super::Dictionaries;
use crate::host::lua::sys::{self, State};
use crate::host::{Args, Stack};

/// A key and a value, and above them what a look-up, a cdata or a growing builder takes.
const SLOTS_A_LEVEL: c_int = 6;

pub(super) struct Traversal<'a> {
    pub state: State,
    pub dictionaries: Dictionaries<'a>,
    /// The top of the stack when the traversal began.
    pub base: c_int,
    /// The highest index that is known to fit.
    room: c_int,
}

impl<'a> Traversal<'a> {
    pub fn new(args: Args<'a>, stack: &mut Stack<'a>, dictionaries: Dictionaries<'a>) -> Self {
        const AT_FIRST: c_int = 2 * SLOTS_A_LEVEL;
        stack.need(AT_FIRST as usize);
        let base = top_index(args, stack);
        Self { state: args.state, dictionaries, base, room: base + AT_FIRST }
    }

    /// Makes room for one more level above `top`, which is the top of the stack.
    pub fn deepen(&mut self, top: c_int) {
        const AT_ONCE: c_int = 4 * SLOTS_A_LEVEL;
        if top + SLOTS_A_LEVEL > self.room {
            // SAFETY: this grows the stack or raises.
            unsafe { sys::check_stack(self.state, AT_ONCE) };
            self.room = top + AT_ONCE;
        }
    }

    /// Drops what a failed traversal has left on the stack.
    #[cold]
    pub fn abandon(&self) {
        // SAFETY: everything above the base is the traversal's own.
        unsafe { sys::lua_settop(self.state, self.base) };
    }
}

pub(super) fn top_index(args: Args, stack: &Stack) -> c_int {
    (args.count() + stack.depth) as c_int
}
