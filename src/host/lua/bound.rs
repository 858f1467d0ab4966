//! Functions that carry a value, as each of lua-cjson's carries its settings.

use std::ffi::c_int;

use super::upvalues::UPVALUES;
use super::{Args, Function, Stack, Value, out_of_memory, sys};
use crate::error::{Error, Result};

/// A function that was not bound has no value there, which any host lets it ask.
const BOUND: c_int = sys::lua_upvalueindex(UPVALUES + 1);

pub fn push_function<'a>(
    stack: &mut Stack<'a>,
    function: Function,
    value: Value<'a>,
) -> Result<()> {
    if value.is_missing() {
        return Err(Error::argument(1, "value expected"));
    }
    // SAFETY: there are slots for the upvalues, which every function with a `Stack` has, and the
    // value has an absolute index.
    stack.push_with(UPVALUES as usize + 1, |state| unsafe {
        (1..=UPVALUES).for_each(|index| sys::lua_pushvalue(state, sys::lua_upvalueindex(index)));
        sys::lua_pushvalue(state, value.index);
        sys::lua_pushcclosure(state, function.entry, UPVALUES + 1);
    });
    Ok(())
}

/// The string that is the first item of the table that the running function carries.
#[inline(always)]
pub fn first_string<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Option<&'a [u8]> {
    // SAFETY: only a table is indexed, into a free slot, which is then kept.
    unsafe {
        if sys::lua_type(args.state, BOUND) != sys::LUA_TTABLE {
            return None;
        }
        stack.push_with(1, |state| sys::raw_get(state, BOUND, 1));
        Value::new(args.state, stack.keep(args.count())).string()
    }
}

/// Calls the function that the running one carries. Gives its result, or `nil` and its error.
pub fn call_protected<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    argument: Value<'a>,
) -> Result<usize> {
    args.guard_callbacks()?;
    // SAFETY: there are three slots. The call leaves one value above the nil.
    let status = unsafe {
        if sys::lua_type(args.state, BOUND) != sys::LUA_TFUNCTION {
            return Err(Error::Internal("no bound function"));
        }
        stack.push_nil();
        stack.push_with(2, |state| sys::lua_pushvalue(state, BOUND));
        stack.push_value(argument);
        stack.consume(1)?;
        sys::lua_pcall(args.state, 1, 1, 0)
    };
    match status {
        0 => Ok(1),
        sys::LUA_ERRRUN => Ok(2),
        _ => Err(out_of_memory::caught(status)),
    }
}
