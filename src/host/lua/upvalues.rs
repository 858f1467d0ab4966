//! The four upvalues that every function of the library has.

use std::cell::Cell;
use std::ffi::c_int;

use super::sys::{self, lua_upvalueindex};
use super::{Args, Function, Kind, Stack};
use crate::error::Error;

/// A userdata that starts with a [`Nesting`].
pub const CONTEXT: c_int = lua_upvalueindex(1);
/// The table that keeps each [`Kept`] value alive, and after them what the cache holds.
pub const ANCHORS: c_int = lua_upvalueindex(2);
/// The metatable of buffers.
pub const BUFFER_METATABLE: c_int = lua_upvalueindex(3);
/// A weak table whose first value is the scratch block, while no call is using it. Its second is
/// the table of strings whose positions are remembered.
pub const SCRATCH: c_int = lua_upvalueindex(4);
pub const UPVALUES: c_int = 4;

/// A place in the table of anchors.
#[derive(Clone, Copy)]
#[repr(usize)]
pub enum Kept {
    /// The last scratch block of a moderate size, so that a collection does not take it.
    Scratch = 1,
    /// The string `__tostring`, which is quicker to fetch than to intern.
    TostringKey,
    /// See [`Args::set_iterator_wrapper`].
    IteratorWrapper,
    /// LuaJIT's own `format`, whatever the program has done to `string`.
    HostFormat,
    StrictCodes,
    LaxCodes,
    /// The long strings that name regexes in the cache, each under itself.
    RegexSources,
    RegexMetatable,
    RegexSetMetatable,
    GlobMetatable,
    IgnoreMetatable,
    /// The ways into LuaJIT's own serializer, or `false` where there is none.
    BuiltinSerializer,
    /// See [`end_handovers`](crate::host::end_handovers).
    ForgetHandovers,
    /// The metatables that mark JSON's arrays and objects.
    JsonArray,
    JsonObject,
    /// The metatable of JSON's raw values.
    JsonRaw,
    /// The metatable of what `records` knows between its steps.
    ReaderMetatable,
}

/// The places that [`Kept`] may use.
pub const KEPT_COUNT: usize = 24;

/// Addresses on the C stack, which grows down.
#[derive(Default)]
pub struct Marks {
    /// Where the present chain of callbacks may have begun.
    pub outermost: Cell<usize>,
    /// Where the last one was.
    pub innermost: Cell<usize>,
}

/// What calls that run inside each other share.
#[derive(Default)]
pub struct Nesting {
    pub callback_marks: Marks,
    /// Carries our own error out of a protected call.
    pub failure: Cell<Option<Error>>,
}

impl<'a> Args<'a> {
    pub(super) fn nesting(self) -> &'a Nesting {
        // SAFETY: the running closure keeps its upvalue alive, and only cells in it change.
        unsafe { &*sys::lua_touserdata(self.state, CONTEXT).cast() }
    }

    /// Pushes the same closure each time, as LuaJIT compiles a call for one closure only.
    pub fn push_function(self, stack: &mut Stack<'a>, function: Function, place: Kept) {
        self.push_kept(stack, place);
        if stack.top().kind() == Kind::Nil {
            stack.pop();
            self.push_closure(stack, function.entry);
            self.keep_top(stack, place);
        }
    }

    pub(in crate::host) fn push_kept(self, stack: &mut Stack<'a>, place: Kept) {
        // SAFETY: there is a free slot, and `Args` proves that we have the upvalue.
        stack.push_with(1, |state| unsafe { sys::raw_get(state, ANCHORS, place as usize) });
    }

    pub(in crate::host) fn keep_top(self, stack: &mut Stack<'a>, place: Kept) {
        stack.need(1);
        // SAFETY: there is a free slot, and the caller has just pushed the value.
        unsafe {
            sys::lua_pushvalue(self.state, -1);
            sys::raw_set(self.state, ANCHORS, place as usize);
        }
    }

    pub(in crate::host) fn push_closure(self, stack: &mut Stack<'a>, entry: sys::lua_CFunction) {
        // SAFETY: there are slots for the upvalues, which `Args` proves that we have.
        stack.push_with(UPVALUES as usize, |state| unsafe {
            (1..=UPVALUES).for_each(|index| sys::lua_pushvalue(state, lua_upvalueindex(index)));
            sys::lua_pushcclosure(state, entry, UPVALUES);
        });
    }
}
