//! Putting questions to the host's `string` library.

use std::ffi::{CStr, c_int};
use std::ptr;

use crate::host::lua::Value;
use crate::host::lua::sys::{self, State};

#[derive(Clone, Copy)]
pub enum Sample {
    Text(&'static [u8]),
    Number(f64),
    Address(usize),
}

/// The end of a result or of an error message, as text.
pub struct Answer {
    bytes: [u8; 64],
    len: usize,
}

impl Answer {
    fn of(text: &[u8]) -> Self {
        let mut bytes = [0; 64];
        let end = text.get(text.len().saturating_sub(bytes.len())..).unwrap_or_default();
        bytes.iter_mut().zip(end).for_each(|(slot, &byte)| *slot = byte);
        Self { bytes, len: end.len() }
    }

    pub fn is(&self, text: &[u8]) -> bool {
        **self == *text
    }

    pub fn count(&self) -> Option<usize> {
        str::from_utf8(self).ok()?.parse().ok()
    }
}

impl std::ops::Deref for Answer {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.bytes.get(..self.len).unwrap_or_default()
    }
}

/// A state whose first slot holds the library. Each method leaves the stack as it was, or raises
/// for want of memory.
pub struct Witness(State);

impl Witness {
    /// # Safety
    /// `state` is a new one, which runs a C function for as long as this is used.
    pub unsafe fn new(state: State) -> Self {
        // SAFETY: opening a library leaves its table first on the stack.
        unsafe {
            sys::lua_settop(state, 0);
            sys::luaopen_string(state);
            sys::lua_settop(state, 1);
        }
        Self(state)
    }

    /// Tells LuaJIT from Lua 5.1.
    pub fn knows_cdata(&self) -> bool {
        /// Both have a name for this type tag, and only LuaJIT's is "cdata".
        const CDATA: c_int = 10;
        // SAFETY: the name is a static C string.
        cfg!(feature = "lua51")
            && unsafe { CStr::from_ptr(sys::lua_typename(self.0, CDATA)) } == c"cdata"
    }

    pub fn number_as_text(&self, value: f64) -> Answer {
        // SAFETY: there is a slot.
        unsafe {
            sys::lua_pushnumber(self.0, value);
            self.pop_answer()
        }
    }

    pub fn format(&self, directive: &'static str, value: Sample) -> Answer {
        self.call(c"format", &[Sample::Text(directive.as_bytes()), value])
    }

    /// Calls a function with a few arguments. One that the host lacks gives nothing, and is not
    /// called, as an error is slow to raise on LuaJIT.
    pub fn call(&self, name: &CStr, arguments: &[Sample]) -> Answer {
        if !self.has(name) {
            return Answer::of(b"");
        }
        // SAFETY: there are slots for the function and its arguments, which become one value.
        unsafe {
            sys::lua_getfield(self.0, 1, name.as_ptr());
            for &argument in arguments {
                match argument {
                    Sample::Text(text) => sys::push_bytes(self.0, text.as_ptr(), text.len()),
                    Sample::Number(value) => sys::lua_pushnumber(self.0, value),
                    Sample::Address(address) => {
                        sys::lua_pushlightuserdata(self.0, ptr::without_provenance_mut(address));
                    }
                }
            }
            self.survive(sys::lua_pcall(self.0, arguments.len() as c_int, 1, 0));
            self.pop_answer()
        }
    }

    fn has(&self, name: &CStr) -> bool {
        // SAFETY: the value is read while it is pushed.
        unsafe {
            sys::lua_getfield(self.0, 1, name.as_ptr());
            let is_function = sys::lua_type(self.0, -1) == sys::LUA_TFUNCTION;
            sys::lua_pop(self.0, 1);
            is_function
        }
    }

    pub fn function(&self, name: &CStr) -> Option<sys::lua_CFunction> {
        // SAFETY: the function is read while it is pushed.
        unsafe {
            sys::lua_getfield(self.0, 1, name.as_ptr());
            let function = sys::lua_tocfunction(self.0, -1);
            sys::lua_pop(self.0, 1);
            function
        }
    }

    /// A want of memory is no answer, so it is raised again. Its message is on top of the stack.
    unsafe fn survive(&self, status: c_int) -> c_int {
        if status == sys::LUA_ERRMEM {
            // SAFETY: the caller's promise.
            unsafe { sys::lua_error(self.0) };
        }
        status
    }

    /// The caller has pushed a value.
    unsafe fn pop_answer(&self) -> Answer {
        // SAFETY: the value is copied before it is popped.
        unsafe {
            let answer = Answer::of(Value::new(self.0, -1).string().unwrap_or(b"nil"));
            sys::lua_pop(self.0, 1);
            answer
        }
    }
}
