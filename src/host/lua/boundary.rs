//! Where Lua calls Rust, and where Rust's errors become Lua's.

use std::ffi::{CStr, c_int};
use std::fmt::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::frame::UNBALANCED;
use super::sys::{self, State, by_version};
use super::{Args, Stack, dialect, out_of_memory};
use crate::error::{Error, Result};
use crate::kernel::Room;

/// Runs an algorithm, and turns a panic in it into an error.
///
/// The catch cannot go around a whole call: LuaJIT, and Lua built as C++, raise by unwinding,
/// and Rust aborts when it catches an exception that is not its own. So it goes around the code
/// that may panic, and `Send` keeps Lua out, as no handle to Lua is `Send`. The rest of `api` and
/// `host` is linted not to panic. This also means that no finalizer can run inside a shield.
///
/// ```
/// use quickstring::{error::Error, host::shield};
/// assert!(matches!(shield(|| b"ab".split_at(3)), Err(Error::Internal(_))));
/// ```
///
/// ```compile_fail,E0277
/// fn raises_inside(stack: &mut quickstring::host::Stack) {
///     quickstring::host::shield(|| stack.push_string(b"may raise")).unwrap();
/// }
/// ```
#[inline(always)]
pub fn shield<R>(algorithm: impl FnOnce() -> R + Send) -> Result<R> {
    catch_unwind(AssertUnwindSafe(algorithm)).map_err(|_| Error::Internal("panic"))
}

/// The Rust side of a Lua function. Made by [`function!`].
pub trait Body {
    const NAME: &'static CStr;
    /// A drop-in function is named in errors as the host's own would be.
    const IS_DROP_IN: bool;

    /// Returns how many of the values on top of the stack are results.
    fn call<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> Result<usize>;
}

#[derive(Clone, Copy)]
pub struct Function {
    pub(in crate::host) name: &'static CStr,
    pub(in crate::host) entry: sys::lua_CFunction,
}

impl Function {
    pub const fn new<B: Body>() -> Self {
        Self { name: B::NAME, entry: entry::<B> }
    }
}

/// `function!(c"name", path)`, or `function!(drop_in c"name", path)`.
macro_rules! function {
    (drop_in $name:literal, $body:expr) => {
        $crate::host::function!(true, $name, $body)
    };
    ($name:literal, $body:expr) => {
        $crate::host::function!(false, $name, $body)
    };
    ($is_drop_in:literal, $name:literal, $body:expr) => {{
        struct This;
        impl $crate::host::Body for This {
            const NAME: &'static std::ffi::CStr = $name;
            const IS_DROP_IN: bool = $is_drop_in;

            #[inline(always)]
            fn call<'a>(
                args: $crate::host::Args<'a>,
                stack: &mut $crate::host::Stack<'a>,
            ) -> $crate::error::Result<usize> {
                $body(args, stack)
            }
        }
        $crate::host::Function::new::<This>()
    }};
}
pub(crate) use function;

unsafe extern "C-unwind" fn entry<B: Body>(state: State) -> c_int {
    // SAFETY: Lua has just called this, and `open` and `push_function` give it its upvalues.
    let (args, mut stack) =
        unsafe { (Args::new(state, sys::lua_gettop(state) as usize), Stack::new(state)) };
    let outcome = B::call(args, &mut stack)
        .and_then(|count| stack.check_balance(args.count()).map(|()| count));
    let name = if B::IS_DROP_IN { Name::OfCall(B::NAME) } else { Name::Fixed(B::NAME) };
    // SAFETY: the body has returned, so nothing borrows the stack.
    unsafe { leave(stack, outcome, Some(name)) }
}

/// Returns to Lua, or raises.
///
/// # Safety
/// This ends the C function that `stack` belongs to, and nothing may borrow from its slots.
pub(in crate::host) unsafe fn leave(
    stack: Stack,
    outcome: Result<usize>,
    name: Option<Name>,
) -> c_int {
    let error = match outcome {
        Ok(count) if count <= stack.depth => return count as c_int,
        Ok(_) => UNBALANCED,
        Err(error) => error,
    };
    // SAFETY: `depth` values lie above the arguments.
    unsafe { raise(stack.state, stack.depth, error, name) }
}

#[cold]
#[inline(never)]
unsafe fn raise(state: State, depth: usize, error: Error, name: Option<Name>) -> c_int {
    let mut room = Room::<160>::new();
    let mut sink = room.sink();
    // Every message fits, and one that did not would only be cut short.
    let _ = write!(sink, "{error}");
    let message = sink.written();
    // SAFETY: popping our values frees the 20 slots that every C function starts with. Each
    // pointer given to a format is to a string that is on the stack, or static.
    unsafe {
        if error == Error::Caught && depth > 0 {
            sys::lua_error(state);
        }
        let arguments = sys::lua_gettop(state) as usize - depth;
        if error == Error::Pushed && depth > 0 {
            sys::lua_insert(state, arguments as c_int + 1);
            sys::lua_settop(state, arguments as c_int + 1);
        } else {
            sys::lua_settop(state, arguments as c_int);
            if error == Error::OUT_OF_MEMORY {
                out_of_memory::raise(state);
            }
            sys::push_bytes(state, message.as_ptr(), message.len());
        }
        let text = sys::lua_tostring(state, -1);
        match error {
            Error::Memory(_) => sys::lua_error(state),
            Error::Argument(index, _) => bad_argument(state, index as c_int, text, name),
            Error::Type(index, _) => {
                let got = if index <= arguments {
                    type_name(state, index as c_int)
                } else {
                    c"no value".as_ptr()
                };
                let text = sys::lua_pushfstring(state, c"%s, got %s".as_ptr(), text, got);
                bad_argument(state, index as c_int, text, name)
            }
            // LuaJIT's own `luaL_error` finds positions that its `luaL_where` does not.
            _ => by_version!("lua51" => { sys::luaL_error(state, c"%s".as_ptr(), text) } else {
                // Unlike a format, this keeps a zero in the message.
                sys::luaL_where(state, 1);
                sys::lua_insert(state, -2);
                sys::lua_concat(state, 2);
                sys::lua_error(state)
            }),
        }
    }
}

/// The name that the host's type errors give to the value at an absolute index.
unsafe fn type_name(state: State, index: c_int) -> *const std::ffi::c_char {
    // SAFETY: the caller has free slots, and leaves a `__name` on the stack while it is used.
    unsafe {
        let tag = sys::lua_type(state, index);
        if dialect().names_types {
            if sys::get_metafield(state, index, c"__name")
                && sys::lua_type(state, -1) == sys::LUA_TSTRING
            {
                return sys::lua_tostring(state, -1);
            } else if tag == sys::LUA_TLIGHTUSERDATA {
                return c"light userdata".as_ptr();
            }
        }
        sys::lua_typename(state, tag)
    }
}

/// A host may be built with a larger `LUA_IDSIZE`, which moves the last field further on.
#[repr(C)]
pub(in crate::host) struct PaddedDebug {
    pub info: sys::lua_Debug,
    padding: [u8; 4096],
}

impl PaddedDebug {
    pub fn new() -> Self {
        // SAFETY: every field is a number, a pointer or an array of bytes.
        unsafe { std::mem::zeroed() }
    }

    pub fn record(&mut self) -> *mut sys::lua_Debug {
        (&raw mut *self).cast()
    }
}

/// What an error calls the function that raised it.
#[derive(Clone, Copy)]
pub(in crate::host) enum Name {
    Fixed(&'static CStr),
    /// The name at the call, as the host has it, and this one where the call gives none. The host
    /// would search the loaded modules, and find another of our names in each run.
    OfCall(&'static CStr),
}

/// Like `luaL_argerror`, which cannot always tell a function's name.
unsafe fn bad_argument(
    state: State,
    index: c_int,
    problem: *const std::ffi::c_char,
    name: Option<Name>,
) -> c_int {
    // SAFETY: level 0 is this C function. Option "n" sets `namewhat` to a static string or null.
    unsafe {
        let mut padded = PaddedDebug::new();
        let record = padded.record();
        if sys::lua_getstack(state, 0, record) != 0 {
            sys::lua_getinfo(state, c"n".as_ptr(), record);
        }
        let info = &padded.info;
        let name = match name {
            Some(Name::Fixed(name)) => Some(name),
            // Lua 5.1 and LuaJIT search nothing, and say '?'.
            Some(Name::OfCall(name)) if info.name.is_null() && !cfg!(feature = "lua51") => {
                Some(name)
            }
            _ => None,
        };
        let is_method = !info.namewhat.is_null() && CStr::from_ptr(info.namewhat) == c"method";
        match (name, index - c_int::from(is_method)) {
            (Some(name), shown @ 1..) => sys::luaL_error(
                state,
                c"bad argument #%d to '%s' (%s)".as_ptr(),
                shown,
                name.as_ptr(),
                problem,
            ),
            _ => sys::luaL_argerror(state, index, problem),
        }
    }
}
