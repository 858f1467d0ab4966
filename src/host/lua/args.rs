//! The arguments of a call. They stay in their slots until it returns.

use std::ffi::c_int;
use std::marker::PhantomData;

use super::sys::State;
use super::{Kind, Value, dialect};
use crate::error::{Error, Problem, Result};

#[derive(Clone, Copy)]
pub struct Args<'a> {
    pub(in crate::host) state: State,
    count: usize,
    call: PhantomData<&'a ()>,
}

/// Bytes, and the slot whose value keeps them alive and unchanged for the rest of the call.
#[derive(Clone, Copy)]
pub struct Anchored<'a> {
    pub(in crate::host) bytes: &'a [u8],
    pub(in crate::host) slot: Value<'a>,
}

impl<'a> Anchored<'a> {
    pub fn bytes(self) -> &'a [u8] {
        self.bytes
    }
}

impl<'a> Args<'a> {
    /// # Safety
    /// `state` is running, for `'a`, a closure with the upvalues that `upvalues` describes, and
    /// `count` is the number of its arguments.
    pub(in crate::host) unsafe fn new(state: State, count: usize) -> Self {
        Self { state, count, call: PhantomData }
    }

    pub fn count(self) -> usize {
        self.count
    }

    /// The argument at a position from 1.
    pub fn get(self, index: usize) -> Value<'a> {
        // SAFETY: `Stack` never pops or replaces an argument.
        unsafe { Value::new(self.state, if index <= self.count { index as c_int } else { 0 }) }
    }

    pub fn string(self, index: usize) -> Result<&'a [u8]> {
        self.get(index).string().ok_or(Error::Type(index, "string"))
    }

    pub fn anchored(self, index: usize) -> Result<Anchored<'a>> {
        Ok(Anchored { bytes: self.string(index)?, slot: self.get(index) })
    }

    pub fn number(self, index: usize) -> Result<f64> {
        self.get(index).number().ok_or(Error::Type(index, "number"))
    }

    /// See [`Value::integer`].
    pub fn integer(self, index: usize) -> Result<i64> {
        self.get(index).integer().ok_or_else(|| self.not_an_integer(index))
    }

    /// A position, as the host's `string` reads one.
    #[inline]
    pub fn position(self, index: usize) -> Result<i64> {
        self.integer(index).map(|position| dialect().positions.apply(position))
    }

    /// See [`Value::whole_number`].
    pub fn whole_number(self, index: usize) -> Result<i64> {
        self.get(index).whole_number().ok_or_else(|| self.not_an_integer(index))
    }

    /// Reads an argument that may be `nil` or missing, as in `optional(2, Args::string)`.
    #[inline(always)]
    pub fn optional<T>(
        self,
        index: usize,
        read: impl FnOnce(Self, usize) -> Result<T>,
    ) -> Result<Option<T>> {
        if index > self.count {
            return Ok(None);
        }
        match read(self, index) {
            Ok(value) => Ok(Some(value)),
            Err(_) if self.get(index).kind() == Kind::Nil => Ok(None),
            Err(error) => Err(error),
        }
    }

    fn not_an_integer(self, index: usize) -> Error {
        match self.get(index).number() {
            Some(_) => Error::Argument(index, Problem::NotAnInteger),
            None => Error::Type(index, "number"),
        }
    }
}
