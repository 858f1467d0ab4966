//! Starting a table: whether it may be written, and in which form.

use super::{Walk, next_pair};
use crate::formats::json::write::{Layout, Refusal};
use crate::host::Value;
use crate::host::json::nest::{Form, Level};
use crate::host::json::output::Problem;
use crate::host::json::shape::{self, Mark};
use crate::host::lua::sys;

impl Walk<'_, '_, '_, '_> {
    /// Makes the table on top the level, and writes its bracket. One that stands for null is popped.
    #[inline(always)]
    pub(super) unsafe fn open(&mut self) -> Option<()> {
        let (state, style) = (self.state, self.out.style);
        // SAFETY: the table is on top. Only an object's first pair is left above it.
        unsafe {
            let address = sys::lua_topointer(state, self.level.value()).addr();
            let (mut mark, has_order) = shape::mark_of(
                state,
                self.level.value(),
                style.cjson.is_some(),
                &mut self.array_mark,
            );
            if mark == Mark::Unknown {
                mark = self.scalars.foreign_mark(address, self.out)?;
            }
            if mark == Mark::Null {
                sys::lua_pop(state, 1);
                return self.out.put(b"null,");
            } else if self.ancestors.push(address) {
                return self.out.refuse(Refusal::Cycle);
            } else if self.nest.depth() >= style.max_depth as usize {
                return self.out.refuse(Refusal::TooDeep(style.max_depth));
            }
            let table = self.nest.descend(self.level);
            self.level = Level { form: Form::Array, table, count: 0, len: 0 };
            if mark == Mark::Proxy {
                return self.open_proxy();
            }
            sys::lua_pushnil(state);
            if sys::lua_next(state, table) == 0 {
                return self.open_empty(mark);
            }
            // Any other mark makes an array as likely as a number key does.
            let mut key_tag = match mark {
                Mark::None | Mark::Object => sys::lua_type(state, table + 1),
                _ => sys::LUA_TNUMBER,
            };
            if key_tag == sys::LUA_TNUMBER && mark != Mark::Object {
                if self.open_array(mark)? {
                    return Some(());
                }
                sys::lua_pushnil(state);
                // A finalizer may have emptied it.
                let Some(first) = next_pair(state, table) else { return self.open_empty(mark) };
                key_tag = first;
            }
            if !has_order && !style.sorts {
                self.first_key = Some(key_tag);
                return self.open_as(Form::Object, 0);
            }
            sys::lua_settop(state, table);
            match self.members.add(table, has_order, style) {
                Ok(len) => self.open_as(Form::Sorted, len),
                Err(refusal) => self.out.fail(Problem::InKey(refusal)),
            }
        }
    }

    #[inline(always)]
    fn open_as(&mut self, form: Form, len: usize) -> Option<()> {
        self.level = Level { form, len, count: 0, ..self.level };
        self.out.put(if matches!(form, Form::Array | Form::Proxy) { b"[" } else { b"{" })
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

    /// Pops the first pair, and opens the table as an array. For an object it writes nothing, and
    /// gives false.
    #[inline(always)]
    unsafe fn open_array(&mut self, mark: Mark) -> Option<bool> {
        let (state, table, start) = (self.state, self.level.table, self.out.len());
        // SAFETY: a pair is on top until `layout_of`, or the last `lua_next`, has popped it.
        unsafe {
            if mark != Mark::RawLength {
                self.out.put(b"[")?;
                let layout = if self.write_leading_scalars() {
                    Ok(Layout::Array(self.level.count))
                } else {
                    shape::layout_of(state, table, self.level.count as u64, mark, self.out.style)
                };
                match layout {
                    Ok(Layout::Array(len)) => {
                        self.level.len = len;
                        return Some(true);
                    }
                    Ok(Layout::Object) => self.out.truncate(start),
                    Err(refusal) => return self.out.fail(Problem::InTable(refusal)),
                }
                if mark != Mark::EmptyArray {
                    return Some(false);
                }
            }
            // With these two marks, lua-cjson leaves out the other keys.
            sys::lua_settop(state, table);
            self.open_as(Form::Array, sys::lua_rawlen(state, table)).map(|()| true)
        }
    }

    /// From the pair on top, writes items for as long as their keys are 1, 2, 3 and so on. Tells
    /// whether those were all, or else leaves the next pair on top. It stops at a table, so that
    /// what is taken back from an object is little, and never taken back twice.
    ///
    /// So an array of scalars needs no other pass over its keys.
    #[inline(always)]
    unsafe fn write_leading_scalars(&mut self) -> bool {
        let (state, table) = (self.state, self.level.table);
        let (key, value) = (table + 1, table + 2);
        // SAFETY: a pair is on top in each round, and nothing converts its key.
        unsafe {
            loop {
                let (tag, next) = (sys::lua_type(state, value), self.level.count as u64 + 1);
                if tag >= sys::LUA_TTABLE
                    || shape::position(Value::new(state, key), next) != Some(next)
                {
                    return false;
                }
                let start = self.out.len();
                if self.out.new_line(self.nest.depth()).is_none() || self.item(value, tag).is_none()
                {
                    // It will fail again, once the form of the table and so its path are known.
                    self.out.truncate(start);
                    return false;
                }
                self.level.count += 1;
                if sys::lua_next(state, table) == 0 {
                    return true;
                }
            }
        }
    }
}
