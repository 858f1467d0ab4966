//! A fast path through LuaJIT's own serializer, which reads tables several times as fast as its C
//! API can. Where that is missing or fails, ours runs, so every error is ours.

use std::ffi::{CStr, c_int};
use std::sync::OnceLock;

use super::Dictionaries;
use super::dictionaries::BUILTIN_BUFFER;
use crate::host::lua::run_apart;
use crate::host::lua::sys::{self, State};
use crate::host::{Args, Kept, Kind, Stack, dialect};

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

local function new_for(annex)
  return new { dict = copy(annex[2]), metatable = copy(annex[3]) }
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
        if sys::lua_type(state, -1) == sys::LUA_TTABLE {
            sys::lua_pushstring(state, c"string.buffer".as_ptr());
            sys::lua_rawget(state, -2);
            sys::lua_replace(state, -2);
        }
        sys::lua_tocfunction(state, -1).map(|loader| loader as usize)
    }
}

#[derive(Clone, Copy)]
enum Call {
    Encode = 1,
    Decode,
    /// Makes a host's buffer with the dictionaries of an annex.
    New,
    BufferEncode,
    BufferGet,
    BufferSet,
    BufferDecode,
    BufferReset,
}

#[derive(Clone, Copy)]
pub enum Job {
    Encode,
    /// Only for bytes that have passed `serial::measure`, as the host believes any size.
    Decode,
}

impl<'a> Args<'a> {
    /// Pushes the job's result for the one value that `push_input` pushes, if the host can do it.
    /// This may leave other values below.
    #[inline(always)]
    pub fn try_builtin(
        self,
        stack: &mut Stack<'a>,
        job: Job,
        dictionaries: Dictionaries<'a>,
        push_input: impl FnOnce(&mut Stack<'a>),
    ) -> bool {
        if !dialect().has_serializer {
            return false;
        }
        self.push_kept(stack, Kept::BuiltinSerializer);
        if stack.top().kind() != Kind::Table && !self.load_calls(stack) {
            return false;
        }
        let calls = self.top_index(stack);
        push_input(stack);
        let input = self.top_index(stack);
        let mut builtin = Builtin { args: self, stack, calls };
        match (dictionaries.annex, job) {
            (0, Job::Encode) => builtin.call(Call::Encode, [input]),
            (0, Job::Decode) => builtin.call(Call::Decode, [input]),
            (annex, _) => builtin.with_dictionaries(job, input, annex),
        }
        .is_some()
    }

    #[inline(always)]
    pub(super) fn top_index(self, stack: &Stack) -> c_int {
        (self.count() + stack.depth) as c_int
    }

    /// Pushes and keeps the calls, unless what was kept, which is on top, says that there are none.
    #[cold]
    fn load_calls(self, stack: &mut Stack<'a>) -> bool {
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
            self.keep_top(stack, Kept::BuiltinSerializer);
        }
        status == 0
    }
}

/// Its methods take and give the absolute indexes of values, which they leave on the stack.
struct Builtin<'s, 'a> {
    args: Args<'a>,
    stack: &'s mut Stack<'a>,
    calls: c_int,
}

impl Builtin<'_, '_> {
    #[inline(always)]
    fn call<const N: usize>(&mut self, call: Call, arguments: [c_int; N]) -> Option<c_int> {
        // SAFETY: there are slots for the function and its arguments, which become the result or
        // the error.
        let status = self.stack.push_with(N + 1, |state| unsafe {
            sys::raw_get(state, self.calls, call as usize);
            arguments.into_iter().for_each(|index| sys::lua_pushvalue(state, index));
            sys::lua_pcall(state, N as c_int, 1, 0)
        });
        (status == 0).then(|| self.args.top_index(self.stack))
    }

    /// The host's buffer is out of the annex while in use, so a finalizer makes itself another.
    fn with_dictionaries(&mut self, job: Job, input: c_int, annex: c_int) -> Option<c_int> {
        // SAFETY: there are two slots, and the annex is a table.
        self.stack.push_with(2, |state| unsafe {
            sys::raw_get(state, annex, BUILTIN_BUFFER);
            sys::lua_pushnil(state);
            sys::raw_set(state, annex, BUILTIN_BUFFER);
        });
        let buffer = match self.stack.top().kind() {
            Kind::Nil => self.call(Call::New, [annex])?,
            _ => self.args.top_index(self.stack),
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
        // SAFETY: there is a slot, and the annex is a table.
        self.stack.push_with(1, |state| unsafe {
            sys::lua_pushvalue(state, buffer);
            sys::raw_set(state, annex, BUILTIN_BUFFER);
            sys::lua_pushvalue(state, result);
        });
        Some(result)
    }
}
