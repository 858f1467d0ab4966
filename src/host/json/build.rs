//! Lua values from a tape. No finalizer can reach the tape, or a table that is not finished.

use std::ffi::c_int;
use std::ptr;

use super::StandIns;
use super::marks::{self, ORDER, mark_top};
use super::nest::{Form, Level, Nest};
use crate::error::{Error, Result};
use crate::formats::json::read::{Options, Token, Tokens};
use crate::host::lua::sealed;
use crate::host::lua::sys::{self, State};
use crate::host::{Args, Kept, Stack};

/// Pushes the value on the tape or, given a `count`, an array of that many.
#[inline(always)]
pub fn build<'a>(
    args: Args<'a>,
    stack: &mut Stack<'a>,
    tokens: Tokens,
    count: Option<usize>,
    options: &Options,
    stand_ins: StandIns<'a>,
) -> Result<()> {
    let mut numbers;
    let mut keys = None;
    if tokens.size() >= KeyCache::WORTH {
        numbers = [u128::MAX; KeyCache::SIZE];
        keys = Some(KeyCache::new(args, stack, &mut numbers));
    }
    let mut nest = Nest::new(args, stack);
    let null = stand_ins.null.map(|null| null.index);
    let empty_object = stand_ins.empty_object.map(|table| table.value().index);
    let maker = Maker { state: args.state, options, null, empty_object, keys };
    // SAFETY: the nest is new, and what lives for `'a` has an absolute index. One value is
    // left above the nest's slot.
    unsafe {
        if maker.run(tokens, count, &mut nest).is_none() {
            sys::lua_settop(args.state, nest.top().table - 1);
            return Err(Error::Internal("bad tape"));
        }
    }
    stack.depth += 1;
    Ok(())
}

struct Maker<'m> {
    state: State,
    options: &'m Options,
    null: Option<c_int>,
    empty_object: Option<c_int>,
    keys: Option<KeyCache<'m>>,
}

/// These need the headroom of a nest.
impl Maker<'_> {
    unsafe fn run(
        mut self,
        mut tokens: Tokens,
        count: Option<usize>,
        nest: &mut Nest,
    ) -> Option<()> {
        let (state, mut level) = (self.state, nest.top());
        // SAFETY: each round pushes a key where the level is an object, and then a value. A table
        // with items becomes the level. Anything else is stored, which leaves the level on top.
        unsafe {
            if let Some(len) = count {
                sys::new_table(state, len, 0);
                if len == 0 {
                    return Some(());
                }
                level = Level { form: Form::Array, table: nest.descend(level), len, ..level };
            }
            loop {
                if level.form == Form::Object {
                    self.push_key(&mut tokens)?;
                }
                let token = tokens.value()?;
                if let Token::Gap(len) = token {
                    level.count += len;
                    continue;
                } else if let Some((form, len @ 1..)) = self.push(token, level.form) {
                    level = Level { form, table: nest.descend(level), count: 0, len };
                    continue;
                }
                loop {
                    level.count += 1;
                    match level.form {
                        Form::Top => return Some(()),
                        Form::Object if self.options.keeps_order => {
                            store_in_order(state, level.table);
                            if level.count == level.len && self.empty_object.is_some() {
                                self.mark_if_emptied(level.table);
                            }
                        }
                        Form::Object => sys::lua_rawset(state, level.table),
                        _ => sys::raw_set(state, level.table, level.count),
                    }
                    if level.count < level.len {
                        break;
                    }
                    level = nest.ascend(level.table);
                }
            }
        }
    }

    #[inline(always)]
    unsafe fn push_key(&mut self, tokens: &mut Tokens) -> Option<()> {
        // SAFETY: there is headroom, and the bytes are borrowed.
        unsafe {
            match (tokens.key()?, &mut self.keys) {
                ((key, Some(number)), Some(keys)) => keys.push(self.state, key, number),
                ((key, _), _) => sys::push_bytes(self.state, key.as_ptr(), key.len()),
            }
        }
        Some(())
    }

    /// For a table, gives its form and length.
    #[inline(always)]
    unsafe fn push(&self, token: Token, within: Form) -> Option<(Form, usize)> {
        let (state, options) = (self.state, self.options);
        // SAFETY: there is headroom, and the bytes are borrowed.
        unsafe {
            match token {
                Token::String(text) => sys::push_bytes(state, text.as_ptr(), text.len()),
                Token::Integer(value) => sys::push_integer(state, value),
                Token::Float(value) => sys::lua_pushnumber(state, value),
                Token::Boolean(value) => sys::lua_pushboolean(state, value.into()),
                Token::Raw(text) => sealed::push(state, Kept::JsonRaw, &[text]),
                Token::Absent | Token::Gap(_) => sys::lua_pushnil(state),
                Token::Null if options.drops_null && within == Form::Object => {
                    sys::lua_pushnil(state)
                }
                Token::Null => match self.null {
                    Some(null) => sys::lua_pushvalue(state, null),
                    None => sys::lua_pushlightuserdata(state, ptr::null_mut()),
                },
                Token::Array(len) => {
                    sys::new_table(state, len, 0);
                    if options.marks_arrays {
                        mark_top(state, Kept::JsonArray);
                    }
                    return Some((Form::Array, len));
                }
                Token::SparseArray(len) => {
                    sys::new_table(state, 0, 0);
                    mark_top(state, Kept::JsonArray);
                    return Some((Form::Array, len));
                }
                Token::Object(len) | Token::SparseObject(len) => {
                    let may_lose_members =
                        options.drops_null || matches!(token, Token::SparseObject(_));
                    sys::new_table(state, 0, len);
                    if options.keeps_order && (len > 0 || self.empty_object.is_none()) {
                        give_order(state, len);
                    } else if len == 0 && !options.is_cjson() || may_lose_members {
                        // It is or may become empty, and must not then be written as `[]`.
                        self.mark_object();
                    }
                    return Some((Form::Object, len));
                }
            }
        }
        None
    }

    #[inline(always)]
    unsafe fn mark_object(&self) {
        // SAFETY: there is headroom above the table, and a stand-in is a table.
        unsafe {
            let Some(metatable) = self.empty_object else {
                return mark_top(self.state, Kept::JsonObject);
            };
            sys::lua_pushvalue(self.state, metatable);
            sys::lua_setmetatable(self.state, -2);
        }
    }

    /// An object that has lost every member needs the stand-in more than it needs its order.
    #[cold]
    unsafe fn mark_if_emptied(&self, table: c_int) {
        // SAFETY: the table is on top, with headroom, and is again at the end.
        unsafe {
            sys::lua_pushnil(self.state);
            if sys::lua_next(self.state, table) == 0 {
                self.mark_object();
            }
            sys::lua_settop(self.state, table);
        }
    }
}

/// Gives the table on top a metatable of its own, with an empty order. Uses two slots.
unsafe fn give_order(state: State, len: usize) {
    // SAFETY: the caller has the slots.
    unsafe {
        marks::push_new_mark(state, c"object");
        sys::new_table(state, len, 0);
        sys::lua_setfield(state, -2, ORDER.as_ptr());
        sys::lua_setmetatable(state, -2);
    }
}

/// Pops a key and a value into the table below them, and adds a new key to its order.
unsafe fn store_in_order(state: State, table: c_int) {
    let (key, value) = (table + 1, table + 2);
    // SAFETY: the caller has four free slots, and `give_order` has seen the table.
    unsafe {
        sys::lua_pushvalue(state, key);
        let is_new = sys::lua_rawget(state, table) == sys::LUA_TNIL;
        if is_new && sys::lua_type(state, value) != sys::LUA_TNIL {
            sys::get_metafield(state, table, ORDER);
            sys::lua_pushvalue(state, key);
            sys::raw_set(state, -2, sys::lua_rawlen(state, -2) + 1);
        }
        sys::lua_settop(state, value);
        sys::lua_rawset(state, table);
    }
}

/// Recent keys, in slots of the stack, so that Lua need not hash them again.
struct KeyCache<'k> {
    first_slot: c_int,
    numbers: &'k mut [u128; KeyCache::SIZE],
}

impl<'k> KeyCache<'k> {
    const SIZE: usize = 128;
    /// The nodes from which on it repays its setting up.
    const WORTH: usize = 200;

    fn new<'a>(
        args: Args<'a>,
        stack: &mut Stack<'a>,
        numbers: &'k mut [u128; KeyCache::SIZE],
    ) -> Self {
        let [first_slot, ..] = stack.keep_slots::<{ KeyCache::SIZE }>(args.count());
        Self { first_slot, numbers }
    }

    /// Uses two slots.
    #[inline(always)]
    unsafe fn push(&mut self, state: State, key: &[u8], number: u128) {
        let mixed = (number as u64 ^ (number >> 61) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let place = (mixed >> (u64::BITS - Self::SIZE.ilog2())) as usize;
        let slot = self.first_slot + place as c_int;
        // SAFETY: the caller has the slots, and the cache's own holds the key of its number.
        unsafe {
            if let Some(known) = self.numbers.get_mut(place).filter(|known| **known != number) {
                sys::push_bytes(state, key.as_ptr(), key.len());
                sys::lua_copy(state, -1, slot);
                *known = number;
            } else {
                sys::lua_pushvalue(state, slot);
            }
        }
    }
}
