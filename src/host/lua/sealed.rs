//! Userdata that hold bytes which never change. A kept metatable tells each kind from any other.
//!
//! Unlike a string, one is not interned. Lua 5.1 and LuaJIT hash only some bytes of a string, so
//! many that are nearly the same would take quadratic time.

use std::slice;

use super::sys::{self, State};
use super::upvalues::ANCHORS;
use super::{Args, Function, Kept, Kind, Stack, Value};

impl<'a> Args<'a> {
    /// Makes the metatable of a kind, unless this state has it already. That comes first.
    pub fn prepare_sealed(
        self,
        stack: &mut Stack<'a>,
        (kind, name): (Kept, &str),
        metamethods: &[Function],
    ) {
        self.push_kept(stack, kind);
        if stack.top().kind() == Kind::Nil {
            stack.pop();
            stack.push_table(0);
            for method in metamethods {
                self.push_closure(stack, method.entry);
                stack.set_field(method.name);
            }
            stack.name_metatable(name.as_bytes());
            // A finalizer may have made one meanwhile, and sealed something with it.
            self.push_kept(stack, kind);
            let is_first = stack.top().kind() == Kind::Nil;
            stack.pop();
            if is_first {
                self.keep_top(stack, kind);
            }
        }
        stack.pop();
    }

    /// Pushes the parts, joined.
    pub fn push_sealed(self, stack: &mut Stack<'a>, kind: Kept, parts: &[&[u8]]) {
        // SAFETY: there are two slots, and `Args` proves that we have the upvalues.
        stack.push_with(2, |state| unsafe { push(state, kind, parts) });
    }

    /// The bytes of an argument, if it is of that kind.
    pub fn sealed(self, stack: &mut Stack<'a>, index: usize, kind: Kept) -> Option<&'a [u8]> {
        stack.need(2);
        // SAFETY: there are two slots, and `Args` proves that we have the upvalues.
        unsafe { bytes_of(self.get(index), kind) }
    }
}

/// # Safety
/// The running function has the upvalues, and there are two free slots.
pub(in crate::host) unsafe fn push(state: State, kind: Kept, parts: &[&[u8]]) {
    let len = parts.iter().fold(0_usize, |len, part| len.saturating_add(part.len()));
    // SAFETY: the caller's promise. The block has the parts' length, and no finalizer can reach
    // bytes that are borrowed. The place holds a table or nil.
    unsafe {
        let mut next = sys::new_block(state, len).cast::<u8>().as_ptr();
        for part in parts {
            next.copy_from_nonoverlapping(part.as_ptr(), part.len());
            next = next.add(part.len());
        }
        sys::raw_get(state, ANCHORS, kind as usize);
        sys::lua_setmetatable(state, -2);
    }
}

/// # Safety
/// The running function has the upvalues, and there are two free slots. The index is absolute.
pub(in crate::host) unsafe fn bytes_of(value: Value<'_>, kind: Kept) -> Option<&[u8]> {
    let Value { state, index, .. } = value;
    // SAFETY: the caller's promise. Only `push` gives a userdata this metatable, after it has
    // filled it. The slot keeps it alive, and Lua never moves it.
    unsafe {
        if value.tag() != sys::LUA_TUSERDATA || sys::lua_getmetatable(state, index) == 0 {
            return None;
        }
        sys::raw_get(state, ANCHORS, kind as usize);
        let is_of_kind = sys::lua_rawequal(state, -1, -2) != 0;
        sys::lua_pop(state, 2);
        let bytes = sys::lua_touserdata(state, index).cast();
        is_of_kind.then(|| slice::from_raw_parts(bytes, sys::lua_rawlen(state, index)))
    }
}
