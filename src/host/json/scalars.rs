//! Writing the values that are no tables, and knowing which tables stand for null.

use std::ffi::c_int;

use super::foreign::{ForeignMarks, Meaning};
use super::marks::EMPTY_ARRAY;
use super::output::Output;
use super::shape::Mark;
use crate::formats::json::write::Refusal;
use crate::host::lua::{sealed, sys};
use crate::host::{Args, Kept, Value};

/// The free slots that the unsafe methods need.
pub const SLOTS: usize = 4;

pub struct Scalars<'a> {
    args: Args<'a>,
    /// The index of one more value that is written as null.
    null: Option<c_int>,
    /// Most values need none, so they are looked for at the first that may.
    foreign: Option<ForeignMarks>,
}

impl<'a> Scalars<'a> {
    #[inline(always)]
    pub fn new(args: Args<'a>, null: Option<Value<'a>>) -> Self {
        Self { args, null: null.map(|null| null.index), foreign: None }
    }

    /// Writes the value at an absolute index, which has this type, or tells that it is a table.
    #[inline(always)]
    pub unsafe fn write(&mut self, index: c_int, tag: c_int, out: &mut Output) -> Option<bool> {
        let state = self.args.state;
        // SAFETY: the value stays in its slot, and only a string is read as one. The caller has
        // the free slots.
        unsafe {
            let value = Value::new(state, index);
            if self.null.is_some_and(|null| sys::lua_rawequal(state, index, null) != 0) {
                out.put(b"null,")?;
            } else if tag == sys::LUA_TSTRING {
                out.string(value.string()?, b',')?;
            } else if tag == sys::LUA_TNUMBER {
                out.number(value.typed_number())?;
            } else if tag == sys::LUA_TTABLE {
                return Some(true);
            } else {
                self.write_other(value, tag, out)?;
            }
        }
        Some(false)
    }

    #[inline(never)]
    unsafe fn write_other(&mut self, value: Value, tag: c_int, out: &mut Output) -> Option<()> {
        match tag {
            sys::LUA_TBOOLEAN if value.is_true() => out.put(b"true,"),
            sys::LUA_TBOOLEAN => out.put(b"false,"),
            sys::LUA_TNIL => out.put(b"null,"),
            sys::LUA_TLIGHTUSERDATA if value.address() == 0 => out.put(b"null,"),
            sys::LUA_TLIGHTUSERDATA if value.address() == EMPTY_ARRAY => out.put(b"[],"),
            _ if out.skips(tag) => Some(()),
            // SAFETY: the caller has the slots.
            _ => unsafe { self.write_unknown(value, out) },
        }
    }

    /// A value of a type that JSON lacks.
    #[cold]
    unsafe fn write_unknown(&mut self, value: Value, out: &mut Output) -> Option<()> {
        // SAFETY: the caller has the slots.
        if let Some(text) = unsafe { sealed::bytes_of(value, Kept::JsonRaw) } {
            return out.raw(text);
        } else if let Some(integer) =
            out.style.cjson.is_none().then(|| value.boxed_integer()).flatten()
        {
            return out.boxed_integer(integer);
        }
        // SAFETY: the caller has the slots.
        match unsafe { self.foreign_marks(out) }?.meaning(value.address()) {
            Some(Meaning::Null) => out.put(b"null,"),
            Some(Meaning::EmptyArray) => out.put(b"[],"),
            _ => out.refuse(Refusal::Type(value.type_name())),
        }
    }

    unsafe fn foreign_marks(&mut self, out: &mut Output) -> Option<&ForeignMarks> {
        if self.foreign.is_none() {
            // SAFETY: the caller has the slots.
            self.foreign = Some(out.check(unsafe { ForeignMarks::find(self.args) })?);
        }
        self.foreign.as_ref()
    }

    /// What another library means by the table on top, which has this address, or by its metatable.
    #[inline(never)]
    pub unsafe fn foreign_mark(&mut self, address: usize, out: &mut Output) -> Option<Mark> {
        let (state, is_cjson) = (self.args.state, out.style.cjson.is_some());
        // SAFETY: the caller has the slots, and the metatable is popped again.
        let (marks, metatable) = unsafe {
            let marks = self.foreign_marks(out)?;
            if sys::lua_getmetatable(state, -1) == 0 {
                return Some(Mark::None);
            }
            let metatable = Value::new(state, -1).address();
            sys::lua_pop(state, 1);
            (marks, metatable)
        };
        Some(match (marks.meaning(address), marks.meaning(metatable)) {
            (Some(Meaning::Null), _) => Mark::Null,
            (_, Some(Meaning::Array)) if is_cjson => Mark::RawLength,
            (_, Some(Meaning::Array)) => Mark::Array,
            (_, Some(Meaning::ArrayIfEmpty)) => Mark::ArrayIfEmpty,
            (_, Some(Meaning::ObjectIfEmpty)) => Mark::ObjectIfEmpty,
            _ => Mark::None,
        })
    }
}
