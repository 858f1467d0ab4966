//! Loading the module.
//!
//! This is a plain C entry, not `#[mlua::lua_module]`: that sets up mlua's own state on the Rust
//! heap, and panics when the host refuses an allocation.

mod detect;
mod luajit;
mod originals;
mod stamp;

use std::ffi::{CStr, c_int};

use originals::{is_top_bare, originals};

use crate::error::Result;
use crate::host::lua::sys::{self, State};
use crate::host::lua::upvalues::{Kept, Nesting, UPVALUES};
use crate::host::state::buffer;
use crate::host::state::cache::ANCHOR_COUNT;
use crate::host::state::context::Context;
use crate::host::{Args, Function, Stack, Value, dialect, function};

/// The tables of functions that make up `quickstring.core`.
pub struct Exports {
    pub module: &'static [Function],
    pub submodules: &'static [(&'static CStr, &'static [Function])],
    /// Modules that most programs never use. `core.internal.open(name)` makes their functions.
    pub on_demand: &'static [(&'static CStr, &'static [Function])],
    /// For the tests, in `core.internal`.
    pub internal: &'static [Function],
    /// For the wrappers of LuaJIT alone.
    pub luajit: &'static [Function],
    pub buffer_methods: &'static [Function],
    pub buffer_metamethods: &'static [Function],
    pub default_work_limit: u64,
}

/// Defines the C function that `require` calls, which loads the given [`Exports`].
macro_rules! entry_point {
    ($exports:expr) => {
        /// # Safety
        /// Only Lua may call this, as a C function.
        #[allow(unsafe_code)]
        // With no export, the Rust tests compile only what they call: a third less time.
        #[cfg_attr(not(test), unsafe(no_mangle))]
        pub unsafe extern "C-unwind" fn luaopen_quickstring_core(
            state: *mut mlua::ffi::lua_State,
        ) -> std::ffi::c_int {
            // SAFETY: the caller's promise.
            unsafe { $crate::host::load::open(state, &$exports) }
        }
    };
}
pub(crate) use entry_point;

/// Slots of the stack while the module is made, among and after the upvalues.
const METATABLE: c_int = 3;
const CORE: c_int = UPVALUES + 1;

/// A second `require` gets the first one's functions in new tables, so that old buffers still work.
/// The registry's key is an address in this library, so another copy has its own.
///
/// # Safety
/// `state` has just entered a C function.
pub unsafe fn open(state: State, exports: &'static Exports) -> c_int {
    static KEY: u8 = 0;
    sys::stay_loaded();
    // SAFETY: a C function starts with 20 free slots, of which this uses 16. The entry is stored
    // only once it is complete.
    unsafe {
        sys::lua_settop(state, 0);
        detect::detect(state);
        let push_key = || sys::lua_pushfstring(state, c"quickstring %p".as_ptr(), &raw const KEY);
        push_key();
        sys::lua_rawget(state, sys::LUA_REGISTRYINDEX);
        if sys::lua_type(state, 1) != sys::LUA_TTABLE {
            sys::lua_settop(state, 0);
            create_upvalues(state, exports);
            push_core(state, exports);
            push_key();
            sys::lua_pushvalue(state, CORE);
            sys::lua_rawset(state, sys::LUA_REGISTRYINDEX);
        }
        push_copy(state, sys::lua_gettop(state));
    }
    1
}

/// Fills the slot after the upvalues.
unsafe fn push_core(state: State, exports: &'static Exports) {
    // SAFETY: the caller has the slots and the upvalues.
    unsafe {
        push_functions(state, exports.module);
        for (name, functions) in exports.submodules {
            push_functions(state, functions);
            sys::lua_setfield(state, CORE, name.as_ptr());
        }
        push_functions(state, &[function!(drop_in c"len", len)]);
        set_functions(state, sys::lua_gettop(state), exports.internal);
        sys::lua_pushcfunction(state, is_original);
        sys::lua_setfield(state, -2, c"is_original".as_ptr());
        sys::lua_pushcfunction(state, is_bare);
        sys::lua_setfield(state, -2, c"is_bare".as_ptr());
        (1..=UPVALUES).for_each(|index| sys::lua_pushvalue(state, index));
        sys::lua_pushlightuserdata(state, std::ptr::from_ref(exports).cast_mut().cast());
        sys::lua_pushcclosure(state, open_on_demand, UPVALUES + 1);
        sys::lua_setfield(state, -2, c"open".as_ptr());
        if dialect().compiles_traces {
            if let Some(format) = originals(state).format {
                sys::lua_pushcfunction(state, format);
                sys::raw_set(state, 2, Kept::HostFormat as usize);
            }
            luajit::push_loader(state, exports);
            sys::lua_setfield(state, -2, c"luajit".as_ptr());
        }
        sys::lua_setfield(state, CORE, c"internal".as_ptr());
    }
}

/// `open(name)`: a new table of the functions of one of [`Exports::on_demand`].
unsafe extern "C-unwind" fn open_on_demand(state: State) -> c_int {
    // SAFETY: Lua has just called the closure of `push_core`, whose last upvalue is the address of
    // static exports. The name is not used once its slot is given to the upvalues.
    unsafe {
        let exports = sys::lua_touserdata(state, sys::lua_upvalueindex(UPVALUES + 1));
        let modules = (*exports.cast::<Exports>()).on_demand;
        sys::lua_settop(state, 1);
        let wanted = Value::new(state, 1).string().unwrap_or_default();
        let Some((_, functions)) = modules.iter().find(|(name, _)| name.to_bytes() == wanted)
        else {
            return 0;
        };
        sys::lua_settop(state, 0);
        (1..=UPVALUES).for_each(|index| sys::lua_pushvalue(state, sys::lua_upvalueindex(index)));
        push_functions(state, functions);
    }
    1
}

/// Stands in for the host's, where a program has replaced that.
fn len<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    stack.push_size(args.string(1)?.len());
    Ok(1)
}

/// `is_original(name, value)`: whether the value is the host's own function of that name, or
/// nothing if the host has none.
unsafe extern "C-unwind" fn is_original(state: State) -> c_int {
    // SAFETY: Lua has just called this, and the name stays in its slot.
    unsafe {
        sys::lua_settop(state, 2);
        let name = Value::new(state, 1).string().unwrap_or_default();
        let Some(answer) = originals(state).is_top(state, name) else { return 0 };
        sys::lua_pushboolean(state, answer.into());
    }
    1
}

/// `is_bare(value)`: see [`is_top_bare`]. It serves for a library that the process may lack.
unsafe extern "C-unwind" fn is_bare(state: State) -> c_int {
    // SAFETY: Lua has just called this.
    unsafe {
        sys::lua_settop(state, 1);
        sys::lua_pushboolean(state, is_top_bare(state).into());
    }
    1
}

/// Pushes a copy of one of our tables, and of those inside it. Each level uses four slots.
unsafe fn push_copy(state: State, table: c_int) {
    // SAFETY: the caller has the slots, and a table at an index that is not relative.
    unsafe {
        sys::lua_newtable(state);
        sys::lua_pushnil(state);
        while sys::lua_next(state, table) != 0 {
            if sys::lua_type(state, -1) == sys::LUA_TTABLE {
                push_copy(state, sys::lua_gettop(state));
                sys::lua_replace(state, -2);
            }
            sys::lua_pushvalue(state, -2);
            sys::lua_insert(state, -2);
            sys::lua_rawset(state, -4);
        }
    }
}

/// Fills slots 1 to 4 of the empty stack, in the order that `upvalues` gives.
unsafe fn create_upvalues(state: State, exports: &Exports) {
    // SAFETY: the caller has the slots. The context is complete before it is read.
    unsafe {
        let set_text = |table, name: &CStr, text: &CStr| {
            sys::lua_pushstring(state, text.as_ptr());
            sys::lua_setfield(state, table, name.as_ptr());
        };
        let context = sys::new_zeroed_block(state, size_of::<Context>()).cast::<Context>().as_ptr();
        (&raw mut (*context).nesting).write(Nesting::default());
        (*context).work_limit.set(exports.default_work_limit);
        sys::lua_createtable(state, ANCHOR_COUNT as c_int, 0);
        sys::lua_pushstring(state, c"__tostring".as_ptr());
        sys::raw_set(state, -2, Kept::TostringKey as usize);
        sys::lua_createtable(state, 0, 8);
        sys::lua_createtable(state, 2, 0);
        sys::lua_createtable(state, 0, 1);
        set_text(-2, c"__mode", c"v");
        sys::lua_setmetatable(state, -2);

        buffer::metatable::register(state, METATABLE);
        set_functions(state, METATABLE, exports.buffer_metamethods);
        push_functions(state, exports.buffer_methods);
        sys::lua_setfield(state, METATABLE, c"__index".as_ptr());
        set_text(METATABLE, c"__metatable", c"buffer");
        set_text(METATABLE, c"__name", c"buffer");
    }
}

/// Pushes a table of functions whose upvalues are slots 1 to 4.
unsafe fn push_functions(state: State, functions: &[Function]) {
    // SAFETY: the caller has the slots.
    unsafe {
        sys::lua_createtable(state, 0, functions.len() as c_int);
        set_functions(state, sys::lua_gettop(state), functions);
    }
}

unsafe fn set_functions(state: State, table: c_int, functions: &[Function]) {
    for function in functions {
        // SAFETY: the caller has the slots, the upvalues, and a table at that absolute index.
        unsafe {
            (1..=UPVALUES).for_each(|index| sys::lua_pushvalue(state, index));
            sys::lua_pushcclosure(state, function.entry, UPVALUES);
            sys::lua_setfield(state, table, function.name.as_ptr());
        }
    }
}
