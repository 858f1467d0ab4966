//! The marks of other JSON libraries. They are looked for in the modules that are loaded.

use std::ffi::CStr;

use arrayvec::ArrayVec;

use crate::error::Result;
use crate::host::lua::sys::{self, push_raw_field};
use crate::host::{Args, Kind, Stack, Table, Value};

/// What a reader makes in place of our own marks.
#[derive(Clone, Copy, Default)]
pub struct StandIns<'a> {
    pub null: Option<Value<'a>>,
    /// The metatable of an object with no members.
    pub empty_object: Option<Table<'a>>,
}

impl<'a> StandIns<'a> {
    /// None outside Neovim. Both are kept until the call returns.
    pub fn of_neovim(args: Args<'a>, stack: &mut Stack<'a>) -> Result<Option<Self>> {
        args.guard_callbacks()?;
        stack.need(SLOTS);
        // SAFETY: there is room. Two values are left, which are counted and kept.
        let (null, empty) = unsafe {
            push_neovims(args.state);
            stack.depth += 2;
            let last = stack.keep(args.count());
            (Value::new(args.state, last - 1), Value::new(args.state, last))
        };
        let is_neovim = null.kind() == Kind::Other && empty.kind() == Kind::Table;
        Ok(is_neovim.then_some(Self { null: Some(null), empty_object: empty.table() }))
    }
}

/// What a value or a metatable stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Null,
    EmptyArray,
    /// These three are metatables.
    Array,
    ArrayIfEmpty,
    ObjectIfEmpty,
}

type Fields = &'static [(&'static CStr, Meaning)];

const CJSON: Fields = &[
    (c"array_mt", Meaning::Array),
    (c"empty_array_mt", Meaning::ArrayIfEmpty),
    (c"empty_array", Meaning::EmptyArray),
];
const MODULES: [(&CStr, Fields); 3] =
    [(c"cjson", CJSON), (c"cjson.safe", CJSON), (c"dkjson", &[(c"null", Meaning::Null)])];
/// The free slots that a search needs.
const SLOTS: usize = 4;

/// The address of each mark that was found. They are only compared, and each library keeps its own
/// marks alive.
pub struct ForeignMarks(ArrayVec<(usize, Meaning), 9>);

impl ForeignMarks {
    /// # Safety
    /// There are [`SLOTS`] free slots.
    #[cold]
    pub unsafe fn find(args: Args) -> Result<Self> {
        args.guard_callbacks()?;
        let (state, mut marks) = (args.state, ArrayVec::new());
        // SAFETY: the caller's promise. Each value is read while it is on top, and all are dropped.
        unsafe {
            let mut pop = |meaning| {
                let value = Value::new(state, -1);
                if matches!(value.kind(), Kind::Table | Kind::Other) {
                    let _ = marks.try_push((value.address(), meaning));
                }
                sys::lua_pop(state, 1);
            };
            push_neovims(state);
            pop(Meaning::ObjectIfEmpty);
            pop(Meaning::Null);
            push_raw_field(state, sys::LUA_REGISTRYINDEX, c"_LOADED");
            let loaded = sys::lua_gettop(state);
            for (module, fields) in MODULES {
                let is_loaded = push_raw_field(state, loaded, module) == sys::LUA_TTABLE;
                for &(name, meaning) in fields.iter().filter(|_| is_loaded) {
                    push_raw_field(state, loaded + 1, name);
                    pop(meaning);
                }
                sys::lua_pop(state, 1);
            }
            sys::lua_pop(state, 1);
        }
        Ok(Self(marks))
    }

    pub fn meaning(&self, address: usize) -> Option<Meaning> {
        self.0.iter().find(|mark| mark.0 == address).map(|mark| mark.1)
    }
}

/// Pushes `vim.NIL` and the metatable of `vim.empty_dict()`. Each is `nil` if there is none.
///
/// # Safety
/// There are [`SLOTS`] free slots, and callbacks are guarded.
unsafe fn push_neovims(state: sys::State) {
    // SAFETY: the caller's promise. Only a function is called.
    unsafe {
        push_raw_field(state, sys::LUA_REGISTRYINDEX, c"_LOADED");
        let first = sys::lua_gettop(state);
        for name in [c"_G", c"vim"] {
            push_raw_field(state, first, name);
            sys::lua_replace(state, first);
        }
        let has_null = push_raw_field(state, first, c"NIL") != sys::LUA_TNIL;
        if push_raw_field(state, first, c"empty_dict") == sys::LUA_TFUNCTION && has_null {
            sys::lua_call(state, 0, 1);
        }
        if sys::lua_type(state, -1) != sys::LUA_TTABLE || sys::lua_getmetatable(state, -1) == 0 {
            sys::lua_pushnil(state);
        }
        sys::lua_replace(state, -2);
        sys::lua_remove(state, first);
    }
}
