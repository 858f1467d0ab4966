//! An iterator over the matches of a regex. Its closure has the library's upvalues, for the heap,
//! and three of its own.

use std::cell::Cell;
use std::ffi::c_int;

use super::{Compiled, Steps};
use crate::error::Result;
use crate::host::lua::boundary::leave;
use crate::host::lua::sys::{self, State, lua_upvalueindex};
use crate::host::lua::upvalues::UPVALUES;
use crate::host::{Anchored, Args, Stack, Value};
use crate::regex::Cursor;

const PROGRESS: c_int = lua_upvalueindex(UPVALUES + 1);
const SUBJECT: c_int = lua_upvalueindex(UPVALUES + 2);
const REGEX: c_int = lua_upvalueindex(UPVALUES + 3);

#[derive(Clone, Copy)]
pub struct Progress {
    pub cursor: Cursor,
    pub steps: Steps,
}

pub trait Loop {
    /// Pushes the next results and counts them.
    fn step<'a>(
        args: Args<'a>,
        stack: &mut Stack<'a>,
        over: (Compiled<'a>, &'a [u8]),
        progress: &Cell<Progress>,
    ) -> Result<usize>;
}

pub fn push_loop<'a, L: Loop>(
    stack: &mut Stack<'a>,
    regex: Compiled<'a>,
    subject: Anchored<'a>,
    progress: Progress,
) {
    const { assert!(align_of::<Progress>() <= 8, "more than a userdata promises") };
    // SAFETY: there are slots for the upvalues. A `Compiled` comes from a call that has the first
    // four, and both other indexes are absolute or those of upvalues.
    stack.push_with(UPVALUES as usize + 3, |state| unsafe {
        (1..=UPVALUES).for_each(|index| sys::lua_pushvalue(state, lua_upvalueindex(index)));
        sys::new_block(state, size_of::<Progress>()).cast().write(progress);
        sys::lua_pushvalue(state, subject.slot.index);
        sys::lua_pushvalue(state, regex.slot.index);
        sys::lua_pushcclosure(state, entry::<L>, UPVALUES + 3);
    });
}

unsafe extern "C-unwind" fn entry<L: Loop>(state: State) -> c_int {
    // SAFETY: Lua has just called the closure that `push_loop` made, whose upvalues never change.
    unsafe {
        let (args, mut stack) =
            (Args::new(state, sys::lua_gettop(state) as usize), Stack::new(state));
        let regex = Compiled::in_slot(Value::new(state, REGEX));
        let subject = Value::new(state, SUBJECT).string().unwrap_or_default();
        let progress = &*sys::lua_touserdata(state, PROGRESS).cast();
        let outcome = L::step(args, &mut stack, (regex, subject), progress);
        leave(stack, outcome, None)
    }
}
