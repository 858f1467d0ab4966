//! The keys of an object: numbers as strings, and all of them in order.

use std::ffi::c_int;
use std::slice;

use super::marks::ORDER;
use crate::formats::json::write::{NUMBER_ROOM, Refusal, Style, write_number};
use crate::host::lua::sys::{self, State};
use crate::host::{Kind, Value, dialect, shield};
use crate::kernel::Room;

/// Pushes the string that a key is written as.
///
/// # Safety
/// The indices are absolute, and there are two free slots.
pub unsafe fn push_name(
    state: State,
    table: c_int,
    key: c_int,
    style: &Style,
) -> Result<(), Refusal> {
    // SAFETY: the caller's promise. The key is not converted in its slot.
    unsafe {
        let value = Value::new(state, key);
        match value.kind() {
            Kind::String => sys::lua_pushvalue(state, key),
            Kind::Number => {
                let mut room = Room::<NUMBER_ROOM>::new();
                let (mut name, number) = (room.sink(), value.typed_number());
                shield(|| write_number(number, dialect().has_integers, style, &mut name))
                    .unwrap_or(Err(Refusal::Type("number")))?;
                sys::push_bytes(state, name.written().as_ptr(), name.written().len());
                sys::lua_pushvalue(state, -1);
                if sys::lua_rawget(state, table) != sys::LUA_TNIL && style.cjson.is_none() {
                    return Err(Refusal::SameKey);
                }
                sys::lua_pop(state, 1);
            }
            _ => return Err(Refusal::Type(value.type_name())),
        }
    }
    Ok(())
}

/// Its fields are in the order in which they are compared.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Member<'n> {
    /// Its place in `__jsonorder`.
    rank: usize,
    name: &'n [u8],
    /// Its name is under this key of the copy, and its value under the next.
    key: usize,
}

/// Pushes a copy of a table's names and values, which no finalizer can change, and then a block of
/// sorted [`Member`]s. Gives their number.
///
/// # Safety
/// The table is on top, at `table`, with eight free slots above it.
pub unsafe fn push_sorted(
    state: State,
    table: c_int,
    has_order: bool,
    style: &Style,
) -> Result<usize, Refusal> {
    let [copy, block, ranks, key] = [1, 2, 3, 4].map(|offset| table + offset);
    // SAFETY: the caller's promise. The block is aligned for pointers, and no more members are
    // written than it has room for. The copy keeps each name alive.
    unsafe {
        let most = count_keys(state, table);
        sys::new_table(state, 2 * most, 0);
        let members =
            sys::new_block(state, most.saturating_mul(size_of::<Member>())).cast::<Member>();
        let has_ranks = has_order && push_ranks(state, table);
        sys::lua_settop(state, ranks);
        sys::lua_pushnil(state);
        let mut len = 0;
        while len < most && sys::lua_next(state, table) != 0 {
            sys::raw_set(state, copy, 2 * len + 2);
            push_name(state, table, key, style)?;
            let name = Value::new(state, -1).string().unwrap_or_default();
            sys::raw_set(state, copy, 2 * len + 1);
            let mut rank = usize::MAX;
            if has_ranks {
                sys::lua_pushvalue(state, key);
                sys::lua_rawget(state, ranks);
                rank = sys::to_integer(state, -1).map_or(rank, |rank| rank as usize);
                sys::lua_pop(state, 1);
            }
            members.add(len).write(Member { rank, name, key: 2 * len + 1 });
            len += 1;
        }
        sys::lua_settop(state, block);
        slice::from_raw_parts_mut(members.as_ptr(), len).sort_unstable();
        Ok(len)
    }
}

/// Pushes the name of a member, counted from 0, or else its value.
///
/// # Safety
/// What [`push_sorted`] left lies above `table`, and has that member. There is a free slot.
pub unsafe fn push_member(state: State, table: c_int, index: usize, is_value: bool) {
    // SAFETY: the caller's promise.
    unsafe {
        let member = sys::lua_touserdata(state, table + 2).cast::<Member>().add(index);
        sys::raw_get(state, table + 1, (*member).key + usize::from(is_value));
    }
}

unsafe fn count_keys(state: State, table: c_int) -> usize {
    let mut count = 0;
    // SAFETY: the caller has two free slots.
    unsafe {
        sys::lua_pushnil(state);
        while sys::lua_next(state, table) != 0 {
            sys::lua_pop(state, 1);
            count += 1;
        }
    }
    count
}

/// Pushes a table from each key of `__jsonorder` to its first place there, and up to one more value.
unsafe fn push_ranks(state: State, table: c_int) -> bool {
    // SAFETY: the caller has four free slots. Neither nil nor NaN becomes a key.
    unsafe {
        sys::lua_newtable(state);
        if !sys::get_metafield(state, table, ORDER) || sys::lua_type(state, -1) != sys::LUA_TTABLE {
            return false;
        }
        for rank in (1..=sys::lua_rawlen(state, -1)).rev() {
            sys::raw_get(state, -1, rank);
            if sys::lua_type(state, -1) == sys::LUA_TNIL || sys::lua_rawequal(state, -1, -1) == 0 {
                sys::lua_pop(state, 1);
            } else {
                sys::push_integer(state, rank as i64);
                sys::lua_rawset(state, -4);
            }
        }
    }
    true
}
