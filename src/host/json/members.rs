//! The keys of an object: numbers as strings, and all of them in order.

use std::ffi::c_int;

use super::marks::ORDER;
use super::nest::Level;
use super::pile::Pile;
use crate::formats::json::write::{NUMBER_ROOM, Refusal, Style, write_number};
use crate::host::lua::sys::{self, State};
use crate::host::{Kind, Value, dialect, shield};
use crate::kernel::{Room, Sink};

/// Writes the string that a number key becomes. Needs [`NUMBER_ROOM`].
pub fn write_number_name(key: Value, style: &Style, name: &mut Sink) -> Result<(), Refusal> {
    let number = key.typed_number();
    shield(|| write_number(number, dialect().has_integers, style, name))
        .unwrap_or(Err(Refusal::Type("number")))
}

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
                let mut name = room.sink();
                write_number_name(value, style, &mut name)?;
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
pub struct Member<'n> {
    /// Its place in `__jsonorder`.
    rank: usize,
    pub name: &'n [u8],
    /// Its name is under this key of the copy, and its value under the next.
    key: usize,
}

/// The members of the sorted objects that are open, with those of the innermost last.
pub struct Members<'n> {
    state: State,
    list: Pile<Member<'n>, 16>,
    /// The slot of a table with their names and values, which no finalizer can change.
    copy: c_int,
}

impl<'n> Members<'n> {
    /// # Safety
    /// The slots hold nil, and serve nothing else for `'n`.
    #[inline(always)]
    pub unsafe fn new(state: State, [list, copy]: [c_int; 2]) -> Self {
        // SAFETY: the caller's promise.
        Self { state, list: unsafe { Pile::new(state, list) }, copy }
    }

    /// Adds the members of a table, in order, and gives their number.
    ///
    /// # Safety
    /// The table is on top, at `table`, with six free slots above it.
    pub unsafe fn add(
        &mut self,
        table: c_int,
        has_order: bool,
        style: &Style,
    ) -> Result<usize, Refusal> {
        let (state, start) = (self.state, self.list.len());
        // SAFETY: the caller's promise. The ranks stay above the table until the end.
        unsafe {
            if sys::lua_type(state, self.copy) != sys::LUA_TTABLE {
                sys::new_table(state, 2 * self.list.capacity(), 0);
                sys::lua_replace(state, self.copy);
            }
            let has_ranks = has_order && push_ranks(state, table);
            // The list grows between passes, so with string keys no finalizer runs inside one.
            loop {
                let outcome = self.try_copy(table, has_ranks, style);
                if outcome == Ok(true) {
                    break;
                }
                self.list.truncate(start);
                outcome?;
                self.list.grow();
            }
            sys::lua_settop(state, table);
        }
        let added = self.list.get_mut(start..).unwrap_or_default();
        added.sort_unstable();
        Ok(added.len())
    }

    /// Makes one pass over the table, and tells whether the list had room for it.
    unsafe fn try_copy(
        &mut self,
        table: c_int,
        has_ranks: bool,
        style: &Style,
    ) -> Result<bool, Refusal> {
        let (state, ranks, key) = (self.state, table + 1, table + 2);
        // SAFETY: the caller has the slots. The copy keeps a name alive while it is in the list.
        unsafe {
            sys::lua_settop(state, ranks);
            sys::lua_pushnil(state);
            while sys::lua_next(state, table) != 0 {
                if self.list.len() == self.list.capacity() {
                    return Ok(false);
                }
                let place = 2 * self.list.len() + 1;
                sys::raw_set(state, self.copy, place + 1);
                push_name(state, table, key, style)?;
                let name = Value::new(state, key + 1).string().unwrap_or_default();
                sys::raw_set(state, self.copy, place);
                let mut rank = usize::MAX;
                if has_ranks {
                    sys::lua_pushvalue(state, key);
                    sys::lua_rawget(state, ranks);
                    rank = sys::to_integer(state, -1).map_or(rank, |rank| rank as usize);
                    sys::lua_pop(state, 1);
                }
                self.list.push(Member { rank, name, key: place });
            }
        }
        Ok(true)
    }

    /// The present member of the innermost sorted object. It is good until that is removed.
    #[inline(always)]
    pub fn present(&self, level: &Level) -> Option<Member<'n>> {
        self.list.get((self.list.len() + level.count).checked_sub(level.len + 1)?).copied()
    }

    /// Gives its type.
    ///
    /// # Safety
    /// The member is in the list, and there is a free slot.
    #[inline(always)]
    pub unsafe fn push_value(&self, member: Member) -> c_int {
        // SAFETY: the caller's promise. With a member there is a copy.
        unsafe { sys::raw_get_typed(self.state, self.copy, member.key + 1) }
    }

    /// Removes the members of the innermost sorted object.
    #[inline(always)]
    pub fn remove(&mut self, level: &Level) {
        self.list.truncate(self.list.len().saturating_sub(level.len));
    }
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
