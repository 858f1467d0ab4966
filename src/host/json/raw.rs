//! Raw values: userdata that hold a JSON text, which is never changed.

use std::ffi::CStr;
use std::slice;

use crate::error::{Error, Result};
use crate::host::lua::sys::{self, State};
use crate::host::lua::upvalues::ANCHORS;
use crate::host::{Args, Function, Kept, Kind, Stack, Value, function};

const NAME: &str = "quickstring.json.raw";
const METAMETHODS: [Function; 2] =
    [function!(c"__tostring", to_string), function!(c"__eq", equals)];

/// Makes their metatable, unless this state has it already.
pub fn prepare_raw<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<()> {
    args.push_kept(stack, Kept::JsonRaw);
    if stack.top().kind() == Kind::Nil {
        stack.pop();
        stack.push_table(0);
        let set_field = |stack: &mut Stack, name: &CStr| {
            // SAFETY: the value is ours, and lies on the table.
            stack.consume(1).map(|()| unsafe { sys::lua_setfield(args.state, -2, name.as_ptr()) })
        };
        for method in METAMETHODS {
            args.push_closure(stack, method.entry);
            set_field(stack, method.name)?;
        }
        for field in [c"__name", c"__metatable"] {
            stack.push_string(NAME.as_bytes());
            set_field(stack, field)?;
        }
        args.keep_top(stack, Kept::JsonRaw);
    }
    stack.pop();
    Ok(())
}

/// The text must be one JSON value.
pub fn push_raw<'a>(_: Args<'a>, stack: &mut Stack<'a>, text: &[u8]) {
    // SAFETY: there are two slots, and `Args` proves that we have the upvalues.
    stack.push_with(2, |state| unsafe { push(state, text) });
}

/// # Safety
/// The running function has the upvalues, and there are two free slots.
#[cold]
pub(super) unsafe fn push(state: State, text: &[u8]) {
    // SAFETY: the caller's promise. The block has the text's length, and no finalizer can reach
    // bytes that are borrowed. The place holds a table or nil.
    unsafe {
        let block = sys::new_block(state, text.len()).cast::<u8>();
        block.as_ptr().copy_from_nonoverlapping(text.as_ptr(), text.len());
        sys::raw_get(state, ANCHORS, Kept::JsonRaw as usize);
        sys::lua_setmetatable(state, -2);
    }
}

/// The text of a value that is raw.
///
/// # Safety
/// The running function has the upvalues, and there are two free slots.
pub(super) unsafe fn text_of(value: Value<'_>) -> Option<&[u8]> {
    let Value { state, index, .. } = value;
    // SAFETY: the caller's promise. Only `push` gives a userdata this metatable, after it has
    // filled it. The slot keeps it alive, and Lua never moves it.
    unsafe {
        if value.tag() != sys::LUA_TUSERDATA || sys::lua_getmetatable(state, index) == 0 {
            return None;
        }
        sys::raw_get(state, ANCHORS, Kept::JsonRaw as usize);
        let is_raw = sys::lua_rawequal(state, -1, -2) != 0;
        sys::lua_pop(state, 2);
        let bytes = sys::lua_touserdata(state, index).cast();
        is_raw.then(|| slice::from_raw_parts(bytes, sys::lua_rawlen(state, index)))
    }
}

fn argument<'a>(args: Args<'a>, stack: &mut Stack<'a>, index: usize) -> Option<&'a [u8]> {
    stack.need(2);
    // SAFETY: there are two slots, and `Args` proves that we have the upvalues.
    unsafe { text_of(args.get(index)) }
}

fn to_string<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let text = argument(args, stack, 1).ok_or(Error::Type(1, NAME))?;
    stack.push_string(text);
    Ok(1)
}

fn equals<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize> {
    let (first, second) = (argument(args, stack, 1), argument(args, stack, 2));
    stack.push_boolean(first.is_some() && first == second);
    Ok(1)
}
