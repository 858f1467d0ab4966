//! LuaJIT's own serializer, which reads tables without the C API. Where it is missing or fails,
//! ours runs, so every error is ours.
//!
//! Gain: 2.3 times in decoding, 2.4 in encoding records, and 12 in encoding an array of numbers.

use std::ffi::{CStr, c_int};
use std::sync::OnceLock;

use super::Dictionaries;
use super::growth_limit::with_growth_limit;
use super::traversal::top_index;
use crate::host::lua::run_apart;
use crate::host::lua::sys::{self, State};
use crate::host::state::buffer::CACHED;
use crate::host::{Args, Kept, Kind, Stack, Value, dialect};

/// Takes the library's loader, and gives each [`Call`]. It uses no global, and shows nobody the
/// host's buffers, whose FFI methods a sandbox may have hidden. The calls themselves are made from
/// C: LuaJIT can crash when a compiled `decode` raises.
const CALLS: &CStr = cr#"-- quickstring
local library = (...)()
local new = library.new
-- This raises where the library is too early to know `metatable`.
local b = new { metatable = { {} } }
b:set("\14\0\8"):decode()

local function copy(list)
  local array = {}
  for i = 1, list and #list or 0 do array[i] = list[i] end
  return array
end

local function new_for(side_table)
  return new { dict = copy(side_table[3]), metatable = copy(side_table[4]) }
end

return { library.encode, library.decode, new_for, b.encode, b.get, b.set, b.decode, b.reset }
"#;

/// The address of the library's loader, in a state where no program has replaced it.
static OWN_LOADER: OnceLock<Option<usize>> = OnceLock::new();

unsafe extern "C-unwind" fn record_loader(state: State) -> c_int {
    // SAFETY: Lua has just called this, in a state of its own.
    let loader = unsafe {
        sys::luaopen_string(state);
        push_loader(state)
    };
    OWN_LOADER.get_or_init(|| loader);
    0
}

/// Pushes what stands as the library's loader, and gives its address if it is a C function.
///
/// # Safety
/// There are two free slots.
unsafe fn push_loader(state: State) -> Option<usize> {
    // SAFETY: the caller's promise. Only a table is read as one.
    unsafe {
        sys::lua_getfield(state, sys::LUA_REGISTRYINDEX, c"_PRELOAD".as_ptr());
        sys::push_raw_field(state, sys::lua_gettop(state), c"string.buffer");
        sys::lua_replace(state, -2);
        sys::lua_tocfunction(state, -1).map(|loader| loader as usize)
    }
}

#[derive(Clone, Copy)]
enum Call {
    Encode = 1,
    Decode,
    /// Makes a host's buffer with the dictionaries of a side table.
    New,
    BufferEncode,
    BufferGet,
    BufferSet,
    BufferDecode,
    BufferReset,
}

#[derive(Clone, Copy)]
enum Job {
    Encode,
    Decode,
}

/// Pushes the value's bytes, if the host can make them. This may leave other values below.
pub fn try_encode<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    value: Value<'a>,
    dictionaries: Dictionaries<'a>,
) -> bool {
    try_job(args, stack, Job::Encode, dictionaries, |stack| stack.push_value(value))
}

/// Pushes the value in the string that `push_bytes` pushes, if the host can make it. The string
/// must have passed `serial::measure`, as the host believes any size.
pub fn try_decode<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    dictionaries: Dictionaries<'a>,
    push_bytes: impl FnOnce(&mut Stack<'a>),
) -> bool {
    try_job(args, stack, Job::Decode, dictionaries, push_bytes)
}

fn try_job<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    job: Job,
    dictionaries: Dictionaries<'a>,
    push_input: impl FnOnce(&mut Stack<'a>),
) -> bool {
    if !dialect().has_serializer {
        return false;
    }
    args.push_kept(stack, Kept::BuiltinSerializer);
    if stack.top().kind() != Kind::Table && !load_calls(args, stack) {
        return false;
    }
    let calls = top_index(args, stack);
    push_input(stack);
    let input = top_index(args, stack);
    let mut builtin = Builtin { args, stack, calls };
    match (dictionaries.side_table, job) {
        (0, Job::Encode) => builtin.call(Call::Encode, [input]),
        (0, Job::Decode) => builtin.call(Call::Decode, [input]),
        (side_table, _) => builtin.with_dictionaries(job, input, side_table),
    }
    .is_some()
}

/// Pushes and keeps the calls, unless what was kept, which is on top, says that there are none.
#[cold]
fn load_calls<'a>(args: Args<'a>, stack: &mut Stack<'a>) -> bool {
    if stack.top().kind() == Kind::Boolean {
        return false;
    }
    // SAFETY: there are three slots, of which the first keeps the outcome.
    let status = stack.push_with(3, |state| unsafe {
        if OWN_LOADER.get().is_none() {
            run_apart(state, record_loader);
        }
        let status = sys::luaL_loadstring(state, CALLS.as_ptr());
        if status != 0 {
            return status;
        }
        // Through any other function, even `getfenv`, a program could see every value.
        if push_loader(state).is_none_or(|loader| OWN_LOADER.get() != Some(&Some(loader))) {
            sys::lua_pop(state, 1);
            return sys::LUA_ERRRUN;
        }
        sys::lua_pcall(state, 1, 1, 0)
    });
    if status != 0 {
        stack.push_boolean(false);
    }
    if status != sys::LUA_ERRMEM {
        args.keep_top(stack, Kept::BuiltinSerializer);
    }
    status == 0
}

/// Its methods take and give the absolute indexes of values, which they leave on the stack.
struct Builtin<'s, 'a> {
    args: Args<'a>,
    stack: &'s mut Stack<'a>,
    calls: c_int,
}

impl Builtin<'_, '_> {
    fn call<const N: usize>(&mut self, call: Call, arguments: [c_int; N]) -> Option<c_int> {
        // SAFETY: there are slots for the function and its arguments, which become the result or
        // the error.
        let status = self.stack.push_with(N + 1, |state| unsafe {
            sys::raw_get(state, self.calls, call as usize);
            arguments.into_iter().for_each(|index| sys::lua_pushvalue(state, index));
            let run = || sys::lua_pcall(state, N as c_int, 1, 0);
            match call {
                Call::Encode | Call::BufferEncode => with_growth_limit(state, run),
                _ => run(),
            }
        });
        (status == 0).then(|| top_index(self.args, self.stack))
    }

    /// The host's buffer is out of the side table while in use, so a finalizer makes itself another.
    fn with_dictionaries(&mut self, job: Job, input: c_int, side_table: c_int) -> Option<c_int> {
        // SAFETY: there are two slots, and the side table is a table.
        self.stack.push_with(2, |state| unsafe {
            sys::raw_get(state, side_table, CACHED);
            sys::lua_pushnil(state);
            sys::raw_set(state, side_table, CACHED);
        });
        let buffer = match self.stack.top().kind() {
            Kind::Nil => self.call(Call::New, [side_table])?,
            _ => top_index(self.args, self.stack),
        };
        let result = match job {
            Job::Encode => {
                self.call(Call::BufferEncode, [buffer, input])?;
                self.call(Call::BufferGet, [buffer])?
            }
            Job::Decode => {
                self.call(Call::BufferSet, [buffer, input])?;
                let value = self.call(Call::BufferDecode, [buffer])?;
                self.call(Call::BufferReset, [buffer]).and(Some(value))?
            }
        };
        // SAFETY: there is a slot, and the side table is a table.
        self.stack.push_with(1, |state| unsafe {
            sys::lua_pushvalue(state, buffer);
            sys::raw_set(state, side_table, CACHED);
            sys::lua_pushvalue(state, result);
        });
        Some(result)
    }
}
