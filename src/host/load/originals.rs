//! Telling the host's own functions from what a program has put in their place.
//!
//! Nothing in the program's state can be trusted for that. So the libraries are opened once in a
//! state of their own, and what marks each function there marks it in every state of the process.

use std::ffi::{CStr, c_int};
use std::sync::OnceLock;

use crate::host::dialect;
use crate::host::lua::boundary::PaddedDebug;
use crate::host::lua::run_apart;
use crate::host::lua::sys::{self, State, by_version, lua_CFunction};

pub const STRING_NAMES: [&CStr; 17] = [
    c"byte",
    c"char",
    c"find",
    c"format",
    c"gfind",
    c"gmatch",
    c"gsub",
    c"len",
    c"lower",
    c"match",
    c"pack",
    c"packsize",
    c"rep",
    c"reverse",
    c"sub",
    c"unpack",
    c"upper",
];
/// What the LuaJIT wrappers check their arguments with.
pub const BASE_NAMES: [&CStr; 2] = [c"select", c"type"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Address(usize),
    /// The number of a LuaJIT built-in that is written in assembly.
    Assembly(u32),
    /// A LuaJIT built-in that is written in Lua, as `len` is.
    Bytecode,
}

pub struct Originals {
    marks: [Option<Mark>; STRING_NAMES.len() + BASE_NAMES.len()],
    /// On LuaJIT, this alone can tell the number of a built-in.
    pub format: Option<lua_CFunction>,
}

static ORIGINALS: OnceLock<Originals> = OnceLock::new();

fn names() -> impl Iterator<Item = &'static CStr> {
    STRING_NAMES.into_iter().chain(BASE_NAMES)
}

/// # Safety
/// `state` is running a C function, and has a free slot.
pub unsafe fn originals(state: State) -> &'static Originals {
    loop {
        match ORIGINALS.get() {
            Some(originals) => return originals,
            // SAFETY: the caller's promise.
            None => unsafe { run_apart(state, record) },
        }
    }
}

/// # Safety
/// `state` is running a C function, and no program has touched it.
pub unsafe extern "C-unwind" fn record(state: State) -> c_int {
    const STRING: c_int = 1;
    const BASE: c_int = 2;
    // SAFETY: the caller's promise. Opening a library leaves its table first on the stack.
    unsafe {
        sys::lua_settop(state, 0);
        sys::luaopen_string(state);
        sys::lua_getfield(state, STRING, c"format".as_ptr());
        let format = sys::lua_tocfunction(state, -1);
        sys::lua_settop(state, STRING);
        by_version!("lua51" => {
            sys::luaopen_base(state);
            sys::lua_settop(state, STRING);
            sys::lua_pushvalue(state, sys::LUA_GLOBALSINDEX);
        } else {
            sys::lua_newtable(state);
        });
        let mut marks = [None; STRING_NAMES.len() + BASE_NAMES.len()];
        for (mark, name) in marks.iter_mut().zip(names()) {
            let library = if BASE_NAMES.contains(&name) { BASE } else { STRING };
            sys::lua_getfield(state, library, name.as_ptr());
            *mark = mark_of_top(state, format);
            sys::lua_pop(state, 1);
        }
        ORIGINALS.get_or_init(|| Originals { marks, format });
    }
    0
}

/// Uses three slots.
unsafe fn mark_of_top(state: State, format: Option<lua_CFunction>) -> Option<Mark> {
    // SAFETY: the caller has the slots. The text is read while it is pushed, and option ">S"
    // pops the function.
    unsafe {
        if let Some(function) = sys::lua_tocfunction(state, -1) {
            Some(Mark::Address(function as usize))
        } else if sys::lua_iscfunction(state, -1) != 0 {
            sys::lua_pushcfunction(state, format?);
            sys::lua_pushstring(state, c"%s".as_ptr());
            sys::lua_pushvalue(state, -3);
            sys::lua_call(state, 2, 1);
            let text = CStr::from_ptr(sys::lua_tostring(state, -1)).to_str().unwrap_or_default();
            let number = text.strip_prefix("function: builtin#").and_then(|n| n.parse().ok());
            sys::lua_pop(state, 1);
            number.map(Mark::Assembly)
        } else if dialect().compiles_traces && sys::lua_type(state, -1) == sys::LUA_TFUNCTION {
            let mut padded = PaddedDebug::new();
            sys::lua_pushvalue(state, -1);
            sys::lua_getinfo(state, c">S".as_ptr(), padded.record());
            (padded.info.linedefined == -1).then_some(Mark::Bytecode)
        } else {
            None
        }
    }
}

/// Whether the top value is a C function with no upvalues, which cannot be a wrapper.
///
/// # Safety
/// `state` has a value and a free slot.
pub unsafe fn is_top_bare(state: State) -> bool {
    // SAFETY: the caller's promise. An upvalue is popped again.
    unsafe {
        let top = sys::lua_gettop(state);
        let is_bare =
            sys::lua_iscfunction(state, top) != 0 && sys::lua_getupvalue(state, top, 1).is_null();
        sys::lua_settop(state, top);
        is_bare
    }
}

impl Originals {
    fn mark(&self, name: &[u8]) -> Option<Mark> {
        names().zip(self.marks).find(|(known, _)| known.to_bytes() == name)?.1
    }

    /// Whether the top value is the host's own function of that name. `None` if it has none.
    ///
    /// # Safety
    /// `state` has a value and three free slots.
    pub unsafe fn is_top(&self, state: State, name: &[u8]) -> Option<bool> {
        let mark = self.mark(name)?;
        // SAFETY: the caller's promise.
        Some(unsafe { mark_of_top(state, self.format) } == Some(mark))
    }

    /// Replaces the top value by the host's own function of that name, or else pops it. A wrapper
    /// usually keeps what it wraps in an upvalue, so this looks `depth` wrappers deep.
    ///
    /// # Safety
    /// `state` has a value and `depth + 3` free slots.
    pub unsafe fn recover(&self, state: State, name: &CStr, depth: usize) -> bool {
        // SAFETY: the caller's promise. Each round has one more value above the one it got.
        unsafe {
            if self.is_top(state, name.to_bytes()) == Some(true) {
                return true;
            }
            let mut upvalue = 1;
            while depth > 0
                && sys::lua_type(state, -1) == sys::LUA_TFUNCTION
                && !sys::lua_getupvalue(state, -1, upvalue).is_null()
            {
                if self.recover(state, name, depth - 1) {
                    sys::lua_replace(state, -2);
                    return true;
                }
                upvalue += 1;
            }
            sys::lua_pop(state, 1);
            false
        }
    }
}
