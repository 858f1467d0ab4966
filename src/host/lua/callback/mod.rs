//! Calling Lua code.

mod depth;

use std::ffi::{CStr, c_int};

pub use depth::stack_room;

use super::boundary::leave;
use super::sys::{self, State, by_version};
use super::upvalues::{ANCHORS, Kept};
use super::{Args, Body, Kind, Stack, Value, out_of_memory, version};
use crate::error::{Error, Result};

impl<'a> Stack<'a> {
    /// Pushes what the host's own `format` makes of one directive and an argument. Only for a case
    /// that the [`Printer`](crate::dialect::Printer) calls foreign.
    pub fn push_host_formatted(&mut self, directive: &[u8], value: Value<'a>) -> Result<()> {
        let format = version::host_format().ok_or(Error::Internal("no format to call"))?;
        // SAFETY: there is a free slot, and the function has no upvalues.
        self.push_with(1, |state| unsafe { sys::lua_pushcclosure(state, format, 0) });
        self.push_string(directive);
        self.push_value(value);
        self.call(2)
    }

    /// Calls the function under its `count` arguments, and leaves its first result. Its error
    /// passes through our frames. See [`Args::guard_callbacks`].
    #[inline(always)]
    pub fn call(&mut self, count: usize) -> Result<()> {
        self.consume(count.saturating_add(1))?;
        self.depth += 1;
        // SAFETY: the function and its arguments are ours, and become one value.
        unsafe { sys::lua_call(self.state, count as c_int, 1) };
        Ok(())
    }

    /// Pushes the field of an argument's metatable, if there is one.
    pub fn push_metafield(&mut self, value: Value<'a>, name: &CStr) -> bool {
        self.need(2);
        // SAFETY: there are two slots, and the index is absolute.
        let found =
            !value.is_missing() && unsafe { sys::get_metafield(self.state, value.index, name) };
        self.depth += usize::from(found);
        found
    }
}

impl<'a> Args<'a> {
    #[inline(always)]
    pub fn has_tostring(self, stack: &mut Stack<'a>, value: Value<'a>) -> bool {
        stack.need(2);
        // SAFETY: there are two slots, which are left free again. The index is absolute.
        unsafe {
            if value.is_missing() || sys::lua_getmetatable(self.state, value.index) == 0 {
                return false;
            }
            sys::raw_get(self.state, ANCHORS, Kept::TostringKey as usize);
            let found = sys::lua_rawget(self.state, -2) != sys::LUA_TNIL;
            sys::lua_pop(self.state, 2);
            found
        }
    }

    /// Pushes what an argument's `__tostring` returns, if it has one.
    pub fn call_tostring(self, stack: &mut Stack<'a>, index: usize) -> Result<bool> {
        if !stack.push_metafield(self.get(index), c"__tostring") {
            return Ok(false);
        }
        self.guard_callbacks()?;
        stack.push_value(self.get(index));
        stack.call(1).map(|()| true)
    }

    /// Pushes the text that the host's `format` makes of a value for `%s`. On Lua 5.2 that may be
    /// whatever a `__tostring` returned.
    pub fn push_as_text(self, stack: &mut Stack<'a>, index: usize) -> Result<()> {
        let value = self.get(index);
        if value.is_missing() {
            return Err(Error::argument(index, "value expected"));
        }
        by_version!("lua51" => {
            match self.call_tostring(stack, index)? {
                true if matches!(stack.top().kind(), Kind::String | Kind::Number) => {}
                true => describe_top(self, stack)?,
                false => {
                    stack.push_value(value);
                    describe_top(self, stack)?;
                }
            }
        } else {
            self.guard_callbacks()?;
            // SAFETY: the index is absolute, and the call uses at most three slots.
            stack.push_with(3, |state| unsafe {
                let len = std::ptr::null_mut();
                by_version!("lua52" => {
                    sys::luaL_tolstring_(state, value.index, len)
                } else {
                    sys::luaL_tolstring(state, value.index, len)
                })
            });
        });
        Ok(())
    }

    /// Calls the first argument, and leaves all its results. It has no Lua line to blame for an
    /// error, so this raises that again.
    pub fn relay(self, stack: &mut Stack<'a>) -> Result<usize> {
        let before = stack.depth;
        stack.push_value(self.get(1));
        // SAFETY: the function is ours, and becomes its results or the error, which are counted.
        let status = unsafe {
            let status = sys::lua_pcall(self.state, 0, sys::LUA_MULTRET, 0);
            stack.depth = sys::lua_gettop(self.state) as usize - self.count();
            status
        };
        match status {
            0 => Ok(stack.depth - before),
            sys::LUA_ERRRUN if stack.top().kind() == Kind::String => Err(Error::Pushed),
            _ => Err(out_of_memory::caught(status)),
        }
    }

    /// Runs a body on the same arguments, and returns even a Lua error, as [`Error::Caught`].
    pub fn call_protected<B: Body>(self, stack: &mut Stack<'a>) -> Result<()> {
        stack.reserve(self.count() + 1, "too many arguments")?;
        self.push_closure(stack, protected_entry::<B>);
        (1..=self.count()).for_each(|index| stack.push_value(self.get(index)));
        stack.depth -= self.count();
        // A finalizer can get here while an outer call's failure is on its way out.
        let outer = self.nesting().failure.take();
        // SAFETY: the closure and its arguments are on top, and become one result or the error.
        let status = unsafe { sys::lua_pcall(stack.state, self.count() as c_int, 1, 0) };
        let failure = self.nesting().failure.replace(outer);
        if status != 0 {
            return Err(out_of_memory::caught(status));
        }
        stack.pop();
        failure.map_or(Ok(()), Err)
    }
}

/// Leaves an error of our own in the context, for the outer call to raise as its own.
unsafe extern "C-unwind" fn protected_entry<B: Body>(state: State) -> c_int {
    // SAFETY: Lua has just called this, and `push_closure` gave it its upvalues.
    let (args, mut stack) =
        unsafe { (Args::new(state, sys::lua_gettop(state) as usize), Stack::new(state)) };
    let outcome = match B::call(args, &mut stack) {
        Ok(_) => Ok(0),
        // These two are on this call's stack, which the outer call cannot see.
        Err(error @ (Error::Caught | Error::Pushed)) => Err(error),
        Err(error) => {
            args.nesting().failure.set(Some(error));
            Ok(0)
        }
    };
    // SAFETY: the body has returned, so nothing borrows the stack.
    unsafe { leave(stack, outcome, None) }
}

/// Replaces the top value by LuaJIT's plain text for it. Its C API has no `luaL_tolstring`.
#[cfg(feature = "lua51")]
fn describe_top(args: Args, stack: &mut Stack) -> Result<()> {
    args.guard_callbacks()?;
    let (kind, is_true) = (stack.top().kind(), stack.top().is_true());
    stack.consume(1)?;
    // SAFETY: the value is ours, and is replaced by one other, using three more slots.
    stack.push_with(4, |state| unsafe {
        if kind == Kind::Function {
            // Only the host can name a built-in function.
            sys::raw_get(state, ANCHORS, Kept::HostFormat as usize);
            sys::lua_pushstring(state, c"%s".as_ptr());
            sys::lua_pushvalue(state, -3);
            sys::lua_call(state, 2, 1);
            return sys::lua_replace(state, -2);
        }
        match kind {
            Kind::String | Kind::Number => return,
            Kind::Nil => sys::lua_pushstring(state, c"nil".as_ptr()),
            Kind::Boolean => {
                sys::lua_pushstring(state, if is_true { c"true" } else { c"false" }.as_ptr())
            }
            _ => {
                let (name, address) =
                    (sys::luaL_typename(state, -1), sys::lua_topointer(state, -1));
                sys::lua_pushfstring(state, c"%s: %p".as_ptr(), name, address)
            }
        };
        sys::lua_replace(state, -2);
    });
    Ok(())
}
