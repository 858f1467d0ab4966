//! The serializer's format to Lua values.

use std::ffi::c_int;
use std::ptr;

use super::Dictionaries;
use super::traversal::Traversal;
use crate::error::{Result, SerialError};
use crate::formats::serial::{Boxed, Item, ItemReader, TableHead};
use crate::host::lua::sys;
use crate::host::{Args, Stack, dialect};

/// Pushes the value in bytes that have passed `serial::measure`, which is what bounds the depth
/// and the memory.
pub fn decode<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    bytes: &[u8],
    dictionaries: Dictionaries<'a>,
) -> Result<()> {
    let traversal = Traversal::new(args, stack, dictionaries);
    let (top, mut decoder) =
        (traversal.base, Decoder { traversal, reader: ItemReader::new(bytes) });
    // SAFETY: a new traversal has room, and the value that it leaves is counted.
    unsafe { decoder.push_next(top) }.inspect_err(|_| decoder.traversal.abandon())?;
    stack.depth += 1;
    Ok(())
}

struct Decoder<'a, 'd> {
    traversal: Traversal<'a>,
    reader: ItemReader<'d>,
}

type Outcome = Result<(), SerialError>;

/// The unsafe methods push one value on success. They need four free slots above `top`, which is
/// the top of the stack.
impl Decoder<'_, '_> {
    #[inline(always)]
    unsafe fn push_next(&mut self, top: c_int) -> Outcome {
        let item = self.reader.item()?;
        // SAFETY: the caller's promise.
        unsafe { self.push(item, top) }
    }

    #[inline(always)]
    unsafe fn push(&mut self, item: Item, top: c_int) -> Outcome {
        let state = self.traversal.state;
        // SAFETY: there is room, and no finalizer can reach bytes that are borrowed.
        unsafe {
            match item {
                Item::String(text) => sys::push_bytes(state, text.as_ptr(), text.len()),
                Item::Integer(value) => sys::push_integer(state, value.into()),
                Item::Float(value) => sys::lua_pushnumber(state, value),
                Item::Boolean(value) => sys::lua_pushboolean(state, value.into()),
                Item::Nil => sys::lua_pushnil(state),
                Item::Table(head) => self.push_table(head, top)?,
                Item::Word(place) => self.push_entry(self.traversal.dictionaries.words, place)?,
                Item::Boxed(value) => self.push_boxed(value)?,
                Item::Address(address) => {
                    let address = usize::try_from(address)
                        .map_err(|_| SerialError::Foreign("a 64-bit address"))?;
                    sys::lua_pushlightuserdata(state, ptr::with_exposed_provenance_mut(address));
                }
            }
        }
        Ok(())
    }

    unsafe fn push_entry(&self, dictionary: c_int, place: u32) -> Outcome {
        // SAFETY: there is room, and a dictionary that is present is a table. It has no entry
        // below 1, where a place that is too large for the host's keys would wrap to.
        let is_found = dictionary != 0
            && unsafe {
                sys::raw_get(self.traversal.state, dictionary, (place as usize).wrapping_add(1));
                sys::lua_toboolean(self.traversal.state, -1) != 0
            };
        if is_found { Ok(()) } else { Err(SerialError::BadIndex(u64::from(place) + 1)) }
    }

    #[inline(never)]
    unsafe fn push_boxed(&self, value: Boxed) -> Outcome {
        let state = self.traversal.state;
        // SAFETY: there is room.
        unsafe {
            let integer = match value {
                _ if value.try_push(state) => return Ok(()),
                Boxed::Signed(value) => i128::from(value),
                Boxed::Unsigned(value) => i128::from(value),
                Boxed::Complex(..) => return Err(SerialError::Foreign("a complex number")),
            };
            match (dialect().has_integers, i64::try_from(integer)) {
                (true, Ok(integer)) => sys::push_integer(state, integer),
                (false, _) if integer as f64 as i128 == integer => {
                    sys::lua_pushnumber(state, integer as f64)
                }
                _ => return Err(SerialError::Foreign("so large an integer exactly")),
            }
        }
        Ok(())
    }

    unsafe fn push_table(&mut self, head: TableHead, top: c_int) -> Outcome {
        let TableHead { first, end, pairs, metatable } = head;
        let (state, table) = (self.traversal.state, top + 1);
        let size = |count: u32| c_int::try_from(count).unwrap_or(c_int::MAX);
        // SAFETY: there is room for the table, and then for a level. Each key is one that a table
        // takes, and the entries of that dictionary are tables.
        unsafe {
            sys::lua_createtable(state, size(end.saturating_sub(1)), size(pairs));
            self.traversal.deepen(table);
            for key in first..end {
                self.push_next(table)?;
                sys::raw_set(state, table, key as usize);
            }
            for _ in 0..pairs {
                match self.reader.item()? {
                    Item::Nil => return Err(SerialError::BadKey("nil")),
                    Item::Float(key) if key.is_nan() => return Err(SerialError::BadKey("NaN")),
                    key => self.push(key, table)?,
                }
                sys::lua_pushvalue(state, -1);
                if sys::lua_rawget(state, table) != sys::LUA_TNIL {
                    return Err(SerialError::DuplicateKey);
                }
                sys::lua_pop(state, 1);
                self.push_next(table + 1)?;
                sys::lua_rawset(state, table);
            }
            if let Some(place) = metatable {
                self.push_entry(self.traversal.dictionaries.metatables, place)?;
                sys::lua_setmetatable(state, table);
            }
        }
        Ok(())
    }
}
