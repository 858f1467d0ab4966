//! Runs the files of `lua/quickstring/jit`, which wrap the native functions for LuaJIT's compiler.
//!
//! They hold raw pointers, and check what they pass to them with `type` and the like. So they are
//! embedded, see no global, and get only functions that are shown to be the host's own. Only
//! their finished wrappers leave this file.

use std::ffi::{CStr, c_int};

use super::originals::{BASE_NAMES, STRING_NAMES, is_top_bare, originals};
use super::{CORE, Exports, METATABLE, push_copy, push_functions, set_functions};
use crate::host::lua::out_of_memory;
use crate::host::lua::sys::{self, State, lua_upvalueindex, push_raw_field};
use crate::host::luajit::{self, handover};
use crate::host::{Function, Value, function};

macro_rules! files {
    ($($name:literal),*) => {
        [$((
            $name,
            concat!("@quickstring/jit/", $name, ".lua\0"),
            include_str!(concat!("../../../lua/quickstring/jit/", $name, ".lua")),
        )),*]
    };
}

/// The name, chunk name and source of each. The first loads the others when it needs them.
const FILES: [(&str, &str, &str); 8] =
    files!["wrappers", "mode", "calls", "search", "substring", "iterator", "buffer", "split"];

const HANDOVER: &[Function] = &[
    function!(c"classify", handover::classify),
    function!(c"set_forgetter", handover::set_forgetter),
];

/// What [`push_loader`] gathers for the files, and what they made of it.
const SECRETS: c_int = lua_upvalueindex(1);
const WRAPPERS: c_int = lua_upvalueindex(2);

/// Pushes the function that gives a table of the wrappers.
///
/// # Safety
/// The stack is as [`super::push_core`] has it, with ten free slots.
pub unsafe fn push_loader(state: State, exports: &Exports) {
    // SAFETY: the caller's promise.
    unsafe {
        let set = |name: &CStr| sys::lua_setfield(state, -2, name.as_ptr());
        push_functions(state, exports.luajit);
        set_functions(state, sys::lua_gettop(state), HANDOVER);
        push_copy(state, CORE);
        set(c"core");
        sys::lua_pushvalue(state, METATABLE);
        set(c"metatable");
        push_copy(state, METATABLE);
        set(c"native_metatable");
        sys::new_block(state, size_of_val(&luajit::CALLS)).cast().write(luajit::CALLS);
        set(c"pointers");
        sys::lua_pushcfunction(state, run_file);
        set(c"run_file");
        sys::lua_pushnil(state);
        sys::lua_pushcclosure(state, wrappers, 2);
    }
}

unsafe extern "C-unwind" fn wrappers(state: State) -> c_int {
    // SAFETY: Lua has just called the closure of `push_loader`. This uses 13 of its 20 slots.
    unsafe {
        sys::lua_settop(state, 0);
        if sys::lua_type(state, WRAPPERS) != sys::LUA_TTABLE {
            sys::lua_pushstring(state, c"wrappers".as_ptr());
            run_file(state);
            sys::lua_pushvalue(state, SECRETS);
            push_builtins(state);
            sys::lua_call(state, 2, 1);
            sys::lua_replace(state, WRAPPERS);
        }
        push_copy(state, WRAPPERS);
    }
    1
}

/// Gives the function that the named file returns.
unsafe extern "C-unwind" fn run_file(state: State) -> c_int {
    // SAFETY: the name is the only value on the stack. The chunk name ends with a zero.
    unsafe {
        let wanted = Value::new(state, 1).string().unwrap_or_default();
        let Some((_, name, source)) = FILES.iter().find(|file| file.0.as_bytes() == wanted) else {
            return 0;
        };
        let (text, len) = (source.as_ptr().cast(), source.len());
        let status = sys::luaL_loadbuffer(state, text, len, name.as_ptr().cast());
        if status != 0 {
            out_of_memory::raise_again(state, status);
        }
        #[cfg(feature = "lua51")]
        {
            sys::lua_newtable(state);
            sys::lua_setfenv(state, -2);
        }
        sys::lua_call(state, 0, 1);
    }
    1
}

/// Pushes a table of those built-ins that can still be found.
unsafe fn push_builtins(state: State) {
    const WRAPPER_DEPTH: usize = 3;
    // SAFETY: the caller has 11 slots.
    unsafe {
        sys::lua_newtable(state);
        let (builtins, originals) = (sys::lua_gettop(state), originals(state));
        push_raw_field(state, sys::LUA_REGISTRYINDEX, c"_LOADED");
        let loaded = builtins + 1;
        for (library, names) in [(c"string", &STRING_NAMES[..]), (c"_G", &BASE_NAMES[..])] {
            push_raw_field(state, loaded, library);
            for name in names {
                push_raw_field(state, loaded + 1, name);
                if originals.recover(state, name, WRAPPER_DEPTH) {
                    sys::lua_setfield(state, builtins, name.as_ptr());
                }
            }
            sys::lua_settop(state, loaded);
        }
        // These three may be missing from the process, so there is nothing to compare them with.
        // The files judge them by their answers, which no C function can be made to fake unless it
        // has upvalues.
        let take_from_top = |name: &CStr| {
            push_raw_field(state, loaded + 1, name);
            if is_top_bare(state) {
                sys::lua_setfield(state, builtins, name.as_ptr());
            }
            sys::lua_settop(state, loaded);
        };
        push_raw_field(state, loaded, c"jit");
        take_from_top(c"status");
        push_raw_field(state, loaded, c"debug");
        take_from_top(c"getmetatable");
        // Through `require`, so that a host that withholds the FFI is obeyed.
        push_raw_field(state, loaded, c"_G");
        push_raw_field(state, loaded + 1, c"require");
        sys::lua_replace(state, -2);
        sys::lua_pushstring(state, c"ffi".as_ptr());
        if sys::lua_pcall(state, 1, 1, 0) == 0 {
            take_from_top(c"cast");
        }
        sys::lua_settop(state, builtins);
    }
}
