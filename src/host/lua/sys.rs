//! The C API where versions differ. mlua's own wrappers make older versions act like newer ones,
//! which costs extra calls and hides the very behaviour that parity needs.
//!
//! Each function here has the safety contract of the C function that it calls.

#![allow(unsafe_op_in_unsafe_fn, reason = "each body is only the call that its name says")]

use std::ffi::{CStr, c_int};
use std::ptr::NonNull;

mod loader;

pub use loader::stay_loaded;
pub use mlua::ffi::*;

pub type State = *mut lua_State;

/// Compiles the first block for the listed versions, and the second for the rest.
macro_rules! by_version {
    ($($version:literal)|+ => $then:block else $otherwise:block) => {{
        #[cfg(any($(feature = $version),+))]
        $then
        #[cfg(not(any($(feature = $version),+)))]
        $otherwise
    }};
}
pub(in crate::host) use by_version;

/// Makes room for `count` more values, or raises.
#[cold]
pub unsafe fn check_stack(state: State, count: c_int) {
    let what = c"too many values".as_ptr();
    by_version!("lua51" => {
        luaL_checkstack_(state, count, what)
    } else {
        luaL_checkstack(state, count, what)
    })
}

/// A number or numeric string, converted as this version's `luaL_checkinteger` would.
#[inline(always)]
pub unsafe fn to_integer(state: State, index: c_int) -> Option<i64> {
    by_version!("lua51" => {
        let value = lua_tointeger_(state, index);
        (value != 0 || lua_isnumber(state, index) != 0).then_some(value as i64)
    } else {
        let mut found = 0;
        let value = by_version!("lua52" => {
            lua_tointegerx_(state, index, &mut found) as i64
        } else {
            lua_tointegerx(state, index, &mut found)
        });
        (found != 0).then_some(value)
    })
}

#[inline(always)]
pub unsafe fn to_number(state: State, index: c_int) -> Option<f64> {
    by_version!("lua51" => {
        let value = lua_tonumber(state, index);
        (value != 0.0 || lua_isnumber(state, index) != 0).then_some(value)
    } else {
        let mut found = 0;
        let value = lua_tonumberx(state, index, &mut found);
        (found != 0).then_some(value)
    })
}

#[inline(always)]
pub unsafe fn push_integer(state: State, value: i64) {
    by_version!("lua51" | "lua52" => {
        lua_pushnumber(state, value as f64)
    } else {
        lua_pushinteger(state, value)
    })
}

/// `bytes` must stay in place even if a finalizer runs: some hosts collect before they copy.
pub unsafe fn push_bytes(state: State, bytes: *const u8, len: usize) {
    // An empty slice may point at no page, and a masked load from there, in `memcmp`, is very slow.
    let bytes = if len == 0 { c"".as_ptr().cast() } else { bytes };
    by_version!("lua51" | "lua52" => {
        lua_pushlstring_(state, bytes.cast(), len);
    } else {
        lua_pushlstring(state, bytes.cast(), len);
    })
}

pub unsafe fn raw_get(state: State, table: c_int, key: usize) {
    by_version!("lua51" | "lua52" => {
        lua_rawgeti_(state, table, key as c_int);
    } else {
        lua_rawgeti(state, table, key as i64);
    })
}

/// [`raw_get`], which also gives the value's type. From 5.3 on that takes no second call.
#[inline(always)]
pub unsafe fn raw_get_typed(state: State, table: c_int, key: usize) -> c_int {
    by_version!("lua51" | "lua52" => {
        raw_get(state, table, key);
        lua_type(state, -1)
    } else {
        lua_rawgeti(state, table, key as i64)
    })
}

pub unsafe fn raw_set(state: State, table: c_int, key: usize) {
    by_version!("lua51" | "lua52" => {
        lua_rawseti_(state, table, key as c_int)
    } else {
        lua_rawseti(state, table, key as i64)
    })
}

/// Pushes a table with room for so many items and other keys. Hosts refuse very many at once, so a
/// huge table grows as it is filled.
#[inline(always)]
pub unsafe fn new_table(state: State, items: usize, keys: usize) {
    let [items, keys] = [items, keys].map(|count| count.min(1 << 26) as c_int);
    lua_createtable(state, items, keys)
}

/// Pushes a raw field, or `nil` if the value is no table, and gives its type. The index is not
/// relative.
pub unsafe fn push_raw_field(state: State, table: c_int, name: &CStr) -> c_int {
    if lua_type(state, table) != LUA_TTABLE {
        lua_pushnil(state);
        return LUA_TNIL;
    }
    lua_pushstring(state, name.as_ptr());
    lua_rawget(state, table)
}

pub unsafe fn get_table(state: State, table: c_int) {
    by_version!("lua51" | "lua52" => {
        lua_gettable_(state, table);
    } else {
        lua_gettable(state, table);
    })
}

/// Pushes the field if the value's metatable has it. Uses two slots.
pub unsafe fn get_metafield(state: State, index: c_int, name: &CStr) -> bool {
    by_version!("lua51" | "lua52" => {
        luaL_getmetafield_(state, index, name.as_ptr()) != 0
    } else {
        luaL_getmetafield(state, index, name.as_ptr()) != LUA_TNIL
    })
}

/// Pushes a userdata with no user value, and returns its bytes, which are not initialised.
pub unsafe fn new_block(state: State, size: usize) -> NonNull<[u8]> {
    let bytes = by_version!("lua54" | "lua55" => {
        lua_newuserdatauv(state, size, 0)
    } else {
        lua_newuserdata(state, size)
    });
    NonNull::slice_from_raw_parts(NonNull::new_unchecked(bytes.cast()), size)
}

pub unsafe fn new_zeroed_block(state: State, size: usize) -> NonNull<[u8]> {
    let block = new_block(state, size);
    block.cast::<u8>().write_bytes(0, size);
    block
}

/// Pushes a userdata that can hold on to one other value. Uses two slots.
pub unsafe fn new_holder<T>(state: State, content: T) {
    lua_newuserdata(state, size_of::<T>()).cast::<T>().write(content);
    // These versions only attach tables.
    #[cfg(any(feature = "lua51", feature = "lua52"))]
    {
        lua_createtable(state, 1, 0);
        by_version!("lua51" => { lua_setfenv(state, -2); } else { lua_setuservalue(state, -2); });
    }
}

/// Pushes something that keeps the holder's present value alive. Uses two slots.
pub unsafe fn push_held(state: State, holder: c_int) {
    by_version!("lua51" | "lua52" => {
        push_attached_table(state, holder);
        raw_get(state, -1, 1);
        lua_replace(state, -2);
    } else {
        lua_getuservalue(state, holder);
    })
}

/// Pops the value for a holder at an absolute index. Never allocates. Uses one more slot.
#[inline(always)]
pub unsafe fn set_held(state: State, holder: c_int) {
    by_version!("lua51" | "lua52" => {
        push_attached_table(state, holder);
        lua_insert(state, -2);
        raw_set(state, -2, 1);
        lua_pop(state, 1);
    } else {
        lua_setuservalue(state, holder);
    })
}

#[cfg(any(feature = "lua51", feature = "lua52"))]
unsafe fn push_attached_table(state: State, holder: c_int) {
    by_version!("lua51" => { lua_getfenv(state, holder) } else { lua_getuservalue_(state, holder) })
}
