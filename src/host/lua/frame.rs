//! The part of the stack above the arguments.

use std::ffi::c_int;
use std::marker::PhantomData;

use super::sys::{self, State};
use super::{Anchored, Value, dialect};
use crate::error::{Error, Result};

/// Counts what has been pushed, so that it never overflows and never pops what is not its own.
pub struct Stack<'a> {
    pub(in crate::host) state: State,
    /// The values above the arguments.
    pub(in crate::host) depth: usize,
    /// So many of them are kept until the call returns.
    pub(super) kept: usize,
    /// The depth that is known to fit, with [`SPARE`] slots above it.
    room: usize,
    call: PhantomData<fn(&'a ()) -> &'a ()>,
}

/// Slots that are always free, so that growing a builder, a buffer or a workspace needs no check.
/// Lua 5.1 would fail one in a call that has thousands of arguments.
const SPARE: usize = 2;

pub(in crate::host) const UNBALANCED: Error = Error::Internal("unbalanced stack");

impl<'a> Stack<'a> {
    /// # Safety
    /// `state` has just entered a C function, which runs for `'a` and has no other `Stack` in use.
    pub(in crate::host) unsafe fn new(state: State) -> Self {
        let room = sys::LUA_MINSTACK as usize - SPARE;
        Self { state, depth: 0, kept: 0, room, call: PhantomData }
    }

    /// Runs a rare path in a function of its own. It gets a copy, so that the usual path can keep
    /// this one in registers.
    #[inline(always)]
    pub fn out_of_line<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        #[inline(never)]
        fn call<S, R>(stack: &mut S, body: impl FnOnce(&mut S) -> R) -> R {
            body(stack)
        }
        let mut copy = Self { ..*self };
        let result = call(&mut copy, body);
        *self = copy;
        result
    }

    /// Makes sure of `count` free slots.
    #[inline(always)]
    pub(in crate::host) fn need(&mut self, count: usize) {
        if self.depth + count > self.room {
            // SAFETY: this grows the stack or raises. Callers ask for a few slots only.
            unsafe { sys::check_stack(self.state, (count + SPARE) as c_int) };
            self.room = self.depth + count;
        }
    }

    /// Makes room for many results, or fails where the host's `luaL_checkstack` would.
    #[inline(always)]
    pub fn reserve(&mut self, count: usize, what: &'static str) -> Result<()> {
        if self.depth.saturating_add(count) > self.room {
            let asked = c_int::try_from(count.saturating_add(dialect().stack_margin));
            // SAFETY: `lua_checkstack` takes any count that is not negative.
            if !asked.is_ok_and(|asked| unsafe { sys::lua_checkstack(self.state, asked) } != 0) {
                return Err(Error::StackOverflow(what));
            }
            self.room = self.room.max((self.depth + count).saturating_sub(SPARE));
        }
        Ok(())
    }

    /// Accounts for the one value that `push` adds, using at most `slots` on the way.
    #[inline(always)]
    pub(in crate::host) fn push_with<R>(
        &mut self,
        slots: usize,
        push: impl FnOnce(State) -> R,
    ) -> R {
        self.need(slots);
        self.depth += 1;
        push(self.state)
    }

    #[inline(always)]
    pub fn push_nil(&mut self) {
        // SAFETY: there is a free slot.
        self.push_with(1, |state| unsafe { sys::lua_pushnil(state) });
    }

    #[inline(always)]
    pub fn push_boolean(&mut self, value: bool) {
        // SAFETY: there is a free slot.
        self.push_with(1, |state| unsafe { sys::lua_pushboolean(state, value.into()) });
    }

    #[inline(always)]
    pub fn push_integer(&mut self, value: i64) {
        // SAFETY: there is a free slot.
        self.push_with(1, |state| unsafe { sys::push_integer(state, value) });
    }

    /// Pushes a length, a count or a position.
    #[inline(always)]
    pub fn push_size(&mut self, value: usize) {
        self.push_integer(value as i64);
    }

    #[inline(always)]
    pub fn push_number(&mut self, value: f64) {
        // SAFETY: there is a free slot.
        self.push_with(1, |state| unsafe { sys::lua_pushnumber(state, value) });
    }

    #[inline(always)]
    pub fn push_string(&mut self, bytes: &[u8]) {
        // SAFETY: there is a free slot, and no finalizer can reach bytes that are borrowed.
        self.push_with(1, |state| unsafe { sys::push_bytes(state, bytes.as_ptr(), bytes.len()) });
    }

    /// Pushes an argument again, or `nil` for a missing one.
    #[inline(always)]
    pub fn push_value(&mut self, value: Value<'a>) {
        if value.is_missing() {
            return self.push_nil();
        }
        // SAFETY: there is a free slot, and a value that lives for `'a` has an absolute index.
        self.push_with(1, |state| unsafe { sys::lua_pushvalue(state, value.index) });
    }

    /// Pushes some of the bytes of a string argument: that same string, if they are all of it.
    #[inline(always)]
    pub fn push_part(&mut self, whole: Anchored<'a>, part: &[u8]) {
        if part.len() == whole.bytes.len() {
            self.push_value(whole.slot)
        } else {
            self.push_string(part)
        }
    }

    /// Joins the last strings into one.
    pub(in crate::host) fn concatenate(&mut self, count: usize) -> Result<()> {
        self.consume(count)?;
        // SAFETY: the values are ours, and become one.
        self.push_with(1, |state| unsafe { sys::lua_concat(state, count as c_int) });
        Ok(())
    }

    /// Pushes each byte as an integer, within the host's own limit for `byte`. At that limit the
    /// spare slots are those that every host keeps beyond it.
    #[inline(always)]
    pub fn push_bytes_as_integers(&mut self, bytes: &[u8]) -> Result<()> {
        const TOO_LONG: &str = "string slice too long";
        if bytes.len() > dialect().max_byte_results {
            return Err(Error::Message(TOO_LONG));
        } else if !dialect().push_grows_stack {
            self.reserve(bytes.len(), TOO_LONG)?;
        }
        for &byte in bytes {
            // SAFETY: the slots are reserved, and LuaJIT grows its stack on each push.
            unsafe { sys::push_integer(self.state, byte.into()) };
        }
        self.depth += bytes.len();
        Ok(())
    }

    /// The last value pushed. While it or its bytes are in use, the stack cannot change:
    ///
    /// ```
    /// fn fine(stack: &mut quickstring::host::Stack) -> Option<usize> {
    ///     let len = stack.top().string()?.len();
    ///     stack.pop();
    ///     Some(len)
    /// }
    /// ```
    ///
    /// ```compile_fail,E0502
    /// fn popped(stack: &mut quickstring::host::Stack) -> Option<usize> {
    ///     let bytes = stack.top().string()?;
    ///     stack.pop();
    ///     Some(bytes.len())
    /// }
    /// ```
    ///
    /// A lookup replaces its key, so the same goes for that:
    ///
    /// ```compile_fail,E0502
    /// use quickstring::host::{Stack, Table};
    /// fn replaced<'a>(stack: &mut Stack<'a>, table: Table<'a>) -> Option<usize> {
    ///     let key = stack.top().string()?;
    ///     stack.look_up(table).ok()?;
    ///     Some(key.len())
    /// }
    /// ```
    ///
    /// An argument's bytes last through anything, but not past the call:
    ///
    /// ```compile_fail
    /// fn escaped(args: quickstring::host::Args) -> Option<&'static [u8]> {
    ///     args.string(1).ok()
    /// }
    /// ```
    pub fn top(&self) -> Value<'_> {
        // SAFETY: every change to the stack that outlasts its method needs `&mut self`.
        unsafe { Value::new(self.state, if self.depth > self.kept { -1 } else { 0 }) }
    }

    /// Pops the last value, unless it is kept.
    pub fn pop(&mut self) {
        if self.consume(1).is_ok() {
            // SAFETY: the value is ours, and `&mut self` shows that nothing borrows it.
            unsafe { sys::lua_pop(self.state, 1) };
        }
    }

    /// Accounts for values that the caller is about to take off.
    pub(in crate::host) fn consume(&mut self, count: usize) -> Result<()> {
        self.depth =
            self.depth.checked_sub(count).filter(|&left| left >= self.kept).ok_or(UNBALANCED)?;
        Ok(())
    }

    /// Keeps everything pushed so far until the call returns. Gives the index of the last value,
    /// from the number of arguments.
    pub(in crate::host) fn keep(&mut self, arguments: usize) -> c_int {
        self.kept = self.depth;
        (arguments + self.depth) as c_int
    }

    /// Pushes `N` nils, and keeps them. Gives their indices, from the number of arguments.
    #[inline(always)]
    pub(in crate::host) fn keep_slots<const N: usize>(&mut self, arguments: usize) -> [c_int; N] {
        self.need(N);
        self.depth += N;
        let last = self.keep(arguments);
        // SAFETY: there is room for the new slots, which are counted.
        unsafe { sys::lua_settop(self.state, last) };
        std::array::from_fn(|index| last - (N - 1 - index) as c_int)
    }

    /// In a debug build, checks our count against Lua's.
    pub(in crate::host) fn check_balance(&self, arguments: usize) -> Result<()> {
        // SAFETY: this only reads.
        let top = || unsafe { sys::lua_gettop(self.state) } as usize;
        if cfg!(debug_assertions) && top() != arguments + self.depth {
            Err(UNBALANCED)
        } else {
            Ok(())
        }
    }
}
