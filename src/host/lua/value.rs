//! Reading one slot of the stack.

use std::ffi::{CStr, c_int};
use std::marker::PhantomData;

use super::dialect;
use super::sys::{self, State, by_version};
use crate::formats::path::Step;
use crate::printf::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `nil`, or an argument that was not passed.
    Nil,
    Boolean,
    Number,
    String,
    Table,
    Function,
    Other,
}

/// A slot that keeps its index and its value for `'v`, or a missing argument.
#[derive(Clone, Copy)]
pub struct Value<'v> {
    pub(in crate::host) state: State,
    /// 0 for a missing argument.
    pub(in crate::host) index: c_int,
    slot: PhantomData<&'v ()>,
}

impl<'v> Value<'v> {
    /// # Safety
    /// `index` is 0, or names the same slot for `'v`, during which nothing pops or replaces it.
    pub(in crate::host) unsafe fn new(state: State, index: c_int) -> Self {
        Self { state, index, slot: PhantomData }
    }

    pub fn is_missing(self) -> bool {
        self.index == 0
    }

    pub(in crate::host) fn tag(self) -> c_int {
        if self.is_missing() {
            return sys::LUA_TNONE;
        }
        // SAFETY: the index is valid.
        unsafe { sys::lua_type(self.state, self.index) }
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        match self.tag() {
            sys::LUA_TSTRING => Kind::String,
            sys::LUA_TNUMBER => Kind::Number,
            sys::LUA_TNONE | sys::LUA_TNIL => Kind::Nil,
            sys::LUA_TBOOLEAN => Kind::Boolean,
            sys::LUA_TTABLE => Kind::Table,
            sys::LUA_TFUNCTION => Kind::Function,
            _ => Kind::Other,
        }
    }

    pub fn type_name(self) -> &'static str {
        // SAFETY: every host names each tag with a static C string.
        unsafe { CStr::from_ptr(sys::lua_typename(self.state, self.tag())) }.to_str().unwrap_or("?")
    }

    pub fn is_true(self) -> bool {
        // SAFETY: the index is valid.
        !self.is_missing() && unsafe { sys::lua_toboolean(self.state, self.index) } != 0
    }

    /// The bytes of a string. A number becomes a string in its slot, which allocates.
    #[inline(always)]
    pub fn string(self) -> Option<&'v [u8]> {
        if self.is_missing() {
            return None;
        }
        let mut len = std::mem::MaybeUninit::uninit();
        // SAFETY: the slot holds the string for `'v`, and Lua never moves or changes one. The
        // length is set whenever the pointer is not null.
        unsafe {
            let bytes = sys::lua_tolstring(self.state, self.index, len.as_mut_ptr());
            (!bytes.is_null()).then(|| std::slice::from_raw_parts(bytes.cast(), len.assume_init()))
        }
    }

    /// A number, or a string that reads as one.
    pub fn number(self) -> Option<f64> {
        // SAFETY: the index is valid.
        if self.is_missing() { None } else { unsafe { sys::to_number(self.state, self.index) } }
    }

    /// An integer by the host's rule: before 5.3, a fraction is cut off.
    pub fn integer(self) -> Option<i64> {
        // SAFETY: the index is valid.
        if self.is_missing() { None } else { unsafe { sys::to_integer(self.state, self.index) } }
    }

    /// An integer by the rule of 5.3 and later, on every host. An `int64_t` or a `uint64_t` gives
    /// its bits.
    #[inline(always)]
    pub fn whole_number(self) -> Option<i64> {
        if dialect().has_integers {
            return self.integer();
        }
        let Some(number) = self.number() else {
            return self.boxed_integer().map(|value| value as i64);
        };
        let whole = number as i64;
        // Past 2^53, reading a string may have rounded it.
        let is_exact = || whole != i64::MAX && self.kind() == Kind::Number;
        (whole as f64 == number && (whole.unsigned_abs() < 1 << 53 || is_exact())).then_some(whole)
    }

    /// Whether it is a number of the integer subtype.
    pub fn is_integer(self) -> bool {
        by_version!("lua51" | "lua52" => { false } else {
            // SAFETY: the index is valid.
            !self.is_missing() && unsafe { sys::lua_isinteger(self.state, self.index) } != 0
        })
    }

    /// The value of a number, with its subtype.
    #[inline(always)]
    pub fn typed_number(self) -> Number {
        match self.is_integer() {
            true => Number::Integer(self.integer().unwrap_or_default()),
            false => Number::Float(self.number().unwrap_or_default()),
        }
    }

    /// The step of a path that has this as its key. It never allocates, so no finalizer runs.
    pub(in crate::host) fn as_step(self) -> Step<'v> {
        match self.kind() {
            Kind::String => Step::Name(self.string().unwrap_or_default()),
            Kind::Boolean => Step::Boolean(self.is_true()),
            Kind::Number => match self.whole_number() {
                Some(whole) => Step::Index(whole),
                None => Step::Float(self.number().unwrap_or_default()),
            },
            _ => Step::Other(self.type_name()),
        }
    }

    /// Whether it is the light userdata that `json.null` is.
    pub fn is_null_pointer(self) -> bool {
        self.tag() == sys::LUA_TLIGHTUSERDATA && self.address() == 0
    }

    /// The address that `%p` shows, or 0.
    pub fn address(self) -> usize {
        if self.is_missing() {
            return 0;
        }
        // SAFETY: the index is valid.
        unsafe { sys::lua_topointer(self.state, self.index) }.addr()
    }
}
