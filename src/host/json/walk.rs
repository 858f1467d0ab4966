//! Lua values to JSON.
//!
//! A table may change meanwhile: a finalizer can run whenever the text grows, and `vim.empty_dict`
//! when other libraries' marks are looked for. The text stays well formed, as it only holds what
//! `lua_next` and `lua_rawgeti` really gave, and `lua_next` raises for a key that is gone.

use std::ffi::c_int;

use super::explain::explain;
use super::foreign::{ForeignMarks, Meaning};
use super::marks::EMPTY_ARRAY;
use super::members;
use super::nest::{Form, Level, Nest};
use super::output::{Output, Problem};
use super::shape::{self, Mark};
use crate::error::Result;
use crate::formats::json::write::{Layout, Refusal, Style};
use crate::host::lua::sealed;
use crate::host::lua::sys::{self, State};
use crate::host::{Args, Builder, Kept, Stack, Value};

/// Writes an argument into an empty builder.
#[inline(always)]
pub fn write<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    value: Value<'a>,
    null: Option<Value<'a>>,
    style: &Style,
    text: &mut Builder,
) -> Result<()> {
    let mut nest = Nest::new(args, stack);
    let (level, null) = (nest.top(), null.map(|null| null.index));
    let out = Output { text, style, problem: None };
    let mut walk =
        Walk { args, state: args.state, null, foreign: None, nest: &mut nest, level, out };
    // SAFETY: the nest is new, and values that live for `'a` have absolute indices.
    unsafe {
        sys::lua_pushvalue(args.state, value.index);
        walk.run().ok_or_else(|| explain(stack, walk.nest, walk.level, walk.out))
    }
}

struct Walk<'w, 'b> {
    args: Args<'w>,
    state: State,
    null: Option<c_int>,
    /// Most values need none, so they are looked for at the first that may.
    foreign: Option<ForeignMarks>,
    nest: &'w mut Nest,
    level: Level,
    out: Output<'w, 'b>,
}

/// The unsafe methods need the stack to hold what `level` says, with the nest's headroom above it.
impl Walk<'_, '_> {
    /// Writes and pops the value on top.
    unsafe fn run(&mut self) -> Option<()> {
        // SAFETY: a table that is found is the level's present value, and on top. A level that
        // has ended has left its table on top.
        unsafe {
            let mut has_table = self.item(self.level.value(), sys::lua_type(self.state, -1))?;
            loop {
                if has_table {
                    self.open()?;
                }
                let bracket;
                (has_table, bracket) = match self.level.form {
                    Form::Top => break,
                    Form::Array | Form::Proxy => (self.items()?, b']'),
                    Form::Object => (self.pairs()?, b'}'),
                    Form::Sorted => (self.members()?, b'}'),
                };
                if !has_table {
                    self.out.close(bracket, self.nest.depth)?;
                    self.level = self.nest.ascend(self.level.table);
                    sys::lua_pop(self.state, 1);
                }
            }
        }
        self.out.drop_comma();
        Some(())
    }

    /// Writes and pops the value on top, or tells that it is a table.
    #[inline(always)]
    unsafe fn item(&mut self, index: c_int, tag: c_int) -> Option<bool> {
        // SAFETY: the value is on top, at that index.
        unsafe {
            if tag == sys::LUA_TTABLE && !self.is_null(index) {
                return Some(true);
            }
            self.scalar(index, tag)?;
            sys::lua_settop(self.state, index - 1);
        }
        Some(false)
    }

    #[inline(always)]
    unsafe fn is_null(&self, index: c_int) -> bool {
        // SAFETY: both indices are valid.
        self.null.is_some_and(|null| unsafe { sys::lua_rawequal(self.state, index, null) } != 0)
    }

    #[inline(always)]
    unsafe fn scalar(&mut self, index: c_int, tag: c_int) -> Option<()> {
        // SAFETY: the value stays in its slot, and only a string is read as one.
        let (value, is_null) = unsafe { (Value::new(self.state, index), self.is_null(index)) };
        match tag {
            sys::LUA_TSTRING if !is_null => self.out.string(value.string()?, b','),
            sys::LUA_TNUMBER if !is_null => self.out.number(value),
            _ if is_null => self.out.put(b"null,"),
            // SAFETY: there is headroom.
            _ => unsafe { self.other_scalar(value, tag) },
        }
    }

    unsafe fn other_scalar(&mut self, value: Value, tag: c_int) -> Option<()> {
        if tag == sys::LUA_TUSERDATA
            // SAFETY: the caller has headroom.
            && let Some(text) = unsafe { sealed::bytes_of(value, Kept::JsonRaw) }
        {
            return self.out.raw(text);
        }
        match tag {
            sys::LUA_TBOOLEAN if value.is_true() => self.out.put(b"true,"),
            sys::LUA_TBOOLEAN => self.out.put(b"false,"),
            sys::LUA_TNIL => self.out.put(b"null,"),
            sys::LUA_TLIGHTUSERDATA if value.address() == 0 => self.out.put(b"null,"),
            sys::LUA_TLIGHTUSERDATA if value.address() == EMPTY_ARRAY => self.out.put(b"[],"),
            _ if self.skips(tag) => Some(()),
            _ => match self.out.style.cjson.is_none().then(|| value.boxed_integer()).flatten() {
                Some(integer) => self.out.boxed_integer(integer),
                // SAFETY: the caller has headroom.
                None => match unsafe { self.foreign_marks() }?.meaning(value.address()) {
                    Some(Meaning::Null) => self.out.put(b"null,"),
                    Some(Meaning::EmptyArray) => self.out.put(b"[],"),
                    _ => self.out.refuse(Refusal::Type(value.type_name())),
                },
            },
        }
    }

    unsafe fn foreign_marks(&mut self) -> Option<&ForeignMarks> {
        if self.foreign.is_none() {
            // SAFETY: the caller has headroom.
            self.foreign = Some(self.out.check(unsafe { ForeignMarks::find(self.args) })?);
        }
        self.foreign.as_ref()
    }

    /// What another library means by the table on top, which has this address, or by its metatable.
    #[inline(never)]
    unsafe fn resolve_unknown(&mut self, address: usize) -> Option<Mark> {
        let (state, is_cjson) = (self.state, self.out.style.cjson.is_some());
        // SAFETY: the caller has headroom, and the metatable is popped again.
        let (marks, metatable) = unsafe {
            let marks = self.foreign_marks()?;
            if sys::lua_getmetatable(state, -1) == 0 {
                return Some(Mark::None);
            }
            let metatable = Value::new(state, -1).address();
            sys::lua_pop(state, 1);
            (marks, metatable)
        };
        Some(match (marks.meaning(address), marks.meaning(metatable)) {
            (Some(Meaning::Null), _) => Mark::Null,
            (_, Some(Meaning::Array)) if is_cjson => Mark::RawLength,
            (_, Some(Meaning::Array)) => Mark::Array,
            (_, Some(Meaning::ArrayIfEmpty)) => Mark::ArrayIfEmpty,
            (_, Some(Meaning::ObjectIfEmpty)) => Mark::ObjectIfEmpty,
            _ => Mark::None,
        })
    }

    /// Whether values of this type are left out, as lua-cjson can be told to.
    #[inline(always)]
    fn skips(&self, tag: c_int) -> bool {
        tag > sys::LUA_TTABLE && self.out.style.cjson.is_some_and(|cjson| cjson.skips_unsupported)
    }

    /// Makes the table on top the level, and writes its bracket. One that stands for null is popped.
    #[inline(always)]
    unsafe fn open(&mut self) -> Option<()> {
        let (state, style) = (self.state, self.out.style);
        // SAFETY: the table is on top. Only an object's first pair is left above it.
        unsafe {
            let address = sys::lua_topointer(state, -1).addr();
            let (mut mark, has_order) =
                shape::mark_of(state, self.level.value(), style.cjson.is_some());
            if mark == Mark::Unknown {
                mark = self.resolve_unknown(address)?;
            }
            if mark == Mark::Null {
                sys::lua_pop(state, 1);
                return self.out.put(b"null,");
            } else if address == self.level.address || self.nest.is_open(address) {
                return self.out.refuse(Refusal::Cycle);
            } else if self.nest.depth >= style.max_depth as usize {
                return self.out.refuse(Refusal::TooDeep(style.max_depth));
            }
            let table = self.nest.descend(self.level);
            self.level = Level { form: Form::Array, table, count: 0, len: 0, address };
            let is_sorted = has_order || style.sorts;
            if mark == Mark::Proxy {
                return self.open_proxy();
            }
            sys::lua_pushnil(state);
            let layout = if sys::lua_next(state, table) == 0 {
                return self.open_empty(mark);
            } else if sys::lua_type(state, table + 1) != sys::LUA_TNUMBER && mark == Mark::None {
                Layout::Object
            } else {
                match self.lay_out(mark)? {
                    Some(layout) => layout,
                    None => return Some(()),
                }
            };
            match layout {
                Layout::Array(len) => self.open_as(Form::Array, len),
                Layout::Object if !is_sorted => self.open_as(Form::Object, 0),
                Layout::Object => {
                    sys::lua_settop(state, table);
                    match members::push_sorted(state, table, has_order, style) {
                        Ok(len) => self.open_as(Form::Sorted, len),
                        Err(refusal) => self.out.fail(Problem::InKey(refusal)),
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn open_empty(&mut self, mark: Mark) -> Option<()> {
        let is_array = match mark {
            Mark::None => self.out.style.is_empty_an_array,
            _ => !matches!(mark, Mark::Object | Mark::ObjectIfEmpty),
        };
        // Unlike `Form::Object`, a sorted one expects no first pair.
        self.open_as(if is_array { Form::Array } else { Form::Sorted }, 0)
    }

    #[inline(always)]
    fn open_as(&mut self, form: Form, len: usize) -> Option<()> {
        (self.level.form, self.level.len) = (form, len);
        self.out.put(if matches!(form, Form::Array | Form::Proxy) { b"[" } else { b"{" })
    }

    #[cold]
    unsafe fn open_proxy(&mut self) -> Option<()> {
        self.out.check(self.args.guard_callbacks())?;
        // SAFETY: the table is on top, and is again at the end.
        let len = unsafe {
            let has_len = sys::luaL_callmeta(self.state, self.level.table, c"__len".as_ptr()) != 0;
            let len = has_len.then(|| sys::to_number(self.state, -1)).flatten();
            sys::lua_settop(self.state, self.level.table);
            len
        };
        self.open_as(Form::Proxy, len.map_or(0, |len| (len as i32).max(0) as usize))
    }

    /// With the first pair on top, finds the layout, and keeps that pair only for an object. Gives
    /// none if it has written the bracket and every item.
    unsafe fn lay_out(&mut self, mark: Mark) -> Option<Option<Layout>> {
        let (state, table) = (self.state, self.level.table);
        // SAFETY: the table is at its index. Nothing allocates between the last two `lua_next`.
        unsafe {
            if mark == Mark::Object {
                return Some(Some(Layout::Object));
            } else if mark != Mark::RawLength && self.write_flat_array() {
                return Some(None);
            }
            sys::lua_settop(state, table);
            let by_length = Layout::Array(sys::lua_rawlen(state, table));
            let layout = match mark {
                Mark::RawLength => by_length,
                _ => match shape::layout_of(state, table, mark, self.out.style) {
                    Ok(Layout::Object) if mark == Mark::EmptyArray => by_length,
                    Ok(layout) => layout,
                    Err(refusal) => return self.out.fail(Problem::InTable(refusal)),
                },
            };
            if layout == Layout::Object {
                sys::lua_pushnil(state);
                sys::lua_next(state, table);
            }
            Some(Some(layout))
        }
    }

    /// With the first pair on top, writes an array that holds no table, or else nothing. It saves
    /// a pass over the keys.
    #[inline(always)]
    unsafe fn write_flat_array(&mut self) -> bool {
        let (state, table, start) = (self.state, self.level.table, self.out.text.bytes().len());
        let (key, value) = (table + 1, table + 2);
        // SAFETY: a pair is on top in each round, and nothing converts its key.
        let mut write = || unsafe {
            self.out.put(b"[")?;
            for position in 1.. {
                let tag = sys::lua_type(state, value);
                if tag >= sys::LUA_TTABLE || shape::position(Value::new(state, key))? != position {
                    return None;
                }
                self.out.new_line(self.nest.depth)?;
                self.scalar(value, tag)?;
                sys::lua_settop(state, key);
                if sys::lua_next(state, table) == 0 {
                    break;
                }
            }
            Some(())
        };
        write()
            .or_else(|| {
                self.out.text.truncate(start);
                None
            })
            .is_some()
    }

    /// Writes an array's next items, and tells whether it has stopped at a table.
    #[inline(always)]
    unsafe fn items(&mut self) -> Option<bool> {
        let (state, Level { form, table, len, .. }) = (self.state, self.level);
        while self.level.count < len {
            self.level.count += 1;
            // SAFETY: the table is on top, and each item is popped again.
            unsafe {
                if form == Form::Proxy {
                    sys::push_integer(state, self.level.count as i64);
                    sys::get_table(state, table);
                } else {
                    sys::raw_get(state, table, self.level.count);
                }
                let tag = sys::lua_type(state, table + 1);
                if !self.skips(tag) {
                    self.out.new_line(self.nest.depth)?;
                }
                if self.item(table + 1, tag)? {
                    return Some(true);
                }
            }
        }
        Some(false)
    }

    /// The same for an object, whose first pair is there already.
    #[inline(always)]
    unsafe fn pairs(&mut self) -> Option<bool> {
        let (state, table) = (self.state, self.level.table);
        let (key, value) = (table + 1, table + 2);
        // SAFETY: the last key is on top between rounds. Only a string is read as one.
        unsafe {
            while self.level.count == 0 || sys::lua_next(state, table) != 0 {
                self.level.count = 1;
                let tag = sys::lua_type(state, value);
                if self.skips(tag) {
                    // It gets no key.
                } else if sys::lua_type(state, key) == sys::LUA_TSTRING {
                    self.out.key(Value::new(state, key).string()?, self.nest.depth)?;
                } else {
                    let named = members::push_name(state, table, key, self.out.style);
                    named.map_or_else(|refusal| self.out.fail(Problem::InKey(refusal)), Some)?;
                    self.pop_name()?;
                }
                if self.item(value, tag)? {
                    return Some(true);
                }
            }
        }
        Some(false)
    }

    /// The same for a sorted object.
    #[inline(always)]
    unsafe fn members(&mut self) -> Option<bool> {
        let (state, Level { table, len, .. }) = (self.state, self.level);
        // SAFETY: unless there are none, the members lie above the table.
        unsafe {
            for index in self.level.count..len {
                self.level.count = index + 1;
                members::push_member(state, table, index, false);
                self.pop_name()?;
                members::push_member(state, table, index, true);
                if self.item(self.level.value(), sys::lua_type(state, -1))? {
                    return Some(true);
                }
            }
            sys::lua_settop(state, table);
        }
        Some(false)
    }

    /// Writes the string on top as a key.
    unsafe fn pop_name(&mut self) -> Option<()> {
        // SAFETY: it stays in its slot until it has been written.
        unsafe {
            self.out.key(Value::new(self.state, -1).string()?, self.nest.depth)?;
            sys::lua_pop(self.state, 1);
        }
        Some(())
    }
}
